/** @import {Workflow} from './workflow.js' */
import {recall, remember} from './storage.js';
import {quoted} from './workflow.js';

/**
 * @typedef {object} Change
 * @property {string} key a later change with the same key replaces it
 * @property {string} text what it does, in words
 * @property {string} fact the same in WQL
 * @property {string} [uri] the element that it is about
 * @property {number} [amount] of a change to a resource or the arrivals
 * @property {string} [resource] one that it brings in
 * @typedef {{name: string, changes: Change[]}} Scenario
 */

/** A workflow's scenarios, as this browser remembers them. The first is today, and the others build on it. */
export class Scenarios {
  /** @param {Workflow} workflow @param {() => void} changed */
  constructor(workflow, changed) {
    this.workflow = workflow;
    this.changed = changed;
    /** @type {{all: Scenario[], chosen: number}} */
    const {all, chosen} = recall(`scenarios ${workflow.uri}`, {all: [{name: 'Today', changes: []}, {name: 'Scenario A', changes: []}], chosen: 1});
    this.all = all;
    this.chosen = chosen;
  }

  get current() {
    return this.all[this.chosen];
  }

  /** Those that differ from today, after today. */
  get compared() {
    return this.all.filter((scenario, index) => index === 0 || scenario.changes.length > 0);
  }

  get hasArrivals() {
    return this.workflow.arrivals.length > 0 || this.all[0].changes.some(change => change.key === 'arrivals');
  }

  /** The stored resources, and those that today's changes bring in. */
  get resources() {
    const added = this.all[0].changes.flatMap(({resource, amount}) => resource ? [{name: resource, size: amount ?? 1, steps: []}] : []);
    return [...new Map([...this.workflow.resources, ...added].map(resource => [resource.name, resource])).values()];
  }

  save() {
    remember(`scenarios ${this.workflow.uri}`, {all: this.all, chosen: this.chosen});
    this.changed();
  }

  /** @param {number} index */
  choose(index) {
    this.chosen = index;
    this.save();
  }

  /** Adds a scenario that starts as a copy of the chosen one. @param {Change[]} [changes] */
  add(changes = this.chosen === 0 ? [] : this.current.changes) {
    let number = 0;
    const name = () => `Scenario ${number < 26 ? String.fromCharCode(65 + number) : number + 1}`;
    while (this.all.some(scenario => scenario.name === name())) number++;
    this.choose(this.all.push({name: name(), changes: [...changes]}) - 1);
  }

  /** @param {Scenario} scenario */
  remove(scenario) {
    this.all = this.all.filter(other => other !== scenario);
    this.choose(Math.min(this.chosen, this.all.length - 1));
  }

  /** Keeps the old name if the new one is empty or taken. @param {Scenario} scenario @param {string} name */
  rename(scenario, name) {
    if (name && this.all.every(other => other.name !== name)) scenario.name = name;
    this.save();
  }

  /** @param {Change[]} changes */
  apply(changes, scenario = this.current) {
    scenario.changes = [...scenario.changes.filter(old => changes.every(change => change.key !== old.key)), ...changes];
    this.save();
  }

  /** @param {string} key */
  undo(key, scenario = this.current) {
    scenario.changes = scenario.changes.filter(change => change.key !== key);
    this.save();
  }

  /** @param {Scenario} scenario @returns the clause that sets up today and that scenario on its own */
  where(scenario = this.all[0]) {
    const changes = [...new Set([...this.all[0].changes, ...scenario.changes])];
    return changes.length === 0 ? '' : `\nWHERE ${block(changes)}`;
  }

  /** The clauses that run all scenarios side by side. */
  compare() {
    return `${this.where()}\nCOMPARE ${this.compared.map((scenario, index) => `${quoted(scenario.name)} ${block(index === 0 ? [] : scenario.changes)}`).join(',\n  ')}`;
  }
}

/** @param {Change[]} changes */
const block = changes => `{ ${changes.map(change => `${change.fact} `).join(' ')}}`;
