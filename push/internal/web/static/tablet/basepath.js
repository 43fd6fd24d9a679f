/** @import { Curve } from "../common/types.js" */

import { fill, svg } from "../common/dom.js";

const MAX_FT = 20;
const BAG_FT = 1.5;
/** Few runners have been measured outside these leads. */
const MEASURED_FT = [6, 16];
/** The pickoff risk at the top of the picture. */
const MAX_RISK = 0.04;
/** Half the slider's thumb. */
const THUMB_PX = 14;

/**
 * Draws the first twenty feet from the bag to scale, and lines the slider up under them.
 * @param {SVGElement} picture
 * @param {HTMLElement} slider
 * @param {{curve?: Curve, range?: [number, number], marker?: number | null, trial?: number | null}} marks
 */
export function drawBasePath(picture, slider, { curve, range, marker = null, trial = null }) {
  const { width, height } = picture.getBoundingClientRect();
  if (width <= THUMB_PX) return;
  const scale = (width - THUMB_PX - 2) / (MAX_FT + BAG_FT);
  /** @param {number} ft */
  const x = (ft) => 2 + (ft + BAG_FT) * scale;
  const [top, bottom] = [height - 46, height - 20];
  /** @param {number} risk */
  const y = (risk) => top - (risk / MAX_RISK) * top;
  /** @param {string} kind @param {number} from @param {number} to */
  const strip = (kind, from, to) => svg("rect", { class: kind, x: x(from), width: x(to) - x(from), y: top, height: bottom - top });
  /** @param {number} at @param {number} baseline @param {string} text @param {string} [anchor] */
  const label = (at, baseline, text, anchor = "middle") => svg("text", { x: at, y: baseline, "text-anchor": anchor }, text);

  const risks = curve?.pickoff_chance.map((risk, step) => `${x(step / 10)},${y(risk)}`).join(" ");
  const ticks = Array.from({ length: MAX_FT / 2 + 1 }, (_, i) => label(x(2 * i), height - 3, i ? String(2 * i) : "0 ft"));
  fill(picture,
    svg("pattern", { id: "hatch", width: 8, height: 8, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" },
      svg("path", { class: "hatch", d: "M4 0v8" })),
    svg("path", { class: "rule", d: `M${x(0)} ${y(MAX_RISK / 2)}H${x(MAX_FT)}` }),
    label(x(0) - 4, y(MAX_RISK / 2) + 5, `${50 * MAX_RISK}%`, "end"),
    label(x(0), 13, "The red curve is the model’s pickoff risk at each lead", "start"),
    risks ? svg("polygon", { class: "risk", points: `${risks} ${x(MAX_FT)},${top}` }) : null,
    strip("dirt", 0, MAX_FT), strip("thin", 0, MEASURED_FT[0]), strip("thin", MEASURED_FT[1], MAX_FT),
    strip("bag", -BAG_FT, 0),
    scale > 20 && svg("text", { x: x(-BAG_FT / 2), y: bottom - 8, "text-anchor": "middle", style: "fill:#0e1c2f" }, "1st"),
    scale > 20 && label(x(MEASURED_FT[0] / 2), bottom - 8, "little data"),
    range ? strip("good", range[0], range[1]) : null,
    trial !== null && svg("path", { class: "trial", d: `M${x(trial)} 0V${bottom}` }),
    marker !== null && svg("path", { class: "marker", d: `M${x(marker)} ${bottom - 2}l-12-38h24z` }),
    ...ticks);
  slider.style.marginLeft = `${x(0) - THUMB_PX}px`;
}
