/** @import {Point} from './types.js' */
import {svg} from './dom.js';

/** The smallest font of a map, in pixels before it is scaled. */
export const SMALLEST_FONT = 11;

const RULER = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));

/** @param {string} text @param {number} size */
export function textWidth(text, size) {
  RULER.font = `600 ${size}px ${getComputedStyle(document.body).fontFamily}`;
  return RULER.measureText(text).width;
}

/**
 * Breaks a name into lines that fit. What is left over is cut off.
 * @param {string} text
 * @param {number} size
 * @param {number} width
 * @param {number} most lines
 * @returns {string[]}
 */
export function wrapped(text, size, width, most) {
  if (textWidth(text, size) <= width) return [text];
  const letters = [...text];
  let fitting = 1;
  while (textWidth(letters.slice(0, fitting + 1).join('') + (most === 1 ? '…' : ''), size) <= width) fitting++;
  if (most === 1) return [letters.slice(0, fitting).join('') + '…'];
  const gap = letters.slice(0, fitting + 1).findLastIndex(letter => ' _-/'.includes(letter)) + 1;
  const end = gap > fitting / 3 ? gap : fitting;
  return [letters.slice(0, end).join('').trimEnd(), ...wrapped(letters.slice(end).join(''), size, width, most - 1)];
}

/** @param {string} text @param {Point} middle */
export function badgeBounds(text, {x, y}) {
  const width = textWidth(text, SMALLEST_FONT) + 8;
  return {x: x - width / 2, y: y - 8, width, height: 16};
}

/** A figure on a small plate. @param {string} text @param {Point} middle */
export function badge(text, middle) {
  return svg('g', {class: 'badge'}, svg('rect', {...badgeBounds(text, middle), rx: 8}), svg('text', {x: middle.x, y: middle.y + 4}, text));
}
