// The line score and the play list, from which an old play is edited.

/** @import { CardPlay, Info, Scorecard, Tap } from "../common/types.js" */

import { field, select } from "../common/controls.js";
import { button, byId, fill, html, show } from "../common/dom.js";
import { closeModal, openModal } from "../common/modal.js";
import { inning } from "../common/scoreboard.js";
import { Diamonds, hasDiamonds } from "./diamonds.js";

/** @param {Scorecard} card @param {Info} info */
export function drawLineScore(card, info) {
  const innings = Array.from({ length: Math.max(info.rules.innings, card.away.length) }, (_, i) => i);
  /** @param {"away" | "home"} side */
  const line = (side) => html("tr", { "data-side": side },
    html("th", { scope: "row" }, info[side].abbreviation),
    ...innings.map((i) => html("td", {}, String(card[side][i] ?? ""))),
    html("td", { class: "total" }, String(card[side].reduce((sum, runs) => sum + runs, 0))));
  show("line",
    html("thead", {}, html("tr", {},
      html("th", { scope: "col" }, "Team"),
      ...innings.map((i) => html("th", { scope: "col" }, String(i + 1))),
      html("th", { scope: "col" }, "R"))),
    html("tbody", {}, line("away"), line("home")));
}

/** Draws the play list, latest first. @param {Scorecard} card @param {(play: CardPlay) => void} chosen */
export function drawPlays(card, chosen) {
  const rows = card.plays.slice(1).reverse().map((play) => {
    const kind = play.ends_plate_appearance ? "plate-appearance" : "";
    const row = button({ class: play.tap?.set_aside || play.tap?.missing_outs ? "set-aside" : kind }, () => chosen(play),
      html("span", { class: "label" }, inning(play)),
      html("span", {}, play.text));
    // A play scored by an earlier version has no stored tap, so it cannot be edited.
    row.disabled = !play.tap;
    return html("li", {}, row);
  });
  show("plays", ...rows);
  byId("plays").dataset.seq = String(card.seq);
}

/** Says what an edit has left for the scorer to put right, or returns "". @param {Scorecard} card */
export function problemsIn({ plays }) {
  const setAside = plays.filter(({ tap }) => tap?.set_aside).length;
  const problems = plays.filter(({ tap }) => tap?.missing_outs).map((play) => play.text.replace("This half-inning", inning(play)));
  if (setAside > 0) problems.push(setAside === 1 ? "1 play is set aside." : `${setAside} plays are set aside.`);
  return problems.length > 0 ? `${problems.join(" ")} See the list.` : "";
}

/** Every action that can replace a play, with its label. @type {Record<string, string>} */
export const ACTIONS = {
  ball: "Ball",
  strike: "Strike",
  foul: "Foul",
  out: "Out",
  strikeout: "Strikeout",
  sacrifice: "Sacrifice",
  fielders_choice: "Fielder’s choice",
  double_play: "Double play",
  single: "Single",
  double: "Double",
  triple: "Triple",
  home_run: "Home run",
  walk: "Walk",
  hit_by_pitch: "Hit by pitch",
  error: "Error",
  dropped_third_strike: "Dropped third strike",
  interference: "Interference",
  wild_pitch: "Wild pitch",
  passed_ball: "Passed ball",
  throw: "Throw over",
  step_off: "Step off",
  balk: "Balk",
  end_half: "End the half",
};

/** @type {Record<string, string>} */
export const RUNNER_ACTIONS = { steal: "Steals", caught_stealing: "Caught", picked_off: "Picked off", advance: "Moves up", runner_out: "Out" };
/** @type {Record<string, string>} */
export const RARE_RUNNER_ACTIONS = { picked_off_going: "Picked off while going", caught_but_safe: "Caught, but safe on an error" };
const ALL_RUNNER_ACTIONS = { ...RUNNER_ACTIONS, ...RARE_RUNNER_ACTIONS };

/** An option's value is an action, with its base after a space. @param {CardPlay} play @returns {[string, string][]} */
function optionsFor(play) {
  const options = Object.entries(ACTIONS);
  [play.first, play.second, play.third].forEach((runner, i) => {
    if (!runner) return;
    for (const [action, text] of Object.entries(ALL_RUNNER_ACTIONS)) options.push([`${action} ${i + 1}`, `${runner.name}: ${text.toLowerCase()}`]);
  });
  return options;
}

/**
 * Opens the dialog that replaces or removes a play, or inserts one before it.
 * @param {CardPlay} play
 * @param {(tap: Tap) => void} send
 * @param {(role: string, place: Pick<Tap, "before" | "replaces">) => void} rename asks who really had a role
 */
export function editPlay(play, send, rename) {
  const original = /** @type {Tap} */ (play.tap);
  const key = { at_bat: play.at_bat, number: play.number };
  const originalOption = original.action in ALL_RUNNER_ACTIONS ? `${original.action} ${original.base}` : original.action;
  const options = optionsFor(play);
  const isListed = options.some(([value]) => value === originalOption) && !original.missing_outs;
  const what = select({ id: "what" }, [["", "Choose a play"], ...options], isListed ? originalOption : "");
  const detail = html("div", {});

  /** @type {Diamonds | null} */
  let diamonds = null;
  const choose = () => {
    diamonds = hasDiamonds(what.value) ? new Diamonds(what.value === original.action ? original : { action: what.value }, play) : null;
    fill(detail, diamonds?.element ?? null);
    replace.disabled = !what.value;
    insert.disabled = !what.value;
  };
  /** @param {Tap} tap */
  const finish = (tap) => {
    closeModal();
    send(tap);
  };
  const chosen = () => {
    const [action, base] = what.value.split(" ");
    return diamonds?.tap ?? { action, base: Number(base ?? 0) };
  };
  const replace = button({ id: "replace", class: "primary" }, () => finish({ ...chosen(), replaces: key }), "Replace it");
  const insert = button({ id: "insert" }, () => finish({ ...chosen(), before: key }), "Add before it");
  const remove = button({ id: "remove" }, () => finish({ action: "remove", replaces: key }), "Remove it");
  const role = original.action === "name" ? (original.role ?? "batter") : "batter";
  const who = button({ id: "rename" }, () => rename(role, original.action === "name" ? { replaces: key } : { before: key }), "Wrong player");
  what.addEventListener("change", choose);
  choose();

  openModal(`Edit a play: ${inning(play)}`,
    html("p", {}, play.text),
    field("What happened", what),
    html("div", { class: "keys big" }, replace, insert, who, remove),
    detail);
}
