/** @import { Child } from "./dom.js" */
/** @import { Roster, Tap } from "./types.js" */

import { field, form, input } from "./controls.js";
import { button, html } from "./dom.js";
import { closeModal, openModal } from "./modal.js";
import { playerName } from "./roster-list.js";

/** @typedef {Pick<Tap, "player" | "name" | "amateur">} Who */

/**
 * Asks who a player is: one tap on a roster, or a name typed.
 * @param {object} question
 * @param {string} question.title
 * @param {Roster | null} question.roster
 * @param {string[]} [question.names] to offer where there is no roster
 * @param {Child} [question.above]
 * @param {(who: Who) => void} picked
 */
export function pickPlayer({ title, roster, names = [], above = null }, picked) {
  /** @param {Who} who */
  const pick = (who) => {
    closeModal();
    picked(who);
  };
  const offered = roster
    ? roster.players.map((player) => button({ "data-player": player.id }, () => pick({ player: player.id }), playerName(player)))
    : [...new Set(names)].map((name) => button({}, () => pick({ name, amateur: true }), name));

  const typed = input({ id: "typed-name", maxlength: 60, required: "" });
  const isProfessional = input({ type: "checkbox" });
  openModal(title,
    above,
    html("div", { class: "players" }, ...offered),
    form({ class: "panel stack" }, () => pick({ name: typed.value, amateur: !isProfessional.checked }),
      html("div", { class: "typed" }, field("Or type a name", typed), html("button", { class: "primary" }, "Use")),
      !roster && html("label", { class: "check" }, isProfessional, "He is a major leaguer: use his record")));
}
