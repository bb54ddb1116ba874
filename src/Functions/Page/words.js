// Figures and states as a planner reads them.

const none = '–';

export const amount = (value) => value?.toLocaleString('en', { maximumSignificantDigits: Math.abs(value) < 1e7 ? 7 : 15 }) ?? none;

export const percent = (share) => (share === null ? none : `${(100 * share).toLocaleString('en', { maximumSignificantDigits: 3 })} %`);

export const count = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

export const moment = (time) => new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function duration(seconds) {
  if (seconds === undefined) {
    return none;
  }

  const [size, unit] = seconds < 120 ? [1, 's'] : seconds < 7200 ? [60, 'min'] : [3600, 'h'];
  return `${(seconds / size).toFixed(1)} ${unit}`;
}

export const hasEnded = (job) => job.state === 'completed' || job.state === 'failed';

const fileOf = (job) => job.file ?? job.upload?.name;

export const titleOf = (job) => job.name ?? fileOf(job) ?? job.id;

export const originOf = (job) =>
  [job.problem, job.name && fileOf(job), job.owner?.name, job.team, moment(job.created)].filter(Boolean).join(' · ');

export const costOf = ({ objective, currency }) => objective !== null && [amount(objective), currency].filter(Boolean).join(' ');

/** A name such as maxSites, as words. */
export const spaced = (name) =>
  name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());

/** A title as the name of a file, without what a file system refuses. */
export const fileNameOf = (title) => title.replace(/[^\p{L}\p{N}()%,+.='&-]+/gu, ' ').trim().slice(0, 120) || 'plan';

const outcomes = { optimal: 'Proven best', feasible: 'Plan found', infeasible: 'No plan exists', unknown: 'No plan found' };
const stops = { cancelled: 'Cancelled', timeLimit: 'Out of time' };

export function stateOf(job) {
  if (!hasEnded(job)) {
    return job.cancelRequested ? 'Stopping' : { queued: 'Queued', running: 'Running' }[job.state];
  }

  if (job.state === 'failed') {
    return job.status === 'skipped' ? 'Skipped' : 'Failed';
  }

  const beside = job.options.question && job.status !== 'unknown' && job.stoppedBy !== 'cancelled';
  return beside ? 'Answered' : job.kind === 'sweep'
    ? `${job.cancelRequested ? 'Cancelled' : stops[job.stoppedBy] ?? 'Finished'}. ${job.solved} of ${count(job.scenarios, 'scenario')} run`
      + endOf(job)
    : [stops[job.stoppedBy], outcomeOf(job), job.warnings?.length > 0 && count(job.warnings.length, 'warning')].filter(Boolean).join('. ');
}

const outcomeOf = ({ status, gap }) => (status === 'optimal' && gap > 1e-6 ? `Within ${percent(gap)} of the best` : outcomes[status]);

const endOf = (sweep) => (sweep.status ? `. One plan for all: ${outcomeOf(sweep).toLowerCase()}`
  : sweep.compared < sweep.solved ? `, ${sweep.compared} with a plan` : '');
