// Shows the view that the address names: #solves/ID, #sweeps/ID, #solves, #sweeps, or else a new plan.
import { readSession } from './api.js';
import { byId, showTrouble } from './dom.js';
import { showJob } from './job.js';
import { showList } from './list.js';
import { showStart } from './start.js';

let leaving = null;

function route() {
  const [, kind, id] = /^#(solves|sweeps)(?:\/([a-z0-9-]+))?$/.exec(location.hash) ?? [];
  const [view, show] = id ? ['job', showJob] : kind ? ['list', showList] : ['start', showStart];
  const isFirst = leaving === null;
  leaving?.abort();
  leaving = new AbortController();
  showTrouble();
  document.querySelectorAll('main > section').forEach((section) => { section.hidden = section.id !== view; });
  document.querySelectorAll('nav a').forEach((link) => { link.ariaCurrent = link.hash.slice(1) === (kind ?? '') ? 'page' : null; });
  document.title = 'Lineup';
  const { signal } = leaving;
  readSession().then((session) => signal.aborted || show({ kind, id, session, signal })).catch(showTrouble);
  if (!isFirst) {
    scrollTo(0, 0);
    byId(view).querySelector('h1').focus({ preventScroll: true });
  }
}

addEventListener('hashchange', route);
route();
