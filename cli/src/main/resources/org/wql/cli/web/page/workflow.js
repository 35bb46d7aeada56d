import {ask, Failure} from './server.js';

/**
 * @typedef {object} Workflow
 * @property {string} name
 * @property {string} uri
 * @property {string} reference how a statement names it
 * @property {boolean} isLog whether it is the map of a log, which has no parallel work and no resources
 * @property {number} records
 * @property {{name: string, size: number, steps: string[]}[]} resources
 * @property {string[]} arrivals as facts
 */

/** A name as WQL reads it. @param {string} name */
export const quoted = name => `"${name.replace(/[\\"]/g, '\\$&').replace(/\p{Cc}/gu, letter => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`;

/** @param {string} key its name or its URI @param {AbortSignal} signal @returns {Promise<Workflow>} */
export async function findWorkflow(key, signal) {
  const {rows} = await ask('SHOW WORKFLOWS', signal);
  const found = rows.find(row => row.uri === key) ?? rows.find(row => row.workflow === key);
  if (!found) throw new Failure({code: 'UNKNOWN_NAME', message: `There is no workflow "${key}" on this server.`});
  const reference = rows.filter(row => row.workflow === found.workflow).length === 1 ? quoted(found.workflow) : `<${found.uri}>`;
  const load = await ask(`SHOW RESOURCES OF ${reference}`, signal);
  return {
    name: found.workflow,
    uri: found.uri,
    reference,
    isLog: found.origin === 'discovered' && found.records > 0 && load.info.arrivals.length === 0,
    records: found.records,
    resources: load.rows.map(row => ({name: row.resource, size: row.size, steps: row.steps})),
    arrivals: load.info.arrivals,
  };
}
