/** @import {Screen} from './main.js' */
/** @import {Answer, Script} from './server.js' */
import {fill, html} from '../draw/dom.js';
import {drawFigure} from '../draw/figure.js';
import {addressOf} from './address.js';
import {drawTable, drawWarnings, layoutSource} from './answer.js';
import {button, card} from './controls.js';
import {Editor} from './editor.js';
import {Failure, post, request, saveFile} from './server.js';
import {recall, remember} from './storage.js';
import {work} from './work.js';
import {quoted} from './workflow.js';

const HISTORY_LENGTH = 30;

/** @type {Script['figures']} */
const ALL_FIGURES = ['MAP', 'DISTRIBUTION', 'BARS', 'TORNADO', 'WEEK'];

/** A download runs its statement again, so one that writes has none. @param {Answer} answer */
function drawAnswer({statement, context, writes, table}) {
  const script = {text: statement, context};
  const [status, figures] = [html('div'), html('div', {class: 'figures'})];
  /** @type {(format: string, label: string) => HTMLElement} */
  const download = (format, label) => button(label, () => work(status, 'Preparing the download', async signal =>
    saveFile(`answer.${format.toLowerCase()}`, await request('file', `download/${format}`, script, signal))), {'aria-label': `Download as ${label}`});
  const element = card('',
    html('div', {class: 'asked'}, html('pre', {}, statement), !writes && [download('CSV', 'CSV'), download('XLSX', 'Excel'), download('JSON', 'JSON')]),
    status,
    drawTable(table),
    table.notes.map(note => html('p', {class: 'note'}, note)),
    drawWarnings(table.warnings),
    figures);
  return {element, figures, script, writes, warnings: [...table.warnings], layoutAt: layoutSource(status, () => script)};
}

/** @param {Record<string, string>} parameters @returns {Screen} */
export function queryScreen(parameters) {
  const [container, results, history] = [html('div', {class: 'editor'}), html('div', {class: 'screen'}), html('div', {class: 'history'})];
  /** @type {string[]} */
  let scripts = recall('history', []);
  /** @type {ReturnType<typeof drawAnswer>[]} */
  let answers = [];
  const first = parameters.workflow ? `ESTIMATE time, percentile(time, 90), costs OF ${quoted(parameters.workflow)}` : scripts[0] ?? 'SHOW WORKFLOWS';
  const editor = new Editor(container, parameters.text ?? first, run);
  const drawHistory = () => fill(history, scripts.map(script => button(script, () => editor.text = script, {class: ''})));
  const learnWords = () => work(history, 'Loading', async signal => editor.learn(await request('words', 'words', {}, signal)));

  function run() {
    const {text} = editor;
    scripts = [text, ...scripts.filter(script => script !== text)].slice(0, HISTORY_LENGTH);
    remember('history', scripts);
    drawHistory();
    window.history.replaceState(null, '', addressOf('query', {workflow: parameters.workflow, text: text.length < 4000 ? text : ''}));
    work(results, 'Running', async signal => {
      answers = [];
      fill(results);
      editor.clearError();
      await post('run', {text, figures: ALL_FIGURES}, signal, {
        answer(answer) {
          answers.push(drawAnswer(answer));
          results.append(answers[answers.length - 1].element);
        },
        figure(figure) {
          const {figures, warnings, layoutAt} = answers[answers.length - 1];
          const further = figure.warnings.filter(warning => !warnings.includes(warning));
          warnings.push(...further);
          figures.append(...drawFigure(figure, {layoutAt}));
          figures.before(...drawWarnings(further));
        },
        omitted: ({message}) => results.lastElementChild?.append(html('p', {class: 'note'}, `A picture is left out: ${message}`)),
      }).catch(error => {
        if (error instanceof Failure && editor.text === text) editor.markError(error.diagnostic);
        throw error;
      });
      if (answers.some(answer => answer.writes)) learnWords();
    }, () => html('span'));
  }

  drawHistory();
  learnWords();
  return {
    element: html('div', {class: 'screen'},
      card('', container,
        html('div', {class: 'inline'},
          button('Run', run, {class: 'button primary'}),
          html('span', {class: 'note'}, 'Ctrl+Enter runs. Ctrl+Space completes.')),
        html('details', {}, html('summary', {}, 'History'), history)),
      results),
    report: () => ({
      title: '',
      workflows: [],
      sections: answers.filter(answer => !answer.writes).map(answer => ({...answer.script, figures: ALL_FIGURES})),
    }),
  };
}
