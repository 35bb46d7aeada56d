import {html} from '../draw/dom.js';

/** Requests that are refused at the same time share one question. @type {Promise<string> | undefined} */
let asking;

/** @param {string} complaint about the last attempt, or empty @returns {Promise<string>} */
export function askPassword(complaint) {
  asking ??= new Promise(resolve => {
    const input = html('input', {type: 'password', autocomplete: 'current-password', required: true});
    const dialog = html('dialog', {
      class: 'card',
      cancel: event => event.preventDefault(),
      close() {
        dialog.remove();
        asking = undefined;
        resolve(input.value);
      },
    }, html('form', {method: 'dialog', class: 'fields'},
      html('h2', {}, 'This server needs its password'),
      complaint && html('pre', {class: 'error', role: 'alert'}, complaint),
      html('label', {}, 'Password', input),
      html('button', {class: 'button primary'}, 'Log in')));
    document.body.append(dialog);
    dialog.showModal();
  });
  return asking;
}
