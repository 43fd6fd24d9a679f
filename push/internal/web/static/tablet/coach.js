// The tablet's controls for a game with no feed, so that a coach gets advice without keeping score.

/** @import { RosterCache } from "../common/roster.js" */
/** @import { Side, Team, Update } from "../common/types.js" */
/** @import { TabletGame } from "./game.js" */

import { address, request } from "../common/api.js";
import { choice } from "../common/controls.js";
import { loadLocal, saveLocal } from "../common/device.js";
import { button, byId, html, show, showIfAny } from "../common/dom.js";
import { closeModal } from "../common/modal.js";
import { pickPlayer } from "../common/roster.js";
import { countChoices, setSituation, timePlayers } from "../common/scoring.js";

/** @param {Update} update @returns {Side} */
export const battingSide = ({ situation }) => (situation?.half === "bottom" ? "home" : "away");

/** @param {TabletGame} game @param {Update} update @param {RosterCache} rosters @param {Side} side */
export function pickRunner(game, update, rosters, side) {
  const { info, situation } = update;
  let base = 1;
  const bases = choice("base", "On", /** @type {[number, string][]} */ ([[1, "First"], [2, "Second"]]), (value) => (base = value));
  bases.highlight(base);
  const sides = choice("side", "Team", /** @type {[Side, string][]} */ ([["away", info.away.abbreviation], ["home", info.home.abbreviation]]),
    (other) => pickRunner(game, update, rosters, other));
  sides.highlight(side);
  const empty = button({ id: "bases-empty" }, () => {
    closeModal();
    game.send({ action: "set", to: { bases: "0", balls: 0, strikes: 0 } });
  }, "Nobody is on");

  const order = situation && battingSide(update) === side ? [situation.batter, ...(situation.on_deck ?? [])] : [];
  const names = order.flatMap((hitter) => (hitter && !hitter.id ? [hitter.name] : []));
  pickPlayer({
    title: `Who is on base for ${info[side].name}?`,
    roster: rosters.of(info[side].abbreviation),
    names: names.length > 0 ? names : [`${info[side].name} runner`],
    above: html("div", { class: "choices" }, sides.element, bases.element, empty),
  }, (who) => game.send({ action: "pick", side, base, ...who }));
}

/**
 * Sets up the row of controls, and returns the function that draws it.
 * @param {() => TabletGame | null} currentGame
 * @param {RosterCache} rosters
 */
export function initControls(currentGame, rosters) {
  const count = countChoices((to) => currentGame()?.send({ action: "set", to }));
  show("count", ...count.elements);

  /** @param {string} id @param {(game: TabletGame, update: Update) => void} action */
  const on = (id, action) => byId(id).addEventListener("click", () => {
    const game = currentGame();
    if (game?.update) action(game, game.update);
  });
  on("pick", (game, update) => pickRunner(game, update, rosters, game.side ?? battingSide(update)));
  on("stopwatch", (game, update) => timePlayers(update, rosters, game.send));
  on("situation", (game, update) => setSituation(update, game.send));
  on("end", (game) => confirm("End this game?") && game.send({ action: "end" }));

  let noticeShown = "";
  return () => {
    const game = currentGame();
    const update = game?.update;
    byId("controls").hidden = update?.info.source !== "scorer" || !update.situation;
    // A waiting tap's button stays highlighted.
    if (!game?.outbox.waiting) count.highlight(update?.situation ?? null);

    if ((game?.outbox.state ?? "") === noticeShown) return;
    noticeShown = game?.outbox.state ?? "";
    const waiting = game?.outbox.notice() ?? [];
    const refusal = game?.outbox.refusal;
    byId("status").hidden = waiting.length === 0 && !refusal;
    byId("status").dataset.kind = waiting.length > 0 ? "waiting" : "trouble";
    show("status", ...(waiting.length > 0 ? waiting : [html("p", {}, refusal ?? "")]));
  };
}

/**
 * Sets up the form that starts a game for a team with a roster. It remembers the last game's rules.
 * @param {() => Team | undefined} team
 * @param {() => void} started
 */
export function initStartForm(team, started) {
  /** @type {HTMLFormElement} */
  const form = byId("start");
  /** @param {string} name */
  const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
  for (const name of ["limit", "innings"]) field(name).value = loadLocal(name, field(name).value);

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    for (const name of ["limit", "innings"]) saveLocal(name, field(name).value);
    const ours = team()?.abbreviation;
    const theirs = field("opponent").value.trim() || "Opponent";
    const atHome = field("where").value === "home";
    const { error } = await request(address("/v1/games"), "POST", {
      away: atHome ? theirs : ours,
      home: atHome ? ours : theirs,
      innings: Number(field("innings").value),
      disengagement_limit: field("limit").value,
    });
    showIfAny("refusal", error);
    if (!error) started();
  });
}
