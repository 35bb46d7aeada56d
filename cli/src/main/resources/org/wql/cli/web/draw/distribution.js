/** @import {Distribution} from './types.js' */
import {html, percent, svg} from './dom.js';

/** @type {[string, number][]} */
const TIME_UNITS = [[' d', 86400], [' h', 3600], [' min', 60], [' s', 1]];

/**
 * At most six round values that span these.
 * @param {number} least
 * @param {number} most
 * @param {string} unit
 */
function ticksFor(least, most, unit) {
  const [suffix, size] = (unit === 'time' && TIME_UNITS.find(([, seconds]) => most >= 3 * seconds)) || [unit === 'time' ? ' s' : '', 1];
  const rough = (most - least || size) / size / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find(factor => factor * power >= rough) ?? 10);
  const first = Math.floor(least / size / step);
  const count = Math.max(1, Math.ceil(most / size / step) - first) + 1;
  const format = new Intl.NumberFormat('en', {notation: most / size >= 1e5 ? 'compact' : 'standard', maximumSignificantDigits: 4});
  return Array.from({length: count}, (_, index) => (first + index) * step)
    .map(value => ({value: value * size, text: format.format(value) + suffix}));
}

/**
 * The curve is stretched to its frame, and the text is laid over it, so the text keeps its size.
 * @param {Distribution} data
 */
export function drawDistribution({unit, percentiles, mean, marks}) {
  const values = [0, mean.value, ...percentiles.map(point => point.value)];
  const ticks = ticksFor(Math.min(...values), Math.max(...values), unit);
  const from = ticks[0].value;
  const span = ticks[ticks.length - 1].value - from;
  const across = (/** @type {number} */ value) => (value - from) / span;
  const steps = percentiles.map((point, index) => `H${100 * across(point.value)}V${99 - index}`).join('');

  /** @type {(className: string, value: number, height: number, text: string) => HTMLElement} */
  const mark = (className, value, height, text) => html('div',
    {class: `mark ${className} ${across(value) > 0.5 ? 'before' : 'after'}`, style: `left: ${percent(across(value))}; bottom: ${height}%`},
    html('span', {}, text));

  const tooltip = html('div', {class: 'tooltip', role: 'status', hidden: true});
  /** Where percentiles are equal, the curve rises straight up, and the highest of them is the share. */
  const pointAt = (/** @type {number} */ value) => {
    const rank = percentiles.findLastIndex(point => point.value <= value) + 1;
    tooltip.hidden = false;
    tooltip.textContent = rank === 0 ? `under 1% within ${percentiles[0].text}`
      : `${rank}%${rank === 99 ? ' or more' : ''} within ${percentiles[rank - 1].text}`;
    tooltip.style.cssText = `left: ${percent(across(value))}; bottom: ${rank}%; translate: ${percent(-across(value))} -8px`;
    return rank;
  };
  let focused = 0;
  const plot = html('div', {
    class: 'plot',
    tabindex: 0,
    role: 'group',
    'aria-label': 'Distribution. The arrow keys move along the curve.',
    pointermove(/** @type {PointerEvent} */ event) {
      const frame = plot.getBoundingClientRect();
      // A pointer that rests on a step is within a few pixels of it, on either side.
      pointAt(from + span * Math.min(1, (event.clientX + 3 - frame.left) / frame.width));
    },
    keydown(/** @type {KeyboardEvent} */ event) {
      const here = percentiles[Math.max(0, focused - 1)].value;
      const next = event.key === 'ArrowRight' ? percentiles[focused]
        : event.key === 'ArrowLeft' ? percentiles.findLast(point => point.value < here) : undefined;
      focused = next ? pointAt(next.value) : focused;
    },
    pointerleave: () => tooltip.hidden = true,
    blur: () => tooltip.hidden = true,
  },
  [0, 25, 50, 75, 100].map(share => html('div', {class: 'level', style: `bottom: ${share}%`}, html('span', {}, `${share}%`))),
  svg('svg', {viewBox: '0 0 100 100', preserveAspectRatio: 'none', 'aria-hidden': 'true'},
    svg('path', {class: 'area', d: `M0 100${steps}H100V100Z`}),
    svg('path', {class: 'curve', d: `M0 100${steps}H100`}),
    svg('path', {class: 'mean', d: `M${100 * across(mean.value)} 0V100`})),
  ticks.map(tick => html('span', {class: 'tick', style: `left: ${percent(across(tick.value))}`}, tick.text)),
  mark('mean', mean.value, 16, `mean ${mean.text}`),
  marks.map(({rank, at}) => mark('rank', at.value, rank, `${rank === 50 ? 'median' : `${rank}% within`} ${at.text}`)),
  tooltip);
  return html('div', {class: 'distribution'}, plot);
}
