/** @import {Figure} from '../draw/types.js' */
// The routes of WorkbenchApi. Each answers with lines of JSON, and stops its work when the request is aborted.
import {askPassword} from './password.js';

/**
 * @typedef {{columns: string[], numeric: boolean[], cells: string[][], margins: Record<string, string | undefined>,
 *   notes: string[], warnings: string[]}} Table
 * @typedef {{statement: string, context: string | null, writes: boolean, rows: Record<string, any>[],
 *   info: Record<string, any>, table: Table}} Answer
 * @typedef {{text: string, context?: string | null, heading?: string, introduction?: string[],
 *   figures?: Figure['kind'][], detail?: number}} Script
 * @typedef {{code: string, message: string, line?: number, column?: number, choices?: Record<string, string[]>}} Diagnostic
 * @typedef {{file: string, workflow: string | null, counts: Record<string, number>, warnings: string[]}} Imported
 * @typedef {{name: string, values: (string | number | boolean)[]}} Variable
 * @typedef {{answer: Answer, figure: Figure, omitted: Diagnostic, progress: string, file: string, imported: Imported[],
 *   words: {keywords: string[], names: string[]}, variables: Variable[]}} Events
 * @typedef {{[Kind in keyof Events]?: (value: Events[Kind]) => void}} Listeners
 */

export class Failure extends Error {
  /** @param {Diagnostic} diagnostic */
  constructor(diagnostic) {
    super(diagnostic.message);
    this.diagnostic = diagnostic;
  }
}

const unreachable = () => new Failure({code: 'UNREACHABLE', message: 'The server does not answer. Start wql serve again, then try again.'});

/** Kept in memory only, so a reload asks again. */
let authorization = '';

/** @param {string} route @param {object} body @param {AbortSignal} signal */
async function send(route, body, signal) {
  for (;;) {
    const tried = authorization;
    const response = await fetch(`api/${route}`, {
      method: 'POST',
      signal,
      credentials: 'omit',
      body: body instanceof Blob ? body : JSON.stringify(body),
      headers: {
        'Content-Type': body instanceof Blob ? 'application/octet-stream' : 'application/json',
        ...tried && {Authorization: tried},
      },
    }).catch(() => Promise.reject(unreachable()));
    if (response.ok && response.body) return response.body;
    if (response.status !== 401 && response.status !== 429) {
      throw new Failure({code: 'HTTP', message: `The server refused the request with status ${response.status}.`});
    }
    if (tried === authorization) {
      const password = await askPassword(response.status === 429 ? 'Too many attempts. Wait a few seconds.' : tried && 'That password is wrong.');
      authorization = `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`neo4j:${password}`)))}`;
    }
  }
}

/**
 * Tells the listeners of each event as it arrives, but never after the signal has aborted.
 * @param {string} route
 * @param {object} body
 * @param {AbortSignal} signal
 * @param {Listeners} listeners
 */
export async function post(route, body, signal, listeners) {
  const reader = (await send(route, body, signal)).pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (;;) {
    const {value} = await reader.read().catch(() => ({value: undefined}));
    signal.throwIfAborted();
    if (value === undefined) throw unreachable();
    const lines = (rest + value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines.filter(Boolean)) {
      const [[kind, content]] = Object.entries(JSON.parse(line));
      if (kind === 'end') return;
      if (kind === 'error') throw new Failure(content);
      listeners[/** @type {keyof Events} */ (kind)]?.(content);
    }
  }
}

/**
 * The last event of one kind.
 * @template {keyof Events} Kind
 * @param {Kind} kind
 * @param {string} route
 * @param {object} body
 * @param {AbortSignal} signal
 * @param {Listeners} [listeners]
 * @returns {Promise<Events[Kind]>}
 */
export async function request(kind, route, body, signal, listeners) {
  /** @type {Events[Kind] | undefined} */
  let last;
  await post(route, body, signal, {...listeners, [kind]: (/** @type {Events[Kind]} */ value) => last = value});
  if (last === undefined) throw new Failure({code: 'EMPTY', message: 'The server sent no answer.'});
  return last;
}

/** @param {string} text one statement @param {AbortSignal} signal */
export const ask = (text, signal) => request('answer', 'run', {text}, signal);

/** @param {string} name @param {string} content in Base64 */
export function saveFile(name, content) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([Uint8Array.from(atob(content), letter => letter.charCodeAt(0))]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
