/** @import {Bounds, Point} from './types.js' */
/** @import {Overlay} from './overlay.js' */
// Draws a BPMN diagram with bpmn-js, as its author laid it out, and lays the figures over it.
import {html, svg} from './dom.js';
import {HOT} from './overlay.js';
import {badge, badgeBounds} from './text.js';

const DIAGRAM_MARGIN = 24;

/**
 * @typedef {Bounds & {type: string, waypoints?: Point[], children?: unknown[], collapsed?: boolean}} Shape
 * @typedef {object} Diagram
 * @property {SVGSVGElement} picture
 * @property {Map<string, Shape>} shapes by id
 * @property {Bounds[]} texts the room that the author's labels and events take
 * @property {Element | null} logo the licence of bpmn-js asks that it is shown
 */

/** @param {string} xml @returns {Promise<Diagram>} */
export async function renderDiagram(xml) {
  const container = html('div', {style: 'position: fixed; left: -2000px; width: 1000px; height: 1000px'});
  document.body.append(container);
  const viewer = new (Reflect.get(window, 'BpmnJS'))({container, bpmnRenderer: {defaultStrokeColor: '#39424e'}});
  try {
    await viewer.importXML(xml);
    const canvas = viewer.get('canvas');
    /** @type {SVGGElement} */
    const layer = canvas.getDefaultLayer();
    const {x, y, width, height} = layer.getBBox();
    const origin = container.getBoundingClientRect();
    /** @type {(Shape & {id: string})[]} */
    const shapes = viewer.get('elementRegistry').getAll();
    const texts = [...layer.querySelectorAll('tspan')].map(line => line.getBoundingClientRect())
      .map(line => ({x: line.x - origin.x, y: line.y - origin.y, width: line.width, height: line.height}));
    const viewBox = [x - DIAGRAM_MARGIN, y - DIAGRAM_MARGIN, width + 2 * DIAGRAM_MARGIN, height + 2 * DIAGRAM_MARGIN].join(' ');
    return {
      picture: svg('svg', {class: 'diagram', viewBox}, container.querySelector('svg > defs')?.cloneNode(true), layer.cloneNode(true)),
      shapes: new Map(shapes.map(shape => [shape.id, shape])),
      texts: [...texts, ...shapes.filter(shape => /(Event|Gateway)$/.test(shape.type))],
      logo: container.querySelector('.bjs-powered-by'),
    };
  } finally {
    container.remove();
  }
}

/** @type {(a: Bounds, b: Bounds) => boolean} */
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** @param {Shape} shape @returns {Point[]} where its figure may stand, the best place first */
function badgePlaces({x, y, width, height, waypoints}) {
  if (!waypoints) {
    const edges = [y + height, y, y + height + 10, y - 10, y + height + 26];
    return [0.5, 0.15, 0.85].flatMap(share => edges.map(edge => ({x: x + share * width, y: edge})));
  }
  const onLine = waypoints.slice(1).flatMap((to, index) => [0.5, 0.3, 0.7, 0.15, 0.85].map(share => ({
    x: waypoints[index].x + share * (to.x - waypoints[index].x),
    y: waypoints[index].y + share * (to.y - waypoints[index].y),
  })));
  return [0, 11, -11].flatMap(shift => onLine.map(point => ({x: point.x, y: point.y + shift})));
}

/** A figure that finds no free place is left to the tooltip. @param {Diagram} diagram @param {Overlay} overlay */
export function drawDiagram({picture, shapes, texts}, overlay) {
  const drawing = /** @type {SVGSVGElement} */ (picture.cloneNode(true));
  const groups = new Map([...drawing.querySelectorAll('[data-element-id]')].map(group => [group.getAttribute('data-element-id'), group]));
  const taken = [...texts];
  const elements = [...overlay.map.boxes, ...overlay.map.arrows].sort((a, b) => overlay.heat(b.uri) - overlay.heat(a.uri));
  for (const element of elements) {
    const [shape, group] = [shapes.get(element.id ?? ''), groups.get(element.id)];
    if (!shape || !group) continue;
    const attributes = {style: `--heat: ${overlay.heat(element.uri)}`, 'data-uri': element.uri};
    const marks = svg('g', {...attributes, class: shape.waypoints ? 'flow' : 'step'}, svg('title', {}, overlay.tooltip(element.uri)), [...group.children]);
    marks.classList.toggle('unvisited', overlay.visits(element.uri) === 0);
    group.append(marks);
    const text = 'source' in element ? overlay.branchShare(element) || (overlay.parts[element.uri]?.amount.value ? overlay.figure(element.uri) : '')
      : /(Gateway|StartEvent)$/.test(shape.type) ? '' : overlay.figure(element.uri);
    const place = text && badgePlaces(shape).find(point => !taken.some(other => overlap(badgeBounds(text, point), other)));
    if (place) {
      taken.push(badgeBounds(text, place));
      drawing.append(svg('g', {...attributes, class: `label${overlay.heat(element.uri) > HOT ? ' hot' : ''}`}, badge(text, place)));
    }
  }
  return drawing;
}
