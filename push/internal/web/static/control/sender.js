/** @import { Result } from "../common/api.js" */

import { pause, request } from "../common/api.js";

/** This is as soon as a graphic reconnects, so that the Out gets to a restarted server about as early. */
const RETRY_MS = 250;
/** How long an In waits for the Out that came before it. */
const OUT_WAIT_MS = 2000;

/** @param {Result} result */
const mayWorkLater = ({ status }) => status === 0 || status === 429 || status >= 500;

/**
 * Sends an operator's changes to one output. Settings, In and Auto go in order, and are tried once: one that
 * came late would put something on air unasked. Out waits for nothing, and is sent until it lands.
 */
export class Sender {
  #outsPressed = 0;
  #outsLanded = 0;
  #sendingOuts = Promise.resolve();
  #failures = 0;
  #unfinished = 0;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  #url;
  #report;
  #busy;

  /**
   * @param {URL} url the output's
   * @param {(problem: string) => void} report gets "" once an Out that was held up has landed
   * @param {(isBusy: boolean) => void} busy is told whether any change is on its way
   */
  constructor(url, report, busy) {
    this.#url = url;
    this.#report = report;
    this.#busy = busy;
  }

  /** Saves settings, and reports whether they were stored. @param {Record<string, string | boolean>} settings */
  save(settings) {
    return this.#inTurn(async () => this.#succeeded(await request(this.#url, "PATCH", settings)));
  }

  /** @param {string} air @param {string} [item] the note or the cue that an In is to show */
  setAir(air, item) {
    if (air === "out") this.#takeOut();
    else this.#takeIn(air, item);
  }

  get #owesOut() {
    return this.#outsLanded < this.#outsPressed;
  }

  #takeOut() {
    const isSending = this.#owesOut;
    this.#outsPressed++;
    if (!isSending) this.#sendingOuts = this.#whileBusy(this.#sendOuts());
  }

  async #sendOuts() {
    let hasWarned = false;
    while (this.#owesOut) {
      const pressed = this.#outsPressed;
      const result = await request(this.#url, "PATCH", { air: "out" });
      if (mayWorkLater(result)) {
        this.#report(`Out has not been stored yet. ${result.error} Keep this page open: it is sent again until it lands.`);
        hasWarned = true;
        await pause(RETRY_MS);
      } else {
        this.#outsLanded = pressed;
        if (hasWarned) this.#report("");
        this.#succeeded(result);
      }
    }
  }

  /** @param {string} air @param {string} [item] */
  #takeIn(air, item) {
    const outs = this.#outsPressed;
    const failures = this.#failures;
    // It is dropped if an Out follows it, or if a setting before it, such as a delay, was not stored.
    const isWanted = () => this.#outsPressed === outs && this.#failures === failures && !this.#owesOut;

    void this.#inTurn(async () => {
      await Promise.race([this.#sendingOuts, pause(OUT_WAIT_MS)]);
      if (!isWanted()) return;
      const stored = await request(this.#url);
      if (!isWanted()) return;
      // With the number of takes, the server refuses this one if it arrives after an Out.
      const result = stored.error ? stored : await request(this.#url, "PATCH", { air, item, takes: stored.body.takes });
      if (isWanted()) this.#succeeded(result);
    });
  }

  /** @template T @param {() => Promise<T>} send */
  #inTurn(send) {
    const sent = this.#queue.then(send);
    this.#queue = sent;
    return this.#whileBusy(sent);
  }

  /** @template T @param {Promise<T>} work */
  async #whileBusy(work) {
    this.#unfinished++;
    this.#busy(true);
    const result = await work;
    this.#unfinished--;
    this.#busy(this.#unfinished > 0);
    return result;
  }

  /** @param {Result} result */
  #succeeded({ status, error }) {
    if (!error) return true;
    this.#failures++;
    // With no response, the change may still have been made. The page shows that once it can.
    if (!this.#owesOut) this.#report(`${status === 0 ? "Not confirmed." : "Not changed."} ${error}`);
    return false;
  }
}
