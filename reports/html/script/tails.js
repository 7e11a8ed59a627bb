// Sampled chances with their intervals, on a log-log chart.

/** @import { Chart } from "./chart.js" */
/** @import { Chance } from "./data" */
import { amountText, isDoubtful } from "./format.js";
import { probabilityReading, withInterval } from "./measures.js";

/** @typedef {Chance & {level: number}} TailPoint */

/** The points that a logarithmic axis can show. @param {TailPoint[]} points */
export const seenPoints = (points) =>
  points.filter(
    ({ level, probability, method }) => level > 0 && probability > 0 && method !== "negligible",
  );

/** The powers of ten that the chart has to hold. @param {TailPoint[]} points */
export const chancePowers = (points) =>
  points.flatMap((point) => [point.probability / 2, point.high].map(Math.log10));

/**
 * @param {Chart} chart
 * @param {TailPoint[]} points
 * @param {string} label of the series; "" leaves it out of the legend
 */
export function drawEstimates(chart, points, label, colour = "ink", levelText = amountText) {
  for (const point of points) {
    const { level, probability, low, high } = point;
    const x = Math.log10(level);
    const tip = `${levelText(level)}: ${withInterval(probabilityReading(point))}`;
    chart.line(`whisker ${colour}`, [
      [x, Math.log10(Math.max(low, 0))],
      [x, Math.log10(high)],
    ]);
    chart.dot(
      `${isDoubtful(point) ? "hollow" : "dot"} ${colour}`,
      [x, Math.log10(probability)],
      tip,
    );
  }
  if (label && points.some((point) => !isDoubtful(point)))
    chart.explain(`dot ${colour}`, `${label}, with its 95% interval`);
  const doubt = points.some((point) => point.few_events) ? "too few events to rely on" : "in doubt";
  if (label && points.some(isDoubtful)) chart.explain(`hollow ${colour}`, `${label}, but ${doubt}`);
}
