/** @import { Child } from "../common/dom.js" */
/** @import { CardPlay, Scorecard, Side, Tap, Update } from "../common/types.js" */

import { gameAddress, pageSubject as game, request, teamPage } from "../common/api.js";
import { initThemeButton, keepAwake } from "../common/device.js";
import { button, byId, html, keepingNumber, show } from "../common/dom.js";
import { Live, newer } from "../common/live.js";
import { closeModal, openModal } from "../common/modal.js";
import { Outbox } from "../common/outbox.js";
import { RosterCache } from "../common/roster.js";
import { scoreboard } from "../common/scoreboard.js";
import { isBattery, pickForRole, setSituation, sideFor, timePlayers } from "../common/scoring.js";
import { pathOf } from "../common/site.js";
import { Diamonds } from "./diamonds.js";
import { ACTIONS, drawLineScore, drawPlays, editPlay, problemsIn, RARE_RUNNER_ACTIONS, RUNNER_ACTIONS } from "./scorecard.js";

const PEOPLE = /** @type {const} */ (["batter", "pitcher", "catcher"]);
const RUNNERS = /** @type {const} */ (["first", "second", "third"]);
const SIDES = /** @type {const} */ (["away", "home"]);
/** On these plays runners often do not advance as usual, so the page asks where each ended. */
const ASKS_FOR_RUNNERS = [
  "out", "sacrifice", "fielders_choice", "double_play", "single", "double", "triple", "error",
  "dropped_third_strike", "wild_pitch", "passed_ball",
];

/** The newest update, from the socket or from the response to a tap. @type {Update | null} */
let latest = null;
/** @type {Scorecard | null} */
let card = null;
let loadingCard = false;
let statusShown = "";

const rosters = new RosterCache();
const outbox = new Outbox(game, "score", draw);
const live = new Live(gameAddress(game, "ws"), draw);

/** @param {Tap} tap @param {number} [seen] */
function send(tap, seen = latest?.seq ?? 0) {
  outbox.add(tap, seen);
}

/** @param {string} action */
function enterPlay(action) {
  // While taps wait, the screen does not know who is on base.
  const now = outbox.waiting ? null : latest?.situation;
  const hasNoChoice = now && (!(now.first || now.second || now.third) || (action === "out" && now.outs === 2));
  if (!ASKS_FOR_RUNNERS.includes(action) || hasNoChoice || now === undefined || latest?.status === "final") {
    send({ action });
    return;
  }
  const diamonds = new Diamonds({ action }, now);
  const seen = latest?.seq;
  const enter = () => {
    closeModal();
    send(diamonds.tap, seen);
  };
  openModal(`${ACTIONS[action]}: where did each end?`, button({ id: "enter", class: "primary wide" }, enter, "Enter"), diamonds.element);
}

/** @param {(typeof PEOPLE | typeof RUNNERS)[number]} role @param {string} label */
function nameButton(role, label) {
  const ask = () => {
    if (!latest?.situation) return;
    const { info, seq, situation } = latest;
    // A new pitcher or catcher is his team's whatever happens meanwhile. A batter or a runner may have moved on.
    const named = (/** @type {Tap} */ tap) => send(tap, isBattery(role) ? undefined : seq);
    if (outbox.waiting) pickWhileWaiting(role);
    else pickForRole({ info, side: sideFor(role, situation.half), role, isTaken: Boolean(situation[role]) }, rosters, named);
  };
  return button({ class: "person", "data-role": role }, ask, html("span", { class: "label" }, label), html("span", { id: `name-${role}` }));
}

/** While taps wait, the screen does not know which side is batting, so the scorer says whose player it is. @param {string} role */
function pickWhileWaiting(role) {
  if (!latest) return;
  const { info, seq } = latest;
  const teamButton = (/** @type {Side} */ side) => button({ class: "wide", "data-side": side },
    () => pickForRole({ info, side, role, isTaken: true }, rosters, (tap) => send(tap, seq)), info[side].name);
  openModal("Whose player is he?", ...SIDES.map(teamButton));
}

/** @param {number} base @param {string} role */
function openRareRunnerPlays(base, role) {
  const seen = latest?.seq;
  const key = (/** @type {[string, string]} */ [action, text]) => button({ class: "wide", "data-action": action }, () => {
    closeModal();
    send({ action, base }, seen);
  }, text);
  openModal(`The runner on ${role}`, ...Object.entries(RARE_RUNNER_ACTIONS).map(key));
}

function openLineups() {
  if (!latest) return;
  const { info } = latest;
  /** @param {"away" | "home"} side */
  const reloadButton = (side) => button({ "data-side": side }, () => {
    closeModal();
    send({ action: "lineup", side });
  }, `Reload ${info[side].name} from their roster`);
  openModal("Line-ups",
    html("p", {}, "A game copies each batting order and battery from the roster when it starts. After changing a roster, reload it here."),
    html("a", { class: "button", href: pathOf("/rosters"), target: "_blank" }, "Change the rosters"),
    ...SIDES.map(reloadButton));
}

/** @param {Update | null} update */
function draw(update) {
  const before = latest;
  latest = newer(latest, update);
  drawStatus();
  if (!latest) return;
  if (latest !== before) drawGame(latest);
  for (const each of document.querySelectorAll("button[data-base]")) {
    const runner = latest.situation?.[RUNNERS[Number(each.getAttribute("data-base")) - 1]];
    each.toggleAttribute("disabled", !runner && !outbox.waiting);
  }
  document.body.dataset.waiting = String(outbox.waiting);
  void loadCard();
}

/** @param {Update} update */
function drawGame(update) {
  const { info, situation } = update;
  void rosters.follow(SIDES.map((side) => info[side].abbreviation), { poll: true });
  show("scoreboard", ...scoreboard(update));
  for (const role of [...PEOPLE, ...RUNNERS]) show(`name-${role}`, keepingNumber(situation?.[role]?.name ?? "Nobody"));
  for (const side of SIDES) {
    byId(`${side}-view`).setAttribute("href", teamPage(info[side].abbreviation));
    show(`${side}-view`, `${info[side].abbreviation} tablet`);
  }
}

/** Every message goes in one box of a fixed height, so that nothing moves under a finger. */
function drawStatus() {
  // The scorer need not be told that he has not tapped lately.
  const stale = latest && !live.isWaitingForScorer ? live.stale : "";
  const problems = card ? problemsIn(card) : "";
  const showing = [outbox.state, stale, latest?.seq, problems].join();
  if (showing === statusShown) return;
  statusShown = showing;

  /** @param {string} kind @param {Child[]} children */
  const say = (kind, ...children) => {
    byId("status").dataset.kind = kind;
    show("status", ...children);
  };
  const { message } = outbox;
  const waiting = outbox.notice();
  const last = message?.text ?? lastAction();
  if (waiting.length > 0) say(outbox.hasConflict ? "conflict" : "waiting", ...waiting);
  else if (message?.isRefusal) say("trouble", html("p", {}, message.text));
  else if (stale) say("trouble", html("p", {}, `Not live. ${stale}`));
  else if (problems) say("waiting", html("p", {}, html("b", {}, problems), " ", last));
  else say("", html("p", {}, html("b", {}, last), " ", outlook()));
}

/** Returns the caption without its account of the last play, which the scorer has just entered himself. */
function outlook() {
  const caption = latest?.caption.replace(/^Correction: /, "") ?? "";
  const recap = latest?.play?.text ?? "";
  return caption.startsWith(recap) ? caption.slice(recap.length).trim() : caption;
}

function lastAction() {
  return latest?.scorekeeping?.action?.text ?? latest?.play?.text ?? "";
}

/** Fetches the scorecard, one request at a time, until it matches the latest update. */
async function loadCard() {
  if (!latest || loadingCard || (card?.seq === latest.seq && card.epoch === latest.epoch)) return;
  loadingCard = true;
  const requested = latest;
  const { body } = await request(gameAddress(game, "scorecard"));
  loadingCard = false;
  if (!body) return;
  drawCard(body, requested);
  if (latest !== requested) void loadCard();
}

/** @param {Scorecard} loaded @param {Update} update */
function drawCard(loaded, { info }) {
  card = loaded;
  drawLineScore(loaded, info);
  drawStatus();
  /** @param {Tap} tap */
  const sendEdit = (tap) => send(tap, loaded.seq);
  /** @param {CardPlay} play @param {string} role @param {Pick<Tap, "before" | "replaces">} place */
  const rename = (play, role, place) => {
    const side = (place.replaces && play.tap?.side) || sideFor(role, play.half);
    const base = RUNNERS.find((name) => name === role);
    pickForRole({ info, side, role, isTaken: Boolean(base && play[base]) }, rosters, (tap) => sendEdit({ ...tap, ...place }));
  };
  drawPlays(loaded, (play) => {
    // Waiting taps may renumber the plays.
    if (outbox.waiting) openModal("Not yet", html("p", {}, "A play can be edited once the waiting taps have gone through."));
    else editPlay(play, sendEdit, (role, place) => rename(play, role, place));
  });
}

show("people", ...PEOPLE.map((role) => nameButton(role, role)));
show("runners", ...RUNNERS.map((role, i) => html("div", { class: "keys runner", role: "group", "aria-label": `Runner on ${role}` },
  nameButton(role, `On ${role}`),
  ...Object.entries(RUNNER_ACTIONS).map(([action, text]) =>
    button({ "data-action": action, "data-base": i + 1 }, () => send({ action, base: i + 1 }), text)),
  button({ class: "more", "data-base": i + 1 }, () => openRareRunnerPlays(i + 1, role), "More"))));
for (const key of document.querySelectorAll(".pad button[data-action]:not([data-base])")) {
  key.addEventListener("click", () => enterPlay(key.getAttribute("data-action") ?? ""));
}
byId("undo").addEventListener("click", () => outbox.undo());
byId("stopwatch").addEventListener("click", () => latest && timePlayers(latest, rosters, send, { isUpToDate: !outbox.waiting }));
byId("situation").addEventListener("click", () => latest && setSituation(latest, send));
byId("lineups").addEventListener("click", openLineups);
initThemeButton();
keepAwake();
