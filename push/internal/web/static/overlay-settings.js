/** What the overlay's address may set, and the values it has otherwise. */
export const DEFAULTS = { position: "bottom-left", scale: "1", bg: "0e1c2f", fg: "ffffff", accent: "ffc53d", steals: "lead", delay: "" };

/** @type {Record<string, string>} */
const PLACES = { top: "start", bottom: "end", left: "start", center: "center", right: "end" };

/** Navy or white, whichever reads better on a colour. @param {string} hex six digits */
function inkOn(hex) {
  const [r, g, b] = [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16));
  return 0.299 * r + 0.587 * g + 0.114 * b > 140 ? "#0e1c2f" : "#fff";
}

/**
 * Reads the address. A wrong look falls back to the default, but a wrong delay
 * goes to the server as it is, to be refused: better no graphic than an early one.
 * @param {URLSearchParams} query
 */
export function readSettings(query) {
  /** @param {keyof typeof DEFAULTS} name @param {RegExp} form */
  const read = (name, form) => form.exec(query.get(name) ?? "")?.[1] ?? DEFAULTS[name];
  /** @param {"bg" | "fg" | "accent"} name */
  const colour = (name) => read(name, /^#?([\da-f]{6}|[\da-f]{3})$/i).replace(/^(.)(.)(.)$/, "$1$1$2$2$3$3");
  return {
    place: read("position", /^((?:top|bottom)-(?:left|center|right))$/).split("-").map((word) => PLACES[word]).join(" "),
    steals: read("steals", /^(lead|all|none)$/),
    delay: query.get("delay") ?? "",
    style: {
      "--scale": String(Math.min(Math.max(Number(read("scale", /^(\d*\.?\d+)$/)), 0.5), 2)),
      "--bg": `#${colour("bg")}`,
      "--fg": `#${colour("fg")}`,
      "--accent": `#${colour("accent")}`,
      "--on-accent": inkOn(colour("accent")),
    },
  };
}
