/** @import { Heartbeat, Update } from "./types.js" */

import { gameAddress } from "./api.js";

/** The server speaks at least every five seconds, so this much silence is a dead connection. */
const SILENCE_MS = 8000;
const LONGEST_RETRY_MS = 3000;

const STALE = {
  connection: "No connection to the server. Reconnecting…",
  feed: "The feed has gone quiet.",
  store: "The server cannot use its store.",
  scorer: "Nothing has been scored for ten minutes.",
};

/**
 * Returns the later of two updates of one game. A tap's own answer may come before or after the socket's.
 * @param {Update | null} held
 * @param {Update | null} arrived
 */
export function newer(held, arrived) {
  const isNews = arrived && (arrived.epoch !== held?.epoch || arrived.seq > held.seq);
  return isNews ? arrived : held;
}

/** Follows a game, and never stops trying to until it is closed. */
export class Live {
  /** @type {Update | null} */
  update = null;
  /** Why the update is not to be trusted, or "". */
  stale = STALE.connection;

  #asOf = Date.now();
  #failures = 0;
  #timer = 0;
  /** @type {WebSocket | null} */
  #socket = null;
  #game;
  #changed;

  /**
   * @param {string} game
   * @param {(update: Update | null) => void} changed gets each new update, or null if only the health changed
   */
  constructor(game, changed) {
    this.#game = game;
    this.#changed = changed;
    this.#connect();
  }

  /** Seconds since the update was last known to be current. */
  get age() {
    return Math.max(Date.now() - this.#asOf, 0) / 1000;
  }

  /** Whether all that the game lacks is its scorer's next tap. */
  get awaitsScorer() {
    return this.stale === STALE.scorer;
  }

  #connect() {
    const url = gameAddress(this.#game, "ws");
    url.protocol = url.protocol.replace("http", "ws");
    if (this.update) {
      url.searchParams.set("after", String(this.update.seq));
      url.searchParams.set("epoch", this.update.epoch);
    }
    this.#socket = new WebSocket(url);
    this.#socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
    this.#socket.onclose = () => this.#reconnect();
    this.#after(SILENCE_MS, () => this.#reconnect());
  }

  /** @param {Update | Heartbeat} message */
  #receive(message) {
    this.#failures = 0;
    this.#after(SILENCE_MS, () => this.#reconnect());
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
    // With no feed to vouch for it, a stale update is as old as it says.
    if (stale && feed_age_s === undefined) return this.update ? Date.parse(this.update.time) : this.#asOf;
    return Date.now() - 1000 * (feed_age_s ?? 0);
  }

  // A frozen socket can take minutes to report its close, so it is abandoned, not waited for.
  close() {
    clearTimeout(this.#timer);
    if (!this.#socket) return;
    this.#socket.onmessage = null;
    this.#socket.onclose = null;
    this.#socket.close();
  }

  #reconnect() {
    this.close();
    this.stale = STALE.connection;
    this.#changed(null);
    const wait = Math.min(250 * 2 ** this.#failures++, LONGEST_RETRY_MS);
    this.#after(wait * (0.5 + Math.random() / 2), () => this.#connect());
  }

  /** @param {number} ms @param {() => void} action */
  #after(ms, action) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, ms);
  }
}
