/** @import { Situation, Update } from "./types.js" */

import { html, svg } from "./dom.js";

/** @param {Situation} situation */
export function diamond({ first, second, third }) {
  /** @param {unknown} runner @param {number} x @param {number} y */
  const base = (runner, x, y) => svg("path", { class: runner ? "on" : "", d: `M${x} ${y - 8}l8 8-8 8-8-8z` });
  const occupied = [first && "first", second && "second", third && "third"].filter(Boolean).join(", ");
  return svg("svg", { class: "diamond", viewBox: "0 0 40 30", role: "img", "aria-label": `Runners: ${occupied || "none"}` },
    base(first, 30, 20), base(second, 20, 10), base(third, 10, 20));
}

/** @param {string} kind @param {string} caption @param {number} used @param {number} total */
function pips(kind, caption, used, total) {
  const marks = Array.from({ length: total }, (_, i) => html("span", { class: i < used ? "pip on" : "pip" }));
  return html("span", { class: kind, role: "img", "aria-label": `${caption}: ${used}` }, html("span", { class: "caption" }, caption), ...marks);
}

/** @param {Pick<Situation, "half" | "inning">} situation */
export const inning = (situation) => `${situation.half === "top" ? "Top" : "Bot"} ${situation.inning}`;

/**
 * Returns the children of a .scoreboard element.
 * @param {Update} update
 * @param {number} [disengagements] if the screen is ahead of the feed
 */
export function scoreboard({ info, score, situation }, disengagements) {
  /** @param {"away" | "home"} side */
  const club = (side) => [html("span", { class: "club" }, info[side].abbreviation), html("span", { class: "runs" }, String(score[side]))];
  const free = info.rules.free_disengagements;
  return [
    html("span", {}, ...club("away"), ...club("home")),
    situation && html("span", {}, inning(situation)),
    situation && diamond(situation),
    situation && html("span", { class: "count" }, `${situation.balls}–${situation.strikes}`),
    situation && pips("outs", "Outs", situation.outs, 2),
    situation && free !== null && pips("throws", "Throws", disengagements ?? situation.disengagements, free),
  ];
}
