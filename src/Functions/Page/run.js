// What to run on the draft, and the start of it.
import { read, readSession } from './api.js';
import { bodyOf, close, copiesOf, draft, settle } from './draft.js';
import { byId, element, faults, fill, whileBusy } from './dom.js';
import { axisDefinition, forgetFigure, offerFigures, showScenarios } from './sweep.js';

const form = byId('run');
const fields = form.elements;

/** For each mode: its route, the problems that have it, and what it adds to the request. */
const modes = {
  solve: { route: 'solves' },
  evaluate: { route: 'evaluations', add: async (_, body) => body.append('plan', await planOf()) },
  explain: { route: 'explanations', add: (query) => query.append('force', fields.force.value.trim()) },
  frontier: { route: 'frontiers', problems: ['location', 'unification'], add: (query) => query.append('most', fields.most.value) },
  axis: { route: 'sweeps', add: (_, body) => body.append('sweep', axisDefinition()) },
  own: { route: 'sweeps', add: (_, body) => body.append('sweep', new File(['{}'], 'sweep.json')) },
  definition: { route: 'sweeps', add: async (_, body) => body.append('sweep', await chosenIn(fields.sweep, 'the file of scenarios')) },
};

/** The problems in which something is committed to before the future is known. */
const decidable = ['location', 'unification', 'fleet'];

/** The table of a plan that a list of ticked ids stands for. */
const ticked = { location: 'sites', unification: 'sizes' };

/** A request keeps its key until anything in it changes, so pressing Start again cannot run it twice. */
let once = null;

export async function showRun({ isNew, isBusy }) {
  once = null;
  if (isNew) {
    form.reset();
    forgetFigure();
    fill('refusal');
    fill('today');
  }

  const check = !draft.failure && draft.preview?.check;
  form.hidden = !check;
  if (check && !isBusy) {
    offerFigures(check);
    offerChoices(check);
    showMode();
    const { teams, longestSolve } = await readSession();
    fields.timeLimit.max = longestSolve;
    byId('team').hidden = teams.length < 2;
    if (fields.team.length === 0) {
      fields.team.append(element('option', { value: '' }, teams.length < 2 ? '' : 'Only me'), ...teams.map((team) => new Option(team)));
    }
  }
}

export function chooseMode(mode) {
  if (mode in modes && !form.hidden) {
    fields.mode.value = mode === 'axis' && draft.preview.check.hasScenarios ? 'own' : mode;
    showMode();
    form.querySelector('[name=mode]:checked').focus();
  }
}

export const hasMode = (mode, problem) => modes[mode].problems?.includes(problem) ?? true;

function offerChoices({ problem, choices }) {
  const before = new Set(new FormData(form).getAll('today'));
  fill('choices', ...choices.map((id) => new Option(id)));
  fill('today', ...(problem in ticked ? choices : []).map((id) => element('label', { className: 'choice' },
    element('input', { type: 'checkbox', name: 'today', value: id, checked: before.has(id) }), id)));
  byId('today-label').hidden = byId('today').children.length === 0;
}

function showMode() {
  const { problem, hasScenarios } = draft.preview.check;
  for (const radio of fields.mode) {
    radio.parentElement.hidden = radio.disabled = !hasMode(radio.value, problem) || (radio.value === 'own' && !hasScenarios);
  }

  if (form.querySelector('[name=mode]:checked').disabled) {
    fields.mode.value = 'solve';
  }

  for (const part of form.querySelectorAll('[data-modes]')) {
    part.hidden = part.disabled = !part.dataset.modes.split(' ').includes(fields.mode.value)
      || (part.id === 'deciding' && !decidable.includes(problem));
  }

  const isReady = { own: true, axis: fields.steps.value.trim() !== '', definition: fields.sweep.files.length > 0 }[fields.mode.value];
  showScenarios(isReady ? requestOf : null);
}

async function chosenIn(field, what) {
  if (field.files.length === 0) {
    throw new Error(`Choose ${what}.`);
  }

  return (await copiesOf([...field.files]))[0];
}

async function planOf() {
  const ids = new FormData(form).getAll('today');
  if (ids.length > 0 && fields.plan.files.length > 0) {
    throw new Error('Either tick what you have today, or choose a file, and not both.');
  }

  return ids.length > 0
    ? new File([JSON.stringify({ plan: { [ticked[draft.preview.problem]]: ids.map((id) => ({ id })) } })], 'today.json')
    : chosenIn(fields.plan, "the file of today's plan");
}

async function requestOf() {
  const { route, add } = modes[fields.mode.value];
  const body = bodyOf(route === 'sweeps' ? 'base' : 'instance');
  const query = new URLSearchParams({
    timeLimit: fields.timeLimit.value,
    gap: fields.gap.value && fields.gap.value / 100,
    team: fields.team.value,
  });
  if (!byId('deciding').disabled) {
    query.append('decide', fields.decide.value);
  }

  await add?.(query, body);
  return { route, query, body };
}

async function start() {
  fill('refusal');
  let isSent = false;
  try {
    if (await settle()) {
      const { route, query, body } = await requestOf();
      const headers = { 'Idempotency-Key': (once ??= crypto.randomUUID()) };
      isSent = true;
      const job = await read(`/api/${route}?${query}`, { method: 'POST', body, headers });
      close();
      location.hash = `${job.kind}s/${job.id}`;
    }
  } catch (failure) {
    const isUnknown = isSent && failure.mayPass && failure.problem.status !== 429;
    fill('refusal', faults(
      isUnknown ? 'It may have started. Press Start again to find out: it will not run twice.' : 'It was not started.',
      failure.problem ?? { detail: failure.message }));
  }
}

form.onchange = () => {
  once = null;
  fill('refusal');
  showMode();
};
form.onsubmit = (event) => {
  event.preventDefault();
  whileBusy(fields.go, start);
};
