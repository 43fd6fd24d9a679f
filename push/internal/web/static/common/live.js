/** @import { Heartbeat, Update } from "./types.js" */

import { gameAddress } from "./api.js";
import { Socket } from "./socket.js";

/** The server sends a message at least every five seconds, so this much silence means a dead connection. */
const SILENCE_MS = 8000;
const MAX_RETRY_MS = 3000;

const STALE = {
  connection: "No connection to the server. Reconnecting…",
  feed: "The feed has gone quiet.",
  store: "The server cannot use its store.",
  scorer: "Nothing has been scored for ten minutes.",
};

/**
 * Returns the later of two updates of one game. The response to a tap may arrive before or after the socket's update.
 * @param {Update | null} current
 * @param {Update | null} arrived
 */
export function newer(current, arrived) {
  const isNewer = arrived && (arrived.epoch !== current?.epoch || arrived.seq > current.seq);
  return isNewer ? arrived : current;
}

/** Follows a game, and never stops trying to until it is closed. */
export class Live {
  /** @type {Update | null} */
  update = null;
  /** Why the update may be out of date, or "". */
  stale = STALE.connection;

  #asOf = Date.now();
  #socket = new Socket({
    url: () => this.#url(),
    silenceMs: SILENCE_MS,
    maxRetryMs: MAX_RETRY_MS,
    onMessage: (message) => this.#receive(message),
    onLost: () => this.#lose(),
  });
  #game;
  #changed;

  /**
   * @param {string} game
   * @param {(update: Update | null) => void} changed gets each new update, or null if only the health changed
   */
  constructor(game, changed) {
    this.#game = game;
    this.#changed = changed;
    this.#socket.connect();
  }

  /** Seconds since the update was last known to be current. */
  get age() {
    return Math.max(Date.now() - this.#asOf, 0) / 1000;
  }

  /** Whether the game is stale only because its scorer has not tapped lately. */
  get isWaitingForScorer() {
    return this.stale === STALE.scorer;
  }

  #url() {
    const url = gameAddress(this.#game, "ws");
    if (this.update) {
      url.searchParams.set("after", String(this.update.seq));
      url.searchParams.set("epoch", this.update.epoch);
    }
    return url;
  }

  /** @param {Update | Heartbeat} message */
  #receive(message) {
    if (message.type === "update") {
      this.update = message;
      this.#asOf = Date.now();
      this.#changed(message);
    } else if (message.type === "heartbeat") {
      this.stale = message.stale ? STALE[message.reason ?? "feed"] : "";
      this.#asOf = this.#lastKnownCurrent(message);
      this.#changed(null);
    }
  }

  /** @param {Heartbeat} heartbeat */
  #lastKnownCurrent({ stale, feed_age_s }) {
    // Without the feed's age, a stale update's own time is the best there is.
    if (stale && feed_age_s === undefined) return this.update ? Date.parse(this.update.time) : this.#asOf;
    return Date.now() - 1000 * (feed_age_s ?? 0);
  }

  close() {
    this.#socket.close();
  }

  #lose() {
    this.stale = STALE.connection;
    this.#changed(null);
  }
}
