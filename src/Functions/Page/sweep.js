// Writes the definition of a sweep of one figure, so that a planner need not, and shows any sweep's scenarios before it starts.
import { read } from './api.js';
import { byId, element, faults, fill } from './dom.js';
import { count, spaced } from './words.js';

const { figure, steps } = byId('run').elements;
const places = ['lat', 'lon', 'x', 'y', 'age', 'acquired', 'life'];
const likeliest = ['demand', 'quantity', 'amount', 'demandHigh', 'unitCost', 'cost'];
let targets = [];
let asking = null;

/** Lists the columns of numbers and the settings, with what is most often in doubt first. The choice stays while it is on offer. */
export function offerFigures({ tables, settings }) {
  const rank = ({ column }) => (likeliest.includes(column) ? likeliest.indexOf(column) : likeliest.length);
  const offered = [
    ...tables.flatMap((table) => table.figures.filter((name) => !places.includes(name)).map((column) => ({ table: table.name, column }))),
    ...settings.map((setting) => ({ setting })),
  ].sort((one, other) => rank(one) - rank(other));
  const chosen = JSON.stringify(targets[figure.selectedIndex]);
  targets = offered;
  figure.replaceChildren(...targets.map(({ table, column, setting }) =>
    element('option', {}, setting ? spaced(setting) : `${spaced(table)}: ${spaced(column).toLowerCase()}`)));
  const kept = targets.findIndex((target) => JSON.stringify(target) === chosen);
  figure.selectedIndex = Math.max(0, kept);
  if (kept < 0) {
    suggestSteps();
  }
}

export function forgetFigure() {
  targets = [];
}

export function axisDefinition() {
  const target = targets[figure.selectedIndex];
  const values = valuesIn(steps.value).map((text) => valueOf(text, target));
  const how = values[0]?.how;
  if (!how || values.some((value) => value.how !== how)) {
    throw new Error('Give either changes in %, as in -10% +10%, or plain values, as in 4; 6; 8.');
  }

  return new File([JSON.stringify({ axes: [{ ...target, [how]: values.map(({ value }) => value) }] })], 'sweep.json');
}

/** A space between digits parts two values, unless it can only group thousands, as in 10 000. */
function valuesIn(text) {
  const grouped = /^[-+]?(\d{1,2}( \d{3})+|\d{3} 0\d\d( \d{3})*)(\.\d+)?%?$/;
  return text.replaceAll('−', '-').replace(/\s+/g, ' ').replaceAll(' %', '%').split(/;|, |(?<=%),?| (?=[-+])/)
    .map((piece) => piece.trim())
    .flatMap((piece) => (grouped.test(piece) ? [piece.replaceAll(' ', '')] : piece.split(' ')))
    .filter(Boolean);
}

/** +20% is a change, and 80% a share of today's figure. A rate is itself in per cent. */
function valueOf(text, { setting }) {
  const [, sign, digits, percent] = /^([-+]?)(\d*\.?\d+)(%?)$/.exec(text) ?? [];
  if (!digits) {
    throw new Error(`'${text}' is not a number. Put a semicolon between the numbers, and write decimals with a point, as in 2.5.`);
  }

  if (sign === '+' && !percent) {
    throw new Error(`'${text}' may be a change or a value. Write ${text}% for a change, or ${digits} for a value.`);
  }

  const number = Number(sign + digits);
  const [how, value] = !percent ? ['set', number]
    : sign ? ['scale', 1 + number / 100]
      : [setting?.endsWith('Rate') ? 'set' : 'scale', number / 100];
  return { how, value: Number(value.toPrecision(12)) };
}

/** Shows the scenarios of the request that Start would send. With no request, it takes them away. */
export async function showScenarios(request) {
  asking?.abort();
  const { signal } = (asking = new AbortController());
  try {
    const { query, body } = await request?.() ?? {};
    const found = body && await read(`/api/scenarios?${query}`, { method: 'POST', body, signal });
    if (!signal.aborted) {
      fill('scenarios', found && listOf(found));
    }
  } catch (failure) {
    if (!signal.aborted) {
      fill('scenarios', faults('These scenarios cannot be run.', failure.problem ?? { detail: failure.message }));
    }
  }
}

function listOf({ count: all, items }) {
  return element('div', { className: items.some((item) => item.fault) ? 'doubtful' : 'plain' },
    element('strong', {}, `${count(all, 'scenario')} will be solved`),
    element('ul', {},
      ...items.map(({ name, fault }, index) =>
        element('li', {}, index === 0 ? 'The figures as they are' : name, fault && element('p', { className: 'soft' }, fault))),
      all > items.length && element('li', {}, `and ${all - items.length} more`)));
}

function suggestSteps() {
  steps.value = targets[figure.selectedIndex]?.setting ? '' : '-20% -10% +10% +20%';
}

figure.onchange = suggestSteps;
