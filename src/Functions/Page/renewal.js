// A register says which vehicles there are, and not what new ones cost. This asks, and adds the tables of a like-for-like renewal.
import { change, draft } from './draft.js';
import { byId, element, fill } from './dom.js';

const years = 10;
const added = ['products', 'production', 'jobs', 'capabilities', 'limits'];
let builtFor = null;

/** The units of each type, if the register is all that there is. */
function typesOf() {
  const sources = draft.preview?.sources ?? [];
  return sources.some((source) => added.includes(source.table)) ? undefined : sources.find((source) => source.products)?.products;
}

export const awaitsPrices = () => Boolean(typesOf()) && !draft.reading.rows.products;

export function showRenewal(isNew) {
  const types = typesOf();
  byId('renewal').hidden = !types;
  if (!isNew && JSON.stringify(types) === builtFor) {
    return;
  }

  const wasFilled = !isNew && builtFor !== undefined && Boolean(draft.reading?.rows.products);
  builtFor = JSON.stringify(types);
  const { products, production, limits } = draft.reading?.rows ?? {};
  const figure = (name, label, value, step) =>
    element('td', {}, element('input', { name, type: 'number', min: step === '1' ? 1 : 0, step, ariaLabel: label, value: value ?? '' }));
  fill('renewal-types', ...Object.entries(types ?? {}).map(([type, units]) => element('tr', {},
    element('th', { scope: 'row' }, type),
    element('td', {}, `${units}`),
    figure('price', `Price of ${type}`, production?.find((row) => row.product === type)?.unitCost, 'any'),
    figure('life', `Years of service of ${type}`, products?.find((row) => row.id === type)?.life, '1'))));
  byId('renewal-budget').value = limits?.[0]?.budget ?? '';
  if (wasFilled) {
    keep();
  }
}

function keep() {
  const typed = (row, name) => row.querySelector(`[name=${name}]`).valueAsNumber;
  const types = Object.entries(typesOf() ?? {}).map(([id, units], index) => {
    const row = byId('renewal-types').children[index];
    return { id, units, price: typed(row, 'price'), life: typed(row, 'life') };
  });
  const budget = byId('renewal-budget').valueAsNumber;
  const isWhole = types.length > 0 && types.every(({ price, life }) => !Number.isNaN(price + life));
  if (isWhole || draft.reading.rows.products) {
    change((reading) => {
      added.forEach((table) => delete reading.rows[table]);
      if (isWhole) {
        addRenewal(reading, types, budget);
      }
    });
  }
}

function addRenewal(reading, types, budget) {
  const next = new Date().getFullYear() + 1;
  Object.assign(reading.rows, {
    products: types.map(({ id, life }) => ({ id, life })),
    production: types.map(({ id, price }) => ({ product: id, unitCost: price })),
    jobs: types.map(({ id }) => ({ id: `${id} duty` })),
    capabilities: types.map(({ id, units }) => ({ product: id, job: `${id} duty`, units })),
    ...!Number.isNaN(budget) && { limits: [{ budget }] },
  });
  reading.settings = {
    periods: Array.from({ length: years }, (_, year) => next + year).join(', '),
    discountRate: '0.03',
    wholeUnits: 'true',
    ...reading.settings,
  };
}

byId('renewal').onchange = keep;
