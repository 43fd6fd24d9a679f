/** @import { Advice, Curve, Scouting, Side, StealCall, Tap, Update } from "../common/types.js" */

import { gameAddress, request } from "../common/api.js";
import { newer } from "../common/live.js";
import { Outbox } from "../common/outbox.js";

/** The feed is never this late, so a tap that it has not confirmed by then was a mistake. */
const TIMEOUT_MS = 45_000;

/** @param {Update} update */
function plateAppearance({ situation: s }) {
  return JSON.stringify([s?.inning, s?.half, s?.outs, s?.first, s?.batter]);
}

/** Throws that someone saw before the feed did. They count on this device only. */
class Ahead {
  /** @type {{disengagements: number, during: string, until: number} | null} */
  #tapped = null;

  /** Returns the count to show: the tapped one, until the feed catches up or moves on. @param {Update} update */
  disengagements(update) {
    const inFeed = update.situation?.disengagements ?? 0;
    const tapped = this.#tapped;
    if (tapped && update.advice && tapped.disengagements > inFeed && tapped.during === plateAppearance(update) && Date.now() < tapped.until) {
      return tapped.disengagements;
    }
    this.#tapped = null;
    return inFeed;
  }

  /** @param {Update} update @param {1 | -1} throws */
  add(update, throws) {
    this.#tapped = { disengagements: this.disengagements(update) + throws, during: plateAppearance(update), until: Date.now() + TIMEOUT_MS };
  }
}

/**
 * What the tablet shows. When it is ahead of the feed and the curves have not
 * loaded, the lead is known from the ladder but advice and call are not.
 * @typedef {object} View
 * @property {Update} update
 * @property {number} used disengagements
 * @property {boolean} ahead
 * @property {boolean} defence
 * @property {Advice | null} advice
 * @property {StealCall | null} call
 * @property {Curve[]} curves
 * @property {Scouting | null} scouting
 * @property {(advice: Advice | null, call: StealCall | null) => number | undefined} usualLead
 */

/**
 * Returns which panels an update needs: advice for the next pitch, a look at who is coming, or a message.
 * @param {Update} update
 */
export function sceneOf({ advice, steal_call: call, no_advice: reason }) {
  if (advice) return "lead";
  if (call) return "call";
  return reason === "no_runner_on_first" || reason === "other_runners" ? "idle" : "message";
}

/** Returns what scouting depends on. It leaves out the count, so that the table is not reloaded on every pitch. @param {Update} update */
const scoutingKey = ({ situation: s }) => JSON.stringify(s && { ...s, balls: 0, strikes: 0, disengagements: 0 });

/** The tablet's state for one game. A team's tablet replaces it for each game, so nothing carries over. */
export class TabletGame {
  /** @type {Update | null} */
  update = null;
  /** @type {Curve[]} */
  curves = [];
  /** @type {Scouting | null} */
  scouting = null;
  ahead = new Ahead();
  /** Whether the user has moved the slider since the last update. */
  sliding = false;
  lastPlay = "";
  correctedAt = 0;

  /** What the curves and the scouting were last requested for. @type {{curves: Update | null, scouting: string}} */
  #requested = { curves: null, scouting: "" };
  #changed;

  /** @param {string} id @param {Side | null} side the team's side, or null on a game's own page @param {() => void} changed */
  constructor(id, side, changed) {
    this.id = id;
    this.side = side;
    this.#changed = changed;
    this.outbox = new Outbox(id, "tablet", (update) => this.receive(update));
  }

  /** @param {Tap} tap @param {number} [seen] */
  send = (tap, seen = this.update?.seq ?? 0) => this.outbox.add(tap, seen);

  /** Takes an update from the socket or from a tap's response. Null only redraws. @param {Update | null} arrived */
  receive(arrived) {
    if (arrived && newer(this.update, arrived) === arrived) {
      if (!this.update || scoutingKey(arrived) !== scoutingKey(this.update)) {
        this.scouting = null;
        this.#requested.scouting = "";
      }
      this.update = arrived;
      this.curves = [];
      this.sliding = false;
      if (arrived.play || arrived.retracts) this.lastPlay = arrived.play?.text ? `Last play: ${arrived.play.text}` : "";
      if (arrived.retracts) this.correctedAt = Date.now();
    }
    this.#changed();
  }

  /** Fetches the curves or the scouting for the current update. The lead itself needs neither. */
  async loadDetails() {
    const { update } = this;
    if (!update) return;
    const scene = sceneOf(update);
    if (scene === "lead" && this.#requested.curves !== update) {
      this.#requested.curves = update;
      const { body } = await request(gameAddress(this.id, "curves", { seq: update.seq }));
      if (this.update === update) this.curves = body ?? [];
      this.#changed();
    } else if (scene === "idle" && this.#requested.scouting !== scoutingKey(update)) {
      this.#requested.scouting = scoutingKey(update);
      const { body, error } = await request(gameAddress(this.id, "scouting", { seq: update.seq }));
      if (this.#requested.scouting !== scoutingKey(update)) return;
      this.scouting = body;
      // The next redraw, within a second, retries.
      if (error) this.#requested.scouting = "";
      else this.#changed();
    }
  }
}
