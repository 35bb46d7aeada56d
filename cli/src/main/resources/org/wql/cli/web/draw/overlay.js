/** @import {Arrow, Box, Shading, WorkflowMap} from './types.js' */

/** What a map's labels and emphasis stand for. */
export const PER_CASE = 0, PER_OCCURRENCE = 1, FREQUENCY = 2;

/** The heat above which an element gets the full colour. */
export const HOT = 0.93;

const SHARE = new Intl.NumberFormat('en', {style: 'percent', maximumSignificantDigits: 2});

/** The figures of one scenario, as they are laid over a map of either kind. */
export class Overlay {
  /**
   * @param {WorkflowMap} map
   * @param {Shading} shading
   * @param {number} mode
   */
  constructor(map, shading, mode) {
    this.map = map;
    this.parts = shading.parts;
    this.taken = shading.taken;
    this.mode = mode;
    this.boxes = new Map(map.boxes.map(box => [box.uri, box]));
    this.arrows = new Map(map.arrows.map(arrow => [arrow.uri, arrow]));
    this.captions = new Map(Object.entries(map.captions));
    this.leaving = Map.groupBy(map.arrows, arrow => arrow.source);
    // Scenarios share one scale, so that a colour means the same in each.
    this.heaviest = Math.max(...map.shadings.flatMap(({parts}) => Object.keys(parts).map(uri => this.weight(uri, parts))));
  }

  /** @param {string} uri */
  weight(uri, parts = this.parts) {
    const part = parts[uri];
    if (!part || this.mode === FREQUENCY) return part?.visits.value ?? 0;
    return part.share.value === 0 ? 0 : Math.abs(part.amount.value) / (this.mode === PER_CASE ? 1 : part.visits.value);
  }

  /** @param {string} uri @returns from 0 to 1 */
  heat(uri) {
    return this.heaviest > 0 ? Math.sqrt(this.weight(uri) / this.heaviest) : 0;
  }

  /** @param {string} uri */
  visits(uri) {
    return this.parts[uri]?.visits.value ?? 0;
  }

  /** @param {string} uri @returns {string} */
  name(uri) {
    const arrow = this.arrows.get(uri);
    if (arrow) return `${this.name(arrow.source)} → ${this.name(arrow.target)}`;
    const box = this.boxes.get(uri);
    if (!box) return uri;
    const terminal = !box.id && (box.type === 'INITIAL' ? 'start' : box.type === 'FINAL' && 'end');
    return terminal || (this.captions.get(box.label) ?? box.label);
  }

  /** @param {string} uri @returns the text on an element; empty for none */
  figure(uri) {
    const part = this.parts[uri];
    if (!part) return '';
    if (this.mode === FREQUENCY) return `${Number(part.visits.value.toPrecision(part.visits.value < 1 ? 2 : 3))}×`;
    const negligible = this.map.measure === 'time' && part.amount.value < part.visits.value / 10 && part.share.value < 1e-4;
    return part.amount.value === 0 || negligible ? '' : this.mode === PER_CASE ? part.amount.text : part.perVisit;
  }

  /** @param {Arrow} arrow @returns how often it is taken from its state; empty where there is no choice */
  branchShare(arrow) {
    const share = this.taken[arrow.uri] ?? 1;
    const choice = (this.leaving.get(arrow.source) ?? []).length > 1 && share < 1 - 1e-9;
    return !choice ? '' : share > 0.995 ? '>99%' : share > 0 && share < 0.001 ? '<0.1%' : SHARE.format(share);
  }

  /** @param {Arrow} arrow */
  arrowFigure(arrow) {
    return this.figure(arrow.uri) || this.branchShare(arrow);
  }

  /** @param {Box} box @returns whether it is the region of its composite that has the most, on average */
  isLargestRegion(box) {
    const amount = (/** @type {Box} */ region) => this.parts[region.uri]?.amount.value ?? 0;
    const others = this.map.boxes.filter(other => other.parent === box.parent && other !== box);
    return box.type === 'REGION' && others.length > 0 && others.every(other => amount(other) < amount(box));
  }

  /** @param {string} uri */
  tooltip(uri) {
    const part = this.parts[uri];
    const lines = !part ? ['never reached'] : [
      `occurs ${part.visits.text}× per case`,
      ...part.amount.value === 0 ? [] : [`${this.map.measure} ${part.amount.text} per case, ${part.perVisit} per occurrence`],
      ...part.queued?.value ? [`${part.queued.text} per case is waiting for a resource`] : [],
    ];
    return [this.name(uri), ...lines].join('\n');
  }

  /** The elements that add to the measure, the largest first. */
  ranking() {
    return Object.entries(this.parts)
      .flatMap(([uri, part]) => part && part.share.value > 0 ? [{uri, ...part}] : [])
      .sort((a, b) => b.share.value - a.share.value);
  }

  /** @param {string[]} uris @returns their share of the measure, in words */
  shareOf(uris) {
    return SHARE.format(uris.reduce((sum, uri) => sum + (this.parts[uri]?.share.value ?? 0), 0));
  }
}
