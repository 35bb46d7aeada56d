/** @import {Arrow, Bounds, Box, Layout, Point} from './types.js' */
/** @import {Overlay} from './overlay.js' */
// Draws a workflow that has no diagram of its own, in the layout that the server made.
import {svg} from './dom.js';
import {HOT} from './overlay.js';
import {badge, wrapped} from './text.js';

const WARM = 0.14;
const NAME_FONT = 12;
const CORNER_RADIUS = 14;

/** @type {(from: Point, to: Point) => number} */
const distance = (from, to) => Math.hypot(to.x - from.x, to.y - from.y);

/** @type {(from: Point, to: Point, length: number) => Point} */
function towards(from, to, length) {
  const share = length / (distance(from, to) || 1);
  return {x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y)};
}

/** @param {Point[]} points */
function roundedPath(points) {
  return points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return `${before ? 'L' : 'M'}${point.x} ${point.y}`;
    const radius = Math.min(CORNER_RADIUS, distance(point, before) / 2, distance(point, after) / 2);
    const [entry, exit] = [towards(point, before, radius), towards(point, after, radius)];
    return `L${entry.x} ${entry.y}Q${point.x} ${point.y} ${exit.x} ${exit.y}`;
  }).join('');
}

/** @param {string} uri @param {string} className @param {Overlay} overlay */
function elementAttributes(uri, className, overlay) {
  const heat = overlay.heat(uri);
  return {
    class: `${className}${overlay.visits(uri) === 0 ? ' unvisited' : ''}${heat > HOT ? ' hot' : ''}${heat > WARM ? ' warm' : ''}`,
    style: `--heat: ${heat}`,
    'data-uri': uri,
  };
}

/** @param {Arrow} arrow @param {Point[]} points @param {Overlay} overlay */
function drawArrow(arrow, points, overlay) {
  const width = 1.1 + 0.9 * Math.min(1, overlay.visits(arrow.uri)) + (arrow.source === arrow.target ? 3 : 7) * overlay.heat(arrow.uri) ** 1.3;
  const [last, tip] = points.slice(-2);
  const base = towards(tip, last, Math.min(6 + width / 2, distance(tip, last)));
  const side = towards({x: 0, y: 0}, {x: last.y - tip.y, y: tip.x - last.x}, 3 + 0.7 * width);
  const path = roundedPath([...points.slice(0, -1), base]);
  return svg('g', elementAttributes(arrow.uri, 'arrow', overlay),
    svg('title', {}, overlay.tooltip(arrow.uri)),
    svg('path', {class: 'target', d: path}),
    svg('path', {class: 'shaft', d: path, 'stroke-width': width}),
    svg('path', {class: 'head', d: `M${tip.x} ${tip.y}L${base.x + side.x} ${base.y + side.y}L${base.x - side.x} ${base.y - side.y}Z`}));
}

/** @param {Box} box @param {Bounds} bounds @param {boolean} isFrame @param {Overlay} overlay */
function drawBox(box, {x, y, width, height}, isFrame, overlay) {
  const largest = overlay.isLargestRegion(box);
  const figure = overlay.figure(box.uri) + (largest && overlay.map.measure === 'time' ? ' · slowest' : '');
  // A frame shows what is in it, so one with no name needs only its kind.
  const title = isFrame && overlay.captions.has(box.label) && !box.id ? (box.type === 'REGION' ? 'branch' : 'in parallel') : overlay.name(box.uri);
  const lines = height < 30 ? [] : wrapped(title, NAME_FONT, width - 10, height > 45 && !isFrame ? 2 : 1);
  const top = isFrame ? 18 : height / 2 + 11.5 - 7.5 * (lines.length + (figure ? 1 : 0));
  const round = ['INITIAL', 'FINAL', 'BRANCH'].includes(box.type);
  const className = `box ${isFrame ? 'frame' : box.type.toLowerCase()}${largest ? ' largest' : ''}`;
  return svg('g', {...elementAttributes(box.uri, className, overlay), transform: `translate(${x} ${y})`},
    svg('title', {}, overlay.tooltip(box.uri)),
    svg('rect', {width, height, rx: round ? height / 2 : Math.min(7, height / 4)}),
    lines.map((line, index) => svg('text', {class: 'name', x: width / 2, y: top + 15 * index}, line)),
    lines.length > 0 && figure && svg('text', {class: 'figure', x: width / 2, y: top + 15 * lines.length}, figure));
}

/** @param {Layout} layout @param {Overlay} overlay */
export function drawGraph(layout, overlay) {
  const parents = new Set(overlay.map.boxes.map(box => box.parent));
  const boxes = overlay.map.boxes
    .flatMap(box => {
      const bounds = layout.boxes[box.uri];
      return bounds ? [{box, bounds}] : [];
    })
    .sort((a, b) => Number(parents.has(b.box.uri)) - Number(parents.has(a.box.uri)) || a.bounds.y - b.bounds.y);
  const arrows = overlay.map.arrows
    .flatMap(arrow => {
      const route = layout.arrows[arrow.uri];
      return route && route.points.length > 1 ? [{arrow, ...route}] : [];
    })
    .sort((a, b) => overlay.heat(a.arrow.uri) - overlay.heat(b.arrow.uri));
  return svg('svg', {class: 'graph', viewBox: `0 0 ${layout.width} ${layout.height}`},
    boxes.map(({box, bounds}) => drawBox(box, bounds, parents.has(box.uri), overlay)),
    arrows.map(({arrow, points}) => drawArrow(arrow, points, overlay)),
    arrows.map(({arrow, label}) => label && overlay.arrowFigure(arrow) &&
      svg('g', elementAttributes(arrow.uri, 'label', overlay),
        svg('title', {}, overlay.tooltip(arrow.uri)), badge(overlay.arrowFigure(arrow), label))));
}
