// The settings of the instance, those that matter most first, and the rules that a planner adds.
import { change, draft } from './draft.js';
import { button, byId, choice, element, fill } from './dom.js';
import { spaced } from './words.js';

const foremost = {
  location: ['maxSites', 'maxDistance', 'fixedCost', 'capacity'],
  unification: ['maxSizes', 'unitCost', 'fixedCost', 'rotate'],
  fleet: ['periods', 'discountRate', 'wholeUnits'],
  minimax: ['maxSizes'],
  transport: ['unmetCost'],
};

const examples = {
  location: 'share(assignments where distance <= 150) >= 90 %',
  unification: 'count(sizes where height > 40) <= 1',
  fleet: 'sum(sales) <= 0.2 * sum(owned)',
};

/** What the fields were built for. They are not built anew on each reading, which would take away what is being typed. */
let builtFor = null;

export function showSettings(isNew) {
  const { problem, settings, tables } = draft.preview ?? {};
  byId('settings').hidden = !problem;
  if (isNew || problem !== builtFor) {
    builtFor = problem;
    const isFirst = (setting) => [...foremost[problem] ?? [], 'name'].includes(setting.name);
    fill('settings-first', ...settings?.filter(isFirst).map(fieldOf) ?? []);
    fill('settings-rest', ...settings?.filter((setting) => !isFirst(setting)).map(fieldOf) ?? []);
    fill('rules', ...draft.reading?.rows.rules?.map(ruleOf) ?? []);
    byId('settings-more').open = false;
    byId('add-rule').hidden = !tables?.some((table) => table.name === 'rules');
  }

  for (const { name, kind, value } of settings ?? []) {
    const field = byId(`setting-${name}`);
    if (field.value === field.dataset.shown || field !== document.activeElement) {
      const shown = draft.reading.settings[name] ?? value;
      field.value = field.dataset.shown = kind === 'flag' ? flagOf(shown) : shown;
    }

    // No change is made out of sight.
    byId('settings-more').open ||= name in draft.reading.settings && byId('settings-rest').contains(field);
  }
}

const flagOf = (text) => (text === '' ? '' : String(/^(true|yes|y|1|ja|wahr|oui|vrai|да|истина|verdadero)$/i.test(text)));

function fieldOf({ name, kind, description }) {
  const properties = {
    id: `setting-${name}`,
    onchange: ({ target }) => change((reading) => { reading.settings[name] = target.value.trim(); }),
  };
  const field = kind === 'flag'
    ? choice([['', 'As by default'], ['true', 'Yes'], ['false', 'No']], '', properties)
    : element('input', { autocomplete: 'off', ...properties });
  return element('label', {}, spaced(name), field, element('span', { className: 'soft' }, description));
}

function ruleOf({ rule = '', per = '' } = {}) {
  const row = element('div', { className: 'rule' },
    element('label', {}, 'Rule',
      element('input', { name: 'rule', value: rule, placeholder: examples[builtFor] ?? '', onchange: keepRules })),
    element('label', {}, 'For each', element('input', { name: 'per', value: per, placeholder: 'a column, if any', onchange: keepRules })),
    button('Remove', () => {
      row.remove();
      byId('add-rule').focus();
      return keepRules();
    }));
  return row;
}

function keepRules() {
  const rules = [...byId('rules').children]
    .map((row) => Object.fromEntries([...row.querySelectorAll('input')].map((input) => [input.name, input.value.trim()])))
    .filter(({ rule }) => rule !== '');
  return change((reading) => {
    reading.rows.rules = rules;
    if (rules.length === 0) {
      delete reading.rows.rules;
    }
  });
}

byId('add-rule').onclick = () => byId('rules').appendChild(ruleOf()).querySelector('input').focus();
