// The page of "simulate".

/** @import { Pair } from "../chart.js" */
/** @import { PageData, SimulatedQueue, Simulation } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { View } from "../parts.js" */
import { Chart, LARGE_CHART, chanceAxis, sizeAxis } from "../chart.js";
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import { amountText, chanceText, exponentText } from "../format.js";
import { numberText, percentText } from "../format.js";
import { createMaps } from "../map/map.js";
import { cautions, factList, heading, shareFigure } from "../parts.js";
import { EXPONENTS, exponentBand } from "../scale.js";
import { exponentColumn, numberColumn } from "../table.js";
import { chancePowers, drawEstimates, seenPoints } from "../tails.js";

/** @type {(through: Pair, slope: number, ends: number[]) => Pair[]} */
const straightLine = ([x, y], slope, ends) => ends.map((end) => [end, y + slope * (end - x)]);

/**
 * The theory gives a slope and no height, so its line is drawn through the start of the fit.
 * @param {SimulatedQueue} queue
 */
function tailChart({ tail, fit, tail_exponent }) {
  const points = seenPoints(tail);
  if (points.length === 0) return html("p", "", "This run saw no backlog at the levels measured.");
  const levels = points.map((point) => Math.log10(point.level));
  const chart = new Chart(
    sizeAxis("Backlog z", levels),
    chanceAxis("P(backlog > z)", chancePowers(points)),
    LARGE_CHART,
  );
  const lastSound = points.filter((point) => !point.few_events).at(-1) ?? points[0];
  const start = fit ? [fit.from, fit.probability] : [lastSound.level, lastSound.probability];
  const through = /** @type {Pair} */ (start.map(Math.log10));
  if (tail_exponent) {
    const line = straightLine(through, -tail_exponent, [chart.across.low, chart.across.high]);
    chart.line("dashed band-2", line, `Predicted slope −${numberText(tail_exponent)}`);
  }
  if (fit) {
    const line = straightLine(through, fit.slope, [fit.from, fit.to].map(Math.log10));
    chart.line("line route-0", line, `Fitted slope −${(-fit.slope).toFixed(2)}`);
  }
  drawEstimates(chart, points);
  return chart.element;
}

/** @param {SimulatedQueue} queue */
function simulatedFacts({ fit, loss, buffer, largest_backlog }) {
  return factList([
    ["Fitted exponent, 95%", fit && `${Math.abs(fit.high).toFixed(2)} to ${(-fit.low).toFixed(2)}`],
    ["Fit range", fit && `${amountText(fit.from)} to ${amountText(fit.to)}`],
    ["Largest backlog", amountText(largest_backlog)],
    ["Buffer", buffer !== null && amountText(buffer)],
    [
      "Loss rate",
      loss && `${amountText(loss.rate)} (${amountText(loss.low)} to ${amountText(loss.high)})`,
    ],
  ]);
}

/**
 * @param {SimulatedQueue[]} queues
 * @returns {Tab<SimulatedQueue>}
 */
function simulatedTab(queues) {
  const marks = new Map(
    queues.map((queue) => {
      const tip = queue.status ? `predicted exponent ${exponentText(queue)}` : "no prediction";
      return [queue.name, { band: exponentBand(queue), key: queue.name, tip }];
    }),
  );
  return {
    label: "Queues",
    hint: "Choose a queue to see its simulated tail beside the predicted slope.",
    rows: queues,
    key: (queue) => queue.name,
    columns: [
      { title: "Queue", text: (queue) => queue.name },
      {
        ...numberColumn("Load", (queue) => queue.load / queue.capacity, percentText),
        style: "number minor",
      },
      {
        title: "Backlogged",
        text: ({ busy }) => chanceText(busy.probability) + (busy.few_events ? "*" : ""),
        value: ({ busy }) => busy.probability,
      },
      exponentColumn("Predicted", (queue) => (queue.status ? queue : null)),
      numberColumn(
        "Fitted",
        ({ fit }) => fit && -fit.slope,
        (exponent) => exponent.toFixed(2),
      ),
    ],
    scale: { ...EXPONENTS, title: "Predicted exponent" },
    paints: [{ queues: marks }],
    describe: (queue) => ({
      details: [
        heading(`Tail of ${queue.name}`),
        tailChart(queue),
        simulatedFacts(queue),
        ...cautions(queue.warnings),
      ],
      overlays: [{ queues: [queue.name] }],
    }),
  };
}

/** @type {(data: PageData<Simulation>) => View} */
export const simulateView = (data) => {
  const { queues } = data.result;
  const explorer = new Explorer("charted", createMaps(data), [simulatedTab(queues)]);
  if (!location.hash) explorer.choose(queues[0]);
  return {
    figures: [
      shareFigure("Queues with a backlog", queues, (queue) => queue.busy.probability > 0),
      shareFigure("With a fitted slope", queues, (queue) => queue.fit !== null),
    ],
    body: explorer.element,
  };
};
