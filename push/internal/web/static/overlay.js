/** @import { StealCall, Update } from "./types.js" */

import { pageSubject } from "./api.js";
import { byId, html, show, showIfAny } from "./dom.js";
import { Live } from "./live.js";
import { readSettings } from "./overlay-settings.js";
import { BASES, callWord, feet, isEstimate, odds, sourceLabel, wholePercent } from "./words.js";

const CORRECTION_MS = 10_000;

const query = new URLSearchParams(location.search);
const settings = readSettings(query);
let correctedAt = 0;

for (const [name, value] of Object.entries(settings.style)) document.documentElement.style.setProperty(name, value);
byId("place").style.placeSelf = settings.place;

/** Keeps the 1920×1080 layout in a source or a preview of another size. */
function fit() {
  byId("stage").style.transform = `scale(${Math.min(innerWidth / 1920, innerHeight / 1080)})`;
}
addEventListener("resize", fit);
fit();

const live = new Live(pageSubject, (update) => {
  if (update?.retracts) {
    correctedAt = Date.now();
    setTimeout(draw, CORRECTION_MS + 50);
  }
  requestAnimationFrame(draw);
}, settings.delay);

// With nothing to show it keeps its last words, so that they do not change as it leaves.
function draw() {
  const update = live.stale ? null : live.update;
  const call = settings.steals === "none" ? null : (update?.steal_call ?? null);
  const on = update !== null && (update.advice !== null || (settings.steals === "all" && call !== null));
  if (on) drawUpdate(update, call);
  else if (query.has("preview")) drawSample();
  byId("graphic").classList.toggle("on", on || query.has("preview"));
}

/** @param {Update} update @param {StealCall | null} call */
function drawUpdate(update, call) {
  const { advice, situation, info } = update;
  const free = info.rules.free_disengagements;
  const pitcher = situation?.pitcher ? `against ${situation.pitcher.name}` : "";
  showIfAny("source", info.source === "scorer" ? "" : sourceLabel(info));
  showIfAny("correction", Date.now() - correctedAt < CORRECTION_MS ? "Correction" : "");
  if (advice) {
    drawFigure(isEstimate(update) ? "Est. lead" : "Best lead", feet(advice.lead_ft), "FT", situation?.first?.name ?? "", pitcher);
    drawLadder(free === null ? [] : advice.leads_by_disengagements_ft, situation?.disengagements ?? 0);
  } else if (call) {
    drawFigure(`To steal ${BASES[call.to]}`, String(wholePercent(call.success)), "%", call.runner.name, pitcher);
    drawLadder([], 0);
  }
  showIfAny("aim", call?.objective === "wins" ? "Playing to win" : "");
  if (!call) return show("steal");
  show("steal",
    html("span", {}, "Steal"),
    callWord(call),
    html("span", {}, odds(call)),
    html("span", { class: "reason clip" }, call.reason ?? ""));
}

/** @param {string} heading @param {string} figure @param {string} unit @param {string} runner @param {string} against */
function drawFigure(heading, figure, unit, runner, against) {
  for (const [id, text] of Object.entries({ heading, lead: figure, unit, runner, against })) show(id, text);
}

/** @param {number[]} leads @param {number} used */
function drawLadder(leads, used) {
  show("ladder", ...leads.map((lead, rung) =>
    html("li", { "aria-current": String(rung === used) }, html("span", {}, ["0 throws", "1 throw", "2 throws"][rung]), html("b", {}, feet(lead)))));
}

/** Something to place in the set-up page while there is no advice. */
function drawSample() {
  showIfAny("source", "Sample");
  showIfAny("aim", "");
  drawFigure("Best lead", "11.2", "FT", "Runner’s name", "against the pitcher");
  drawLadder([9.6, 11.2, 13.7], 1);
  show("steal", settings.steals !== "none" && "The steal call goes here");
}
