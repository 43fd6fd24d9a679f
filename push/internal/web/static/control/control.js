// The control page of one output.

/** @import { GraphicMessage, Output } from "../common/types.js" */

import { initCopyButtons, showAddress } from "../common/addresses.js";
import { address, pageSubject as name, request } from "../common/api.js";
import { initThemeButton, keepAwake } from "../common/device.js";
import { byId, show, showIfAny } from "../common/dom.js";
import { Source } from "../graphic/source.js";

/** @type {Record<string, string>} */
const KEYS = { i: "in", o: "out", a: "auto" };

const path = `/outputs/${encodeURIComponent(name)}`;
/** @type {HTMLFormElement} */
const form = byId("settings");
const airButtons = /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-air]"));

/** The output that the form was last filled from. */
let filledFrom = "";
/** Changes are sent one at a time, so that an In and an Out cannot arrive in the wrong order. */
let lastChange = Promise.resolve();

/** @param {Record<string, string | boolean>} change */
function put(change) {
  lastChange = lastChange.then(async () => {
    const { error } = await request(address(`/v1${path}`), "PUT", change);
    showIfAny("refusal", error && `Not changed. ${error}`);
    // The form must not go on showing what was refused.
    if (error) filledFrom = "";
  });
}

/** @param {GraphicMessage | null} message */
function draw(message) {
  const output = message?.output;
  const isOnAir = Boolean(message?.picture);
  byId("programme-monitor").classList.toggle("on-air", isOnAir);
  show("tally", isOnAir ? "On air" : "Off air");
  show("standing", statusText(message));
  byId("status").dataset.kind = !message || message.fault ? "trouble" : "";
  show("caption", message?.caption || "–");
  show("following", message?.info ? `${message.info.away.name} at ${message.info.home.name}, ${message.info.date} (${message.game})` : "");
  for (const button of airButtons) button.setAttribute("aria-pressed", String(button.dataset.air === output?.air));
  if (output && JSON.stringify(output) !== filledFrom) fillForm(output);
}

/** @param {GraphicMessage | null} message */
function statusText(message) {
  if (!message) return "No connection to the server, so the graphic is blank. Reconnecting…";
  if (message.fault) return `${message.fault} The graphic is blank.`;
  if (message.output?.air === "out") return "Out. Nothing goes on air until you take it in.";
  if (message.picture) return message.output?.air === "in" ? "In. It stays on air until you take it out." : "Auto. It leaves when the advice does.";
  return message.output?.air === "in" ? "In, but there is nothing current to show." : "Auto. It comes in with the next advice.";
}

/** @param {Output} output */
function fillForm(output) {
  filledFrom = JSON.stringify(output);
  const colours = { bg: `#${output.bg}`, fg: `#${output.fg}`, accent: `#${output.accent}` };
  for (const [setting, value] of Object.entries({ ...output, ...colours, delay: parseFloat(output.delay) })) {
    const field = /** @type {HTMLInputElement | null} */ (form.elements.namedItem(setting));
    // What the operator is typing is left alone.
    if (!field || (field === document.activeElement && field.dataset.typed)) continue;
    if (field.type === "checkbox") field.checked = Boolean(value);
    else field.value = String(value);
  }
}

function drawAddresses() {
  const { value: token } = /** @type {HTMLInputElement} */ (byId("token"));
  const query = new URLSearchParams(token ? { token } : {});
  showAddress("address", path, query);
  showAddress("vmix", `/v1${path}/vmix`, query);
  showAddress("button-box", `/v1${path}`);
}

form.addEventListener("input", (event) => (/** @type {HTMLElement} */ (event.target).dataset.typed = "true"));
form.addEventListener("change", (event) => {
  const field = /** @type {HTMLInputElement} */ (event.target);
  delete field.dataset.typed;
  put({ [field.name]: field.type === "checkbox" ? field.checked : field.value });
  // The I, O and A keys are ignored while a text field has the focus.
  if (field.type === "text") field.blur();
});
form.addEventListener("submit", (event) => event.preventDefault());

for (const button of airButtons) button.addEventListener("click", () => put({ air: button.dataset.air ?? "" }));
addEventListener("keydown", (event) => {
  const air = KEYS[event.key.toLowerCase()];
  const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text" && !event.target.readOnly;
  if (!air || isTyping || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  // A focused <select> would otherwise jump to the choice that begins with the letter.
  event.preventDefault();
  put({ air });
});

document.title = `${name} · Leadoff`;
show("name", name);
/** @type {HTMLIFrameElement} */ (byId("preview")).src = address(path, { preview: 1 }).href;
/** @type {HTMLIFrameElement} */ (byId("programme")).src = address(path).href;
/** @type {HTMLAnchorElement} */ (byId("ograf")).href = address(`/v1${path}/ograf`).href;
byId("token").addEventListener("input", drawAddresses);
new Source(location.origin, { ...Object.fromEntries(address(path).searchParams), output: name }, draw);
drawAddresses();
initCopyButtons();
initThemeButton();
keepAwake();
