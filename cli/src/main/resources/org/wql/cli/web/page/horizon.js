/** @import {Failure} from './server.js' */
// How long, and how precisely, the screens run a workflow.
import {changeAddress} from './address.js';
import {button, select} from './controls.js';

const HORIZONS = ['1 week', '4 weeks', '1 year', '500 CASES'];

/** The clause for a statement, with a space before it. @param {Record<string, string>} parameters of the address */
export const loadClause = ({horizon}) => ` UNDER LOAD${HORIZONS.includes(horizon) ? ` FOR ${horizon}` : ''}`;

/**
 * A screen is worth a wider error bound, which it shows, for a quicker answer.
 * @param {{isLog: boolean}} workflow
 * @param {boolean} underLoad
 */
export const precisionClause = ({isLog}, underLoad) => `\nOPTIONS { ${underLoad ? 'samples = 20000' : `precision = ${isLog ? 0.01 : 0.005}`} }`;

/** @param {Record<string, string>} parameters */
export function drawHorizon({horizon}) {
  return select('horizon', [['', 'In the long run'], ...HORIZONS.map(each => /** @type {[string, string]} */ ([each, `For the first ${each.toLowerCase().replace(/^1 /, '')}`]))],
    horizon, {'aria-label': 'For how long cases arrive', change: event => changeAddress({horizon: event.target.value})});
}

/** @param {Failure} failure */
export const overloadRemedy = ({diagnostic}) =>
  diagnostic.code === 'OVERLOAD' && button('Show the first 4 weeks instead', () => changeAddress({horizon: '4 weeks'}));
