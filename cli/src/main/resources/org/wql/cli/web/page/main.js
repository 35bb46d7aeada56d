/** @import {Script} from './server.js' */
import {fill, html} from '../draw/dom.js';
import {addressOf, currentAddress} from './address.js';
import {processScreen} from './process.js';
import {queryScreen} from './query.js';
import {request, saveFile} from './server.js';
import {startScreen} from './start.js';
import {whatIfScreen} from './what-if.js';
import {abandonWork, work} from './work.js';
import {findWorkflow} from './workflow.js';

/**
 * @typedef {object} Screen
 * @property {HTMLElement} element
 * @property {() => {title: string, workflows: string[], sections: Script[]}} [report] what it shows now
 */

const [main, nav, save] = ['main', 'nav', '#save'].map(selector => /** @type {HTMLElement} */ (document.querySelector(selector)));
const reportStatus = html('div');

/** The workflow that the tabs lead to. */
let workflowKey = '';
/** @type {Screen | undefined} */
let shown;

function navigate() {
  const {screen, parameters} = currentAddress();
  const tabs = [['', 'Start'], ['process', 'Process'], ['what-if', 'What if'], ['query', 'Query']];
  const ofWorkflow = (/** @type {string} */ name) => name === 'process' || name === 'what-if';
  workflowKey = parameters.workflow ?? workflowKey;
  fill(nav, tabs.map(([name, title]) => html('a', {
    href: (!ofWorkflow(name) || workflowKey) && addressOf(name, {workflow: name && workflowKey}) || null,
    'aria-current': name === screen && 'page',
  }, title)));
  document.title = [parameters.workflow, tabs.find(([name]) => name === screen)?.[1], 'WQL'].filter(Boolean).join(' · ');
  abandonWork(main);
  fill(main);
  save.hidden = true;
  /** @param {Screen} next */
  const show = next => {
    shown = next;
    save.hidden = !next.report;
    fill(main, fill(reportStatus), next.element);
  };
  if (ofWorkflow(screen)) {
    work(main, 'Loading', async signal =>
      show((screen === 'process' ? processScreen : whatIfScreen)(await findWorkflow(workflowKey, signal), parameters)));
  } else {
    show(screen === 'query' ? queryScreen(parameters) : startScreen());
  }
}

save.addEventListener('click', () => {
  const order = shown?.report?.();
  if (order) {
    work(reportStatus, 'Writing the report', async (signal, relabel) =>
      saveFile(`${order.title || 'WQL report'}.html`, await request('file', 'report', order, signal, {progress: relabel})));
  }
});
addEventListener('hashchange', navigate);
navigate();
