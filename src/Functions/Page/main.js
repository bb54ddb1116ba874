// Shows the view that the address names: #solves/ID, #sweeps/ID, #solves, #sweeps, or else a new plan. One that ends in a
// mode, as #solves/ID/explain, is a new plan on the input of that job.
import { readSession } from './api.js';
import { byId, showTrouble } from './dom.js';
import { showJob } from './job.js';
import { showList } from './list.js';
import { showStart } from './start.js';

let leaving = null;

function route() {
  const [, kind, id, mode] = /^#(solves|sweeps)(?:\/([a-z0-9-]+)(?:\/([a-z]+))?)?$/.exec(location.hash) ?? [];
  const [view, show] = mode || !kind ? ['start', showStart] : id ? ['job', showJob] : ['list', showList];
  const isFirst = leaving === null;
  leaving?.abort();
  leaving = new AbortController();
  showTrouble();
  document.querySelectorAll('main > section').forEach((section) => { section.hidden = section.id !== view; });
  const current = view === 'start' ? '' : kind;
  document.querySelectorAll('header nav a').forEach((link) => { link.ariaCurrent = link.hash.slice(1) === current ? 'page' : null; });
  document.title = 'Lineup';
  const { signal } = leaving;
  readSession().then((session) => signal.aborted || show({ kind, id, mode, session, signal })).catch(showTrouble);
  if (!isFirst) {
    scrollTo(0, 0);
    byId(view).querySelector('h1').focus({ preventScroll: true });
  }
}

history.scrollRestoration = 'manual';
addEventListener('hashchange', route);
route();
