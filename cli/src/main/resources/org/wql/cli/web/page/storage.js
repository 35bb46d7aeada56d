// What this browser remembers between visits. Where it may not store anything, the page works without.

/** @template T @param {string} key @param {T} fallback @returns {T} */
export function recall(key, fallback) {
  try {
    return JSON.parse(localStorage.getItem(`wql ${key}`) ?? '') ?? fallback;
  } catch {
    return fallback;
  }
}

/** @param {string} key @param {unknown} value */
export function remember(key, value) {
  try {
    localStorage.setItem(`wql ${key}`, JSON.stringify(value));
  } catch (error) {
    console.warn(`Cannot remember ${key}`, error);
  }
}
