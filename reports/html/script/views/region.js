// The page of "region". The chart shows the last two classes, for chosen counts of any others.

/** @import { Pair } from "../chart.js" */
/** @import { PageData, Region } from "../data" */
/** @import { View } from "../parts.js" */
import { Chart, LARGE_CHART, linearAxis } from "../chart.js";
import { fill, html } from "../dom.js";
import { amountText, bitsText, countText, numberText } from "../format.js";
import { formulaCautions, rateBars } from "../parts.js";

const MOST_CORNERS = 60;

/**
 * The count of each class at which it alone would take the capacity that the fixed counts leave.
 * @param {Region} result
 * @param {number[]} fixed
 */
function saturatingCounts({ capacity, background_load, axes }, fixed) {
  const used = fixed.reduce((sum, count, i) => sum + count * axes[i].unit_load, background_load);
  return axes.slice(fixed.length).map((axis) => (capacity - used) / axis.unit_load);
}

/**
 * @param {Region} result
 * @param {number[]} fixed
 */
function regionChart(result, fixed) {
  const corners = result.boundary
    .filter((row) => fixed.every((count, i) => row[i] === count))
    .map((row) => /** @type {Pair} */ (row.slice(-2)));
  if (corners.length === 0) return html("p", "", "These counts alone are not admissible.");
  const names = result.axes.slice(-2).map((axis) => axis.class);
  const [right, top] = saturatingCounts(result, fixed);
  const [across, up] = [right, top].map((most, i) => linearAxis(`Count of ${names[i]}`, most, 1));
  const chart = new Chart(across, up, LARGE_CHART);
  /** @type {Pair[]} */
  const steps = corners.flatMap(([x, y], i) => [
    [corners[i - 1]?.[0] ?? x, y],
    [x, y],
  ]);
  steps.push([corners[corners.length - 1][0], 0]);
  chart.line("area route-0", [[corners[0][0], 0], ...steps], "Admissible");
  chart.line("line route-0", steps);
  chart.line(
    "dashed band-2",
    [
      [0, top],
      [right, 0],
    ],
    "Stability line: mean load equals capacity",
  );
  for (const [x, y] of corners.length <= MOST_CORNERS ? corners : [])
    chart.dot("dot route-0", [x, y], `${x} × ${names[0]}, ${y} × ${names[1]}`);
  return chart.element;
}

/** @param {Region} result */
function slicedChart(result) {
  const slot = html("div");
  const sliders = result.axes.slice(0, -2).map((axis, i) => {
    const max = result.boundary.reduce((most, row) => Math.max(most, row[i]), 0);
    const input = html("input", { type: "range", min: 0, max, value: 0 });
    const output = html("output");
    return { input, output, element: html("label", "slider", axis.class, input, output) };
  });
  const draw = () => {
    for (const { input, output } of sliders) output.value = input.value;
    const fixed = sliders.map(({ input }) => input.valueAsNumber);
    fill(slot, [regionChart(result, fixed)]);
  };
  for (const { input } of sliders) input.addEventListener("input", draw);
  draw();
  return html("div", "", ...sliders.map((slider) => slider.element), slot);
}

/** @param {Region} result with one class */
function regionBars(result) {
  const [[admitted]] = result.boundary;
  const [saturating] = saturatingCounts(result, []);
  return rateBars([
    [`Admissible count of ${result.axes[0].class}`, admitted, "route-0", countText(admitted)],
    ["Mean load equals capacity at", saturating, "band-2", numberText(saturating)],
  ]);
}

/** @type {(data: PageData<Region>) => View} */
export const regionView = ({ result }) => {
  const draw = result.axes.length === 1 ? regionBars : slicedChart;
  const warnings = formulaCautions(result, result.boundary.length);
  return {
    figures: [
      { label: "Target", value: String(result.target) },
      { label: "Capacity", value: amountText(result.capacity) },
      { label: "Buffer", value: bitsText(result.buffer) },
    ],
    body:
      result.boundary.length > 0 ? html("section", "card plot", draw(result), ...warnings) : null,
    keepsListings: true,
  };
};
