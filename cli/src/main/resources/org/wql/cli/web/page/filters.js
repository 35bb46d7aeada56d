/** @import {Workflow} from './workflow.js' */
// Chooses among a log's cases by their start and by a variable.
import {fill, html} from '../draw/dom.js';
import {changeAddress} from './address.js';
import {button, field, form, select} from './controls.js';
import {request} from './server.js';
import {work} from './work.js';
import {quoted} from './workflow.js';

const COMPARISONS = ['=', '!=', '<', '<=', '>', '>='];
const NO_FILTER = {from: '', until: '', variable: '', comparison: '', value: ''};

/** The clause for a statement, with a space before it. @param {Record<string, string>} parameters of the address */
export function recordsClause({from, until, variable, comparison, value}) {
  const day = (/** @type {string | undefined} */ text) => /^\d{4}-\d\d-\d\d$/.test(text ?? '');
  const literal = (/** @type {string} */ text) => /^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(text) ? text : quoted(text);
  const conditions = [
    day(from) && `start >= "${from}"`,
    day(until) && `start <= "${until}T23:59:59.999999"`,
    variable && value && COMPARISONS.includes(comparison) && `variable(${quoted(variable)}) ${comparison} ${literal(value)}`,
  ].filter(Boolean);
  return conditions.length === 0 ? '' : ` USING RECORDS WHERE ${conditions.join(' AND ')}`;
}

/** @param {Workflow} workflow @param {Record<string, string>} parameters */
export function drawFilters(workflow, parameters) {
  const filtered = recordsClause(parameters) !== '';
  const place = html('div');
  const load = () => work(place, 'Listing the variables', async signal => {
    const variables = await request('variables', `variables?${new URLSearchParams({uri: workflow.uri})}`, {}, signal);
    const values = html('datalist', {id: 'values'});
    const suggest = (/** @type {string} */ name) =>
      fill(values, variables.find(variable => variable.name === name)?.values.map(value => html('option', {value: String(value)})));
    suggest(parameters.variable);
    fill(place, form('inline', 'Filter', changeAddress,
      field('Started from', html('input', {name: 'from', type: 'date', value: parameters.from})),
      field('until', html('input', {name: 'until', type: 'date', value: parameters.until})),
      variables.length > 0 && field('Variable',
        select('variable', ['', ...variables.map(variable => variable.name)], parameters.variable, {change: event => suggest(event.target.value)})),
      variables.length > 0 && [
        select('comparison', COMPARISONS, parameters.comparison, {'aria-label': 'Comparison'}),
        html('input', {name: 'value', list: 'values', value: parameters.value, 'aria-label': 'Value', size: 10}),
        values,
      ],
      filtered && button('All cases', () => changeAddress(NO_FILTER))));
  });
  return html('details', {class: 'filters', open: filtered, toggle: () => place.firstChild ?? load()},
    html('summary', {}, filtered ? 'Some cases only' : 'Filter the cases'), place);
}
