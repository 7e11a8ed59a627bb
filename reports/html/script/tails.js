// Simulated chances with their intervals, on a log-log chart.

/** @import { Chart } from "./chart.js" */
/** @import { Estimate } from "./data" */
import { amountText, chanceText } from "./format.js";

/** @typedef {Estimate & {level: number}} TailPoint */

/** The points that a logarithmic axis can show. @param {TailPoint[]} points */
export const seenPoints = (points) =>
  points.filter((point) => point.level > 0 && point.probability > 0);

/** The powers of ten that the chart has to hold. @param {TailPoint[]} points */
export const chancePowers = (points) =>
  points.flatMap((point) => [point.probability / 2, point.high].map(Math.log10));

/**
 * @param {Chart} chart
 * @param {TailPoint[]} points
 */
export function drawEstimates(chart, points) {
  for (const { level, probability, low, high, few_events } of points) {
    const x = Math.log10(level);
    const interval = [low, high].map(chanceText).join(" to ");
    const tip = `${amountText(level)}: ${chanceText(probability)} (${interval})`;
    chart.line("whisker ink", [
      [x, Math.log10(Math.max(low, 0))],
      [x, Math.log10(high)],
    ]);
    chart.dot(few_events ? "hollow ink" : "dot ink", [x, Math.log10(probability)], tip);
  }
  if (points.some((point) => !point.few_events))
    chart.explain("dot ink", "Simulated, with its 95% interval");
  if (points.some((point) => point.few_events))
    chart.explain("hollow ink", "Simulated, but too few events to rely on");
}
