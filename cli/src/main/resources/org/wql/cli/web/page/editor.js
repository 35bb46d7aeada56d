/** @import {Diagnostic} from './server.js' */
// CodeMirror, set up for WQL.
import {quoted} from './workflow.js';

/** @type {any} */
const CodeMirror = Reflect.get(window, 'CodeMirror');

export class Editor {
  /** @type {{keywords: string[], names: string[]}} */
  words = {keywords: [], names: []};

  /** @param {HTMLElement} container @param {string} text @param {() => void} run */
  constructor(container, text, run) {
    CodeMirror.defineMode('wql', () => ({token: (/** @type {any} */ stream) => this.token(stream)}));
    this.view = CodeMirror(container, {
      value: text,
      mode: 'wql',
      theme: 'wql',
      lineNumbers: true,
      lineWrapping: true,
      viewportMargin: Infinity,
      screenReaderLabel: 'Statements',
      hintOptions: {completeSingle: false, hint: () => this.completions()},
      extraKeys: {'Ctrl-Enter': run, 'Cmd-Enter': run, 'Ctrl-Space': 'autocomplete', Tab: false, 'Shift-Tab': false},
    });
    this.view.on('change', () => this.clearError());
    this.view.on('inputRead', (/** @type {unknown} */ _, /** @type {{origin: string}} */ {origin}) => {
      if (origin === '+input' && this.typed().word.length > 1 && !this.view.state.completionActive) this.view.showHint();
    });
    new ResizeObserver(() => requestAnimationFrame(() => this.view.refresh())).observe(container);
  }

  /** @returns {string} */
  get text() {
    return this.view.getValue();
  }

  set text(text) {
    this.view.setValue(text);
    this.view.focus();
  }

  /** @param {Editor['words']} words */
  learn(words) {
    this.words = words;
    this.view.setOption('mode', 'wql');
  }

  /** @param {any} stream */
  token(stream) {
    if (stream.match(/--.*/)) return 'comment';
    if (stream.match(/(["'])(\\.|(?!\1).)*\1?/)) return 'string';
    if (stream.match(/\d[\d.]*%?/)) return 'number';
    const word = stream.match(/[\p{L}_][\p{L}\p{N}_]*/u)?.[0];
    if (!word) stream.next();
    return word && word === word.toUpperCase() && this.words.keywords.includes(word) ? 'keyword' : null;
  }

  /** The word or the string that the cursor is in. */
  typed() {
    const to = this.view.getCursor();
    const {start, string} = this.view.getTokenAt(to);
    const text = string.slice(0, to.ch - start);
    const word = /^("[^"]*|[\p{L}_].*)$/u.test(text) ? text : '';
    const closed = word.startsWith('"') && string.length > 1 && string.endsWith('"');
    return {word, from: {line: to.line, ch: to.ch - word.length}, to: closed ? {line: to.line, ch: start + string.length} : to};
  }

  completions() {
    const {word, from, to} = this.typed();
    const starting = (/** @type {string[]} */ words, /** @type {string} */ start) => words.filter(each => each.toLowerCase().startsWith(start.toLowerCase()));
    const list = [...starting(this.words.keywords, word), ...starting(this.words.names, word.replace(/^"/, '')).map(quoted)];
    return {from, to, list: list.includes(word) ? [] : list};
  }

  clearError() {
    this.view.getAllMarks().forEach((/** @type {{clear: () => void}} */ mark) => mark.clear());
  }

  /** Underlines the token at the error's place. @param {Diagnostic} diagnostic */
  markError({line = 0, column = 1, message}) {
    const text = this.view.getLine(line - 1);
    if (!text) return;
    const offset = [...text].slice(0, column - 1).join('').length;
    const {start, end} = this.view.getTokenAt({line: line - 1, ch: Math.min(offset + 1, text.length)});
    this.view.markText({line: line - 1, ch: start}, {line: line - 1, ch: end}, {className: 'mistake', attributes: {title: message}});
  }
}
