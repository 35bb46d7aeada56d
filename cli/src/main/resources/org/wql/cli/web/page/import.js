/** @import {Imported} from './server.js' */
import {fill, html} from '../draw/dom.js';
import {addressOf} from './address.js';
import {card, field, form} from './controls.js';
import {request} from './server.js';
import {work} from './work.js';

/** The options of a log's import that a form offers. */
const OPTIONS = {
  case: 'Column of the case',
  activity: 'Column of the activity',
  start: 'Column of the start',
  end: 'Column of the end',
  costs: 'Columns that are costs',
  dateFormat: 'Date format, such as dmy or mdy',
  timezone: 'Time zone, such as Europe/Berlin',
  workflow: 'Name of the workflow',
};

/** @param {Imported} imported */
export function importSummary({file, counts}) {
  const stored = Object.entries(counts).filter(([name, count]) => count && !['batches', 'steps'].includes(name)).map(([name, count]) => `${count.toLocaleString('en')} ${name}`);
  return `Imported from ${file}: ${stored.join(', ')}`;
}

/**
 * The options that the error asks for, and the others folded away.
 * @param {Record<string, string[]>} choices
 * @param {Record<string, string>} given
 * @param {(options: Record<string, string>) => void} retry
 */
function optionsForm(choices, given, retry) {
  /** @type {Record<string, string>} */
  const labels = OPTIONS;
  const asked = Object.entries(choices).map(([name, values]) => html('div', {},
    field(labels[name] ?? name, html('input', {name, list: `choices-${name}`, value: given[name], required: true, autocomplete: 'off'})),
    html('datalist', {id: `choices-${name}`}, values.map(value => html('option', {value}))),
    html('div', {class: 'chips'}, values.slice(0, 30).map(value =>
      html('button', {type: 'button', click: event => event.target.form.elements.namedItem(name).value = value}, value)))));
  const others = Object.keys(labels).filter(name => !(name in choices)).map(name => field(labels[name], html('input', {name, value: given[name]})));
  return form('fields', 'Import again', values => retry({...given, ...values}),
    asked, html('details', {}, html('summary', {}, 'Options for a log'), html('div', {class: 'fields'}, others)));
}

/**
 * Imports files one after the other, and opens the workflow if they hold just one.
 * A JSON file that comes with one diagram, or is named as a diagram is, holds its parameters.
 * @param {HTMLElement} place
 * @param {() => Promise<File[]>} source
 * @param {Record<string, string | undefined>} options
 * @param {() => void} changed hears that something was stored
 */
export function importFiles(place, source, options, changed) {
  const given = Object.fromEntries(Object.entries(options).flatMap(([name, value]) => value ? [[name, value]] : []));
  fill(place);
  work(place, 'Importing', async (signal, relabel) => {
    const files = await source();
    const stem = (/** @type {File} */ file) => file.name.replace(/\.(json|bpmn.*)$/i, '');
    const diagrams = files.filter(file => /\.bpmn/i.test(file.name));
    const parameters = new Map(diagrams.map(diagram => [diagram,
      files.find(file => /\.json$/i.test(file.name) && (diagrams.length === 1 || stem(file) === stem(diagram)))]));
    /** @type {Imported[]} */
    const all = [];
    for (const file of files.filter(each => ![...parameters.values()].includes(each)).sort((a, b) => Number(diagrams.includes(b)) - Number(diagrams.includes(a)))) {
      relabel(`Importing ${file.name}`);
      const progress = html('label', {class: 'card progress'}, `Importing ${file.name} (${Math.ceil(file.size / 1000).toLocaleString('en')} kB)`, html('progress'));
      place.append(progress);
      const order = {name: file.name, options: {...given, parameters: await parameters.get(file)?.text()}};
      const imported = await request('imported', 'import', new Blob([JSON.stringify(order), '\n', file]), signal).finally(() => progress.remove());
      all.push(...imported);
      place.append(...imported.map(each => card('',
        each.workflow && html('a', {href: addressOf('process', {workflow: each.workflow})}, each.workflow),
        html('p', {class: 'note'}, importSummary(each)),
        each.warnings.map(warning => html('p', {class: 'warning'}, warning)))));
      changed();
    }
    if (all.length === 1 && all[0].workflow) location.hash = addressOf('process', {workflow: all[0].workflow});
  }, ({diagnostic}) => ['IMPORT', 'OPTION'].includes(diagnostic.code) &&
    optionsForm(diagnostic.choices ?? {}, given, chosen => importFiles(place, source, chosen, changed)));
}
