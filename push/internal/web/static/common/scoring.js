// The dialogs for a hand-scored game, shared by the scorer's page and the tablet.

/** @import { RosterCache } from "./roster.js" */
/** @import { Subject } from "./stopwatch.js" */
/** @import { Info, Setting, Tap, Update } from "./types.js" */

import { choice, field, form, input, upTo } from "./controls.js";
import { button, html } from "./dom.js";
import { closeModal, openModal } from "./modal.js";
import { pickPlayer } from "./roster.js";
import { openStopwatch } from "./stopwatch.js";

/** @typedef {(tap: Tap) => void} Send */

const TIMED = /** @type {const} */ ([
  ["pitcher", "Pitcher", "delivery"],
  ["catcher", "Catcher", "pop"],
  ["first", "On 1st", "steal"],
  ["second", "On 2nd", "steal"],
  ["batter", "Batter", "steal"],
]);

/**
 * Opens the player picker for a role, with the roster of the side that fills it in that half-inning.
 * @param {{info: Info, half: "top" | "bottom", role: string}} place
 * @param {RosterCache} rosters
 * @param {Send} send
 */
export function pickForRole({ info, half, role }, rosters, send) {
  const isBattery = role === "pitcher" || role === "catcher";
  const team = info[(half === "top") === isBattery ? "home" : "away"];
  const title = `${team.name}: ${isBattery || role === "batter" ? role : `on ${role}`}`;
  pickPlayer({ title, roster: rosters.of(team.abbreviation) }, (who) => send({ action: "name", role, ...who }));
}

/** Opens the stopwatch for the players in the situation. @param {Update} update @param {RosterCache} rosters @param {Send} send */
export function timePlayers({ game, info, situation }, rosters, send) {
  if (!situation) return;
  /** @type {Subject[]} */
  const subjects = [];
  for (const [role, label, measure] of TIMED) {
    const player = situation[role];
    if (!player) continue;
    const key = player.local_id ?? `${game} ${player.name}`;
    const replace = () => pickForRole({ info, half: situation.half, role }, rosters, send);
    subjects.push({ role, label, measure, key, name: player.name, seconds: player.time_s, throws: situation.throws, replace });
  }
  if (subjects.length > 0) openStopwatch(subjects, ({ role }, measured) => send({ action: "time", role, ...measured }));
}

/** Returns the buttons that set the outs, balls and strikes. @param {(to: Setting) => void} set */
export function countChoices(set) {
  const outs = choice("outs", "Outs", upTo(2), (outs) => set({ outs }));
  const balls = choice("balls", "Balls", upTo(3), (balls) => set({ balls }));
  const strikes = choice("strikes", "Strikes", upTo(2), (strikes) => set({ strikes }));
  return {
    elements: [outs.element, balls.element, strikes.element],
    /** @param {Update["situation"]} situation */
    highlight(situation) {
      outs.highlight(situation?.outs);
      balls.highlight(situation?.balls);
      strikes.highlight(situation?.strikes);
    },
  };
}

/** @type {[string, string][]} */
const BASES = [["0", "None"], ["1", "1"], ["2", "2"], ["3", "3"], ["12", "1 2"], ["13", "1 3"], ["23", "2 3"], ["123", "Full"]];

/**
 * @param {string} name @param {string} label @param {number} value @param {number} min
 * @param {(value: number) => void} changed
 */
function stepper(name, label, value, min, changed) {
  const number = input({ name, type: "number", inputmode: "numeric", min, max: 99, value, required: "" });
  number.addEventListener("input", () => changed(number.valueAsNumber));
  /** @param {number} step */
  const stepBy = (step) => () => {
    number.valueAsNumber = Math.max((number.valueAsNumber || 0) + step, min);
    changed(number.valueAsNumber);
  };
  return html("div", { class: "stepper" },
    button({ "aria-label": `${label}: one less` }, stepBy(-1), "−"),
    field(label, number),
    button({ "aria-label": `${label}: one more` }, stepBy(1), "+"));
}

/** Opens the dialog that sets the situation. Only the fields that are changed are sent. @param {Update} update @param {Send} send */
export function setSituation({ info, score, situation }, send) {
  if (!situation) return;
  /** @type {Setting} */
  const to = {};
  const count = countChoices((part) => Object.assign(to, part));
  count.highlight(situation);

  const bases = choice("bases", "Bases", BASES, (value) => (to.bases = value));
  bases.highlight([situation.first, situation.second, situation.third].map((runner, i) => (runner ? i + 1 : "")).join("") || "0");
  const free = info.rules.free_disengagements;
  const throws = choice("disengagements", "Throws", upTo(free ?? 0), (value) => (to.disengagements = value));
  throws.highlight(situation.disengagements);

  const half = choice("half", "Half", [["top", "Top"], ["bottom", "Bottom"]], (value) => {
    to.half = value;
    if (value === situation.half) return;
    // Changing the half-inning resets the outs, count and bases, so the buttons show that.
    count.highlight({ ...situation, outs: to.outs ?? 0, balls: to.balls ?? 0, strikes: to.strikes ?? 0 });
    throws.highlight(to.disengagements ?? 0);
    bases.highlight(to.bases ?? "0");
  });
  half.highlight(situation.half);

  const submit = () => {
    closeModal();
    if (Object.keys(to).length > 0) send({ action: "set", to });
  };
  openModal("Set the situation", form({ class: "stack" }, submit,
    html("div", { class: "fields steppers" },
      stepper("inning", "Inning", situation.inning, 1, (value) => (to.inning = value)),
      stepper("away", info.away.name, score.away, 0, (value) => (to.away = value)),
      stepper("home", info.home.name, score.home, 0, (value) => (to.home = value))),
    html("div", { class: "choices" }, half.element, ...count.elements, free !== null && throws.element, bases.element),
    html("button", { id: "set", class: "primary wide" }, "Set")));
}
