// The harm that a failure adds: what it does to the queue that it hurts most.

/** @import { Scenario } from "./data" */
/** @import { Measure } from "./measures.js" */
/** @import { Scale } from "./scale.js" */
import { numberText, percentText, shareText } from "./format.js";
import { EXPONENT, LOAD } from "./measures.js";
import { bandOf, makeBand } from "./scale.js";

/**
 * @param {string} title
 * @param {[label: string, most: number][]} steps five, from the mildest
 * @returns {Scale}
 */
const harmSteps = (title, steps) => ({
  title,
  bands: [
    makeBand("none", "none", 0),
    ...steps.map(([label, most], i) => makeBand(5 - i, label, most)),
    makeBand(0, "cuts traffic off"),
  ],
});

/** @param {Measure} measure */
export function harmScale(measure) {
  if (measure === EXPONENT)
    return harmSteps("Fall of an exponent", [
      ["≤ 10%", 0.1],
      ["≤ 25%", 0.25],
      ["≤ 50%", 0.5],
      ["more", 1 - 1e-8],
      ["to unstable", Infinity],
    ]);
  if (measure === LOAD)
    return harmSteps("Points of load added", [
      ["≤ 5", 0.05],
      ["≤ 10", 0.1],
      ["≤ 20", 0.2],
      ["≤ 40", 0.4],
      ["more", Infinity],
    ]);
  return harmSteps("Overflow added", [
    ["≤ 1e-4", 1e-4],
    ["≤ 0.1%", 1e-3],
    ["≤ 1%", 1e-2],
    ["≤ 10%", 0.1],
    ["more", Infinity],
  ]);
}

/**
 * @param {Scenario} scenario
 * @param {Measure} measure
 * @param {Scale} scale that of the measure
 */
export function harmBand({ harm, cuts_off }, measure, scale) {
  if (cuts_off) return scale.bands[scale.bands.length - 1];
  if (!harm || measure !== EXPONENT) return bandOf(scale, harm?.amount ?? 0);
  const fall = harm.before === null ? 0.99 : 1 - harm.after / harm.before;
  return bandOf(scale, harm.after === 0 ? Infinity : fall);
}

/**
 * "1.2% → 14%".
 * @param {Scenario} scenario
 * @param {Measure} measure
 */
export function harmText({ harm }, measure) {
  const format = measure === EXPONENT ? numberText : measure === LOAD ? percentText : shareText;
  return harm ? `${format(harm.before ?? Infinity)} → ${format(harm.after)}` : "";
}
