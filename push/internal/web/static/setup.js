import { pageSubject as gameId } from "./api.js";
import { offerThemes } from "./device.js";
import { byId, show } from "./dom.js";
import { Live } from "./live.js";
import { DEFAULTS } from "./overlay-settings.js";

/** @type {HTMLFormElement} */
const form = byId("settings");

/** @param {string} path @param {URLSearchParams} query */
const address = (path, query) => `${location.origin}${path}?${query}`.replace(/\?$/, "");

function draw() {
  const query = new URLSearchParams();
  for (const [name, entered] of new FormData(form)) {
    const value = String(entered).replace(/^#/, "");
    const unchanged = Object.entries(DEFAULTS).some(([setting, usual]) => setting === name && usual === value);
    if (value && !unchanged) query.set(name, name === "delay" ? `${value}s` : value);
  }
  const id = encodeURIComponent(gameId);
  const data = new URLSearchParams([...query].filter(([name]) => name === "delay" || name === "token"));
  /** @type {HTMLInputElement} */ (byId("address")).value = address(`/games/${id}/overlay`, query);
  /** @type {HTMLInputElement} */ (byId("vmix")).value = address(`/v1/games/${id}/vmix`, data);
  query.set("preview", "1");
  /** @type {HTMLIFrameElement} */ (byId("preview")).contentWindow?.location.replace(address(`/games/${id}/overlay`, query));
}

for (const id of ["address", "vmix"]) {
  /** @type {HTMLInputElement} */
  const field = byId(id);
  field.addEventListener("focus", () => field.select());
}
form.addEventListener("change", draw);
form.addEventListener("submit", (event) => event.preventDefault());
new Live(gameId, (update) => update && show("caption", update.caption));
offerThemes();
draw();
