/** @import {Screen} from './main.js' */
/** @import {Metric} from './scenario-cards.js' */
/** @import {Answer, Script} from './server.js' */
/** @import {WorkflowMap} from '../draw/types.js' */
/** @import {Workflow} from './workflow.js' */
import {fill, html} from '../draw/dom.js';
import {drawFigure} from '../draw/figure.js';
import {MapView} from '../draw/map.js';
import {drawBriefRemarks, drawRemarks, drawSource, drawTable, layoutSource} from './answer.js';
import {elementForms, loadForms} from './change-forms.js';
import {card, select} from './controls.js';
import {drawHorizon, loadClause, overloadRemedy, precisionClause} from './horizon.js';
import {drawDiscovery, RESOURCE_COLUMNS} from './process.js';
import {changeColumn, drawScenarios} from './scenario-cards.js';
import {Scenarios} from './scenarios.js';
import {ask, post} from './server.js';
import {drawSizing} from './sizing.js';
import {work} from './work.js';
import {quoted} from './workflow.js';

const MEAN = {label: 'Mean time', column: 'time'};
const PERCENTILES = [{label: 'Median', column: 'median(time)'}, {label: '90th percentile', column: 'percentile(time, 90)'}];
const WAITING = {label: 'Mean waiting', column: 'waiting'};
const NO_LAYOUT = -1;

/** Draws again, and gives the focus back to the control of the same name. @param {() => void} draw */
function keepingFocus(draw) {
  const label = document.activeElement?.getAttribute('aria-label');
  draw();
  if (label && document.activeElement === document.body) {
    /** @type {HTMLElement | null} */ (document.querySelector(`[aria-label="${CSS.escape(label)}"]`))?.focus();
  }
}

class WhatIf {
  cards = html('div', {class: 'scenarios'});
  outcome = html('div', {class: 'remarks'});
  mapCard = html('section', {class: 'card pending'});
  mapStatus = html('div');
  mapCaption = html('p', {class: 'note'});
  /** What the chosen element amounts to in the chosen scenario. */
  elementFigures = html('p', {class: 'note'});
  elementCard = html('section', {class: 'card'});
  loadCard = html('section', {class: 'card'});
  usage = html('div');
  /** @type {string[]} */
  costs = [];
  /** @type {MapView | undefined} */
  view;
  /** @type {Answer | undefined} */
  answer;
  /** @type {Script[]} */
  sizing = [];
  /** The comparison whose answer is shown or on its way. */
  asked = '';

  /** @param {Workflow} workflow @param {Record<string, string>} parameters */
  constructor(workflow, parameters) {
    this.workflow = workflow;
    this.parameters = parameters;
    this.scenarios = new Scenarios(workflow, () => this.refresh());
    this.horizon = drawHorizon(parameters);
    this.sizingCard = drawSizing(this.scenarios, `OF ${workflow.reference}${loadClause(parameters)}`, script => this.sizing = [script]);
    this.element = html('div', {class: 'screen'},
      html('div', {class: 'title'}, html('div', {}, html('h1', {}, workflow.name)), this.horizon),
      html('div', {}, this.cards, this.outcome),
      html('div', {class: 'board'}, this.mapCard,
        html('div', {class: 'side'}, this.elementCard, workflow.isLog ? drawDiscovery(workflow) : this.loadCard)),
      this.usage,
      this.sizingCard);
    this.draw();
    this.loadMap();
  }

  /** The map of a case alone is there at once, also where the queues take long or have no long run. */
  loadMap() {
    const script = {text: `ESTIMATE time, costs OF ${this.workflow.reference}${precisionClause(this.workflow, false)}`};
    work(this.mapCard, 'Drawing the map', signal => post('run', {...script, figures: ['MAP']}, signal, {
      answer: ({rows}) => this.costs = Object.keys(rows[0]?.costs ?? {}),
      figure: figure => {
        if (figure.kind !== 'MAP') return;
        const layoutAt = layoutSource(this.mapStatus, () => script);
        this.view = new MapView(figure.data, {ownScenario: true, layoutAt, pick: () => this.drawElementCard()});
        fill(this.mapCard, this.mapStatus, this.view.element, this.mapCaption);
        this.drawElementCard();
      },
      omitted: ({message}) => fill(this.mapCard, html('pre', {class: 'error'}, message)),
    }).then(() => this.refresh()).finally(() => this.mapCard.classList.remove('pending')));
  }

  /** @returns {Metric[]} */
  metrics() {
    return [MEAN, ...PERCENTILES, ...this.scenarios.hasArrivals ? [WAITING] : [],
      ...this.costs.map(cost => ({label: `Mean ${cost}`, column: quoted(cost)}))];
  }

  /** @param {string} columns */
  statement(columns, order = '') {
    const {scenarios, workflow} = this;
    return `ESTIMATE ${columns}\nOF ${workflow.reference}${scenarios.hasArrivals ? loadClause(this.parameters) : ''}${scenarios.compare()}${order}` +
      precisionClause(workflow, scenarios.hasArrivals);
  }

  /** @param {Metric[]} metrics */
  comparison(metrics = this.metrics()) {
    return this.statement(['scenario AS Scenario', ...metrics.map(metric =>
      `${metric.column} AS ${quoted(metric.label)}, delta(${metric.column}) AS ${quoted(changeColumn(metric))}`)].join(',\n  '));
  }

  /** @returns {Script[]} */
  usageScripts() {
    return !this.scenarios.hasArrivals || this.scenarios.resources.length === 0 ? [] : [
      {heading: 'Resources', text: this.statement(`resource AS Resource, scenario AS Scenario, ${RESOURCE_COLUMNS}`, ' ORDER BY resource')},
      {heading: 'Resources through the week', text: this.statement('resource, scenario, hourOfWeek, utilization AS Busy', ' ORDER BY resource'), figures: ['WEEK']},
    ];
  }

  refresh() {
    if (this.asked !== this.comparison()) {
      this.asked = this.comparison();
      this.answer = undefined;
      fill(this.outcome);
      fill(this.usage);
      this.mapCard.classList.add('stale');
      work(this.outcome, 'Comparing the scenarios', (signal, relabel) => this.compare(signal, relabel), overloadRemedy);
    }
    this.draw();
  }

  /** Means come first where they are much quicker than percentiles. @param {AbortSignal} signal @param {(label: string) => void} relabel */
  async compare(signal, relabel) {
    const show = (/** @type {Answer} */ answer) => {
      this.answer = answer;
      fill(this.outcome, drawBriefRemarks(answer));
      this.draw();
    };
    const means = this.comparison(this.metrics().filter(metric => !PERCENTILES.includes(metric)));
    await post('run', {text: this.scenarios.hasArrivals ? this.comparison() : means, figures: ['MAP'], detail: NO_LAYOUT}, signal, {
      answer: show,
      figure: figure => figure.kind === 'MAP' && this.shade(figure.data, figure.caption),
      omitted: ({message}) => fill(this.mapCaption, message),
    });
    if (!this.scenarios.hasArrivals) show(await ask(this.comparison(), signal));
    const [resources, week] = this.usageScripts();
    if (resources) {
      relabel('Simulating the week');
      const answer = await ask(resources.text, signal);
      const warnings = answer.table.warnings.filter(warning => !this.answer?.table.warnings.includes(warning));
      const strips = html('section', {class: 'card pending'});
      fill(this.usage, html('div', {class: 'pair'},
        card('Resources', drawTable(answer.table), drawRemarks({...answer, table: {...answer.table, warnings}})), strips));
      await post('run', week, signal, {figure: figure => fill(strips, drawFigure(figure), drawSource([week.text]))})
        .finally(() => strips.classList.remove('pending'));
    }
  }

  /** @param {WorkflowMap} map has the figures of each scenario @param {string} caption */
  shade({shadings}, caption) {
    fill(this.mapCaption, caption);
    this.mapCard.classList.remove('stale');
    if (this.view) this.view.map = {...this.view.map, shadings};
    this.drawMap();
  }

  draw() {
    const {scenarios} = this;
    keepingFocus(() => {
      fill(this.cards, drawScenarios(scenarios, this.metrics(), this.answer));
      fill(this.loadCard, html('h3', {}, 'Demand and resources'), loadForms(scenarios));
    });
    this.horizon.hidden = !scenarios.hasArrivals;
    this.sizingCard.hidden = this.usageScripts().length === 0;
    this.drawMap();
  }

  drawMap() {
    const {current} = this.scenarios;
    this.view?.update({
      scenario: Math.max(0, this.view.map.shadings.findIndex(shading => shading.scenario === current.name)),
      changed: new Set(current.changes.flatMap(change => change.uri ?? [])),
    });
    const picked = this.elementCard.querySelector('select')?.value;
    fill(this.elementFigures, picked && !this.mapCard.classList.contains('stale') && this.view?.overlay().tooltip(picked).split('\n').slice(1).join('; '));
  }

  drawElementCard() {
    const {view} = this;
    if (!view) return;
    const overlay = view.overlay();
    const ranked = overlay.ranking().map(({uri}) => uri);
    const others = [...view.map.boxes.filter(box => !['INITIAL', 'FINAL'].includes(box.type)), ...view.map.arrows].map(({uri}) => uri);
    const choices = [...new Set([...ranked, ...others])].map(uri => /** @type {[string, string]} */ ([uri, overlay.name(uri)]));
    const picked = view.picked || choices[0]?.[0];
    keepingFocus(() => fill(this.elementCard,
      html('h3', {}, 'Change a step, a wait or a branch'),
      select('element', choices, picked, {'aria-label': 'Step or transition', change: event => view.pick(event.target.value)}),
      this.elementFigures,
      picked && elementForms(overlay, picked, this.costs, this.scenarios)));
    this.drawMap();
  }

  report() {
    const described = this.scenarios.compared.filter(scenario => scenario.changes.length > 0)
      .map(scenario => `${scenario.name}: ${scenario.changes.map(change => change.text).join('; ')}.`);
    /** @type {Script} */
    const comparison = {heading: 'The scenarios side by side', introduction: described, text: this.comparison(), figures: ['BARS', 'MAP']};
    return {title: `What if - ${this.workflow.name}`, workflows: [this.workflow.name], sections: [comparison, ...this.usageScripts(), ...this.sizing]};
  }
}

/** @param {Workflow} workflow @param {Record<string, string>} parameters @returns {Screen} */
export const whatIfScreen = (workflow, parameters) => new WhatIf(workflow, parameters);
