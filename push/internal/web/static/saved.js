// What a device remembers. A browser may refuse storage, and then it lasts only as long as the page.

/** @type {Map<string, unknown>} */
const inMemory = new Map();

/** @template T @param {string} key @param {T} otherwise @returns {T} */
export function recall(key, otherwise) {
  if (inMemory.has(key)) return /** @type {T} */ (inMemory.get(key)) ?? otherwise;
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null") ?? otherwise;
  } catch {
    return otherwise;
  }
}

/** @param {string} key @param {unknown} value null forgets it */
export function remember(key, value) {
  inMemory.set(key, value);
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
  } catch {
    // The copy in memory serves.
  }
}
