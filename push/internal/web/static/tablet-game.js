/** @import { Curve, Scouting, Side, Tap, Update } from "./types.js" */

import { Ahead } from "./ahead.js";
import { gameAddress, request } from "./api.js";
import { Live, newer } from "./live.js";
import { Outbox } from "./outbox.js";
import { sceneOf } from "./tablet-view.js";

/** What scouting depends on. It leaves out the count, so that the table stays up from pitch to pitch. @param {Update} update */
const scoutedFor = ({ situation: s }) => JSON.stringify(s && { ...s, balls: 0, strikes: 0, disengagements: 0 });

/** All that the tablet holds of one game. A team's tablet drops it whole for the next, so nothing of it can linger. */
export class TabletGame {
  /** @type {Update | null} */
  update = null;
  /** @type {Curve[]} */
  curves = [];
  /** @type {Scouting | null} */
  scouting = null;
  ahead = new Ahead();
  /** Whether the slider is where a finger left it. */
  sliding = false;
  lastPlay = "";
  correctedAt = 0;

  /** What the curves and the scouting were last asked for. @type {{curves: Update | null, scouting: string}} */
  #asked = { curves: null, scouting: "" };
  #changed;

  /** @param {string} id @param {Side | null} side whose tablet it is, if anyone's @param {() => void} changed */
  constructor(id, side, changed) {
    this.id = id;
    this.side = side;
    this.#changed = changed;
    this.live = new Live(id, (update) => this.#receive(update));
    this.outbox = new Outbox(id, "tablet", (update) => this.#receive(update));
  }

  /** @param {Tap} tap */
  send = (tap) => this.outbox.add(tap, this.update?.seq ?? 0);

  /** @param {Update | null} arrived */
  #receive(arrived) {
    if (arrived && newer(this.update, arrived) === arrived) {
      if (!this.update || scoutedFor(arrived) !== scoutedFor(this.update)) {
        this.scouting = null;
        this.#asked.scouting = "";
      }
      this.update = arrived;
      this.curves = [];
      this.sliding = false;
      if (arrived.play || arrived.retracts) this.lastPlay = arrived.play?.text ? `Last play: ${arrived.play.text}` : "";
      if (arrived.retracts) this.correctedAt = Date.now();
    }
    this.#changed();
  }

  /** Fetches what the update's panels need beyond the update. The lead itself depends on none of it. */
  async loadDetails() {
    const { update } = this;
    if (!update) return;
    const scene = sceneOf(update);
    if (scene === "lead" && this.#asked.curves !== update) {
      this.#asked.curves = update;
      const { body } = await request(gameAddress(this.id, "curves", { seq: update.seq }));
      if (this.update === update) this.curves = body ?? [];
      this.#changed();
    } else if (scene === "idle" && this.#asked.scouting !== scoutedFor(update)) {
      this.#asked.scouting = scoutedFor(update);
      const { body, error } = await request(gameAddress(this.id, "scouting", { seq: update.seq }));
      if (this.#asked.scouting !== scoutedFor(update)) return;
      this.scouting = body;
      // The next redraw, within a second, asks again.
      if (error) this.#asked.scouting = "";
      else this.#changed();
    }
  }
}
