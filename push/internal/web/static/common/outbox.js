/** @import { Tap, Update } from "./types.js" */

import { gameAddress, request } from "./api.js";
import { loadLocal, saveLocal } from "./device.js";
import { button, html } from "./dom.js";

const RETRY_MS = 1000;
const CONFLICT = 409;
/** These statuses mean that the tap itself is wrong, so sending it again would not help. */
const REFUSALS = [400, 413, 422];

const newID = () => [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("");

/**
 * Sends a game's taps in order, and keeps them on the device until the server has each.
 * Every tap has an id, so one whose response was lost counts once when it is sent again.
 */
export class Outbox {
  /** Why the last tap was refused, until the next is made. */
  refusal = "";

  /** Why the taps are stuck, or "" while they are being sent. */
  #error = "";
  /** Set when the game has had other taps since the first of ours was made. Only the scorer can say what to do then. */
  #hasConflict = false;
  #sending = false;
  #game;
  #key;
  #changed;
  /** seq is the update that the first tap follows. @type {{seq: number, taps: Tap[]}} */
  #queue;

  /**
   * @param {string} game
   * @param {string} page separates the queues of two pages in one browser
   * @param {(update: Update | null) => void} changed gets each tap's response, or null if only the outbox changed
   */
  constructor(game, page, changed) {
    this.#game = game;
    this.#key = `taps ${page} ${game}`;
    this.#changed = changed;
    this.#queue = loadLocal(this.#key, { seq: 0, taps: [] });
    setTimeout(() => this.#drain());
  }

  /** The number of taps that the server has not yet confirmed. */
  get waiting() {
    return this.#queue.taps.length;
  }

  /** @param {Tap} tap @param {number} seen the update that was on the screen */
  add(tap, seen) {
    if (!this.waiting) this.#queue.seq = seen;
    this.#queue.taps.push({ ...tap, id: newID() });
    this.refusal = "";
    this.#save(null);
    void this.#drain();
  }

  /** Returns the message and buttons for taps that are stuck, or nothing if none are. */
  notice() {
    if (!this.#error || !this.waiting) return [];
    const count = this.waiting === 1 ? "1 tap waiting" : `${this.waiting} taps waiting`;
    const actions = this.#queue.taps.map((tap) => tap.action.replaceAll("_", " ")).join(", ");
    return [
      html("p", {}, html("b", {}, `${count}: `), `${actions}. ${this.#error}`),
      this.#hasConflict && button({ id: "enter-anyway" }, () => this.#enterAnyway(), "Enter anyway"),
      button({ id: "discard" }, () => confirm(`Discard ${count}?`) && this.#discard(), "Discard"),
    ];
  }

  /** A string that changes whenever the notice does. */
  get state() {
    return [this.#error && this.waiting, this.#error, this.refusal].join();
  }

  #enterAnyway() {
    this.#queue.seq = 0;
    this.#hasConflict = false;
    void this.#drain();
  }

  #discard() {
    this.#queue.taps = [];
    this.#hasConflict = false;
    this.#error = "";
    this.#save(null);
  }

  async #drain() {
    if (this.#sending) return;
    this.#sending = true;
    while (this.waiting && !this.#hasConflict) {
      await this.#sendFirst();
      if (this.#error && !this.#hasConflict) await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
    this.#sending = false;
  }

  async #sendFirst() {
    const [tap] = this.#queue.taps;
    const { status, body, error } = await request(gameAddress(this.#game, "taps"), "POST", { ...tap, seq: this.#queue.seq });
    if (tap !== this.#queue.taps[0]) {
      // It was discarded while the request was in flight.
      this.#changed(body);
      return;
    }

    const isRefused = REFUSALS.includes(status);
    const isSettled = !error || isRefused;
    if (isSettled) this.#queue.taps.shift();
    if (body) this.#queue.seq = body.seq;
    if (isRefused) this.refusal = `Not entered (${tap.action.replaceAll("_", " ")}): ${error}`;
    this.#hasConflict = status === CONFLICT;
    this.#error = isSettled ? "" : error;
    if (this.#hasConflict) this.#error = "The game has had other taps meanwhile.";
    this.#save(body);
  }

  /** @param {Update | null} update */
  #save(update) {
    saveLocal(this.#key, this.waiting ? this.#queue : null);
    this.#changed(update);
  }
}
