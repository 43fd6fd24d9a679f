/** @import { Hand } from "./types.js" */

import { choice, field, form, input, typedNumber } from "./controls.js";
import { recall, remember } from "./device.js";
import { button, byId, fill, html } from "./dom.js";
import { openModal } from "./modal.js";

/** @typedef {"steal" | "delivery" | "pop"} Measure */

/**
 * The server writes these into the page, so that a reading can be checked with no network.
 * @type {Record<Measure, {name: string, min: number, max: number, hint: string}>}
 */
const RANGES = JSON.parse(/** @type {HTMLMetaElement} */ (byId("stopwatch-ranges")).content);

const PROMPTS = {
  steal: { start: "Tap at his first step", stop: "Tap at the bag" },
  delivery: { start: "Tap at the first move", stop: "Tap at the mitt" },
  pop: { start: "Tap at the mitt", stop: "Tap at the glove at second" },
};

/** Only the latest readings count, since a pitcher tires and adjusts. */
const KEPT_READINGS = 9;
/** Readings from before this are of another day. */
const READINGS_LAST_MS = 12 * 3_600_000;

/**
 * @typedef {object} Subject
 * @property {string} role
 * @property {string} label
 * @property {string} name
 * @property {string} key tells him from everyone else whom this device has timed
 * @property {Measure} measure
 * @property {number} [seconds] his time so far
 * @property {Hand} [throws]
 * @property {() => void} [replace] asks who has taken his place, so that a reliever starts with no readings
 */

/** @typedef {(subject: Subject, found: {seconds?: number, throws?: Hand}) => void} Keep */

/** @param {number[]} readings */
function median(readings) {
  const sorted = [...readings].sort((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return Math.round(50 * (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)])) / 100;
}

/** Returns "" for a plausible time. @param {Subject} subject @param {number} seconds */
function refusal({ measure }, seconds) {
  const { name, min, max, hint } = RANGES[measure];
  if (seconds >= min && seconds <= max) return "";
  const what = Number.isFinite(seconds) ? `A ${name} of ${seconds.toFixed(2)} s` : "That";
  return `${what} is not plausible: ${hint}.`;
}

/** @typedef {Record<string, {at: number, readings: number[]}>} Readings */

/** @returns {Readings} */
function recentReadings() {
  const all = Object.entries(/** @type {Readings} */ (recall("readings", {})));
  return Object.fromEntries(all.filter(([, { at }]) => Date.now() - at < READINGS_LAST_MS));
}

/** One player's watch. Each plausible reading joins his others, and their median is kept. */
class Watch {
  #subject;
  #keep;
  #key;
  /** When the watch was started, on the clock of events. @type {number | null} */
  #started = null;

  #face = html("button", { id: "watch", type: "button" });
  #median = html("p", { id: "median", "aria-live": "polite" });
  #list = html("div", { id: "readings", class: "row" });
  #refused = html("p", { id: "implausible", role: "alert" });

  /** @param {Subject} subject @param {Keep} keep */
  constructor(subject, keep) {
    this.#subject = subject;
    this.#keep = keep;
    this.#key = `${subject.key} ${subject.measure}`;
    // A click comes when the finger lifts, which is later by a varying tenth of a second.
    this.#face.addEventListener("pointerdown", (event) => this.#press(event.timeStamp));
    this.#face.addEventListener("keydown", (event) => {
      if ((event.key === " " || event.key === "Enter") && !event.repeat) this.#press(event.timeStamp);
    });
    this.#draw();
  }

  elements() {
    const typed = input({ id: "typed-time", inputmode: "decimal", required: "" });
    const addTyped = () => {
      this.#add(typedNumber(typed.value));
      typed.value = "";
    };
    return [
      this.#face,
      this.#median,
      this.#refused,
      form({ class: "typed" }, addTyped, field("Or type a time, in seconds", typed), html("button", {}, "Add")),
      this.#list,
    ];
  }

  get #readings() {
    return recentReadings()[this.#key]?.readings ?? [];
  }

  /** @param {number} now */
  #press(now) {
    const started = this.#started;
    this.#started = started === null ? now : null;
    if (started !== null) this.#add(Math.round((now - started) / 10) / 100);
    this.#draw();
  }

  /** @param {number} seconds */
  #add(seconds) {
    const why = refusal(this.#subject, seconds);
    this.#refused.textContent = why;
    if (!why) this.#store([...this.#readings, seconds].slice(-KEPT_READINGS));
  }

  /** @param {number[]} readings */
  #store(readings) {
    remember("readings", { ...recentReadings(), [this.#key]: { at: Date.now(), readings } });
    if (readings.length > 0) {
      this.#subject.seconds = median(readings);
      this.#keep(this.#subject, { seconds: this.#subject.seconds });
    }
    this.#draw();
  }

  #draw() {
    const { name, measure, seconds } = this.#subject;
    const prompt = PROMPTS[measure];
    const readings = this.#readings;
    this.#face.textContent = this.#started === null ? prompt.start : prompt.stop;
    this.#face.setAttribute("aria-pressed", String(this.#started !== null));

    const basis = readings.length > 1 ? `, the median of ${readings.length}` : "";
    fill(this.#median, `${name}: `, html("b", {}, seconds ? `${seconds.toFixed(2)} s` : "not timed"), basis);
    fill(this.#list, ...readings.map((reading, i) => button(
      { "aria-label": `Drop ${reading.toFixed(2)}` },
      () => this.#store(readings.filter((_, other) => other !== i)),
      `${reading.toFixed(2)} ×`)));
  }
}

/** @param {Subject} subject @param {Keep} keep */
function handChoice(subject, keep) {
  const hand = choice("throws", "Throws", /** @type {[Hand, string][]} */ ([["R", "Right"], ["L", "Left"]]), (throws) => {
    subject.throws = throws;
    keep(subject, { throws });
  });
  hand.light(subject.throws);
  return hand.element;
}

/** @param {Subject[]} subjects @param {Keep} keep */
export function openStopwatch(subjects, keep) {
  const body = html("div", { class: "stack" });
  /** @param {string} role */
  const show = (role) => {
    const subject = subjects.find((other) => other.role === role) ?? subjects[0];
    who.light(subject.role);
    const [face, ...rest] = new Watch(subject, keep).elements();
    const hand = subject.measure === "delivery" && handChoice(subject, keep);
    const another = subject.replace ? button({ id: "another" }, subject.replace, "Another player") : null;
    fill(body, face, html("div", { class: "choices" }, hand, another), ...rest);
  };
  const who = choice("timed", "Time", subjects.map(({ role, label }) => [role, label]), show);
  show(subjects[0].role);
  openModal("Stopwatch", who.element, body);
}
