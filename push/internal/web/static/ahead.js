/** @import { Update } from "./types.js" */

/** The feed is never this late, so a tap that it has not confirmed by then was a slip. */
const PATIENCE_MS = 45_000;

/** @param {Update} update */
function plateAppearance({ situation: s }) {
  return JSON.stringify([s?.inning, s?.half, s?.outs, s?.first, s?.batter]);
}

/** Throws that someone saw before the feed did. They count on this device only. */
export class Ahead {
  /** @type {{disengagements: number, during: string, until: number} | null} */
  #tapped = null;

  /** The count to show: the tapped one, until the feed catches up or moves on. @param {Update} update */
  disengagements(update) {
    const fed = update.situation?.disengagements ?? 0;
    const tapped = this.#tapped;
    if (tapped && update.advice && tapped.disengagements > fed && tapped.during === plateAppearance(update) && Date.now() < tapped.until) {
      return tapped.disengagements;
    }
    this.#tapped = null;
    return fed;
  }

  /** @param {Update} update @param {1 | -1} throws */
  add(update, throws) {
    this.#tapped = { disengagements: this.disengagements(update) + throws, during: plateAppearance(update), until: Date.now() + PATIENCE_MS };
  }
}
