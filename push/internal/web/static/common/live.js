/** @import { Heartbeat, TeamMessage, Update } from "./types.js" */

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

/** Follows a game's websocket, or a team's, which moves from game to game. */
export class Live {
  /** On a team's socket, the team with its game and side. @type {TeamMessage | null} */
  team = null;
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
  #address;
  #changed;

  /**
   * @param {URL} address the socket's route
   * @param {(update: Update | null) => void} changed gets each new update, or null if only the health or the team changed
   */
  constructor(address, changed) {
    this.#address = address;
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
    const url = new URL(this.#address.href);
    if (this.update) {
      url.searchParams.set("after", String(this.update.seq));
      url.searchParams.set("epoch", this.update.epoch);
    }
    return url;
  }

  /** @param {Update | Heartbeat | TeamMessage} message */
  #receive(message) {
    if (message.type === "update") {
      this.update = message;
      this.#asOf = Date.now();
      this.#changed(message);
    } else if (message.type === "heartbeat") {
      this.stale = message.stale ? STALE[message.reason ?? "feed"] : "";
      this.#asOf = this.#lastKnownCurrent(message);
      this.#changed(null);
    } else if (message.type === "team") {
      this.#receiveTeam(message);
      this.#changed(null);
    }
  }

  /** @param {TeamMessage} team */
  #receiveTeam(team) {
    const previous = this.team;
    this.team = team;
    if (team.game === previous?.game && team.side === previous.side) return;

    this.update = null;
    this.#asOf = Date.now();
    // A new game is not live until its first heartbeat says so.
    this.stale = team.game ? STALE.connection : "";
    // If only the side changed, the server has no reason to send the dropped update again.
    if (team.game === previous?.game) this.#socket.connect();
  }

  /** @param {Heartbeat} heartbeat */
  #lastKnownCurrent({ stale, feed_age_s }) {
    // Without the feed's age, a stale update's own time is the best there is.
    if (stale && feed_age_s === undefined) return this.update ? Date.parse(this.update.time) : this.#asOf;
    return Date.now() - 1000 * (feed_age_s ?? 0);
  }

  #lose() {
    this.stale = STALE.connection;
    this.#changed(null);
  }
}
