/** @import { Info, Sign, StealCall, Update } from "./types.js" */

import { html } from "./dom.js";

/** @param {number} lead */
export const feet = (lead) => lead.toFixed(1);

/** Formats a chance as a percentage. Small ones keep a decimal or two. @param {number} share */
export function percent(share) {
  if (share < 0.0001) return "<0.01%";
  return `${(100 * share).toFixed(share < 0.01 ? 2 : share < 0.1 ? 1 : 0)}%`;
}

export const BASES = ["home", "first", "second", "third", "home"];

/** Each sign's words, and the call whose shape and colour it has. */
const SIGNS = {
  go: ["go", "go"],
  run_and_hit: ["run and hit", "go"],
  runners_choice: ["runner’s choice", "toss_up"],
  hold: ["hold", "hold"],
};

/** Returns a call's sign. An old log has only the call. @param {StealCall} call @returns {Sign} */
export const signOf = ({ sign, call }) => sign ?? (call === "toss_up" ? "runners_choice" : call);

/** @param {Sign} sign */
export const signWord = (sign) => html("span", { class: "call", "data-sign": sign, "data-call": SIGNS[sign][1] }, SIGNS[sign][0]);

// The next three functions must round as the server's words package does, so that every screen shows the same numbers.

/** Rounds a steal's chance, given to three decimals, to a whole percentage. @param {number} share */
export const wholePercent = (share) => Math.round(Math.round(1000 * share) / 10);

/** @param {StealCall} call */
export const odds = (call) => `${wholePercent(call.success)}% safe, needs ${wholePercent(call.break_even)}%`;

/** Says what going is worth compared with staying. An old log has only the gain and the loss. @param {StealCall} call */
export function worth(call) {
  if (!call.reason) return gainAndLoss(call);
  const added = call.worth ?? 0;
  const verb = added < 0 ? "costs" : "adds";
  const hundredThousandths = Math.round(1e5 * Math.abs(added));
  if (call.objective === "wins") return `Going ${verb} ${(Math.round(hundredThousandths / 10) / 100).toFixed(2)} points of win chance`;
  return `Going ${verb} ${(Math.round(hundredThousandths / 100) / 1000).toFixed(3)} runs`;
}

/** @param {StealCall} call */
function gainAndLoss(call) {
  return call.objective === "wins"
    ? `Safe +${(100 * call.gain).toFixed(1)}, out −${(100 * call.loss).toFixed(1)} points of win chance`
    : `Safe +${call.gain.toFixed(2)} runs, out −${call.loss.toFixed(2)}`;
}

/** Whether a lead rests on borrowed slopes or on stopwatch times. @param {Update} update */
export const isEstimate = (update) => Boolean(update.advice?.borrowed_slopes || update.steal_call?.from_times);

/** Returns the badge for a game's source, or "" for the live feed. @param {Info} info */
export const sourceLabel = (info) => ({ feed: "", replay: "Replay", scorer: "Hand-scored", simulated: "Simulated" })[info.source];

/** @type {Record<string, string>} */
const NO_ADVICE = {
  no_runner_on_first: "No runner on first",
  other_runners: "Runner on first is not alone",
  full_count_two_outs: "Go with the pitch",
  play_in_progress: "Play under way",
  under_review: "Under review",
  play_stopped: "Play stopped",
  not_started: "Not started",
  game_over: "Game over",
  not_played: "Called off",
};

/** @param {Pick<Update, "no_advice">} update */
export const whyNoAdvice = (update) => NO_ADVICE[update.no_advice ?? ""] ?? "Situation unknown";

/** @param {number} seconds */
export function age(seconds) {
  if (seconds < 100) return `${Math.round(seconds)} s`;
  const minutes = seconds / 60;
  return minutes < 100 ? `${Math.round(minutes)} min` : `${Math.round(minutes / 60)} h`;
}

const DAY_MS = 86_400_000;

/** Says how old the model was on the day of the game. It is empty for an old log, which lacks the date. @param {Update} update */
export function modelAge({ model_through: through, info }) {
  if (!through) return "";
  const isOnlyASeason = !through.includes("-");
  if (isOnlyASeason) return `Model through ${through}`;

  const lastGame = new Date(through);
  const date = lastGame.toLocaleDateString("en-US", { dateStyle: "medium", timeZone: "UTC" });
  const days = (new Date(info.date).getTime() - lastGame.getTime()) / DAY_MS;
  // A replayed game may be older than the model.
  if (!(days > 0)) return `Model through ${date}`;
  return `Model through ${date}, ${days} ${days === 1 ? "day" : "days"} old`;
}
