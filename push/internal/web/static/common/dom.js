// Text reaches a page only as text nodes, never as markup.

/** @typedef {Node | string | null | false} Child */

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} id
 * @returns {T}
 */
export function byId(id) {
  const found = document.querySelector(`#${id}`);
  if (!found) throw new Error(`the page has no #${id}`);
  return /** @type {T} */ (found);
}

/**
 * @template {Element} T
 * @param {T} node
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  fill(node, ...children);
  return node;
}

/** @param {Element} node @param {Child[]} children */
export function fill(node, ...children) {
  node.replaceChildren(...children.filter((child) => child !== null && child !== false));
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {Child[]} children */
export const html = (tag, attributes, ...children) => build(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Record<string, string | number>} attributes @param {Child[]} children */
export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {Record<string, string | number>} attributes @param {() => unknown} pressed @param {Child[]} children */
export function button(attributes, pressed, ...children) {
  const element = build(document.createElement("button"), { type: "button", ...attributes }, children);
  element.addEventListener("click", () => pressed());
  return element;
}

/** Replaces the contents of the element with this id. @param {string} id @param {Child[]} children */
export const show = (id, ...children) => fill(byId(id), ...children);

/** Shows the text, or hides the element if the text is empty. @param {string} id @param {string} text */
export function showIfAny(id, text) {
  show(id, text);
  byId(id).hidden = !text;
}

/** Returns text that is cut short in the middle if it must be, so that a number at its end stays in view. @param {string} text */
export function keepingNumber(text) {
  const [, words, number] = /^(.*?)( #?\d+)?$/s.exec(text) ?? [];
  return html("span", { class: "keeps-number" }, html("span", { class: "clip" }, words), number ? html("span", {}, number) : null);
}
