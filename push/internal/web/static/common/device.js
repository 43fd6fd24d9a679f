// What a page asks of its device: the theme, the wake lock and local storage.

import { byId } from "./dom.js";

/** Follows the system's light or dark theme until #theme is tapped, and remembers the choice. */
export function initThemeButton() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const button = byId("theme");
  const apply = () => {
    const theme = localStorage.getItem("theme") ?? (system.matches ? "dark" : "light");
    document.documentElement.dataset.theme = theme;
    button.textContent = theme === "dark" ? "Light" : "Dark";
  };
  button.addEventListener("click", () => {
    localStorage.setItem("theme", document.documentElement.dataset.theme === "dark" ? "light" : "dark");
    apply();
  });
  system.addEventListener("change", apply);
  apply();
}

/** Keeps the screen on. Browsers allow this only on HTTPS or localhost, and release the lock when the page is hidden. */
export function keepAwake() {
  const request = () => {
    if (document.visibilityState === "visible") navigator.wakeLock?.request("screen").catch(() => {});
  };
  document.addEventListener("visibilitychange", request);
  document.addEventListener("click", request, { once: true }); // Safari needs a user gesture first
  request();
}

/** A copy of what was saved, since a browser may refuse local storage. It lasts as long as the page. @type {Map<string, unknown>} */
const inMemory = new Map();

/** Returns the value saved on this device, or the fallback. @template T @param {string} key @param {T} fallback @returns {T} */
export function loadLocal(key, fallback) {
  if (inMemory.has(key)) return /** @type {T} */ (inMemory.get(key)) ?? fallback;
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null") ?? fallback;
  } catch {
    return fallback;
  }
}

/** Saves a value on this device. @param {string} key @param {unknown} value null deletes it */
export function saveLocal(key, value) {
  inMemory.set(key, value);
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
  } catch {
    // The copy in memory is used instead.
  }
}
