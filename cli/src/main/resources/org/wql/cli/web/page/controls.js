/** @import {Attributes, Child} from '../draw/dom.js' */
import {html} from '../draw/dom.js';

/** @param {string} label @param {() => unknown} click @param {Attributes} [attributes] */
export const button = (label, click, attributes) => html('button', {type: 'button', class: 'button', click, ...attributes}, label);

/** @param {string} label @param {Child[]} inputs */
export const field = (label, ...inputs) => html('label', {}, html('span', {}, label), inputs);

/** @param {string} name @param {Attributes} [attributes] */
export const numberInput = (name, attributes) => html('input', {name, type: 'number', step: 'any', required: true, ...attributes});

/**
 * @param {string} name
 * @param {(string | [string, string])[]} options each a value, or a value and its text
 * @param {string} [chosen]
 * @param {Attributes} [attributes]
 */
export function select(name, options, chosen, attributes) {
  return html('select', {name, ...attributes}, options.map(option => {
    const [value, text] = typeof option === 'string' ? [option, option] : option;
    return html('option', {value, selected: value === chosen}, text);
  }));
}

/**
 * @param {string} className
 * @param {string} action the text of its button
 * @param {(values: Record<string, string>) => unknown} submit
 * @param {(Child | Child[])[]} children
 */
export function form(className, action, submit, ...children) {
  return html('form', {
    class: className,
    submit(event) {
      event.preventDefault();
      submit(Object.fromEntries([...new FormData(event.target)].map(([name, value]) => [name, String(value).trim()])));
    },
  }, ...children, html('button', {class: 'button'}, action));
}

/** @param {string} title @param {(Child | Child[])[]} children */
export const card = (title, ...children) => html('section', {class: 'card'}, title && html('h3', {}, title), ...children);
