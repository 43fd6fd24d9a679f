/** @import { GraphicMessage, Item } from "../common/types.js" */

import { button, byId, html, show } from "../common/dom.js";
import { Chime } from "./chime.js";

/** The notes and the cues of the game that an output follows. */
export class Rundown {
  /** The newest cue, while it has a graphic. @type {Item | null} */
  #cueToTake = null;
  /** The ids of the cues that have been listed. It is null until the first list, whose cues are not news. @type {Set<string> | null} */
  #seen = null;
  /** The last that was received. It stays in view during a fault. @type {GraphicMessage["rundown"]} */
  #rundown;
  #game = "";
  #drawn = "";
  #chime = new Chime(byId("sound"));
  #takeItem;

  /** @param {(item: string) => void} take gets the id of a note or a cue to put on air */
  constructor(take) {
    this.#takeItem = take;
  }

  get cueToTake() {
    return this.#cueToTake;
  }

  /** @param {GraphicMessage | null} message */
  draw(message) {
    if (message?.output && message.game !== this.#game) {
      this.#game = message.game;
      this.#rundown = undefined;
      this.#seen = null;
    }
    const isLive = Boolean(message?.rundown);
    this.#rundown = message?.rundown ?? this.#rundown;
    const { notes = [], cues = [] } = this.#rundown ?? {};
    const newest = cues.filter((cue) => !cue.retracted).pop();
    this.#cueToTake = isLive && newest?.current ? newest : null;
    if (isLive) this.#announce(cues);

    const onAir = message?.picture && message.output?.item;
    // A message comes every second, and drawing each would take the focus from a button.
    const showing = JSON.stringify([notes, cues, onAir, isLive]);
    if (showing === this.#drawn) return;
    this.#drawn = showing;

    /** @param {Item} item */
    const row = (item) => this.#row(item, isLive, item.id === onAir);
    show("cues", ...cues.map(row).reverse());
    show("notes", ...notes.map(row));
    byId("no-cues").hidden = cues.length > 0;
    byId("no-notes").hidden = notes.length > 0;
    const key = /** @type {HTMLButtonElement} */ (byId("take-cue"));
    key.disabled = !this.#cueToTake;
    key.setAttribute("aria-pressed", String(Boolean(newest) && newest?.id === onAir));
  }

  /** @param {Item[]} cues */
  #announce(cues) {
    const seen = this.#seen;
    const news = seen ? cues.filter((cue) => cue.current && !seen.has(cue.id)) : [];
    this.#seen = new Set([...(seen ?? []), ...cues.map((cue) => cue.id)]);
    if (news.length === 0) return;
    show("new-cue", news[news.length - 1].text);
    byId("cues").scrollTop = 0;
    this.#chime.play();
  }

  /** @param {Item} item @param {boolean} isLive @param {boolean} isOnAir */
  #row(item, isLive, isOnAir) {
    const textId = `text-${item.id}`;
    const importance = item.importance === undefined ? null : html("small", { class: "soft" }, `Importance ${item.importance.toFixed(1)}`);
    const text = html("p", { id: textId }, item.retracted ? html("s", {}, item.text) : item.text);
    const press = () => this.#takeItem(item.id);

    let action = html("span", { class: "label" }, item.retracted ? "Retracted" : "Passed");
    if (item.current) {
      action = button({ "aria-pressed": String(isOnAir), "aria-describedby": textId }, press, isOnAir ? "On air" : "Take");
      action.toggleAttribute("disabled", !isLive);
    }
    return html("li", { class: item === this.#cueToTake ? "newest" : "" }, text, html("div", { class: "action" }, action, importance));
  }
}
