// The address names the screen and what it shows. It never holds a statement that runs unasked.

/** @param {string} screen @param {Record<string, string>} [parameters] empty ones are left out */
export function addressOf(screen, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value)).toString();
  return `#/${screen}${query && '?'}${query}`;
}

export function currentAddress() {
  const [screen, query] = location.hash.slice(2).split('?');
  /** @type {Record<string, string>} */
  const parameters = Object.fromEntries(new URLSearchParams(query));
  return {screen, parameters};
}

/** @param {Record<string, string>} changes */
export function changeAddress(changes) {
  const {screen, parameters} = currentAddress();
  location.hash = addressOf(screen, {...parameters, ...changes});
}
