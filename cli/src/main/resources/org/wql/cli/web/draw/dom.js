// Builds elements. A string becomes a text node, so users' names can never become markup.

/**
 * @typedef {Node | string | false | null | undefined} Child
 * @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes
 */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes a function listens to the event of that name
 * @param {(Child | Child[])[]} children
 */
function configured(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name, value);
    } else if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  return fill(element, ...children);
}

/**
 * Replaces an element's children.
 * @template {Element} E
 * @param {E} element
 * @param {(Child | Child[])[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat().flatMap(child => child ? [child] : []));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return configured(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return configured(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/**
 * A row of buttons, one of which is pressed.
 * @param {string} label
 * @param {string[]} choices
 * @param {number} chosen
 * @param {(index: number) => void} choose
 */
export function segmented(label, choices, chosen, choose) {
  const buttons = choices.map((choice, index) => html('button', {
    type: 'button',
    'aria-pressed': String(index === chosen),
    click() {
      buttons.forEach((button, other) => button.setAttribute('aria-pressed', String(other === index)));
      choose(index);
    },
  }, choice));
  return html('div', {class: 'segmented', role: 'group', 'aria-label': label}, buttons);
}

/** @param {number} fraction as a length in CSS */
export const percent = fraction => `${100 * fraction}%`;
