// The view of one job: it follows the job to its end, and then shows the report.
import { download, read, send } from './api.js';
import { chartOf } from './chart.js';
import { button, byId, element, faults, fill, notice, showTrouble, wait } from './dom.js';
import { showReport } from './report.js';
import { hasMode } from './run.js';
import { amount, costOf, duration, fileNameOf, hasEnded, originOf, percent, stateOf, titleOf } from './words.js';

const forms = { workbook: 'Excel', report: 'Report', csv: 'CSV', zip: 'CSV files', geojson: 'GeoJSON', result: 'JSON' };

const nextSteps = {
  solve: 'Change it and solve again',
  evaluate: "Compare today's plan",
  explain: 'Ask why not',
  frontier: 'See the frontier',
  axis: 'Try scenarios',
};

/** A status that release 0.1 stored does not list its forms. */
const earlyForms = { solve: ['workbook', 'report', 'result'], sweep: ['workbook', 'report', 'csv', 'result'] };

export async function showJob({ kind, id, session, signal }) {
  const path = `/api/${kind}/${id}`;
  ['origin', 'state', 'actions', 'next', 'remarks', 'facts', 'progress', 'report'].forEach((part) => fill(`job-${part}`));
  fill('job-title', id);
  let job = await statusOf(path, signal);
  const mayStart = ['planner', 'admin'].includes(session.role);
  const controls = session.role === 'admin' || (mayStart && (job.owner?.id ?? session.user.id) === session.user.id);
  if (!hasEnded(job)) {
    fill('job-actions', controls && button('Cancel, and keep the best so far', () => send(path, { method: 'DELETE' })));
    fill('job-remarks', notice('doubtful', 'Warnings', job.warnings));
  }

  for (let pause = 200; !hasEnded(job); pause = Math.min(pause * 1.2, 2000)) {
    showHead(job);
    showProgress(job);
    await wait(document.hidden ? 5 * pause : pause);
    job = await statusOf(path, signal);
  }

  showHead(job);
  await showEnd(job, path, { controls, mayStart }, signal);
}

/** A job outlives a restart of the service, so the page keeps asking. */
async function statusOf(path, signal) {
  for (let hasFailed = false; ; hasFailed = true) {
    try {
      const job = await read(path, { signal });
      if (hasFailed) {
        showTrouble();
      }

      return job;
    } catch (failure) {
      if (!failure.mayPass) {
        throw failure;
      }

      showTrouble(new Error('The service does not answer. The job is kept, and this page goes on asking.'));
      await wait(3000);
    }
  }
}

function showHead(job) {
  document.title = `${stateOf(job)} · ${titleOf(job)} · Lineup`;

  // Text that is put back unchanged would lose its selection, and a screen reader would say it again.
  const origin = [job.varied, originOf(job), job.id].filter(Boolean).join(' · ');
  for (const [part, text] of [['title', titleOf(job)], ['origin', origin], ['state', stateOf(job)]]) {
    if (byId(`job-${part}`).textContent !== text) {
      fill(`job-${part}`, text);
    }
  }
}

function showProgress(job) {
  // The figures change only when a round ends, and the clock shows that the work goes on meanwhile.
  const seconds = job.started && Math.max(job.seconds ?? 0, (Date.now() - new Date(job.started)) / 1000);
  const figures = { 'Best plan': costOf(job) || '–', Bound: amount(job.bound), Gap: percent(job.gap) };
  const facts = job.kind === 'sweep'
    ? { 'Scenarios solved': job.scenarios ? `${job.solved} of ${job.scenarios}` : '–', ...job.objective !== null && figures }
    : figures;
  fill('job-facts', ...Object.entries({ ...facts, Time: duration(seconds) })
    .map(([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, value))));
  fill('job-progress', job.kind === 'sweep'
    ? element('progress', { max: job.scenarios ?? 1, value: job.solved ?? 0, ariaLabel: 'Scenarios solved' })
    : chartOf(job.progress, seconds));
}

async function showEnd(job, path, { controls, mayStart }, signal) {
  const made = job.error ? [] : job.forms ?? earlyForms[job.kind];
  const hasReport = made.includes('report');
  const hadFocus = byId('job-actions').contains(document.activeElement);
  const name = [titleOf(job).replace(/\.(csv|xlsx?|json|zip|gz)$/i, ''), job.varied].filter(Boolean).join(', ');
  const save = (form, label, suffix = '') =>
    button(label, () => download(`${path}/${form}`, fileNameOf(name) + suffix), { ariaLabel: `Download ${label}` });
  const hasInput = !job.partOf && job.status !== 'skipped';
  const hasBase = hasInput && job.kind === 'sweep';
  fill('job-actions',
    made.length > 0 && element('span', { className: 'caption' }, 'Download'),
    ...[...new Set([...Object.keys(forms), ...made])].filter((form) => made.includes(form)).map((form) => save(form, forms[form] ?? form)),
    hasInput && (job.kind === 'sweep' ? save('input', 'Definition', ' (definition)') : save('input', 'Input', ' (input)')),
    hasBase && save('base', 'Base', ' (base)'),
    controls && button('Delete', () => remove(job, path), { className: 'last' }));
  fill('job-next', ...Object.entries(mayStart && (job.kind === 'sweep' ? hasBase : hasInput) ? nextSteps : {})
    .filter(([mode]) => hasMode(mode, job.problem) && (mode === 'solve' || !job.error))
    .map(([mode, label]) => element('a', { href: `#${job.kind}s/${job.id}/${mode}` }, label)));
  if (hadFocus) {
    byId('job-title').focus();
  }

  // The report has the figures, the warnings and the messages, except those about forms that could not be made.
  fill('job-facts');
  fill('job-progress');
  fill('job-remarks',
    job.error && faults(job.status === 'skipped' ? 'Why it was skipped' : 'Why it failed', job.error),
    !hasReport && job.decision && element('p', {}, job.decision),
    notice('plain', 'Messages', job.messages?.filter((message) => !hasReport || /^\S+ could not be made:/.test(message))));
  if (hasReport) {
    await showReport(byId('job-report'), `${path}/report`, signal);
  }
}

async function remove(job, path) {
  if (confirm(`Delete "${titleOf(job)}", with its input and results, for everyone?`)) {
    await send(`${path}/data`, { method: 'DELETE' });
    location.hash = `${job.kind}s`;
  }
}
