// The page of "mux".

/** @import { Pair } from "../chart.js" */
/** @import { Chance, Mux, MuxPoint, PageData } from "../data" */
/** @import { Figure, View } from "../parts.js" */
import { Chart, LARGE_CHART, chanceAxis, linearAxis, sizeAxis } from "../chart.js";
import { doubtCautions, logPairs } from "../curves.js";
import { html } from "../dom.js";
import {
  bitsText,
  enoughText,
  monthlyText,
  numberText,
  percentText,
  powerOfTenText,
} from "../format.js";
import { clamp } from "../geometry.js";
import { LOSS, OVERFLOW, worstFigure } from "../measures.js";
import { formulaCautions } from "../parts.js";
import { chancePowers, drawEstimates, seenPoints } from "../tails.js";

const MEASURES = [
  ["tail_probability", "Tail", "route-0"],
  ["tail_all_sets", "Tail over all sets", "route-1"],
  ["overflow_probability", "Overflow", "route-2"],
  ["loss_fraction", "Loss fraction", "band-3"],
  ["many_sources", "Many sources", "route-0"],
  ["chernoff", "Chernoff", "route-1"],
  ["poisson_bound", "M/G/1 bound", "route-2"],
  ["single_source_bound", "Single-source bound", "band-3"],
];

const MOST_DOTS = 40;
const LEAST_POWER = -20; // steeper curves leave the chart here rather than flatten the others
const GUIDE_STEPS = 60;

/** The measures that the regime has, in powers of ten. @param {MuxPoint[]} curve */
function measureSeries(curve) {
  const series = MEASURES.map(([field, label, style]) => {
    const pairs = curve.map((point) => [Math.log10(point.buffer), point[`log10_${field}`] ?? NaN]);
    const finite = /** @type {Pair[]} */ (pairs.filter((pair) => pair.every(Number.isFinite)));
    const isDoubted = curve.some((point) => point.doubtful?.includes(field));
    return { label, style, pairs: finite, isDoubted };
  });
  return series.filter(({ pairs }) => pairs.length > 0);
}

/** The one that the predicted decay is about. @param {ReturnType<typeof measureSeries>} series */
const leadingSeries = (series) =>
  series.find(({ label }) => label === "Tail" || label === "M/G/1 bound");

/**
 * B^-exponent exp(-decay B), through the given point.
 * @param {Mux} result
 * @param {Pair} through
 * @param {number[]} span
 */
function predictedDecay({ exponent, decay_rate }, [x, y], [low, high]) {
  const [power, decay] = [exponent ?? 0, decay_rate ?? 0];
  const pairs = Array.from({ length: GUIDE_STEPS + 1 }, (_, i) => {
    const at = low + ((high - low) * i) / GUIDE_STEPS;
    const fall = power * (at - x) + decay * (10 ** at - 10 ** x) * Math.LOG10E;
    return /** @type {Pair} */ ([at, y - fall]);
  });
  const parts = [
    power > 0 && `slope −${numberText(power)}`,
    decay > 0 && `decay exp(−${numberText(decay)} B)`,
  ].filter(Boolean);
  return parts.length > 0 ? { pairs, label: `Predicted ${parts.join(" and ")}` } : null;
}

/**
 * @param {MuxPoint[]} curve
 * @param {(estimate: NonNullable<MuxPoint["estimate"]>) => Chance | null | undefined} read
 */
const estimatedPoints = (curve, read) =>
  seenPoints(
    curve.flatMap(({ buffer, estimate }) => {
      const chance = estimate && read(estimate);
      return chance ? { ...chance, level: buffer } : [];
    }),
  );

/** @param {Mux} result */
function chanceChart(result) {
  const series = measureSeries(result.curve);
  const overflow = estimatedPoints(result.curve, (estimate) => estimate.overflow);
  const tail = estimatedPoints(result.curve, (estimate) => estimate.tail);
  const simulated = seenPoints(
    result.curve.flatMap(({ buffer, simulated }) => {
      if (!simulated) return [];
      const { value, interval, few_events } = simulated.tail_probability;
      return { level: buffer, probability: value, low: interval[0], high: interval[1], few_events };
    }),
  );
  const sampled = [...overflow, ...tail, ...simulated];
  if (series.length === 0 && sampled.length === 0) return null;
  const sizes = result.curve.map((point) => Math.log10(point.buffer));
  const across = sizeAxis("Buffer B", sizes);
  const leading = leadingSeries(series);
  const guide =
    leading &&
    predictedDecay(result, leading.pairs[leading.pairs.length - 1], [across.low, across.high]);
  const drawn = [
    ...series.flatMap(({ pairs }) => pairs),
    ...(sizes.length === 1 && guide ? guide.pairs : []),
  ];
  const floor = Math.min(LEAST_POWER, ...(leading?.pairs ?? drawn).map(([, y]) => y - 2));
  const powers = [...drawn.map(([, y]) => clamp(y, floor, 0)), ...chancePowers(sampled)];
  const chart = new Chart(across, chanceAxis("Probability", powers), LARGE_CHART);
  chart.line("line band-1", logPairs(overflow));
  drawEstimates(chart, overflow, "Estimate of overflow", "band-1", bitsText);
  chart.line("line route-3", logPairs(tail));
  drawEstimates(chart, tail, "Estimate of the tail", "route-3", bitsText);
  for (const { label, style, pairs, isDoubted } of series) {
    const caveat = isDoubted ? ", which does not hold at some points" : "";
    chart.line(`${isDoubted ? "dashed" : "line"} ${style}`, pairs, `${label} by formula${caveat}`);
    for (const [x, y] of pairs.length <= MOST_DOTS ? pairs : [])
      chart.dot(`dot ${style}`, [x, y], `${label} at ${bitsText(10 ** x)}: ${powerOfTenText(y)}`);
  }
  if (guide) chart.line("dashed band-2", guide.pairs, guide.label);
  drawEstimates(chart, simulated, "Simulated");
  return chart.element;
}

/** When each buffer has its own capacity, all chances equal the target. @param {Mux} result */
function capacityChart({ curve }) {
  const most = Math.max(...curve.map((point) => point.capacity));
  /** @type {Pair[]} */
  const pairs = curve.map((point) => [Math.log10(point.buffer), point.capacity]);
  const sizes = pairs.map(([x]) => x);
  const chart = new Chart(sizeAxis("Buffer B", sizes), linearAxis("Capacity", most), LARGE_CHART);
  chart.line("line route-0", pairs, "The least capacity that meets the target");
  return chart.element;
}

/**
 * @param {Mux} result
 * @returns {Figure[]}
 */
function muxFigures(result) {
  const first = leadingSeries(measureSeries([result]));
  const { estimate, buffer, load } = result;
  const measured = [{ ...estimate, load }];
  const overflow = estimate?.overflow;
  const figures = [
    result.solved_for && {
      label: `Least ${result.solved_for}`,
      value:
        result.solved_for === "buffer" ? bitsText(buffer) : enoughText(result[result.solved_for]),
    },
    ...worstFigure(`Time overflowing, with a buffer of ${bitsText(buffer)}`, OVERFLOW, measured),
    ...worstFigure("Traffic lost", LOSS, measured),
    !!overflow &&
      overflow.method !== "negligible" && {
        label: "Time overflowing, a month at this load",
        value: monthlyText(overflow.probability),
      },
    !estimate &&
      first && {
        label: `${first.label} at ${bitsText(buffer)}, by ${first.isDoubted ? "a formula that does not hold" : "formula"}`,
        value: powerOfTenText(first.pairs[0][1]),
      },
    !!result.exponent &&
      !result.decay_rate && { label: "Tail exponent", value: numberText(result.exponent) },
    { label: "Mean load", value: percentText(result.load / result.capacity) },
  ];
  return figures.flatMap((figure) => figure || []).slice(0, 4);
}

/** @type {(data: PageData<Mux>) => View} */
export const muxView = ({ result }) => {
  const variesCapacity = result.solved_for === "capacity" && result.curve.length > 1;
  const chart = variesCapacity ? capacityChart(result) : chanceChart(result);
  const hint = "A range of buffers, such as --buffer 1M..1G, gives whole curves.";
  const parts = [
    chart,
    chart && result.curve.length === 1 && html("p", "aside", hint),
    ...doubtCautions(result.curve.flatMap(({ estimate }) => [estimate?.overflow, estimate?.tail])),
    ...formulaCautions(result, result.curve.length),
  ];
  const body = parts.some(Boolean) ? html("section", "card plot", ...parts) : null;
  return { figures: muxFigures(result), body, keepsListings: true };
};
