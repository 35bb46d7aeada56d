/** @import {Scenarios} from './scenarios.js' */
/** @import {Script} from './server.js' */
import {fill, html} from '../draw/dom.js';
import {drawRemarks, drawTable} from './answer.js';
import {sizeChange} from './change-forms.js';
import {button, card, field, form, numberInput, select} from './controls.js';
import {ask} from './server.js';
import {work} from './work.js';
import {quoted} from './workflow.js';

/**
 * Asks for the cheapest sizes that meet a target, in the chosen scenario but for its own changes of size.
 * @param {Scenarios} scenarios
 * @param {string} subject the workflow and how long it runs
 * @param {(script: Script) => void} answered
 */
export function drawSizing(scenarios, subject, answered) {
  const outcome = html('div');
  /** @param {Record<string, string>} target */
  const size = ({share, limit, unit}) => work(outcome, 'Sizing the resources', async signal => {
    const {name} = scenarios.current;
    const changes = scenarios.chosen === 0 ? [] : scenarios.current.changes.filter(change => !change.key.startsWith('size '));
    const script = {
      heading: `What it takes to finish ${share}% of the cases within ${limit} ${unit} (${name})`,
      text: `SIZE RESOURCE ${scenarios.resources.map(resource => quoted(resource.name)).join(', ')} ${subject}${scenarios.where({name, changes})}\n` +
        `SO THAT probability(time <= ${Number(limit)} ${unit}) >= ${Number(share)}%\nOPTIONS { precision = 0.02 }`,
    };
    fill(outcome);
    const answer = await ask(script.text, signal);
    answered(script);
    const sizes = answer.rows.filter(row => row.change !== 0).map(row => sizeChange(row.resource, row.change));
    fill(outcome, html('p', {}, `${script.heading}. This plan reaches ${Math.floor(1000 * Object.values(answer.info.achieved)[0]) / 10}%.`), drawTable(answer.table),
      sizes.length > 0 && button('Add as a scenario', () => scenarios.add([...changes, ...sizes])), drawRemarks(answer));
  });
  return card('How many do we need?',
    form('inline', 'Find the cheapest', size,
      field('% of cases', numberInput('share', {min: 1, max: 99.9, value: 90})),
      field('done within', numberInput('limit', {min: 0})),
      select('unit', ['min', 'h', 'd'], 'h', {'aria-label': 'Unit'})),
    outcome);
}
