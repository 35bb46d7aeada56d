import {fill, html, svg} from './dom.js';
import {SMALLEST_FONT} from './text.js';

const READABLE_SCALE = 10.05 / SMALLEST_FONT;

/** The part of a picture that fits on A4 with 7 pt text, in its own pixels, and how far parts overlap. */
const PAPER = {scale: 0.86, width: 780, height: 1090, overlap: 130};

/** A window on a large picture, with zoom and pan. Where text would be too small to read, it is left out. */
export class Viewport {
  /** @type {SVGSVGElement} */
  picture = svg('svg');
  /** @type {Element | undefined} */
  focus;
  /** Null until the user zooms. @type {number | null} */
  zoom = null;

  constructor() {
    this.window = html('div', {class: 'window', tabindex: 0, role: 'group', 'aria-label': 'Map. The arrow keys scroll it.'});
    this.parts = html('div', {class: 'parts'});
    /** @type {(label: string, text: string, zoom: () => number) => HTMLElement} */
    const button = (label, text, zoom) => html('button', {type: 'button', 'aria-label': label, title: label, click: () => this.zoomTo(zoom())}, text);
    this.controls = html('div', {class: 'segmented zoom'},
      button('Zoom out', '−', () => this.scale() / 1.25),
      button('Zoom in', '+', () => this.scale() * 1.25),
      button('Show the whole map', 'Fit', () => Math.min(this.fitting(), (this.window.clientHeight - 2) / this.size().height)));
    this.element = html('div', {class: 'viewport'}, this.parts, this.window);
    this.window.addEventListener('pointermove', event => {
      if (event.buttons === 1 && event.pointerType === 'mouse') this.window.scrollBy(-event.movementX, -event.movementY);
    });
    this.window.addEventListener('wheel', event => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomTo(this.scale() * (event.deltaY < 0 ? 1.1 : 1 / 1.1));
    }, {passive: false});
    this.element.addEventListener('print', () => this.cutIntoParts());
    let width = 0;
    new ResizeObserver(([{contentRect}]) => requestAnimationFrame(() => {
      this.resize();
      if (this.focus?.isConnected && contentRect.width !== width) this.reveal(this.focus);
      width = contentRect.width;
    })).observe(this.element);
  }

  size() {
    return this.picture.viewBox.baseVal;
  }

  fitting() {
    return (this.window.clientWidth - 2) / this.size().width;
  }

  scale() {
    return this.zoom ?? Math.max(READABLE_SCALE, Math.min(1.05, this.fitting()));
  }

  /** @param {SVGSVGElement} picture @param {Element} [focus] is scrolled into view */
  show(picture, focus) {
    const {scrollLeft, scrollTop} = this.window;
    this.picture = picture;
    this.focus = focus;
    fill(this.window, picture);
    this.resize(scrollLeft, scrollTop);
    if (focus) this.reveal(focus);
  }

  resize(left = this.window.scrollLeft, top = this.window.scrollTop) {
    if (!this.picture.isConnected || this.window.clientWidth === 0) return;
    this.picture.style.width = `${this.size().width * this.scale()}px`;
    this.picture.classList.toggle('overview', this.scale() < READABLE_SCALE);
    this.window.scrollTo(left, top);
  }

  /** Scrolls no further than it takes to show the element with some room around it. @param {Element} element */
  reveal(element) {
    const [outer, inner] = [this.window.getBoundingClientRect(), element.getBoundingClientRect()];
    /** @type {(before: number, after: number) => number} */
    const shift = (before, after) => before < 0 ? before - 90 : after > -30 ? Math.min(after + 90, before) : 0;
    this.window.scrollBy(shift(inner.left - outer.left, inner.right - outer.right), shift(inner.top - outer.top, inner.bottom - outer.bottom));
  }

  /** Keeps the middle of the window where it is. @param {number} zoom */
  zoomTo(zoom) {
    const {scrollLeft, scrollTop, clientWidth, clientHeight} = this.window;
    const before = this.scale();
    this.zoom = Math.max(0.05, Math.min(3, zoom));
    const factor = this.zoom / before;
    this.resize((scrollLeft + clientWidth / 2) * factor - clientWidth / 2, (scrollTop + clientHeight / 2) * factor - clientHeight / 2);
  }

  cutIntoParts() {
    const {x, y, width, height} = this.size();
    /** @type {(length: number, most: number) => {start: number, length: number}[]} */
    const stretches = (length, most) => {
      const count = Math.max(1, Math.ceil((length - PAPER.overlap) / (most - PAPER.overlap)));
      const stride = (length - PAPER.overlap) / count;
      return Array.from({length: count}, (_, index) => ({start: index * stride, length: stride + PAPER.overlap}));
    };
    const [rows, columns] = [stretches(height, PAPER.height), stretches(width, PAPER.width)];
    fill(this.parts, rows.flatMap((row, down) => columns.map((column, across) => {
      const part = /** @type {SVGSVGElement} */ (this.picture.cloneNode(true));
      part.setAttribute('viewBox', [x + column.start, y + row.start, column.length, row.length].join(' '));
      part.style.width = `${column.length * PAPER.scale}px`;
      part.classList.remove('overview');
      const place = [rows.length > 1 && `row ${down + 1} of ${rows.length}`, columns.length > 1 && `column ${across + 1} of ${columns.length}`].filter(Boolean);
      return html('div', {}, place.length > 0 && html('p', {class: 'note'}, `Part of the map: ${place.join(', ')}`), part);
    })));
  }
}

addEventListener('beforeprint', () => document.querySelectorAll('.viewport').forEach(each => each.dispatchEvent(new Event('print'))));
addEventListener('afterprint', () => document.querySelectorAll('.viewport .parts').forEach(parts => fill(parts)));
