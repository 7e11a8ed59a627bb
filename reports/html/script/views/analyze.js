// The page of "analyze".

/** @import { Analysis, PageData, Queue, Story } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { Figure, View } from "../parts.js" */
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import { amountText, exponentOrUnstable, exponentText, percentText } from "../format.js";
import { byName } from "../load.js";
import { lookUp } from "../map/graph.js";
import { createMaps } from "../map/map.js";
import { exponentChip, exponentFigure, heading, shareFigure } from "../parts.js";
import { EXPONENTS, exponentBand } from "../scale.js";
import { queueMark, statusText, storyDetails, storyOverlay } from "../story.js";
import { exponentColumn, numberColumn } from "../table.js";

/**
 * @param {Queue[]} queues weakest first
 * @returns {Figure[]}
 */
function analysisFigures(queues) {
  const busiest = queues.reduce((most, queue) => Math.max(most, queue.load / queue.capacity), 0);
  return [
    exponentFigure("Weakest tail exponent", queues[0]),
    shareFigure("Queues with exponent up to 1", queues, (queue) => exponentBand(queue).most <= 1),
    { label: "Highest mean load", value: percentText(busiest) },
    shareFigure("Searches completed", queues, (queue) => queue.status !== "bounded"),
  ];
}

/**
 * @param {Queue[]} queues
 * @param {Map<string, Story>} stories
 * @returns {Tab<Queue>}
 */
function queueTab(queues, stories) {
  const storyOf = (/** @type {Queue} */ queue) => /** @type {Story} */ (stories.get(queue.name));
  const marks = queues.map((queue, rank) => {
    const noted = rank === 0 && queue.tail_exponent !== null;
    return queueMark(queue, noted ? `weakest: ${exponentOrUnstable(queue)}` : undefined);
  });
  return {
    label: "Queues",
    hint:
      "Choose a queue, on the map or in the table, to see the long sessions that overload it " +
      "and where they are throttled.",
    rows: queues,
    key: (queue) => queue.name,
    columns: [
      { title: "Queue", text: (queue) => queue.name },
      exponentColumn("Exponent", (queue) => queue),
      { title: "Status", text: statusText },
      { ...numberColumn("Capacity", (queue) => queue.capacity, amountText), style: "number minor" },
      numberColumn("Load", (queue) => queue.load / queue.capacity, percentText),
      { title: "Overloaded by", text: (queue) => storyOf(queue).cause, style: "wordy" },
    ],
    scale: EXPONENTS,
    paints: [{ queues: new Map(marks) }],
    describe: (queue) => ({
      details: [heading(queue.name, exponentChip(queue)), ...storyDetails(queue, storyOf(queue))],
      overlays: [storyOverlay(queue, storyOf(queue))],
    }),
  };
}

/**
 * @param {Analysis} result
 * @param {Tab<Queue>} queues
 * @returns {Tab<{name: string, weakest: Queue}>}
 */
function nodeTab(result, queues) {
  const [named, ranks] = [byName(result.queues), new Map(result.queues.map((q, i) => [q, i]))];
  const rows = result.nodes
    .flatMap(({ name, weakest }) =>
      lookUp(named, weakest === null ? [] : [weakest]).map((queue) => ({ name, weakest: queue })),
    )
    .sort((a, b) => (ranks.get(a.weakest) ?? 0) - (ranks.get(b.weakest) ?? 0));
  const marks = new Map(
    rows.map(({ name, weakest }) => {
      const tip = `exponent ${exponentText(weakest)}, at ${weakest.name}`;
      return [name, { band: exponentBand(weakest), key: name, tip }];
    }),
  );
  return {
    label: "Nodes",
    hint:
      "A node has the exponent of the weakest among its own queue and its output ports. " +
      "Choose one to see that queue.",
    rows: rows.some((row) => row.name !== row.weakest.name) ? rows : [],
    key: (row) => row.name,
    columns: [
      { title: "Node", text: (row) => row.name },
      exponentColumn("Exponent", (row) => row.weakest),
      { title: "Weakest queue", text: (row) => row.weakest.name },
    ],
    scale: EXPONENTS,
    paints: [{ nodes: marks }],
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
  const queues = queueTab(data.result.queues, byName(data.stories[0]));
  const explorer = new Explorer("beside", createMaps(data), [queues, nodeTab(data.result, queues)]);
  return { figures: analysisFigures(data.result.queues), body: explorer.element };
};
