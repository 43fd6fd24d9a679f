/** @import { Child } from "./dom.js" */

import { button, html } from "./dom.js";

// Safari 15 has no <dialog>. The page behind is made invisible instead, which keeps focus and screen readers out of it.

/** @type {HTMLElement | null} */
let open = null;
/** @type {Element | null} */
let opener = null;

// The second tap of a double tap must not land on whatever the first has just put under the finger.
const DOUBLE_TAP_MS = 600;
const DOUBLE_TAP_PX = 24;
/** @type {MouseEvent | null} */
let lastClick = null;
let hasChangedSinceClick = false;

addEventListener("click", (event) => {
  // A click that comes of a key has no place on the screen.
  if (event.detail === 0) return;
  const isSecondTap = lastClick && event.timeStamp - lastClick.timeStamp < DOUBLE_TAP_MS &&
    Math.hypot(event.clientX - lastClick.clientX, event.clientY - lastClick.clientY) < DOUBLE_TAP_PX;
  if (isSecondTap && hasChangedSinceClick) {
    event.preventDefault();
    event.stopPropagation();
    return;
  }
  lastClick = event;
  hasChangedSinceClick = false;
}, { capture: true });

/** Shows a dialog over the page, replacing any other. @param {string} title @param {Child[]} children */
export function openModal(title, ...children) {
  hasChangedSinceClick = true;
  if (!open) opener = document.activeElement;
  open?.remove();
  open = html("div", { id: "modal", role: "dialog", "aria-modal": "true", "aria-labelledby": "modal-title", tabindex: -1 },
    html("div", { class: "content" },
      html("div", { class: "modal-head" },
        html("h1", { id: "modal-title", class: "clip" }, title),
        button({ id: "close" }, closeModal, "Close")),
      ...children));
  document.body.append(open);
  document.body.classList.add("has-modal");
  open.focus();
}

export function closeModal() {
  hasChangedSinceClick = true;
  open?.remove();
  open = null;
  document.body.classList.remove("has-modal");
  if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
}

addEventListener("keydown", (event) => {
  if (event.key === "Escape" && open) closeModal();
});
