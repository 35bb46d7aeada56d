/** @import {Screen} from './main.js' */
/** @import {Answer, Script} from './server.js' */
/** @import {Workflow} from './workflow.js' */
import {fill, html, segmented} from '../draw/dom.js';
import {drawFigure} from '../draw/figure.js';
import {addressOf, changeAddress} from './address.js';
import {cellOf, drawBriefRemarks, drawRemarks, drawSource, drawTable, drawWarnings, layoutSource} from './answer.js';
import {button, card} from './controls.js';
import {drawFilters, recordsClause} from './filters.js';
import {drawHorizon, loadClause, overloadRemedy, precisionClause} from './horizon.js';
import {importSummary} from './import.js';
import {ask, post, request} from './server.js';
import {work} from './work.js';
import {quoted} from './workflow.js';

export const RESOURCE_COLUMNS = 'size AS Size, utilization AS Busy, queue AS "Mean queue", waiting AS "Wait per request"';
const HEADLINES = 'time AS "Mean time", median(time) AS Median, percentile(time, 90) AS "90th percentile"';

/**
 * A tile for each column, and for each cost.
 * @param {Answer} answer
 * @param {Answer} [estimated] is shown beside it
 */
function drawHeadlines(answer, estimated) {
  const money = (/** @type {number | undefined} */ amount) => amount?.toLocaleString('en', {maximumFractionDigits: Math.abs(amount) < 1 ? 4 : 2}) ?? '';
  /** @type {(label: string, text: string, beside?: string) => HTMLElement} */
  const tile = (label, text, beside) => html('div', {},
    html('dt', {}, label), html('dd', {}, text || '–'), beside && html('dd', {class: 'note'}, beside));
  const note = (/** @type {string} */ column, /** @type {string | undefined} */ estimate) =>
    estimate ? `estimated ${estimate} ${estimated?.table.margins[column] ?? ''}`.trim() : answer.table.margins[column] ?? (answer.info.method === 'simulation' ? 'simulated' : '');
  return html('dl', {class: 'headlines'}, answer.table.columns.flatMap(column => column === 'costs'
    ? Object.entries(answer.rows[0]?.costs ?? {}).map(([name, amount]) => tile(`Mean ${name}`, money(amount), note(column, money(estimated?.rows[0]?.costs[name]))))
    : [tile(column, cellOf(answer, column), note(column, estimated && cellOf(estimated, column)))]));
}

/** Builds a model with parallel work and resources from a log, and offers to open it. @param {Workflow} log */
export function drawDiscovery(log, records = '') {
  const name = `${log.name} model`;
  const outcome = html('div');
  return card('What would more demand or one more person change?',
    html('p', {class: 'note'}, 'This map shows what followed what. To answer that, WQL discovers a model with parallel work, staff, shifts and arrivals.'),
    button('Discover a model', () => work(outcome, 'Discovering a model', async signal => {
      const answer = await ask(`DISCOVER ${quoted(name)} FROM ${log.reference}${records}`, signal);
      const open = html('a', {class: 'button primary', href: addressOf('what-if', {workflow: name})}, 'Try a change on it');
      fill(outcome,
        html('p', {}, `The model's mean time is ${cellOf(answer, 'mean')}, and the log's ${cellOf(answer, 'measuredMean')}. `,
          `Their 90th percentiles are ${cellOf(answer, 'p90')} and ${cellOf(answer, 'measuredP90')}. `,
          `It has ${cellOf(answer, 'resources')} resources, and ${cellOf(answer, 'fitness')} of the cases fit it.`),
        open, drawRemarks(answer));
      open.focus();
    })),
    outcome);
}

/** @param {Workflow} workflow @param {Record<string, string>} parameters @returns {Screen} */
export function processScreen(workflow, parameters) {
  const measured = workflow.isLog || (workflow.records > 0 && parameters.view === 'measured');
  const underLoad = !measured && workflow.arrivals.length > 0 && parameters.view !== 'alone';
  const records = measured ? recordsClause(parameters) : '';
  const subject = `OF ${workflow.reference}${records}${underLoad ? loadClause(parameters) : ''}`;
  const precision = precisionClause(workflow, underLoad);
  /** @type {Script} */
  const overview = {
    heading: measured ? 'What happened' : underLoad ? 'What to expect, with queues for resources' : 'What to expect of a case that runs alone',
    text: measured ? `MEASURE cases AS Cases, ${HEADLINES}, costs ${subject}`
      : `ESTIMATE ${HEADLINES}, ${underLoad ? 'waiting AS "Mean waiting", ' : ''}costs ${subject}${precision}`,
    figures: ['MAP', 'DISTRIBUTION'],
  };
  /** @type {Script | false} */
  const details = measured ? {heading: 'The commonest variants', text: `MEASURE cases AS Cases, time AS "Mean time", path AS Variant ${subject} LIMIT 8`}
    : underLoad && {heading: 'Resources', text: `ESTIMATE resource AS Resource, ${RESOURCE_COLUMNS} ${subject}${precision}`};

  const [headlines, remarks, estimate, mapStatus, imported, table] = Array.from({length: 6}, () => html('div'));
  const [map, ranking, distribution] = Array.from({length: 3}, () => html('section', {class: 'card pending'}));
  const board = html('div', {class: 'board'}, map, html('div', {class: 'side'}, ranking, distribution));
  /** @type {Answer | undefined} */
  let totals;

  async function load() {
    await work(headlines, measured ? 'Measuring' : 'Estimating', async (signal, relabel) => {
      await post('run', overview, signal, {
        answer(answer) {
          totals = answer;
          relabel('Drawing the map');
          fill(headlines, drawHeadlines(answer));
          fill(remarks, drawBriefRemarks(answer));
        },
        figure(figure) {
          const drawn = drawFigure(figure, {layoutAt: layoutSource(mapStatus, () => overview)});
          const own = drawWarnings(figure.warnings.filter(warning => !totals?.table.warnings.includes(warning)));
          if (figure.kind === 'MAP') {
            relabel('Drawing the distribution');
            board.classList.toggle('stacked', figure.data.diagram !== null);
            fill(map, mapStatus, drawn[0], own, drawSource(figure.statements));
            fill(ranking, drawn[1]);
          } else {
            fill(distribution, drawn, own, drawSource(figure.statements));
          }
        },
        omitted: ({message}) => (map.firstChild ? distribution : map).append(html('pre', {class: 'error'}, message)),
      });
      if (details) work(table, 'Listing the details', async later => {
        const answer = await ask(details.text, later);
        const own = answer.table.warnings.filter(warning => !totals?.table.warnings.includes(warning));
        fill(table, card(details.heading ?? '', drawTable(answer.table), drawRemarks({...answer, table: {...answer.table, warnings: own}})));
      });
      if (workflow.isLog) {
        work(estimate, 'Estimating', async later => {
          const answer = await ask(`ESTIMATE ${HEADLINES}, costs ${subject}${precision}`, later);
          if (totals) {
            fill(headlines, drawHeadlines(totals, answer));
            fill(remarks, drawWarnings([...totals.table.warnings, ...answer.table.warnings]),
              drawSource([totals.statement, answer.statement], [...totals.table.notes, ...answer.table.notes]));
          }
        });
      }
    }, overloadRemedy);
    [map, ranking, distribution].forEach(each => each.classList.remove('pending'));
  }
  load();
  work(imported, 'Loading', async signal => {
    const imports = await request('imported', `imports?${new URLSearchParams({workflow: workflow.name})}`, {}, signal);
    fill(imported, imports.map(each => each.warnings.length === 0 ? html('p', {class: 'note'}, importSummary(each))
      : html('details', {}, html('summary', {}, `${importSummary(each)} · `, html('b', {}, `${each.warnings.length} warning${each.warnings.length > 1 ? 's' : ''}`)),
        each.warnings.map(warning => html('p', {class: 'warning'}, warning)))));
  });

  const views = workflow.isLog ? [] : [
    ...workflow.arrivals.length > 0 ? [['', 'With queues'], ['alone', 'One case alone']] : [['', 'Estimated']],
    ...workflow.records > 0 ? [['measured', 'Measured']] : [],
  ];
  return {
    element: html('div', {class: 'screen'},
      html('div', {class: 'title'},
        html('div', {}, html('h1', {}, workflow.name), imported),
        underLoad && drawHorizon(parameters),
        views.length > 1 && segmented('View', views.map(([, label]) => label), Math.max(0, views.findIndex(([view]) => view === parameters.view)),
          index => changeAddress({view: views[index][0]})),
        html('a', {class: 'button primary', href: addressOf('what-if', {workflow: parameters.workflow ?? workflow.name, horizon: parameters.horizon})}, 'Try a change')),
      card('', headlines, html('div', {class: 'remarks'}, measured && drawFilters(workflow, parameters), remarks, estimate)),
      board,
      table,
      workflow.isLog && drawDiscovery(workflow, records)),
    report: () => ({
      title: workflow.name,
      workflows: [workflow.name],
      sections: [{...overview, heading: overview.heading + (records && `, in the cases where ${records.replace(' USING RECORDS WHERE ', '')}`)}, ...details ? [details] : []],
    }),
  };
}
