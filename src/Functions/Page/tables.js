// Shows each raw table with the guesses at what it holds, for the planner to correct.
import { change, draft } from './draft.js';
import { byId, choice, element, fill, keepingFocus } from './dom.js';
import { spaced } from './words.js';

const side = '+side';

export function showTables() {
  keepingFocus(byId('tables'), () => fill('tables', ...(draft.preview?.sources ?? []).map(tableOf)));
}

function tableOf(source) {
  const { tables, problem } = draft.preview;
  const fields = tables.find((table) => table.name === source.table)?.columns;
  const holds = choice(
    [['', 'Nothing that is needed'], ...tables.map((table) => [table.name, spaced(table.name)])],
    source.table ?? '',
    { ariaLabel: `What ${source.name} holds`, onchange: ({ target }) => change((reading) => place(reading, source, target.value)) });
  const rows = source.columns[0]?.cells.map((_, row) =>
    element('tr', {}, ...source.columns.map((column) => element('td', {}, column.cells[row]))));
  return element('div', { className: 'source' },
    element('div', { className: 'actions' }, element('strong', {}, source.name), problem && 'holds', problem && holds),
    element('div', { className: 'scroll', tabIndex: 0, role: 'group', ariaLabel: `The first rows of ${source.name}` },
      element('table', {},
        element('thead', {}, element('tr', {}, ...source.columns.map((column) =>
          element('th', {}, column.header, fields && meaningOf(source, column, fields))))),
        element('tbody', {}, ...rows ?? []))));
}

function meaningOf(source, column, fields) {
  const hasSides = draft.preview.problem === 'unification' && ['demands', 'sizes'].includes(source.table);
  const several = column.fields.length > 1 ? [[column.fields.join(), column.fields.join(', ')]] : [];
  return choice(
    [['', 'A label'], ...several, ...fields.map((field) => [field.name, spaced(field.name)]), ...hasSides ? [[side, 'A side to fit']] : []],
    column.fields.join(),
    {
      ariaLabel: `What ${column.header} is in ${source.name}`,
      title: fields.find((field) => field.name === column.fields[0])?.description ?? 'It is carried along, and rules may name it.',
      onchange: ({ target }) => change((reading) => mean(reading, source.table, column, target.value)),
    });
}

function place(reading, source, table) {
  for (const other of Object.keys(reading.tables).filter((name) => reading.tables[name] === table)) {
    reading.tables[other] = '';
  }

  reading.tables[source.name] = table;
  for (const column of Object.keys(reading.columns).filter((name) => [table, source.table].includes(name.split('.')[0]))) {
    delete reading.columns[column];
  }
}

function mean(reading, table, column, meaning) {
  const before = reading.settings.parameters?.split(',').map((name) => name.trim()).filter(Boolean) ?? [];
  const field = meaning === side ? column.header.split(/[([,]/)[0].trim() : meaning;
  const sides = [...before.filter((name) => name === field || !column.fields.includes(name)), ...meaning === side ? [field] : []];
  for (const name of column.fields) {
    if (before.includes(name)) {
      delete reading.columns[`${table}.${name}`];
    } else {
      reading.columns[`${table}.${name}`] = '';
    }
  }

  if (field !== '') {
    reading.columns[`${table}.${field}`] = column.header;
  }

  if (sides.join() !== before.join()) {
    reading.settings.parameters = [...new Set(sides)].join(', ');
  }
}
