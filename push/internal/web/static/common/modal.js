/** @import { Child } from "./dom.js" */

import { button, html } from "./dom.js";

// Safari 15 has no <dialog>. The page behind is made invisible instead, which keeps focus and screen readers out of it.

/** @type {HTMLElement | null} */
let open = null;
/** @type {Element | null} */
let opener = null;

/** Shows a dialog over the page, replacing any other. @param {string} title @param {Child[]} children */
export function openModal(title, ...children) {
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
  open?.remove();
  open = null;
  document.body.classList.remove("has-modal");
  if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
}

addEventListener("keydown", (event) => {
  if (event.key === "Escape" && open) closeModal();
});
