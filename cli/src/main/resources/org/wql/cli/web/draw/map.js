/** @import {Layout, WorkflowMap} from './types.js' */
/** @import {Diagram} from './diagram.js' */
import {drawDiagram, renderDiagram} from './diagram.js';
import {fill, html, percent, segmented} from './dom.js';
import {drawGraph} from './graph.js';
import {FREQUENCY, Overlay, PER_CASE} from './overlay.js';
import {Viewport} from './viewport.js';

const RANKED = 8;
const USUAL_DETAIL = 1;

/**
 * @typedef {object} MapOptions
 * @property {(level: number) => Promise<Layout | null>} [layoutAt] fetches a level of detail that the map lacks
 * @property {(uri: string) => void} [pick] hears of an element that the user chose
 * @property {boolean} [ownScenario] whether the page chooses the scenario, and not the map
 */

/** A workflow with its figures, the controls for it, and the list of its largest amounts. */
export class MapView {
  mode = PER_CASE;
  scenario = 0;
  picked = '';
  /** @type {Set<string>} */
  changed = new Set();
  viewport = new Viewport();
  finding = html('p', {class: 'finding'});
  key = html('p', {class: 'note'});
  ranking = html('div', {class: 'ranking'});
  /** @type {Diagram | undefined} */
  diagram;

  /** @param {WorkflowMap} map @param {MapOptions} options */
  constructor(map, options = {}) {
    this.map = map;
    this.options = options;
    this.level = Math.min(USUAL_DETAIL, map.layouts.length - 1);
    const measure = map.measure === 'time' ? 'Time' : map.measure;
    const toolbar = html('div', {class: 'toolbar'},
      segmented('What the map shows', [`${measure} per case`, 'Per occurrence', 'Frequency'], this.mode, mode => this.update({mode})),
      map.shadings.length > 1 && !options.ownScenario &&
        segmented('Scenario', map.shadings.map(shading => shading.scenario), 0, scenario => this.update({scenario})),
      map.layouts.length > 1 && html('label', {class: 'slider'}, 'Detail', html('input', {
        type: 'range', min: 0, max: options.layoutAt ? map.layouts.length - 1 : map.layouts.findLastIndex(Boolean), value: this.level,
        change: event => this.showLevel(event.target.valueAsNumber),
      })),
      this.viewport.controls);
    const drawable = map.diagram !== null || map.layouts.length > 0;
    this.element = html('div', {class: 'map'}, this.finding, drawable && [toolbar, this.viewport.element, this.key]);
    this.listen();
    this.ready = this.prepare();
  }

  async prepare() {
    if (this.map.diagram) {
      try {
        this.diagram = await renderDiagram(this.map.diagram);
        this.viewport.element.append(this.diagram.logo ?? '');
      } catch (error) {
        this.finding.after(html('p', {class: 'warning'}, `The diagram cannot be drawn: ${error}`));
      }
    }
    this.draw(true);
  }

  listen() {
    const choose = (/** @type {Event} */ event) => {
      const uri = event.target instanceof Element && event.target.closest('[data-uri]')?.getAttribute('data-uri');
      if (uri) this.pick(uri);
    };
    this.viewport.window.addEventListener('click', choose);
    this.ranking.addEventListener('click', choose);
  }

  /** @param {string} uri */
  pick(uri) {
    this.picked = uri;
    this.mark();
    const element = this.elementOf(uri);
    if (element) this.viewport.reveal(element);
    this.options.pick?.(uri);
  }

  /** @param {number} level */
  async showLevel(level) {
    this.level = level;
    this.element.setAttribute('aria-busy', 'true');
    this.map.layouts[level] ??= await this.options.layoutAt?.(level) ?? null;
    if (this.level === level) {
      this.element.removeAttribute('aria-busy');
      this.draw(true);
    }
  }

  /** Shows other figures on the same layout. @param {Partial<Pick<MapView, 'mode' | 'scenario' | 'changed' | 'map'>>} changes */
  update(changes) {
    Object.assign(this, changes);
    this.draw(false);
  }

  overlay() {
    return new Overlay(this.map, this.map.shadings[this.scenario] ?? this.map.shadings[0], this.mode);
  }

  /** An arrow is best found by its label. @param {string} uri */
  elementOf(uri, picture = this.viewport.picture) {
    return [...picture.querySelectorAll('[data-uri]')].findLast(element => element.getAttribute('data-uri') === uri);
  }

  /** @param {boolean} revealLargest */
  draw(revealLargest) {
    const overlay = this.overlay();
    const ranking = overlay.ranking();
    const layout = this.map.layouts[this.level];
    const picture = this.diagram ? drawDiagram(this.diagram, overlay) : layout && drawGraph(layout, overlay);
    if (picture) this.viewport.show(picture, revealLargest ? this.elementOf(ranking[0]?.uri, picture) : undefined);
    this.element.classList.toggle('frequency', this.mode === FREQUENCY);
    fill(this.key, this.explanation(), layout && hiddenSummary(layout, overlay));
    fill(this.finding, ranking.length === 0 ? `No step has a ${this.map.measure} yet.` : [
      html('strong', {}, overlay.name(ranking[0].uri)),
      ` ${overlay.arrows.has(ranking[0].uri) && this.map.measure === 'time' ? 'is the wait that adds the most time' : `adds the most ${this.map.measure}`}: `,
      `${ranking[0].amount.text} per case, ${ranking[0].share.text} of the sum over all steps and waits.`,
      ...longestQueue(ranking, overlay),
    ]);
    fill(this.ranking, ranking.slice(0, RANKED).map(({uri, amount, share}) => html('button', {type: 'button', 'data-uri': uri},
      html('span', {class: 'name'}, overlay.name(uri)),
      html('span', {class: 'value'}, amount.text),
      html('span', {class: 'track'}, html('i', {style: `width: ${percent(share.value / ranking[0].share.value)}`})),
      html('span', {class: 'value note'}, share.text))));
    this.mark();
  }

  mark() {
    for (const element of this.viewport.picture.querySelectorAll('[data-uri]')) {
      const uri = element.getAttribute('data-uri') ?? '';
      element.classList.toggle('picked', uri === this.picked);
      element.classList.toggle('changed', this.changed.has(uri));
    }
  }

  explanation() {
    const labels = [
      `the ${this.map.measure} per case, averaged over all cases`,
      `the mean ${this.map.measure} per occurrence`,
      'the occurrences per case',
    ][this.mode];
    return `Labels give ${labels}; a percentage is how often a branch is taken. A stronger colour is more.`;
  }
}

/** @param {ReturnType<Overlay['ranking']>} ranking @param {Overlay} overlay */
function longestQueue(ranking, overlay) {
  const [{uri, queued}] = ranking.toSorted((a, b) => (b.queued?.value ?? 0) - (a.queued?.value ?? 0));
  if (!queued?.value) return [];
  return uri === ranking[0].uri ? [` Of that, ${queued.text} is waiting for a resource.`]
    : [' The longest wait for a resource is at ', html('strong', {}, overlay.name(uri)), `: ${queued.text} per case.`];
}

/** @param {Layout} layout @param {Overlay} overlay */
function hiddenSummary(layout, overlay) {
  const boxes = overlay.map.boxes.filter(box => !layout.boxes[box.uri] && overlay.visits(box.uri) > 0);
  const arrows = overlay.map.arrows.filter(arrow => !layout.arrows[arrow.uri] && overlay.visits(arrow.uri) > 0);
  const count = (/** @type {unknown[]} */ items, /** @type {string} */ noun) =>
    items.length === 0 ? [] : [`${items.length} rarer ${noun}${items.length === 1 ? '' : 's'}`];
  return arrows.length > 0 && ` Hidden at this detail: ${[...count(boxes, 'step'), ...count(arrows, 'transition')].join(' and ')}, with ` +
    `${overlay.shareOf([...boxes, ...arrows].map(element => element.uri))} of the ${overlay.map.measure}.`;
}
