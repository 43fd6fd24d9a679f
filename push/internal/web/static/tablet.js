/** @import { Curve, Update } from "./types.js" */

import { Ahead } from "./ahead.js";
import { drawBasePath } from "./basepath.js";
import { keepAwake, offerThemes } from "./device.js";
import { byId, show, showIfAny } from "./dom.js";
import { Live, gameURL } from "./live.js";
import { scoreboard } from "./scoreboard.js";
import { drawHero, drawLadder, drawPlayers, drawSteal, drawWhatIf } from "./tablet-panels.js";
import { age, modelAge, sourceLabel } from "./words.js";

/** A correction stays up this long, whatever plays follow it. */
const CORRECTION_MS = 20_000;

/** @type {HTMLInputElement} */
const slider = byId("slider");
/** @type {HTMLButtonElement} */
const threw = byId("threw");
const ahead = new Ahead();

let defence = false;
let sliding = false;
let correctedAt = 0;
let lastPlay = "";
/** @type {Curve[]} */
let curves = [];
/** @type {Update | null} */
let curvesFor = null;
let shown = "";

const live = new Live((update) => {
  if (update) {
    [curves, sliding] = [[], false];
    if (update.play || update.retracts) lastPlay = update.play?.text ? `Last play: ${update.play.text}` : "";
    if (update.retracts) correctedAt = Date.now();
  }
  requestAnimationFrame(draw); // a burst of updates is drawn once
});

/** @param {Update} update */
async function loadCurves(update) {
  curvesFor = update;
  const url = gameURL("curves");
  url.searchParams.set("seq", String(update.seq));
  try {
    const response = await fetch(url);
    const loaded = response.ok ? await response.json() : [];
    if (live.update === update) curves = loaded;
  } catch {
    return; // the lead does not depend on them
  }
  draw();
}

function draw() {
  const { update, stale } = live;
  document.body.dataset.stale = String(Boolean(stale));
  showIfAny("stale", stale && (update || live.age > 2) ? `Not live. ${stale}` : "");
  if (!update) return;
  show("age", `Data ${age(live.age)} old`);
  const corrected = Date.now() - correctedAt < CORRECTION_MS;
  show("play", corrected ? `Correction: an earlier play was changed. ${lastPlay}` : lastPlay);
  byId("play").classList.toggle("correction", corrected);
  if (update.advice && curvesFor !== update) void loadCurves(update);

  const used = ahead.disengagements(update);
  const isAhead = used !== (update.situation?.disengagements ?? 0);
  const curve = curves.at(used);
  const advice = isAhead ? (curve?.advice ?? null) : update.advice;
  const call = isAhead ? (curve?.steal_call ?? null) : update.steal_call;
  // Redrawing what has not changed would have a screen reader say it again.
  const showing = [update.epoch, update.seq, used, defence, curves.length].join();
  if (showing !== shown) {
    shown = showing;
    const view = { update, used, ahead: isAhead, defence, advice, call, curves };
    for (const panel of [drawHero, drawLadder, drawSteal, drawPlayers]) panel(view);
    drawFrame(update, used, isAhead);
  }

  const lead = update.advice?.leads_by_disengagements_ft[used];
  if (!sliding && lead !== undefined) slider.valueAsNumber = Math.round(10 * lead);
  slider.disabled = !curve;
  byId("path").dataset.empty = String(!update.advice);
  drawWhatIf(curve, slider.valueAsNumber);
  drawBasePath(byId("basepath"), slider, {
    curve, range: advice?.range_ft, marker: defence ? advice?.throw_beyond_ft : lead, trial: sliding ? slider.valueAsNumber / 10 : null,
  });
}

/** @param {Update} update @param {number} used @param {boolean} isAhead */
function drawFrame(update, used, isAhead) {
  const free = update.info.rules.free_disengagements;
  document.title = `${update.info.away.abbreviation} at ${update.info.home.abbreviation} · Leadoff`;
  document.body.dataset.side = defence ? "defence" : "offence";
  show("scoreboard", ...scoreboard(update, used));
  showIfAny("source", sourceLabel(update.info));
  showIfAny("model", modelAge(update));
  show("side", defence ? "Offence" : "Defence");
  byId("take-back").hidden = !isAhead;
  threw.hidden = free === null;
  threw.disabled = !update.advice || used === free;
  threw.textContent = update.advice && used === free ? "No free throws left" : "Threw over";
}

/** @param {string} id @param {string} event @param {(update: Update) => void} action */
function on(id, event, action) {
  byId(id).addEventListener(event, () => {
    if (live.update) action(live.update);
    draw();
  });
}

on("side", "click", () => (defence = !defence));
on("slider", "input", () => (sliding = true));
on("take-back", "click", (update) => ahead.add(update, -1));
on("threw", "click", (update) => {
  ahead.add(update, 1);
  sliding = false;
});
new ResizeObserver(() => requestAnimationFrame(draw)).observe(byId("path"));
setInterval(draw, 1000);
offerThemes();
keepAwake();
