// Where each runner ended, on a small diamond of his own, as in a paper scorebook.

/** @import { Destination, Destinations, Player, Tap } from "../common/types.js" */

import { button, html, svg } from "../common/dom.js";

/** @typedef {{batter: Player | null, first: Player | null, second: Player | null, third: Player | null}} Field */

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
 * How far each action usually sends the batter and the runners, as on the server.
 * "forced" moves only those who must, and "retires" puts the trailing runner out.
 * @type {Record<string, {batter: number | "out", runners: number | "forced", retires?: boolean}>}
 */
const DEFAULT_ADVANCES = {
  single: { batter: 1, runners: 1 },
  double: { batter: 2, runners: 2 },
  triple: { batter: 3, runners: 3 },
  home_run: { batter: 4, runners: 4 },
  error: { batter: 1, runners: 1 },
  walk: { batter: 1, runners: "forced" },
  hit_by_pitch: { batter: 1, runners: "forced" },
  out: { batter: "out", runners: 0 },
  strikeout: { batter: "out", runners: 0 },
  sacrifice: { batter: "out", runners: 1 },
  fielders_choice: { batter: 1, runners: "forced", retires: true },
  double_play: { batter: "out", runners: "forced", retires: true },
};

/** @param {string} action */
export const endsPlateAppearance = (action) => action in DEFAULT_ADVANCES;

/** @param {number | "out"} end @returns {Destination} */
const destinationAt = (end) => (end === "out" ? end : ENDS[Math.min(end, HOME) - 1][0]);

/** @param {Tap} tap @param {Field | null} field @returns {Destinations} */
function defaultDestinations({ action, base, runners: given }, field) {
  const usual = DEFAULT_ADVANCES[action];
  if (!field) return {};
  /** @type {Destinations} */
  const destinations = { batter: destinationAt(usual.batter) };
  const occupied = [1, 2, 3].filter((from) => field[STARTS[from].place]);
  const retired = usual.retires && (base || (!given && occupied[0]));
  occupied.forEach((from, behind) => {
    const isForced = from === behind + 1;
    const gained = usual.runners === "forced" ? Number(isForced) : usual.runners;
    destinations[STARTS[from].key] = destinationAt(from === retired ? "out" : from + gained);
  });
  return { ...destinations, ...given };
}

/** The diamonds for one play. */
export class Diamonds {
  element = html("div", { class: "stack" });
  #tap;
  #field;
  #destinations;
  #timePlay = /** @type {HTMLInputElement} */ (html("input", { id: "time-play", type: "checkbox" }));

  /**
   * @param {Tap} tap an action that ends the plate appearance
   * @param {Field | null} field null while taps are waiting, when only the scorer knows who is on base
   */
  constructor(tap, field) {
    this.#tap = tap;
    this.#field = field;
    this.#destinations = defaultDestinations(tap, field);
    this.#timePlay.checked = Boolean(tap.time_play);

    this.element.append(html("div", { class: "diamonds" }, ...STARTS.map((_, from) => this.#diamond(from))));
    if (DEFAULT_ADVANCES[tap.action].retires) {
      this.element.append(html("label", { class: "check" }, this.#timePlay, "The third out was a tag, after the run had crossed"));
    }
  }

  /** @returns {Tap} */
  get tap() {
    return { action: this.#tap.action, runners: this.#destinations, time_play: this.#timePlay.checked };
  }

  /** @param {number} from */
  #diamond(from) {
    const { key, place, label } = STARTS[from];
    const runner = this.#field?.[place];
    const isEmpty = Boolean(this.#field) && !runner;
    const run = svg("path", { class: "run" });

    const draw = () => {
      const end = ENDS.findIndex(([destination]) => destination === this.#destinations[key]) + 1;
      run.setAttribute("d", end > from && end <= HOME ? `M${CORNERS.slice(from, end + 1).join("L")}` : "");
      buttons.forEach((each, i) => each.setAttribute("aria-pressed", String(i + 1 === end)));
    };
    const buttons = ENDS.map(([destination, text], i) => {
      const end = button({ "data-fate": destination }, () => {
        // When the runners are not known, a second tap clears a choice made by mistake.
        this.#destinations[key] = !this.#field && this.#destinations[key] === destination ? undefined : destination;
        draw();
      }, text);
      end.disabled = isEmpty || i + 1 < from;
      return end;
    });
    draw();

    const name = runner?.name ?? (isEmpty ? "Nobody" : "As usual, unless tapped");
    return html("div", { class: "panel", "data-from": key, role: "group", "aria-label": `${label}: ${name}` },
      html("p", { class: "label" }, label),
      html("p", { class: isEmpty ? "clip soft" : "clip who" }, name),
      html("div", { class: "infield" },
        svg("svg", { viewBox: "0 0 100 100", "aria-hidden": "true" }, svg("path", { d: `M${CORNERS.join("L")}` }), run),
        ...buttons));
  }
}
