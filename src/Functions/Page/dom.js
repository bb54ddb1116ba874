// Builds elements. A string only ever becomes a text node, so nothing from a file or a job can turn into markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export function fill(id, ...children) {
  byId(id).replaceChildren(...children.filter(Boolean));
}

/** A list to choose from. Each option is its value and its text. */
export function choice(options, chosen, properties) {
  return element('select', properties, ...options.map(([value, text]) => new Option(text, value, false, value === chosen)));
}

/** Builds a part of the page anew, and gives the keyboard's focus back to the control that stands for the one that had it. */
export function keepingFocus(holder, build) {
  const nameOf = (control) => control.ariaLabel ?? control.hash;
  const focused = holder.contains(document.activeElement) && nameOf(document.activeElement);
  build();
  [...holder.querySelectorAll('a, select')].find((control) => nameOf(control) === focused)?.focus({ preventScroll: true });
}

export const wait = (milliseconds) => new Promise((over) => { setTimeout(over, milliseconds); });

/** Says what went wrong at the top of the page. With nothing, it takes that away. */
export function showTrouble(failure) {
  if (failure?.name !== 'AbortError') {
    byId('trouble').hidden = !failure;
    byId('trouble').textContent = failure?.message ?? '';
  }
}

/** Runs a button's action, one at a time. The button is not disabled meanwhile, since it would lose the keyboard's focus. */
export async function whileBusy(control, action) {
  if (control.ariaBusy) {
    return;
  }

  control.ariaBusy = 'true';
  showTrouble();
  try {
    await action();
  } catch (failure) {
    showTrouble(failure);
    byId('trouble').scrollIntoView({ block: 'nearest' });
  } finally {
    control.ariaBusy = null;
  }
}

export function button(label, action, properties = {}) {
  return element('button', { type: 'button', onclick: (event) => whileBusy(event.currentTarget, action), ...properties }, label);
}

/** A coloured box with a list, or nothing if the list is empty. An item is a text, or the parts of one. */
export function notice(tone, title, items) {
  return items?.length > 0 && element('div', { className: tone },
    element('strong', {}, title),
    element('ul', {}, ...items.map((item) => element('li', {}, ...[item].flat()))));
}

/** Problem details, with each fault after its place. */
export function faults(title, problem) {
  return notice('bad', title, problem.errors?.map(placed) ?? [problem.detail]);
}

function placed({ detail, message }) {
  const place = detail.slice(0, detail.length - message.length);
  return [place && element('strong', {}, place), message];
}
