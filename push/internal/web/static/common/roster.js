/** @import { Child } from "./dom.js" */
/** @import { Roster, RosterPlayer, Tap } from "./types.js" */

import { address, request } from "./api.js";
import { field, form, input } from "./controls.js";
import { loadLocal, saveLocal } from "./device.js";
import { button, html } from "./dom.js";
import { closeModal, openModal } from "./modal.js";

const REFRESH_MS = 20_000;

/** @param {RosterPlayer} player */
export const playerName = ({ number, name }) => [number && `#${number}`, name].filter(Boolean).join(" ");

/** The rosters of one game's teams. They are kept on the device, so that players can be picked with no network. */
export class RosterCache {
  /** @type {string[]} */
  #labels = [];
  #isPolling = false;
  #isLoaded = false;

  constructor() {
    setInterval(() => (this.#isPolling || !this.#isLoaded) && this.refresh(), REFRESH_MS);
    addEventListener("focus", () => this.refresh());
  }

  /**
   * Loads these teams' rosters, unless they are followed already. A failed load is retried.
   * @param {string[]} labels
   * @param {{poll: boolean}} options poll keeps reloading them, to pick up edits made on another device during a game
   */
  async follow(labels, { poll }) {
    if (labels.join() === this.#labels.join() && poll === this.#isPolling) return;
    this.#labels = labels;
    this.#isPolling = poll;
    this.#isLoaded = false;
    await this.refresh();
  }

  stopPolling() {
    this.#isPolling = false;
  }

  async refresh() {
    if (this.#labels.length === 0) return;
    const labels = this.#labels;
    const url = address("/v1/rosters");
    for (const label of labels) url.searchParams.append("label", label);
    const { body } = await request(url);
    if (!body) return;
    if (labels === this.#labels) this.#isLoaded = true;
    for (const label of labels) {
      saveLocal(`roster ${label}`, /** @type {Roster[]} */ (body).find((roster) => roster.label === label) ?? null);
    }
  }

  /** Returns the team's saved roster, or null. @param {string} label @returns {Roster | null} */
  of(label) {
    return loadLocal(`roster ${label}`, null);
  }
}

/** @typedef {Pick<Tap, "player" | "name" | "amateur">} PickedPlayer */

/**
 * Opens a dialog to choose a player from a roster, or to type a name.
 * @param {object} options
 * @param {string} options.title
 * @param {Roster | null} options.roster
 * @param {string[]} [options.names] to offer where there is no roster
 * @param {Child} [options.above] shown above the players
 * @param {(who: PickedPlayer) => void} picked
 */
export function pickPlayer({ title, roster, names = [], above = null }, picked) {
  /** @param {PickedPlayer} who */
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

/** Reports whether a typed text is a team's name or its label. @param {Roster} roster @param {string} typed */
export const goesBy = ({ name, label }, typed) => [name.toLowerCase(), label.toLowerCase()].includes(typed.trim().toLowerCase());
