// The view of earlier solves or sweeps, newest first. It stays current, and is found again as it was left.
import { read } from './api.js';
import { byId, element, fill, keepingFocus, showTrouble, wait, whileBusy } from './dom.js';
import { costOf, hasEnded, originOf, stateOf, titleOf } from './words.js';

const pageSize = 25;
const places = {};

export async function showList({ kind, signal }) {
  const [jobs, more, state, name] = ['list-jobs', 'list-more', 'list-state', 'list-name'].map(byId);
  const place = (places[kind] ??= { state: '', name: '', pages: 1, scroll: 0, items: null, hasMore: false });
  let loading = null;
  let drawn = null;

  function draw() {
    const rows = place.items?.map((job) => [job.id, titleOf(job), job.varied, originOf(job), costOf(job), stateOf(job)]) ?? [];
    if (drawn !== JSON.stringify(rows)) {
      drawn = JSON.stringify(rows);
      keepingFocus(jobs, () => jobs.replaceChildren(...rows.map((row) => rowOf(kind, ...row))));
    }

    more.hidden = !place.hasMore;
    const none = place.hasMore ? 'There are none among the newest.' : 'There are none.';
    fill('list-empty', rows.length === 0 && (place.items ? none : 'Loading …'));
  }

  async function load() {
    loading?.abort();
    const either = AbortSignal.any([signal, (loading = new AbortController()).signal]);
    const items = [];
    let next = `/api/${kind}?${new URLSearchParams({ limit: pageSize, state: place.state, name: place.name })}`;
    for (let page = 0; page < place.pages && next; page++) {
      const found = await read(next, { signal: either });
      items.push(...found.items);
      next = found.next;
    }

    Object.assign(place, { items, hasMore: Boolean(next) });
    draw();
  }

  fill('list-title', kind === 'solves' ? 'Solves' : 'Sweeps');
  [state.value, name.value] = [place.state, place.name];
  state.onchange = name.oninput = () => {
    Object.assign(place, { state: state.value, name: name.value, pages: 1 });
    load().catch(showTrouble);
  };
  more.onclick = () => whileBusy(more, async () => {
    const known = place.items.length;
    place.pages++;
    await load();
    jobs.children[known]?.querySelector('a').focus();
  });
  draw();
  scrollTo(0, place.scroll);
  addEventListener('scroll', () => { place.scroll = scrollY; }, { signal });
  while (!signal.aborted) {
    await (document.hidden ? null : load().then(() => showTrouble(), showTrouble));
    await wait(place.items?.every(hasEnded) ? 10_000 : 2000);
  }
}

function rowOf(kind, id, title, varied, origin, cost, state) {
  return element('li', {},
    element('div', {},
      element('a', { href: `#${kind}/${id}` }, title),
      varied && element('span', {}, ` · ${varied}`),
      element('p', { className: 'soft' }, origin)),
    cost && element('strong', {}, cost),
    element('span', {}, state));
}
