// How this device shows a lead. No runner can take one to a tenth of a foot.

import { choice } from "../common/controls.js";
import { recall, remember } from "../common/device.js";
import { html } from "../common/dom.js";
import { closeModal, openModal } from "../common/modal.js";
import { feet } from "../common/words.js";

/** @type {[string, string][]} */
const UNITS = [["tenths", "To a tenth"], ["halves", "To the half foot"], ["usual", "Against his usual"]];

/** @returns {string} */
export const units = () => recall("units", "tenths");

/** @param {number} lead */
function toHalves(lead) {
  const halves = Math.round(2 * Math.abs(lead));
  const whole = Math.floor(halves / 2);
  return halves % 2 === 0 ? String(whole) : `${whole || ""}½`;
}

/** A distance from the bag. @param {number} lead */
export const distance = (lead) => (units() === "tenths" ? feet(lead) : toHalves(lead));

/** A difference, with its sign. @param {number} change */
export function difference(change) {
  const size = distance(Math.abs(change));
  if (Number(size) === 0) return "±0";
  return `${change < 0 ? "−" : "+"}${size}`;
}

/** Whether a lead is shown against this usual one. @param {number | undefined} usual @returns {usual is number} */
export const isRelative = (usual) => units() === "usual" && Boolean(usual);

/** A runner's lead. Where his usual is not known, it is a distance. @param {number} lead @param {number | undefined} usual */
export const leadText = (lead, usual) => (isRelative(usual) ? difference(lead - usual) : distance(lead));

/** @param {() => void} changed */
export function chooseUnits(changed) {
  const options = choice("units", "Leads", UNITS, (value) => {
    remember("units", value);
    closeModal();
    changed();
  });
  options.light(units());
  openModal("Show leads", options.element,
    html("p", { class: "soft" }, "His usual is the lead that he takes before any throw: measured for a major leaguer, or typed on his roster."));
}
