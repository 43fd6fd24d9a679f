// Where each runner ended, on a small diamond of his own, as in a paper scorebook.

/** @import { Destination, Destinations, Player, Tap } from "../common/types.js" */

import { button, html, keepingNumber, svg } from "../common/dom.js";

/** @typedef {{outs: number, batter: Player | null, first: Player | null, second: Player | null, third: Player | null}} Field */

/** The batter and the runners, by the base that each began at. */
const STARTS = /** @type {const} */ ([
  { key: "batter", place: "batter", label: "Batter" },
  { key: "1", place: "first", label: "From first" },
  { key: "2", place: "second", label: "From second" },
  { key: "3", place: "third", label: "From third" },
]);

/** @type {[Destination, string][]} */
const ENDS = [["1", "1st"], ["2", "2nd"], ["3", "3rd"], ["home", "Home"], ["out", "Out"]];
const HOME = 4;
/** The corners of the picture, from the plate round to the plate. */
const CORNERS = ["50 88", "88 50", "50 12", "12 50", "50 88"];

/**
 * How far each action usually sends the batter and the runners, as on the server. It is only drawn, and never sent.
 * "forced" moves only those who must, and "retires" puts the trailing runner out. With no batter, he is still up.
 * @type {Record<string, {batter?: number | "out", runners: number | "forced", retires?: boolean}>}
 */
const DEFAULT_ADVANCES = {
  single: { batter: 1, runners: 1 },
  double: { batter: 2, runners: 2 },
  triple: { batter: 3, runners: 3 },
  home_run: { batter: 4, runners: 4 },
  error: { batter: 1, runners: 1 },
  walk: { batter: 1, runners: "forced" },
  hit_by_pitch: { batter: 1, runners: "forced" },
  interference: { batter: 1, runners: "forced" },
  dropped_third_strike: { batter: 1, runners: "forced" },
  wild_pitch: { runners: 1 },
  passed_ball: { runners: 1 },
  out: { batter: "out", runners: 0 },
  strikeout: { batter: "out", runners: 0 },
  sacrifice: { batter: "out", runners: 1 },
  fielders_choice: { batter: 1, runners: "forced", retires: true },
  double_play: { batter: "out", runners: "forced", retires: true },
};

/** @param {string} action */
export const hasDiamonds = (action) => action in DEFAULT_ADVANCES;

/** @param {number | "out"} end @returns {Destination} */
const destinationAt = (end) => (end === "out" ? end : ENDS[Math.min(end, HOME) - 1][0]);

/** @param {Field | null} field */
const occupiedBases = (field) => [1, 2, 3].filter((from) => field?.[STARTS[from].place]);

/** @param {string} action @param {Field | null} field @param {number} retired the base of the runner who is out, or 0 @returns {Destinations} */
function defaultDestinations(action, field, retired) {
  const usual = DEFAULT_ADVANCES[action];
  if (!field) return {};
  /** @type {Destinations} */
  const destinations = usual.batter ? { batter: destinationAt(usual.batter) } : {};
  occupiedBases(field).forEach((from, behind) => {
    const isForced = from === behind + 1;
    const gained = usual.runners === "forced" ? Number(isForced) : usual.runners;
    destinations[STARTS[from].key] = destinationAt(from === retired ? "out" : from + gained);
  });
  return destinations;
}

/**
 * The diamonds for one play. They show where each runner usually ends, but the tap has only what the scorer marked.
 * The server then decides the rest, and decides it again if an earlier play is edited.
 */
export class Diamonds {
  element = html("div", { class: "stack" });
  #action;
  #field;
  /** The base of the runner who is out unless he is marked, or 0. */
  #retired = 0;
  #defaults;
  /** @type {Destinations} */
  #marks = {};
  #timePlay = /** @type {HTMLInputElement} */ (html("input", { id: "time-play", type: "checkbox" }));
  #timePlayLabel = html("label", { class: "check" }, this.#timePlay, "The third out was a tag, after the run had crossed");

  /**
   * @param {Tap} tap a new one, or one that is being edited
   * @param {Field | null} field null while taps are waiting, when only the scorer knows who is on base
   */
  constructor({ action, base, runners = {}, time_play: isTimePlay }, field) {
    this.#action = action;
    this.#field = field;
    for (const { key, place } of STARTS) {
      if (runners[key] && field?.[place]) this.#marks[key] = runners[key];
    }
    const { retires } = DEFAULT_ADVANCES[action];
    if (retires) this.#retired = base || (this.#hasMarks ? 0 : (occupiedBases(field)[0] ?? 0));
    this.#defaults = defaultDestinations(action, field, this.#retired);
    this.#timePlay.checked = Boolean(isTimePlay);

    this.element.append(html("div", { class: "diamonds" }, ...STARTS.map((_, from) => this.#diamond(from))), this.#timePlayLabel);
    if (retires && !field) this.element.append(html("p", {}, "If you mark anyone, mark who was out too."));
    this.#drawTimePlay();
  }

  /** @returns {Tap} */
  get tap() {
    // Once anyone is marked, the server retires only a runner whom the tap names.
    const isUsual = !this.#hasMarks && this.#retired === occupiedBases(this.#field)[0];
    const base = isUsual || this.#marks[STARTS[this.#retired].key] ? 0 : this.#retired;
    return { action: this.#action, base, runners: this.#marks, time_play: this.#timePlay.checked && !this.#timePlayLabel.hidden };
  }

  get #hasMarks() {
    return Object.keys(this.#marks).length > 0;
  }

  /** @param {keyof Destinations} key @param {Destination} destination */
  #mark(key, destination) {
    // When the runners are not known, a second tap clears a choice made by mistake.
    const clears = !this.#field && this.#marks[key] === destination;
    // A mark on home says that the scorer saw the run cross. On a play that retires nobody, some mark must say so.
    const saysNothing = destination === this.#defaults[key] && destination !== "home" && (this.#retired > 0 || !DEFAULT_ADVANCES[this.#action].retires);
    if (clears || saysNothing) delete this.#marks[key];
    else this.#marks[key] = destination;
    this.#drawTimePlay();
  }

  /** The question arises only when a run crosses on a runner's or a ground ball's third out. */
  #drawTimePlay() {
    const ends = Object.values({ ...this.#defaults, ...this.#marks });
    const outs = (this.#field?.outs ?? 0) + ends.filter((end) => end === "out").length;
    const mayMatter = this.#field ? outs >= 3 && ends.includes("home") : true;
    this.#timePlayLabel.hidden = !mayMatter && !DEFAULT_ADVANCES[this.#action].retires;
  }

  /** @param {number} from */
  #diamond(from) {
    const { key, place, label } = STARTS[from];
    const runner = this.#field?.[place];
    const isStillUp = from === 0 && !DEFAULT_ADVANCES[this.#action].batter;
    const isEmpty = isStillUp || (Boolean(this.#field) && !runner);
    const run = svg("path", { class: "run" });

    const draw = () => {
      const end = ENDS.findIndex(([destination]) => destination === (this.#marks[key] ?? this.#defaults[key])) + 1;
      run.setAttribute("d", end > from && end <= HOME ? `M${CORNERS.slice(from, end + 1).join("L")}` : "");
      buttons.forEach((each, i) => each.setAttribute("aria-pressed", String(i + 1 === end)));
    };
    const buttons = ENDS.map(([destination, text], i) => {
      const end = button({ "data-fate": destination }, () => {
        this.#mark(key, destination);
        draw();
      }, text);
      end.disabled = isEmpty || i + 1 < from;
      return end;
    });
    draw();

    const name = isStillUp ? "Still up" : (runner?.name ?? (isEmpty ? "Nobody" : "As usual, unless tapped"));
    return html("div", { class: "panel", "data-from": key, role: "group", "aria-label": `${label}: ${name}` },
      html("p", { class: "label" }, label),
      html("p", { class: isEmpty ? "soft" : "who" }, keepingNumber(name)),
      html("div", { class: "infield" },
        svg("svg", { viewBox: "0 0 100 100", "aria-hidden": "true" }, svg("path", { d: `M${CORNERS.join("L")}` }), run),
        ...buttons));
  }
}
