// The colour scales. Each is the same in every report, so that two of them compare. They run from
// dark red to blue without green, and lines thin out along them, so they work without colour vision.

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

const BAND_WIDTHS = [8, 7, 6, 5, 4.2, 3.4, 2.8, 2.4];

/**
 * @param {number | "none" | "unsettled"} rank from 0, the worst, to 7
 * @param {string} label
 * @returns {Band}
 */
export const makeBand = (rank, label, most = NaN) => ({
  style: `band-${rank}`,
  label,
  width: typeof rank === "number" ? BAND_WIDTHS[rank] : rank === "none" ? 2 : 3,
  most,
});

const LIGHT = makeBand("none", "light");
const UNSETTLED = makeBand("unsettled", "not settled");
export const NEGLIGIBLE = {
  ...makeBand("none", "negligible"),
  style: "band-negligible",
  width: 2.2,
};
export const UNLIMITED = makeBand("unsettled", "unlimited buffer");

/** @type {Scale} */
export const EXPONENTS = {
  title: "Tail exponent",
  bands: [
    makeBand(0, "unstable", 0),
    makeBand(1, "≤ 1", 1),
    makeBand(2, "1–2", 2),
    makeBand(3, "2–3", 3),
    makeBand(4, "3–5", 5),
    makeBand(5, "5–10", 10),
    makeBand(6, "10–100", 100),
    makeBand(7, "> 100", Infinity),
    LIGHT,
    UNSETTLED,
  ],
};

/** @type {Scale} */
export const CHANCES = {
  title: "Overflow",
  bands: [
    makeBand("none", "none", 0),
    NEGLIGIBLE,
    makeBand(6, "≤ 1e-6", 1e-6),
    makeBand(5, "≤ 1e-4", 1e-4),
    makeBand(4, "≤ 0.1%", 1e-3),
    makeBand(3, "≤ 1%", 1e-2),
    makeBand(2, "≤ 10%", 0.1),
    makeBand(1, "> 10%", Infinity),
    UNLIMITED,
  ],
};

/** @type {Scale} */
export const LOADS = {
  title: "Mean load",
  bands: [
    makeBand("none", "idle", 0),
    makeBand(6, "≤ 25%", 0.25),
    makeBand(5, "≤ 50%", 0.5),
    makeBand(4, "≤ 65%", 0.65),
    makeBand(3, "≤ 80%", 0.8),
    makeBand(2, "≤ 90%", 0.9),
    makeBand(1, "< 100%", 1 - 1e-8),
    makeBand(0, "overloaded", Infinity),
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
export function exponentBand({ tail_exponent, status, bracketed }) {
  if (tail_exponent !== null) return bandOf(EXPONENTS, tail_exponent);
  return status === "light" && !bracketed ? LIGHT : UNSETTLED;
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
