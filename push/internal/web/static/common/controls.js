/** @import { Child } from "./dom.js" */

import { button, html } from "./dom.js";

/**
 * A row of buttons of which one is lit.
 * @template {string | number} T
 * @param {string} name also its class
 * @param {string} label
 * @param {[T, string][]} options each value with its text
 * @param {(value: T) => void} chosen
 */
export function choice(name, label, options, chosen) {
  /** @param {T | null | undefined} lit */
  const light = (lit) => options.forEach(([value], i) => buttons[i].setAttribute("aria-pressed", String(value === lit)));
  const buttons = options.map(([value, text]) => button({ "data-value": value }, () => {
    light(value);
    chosen(value);
  }, text));
  light(null);
  const element = html("div", { class: "choice", "data-choice": name, role: "group", "aria-label": label },
    html("span", { class: "label", "aria-hidden": "true" }, label),
    ...buttons);
  return { element, light };
}

/** The options from 0 up. @param {number} highest @returns {[number, string][]} */
export const upTo = (highest) => Array.from({ length: highest + 1 }, (_, n) => [n, String(n)]);

/** @param {Record<string, string | number>} attributes */
export const input = (attributes) => /** @type {HTMLInputElement} */ (html("input", { autocomplete: "off", ...attributes }));

/** @param {string} label @param {Child} control */
export const field = (label, control) => html("label", { class: "field" }, html("span", { class: "label clip" }, label), control);

/** @param {Record<string, string | number>} attributes @param {[string, string][]} options @param {string} value */
export function select(attributes, options, value) {
  const element = /** @type {HTMLSelectElement} */ (html("select", attributes, ...options.map(([key, text]) => html("option", { value: key }, text))));
  element.value = value;
  return element;
}

/** @param {Record<string, string | number>} attributes @param {() => void} submitted @param {Child[]} children */
export function form(attributes, submitted, ...children) {
  const element = html("form", attributes, ...children);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    submitted();
  });
  return element;
}

/** Reads a number as any keyboard types it. An empty field is 0. @param {string} text */
export const typedNumber = (text) => Number(text.trim().replace(",", "."));
