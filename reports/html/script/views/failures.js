// The page of "failures".

/** @import { Failures, Outcome, PageData, Scenario, WorstCase } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { Overlay } from "../map/overlay.js" */
/** @import { Colouring, Mark, Paint } from "../map/sprites.js" */
/** @import { Measure } from "../measures.js" */
/** @import { View } from "../parts.js" */
/** @import { Band, Scale } from "../scale.js" */
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import { amountText, countText, yearlyText } from "../format.js";
import { harmBand, harmScale, harmText } from "../harm.js";
import { Stage } from "../map/stage.js";
import { EXPONENT, LOAD, measureNamed, measuresOf, queuePaint } from "../measures.js";
import { rankedBy, readingColumn, withInterval, worstFigure, worstLabel } from "../measures.js";
import { chip, factList, heading, shareFigure } from "../parts.js";
import { numberColumn } from "../table.js";

const MOST_CLASSES_NAMED = 12;
const KNAPSACK_REMARK = "Harm is judged by each queue's exponent with no throttling upstream.";

/** The network's worst value by each measure, in the form of a queue's. @param {Outcome} outcome */
export const worstValues = ({ tail_exponent, status, worst_overflow, peak_utilisation }) => ({
  tail_exponent,
  status,
  overflow: worst_overflow,
  load: peak_utilisation,
  capacity: 1,
});

/** @type {(outcome: Outcome, measure: Measure) => string | null | undefined} */
const worstQueue = ({ weakest, busiest, worst_overflow }, measure) =>
  measure === EXPONENT ? weakest : measure === LOAD ? busiest : worst_overflow?.queue;

/** @type {(scenario?: Scenario, queue?: string | null, shown?: {band: Band, text: string}) => Overlay} */
const failureOverlay = (scenario, queue, shown) => ({
  mark: shown && { band: shown.band, key: "", tip: "" },
  failedNodes: scenario?.kind === "node" ? [scenario.failed] : [],
  failedLinks: scenario?.kind === "node" ? [] : scenario?.links.map((link) => link.name),
  queues: queue ? [queue] : [],
  flags: queue && shown?.text ? [{ queue, text: shown.text }] : [],
});

/** @param {Scenario} scenario */
function lostTraffic({ unroutable, unroutable_count, unroutable_load }) {
  if (unroutable.length === 0) return null;
  const names = unroutable.slice(0, MOST_CLASSES_NAMED).join(", ");
  const others = unroutable_count - MOST_CLASSES_NAMED;
  const more = others > 0 ? ` and ${countText(others)} more` : "";
  const text =
    `A load of ${amountText(unroutable_load)} has no path, and is missing from these ` +
    `figures: ${names}${more}.`;
  return html("p", "caution", text);
}

/**
 * A link that is part of several failures shows the worst.
 * @param {Scale} scale
 * @param {{scenario: Scenario, band: Band, tip: string}[]} items worst first
 * @returns {Paint}
 */
function scenarioPaint(scale, items) {
  const ofNodes = items.some(({ scenario }) => scenario.kind === "node");
  /** @type {Map<string, Mark>} */
  const marks = new Map();
  for (const { scenario, band, tip } of items) {
    const names = ofNodes ? [scenario.failed] : scenario.links.map((link) => link.name);
    for (const name of names)
      if (!marks.has(name)) marks.set(name, { band, key: scenario.failed, tip });
  }
  return ofNodes ? { scale, nodes: marks } : { scale, links: marks };
}

/**
 * By the network's worst value after each failure.
 * @param {Scenario[]} scenarios
 * @returns {Colouring[]}
 */
function outcomeColourings(scenarios) {
  const outcomes = scenarios.map((scenario) => ({ ...worstValues(scenario), scenario }));
  return measuresOf(outcomes).map((measure) => {
    const title = `${worstLabel(measure)} if it fails`;
    const items = rankedBy(measure, outcomes).map(({ item, reading: { band, text } }) => ({
      scenario: item.scenario,
      band,
      tip: `${title.toLowerCase()}: ${text}`,
    }));
    return { label: measure.label, paints: [scenarioPaint({ ...measure.scale(), title }, items)] };
  });
}

/**
 * As in the text, failures that cut traffic off come first, unless they are ranked by likelihood.
 * @param {Failures} result
 * @param {Measure} measure
 * @returns {Tab<Scenario>}
 */
function scenarioTab({ scenarios, intact, by_likelihood }, measure) {
  const scale = harmScale(measure);
  const remark = measure === EXPONENT ? KNAPSACK_REMARK : undefined;
  const cutOff = (/** @type {Scenario} */ one) => (one.cuts_off ? one.unroutable_load : 0);
  const amount = (/** @type {Scenario} */ one) => one.harm?.amount ?? 0;
  const rows = [...scenarios];
  if (!by_likelihood) rows.sort((a, b) => cutOff(b) - cutOff(a));
  /** @param {Scenario} scenario */
  const harmShown = (scenario) => ({
    band: harmBand({ ...scenario, cuts_off: false }, measure, scale),
    text: harmText(scenario, measure),
  });
  /** @param {Scenario} scenario */
  const harmClause = (scenario) =>
    scenario.harm
      ? `${harmText(scenario, measure)} at ${scenario.harm.queue}`
      : "no queue gets worse";
  const items = rows.map((scenario) => ({
    scenario,
    band: harmBand(scenario, measure, scale),
    tip: scenario.cuts_off
      ? `cuts off ${amountText(scenario.unroutable_load)}`
      : harmClause(scenario),
  }));
  /** @type {(scenario: Scenario, by: Measure) => [string, string]} */
  const worstFact = (scenario, by) => [
    worstLabel(by),
    `${withInterval(by.read(worstValues(scenario)))} at ${worstQueue(scenario, by) ?? "no queue"}; ` +
      `intact ${by.read(worstValues(intact))?.text}`,
  ];
  return {
    label: "Failures",
    hint:
      "The colour of a link or node is the harm that its failure adds, at the queue that it " +
      "hurts most. Choose a failure to see that queue.",
    rows,
    key: (scenario) => scenario.failed,
    columns: [
      { title: "Failed", text: (scenario) => scenario.failed },
      numberColumn("Lasts a year", (scenario) => scenario.probability ?? null, yearlyText),
      numberColumn("Cut off", (scenario) => scenario.unroutable_load || null, amountText),
      {
        ...readingColumn(worstLabel(measure), (scenario) => measure.read(worstValues(scenario))),
        cell: undefined,
      },
      { title: "Hurts most", text: (scenario) => scenario.harm?.queue ?? "" },
      {
        title: `Its ${measure.label.toLowerCase()}`,
        text: (scenario) => harmText(scenario, measure),
        value: amount,
        cell: (scenario) => chip(harmShown(scenario)),
      },
    ],
    colourings: [
      {
        label: "Harm",
        paints: [
          {
            ...scenarioPaint(
              scale,
              [...items].sort(
                (a, b) =>
                  cutOff(b.scenario) - cutOff(a.scenario) ||
                  amount(b.scenario) - amount(a.scenario),
              ),
            ),
            remark,
          },
        ],
      },
      ...outcomeColourings(rows),
    ],
    describe: (scenario) => ({
      details: [
        heading(`Without ${scenario.failed}`),
        lostTraffic(scenario),
        scenario.peak_utilisation >= 1 &&
          html(
            "p",
            "",
            `Mean traffic alone overloads ${scenario.busiest}, so no buffer is large enough.`,
          ),
        factList([
          [`Most harm, by ${measure.label.toLowerCase()}`, harmClause(scenario)],
          ...measuresOf([worstValues(scenario)]).map((by) => worstFact(scenario, by)),
          ["Links", scenario.kind === "srlg" && scenario.links.map((link) => link.name).join(", ")],
        ]),
      ],
      overlays: [failureOverlay(scenario, scenario.harm?.queue, harmShown(scenario))],
    }),
  };
}

/** @param {WorstCase} worst */
const whenIntact = ({ capacity, intact, intact_load, intact_overflow }) => ({
  capacity,
  load: intact_load,
  overflow: intact_overflow,
  ...(intact !== undefined && { tail_exponent: intact, status: "light" }),
});

/**
 * @param {Failures} result
 * @param {Measure} measure
 * @returns {Tab<WorstCase>}
 */
function worstCaseTab({ scenarios, queues }, measure) {
  const rows = queues.map((worst) => ({ ...worst, load: worst.load ?? worst.intact_load }));
  /** @type {(worst: WorstCase, by: Measure) => [string, string]} */
  const changeFact = (worst, by) => [
    by.label,
    `${by.read(whenIntact(worst))?.text} → ${withInterval(by.read(worst))}`,
  ];
  return {
    label: "Queues",
    hint:
      "Each queue is coloured as it is under the failure that is worst for it. Choose a queue " +
      "to see that failure.",
    rows,
    key: (worst) => worst.name,
    columns: [
      { title: "Queue", text: (worst) => worst.name },
      {
        ...readingColumn(`${measure.label} intact`, (worst) => measure.read(whenIntact(worst))),
        cell: undefined,
      },
      readingColumn("Worst", measure.read),
      ...(measure === LOAD
        ? []
        : [{ ...readingColumn("Load", LOAD.read), cell: undefined, style: "number minor" }]),
      { title: "When this fails", text: (worst) => worst.cause ?? "" },
    ],
    colourings: measuresOf(rows).map((by) => ({
      label: by.label,
      leads: by === measure,
      paints: [queuePaint(by, rows, `${by.label} under its worst failure`)],
    })),
    describe(worst) {
      const cause = scenarios.find((scenario) => scenario.failed === worst.cause);
      return {
        details: [
          heading(worst.name, chip(measure.read(worst))),
          factList([
            ["Worst failure", worst.cause],
            ...measuresOf([worst]).map((by) => changeFact(worst, by)),
            ["Capacity", amountText(worst.capacity)],
          ]),
          cause && lostTraffic(cause),
        ],
        overlays: [failureOverlay(cause, worst.name, measure.read(worst))],
      };
    },
  };
}

/** @type {(data: PageData<Failures>) => View} */
export const failuresView = (data) => {
  const { result } = data;
  const { scenarios, intact } = result;
  const measure = measureNamed(result.measure);
  const tabs = [scenarioTab(result, measure), worstCaseTab(result, measure)];
  return {
    figures: [
      ...worstFigure(`${worstLabel(measure)}, intact`, measure, [worstValues(intact)]),
      ...worstFigure("After the worst failure", measure, scenarios.map(worstValues)),
      shareFigure("Cut traffic off", scenarios, (one) => one.cuts_off),
      shareFigure("Leave a queue unstable", scenarios, (one) => one.peak_utilisation >= 1),
    ],
    body: new Explorer(new Stage(data), tabs).element,
  };
};
