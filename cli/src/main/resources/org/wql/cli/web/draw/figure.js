/** @import {Figure} from './types.js' */
/** @import {MapOptions} from './map.js' */
import {drawBars, drawTornado, drawWeek} from './bars.js';
import {drawDistribution} from './distribution.js';
import {html} from './dom.js';
import {MapView} from './map.js';

/** @param {string} className @param {string} title @param {Element} picture @param {string} caption */
export function framed(className, title, picture, caption) {
  return html('figure', {class: className}, html('h3', {}, title), picture, caption && html('figcaption', {}, caption));
}

/** @param {MapView} view @param {Figure} figure @returns the map, and the list of its largest amounts */
export function mapFigures(view, figure) {
  return [
    framed(view.map.diagram ? 'wide' : 'tall', figure.title, view.element, figure.caption),
    framed('ranked', view.map.measure === 'time' ? 'The longest steps and waits' : 'The largest amounts', view.ranking, 'Per case, and as a share of the sum over all steps and waits.'),
  ];
}

/** @param {Figure} figure @param {MapOptions} [options] @returns {HTMLElement[]} */
export function drawFigure(figure, options) {
  const frame = (/** @type {string} */ className, /** @type {Element} */ picture) => [framed(className, figure.title, picture, figure.caption)];
  switch (figure.kind) {
    case 'MAP': return mapFigures(new MapView(figure.data, options), figure);
    case 'DISTRIBUTION': return frame('curve', drawDistribution(figure.data));
    case 'BARS': return frame(figure.data.some(group => group.label.length > 40) ? 'wide' : '', drawBars(figure.data));
    case 'TORNADO': return frame('wide', drawTornado(figure.data));
    case 'WEEK': return frame('wide', drawWeek(figure.data));
  }
}
