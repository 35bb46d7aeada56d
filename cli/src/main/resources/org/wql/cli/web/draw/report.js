// The script of a saved report, whose figures carry their data.
import {drawFigure} from './figure.js';

for (const placeholder of document.querySelectorAll('[data-figure]')) {
  placeholder.replaceWith(...drawFigure(JSON.parse(placeholder.getAttribute('data-figure') ?? '')));
}
