// The address fields of the broadcast pages, and their Copy buttons.

import { byId } from "./dom.js";

const COPIED_MS = 1500;

/**
 * Fills an address's field. The page's own token is left out, since it may be the scorer's.
 * @param {string} id
 * @param {string} path
 * @param {URLSearchParams} [query]
 */
export function showAddress(id, path, query = new URLSearchParams()) {
  /** @type {HTMLInputElement} */ (byId(id)).value = `${location.origin}${path}?${query}`.replace(/\?$/, "");
}

/** Makes each button with data-copy copy the field that it names. */
export function initCopyButtons() {
  for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-copy]"))) {
    /** @type {HTMLInputElement} */
    const field = byId(button.dataset.copy ?? "");
    field.addEventListener("focus", () => field.select());
    button.addEventListener("click", () => {
      field.select();
      // navigator.clipboard needs HTTPS, which a broadcast crew's network seldom has.
      button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
      button.focus();
      setTimeout(() => (button.textContent = "Copy"), COPIED_MS);
    });
  }
}
