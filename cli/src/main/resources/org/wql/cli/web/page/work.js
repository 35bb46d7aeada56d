// Work that takes time: it shows that it runs, can be cancelled, and gives way to newer work for the same place.
import {fill, html} from '../draw/dom.js';
import {Failure} from './server.js';

/** @type {Map<Element, {controller: AbortController, label: string, started: number}>} */
const running = new Map();
const CANCELLED = new Failure({code: 'CANCELLED', message: 'Cancelled.'});

const status = html('span');
const cancel = html('button', {type: 'button', class: 'button', click: () => running.forEach(each => each.controller.abort(CANCELLED))}, 'Cancel');
const activity = fill(/** @type {HTMLElement} */ (document.querySelector('#activity')), html('i', {class: 'spinner'}), status, cancel);

function showActivity() {
  const [oldest] = running.values();
  activity.hidden = !oldest;
  if (oldest) {
    const seconds = Math.floor((performance.now() - oldest.started) / 1000);
    status.textContent = `${oldest.label}…${seconds > 1 ? ` ${seconds} s` : ''}`;
  }
}
showActivity();
setInterval(showActivity, 1000);

/**
 * Runs work whose results go into an element. A failure is shown there, with a way to try again.
 * @param {Element} place
 * @param {string} label
 * @param {(signal: AbortSignal, relabel: (label: string) => void) => Promise<unknown>} task
 * @param {(failure: Failure) => Element | false} [remedy] shown in place of the way to try again
 */
export async function work(place, label, task, remedy) {
  running.get(place)?.controller.abort();
  const own = {controller: new AbortController(), label, started: performance.now()};
  const {signal} = own.controller;
  running.set(place, own);
  place.setAttribute('aria-busy', 'true');
  place.querySelector(':scope > .failure')?.remove();
  showActivity();
  try {
    await task(signal, newLabel => own.label = newLabel);
  } catch (thrown) {
    const error = signal.aborted ? signal.reason : thrown;
    if (error instanceof Failure) {
      const again = html('button', {type: 'button', class: 'button', click: () => work(place, label, task, remedy)}, 'Try again');
      place.prepend(html('div', {class: 'failure', role: 'alert'},
        html('pre', {class: error === CANCELLED ? '' : 'error'}, error.message), remedy?.(error) || again));
    } else if (!signal.aborted) {
      throw error;
    }
  } finally {
    if (running.get(place) === own) {
      running.delete(place);
      place.removeAttribute('aria-busy');
    }
    showActivity();
  }
}

/** Drops the work for all places within an element. @param {Element} container */
export function abandonWork(container) {
  running.forEach((each, place) => container.contains(place) && each.controller.abort());
}
