/** @import {Scenario, Scenarios} from './scenarios.js' */
/** @import {Answer} from './server.js' */
import {html} from '../draw/dom.js';
import {cellOf} from './answer.js';
import {button} from './controls.js';

/** @typedef {{label: string, column: string}} Metric */

/** The name of the column with a metric's difference from today. @param {Metric} metric */
export const changeColumn = ({label}) => `${label}, change`;

/** @param {Answer | undefined} answer @param {Scenario} scenario @param {Metric} metric */
function drawMetric(answer, scenario, metric) {
  const row = answer?.rows.findIndex(each => each.Scenario === scenario.name) ?? -1;
  const change = row > 0 ? answer?.rows[row][changeColumn(metric)] : 0;
  const today = answer?.rows[0]?.[metric.label];
  const differs = answer && change && Math.abs(change) > 1e-9 * Math.abs(today);
  const unclear = Math.abs(change) <= (answer?.info.bounds?.[changeColumn(metric)] ?? 0);
  const verdict = unclear ? 'unclear' : answer?.info.units[metric.label] !== 'time' ? '' : change < 0 ? 'better' : 'worse';
  const margin = answer?.table.margins[row > 0 ? changeColumn(metric) : metric.label];
  return html('tr', {},
    html('th', {scope: 'row'}, metric.label),
    html('td', {class: 'number'}, (answer && cellOf(answer, metric.label, row)) || '…'),
    html('td', {class: `number change ${verdict}`},
      differs && unclear ? 'no clear change' : differs ? `${change < 0 ? '−' : '+'}${cellOf(answer, changeColumn(metric), row).replace('-', '')}` : '',
      margin && (differs && !unclear || row === 0) && html('small', {}, margin)));
}

/**
 * The scenarios side by side, each with its changes and what they lead to.
 * @param {Scenarios} scenarios
 * @param {Metric[]} metrics
 * @param {Answer | undefined} answer
 */
export function drawScenarios(scenarios, metrics, answer) {
  const cards = scenarios.all.map((scenario, index) => html('section', {
    class: `card scenario${index === scenarios.chosen ? ' chosen' : ''}`,
    click: event => index === scenarios.chosen || event.target.closest('button, input') || scenarios.choose(index),
  },
  html('div', {class: 'name'},
    html('input', {type: 'radio', name: 'scenario', checked: index === scenarios.chosen, 'aria-label': `Edit ${scenario.name}`, change: () => scenarios.choose(index)}),
    html('input', {value: scenario.name, 'aria-label': `Name of scenario ${index + 1}`, change: event => scenarios.rename(scenario, event.target.value.trim())}),
    index > 0 && button('×', () => scenarios.remove(scenario), {class: 'remove', 'aria-label': `Remove ${scenario.name}`})),
  scenarios.compared.includes(scenario)
    ? html('table', {}, metrics.map(metric => drawMetric(answer, scenario, metric)))
    : html('p', {class: 'note'}, 'No change yet. Click a step or an arrow on the map, or use the controls beside it.'),
  html('div', {class: 'chips'}, scenario.changes.map(change =>
    button(`${change.text} ×`, () => scenarios.undo(change.key, scenario), {class: '', title: 'Undo this change'})))));
  return [...cards, button('+ Scenario', () => scenarios.add(), {class: 'add', 'aria-label': 'Add a scenario'})];
}
