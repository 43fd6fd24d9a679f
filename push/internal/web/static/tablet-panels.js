/** @import { Advice, Curve, StealCall, Update } from "./types.js" */

import { byId, html, show, showIfAny } from "./dom.js";
import { BASES, callWord, feet, percent, wholePercent, whyNoAdvice, worth } from "./words.js";

/**
 * What the tablet shows. When it is ahead of the feed and the curves have not
 * come, the lead is known from the ladder but advice and call are not.
 * @typedef {object} View
 * @property {Update} update
 * @property {number} used disengagements
 * @property {boolean} ahead
 * @property {boolean} defence
 * @property {Advice | null} advice
 * @property {StealCall | null} call
 * @property {Curve[]} curves
 */

/**
 * @param {"lead" | "outlook" | "call" | "message"} kind
 * @param {string} title
 * @param {string | Node} figure
 * @param {string} detail
 * @param {string} [change]
 */
function hero(kind, title, figure, detail, change = "") {
  byId("hero").dataset.kind = kind;
  show("title", title);
  show("lead", figure);
  show("unit", kind === "lead" || kind === "outlook" ? "ft" : "");
  show("detail", detail);
  showIfAny("change", change);
}

/** @param {Advice} advice */
function goodRange({ range_ft: [shortest, longest], thin_data: thin, borrowed_slopes: borrowed }) {
  const range = `Good from ${feet(shortest)} to ${feet(longest)}`;
  if (borrowed) return `${range} (man on third)`;
  return thin ? `${range} (little data)` : range;
}

/** @param {View} view */
export function drawHero({ update, used, ahead, defence, advice, call }) {
  const ladder = update.advice?.leads_by_disengagements_ft;
  const runner = update.situation?.first?.name ?? "";
  const outlook = update.if_batter_reaches;
  if (ladder && defence && advice) {
    const goes = `${runner} goes on ${percent(advice.go_chance)} of pitches`;
    if (advice.throw_beyond_ft === null) hero("message", "Defence", "Don’t throw over", goes);
    else hero("lead", "Throw over beyond", feet(advice.throw_beyond_ft), goes);
  } else if (ladder && !defence) {
    const gained = ladder[used] - ladder[Math.max(used - 1, 0)];
    const range = advice ? goodRange(advice) : "";
    const title = update.advice?.borrowed_slopes ? `Estimated lead for ${runner}` : `Lead for ${runner}`;
    hero("lead", title, feet(ladder[used]), range, used ? `${gained < 0 ? "−" : "+"}${feet(Math.abs(gained))} since the last throw` : "");
  } else if (ladder) {
    hero("message", "Defence", "Waiting for the feed", "");
  } else if (call) {
    hero("call", `${call.runner.name}, stealing ${BASES[call.to]}`, callWord(call), "No lead is given with these bases");
  } else if (outlook) {
    hero("outlook", `If ${outlook.runner.name} reaches`, feet(outlook.leads_by_disengagements_ft[0]), whyNoAdvice(update));
  } else {
    hero("message", `${update.info.away.name} at ${update.info.home.name}`, whyNoAdvice(update), update.no_advice === "full_count_two_outs" ? "Full count, two outs" : "");
  }
  const objective = update.advice?.objective ?? call?.objective;
  showIfAny("objective", ahead ? "Ahead of the feed" : objective === "wins" ? "Playing to win" : "");
}

/** @param {View} view */
export function drawLadder({ update, used, defence, curves }) {
  const free = update.info.rules.free_disengagements;
  const outlook = update.if_batter_reaches;
  /** @type {(number | null)[] | undefined} */
  let leads = (update.advice ?? outlook)?.leads_by_disengagements_ft;
  let title = outlook ? `If ${outlook.runner.name} reaches` : "Lead";
  if (defence && update.advice) [title, leads] = ["Throw over beyond", curves.map((curve) => curve.advice.throw_beyond_ft)];
  const labels = free === null ? ["No limit on throws"] : ["No throws", "1 throw", "2 throws"].slice(0, free + 1);
  show("ladder-title", title);
  show("ladder", ...labels.map((label, rung) => {
    const lead = leads?.[rung] ?? null;
    return html("li", { "aria-current": String(Boolean(update.advice) && rung === used) }, html("span", {}, label), html("b", {}, lead === null ? "–" : feet(lead)));
  }));
}

/** @param {View} view */
export function drawSteal({ update, call }) {
  const chance = update.home_win_chance;
  const favourite = chance === null ? "" : `${update.info[chance >= 0.5 ? "home" : "away"].abbreviation} ${Math.min(Math.round(100 * Math.max(chance, 1 - chance)), 99)}% to win`;
  if (!call) {
    show("steal", html("h2", { class: "label" }, "Steal"), html("p", { class: "odds soft" }, "No steal to call"), html("p", { class: "soft" }, favourite));
    return;
  }
  show("steal",
    html("h2", { class: "label" }, `Steal of ${BASES[call.to]}`),
    callWord(call),
    html("p", { class: "odds" }, html("b", {}, `${wholePercent(call.success)}%`), " safe, needs ", html("b", {}, `${wholePercent(call.break_even)}%`)),
    html("p", { class: "reason" }, call.unproven ? "seldom runs" : (call.reason ?? "")),
    html("p", { class: "soft" }, worth(call), html("br", {}), favourite));
}

/** @type {Record<string, string>} */
const GUESSED = { speed: " · by speed", arm: " · by arm", league: " · league avg" };

/** @param {View} view */
export function drawPlayers({ update, call }) {
  const s = update.situation;
  const runner = call?.runner ?? s?.first;
  const basis = update.advice?.basis;
  /** @param {string} role @param {string | undefined} name @param {string} [evidence] */
  const person = (role, name, evidence = "") =>
    html("div", {}, html("dt", { class: "label clip" }, role + (GUESSED[evidence] ?? "")), html("dd", { class: "clip" }, name ?? "–"));
  show("players",
    person("Runner", runner?.name, basis?.runner),
    person("Batter", s?.batter?.name, call?.batter_basis),
    person("Pitcher", s?.pitcher?.name, basis?.pitcher),
    person("Catcher", s?.catcher?.name, basis?.catcher));
}

/** @param {Curve | undefined} curve @param {number} step tenths of a foot */
export function drawWhatIf(curve, step) {
  if (!curve) {
    show("what-if", html("span", { class: "soft" }, "When there is a lead to take, slide to try any lead."));
    return;
  }
  const cost = curve.cost[step];
  const price = curve.advice.objective === "wins" ? `${(100 * cost).toFixed(3)} points of win chance` : `${cost.toFixed(4)} runs`;
  const best = step === Math.round(10 * curve.advice.lead_ft);
  show("what-if", html("b", {}, `At ${feet(step / 10)} ft`),
    ` · throw ${percent(curve.throw_chance[step])} · picked off ${percent(curve.pickoff_chance[step])} · steal ${wholePercent(curve.steal_success[step])}% · `,
    html("b", {}, best ? "the best lead" : `costs ${price} a pitch`));
}
