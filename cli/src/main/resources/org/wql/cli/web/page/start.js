/** @import {Screen} from './main.js' */
import {fill, html} from '../draw/dom.js';
import {addressOf} from './address.js';
import {drawSource} from './answer.js';
import {button, card} from './controls.js';
import {importFiles} from './import.js';
import {ask} from './server.js';
import {work} from './work.js';

const EXAMPLES = [
  {title: 'Walk-in clinic', about: 'a diagram with staff and arrivals', files: ['walk-in/walk-in-clinic.bpmn', 'walk-in/walk-in-clinic.json'], options: {}},
  {title: 'Chest pain', about: 'a model with parallel steps and a loop', files: ['chest-pain.ttl'], options: {}},
  {title: 'Day surgery', about: 'a log of 120 patients', files: ['logs/day-surgery.csv'], options: { costs: 'cost'}},
];

/** @type {Record<string, string>} */
const ORIGINS = {bpmn: 'BPMN diagram', discovered: 'from a log', drawn: 'model'};

/** @param {string} path */
async function exampleFile(path) {
  const response = await fetch(`files/examples/${path}`);
  return new File([await response.blob()], path.slice(path.lastIndexOf('/') + 1));
}

/** @returns {Screen} */
export function startScreen() {
  const imports = html('div', {class: 'imports'});
  const stored = html('div');
  const list = () => work(stored, 'Listing the workflows', async signal => {
    const {rows, statement} = await ask('SHOW WORKFLOWS', signal);
    const unique = (/** @type {string} */ name) => rows.filter(row => row.workflow === name).length === 1;
    fill(stored, rows.length > 0 && card('Your workflows',
      html('div', {class: 'tiles'}, rows.map(row => html('a', {href: addressOf('process', {workflow: unique(row.workflow) ? row.workflow : row.uri})},
        html('strong', {}, row.workflow),
        html('span', {class: 'note'}, [ORIGINS[row.origin], `${row.states} states`, row.records > 0 && `${row.records.toLocaleString('en')} cases`].filter(Boolean).join(' · '))))),
      drawSource([statement])));
  });
  /** @param {FileList | null | undefined} files */
  const take = files => files?.length && importFiles(imports, async () => [...files], {}, list);
  /** @type {HTMLInputElement} */
  const chooser = html('input', {type: 'file', multiple: true, hidden: true, change: () => take(chooser.files), click: () => chooser.value = ''});
  const zone = html('div', {class: 'drop'},
    html('h1', {}, 'See your process'),
    html('p', {}, 'Drop an event log (CSV, Excel, XES), a BPMN diagram with its parameters, or RDF.'),
    button('Choose files', () => chooser.click(), {class: 'button primary'}),
    chooser);
  list();
  return {
    element: html('div', {
      class: 'start',
      dragover(event) {
        event.preventDefault();
        zone.classList.add('over');
      },
      dragleave: () => zone.classList.remove('over'),
      drop(/** @type {DragEvent} */ event) {
        event.preventDefault();
        zone.classList.remove('over');
        take(event.dataTransfer?.files);
      },
    },
    zone,
    imports,
    stored,
    card('Or take an example', html('div', {class: 'tiles'}, EXAMPLES.map(({title, about, files, options}) =>
      html('button', {type: 'button', click: () => importFiles(imports, () => Promise.all(files.map(exampleFile)), options, list)},
        html('strong', {}, title), html('span', {class: 'note'}, about)))))),
  };
}
