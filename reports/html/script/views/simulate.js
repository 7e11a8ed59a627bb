// The page of "simulate".

/** @import { Pair } from "../chart.js" */
/** @import { PageData, SimulatedQueue, Simulation } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { Reading } from "../measures.js" */
/** @import { View } from "../parts.js" */
import { Chart, PANEL_CHART, chanceAxis, sizeAxis } from "../chart.js";
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import { amountText, bitsText, numberText, percentText, shareText } from "../format.js";
import { byName } from "../load.js";
import { Stage } from "../map/stage.js";
import { EXPONENT, LOSS, OVERFLOW, overflowFacts, probabilityReading } from "../measures.js";
import {
  queueColourings,
  rankedBy,
  readingColumn,
  withInterval,
  worstFigure,
} from "../measures.js";
import { cautions, factList, heading, shareFigure } from "../parts.js";
import { CHANCES } from "../scale.js";
import { priorityDetails, slowedClasses, slowestFigure, throughputTab } from "../service.js";
import { numberColumn } from "../table.js";
import { chancePowers, drawEstimates, seenPoints } from "../tails.js";

/** @type {(through: Pair, slope: number, ends: number[]) => Pair[]} */
const straightLine = ([x, y], slope, ends) => ends.map((end) => [end, y + slope * (end - x)]);

/**
 * The theory gives a slope and no height, so its line is drawn through the start of the fit. It
 * says nothing of a buffer too small for one.
 * @param {SimulatedQueue} queue
 */
function tailChart({ tail, fit, tail_exponent, buffer }) {
  const points = seenPoints(tail);
  if (points.length === 0) return html("p", "", "This run saw no backlog at the levels measured.");
  const levels = points.map((point) => Math.log10(point.level));
  const chart = new Chart(
    sizeAxis("Backlog z", levels),
    chanceAxis("P(backlog > z)", chancePowers(points)),
    PANEL_CHART,
  );
  const lastSound = points.filter((point) => !point.few_events).at(-1) ?? points[0];
  const start = fit ? [fit.from, fit.probability] : [lastSound.level, lastSound.probability];
  const through = /** @type {Pair} */ (start.map(Math.log10));
  if (tail_exponent && (fit || buffer === null)) {
    const line = straightLine(through, -tail_exponent, [chart.across.low, chart.across.high]);
    chart.line("dashed band-2", line, `Predicted slope −${numberText(tail_exponent)}`);
  }
  if (fit) {
    const line = straightLine(through, fit.slope, [fit.from, fit.to].map(Math.log10));
    chart.line("line route-0", line, `Fitted slope −${(-fit.slope).toFixed(2)}`);
  }
  drawEstimates(chart, points, "Simulated");
  return chart.element;
}

/** @param {SimulatedQueue} queue */
function simulatedFacts(queue) {
  const { fit, loss, buffer, busy, largest_backlog } = queue;
  return factList([
    ...overflowFacts(queue),
    [
      "Loss rate",
      !!loss && `${amountText(loss.rate)} (${amountText(loss.low)} to ${amountText(loss.high)})`,
    ],
    ["Time backlogged", withInterval(probabilityReading(busy))],
    ["Largest backlog", bitsText(largest_backlog)],
    ["Buffer", buffer !== null && bitsText(buffer)],
    ["Fitted exponent, 95%", fit && `${Math.abs(fit.high).toFixed(2)} to ${(-fit.low).toFixed(2)}`],
    ["Fit range", fit && `${amountText(fit.from)} to ${amountText(fit.to)}`],
  ]);
}

const UNSEEN_REMARK = "Measured in this run. Where it saw none, the event may only be rare.";

/**
 * What was measured leads: overflow, or without buffers the time with a backlog.
 * @param {SimulatedQueue[]} queues
 */
function simulatedColourings(queues) {
  const marks = queues.map(({ name, busy }) => {
    const { band, text } = /** @type {Reading} */ (probabilityReading(busy));
    return /** @type {const} */ ([name, { band, key: name, tip: `backlogged ${text}` }]);
  });
  const scale = { ...CHANCES, title: "Time backlogged" };
  const backlog = { label: "Backlog", leads: true, paints: [{ scale, queues: new Map(marks) }] };
  return [...queueColourings(queues, OVERFLOW), backlog].map((colouring) => {
    const [paint] = colouring.paints;
    if (colouring.label === "Load") return colouring;
    const predicted = { scale: { ...paint.scale, title: "Predicted exponent" } };
    const extra = colouring.label === "Exponent" ? predicted : { remark: UNSEEN_REMARK };
    return { ...colouring, paints: [{ ...paint, ...extra }] };
  });
}

/**
 * @param {SimulatedQueue[]} queues
 * @returns {Tab<SimulatedQueue>}
 */
const simulatedTab = (queues) => ({
  label: "Queues",
  hint: "Choose a queue to see what was measured there, and its tail beside the predicted slope.",
  rows: queues,
  key: (queue) => queue.name,
  columns: [
    { title: "Queue", text: (queue) => queue.name },
    readingColumn("Overflow", OVERFLOW.read),
    { ...readingColumn("Loss", LOSS.read), cell: undefined },
    readingColumn("Backlogged", (queue) => probabilityReading(queue.busy)),
    {
      ...numberColumn("Load", (queue) => queue.load / queue.capacity, percentText),
      style: "number minor",
    },
    { ...readingColumn("Predicted", EXPONENT.read), cell: undefined },
    numberColumn(
      "Fitted",
      ({ fit }) => fit && -fit.slope,
      (exponent) => exponent.toFixed(2),
    ),
  ],
  colourings: simulatedColourings(queues),
  describe: (queue) => ({
    details: [
      heading(queue.name),
      simulatedFacts(queue),
      ...priorityDetails(queue),
      tailChart(queue),
      ...cautions(queue.warnings),
    ],
    overlays: [{ queues: [queue.name] }],
  }),
});

/** @type {(data: PageData<Simulation>) => View} */
export const simulateView = (data) => {
  const { time, fluid } = data.result;
  const hasBuffers = data.result.queues.some((queue) => queue.overflow);
  const queues = rankedBy(OVERFLOW, data.result.queues).map(({ item }) => item);
  const slowed = slowedClasses(data.result.classes ?? []);
  const ofBuffers = [
    ...worstFigure("Highest overflow", OVERFLOW, queues),
    ...worstFigure("Highest loss", LOSS, queues),
    ...(slowed.length > 0
      ? slowestFigure(slowed)
      : [{ label: "All traffic lost", value: shareText(fluid.lost / fluid.offered || 0) }]),
  ];
  const ofTails = [
    shareFigure("Queues with a backlog", queues, (queue) => queue.busy.probability > 0),
    shareFigure("With a fitted slope", queues, (queue) => queue.fit !== null),
  ];
  return {
    figures: [
      ...(hasBuffers ? ofBuffers : ofTails),
      { label: "Time simulated", value: `${numberText(time)} s` },
    ],
    body: new Explorer(new Stage(data), [
      simulatedTab(queues),
      ...(slowed.length > 0 ? [throughputTab(slowed, queues, byName(data.classes))] : []),
    ]).element,
  };
};
