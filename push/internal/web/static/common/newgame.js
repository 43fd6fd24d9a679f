// What the two forms that start a hand-scored game have in common.

/** @import { Update } from "./types.js" */

import { address, newID, request } from "./api.js";
import { onSubmit } from "./controls.js";
import { loadLocal, saveLocal } from "./device.js";
import { showIfAny } from "./dom.js";

/** The fields that are remembered from one game to the next. */
const RULES = ["limit", "innings"];

/**
 * Has a form start a game. However often it is submitted it starts only one, until it is edited or reset.
 * @param {HTMLFormElement} form with the rules' fields, and a #refusal
 * @param {(fields: FormData) => object} setup returns the teams, and any other rules
 * @param {(first: Update) => void} started
 * @returns {() => void} resets the form, for another game
 */
export function initNewGameForm(form, setup, started) {
  let id = newID();
  const reset = () => void (id = newID());
  form.addEventListener("input", reset);
  // The Back button brings the page back as it was left.
  addEventListener("pageshow", reset);

  /** @param {string} name */
  const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
  for (const name of RULES) field(name).value = loadLocal(name, field(name).value);

  onSubmit(form, async () => {
    for (const name of RULES) saveLocal(name, field(name).value);
    const rules = { innings: Number(field("innings").value), disengagement_limit: field("limit").value };
    const { body, error } = await request(address("/v1/games"), "POST", { ...setup(new FormData(form)), ...rules, id });
    showIfAny("refusal", error);
    if (body) started(body);
  });
  return reset;
}
