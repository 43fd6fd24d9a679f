/** @import { Advice, Curve, Scouting, StealCall, Update } from "./types.js" */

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
 * @property {Scouting | null} scouting
 * @property {(advice: Advice | null, call: StealCall | null) => number | undefined} usualLead
 */

/**
 * Which panels an update calls for: advice for the next pitch, a look at who is coming, or a message.
 * @param {Update} update
 */
export function sceneOf({ advice, steal_call: call, no_advice: reason }) {
  if (advice) return "lead";
  if (call) return "call";
  return reason === "no_runner_on_first" || reason === "other_runners" ? "idle" : "message";
}
