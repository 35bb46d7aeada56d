/** @import {BarGroup, Tornado, Week, Worded} from './types.js' */
// Bars are plain elements, so that long names wrap and the text keeps its size at any width.
import {html, percent} from './dom.js';

const SERIES_COLOURS = 6;
const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

/** @param {[string, string][]} entries each a class and a name */
function legend(entries) {
  return html('p', {class: 'legend'}, entries.map(([className, name]) => html('span', {}, html('i', {class: className}), name)));
}

/**
 * Draws bars that start at 0, on a scale that holds all these values.
 * @param {number[]} values
 * @returns {(value: number, className: string) => HTMLElement}
 */
function barScale(values) {
  const least = Math.min(0, ...values);
  const span = Math.max(0, ...values) - least || 1;
  return (value, className) => html('i', {
    class: className,
    style: `left: ${percent((Math.min(0, value) - least) / span)}; width: ${percent(Math.abs(value) / span)}`,
  });
}

/** @param {BarGroup[]} groups */
export function drawBars(groups) {
  const all = groups.flatMap(group => group.bars);
  const series = [...new Set(all.map(bar => bar.series))];
  const colour = (/** @type {string} */ name) => `series-${series.indexOf(name) % SERIES_COLOURS}`;
  const bar = barScale(all.map(({amount}) => amount?.value ?? 0));
  return html('div', {},
    series.length > 1 && legend(series.map(name => [colour(name), name])),
    html('div', {class: 'bars'}, groups.map(group => html('div', {class: 'group'},
      html('span', {class: 'name', style: `grid-row: span ${group.bars.length}`}, group.label),
      group.bars.flatMap(({series: name, amount}) => [
        html('span', {class: 'track', title: name}, bar(amount?.value ?? 0, colour(name))),
        html('span', {class: 'value'}, amount?.text ?? '–'),
      ])))));
}

/**
 * Bars start at the unchanged result. The smaller result of each input is written on the left.
 * @param {Tornado} data
 */
export function drawTornado({inputs, base, by}) {
  const change = (/** @type {Worded | null} */ result) => (result ?? base).value - base.value;
  const widest = Math.max(...inputs.flatMap(input => [input.low, input.high].map(end => Math.abs(change(end)))));
  const bar = barScale([-widest, widest]);
  return html('div', {},
    legend([['series-0', `input ${by} lower`], ['series-1', `input ${by} higher`], ['baseline', `today ${base.text}`]]),
    html('div', {class: 'bars tornado'}, inputs.map(input => {
      const [left, right] = [input.low, input.high].sort((a, b) => change(a) - change(b));
      return html('div', {class: 'group'},
        html('span', {class: 'name'}, input.label, html('small', {}, input.value)),
        html('span', {class: 'value'}, left?.text ?? '–'),
        html('span', {class: 'track'}, bar(change(input.low), 'series-0'), bar(change(input.high), 'series-1')),
        html('span', {class: 'value'}, right?.text ?? '–'));
    })));
}

/** @param {Week} data */
export function drawWeek({unit, strips}) {
  /** @type {(hours: (Worded | null)[]) => Worded} */
  const peak = hours => hours.reduce((/** @type {Worded} */ best, hour) => hour && hour.value >= best.value ? hour : best, {value: 0, text: '–'});
  const top = Math.max(unit === 'probability' ? 1 : Number.MIN_VALUE, peak(strips.flatMap(strip => strip.hours)).value);
  const busy = (/** @type {Worded | null} */ hour) => unit === 'probability' && (hour?.value ?? 0) >= 0.8;
  return html('div', {class: 'week'},
    unit === 'probability' && legend([['series-0', 'under 80%'], ['series-1', '80% or more']]),
    strips.map(({label, hours}) => html('div', {},
      html('p', {}, html('span', {class: 'name'}, label), html('span', {class: 'note'}, `peak ${peak(hours).text}`)),
      html('div', {class: 'hours'}, hours.map((hour, index) => html('i', {
        title: `${WEEKDAYS[Math.floor(index / 24)]} ${index % 24}:00: ${hour?.text ?? 'none'}`,
        style: `height: ${percent((hour?.value ?? 0) / top)}`,
        class: busy(hour) ? 'series-1' : 'series-0',
      }))))),
    html('div', {class: 'days'}, WEEKDAYS.map(day => html('span', {}, day))));
}
