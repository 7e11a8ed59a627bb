// The page of "availability".

/** @import { Availability, Component, HarmfulState, PageData } from "../data" */
/** @import { SitePair, WeighedQueue } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { Overlay } from "../map/overlay.js" */
/** @import { Colouring, Mark } from "../map/sprites.js" */
/** @import { View } from "../parts.js" */
/** @import { Scale } from "../scale.js" */
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import { isDoubtful, percentText, sampledText, shareText } from "../format.js";
import { uptimeText, yearlyText } from "../format.js";
import { Stage } from "../map/stage.js";
import { downtimeScale, pairMatrix, sitePairName } from "../matrix.js";
import { OVERFLOW, queuePaint, readingColumn, withInterval } from "../measures.js";
import { chip, factList, heading } from "../parts.js";
import { bandOf, makeBand } from "../scale.js";
import { numberColumn } from "../table.js";

const RATE_ORIGINS = { given: "its own figures", default: "a default", length: "its length" };

/** @returns {Scale} */
const blameScale = () => ({
  title: "Harm that would go if it never failed",
  bands: [
    makeBand("none", "none", 0),
    makeBand(6, "≤ 1%", 0.01),
    makeBand(5, "≤ 3%", 0.03),
    makeBand(4, "≤ 10%", 0.1),
    makeBand(2, "≤ 30%", 0.3),
    makeBand(1, "> 30%", Infinity),
  ],
});

/**
 * A link shows the most harmful of the components that take it out.
 * @param {Component[]} components most harmful first
 * @returns {Colouring[]}
 */
function blameColourings(components) {
  const scale = blameScale();
  /** @type {Map<string, Mark>[]} */
  const [links, nodes] = [new Map(), new Map()];
  for (const { name, kind, links: lost, share } of components) {
    const mark = { band: bandOf(scale, share), key: name, tip: `${name}: ${percentText(share)}` };
    if (kind === "node") nodes.set(name, mark);
    for (const link of lost) if (!links.has(link.name)) links.set(link.name, mark);
  }
  const colourings = [
    ...(links.size > 0 || nodes.size === 0 ? [{ label: "Links", paints: [{ scale, links }] }] : []),
    ...(nodes.size > 0 ? [{ label: "Nodes", paints: [{ scale, nodes }] }] : []),
  ];
  return components[0]?.kind === "node" ? colourings.reverse() : colourings;
}

/** @type {(failed: Component[]) => Overlay} */
const componentOverlay = (failed) => ({
  failedNodes: failed.filter(({ kind }) => kind === "node").map(({ name }) => name),
  failedLinks: failed.flatMap(({ links }) => links.map((link) => link.name)),
});

/** @type {(result: Availability, colourings: Colouring[]) => Tab<Component>} */
const componentTab = ({ components }, colourings) => ({
  label: "Components",
  hint:
    "The colour of a link or node is the share of all downtime that would go if it never " +
    "failed. Where two must fail together, both have that share.",
  rows: components,
  key: (component) => component.name,
  columns: [
    { title: "Component", text: (component) => component.name },
    numberColumn("Down a year", (component) => component.probability, yearlyText),
    numberColumn("Share of harm", (component) => component.share, percentText),
  ],
  colourings,
  describe: (component) => ({
    details: [
      heading(component.name),
      factList([
        [
          "Down a year",
          `${yearlyText(component.probability)}, by ${RATE_ORIGINS[component.rate_from]}`,
        ],
        ["Harm that would go if it never failed", percentText(component.share)],
        ["Links", component.kind === "srlg" && component.links.map((link) => link.name).join(", ")],
      ]),
    ],
    overlays: [componentOverlay([component])],
  }),
});

/** @type {(result: Availability, colourings: Colouring[]) => Tab<SitePair>} */
function sitePairTab({ pairs, with_traffic }, colourings) {
  const scale = downtimeScale();
  const shown = (/** @type {SitePair} */ { unavailable }) => ({
    text: uptimeText(unavailable.probability) + (isDoubtful(unavailable) ? "*" : ""),
    band: bandOf(scale, unavailable.probability),
  });
  return {
    label: "Pairs",
    hint: "Choose a pair to see its sites.",
    rows: pairs,
    key: sitePairName,
    columns: [
      { title: "Pair", text: sitePairName },
      {
        title: "Available",
        text: (pair) => shown(pair).text,
        value: (pair) => -pair.unavailable.probability,
        cell: (pair) => chip(shown(pair)),
      },
      numberColumn("Down a year", (pair) => pair.unavailable.probability, yearlyText),
      numberColumn(
        "Cut off",
        (pair) => (with_traffic ? pair.cut_off.probability : null),
        yearlyText,
      ),
    ],
    colourings,
    describe: (pair) => ({
      details: [
        heading(sitePairName(pair), chip(shown(pair))),
        factList([
          ["Available at least", uptimeText(pair.unavailable.high)],
          ["Cut off a year", yearlyText(pair.cut_off.probability)],
          ["Cut off or congested a year", with_traffic && yearlyText(pair.unavailable.probability)],
        ]),
      ],
      overlays: [{ nodes: [pair.source, pair.target] }],
    }),
  };
}

/** @type {(result: Availability, colourings: Colouring[]) => Tab<HarmfulState>} */
function stateTab({ states, components, with_traffic }, colourings) {
  const name = (/** @type {HarmfulState} */ { failed }) => failed.join(" + ") || "nothing";
  const hit = with_traffic ? "Traffic" : "Pairs";
  /** Several members of a bundle have their count after its name. @param {string} failed */
  const componentOf = (failed) =>
    components.find((one) => one.name === failed) ??
    components.find((one) => one.name === failed.replace(/ x\d+\+?$/, "")) ??
    [];
  return {
    label: "States",
    hint: "These combinations of failures do the most harm. Choose one to see it on the map.",
    rows: states,
    key: name,
    columns: [
      { title: "Failed", text: name, style: "wordy" },
      numberColumn("Lasts a year", (state) => state.probability, yearlyText),
      numberColumn("Share of harm", (state) => state.share, percentText),
    ],
    colourings,
    describe: (state) => ({
      details: [
        heading(`Failed: ${name(state)}`),
        factList([
          ["Lasts a year", yearlyText(state.probability)],
          [`${hit} cut off meanwhile`, shareText(state.cut_off)],
          ["Cut off or congested meanwhile", with_traffic && shareText(state.unavailable)],
        ]),
      ],
      overlays: [componentOverlay(state.failed.flatMap(componentOf))],
    }),
  };
}

/** @type {(result: Availability) => Tab<WeighedQueue>} */
const weighedQueueTab = ({ queues }) => ({
  label: "Queues",
  hint: "Each queue is coloured by its overflow over all states, each for the time that it lasts.",
  rows: queues,
  key: (queue) => queue.name,
  columns: [
    { title: "Queue", text: (queue) => queue.name },
    numberColumn("Intact", (queue) => queue.intact.probability, shareText),
    readingColumn("All states", OVERFLOW.read),
  ],
  colourings: [
    { label: "Overflow", paints: [queuePaint(OVERFLOW, queues, "Overflow over all states")] },
  ],
  describe: (queue) => ({
    details: [
      heading(queue.name, chip(OVERFLOW.read(queue))),
      factList([
        ["Over all states", withInterval(OVERFLOW.read(queue))],
        ["A year", yearlyText(queue.overflow.probability)],
        ["While nothing has failed", sampledText(queue.intact, queue.intact.probability)],
      ]),
    ],
    overlays: [{ queues: [queue.name] }],
  }),
});

/** @type {(data: PageData<Availability>) => View} */
export const availabilityView = (data) => {
  const { result } = data;
  const colourings = blameColourings(result.components);
  const explorer = new Explorer(new Stage(data), [
    componentTab(result, colourings),
    sitePairTab(result, colourings),
    stateTab(result, colourings),
    weighedQueueTab(result),
  ]);
  const worst = result.pairs[0].unavailable.probability;
  const matrix = pairMatrix(result, (pair) => explorer.show(sitePairName(pair)));
  return {
    figures: [
      {
        label: "Worst pair",
        value: uptimeText(worst),
        style: bandOf(downtimeScale(), worst).style,
      },
      { label: "Its downtime a year", value: yearlyText(worst) },
      { label: "Mean availability", value: uptimeText(result.unavailable.probability) },
      { label: "Not explored, a year", value: yearlyText(result.unexplored) },
    ],
    body: html("div", "", explorer.element, matrix),
  };
};
