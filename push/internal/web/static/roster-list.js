/** @import { Roster, RosterPlayer } from "./types.js" */

import { address, request } from "./api.js";
import { recall, remember } from "./saved.js";

const REFRESH_MS = 20_000;

/** @param {RosterPlayer} player */
export const playerName = ({ number, name }) => [number && `#${number}`, name].filter(Boolean).join(" ");

/** The rosters of one game's teams. They are kept on the device, so that players can be picked with no network. */
export class RosterList {
  /** @type {string[]} */
  #labels = [];

  constructor() {
    setInterval(() => this.refresh(), REFRESH_MS);
    addEventListener("focus", () => this.refresh());
  }

  /** @param {string[]} labels */
  async follow(labels) {
    if (labels.join() === this.#labels.join()) return;
    this.#labels = labels;
    await this.refresh();
  }

  async refresh() {
    if (this.#labels.length === 0) return;
    const { body } = await request(address("/v1/rosters"));
    if (!body) return;
    for (const label of this.#labels) {
      remember(`roster ${label}`, /** @type {Roster[]} */ (body).find((roster) => roster.label === label) ?? null);
    }
  }

  /** @param {string} label @returns {Roster | null} */
  of(label) {
    return recall(`roster ${label}`, null);
  }
}
