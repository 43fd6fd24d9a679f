/** @import { Scorecard, Tap, Update } from "../common/types.js" */

import { gameAddress, pageSubject as game, request, teamPage } from "../common/api.js";
import { keepAwake, offerThemes } from "../common/device.js";
import { button, byId, html, show } from "../common/dom.js";
import { Live, newer } from "../common/live.js";
import { closeModal, openModal } from "../common/modal.js";
import { Outbox } from "../common/outbox.js";
import { RosterList } from "../common/roster.js";
import { scoreboard } from "../common/scoreboard.js";
import { askWho, setSituation, timePlayers } from "../common/scoring.js";
import { Diamonds } from "./diamonds.js";
import { ACTIONS, drawLineScore, drawPlays, mendPlay, RUNNER_ACTIONS } from "./scorecard.js";

const PEOPLE = /** @type {const} */ (["batter", "pitcher", "catcher"]);
const RUNNERS = /** @type {const} */ (["first", "second", "third"]);
const SIDES = /** @type {const} */ (["away", "home"]);
/** On these, runners often end somewhere else than usual, so the diamonds come first. */
const BATTED = ["out", "sacrifice", "fielders_choice", "double_play", "single", "double", "triple", "error"];

/** The newest update, from the socket or from a tap's own answer. @type {Update | null} */
let latest = null;
/** @type {Scorecard | null} */
let card = null;
let loadingCard = false;
let statusShown = "";

const rosters = new RosterList();
const outbox = new Outbox(game, "score", draw);
const live = new Live(game, draw);

/** @param {Tap} tap @param {number} [seen] */
function send(tap, seen = latest?.seq ?? 0) {
  outbox.add(tap, seen);
}

/** @param {string} action */
function enterPlay(action) {
  // While taps wait, the screen does not know who is on base.
  const now = outbox.waiting ? null : latest?.situation;
  const isPlain = now && (!(now.first || now.second || now.third) || (action === "out" && now.outs === 2));
  if (!BATTED.includes(action) || isPlain || now === undefined || latest?.status === "final") {
    send({ action });
    return;
  }
  const diamonds = new Diamonds({ action }, now);
  const seen = latest?.seq;
  const enter = () => {
    closeModal();
    send(diamonds.tap, now ? seen : undefined);
  };
  openModal(`${ACTIONS[action]}: where did each end?`, button({ id: "enter", class: "primary wide" }, enter, "Enter"), diamonds.element);
}

/** @param {string} role @param {string} label */
function nameButton(role, label) {
  const ask = () => latest?.situation && askWho({ info: latest.info, half: latest.situation.half, role }, rosters, send);
  return button({ class: "person", "data-role": role }, ask, html("span", { class: "label" }, label), html("span", { id: `name-${role}`, class: "clip" }));
}

function offerLineups() {
  if (!latest) return;
  const { info } = latest;
  /** @param {"away" | "home"} side */
  const take = (side) => button({ "data-side": side }, () => {
    closeModal();
    send({ action: "lineup", side });
  }, `Take ${info[side].name} from their roster`);
  openModal("Line-ups",
    html("p", {}, "A game takes each batting order and battery from the roster as it starts. After changing a roster, take it again."),
    html("a", { class: "button", href: "/rosters", target: "_blank" }, "Change the rosters"),
    ...SIDES.map(take));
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
  void rosters.follow(SIDES.map((side) => info[side].abbreviation));
  show("scoreboard", ...scoreboard(update));
  for (const role of [...PEOPLE, ...RUNNERS]) show(`name-${role}`, situation?.[role]?.name ?? "Nobody");
  for (const side of SIDES) {
    byId(`${side}-view`).setAttribute("href", teamPage(info[side].abbreviation));
    show(`${side}-view`, `${info[side].abbreviation} tablet`);
  }
}

/** All news goes in one box of a fixed height, so that nothing moves under a finger. */
function drawStatus() {
  // The scorer's own pause is no news to him.
  const stale = latest && !live.awaitsScorer ? live.stale : "";
  const showing = [outbox.state, stale, latest?.seq].join();
  if (showing === statusShown) return;
  statusShown = showing;

  const waiting = outbox.notice();
  const trouble = outbox.refusal || (stale && `Not live. ${stale}`);
  byId("status").dataset.kind = waiting.length > 0 ? "waiting" : trouble ? "trouble" : "";
  if (waiting.length > 0) show("status", ...waiting);
  else if (trouble) show("status", html("p", {}, trouble));
  else show("status", html("p", {}, html("b", {}, lastEntry()), " ", latest?.caption.replace(/^Correction: /, "") ?? ""));
}

function lastEntry() {
  if (latest?.play) return latest.play.text;
  return latest?.status === "live" ? "Changed." : "";
}

/** Asks once at a time, until the card is of the latest update. */
async function loadCard() {
  if (!latest || loadingCard || (card?.seq === latest.seq && card.epoch === latest.epoch)) return;
  loadingCard = true;
  const asked = latest;
  const { body } = await request(gameAddress(game, "scorecard"));
  loadingCard = false;
  if (!body) return;
  drawCard(body, asked);
  if (latest !== asked) void loadCard();
}

/** @param {Scorecard} loaded @param {Update} update */
function drawCard(loaded, { info }) {
  card = loaded;
  drawLineScore(loaded, info);
  /** @param {Tap} tap */
  const mend = (tap) => send(tap, loaded.seq);
  drawPlays(loaded, (play) => {
    // Waiting taps may renumber the plays.
    if (outbox.waiting) openModal("Not yet", html("p", {}, "A play can be mended once the waiting taps have gone through."));
    else mendPlay(play, mend, (role, place) => askWho({ info, half: play.half, role }, rosters, (tap) => mend({ ...tap, ...place })));
  });
}

show("people", ...PEOPLE.map((role) => nameButton(role, role)));
show("runners", ...RUNNERS.map((role, i) => html("div", { class: "keys runner", role: "group", "aria-label": `Runner on ${role}` },
  nameButton(role, `On ${role}`),
  ...Object.entries(RUNNER_ACTIONS).map(([action, text]) =>
    button({ "data-action": action, "data-base": i + 1 }, () => send({ action, base: i + 1 }), text)))));
for (const key of document.querySelectorAll("button[data-action]:not([data-base])")) {
  key.addEventListener("click", () => enterPlay(key.getAttribute("data-action") ?? ""));
}
byId("stopwatch").addEventListener("click", () => latest && timePlayers(latest, rosters, send));
byId("situation").addEventListener("click", () => latest && setSituation(latest, send));
byId("lineups").addEventListener("click", offerLineups);
offerThemes();
keepAwake();
