// The colour scale. It is the same in every report, so that two of them compare. It runs from dark
// red to blue without green, and lines thin out along it, so it works without colour vision.

/** @import { Verdict } from "./data" */
import { html } from "./dom.js";
import { countText } from "./format.js";

/**
 * @typedef {object} Band
 * @property {string} style a class of style/colours.css
 * @property {string} label
 * @property {number} width of a line on the map, in pixels
 * @property {number} most the largest value in the band; NaN if values do not decide
 */

/** @typedef {{title: string, bands: Band[]}} Scale */

const UNSTABLE = { style: "band-0", label: "unstable", width: 9, most: 0 };
const LIGHT = { style: "band-none", label: "light", width: 2.5, most: NaN };
const UNSETTLED = { style: "band-unsettled", label: "not settled", width: 3.5, most: NaN };

/** @type {Scale} */
export const EXPONENTS = {
  title: "Tail exponent",
  bands: [
    UNSTABLE,
    { style: "band-1", label: "≤ 1", width: 8.5, most: 1 },
    { style: "band-2", label: "1–2", width: 7, most: 2 },
    { style: "band-3", label: "2–3", width: 6, most: 3 },
    { style: "band-4", label: "3–5", width: 5, most: 5 },
    { style: "band-5", label: "5–10", width: 4, most: 10 },
    { style: "band-6", label: "10–100", width: 3.2, most: 100 },
    { style: "band-7", label: "> 100", width: 2.6, most: Infinity },
    LIGHT,
    UNSETTLED,
  ],
};

/**
 * Sums of betas are inexact, so a value that ties with a band's end belongs to it.
 * @param {Scale} scale
 * @param {number} value
 */
export const bandOf = (scale, value) =>
  scale.bands.find((band) => value <= band.most * (1 + 1e-9)) ?? UNSETTLED;

/** @param {Verdict} verdict */
export function exponentBand({ tail_exponent, status }) {
  if (tail_exponent !== null) return bandOf(EXPONENTS, tail_exponent);
  return status === "light" ? LIGHT : UNSETTLED;
}

/** @param {string} style */
export const swatch = (style) => html("span", `swatch ${style}`);

/**
 * Shows every band of values, and the special ones that are in use.
 * @param {Scale} scale
 * @param {Band[]} used
 */
export function scaleLegend(scale, used) {
  const entries = scale.bands.map((band) => {
    const count = used.filter((other) => other === band).length;
    const tally = count > 0 && html("small", "", countText(count));
    return (count > 0 || band.most > 0) && html("li", "", swatch(band.style), band.label, tally);
  });
  return html("ul", "legend", html("li", "legend-title", scale.title), ...entries);
}
