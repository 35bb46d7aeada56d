/** @import {Overlay} from '../draw/overlay.js' */
/** @import {Change, Scenarios} from './scenarios.js' */
// The forms that turn what a user wants to change into facts.
import {html} from '../draw/dom.js';
import {button, field, form, numberInput, select} from './controls.js';
import {quoted} from './workflow.js';

/** @param {number} number */
const signed = number => `${number < 0 ? '−' : '+'}${Math.abs(number)}`;

/** @param {number} percentage */
const factorOf = percentage => Number((1 + percentage / 100).toPrecision(12));

/** @param {Overlay} overlay @param {string} uri @returns {string} how a fact names the element */
function referenceTo(overlay, uri) {
  const arrow = overlay.arrows.get(uri);
  return arrow ? `${referenceTo(overlay, arrow.source)} -> ${referenceTo(overlay, arrow.target)}` : overlay.boxes.get(uri)?.reference ?? '';
}

/**
 * Scales or sets a time or a cost.
 * @param {string} label
 * @param {string} subject of the fact
 * @param {string[]} units in which it can be set
 * @param {(text: string, fact: string) => void} apply
 */
function amountForm(label, subject, units, apply) {
  /** @type {[string, string][]} */
  const ways = [['-', '% less'], ['+', '% more'], ...units.map(unit => /** @type {[string, string]} */ ([unit, unit ? `${unit} each time` : 'each time']))];
  return form('inline', 'Apply', ({amount, way}) => {
    const change = Number(way + amount);
    if (way === '-' || way === '+') apply(`${label} ${signed(change)}%`, `${subject} *= ${factorOf(change)}`);
    else apply(`${label} ${amount} ${way}`.trim(), `${subject} = ${Number(amount)} ${way}`.trim());
  }, field(label[0].toUpperCase() + label.slice(1), numberInput('amount', {min: 0, placeholder: 20})), select('way', ways, '-', {'aria-label': `How the ${label} changes`}));
}

/**
 * The forms for one step or transition.
 * @param {Overlay} overlay
 * @param {string} uri
 * @param {string[]} costs the workflow's
 * @param {Scenarios} scenarios
 */
export function elementForms(overlay, uri, costs, scenarios) {
  const [name, reference, arrow, box] = [overlay.name(uri), referenceTo(overlay, uri), overlay.arrows.get(uri), overlay.boxes.get(uri)];
  /** @type {(kind: string) => (text: string, fact: string) => void} */
  const apply = kind => (text, fact) => scenarios.apply([{key: `${kind} ${uri}`, uri, text: `${name}: ${text}`, fact}]);
  const ways = overlay.leaving.get(arrow?.source ?? uri) ?? [];
  const branches = ways.length < 2 || box?.type === 'SPLIT' || ways.length > 5 && !arrow ? [] : arrow ? [arrow] : ways;
  return [
    amountForm(arrow ? 'wait' : 'time', `time(${reference})`, ['min', 'h', 'd'], apply('time')),
    ...arrow ? [] : costs.map(cost => amountForm(cost, `${quoted(cost)}(${reference})`, [''], apply(`cost ${cost}`))),
    ...branches.map(way => form('inline', 'Apply', ({share}) => scenarios.apply([{
      key: `probability ${way.uri}`,
      uri: way.uri,
      text: `${overlay.name(way.uri)}: taken in ${share}%`,
      fact: `probability(${referenceTo(overlay, way.uri)}) = ${Number(share)}%`,
    }]), field(`% that go on to ${overlay.name(way.target)}`, numberInput('share', {min: 0, max: 100, placeholder: overlay.branchShare(way)})))),
    box?.type === 'SIMPLE' && !scenarios.workflow.isLog && !scenarios.workflow.resources.some(resource => resource.steps.includes(box.label)) &&
      form('inline', 'Apply', ({resource, size}) => scenarios.apply([
        {key: `resource ${resource}`, resource, amount: Number(size), text: `${size} × ${resource}`, fact: `RESOURCE ${quoted(resource)} = ${Number(size)}`},
        {key: `needs ${uri}`, text: `${name} needs ${resource}`, fact: `${reference} NEEDS ${quoted(resource)}`},
      ], scenarios.all[0]),
      field('Done today by', html('input', {name: 'resource', required: true, placeholder: 'Nurse', size: 9})),
      field('How many', numberInput('size', {min: 1, step: 1}))),
  ];
}

/** @param {string} resource @param {number} amount @returns {Change} */
export const sizeChange = (resource, amount) => ({
  key: `size ${resource}`,
  amount,
  text: `${resource} ${signed(amount)}`,
  fact: `RESOURCE ${quoted(resource)} ${amount < 0 ? '-' : '+'}= ${Math.abs(amount)}`,
});

/** The controls for the arrivals and for the size of each resource. @param {Scenarios} scenarios */
export function loadForms(scenarios) {
  /**
   * @param {string} label
   * @param {string} key
   * @param {number} step
   * @param {number} least amount
   * @param {(amount: number) => string} text
   * @param {(amount: number) => Change} change
   */
  function stepper(label, key, step, least, text, change) {
    const amount = scenarios.current.changes.find(each => each.key === key)?.amount ?? 0;
    const set = (/** @type {number} */ next) => next === 0 ? scenarios.undo(key) : scenarios.apply([change(next)]);
    return html('div', {class: 'stepper'},
      html('span', {}, label),
      button('−', () => set(amount - step), {'aria-label': `Less: ${label}`, disabled: amount - step < least}),
      html('output', {class: amount === 0 ? '' : 'changed'}, text(amount)),
      button('+', () => set(amount + step), {'aria-label': `More: ${label}`}));
  }
  if (!scenarios.hasArrivals) {
    return [
      html('p', {class: 'note'}, 'Each case runs alone now. To see queues, say how many arrive, and at each step who does it.'),
      form('inline', 'Apply', ({rate, unit}) => scenarios.apply([{key: 'arrivals', text: `${rate} cases per ${unit}`, fact: `ARRIVALS = ${Number(rate)} PER ${unit}`}], scenarios.all[0]),
        field('Cases that arrive', numberInput('rate', {min: 0.001})), select('unit', [['hour', 'per hour'], ['day', 'per day'], ['week', 'per week']], 'hour', {'aria-label': 'Unit'})),
    ];
  }
  if (scenarios.chosen === 0) {
    return [html('p', {class: 'note'}, 'Choose or add a scenario to change these.')];
  }
  return [
    stepper('Demand', 'demand', 10, -90, amount => amount === 0 ? 'as today' : `${signed(amount)}%`,
      amount => ({key: 'demand', amount, text: `Demand ${signed(amount)}%`, fact: `ARRIVALS *= ${factorOf(amount)}`})),
    ...scenarios.resources.map(({name, size}) =>
      stepper(name, `size ${name}`, 1, 1 - size, amount => String(size + amount), amount => sizeChange(name, amount))),
  ];
}
