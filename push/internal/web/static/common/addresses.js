// The addresses that a broadcast page hands out.

import { byId } from "./dom.js";

const COPIED_MS = 1500;

/**
 * Fills an address's field. The page's own token stays out of it, since that may be the scorer's.
 * @param {string} id
 * @param {string} path
 * @param {URLSearchParams} [query]
 */
export function showAddress(id, path, query = new URLSearchParams()) {
  /** @type {HTMLInputElement} */ (byId(id)).value = `${location.origin}${path}?${query}`.replace(/\?$/, "");
}

/** Has each button with data-copy copy the field that it names. */
export function offerCopies() {
  for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-copy]"))) {
    /** @type {HTMLInputElement} */
    const field = byId(button.dataset.copy ?? "");
    field.addEventListener("focus", () => field.select());
    button.addEventListener("click", () => {
      field.select();
      // The newer clipboard works only on HTTPS, which a truck's network seldom has.
      button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
      button.focus();
      setTimeout(() => (button.textContent = "Copy"), COPIED_MS);
    });
  }
}
