// The pages of "whatif" and "optimize": the network before and after.

/** @import { ClassEnds, Comparison, Optimization, PageData, Pair, Queue, WhatIf } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { Overlay } from "../map/overlay.js" */
/** @import { Figure, View } from "../parts.js" */
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import { amountText, countText, exponentOrUnstable, percentText, routeText } from "../format.js";
import { byName } from "../load.js";
import { createMaps } from "../map/map.js";
import { routeStyle } from "../map/overlay.js";
import { exponentChip, exponentFigure, factList, heading } from "../parts.js";
import { EXPONENTS } from "../scale.js";
import { queueMark, routeItem, routeList, storyDetails, storyOverlay } from "../story.js";
import { exponentColumn, numberColumn } from "../table.js";

const SIDES = /** @type {const} */ (["before", "after"]);
const SIDE_TITLES = ["Before", "After"];

/** @type {Record<string, string | undefined>} */
const CHANGE_SIGNS = { worse: "▼", better: "▲" };

/** @param {Queue | null} queue */
const utilisationOf = (queue) => queue && queue.load / queue.capacity;

/** @param {Queue} queue */
const exponentOf = (queue) => queue.tail_exponent ?? Number.MAX_VALUE;

/**
 * Queues that change have their exponent written beside them, the weakest first.
 * @param {Pair[]} pairs
 */
function sidePaints(pairs) {
  const least = (/** @type {Pair} */ pair) =>
    Math.min(...SIDES.map((side) => (pair[side] ? exponentOf(pair[side]) : Number.MAX_VALUE)));
  const ranked = [...pairs].sort((a, b) => least(a) - least(b));
  return SIDES.map((side) => {
    const marks = ranked.flatMap(({ change, [side]: queue }) => {
      if (!queue) return [];
      const [sign, value] = [CHANGE_SIGNS[change], exponentOrUnstable(queue)];
      return [queueMark(queue, sign && (side === "after" ? `${sign} ${value}` : value))];
    });
    return { queues: new Map(marks) };
  });
}

/**
 * @param {PageData<Comparison>} data
 * @returns {Tab<Pair>}
 */
function pairTab({ result, stories }) {
  const named = stories.map(byName);
  const changeText = (/** @type {Pair} */ { change }) => `${CHANGE_SIGNS[change] ?? ""} ${change}`;
  /** @type {(pair: Pair, side: number) => {details: HTMLElement, overlay: Overlay}} */
  const describeSide = (pair, i) => {
    const [queue, story] = [pair[SIDES[i]], named[i].get(pair.name)];
    const title = html("h3", "side", SIDE_TITLES[i], queue && exponentChip(queue));
    if (!queue || !story)
      return { details: html("div", "", title, "There is no such queue."), overlay: {} };
    const details = html("div", "", title, ...storyDetails(queue, story));
    return { details, overlay: storyOverlay(queue, story) };
  };
  return {
    label: "Queues",
    hint: "Choose a queue to see what overloads it before and after. The two maps move together.",
    rows: result.queues,
    key: (pair) => pair.name,
    columns: [
      { title: "Queue", text: (pair) => pair.name },
      {
        title: "Change",
        text: changeText,
        cell: (pair) => html("span", `change ${pair.change}`, changeText(pair)),
      },
      ...SIDES.map((side, i) =>
        exponentColumn(SIDE_TITLES[i], (/** @type {Pair} */ pair) => pair[side]),
      ),
      ...SIDES.map((side) => ({
        ...numberColumn(
          `Load ${side}`,
          (/** @type {Pair} */ pair) => utilisationOf(pair[side]),
          percentText,
        ),
        style: "number minor",
      })),
    ],
    scale: EXPONENTS,
    paints: sidePaints(result.queues),
    describe(pair) {
      const sides = SIDES.map((_, i) => describeSide(pair, i));
      return {
        details: [heading(pair.name), ...sides.map((side) => side.details)],
        overlays: sides.map((side) => side.overlay),
      };
    },
  };
}

/** @typedef {{class: string, load: number, routes: {route: string[]}[][]}} Move routes by side */

/**
 * @param {string} label
 * @param {Move[]} moves
 * @param {Tab<Pair>} queues
 * @returns {Tab<Move>}
 */
function moveTab(label, moves, { scale, paints }) {
  const routesText = (/** @type {Move} */ move, /** @type {number} */ side) =>
    move.routes[side].map(({ route }) => routeText(route)).join(" or ");
  return {
    label,
    hint: "Choose a class to see its route on the maps.",
    rows: moves,
    key: (move) => move.class,
    columns: [
      { title: "Class", text: (move) => move.class },
      numberColumn("Load", (move) => move.load, amountText),
      { title: "New route", text: (move) => routesText(move, 1), style: "wordy" },
    ],
    scale,
    paints,
    describe(move) {
      const lists = move.routes.flatMap((routes, side) => {
        const items = routes.map((path, i) =>
          routeItem(
            path,
            routeStyle(i),
            `${path.route[0]} to ${path.route.at(-1)}`,
            `hops: ${path.route.length - 1}`,
          ),
        );
        return items.length > 0 ? [html("h3", "", SIDE_TITLES[side]), routeList(items)] : [];
      });
      return {
        details: [heading(move.class), ...lists],
        overlays: move.routes.map((routes) => ({ routes })),
      };
    },
  };
}

/**
 * @param {WhatIf} result
 * @param {Tab<Pair>} queues
 * @returns {Tab<ClassEnds>}
 */
function lostTab({ unroutable_classes: classes, unroutable_count }, { scale, paints }) {
  const isWhole = classes.length === unroutable_count;
  return {
    label: isWhole ? "Without a path" : `First of ${countText(unroutable_count)} without a path`,
    hint:
      "This traffic is missing from the figures after the change. Choose a class to see its " +
      "ends.",
    rows: classes,
    key: (lost) => lost.class,
    columns: [
      { title: "Class", text: (lost) => lost.class },
      numberColumn("Load", (lost) => lost.load, amountText),
      { title: "Source", text: (lost) => lost.source },
      { title: "Target", text: (lost) => lost.target },
    ],
    scale,
    paints,
    describe: ({ class: name, load, source, target }) => ({
      details: [
        heading(name),
        html("p", "", `After the change no path leads from ${source} to ${target}.`),
        factList([["Load lost", amountText(load)]]),
      ],
      overlays: SIDES.map(() => ({ nodes: [source, target] })),
    }),
  };
}

/**
 * @param {Pair[]} pairs
 * @returns {Figure[]}
 */
function comparisonFigures(pairs) {
  const weakest = SIDES.flatMap((side) => {
    const queues = pairs.flatMap((pair) => pair[side] ?? []);
    queues.sort((a, b) => exponentOf(a) - exponentOf(b));
    return queues.slice(0, 1).map((queue) => exponentFigure(`Weakest exponent ${side}`, queue));
  });
  const counts = ["worse", "better"].map((change) => ({
    label: `Queues that get ${change}`,
    value: countText(pairs.filter((pair) => pair.change === change).length),
  }));
  return [...weakest, ...counts];
}

/** @type {(data: PageData<Comparison>, tabs: Tab<any>[]) => View} */
const comparisonView = (data, tabs) => ({
  figures: comparisonFigures(data.result.queues),
  body: new Explorer("paired", createMaps(data, SIDE_TITLES), tabs).element,
});

/** @type {(data: PageData<WhatIf>) => View} */
export const whatifView = (data) => {
  const queues = pairTab(data);
  const moves = data.result.rerouted.map((moved) => ({ ...moved, routes: [[], moved.paths] }));
  const lost = lostTab(data.result, queues);
  return comparisonView(data, [queues, lost, moveTab("Rerouted", moves, queues)]);
};

/** @type {(data: PageData<Optimization>) => View} */
export const optimizeView = (data) => {
  const queues = pairTab(data);
  const moves = data.result.changes.map((moved) => ({
    ...moved,
    routes: [moved.old_paths, [{ route: moved.route }]],
  }));
  return comparisonView(data, [moveTab("Route changes", moves, queues), queues]);
};
