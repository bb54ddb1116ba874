// Draws how the plan and the bound close on each other.
import { element } from './dom.js';
import { amount, duration } from './words.js';

/** The picture spans this many times the gap that is left, so that a poor first plan does not flatten the rest. */
const span = 8;

/** The picture of a solve's progress until now, or nothing before its first plan. */
export function chartOf(progress, now) {
  if (!progress) {
    return null;
  }

  const last = progress.at(-1);
  const points = [...progress.flatMap((point, index) => [...index > 0 ? [{ ...progress[index - 1], seconds: point.seconds }] : [], point]),
    { ...last, seconds: Math.max(now, last.seconds + 0.1) }];
  const values = points.flatMap((point) => [point.objective, point.bound]);
  const [middle, reach] = [(last.objective + last.bound) / 2, span * Math.abs(last.objective - last.bound) / 2 || Infinity];
  const [low, high] = [Math.max(Math.min(...values), middle - reach), Math.min(Math.max(...values), middle + reach)];
  const [first, end] = [points[0].seconds, points.at(-1).seconds];
  const line = (name) => points.map((point) =>
    `${100 * (point.seconds - first) / (end - first)},${Math.min(110, Math.max(-10, 95 - 90 * (point[name] - low) / (high - low || 1)))}`);
  const picture = shape('svg', { viewBox: '0 0 100 100', preserveAspectRatio: 'none', role: 'img', 'aria-label': 'Plan and bound' });
  picture.append(
    shape('polygon', { points: [...line('objective'), ...line('bound').reverse()].join(' ') }),
    shape('polyline', { points: line('objective').join(' ') }),
    shape('polyline', { points: line('bound').join(' '), class: 'bound' }));
  const caption = `The best plan (solid) and the bound that no plan can beat (dashed), between ${amount(low)} and ${amount(high)}, `
    + `from ${duration(first)} to ${duration(end)}. Where they meet, the plan is proven best.`;
  return element('figure', {}, picture, element('figcaption', { className: 'soft' }, caption));
}

function shape(tag, attributes) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  return made;
}
