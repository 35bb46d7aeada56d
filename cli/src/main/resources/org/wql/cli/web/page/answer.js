/** @import {Answer, Script, Table} from './server.js' */
/** @import {Layout} from '../draw/types.js' */
import {html} from '../draw/dom.js';
import {addressOf} from './address.js';
import {request} from './server.js';
import {work} from './work.js';

/** @param {Table} table */
export function drawTable({columns, numeric, cells}) {
  /** @type {(tag: 'th' | 'td', texts: string[]) => HTMLElement} */
  const row = (tag, texts) => html('tr', {}, texts.map((text, index) =>
    html(tag, {class: numeric[index] ? 'number' : 'text', 'data-column': columns[index]}, text)));
  return columns.length > 0 && html('div', {class: 'rows', 'data-columns': columns.length, tabindex: 0},
    html('table', {}, html('thead', {}, row('th', columns)), html('tbody', {}, cells.map(texts => row('td', texts)))));
}

/** @param {Answer} answer @param {string} column @returns the cell in words; empty if there is none */
export const cellOf = ({table}, column, row = 0) => table.cells[row]?.[table.columns.indexOf(column)] ?? '';

/** More than two are folded, below the first. @param {string[]} warnings */
export function drawWarnings(warnings) {
  const paragraphs = [...new Set(warnings)].map(warning => html('p', {class: 'warning'}, warning));
  return paragraphs.length <= 2 ? paragraphs
    : [paragraphs[0], html('details', {}, html('summary', {}, `${paragraphs.length - 1} more warnings`), paragraphs.slice(1))];
}

/**
 * The statements behind a part of the page, and how exact their answers are.
 * @param {string[]} statements
 * @param {string[]} [notes]
 */
export function drawSource(statements, notes = []) {
  const script = statements.join(';\n');
  return html('details', {class: 'source'},
    html('summary', {}, notes.length > 0 ? 'Show the WQL and the method' : 'Show the WQL'),
    notes.map(note => html('p', {class: 'note'}, note)),
    html('pre', {}, script),
    html('a', {href: addressOf('query', {text: script})}, 'Edit in Query'));
}

/** The same where the page shows the margins with the figures. @param {Answer} answer */
export const drawBriefRemarks = ({table, statement}) => [...drawWarnings(table.warnings), drawSource([statement], table.notes)];

/** An answer's error bounds and warnings, and its statement. @param {Answer} answer */
export function drawRemarks({table, statement}) {
  return [...table.notes.map(note => html('p', {class: 'note'}, note)), ...drawWarnings(table.warnings), drawSource([statement])];
}

/**
 * How a map gets another level of detail.
 * @param {Element} place shows a failure
 * @param {() => Script} script
 * @returns {(level: number) => Promise<Layout | null>}
 */
export function layoutSource(place, script) {
  return async detail => {
    /** @type {Layout | null} */
    let layout = null;
    await work(place, 'Laying out the map', async signal => {
      const figure = await request('figure', 'run', {...script(), figures: ['MAP'], detail}, signal);
      layout = figure.kind === 'MAP' ? figure.data.layouts[detail] : null;
    });
    return layout;
  };
}
