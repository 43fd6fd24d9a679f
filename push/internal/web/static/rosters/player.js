// The dialogs that add, edit and time a player on a roster.

/** @import { Subject } from "../common/stopwatch.js" */
/** @import { Roster, RosterPlayer } from "../common/types.js" */

import { newID } from "../common/api.js";
import { field, form, input, select, typedNumber } from "../common/controls.js";
import { button, html } from "../common/dom.js";
import { closeModal, openModal } from "../common/modal.js";
import { playerName } from "../common/roster.js";
import { openStopwatch } from "../common/stopwatch.js";

/** Saves a change, and returns why it could not, or "". @typedef {(edit: (roster: Roster) => void) => Promise<string>} Save */

const TEXTS = /** @type {const} */ ([["number", "Number", 4], ["name", "Name", 60], ["position", "Position: P or C starts", 20]]);
const NUMBERS = /** @type {const} */ ([
  ["steal_time", "Steal time, s"],
  ["delivery_time", "Time to the plate, s"],
  ["pop_time", "Pop time, s"],
  ["usual_lead_ft", "Usual lead, ft"],
]);
/** @type {[string, string][]} */
const HANDS = [["", "Not known"], ["R", "Right"], ["L", "Left"]];

/**
 * @param {string} title
 * @param {RosterPlayer} player
 * @param {(changes: Partial<RosterPlayer>) => Promise<string>} submit gets only the fields that were edited
 * @param {HTMLElement | null} otherButton
 */
function openPlayerForm(title, player, submit, otherButton) {
  const texts = TEXTS.map(([name, , maxlength]) => input({ name, maxlength, value: player[name] ?? "" }));
  const numbers = NUMBERS.map(([name]) => input({ name, inputmode: "decimal", pattern: "\\s*\\d*[.,]?\\d*\\s*", value: player[name] ?? "" }));
  const bats = select({ name: "bats" }, [...HANDS, ["S", "Both"]], player.bats ?? "");
  const throws = select({ name: "throws" }, HANDS, player.throws ?? "");
  const playsLike = input({ name: "plays_like", maxlength: 9, placeholder: "p90, or an MLB id", value: player.plays_like ?? "" });
  const refused = html("p", { id: "refused", role: "alert" });

  const read = () => Object.fromEntries([
    ...[...texts, bats, throws, playsLike].map(({ name, value }) => [name, value]),
    ...numbers.map(({ name, value }) => [name, typedNumber(value)]),
  ]);
  const opened = read();
  const save = async () => {
    // The other fields may have been changed elsewhere since the form was opened.
    const changes = Object.fromEntries(Object.entries(read()).filter(([name, value]) => value !== opened[name]));
    refused.textContent = (await submit(changes)).replace(/^Player \d+: /, "");
  };
  openModal(title, form({ class: "stack" }, save,
    html("div", { class: "fields" },
      ...texts.map((control, i) => field(TEXTS[i][1], control)),
      field("Bats", bats),
      field("Throws", throws),
      ...numbers.map((control, i) => field(NUMBERS[i][1], control)),
      field("Plays like", playsLike)),
    html("div", { class: "keys big" }, html("button", { id: "save", class: "primary" }, "Save"), otherButton),
    refused));
  if (!player.id) texts[0].focus();
}

/** Adds players to the end of the order, one after another, until the dialog is closed. @param {Save} save @param {string} [title] */
export function addPlayer(save, title = "Add a player") {
  // With an id from the start, he is added once even if a response is lost and he is saved again.
  const id = newID();
  openPlayerForm(title, { id: "" }, async (typed) => {
    const error = await save((roster) => {
      if (!roster.players.some((player) => player.id === id)) roster.players.push({ id, order: roster.players.length + 1 });
      update(roster, id, typed);
    });
    if (!error) addPlayer(save, `Added ${playerName({ ...typed, id })}. Add another`);
    return error;
  }, null);
}

/** @param {Roster} roster @param {string} id @param {Partial<RosterPlayer>} changes */
const update = ({ players }, id, changes) => Object.assign(players.find((player) => player.id === id) ?? {}, changes);

/** @param {RosterPlayer} player @param {Save} save */
export function editPlayer(player, save) {
  const remove = () => {
    if (!confirm(`Remove ${playerName(player)} from the roster?`)) return;
    closeModal();
    void save((roster) => (roster.players = roster.players.filter(({ id }) => id !== player.id)));
  };
  openPlayerForm(playerName(player), player, async (typed) => {
    const error = await save((roster) => update(roster, player.id, typed));
    if (!error) closeModal();
    return error;
  }, button({}, remove, "Remove him"));
}

const MEASURES = /** @type {const} */ ([["steal", "Stealing"], ["delivery", "Pitching"], ["pop", "Catching"]]);

/** @param {RosterPlayer} player @param {Save} save */
export function timePlayer(player, save) {
  /** @type {Subject[]} */
  const subjects = MEASURES.map(([measure, label]) => ({
    id: measure,
    label,
    measure,
    key: player.id,
    name: playerName(player),
    seconds: player[`${measure}_time`],
    throws: player.throws,
    save: async ({ seconds, throws }) => {
      const error = await save((roster) => update(roster, player.id, throws ? { throws } : { [`${measure}_time`]: seconds }));
      // The error is shown on the page, which the dialog hides.
      if (error) closeModal();
    },
  }));
  openStopwatch(subjects, { isUpToDate: true });
}
