// How a queue's reading changes, and the scale of a map of such changes.

/** @import { Measure, Reading } from "./measures.js" */
/** @import { Band, Scale } from "./scale.js" */
import { EXPONENT, LOAD } from "./measures.js";
import { NEGLIGIBLE, makeBand } from "./scale.js";

const LEAST_LOAD_CHANGE = 0.001;

/**
 * How far a reading moved the bad way, where 1 is a large change: half the exponent, ten times the
 * chance, or 10 points of load.
 * @param {Measure} measure
 * @param {Reading} before
 * @param {Reading} after
 */
export function harmOf(measure, before, after) {
  if (measure === LOAD) return (after.value - before.value) / 0.1;
  const [from, to] = [before, after].map(({ value, high, band }) =>
    band === NEGLIGIBLE ? high : value || 0,
  );
  if (from === to) return 0;
  return measure === EXPONENT ? Math.log2(from / to) : Math.log10(to / from);
}

/**
 * As the studies judge: a sampled figure moves only if the intervals are apart.
 * @param {Measure} measure
 * @param {Reading} before
 * @param {Reading} after
 */
export function trendOf(measure, before, after) {
  const isSlight = (/** @type {Reading} */ { band, value }) => band === NEGLIGIBLE || !(value > 0);
  const harm = harmOf(measure, before, after);
  if (Math.abs(harm) < (measure === LOAD ? LEAST_LOAD_CHANGE / 0.1 : before.isQuick ? 0.02 : 1e-3))
    return "same";
  if (measure !== EXPONENT && measure !== LOAD && isSlight(before) && isSlight(after))
    return "same";
  if (!before.isQuick && after.low <= before.high && before.low <= after.high) return "undecided";
  return harm > 0 ? "worse" : "better";
}

/**
 * @param {Measure} measure
 * @returns {Scale & {bandOf: (trend: string, harm: number) => Band}}
 */
export function changeScale(measure) {
  const [muchWorse, worse, better, muchBetter] =
    measure === EXPONENT
      ? ["halved", "lower", "higher", "doubled"]
      : measure === LOAD
        ? ["up 10+ points", "up", "down", "down 10+ points"]
        : ["10+ times more", "more", "less", "10+ times less"];
  /** @type {Record<string, Band>} */
  const bands = {
    "much worse": makeBand(1, muchWorse, 1),
    worse: makeBand(3, worse, 1),
    same: makeBand("none", "same", 1),
    better: { ...makeBand(5, better, 1), width: 4.2 },
    "much better": { ...makeBand(7, muchBetter, 1), width: 6 },
    undecided: makeBand("unsettled", "undecided"),
    added: { ...makeBand(3, "new"), style: "ink" },
  };
  return {
    title: `Change in ${measure.label.toLowerCase()}`,
    bands: Object.values(bands),
    bandOf: (trend, harm) =>
      (Math.abs(harm) >= 1 - 1e-9 && bands[`much ${trend}`]) || (bands[trend] ?? bands.same),
  };
}
