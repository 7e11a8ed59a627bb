// A queue's sampled curves: against the buffer, and against the length of an interval.

/** @import { Pair } from "./chart.js" */
/** @import { RiskQueue, Sampled } from "./data" */
/** @import { Child } from "./dom.js" */
/** @import { TailPoint } from "./tails.js" */
import { Chart, PANEL_CHART, chanceAxis, logAxis, sizeAxis } from "./chart.js";
import { html } from "./dom.js";
import { bitsText, durationText } from "./format.js";
import { probabilityReading, withInterval } from "./measures.js";
import { cautions, factList } from "./parts.js";
import { chancePowers, drawEstimates, seenPoints } from "./tails.js";

const CURVE_CHART = { ...PANEL_CHART, height: 220 };

/** @type {Record<string, string | undefined>} */
const DOUBTS = {
  imprecise: "the work limit came before the precision, so try a larger --effort",
  "few-weights": "a few samples give most of it, so its interval is only a guide",
  unreached: "no sample reached it, so it is the quick estimate",
  low: "it is far below the quick estimate, so a way to overflow may have been missed",
  "feeders-left-out": "some queues upstream were not replayed, and its interval is widened",
  "beside-tcp": "what the queue's TCP costs the other sessions is allowed for only roughly",
  starved: "long sessions that go first at times make transfers pile up, so they may be far slower",
  "no-buffer": "the queue has no buffer size, so this is its figure with no buffer at all",
  "from-readings": "without a mix it rests on how the readings vary, and is rough",
  saturated: "the link was full for whole readings, so the truth may lie near the upper end",
};

/** Says what "*" stands for. @param {(Sampled | null | undefined)[]} figures */
export function doubtCautions(figures) {
  const names = new Set(figures.flatMap((figure) => figure?.doubts ?? []));
  return cautions([...names].map((name) => `* A figure is in doubt: ${DOUBTS[name] ?? name}.`));
}

/** @type {(points: TailPoint[]) => Pair[]} */
export const logPairs = (points) =>
  points.map(({ level, probability }) => [Math.log10(level), Math.log10(probability)]);

/** @type {(points: TailPoint[]) => number[]} */
const levelPowers = (points) => logPairs(points).map(([x]) => x);

/** @param {RiskQueue} queue @returns {Child[]} */
function bufferCurve({ tail, overflow, buffer, capacity }) {
  const levels = seenPoints(tail).sort((a, b) => a.level - b.level);
  const own = seenPoints(overflow && buffer !== null ? [{ ...overflow, level: buffer }] : []);
  if (levels.length === 0) return [];
  const all = [...levels, ...own];
  const across = sizeAxis("Backlog z", levelPowers(all));
  const chart = new Chart(across, chanceAxis("P(backlog > z)", chancePowers(all)), CURVE_CHART);
  const sizeText = (/** @type {number} */ bits) =>
    `${bitsText(bits)} (${durationText(bits / capacity)})`;
  chart.line("line route-0", logPairs(all.sort((a, b) => a.level - b.level)));
  drawEstimates(chart, levels, "Backlog", "route-0", sizeText);
  drawEstimates(chart, own, "", "band-1", sizeText);
  if (own.length > 0) chart.explain("dot band-1", "Overflow at its buffer");
  return [html("h3", "", "Against the buffer"), chart.element];
}

/** @param {RiskQueue} queue @returns {Child[]} */
function windowCurve({ windows }) {
  const all = windows.map((point) => ({ ...point, level: point.length }));
  all.sort((a, b) => a.level - b.level);
  const seen = seenPoints(all);
  const title = html("h3", "", "The chance that a whole interval is overloaded");
  const facts = factList(
    all.map((point) => [durationText(point.length), withInterval(probabilityReading(point))]),
  );
  if (seen.length < 2) return all.length > 0 ? [title, facts] : [];
  const ticks = seen.map(({ level }) => ({ at: Math.log10(level), text: durationText(level) }));
  const across = { ...logAxis("Length of the interval", levelPowers(seen), String), ticks };
  const chart = new Chart(across, chanceAxis("P(overloaded)", chancePowers(seen)), CURVE_CHART);
  chart.line("line route-2", logPairs(seen));
  drawEstimates(chart, seen, "Sampled", "route-2", durationText);
  return [title, facts, chart.element];
}

/** @param {RiskQueue} queue */
export const queueCurves = (queue) => [...bufferCurve(queue), ...windowCurve(queue)];
