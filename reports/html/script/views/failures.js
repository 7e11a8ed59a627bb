// The page of "failures".

/** @import { Failures, PageData, Scenario, Verdict, WorstCase } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { Overlay } from "../map/overlay.js" */
/** @import { Mark } from "../map/sprites.js" */
/** @import { View } from "../parts.js" */
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import {
  amountText,
  countText,
  exponentOrUnstable,
  exponentText,
  numberText,
  percentText,
} from "../format.js";
import { Stage } from "../map/stage.js";
import { EXPONENT, readingColumn } from "../measures.js";
import { exponentChip, exponentFigure, factList, heading, shareFigure } from "../parts.js";
import { EXPONENTS, exponentBand } from "../scale.js";
import { numberColumn } from "../table.js";

const MOST_CLASSES_NAMED = 12;

/** @type {(scenario: Scenario | undefined, queue: string | null, verdict: Verdict) => Overlay} */
const failureOverlay = (scenario, queue, verdict) => ({
  mark: { band: exponentBand(verdict), key: "", tip: "" },
  failedNodes: scenario?.kind === "node" ? [scenario.failed] : [],
  failedLinks: scenario?.kind === "node" ? [] : scenario?.links.map((link) => link.name),
  queues: queue === null ? [] : [queue],
  flags: queue === null ? [] : [{ queue, text: exponentOrUnstable(verdict) }],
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
 * @param {Scenario[]} scenarios worst first
 */
function scenarioPaint(scenarios) {
  const ofNodes = scenarios.some((scenario) => scenario.kind === "node");
  /** @type {Map<string, Mark>} */
  const marks = new Map();
  for (const scenario of scenarios) {
    const tip = `if it fails, the weakest exponent is ${exponentText(scenario)}`;
    const mark = { band: exponentBand(scenario), key: scenario.failed, tip };
    const names = ofNodes ? [scenario.failed] : scenario.links.map((link) => link.name);
    for (const name of names) if (!marks.has(name)) marks.set(name, mark);
  }
  return ofNodes ? { nodes: marks } : { links: marks };
}

/**
 * @param {Failures} result
 * @returns {Tab<Scenario>}
 */
function scenarioTab({ scenarios, intact }) {
  return {
    label: "Failures",
    hint:
      "The colour of a link or node is the network's weakest exponent after its failure. " +
      "Choose a failure to see which queue that is.",
    rows: scenarios,
    key: (scenario) => scenario.failed,
    columns: [
      { title: "Failed", text: (scenario) => scenario.failed },
      readingColumn("Exponent", EXPONENT.read),
      { title: "Weakest queue", text: (scenario) => scenario.weakest ?? "" },
      {
        ...numberColumn("Load", (scenario) => scenario.utilisation, percentText),
        style: "number minor",
      },
      numberColumn("Cut off", (scenario) => scenario.unroutable_load || null, amountText),
    ],
    colourings: [
      {
        label: "Exponent",
        paints: [
          {
            scale: { ...EXPONENTS, title: "Weakest exponent if it fails" },
            ...scenarioPaint(scenarios),
          },
        ],
      },
    ],
    describe: (scenario) => ({
      details: [
        heading(`Without ${scenario.failed}`, exponentChip(scenario)),
        scenario.tail_exponent === 0 &&
          html(
            "p",
            "",
            `Mean traffic alone overloads ${scenario.weakest}, so no buffer is large enough.`,
          ),
        factList([
          ["Weakest queue", scenario.weakest],
          ["Its mean load", scenario.utilisation !== null && percentText(scenario.utilisation)],
          ["Status", scenario.status],
          ["Weakest when intact", exponentText(intact)],
          ["Links", scenario.kind === "srlg" && scenario.links.map((link) => link.name).join(", ")],
        ]),
        lostTraffic(scenario),
      ],
      overlays: [failureOverlay(scenario, scenario.weakest, scenario)],
    }),
  };
}

/**
 * @param {Failures} result
 * @returns {Tab<WorstCase>}
 */
function worstCaseTab({ scenarios, queues }) {
  const marks = new Map(
    queues.map((worst) => {
      const tip = `exponent ${exponentText(worst)} under its worst failure`;
      return [worst.name, { band: exponentBand(worst), key: worst.name, tip }];
    }),
  );
  const utilisation = (/** @type {WorstCase} */ { load, capacity }) => load && load / capacity;
  return {
    label: "Queues",
    hint:
      "The colour of a queue is its exponent under the failure that is worst for it. Choose " +
      "a queue to see that failure.",
    rows: queues,
    key: (worst) => worst.name,
    columns: [
      { title: "Queue", text: (worst) => worst.name },
      numberColumn("Intact", (worst) => worst.intact ?? Infinity, numberText),
      readingColumn("Worst", EXPONENT.read),
      { ...numberColumn("Load", utilisation, percentText), style: "number minor" },
      { title: "When this fails", text: (worst) => worst.cause ?? "" },
    ],
    colourings: [
      {
        label: "Exponent",
        paints: [
          { scale: { ...EXPONENTS, title: "Exponent under the worst failure" }, queues: marks },
        ],
      },
    ],
    describe(worst) {
      const cause = scenarios.find((scenario) => scenario.failed === worst.cause);
      return {
        details: [
          heading(worst.name, exponentChip(worst)),
          factList([
            ["Worst failure", worst.cause],
            ["Mean load then", worst.load !== null && amountText(worst.load)],
            ["Capacity", amountText(worst.capacity)],
            ["Exponent when intact", numberText(worst.intact)],
            ["Status", worst.status],
          ]),
          cause && lostTraffic(cause),
        ],
        overlays: [failureOverlay(cause, worst.name, worst)],
      };
    },
  };
}

/** @type {(data: PageData<Failures>) => View} */
export const failuresView = (data) => {
  const { scenarios, intact } = data.result;
  const isWorse = (/** @type {Scenario} */ { tail_exponent }) =>
    (tail_exponent ?? Infinity) < (intact.tail_exponent ?? Infinity) * (1 - 1e-9);
  const tabs = [scenarioTab(data.result), worstCaseTab(data.result)];
  return {
    figures: [
      exponentFigure("Weakest exponent, intact", intact),
      ...scenarios.slice(0, 1).map((worst) => exponentFigure("After the worst failure", worst)),
      shareFigure("Leave a queue unstable", scenarios, (one) => one.tail_exponent === 0),
      shareFigure("Lower the weakest exponent", scenarios, isWorse),
    ],
    body: new Explorer(new Stage(data), tabs).element,
  };
};
