// The page of "analyze".

/** @import { Analysis, PageData, Queue, Story } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { Figure, View } from "../parts.js" */
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import { amountText, percentText } from "../format.js";
import { byName } from "../load.js";
import { Stage } from "../map/stage.js";
import { EXPONENT, LOAD, labelledScale, measuresOf, overflowFacts } from "../measures.js";
import { queueColourings, rankedBy, readingColumn, readingsText } from "../measures.js";
import { withEstimates, worstFigure } from "../measures.js";
import { exponentChip, exponentFigure, factList, heading, shareFigure } from "../parts.js";
import { exponentBand } from "../scale.js";
import { statusText, storyDetails, storyOverlay } from "../story.js";
import { numberColumn } from "../table.js";

/**
 * @param {Queue[]} queues weakest first
 * @returns {Figure[]}
 */
function analysisFigures(queues) {
  return [
    exponentFigure("Weakest tail exponent", queues[0]),
    shareFigure("Queues with exponent up to 1", queues, (queue) => exponentBand(queue).most <= 1),
    ...worstFigure("Highest mean load", LOAD, queues),
    shareFigure("Exponents proved", queues, (queue) => !queue.bracketed),
  ];
}

/**
 * @param {Queue[]} queues
 * @param {Map<string, Story>} stories
 * @returns {Tab<Queue>}
 */
function queueTab(queues, stories) {
  const storyOf = (/** @type {Queue} */ queue) => /** @type {Story} */ (stories.get(queue.name));
  return {
    label: "Queues",
    hint:
      "Choose a queue, on the map or in the table, to see the long sessions that overload it " +
      "and where they are throttled.",
    rows: queues,
    key: (queue) => queue.name,
    columns: [
      { title: "Queue", text: (queue) => queue.name },
      readingColumn("Exponent", EXPONENT.read),
      { title: "Status", text: statusText },
      { ...numberColumn("Capacity", (queue) => queue.capacity, amountText), style: "number minor" },
      numberColumn("Load", (queue) => queue.load / queue.capacity, percentText),
      { title: "Overloaded by", text: (queue) => storyOf(queue).cause, style: "wordy" },
    ],
    colourings: queueColourings(queues),
    describe: (queue) => ({
      details: [
        heading(queue.name, exponentChip(queue)),
        factList(overflowFacts(queue)),
        ...storyDetails(queue, storyOf(queue)),
      ],
      overlays: [storyOverlay(queue, storyOf(queue))],
    }),
  };
}

/**
 * Each node has the colour of its worst queue.
 * @param {PageData<Analysis>} data
 * @param {Queue[]} queues
 */
function nodeColourings({ nodes, networks }, queues) {
  const known = byName(networks[0].queues);
  return measuresOf(queues).map((measure) => {
    const ranked = rankedBy(measure, queues).reverse();
    const marks = ranked.map(({ item, reading }) => {
      const { name } = nodes[known.get(item.name)?.node ?? 0];
      const tip = `at ${item.name}: ${readingsText(item)}`;
      return /** @type {const} */ ([name, { band: reading.band, key: name, tip }]);
    });
    const scale = labelledScale(measure.scale(), [ranked.at(-1)?.reading]);
    return { label: measure.label, paints: [{ ...scale, nodes: new Map(marks) }] };
  });
}

/**
 * @param {PageData<Analysis>} data
 * @param {Tab<Queue>} queues
 * @returns {Tab<{name: string, weakest: Queue}>}
 */
function nodeTab(data, queues) {
  const ranks = new Map(queues.rows.map((queue, i) => [queue.name, i]));
  const rows = data.result.nodes
    .map(({ name, weakest }) => ({ name, rank: ranks.get(weakest ?? "") ?? -1 }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ name, rank }) => ({ name, weakest: queues.rows[rank] }));
  return {
    label: "Nodes",
    hint:
      "A node has the exponent of the weakest among its own queue and its output ports. " +
      "Choose one to see that queue.",
    rows: rows.some((row) => row.name !== row.weakest.name) ? rows : [],
    key: (row) => row.name,
    columns: [
      { title: "Node", text: (row) => row.name },
      readingColumn("Exponent", (row) => EXPONENT.read(row.weakest)),
      { title: "Weakest queue", text: (row) => row.weakest.name },
    ],
    colourings: nodeColourings(data, queues.rows),
    describe({ name, weakest }) {
      const { details, overlays } = queues.describe(weakest);
      return {
        details: [html("p", "aside", `The weakest queue of ${name}`), ...details],
        overlays,
      };
    },
  };
}

/** @type {(data: PageData<Analysis>) => View} */
export const analyzeView = (data) => {
  const queues = queueTab(withEstimates(data, data.result.queues), byName(data.stories[0]));
  const explorer = new Explorer(new Stage(data), [queues, nodeTab(data, queues)]);
  return { figures: analysisFigures(data.result.queues), body: explorer.element };
};
