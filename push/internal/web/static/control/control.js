// The control page of one output.

/** @import { GraphicMessage } from "../common/types.js" */

import { initCopyButtons, showAddress } from "../common/addresses.js";
import { address, isLinkRefused, LINK_REFUSED, pageSubject as name } from "../common/api.js";
import { initThemeButton, keepAwake } from "../common/device.js";
import { byId, show, showIfAny } from "../common/dom.js";
import { Source } from "../graphic/source.js";
import { Rundown } from "./rundown.js";
import { Sender } from "./sender.js";
import { Settings } from "./settings.js";

/** @type {Record<string, () => void>} */
const KEYS = { i: () => take("in"), o: () => take("out"), a: () => take("auto"), c: takeCue };
const NO_CONNECTION = "No connection to the server, so the graphic is blank. Reconnecting…";

const path = `/outputs/${encodeURIComponent(name)}`;
const airButtons = /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-air]"));
/** @param {string} problem */
const refuse = (problem) => showIfAny("refusal", problem);
const sender = new Sender(address(`/v1${path}`), refuse, (isBusy) => byId("takes").setAttribute("aria-busy", String(isBusy)));
const settings = new Settings(sender, refuse);
const rundown = new Rundown((item) => take("in", item));

/** Why there is no connection, or "" while there is one. */
let lost = "";

/** @param {GraphicMessage | null} message */
async function receive(message) {
  lost = message ? "" : lost || NO_CONNECTION;
  draw(message);
  if (message) return;
  const isRefused = await isLinkRefused();
  if (!lost) return;
  lost = isRefused ? LINK_REFUSED : NO_CONNECTION;
  draw(null);
}

/** @param {GraphicMessage | null} message */
function draw(message) {
  const output = message?.output ?? null;
  const isOnAir = Boolean(message?.picture);
  byId("programme-monitor").classList.toggle("on-air", isOnAir);
  show("tally", isOnAir ? "On air" : "Off air");
  show("graphics", message && output ? graphicsText(message.graphics ?? 0) : "");
  byId("graphics").classList.toggle("badge", Boolean(output) && !message?.graphics);
  show("standing", message ? statusText(message) : lost);
  byId("status").dataset.kind = !message || message.fault ? "trouble" : "";
  show("caption", message?.caption || "–");
  show("following", message?.info ? `${message.info.away.name} at ${message.info.home.name}, ${message.info.date} (${message.game})` : "");
  const air = showsItem(output) ? "" : output?.air;
  for (const button of airButtons) button.setAttribute("aria-pressed", String(button.dataset.air === air));
  rundown.draw(message);
  settings.draw(output);
}

/** @param {GraphicMessage["output"]} output */
const showsItem = (output) => output?.air === "in" && Boolean(output.item);

/** @param {number} count */
const graphicsText = (count) => `${count || "No"} ${count === 1 ? "graphic" : "graphics"} connected`;

/** @param {GraphicMessage} message */
function statusText({ fault, output, picture }) {
  if (fault) return `${fault} The graphic is blank.`;
  if (output?.air === "out") return "Out. Nothing goes on air until you take it in.";
  if (showsItem(output) && !picture) return "What you took has passed, so the graphic is blank until your next take.";
  if (showsItem(output)) return `The ${picture?.kind} is on air. Out takes it off, and In or Auto returns to the advice.`;
  if (picture) return output?.air === "in" ? "In. It stays on air until you take it out." : "Auto. It leaves when the advice does.";
  return output?.air === "in" ? "In, but there is nothing current to show." : "Auto. It comes in with the next advice.";
}

function drawAddresses() {
  const { value: token } = /** @type {HTMLInputElement} */ (byId("token"));
  const query = new URLSearchParams(token ? { token } : {});
  showAddress("address", path, query);
  showAddress("vmix", `/v1${path}/vmix`, query);
  showAddress("button-box", `/v1${path}`);
}

/** A delay that has been typed is saved first. If it is wrong, only Out goes ahead. @param {string} air @param {string} [item] */
function take(air, item) {
  refuse("");
  if (settings.saveDraft() || air === "out") sender.setAir(air, item);
}

function takeCue() {
  const cue = rundown.cueToTake;
  if (cue) take("in", cue.id);
}

for (const button of airButtons) button.addEventListener("click", () => take(button.dataset.air ?? ""));
byId("take-cue").addEventListener("click", takeCue);
// These buttons deal with what is being typed, so its field must still have the focus when they are clicked.
for (const button of document.querySelectorAll("#takes button, #follow")) button.addEventListener("mousedown", (event) => event.preventDefault());
addEventListener("keydown", (event) => {
  const command = KEYS[event.key.toLowerCase()];
  const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text" && !event.target.readOnly;
  if (!command || isTyping || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  // A focused <select> would otherwise jump to the choice that begins with the letter.
  event.preventDefault();
  command();
});

document.title = `${name} · Leadoff`;
show("name", name);
/** @type {HTMLIFrameElement} */ (byId("preview")).src = address(path, { preview: 1 }).href;
/** @type {HTMLIFrameElement} */ (byId("programme")).src = address(path, { monitor: 1 }).href;
/** @type {HTMLAnchorElement} */ (byId("ograf")).href = address(`/v1${path}/ograf`).href;
byId("token").addEventListener("input", drawAddresses);
new Source(location.origin, { ...Object.fromEntries(address(path, { monitor: 1 }).searchParams), output: name }, receive);
drawAddresses();
initCopyButtons();
initThemeButton();
keepAwake();
