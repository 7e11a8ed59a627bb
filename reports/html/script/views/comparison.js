// What the pages of "whatif" and "optimize" share: one map, of the differences or of either side.

/** @import { Comparison, Measured, Network, PageData, Pair, Queue } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { Overlay } from "../map/overlay.js" */
/** @import { Colouring, Paint } from "../map/sprites.js" */
/** @import { Measure } from "../measures.js" */
/** @import { Figure, View } from "../parts.js" */
import { changeScale, harmOf, trendOf } from "../differences.js";
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import { amountText, countText, percentText, routeText } from "../format.js";
import { byName } from "../load.js";
import { routeStyle } from "../map/overlay.js";
import { Stage } from "../map/stage.js";
import { EXPONENT, LOAD, labelledScale, measureNamed, measuresOf } from "../measures.js";
import { overflowFacts, queuePaint, readingColumn, withEstimates } from "../measures.js";
import { worstFigure, worstLabel } from "../measures.js";
import { chip, factList, heading } from "../parts.js";
import { routeItem, routeList, storyDetails, storyOverlay } from "../story.js";
import { numberColumn } from "../table.js";

const SIDES = /** @type {const} */ (["before", "after"]);
const SIDE_TITLES = ["Before", "After"];

/** @type {Record<string, string | undefined>} */
const CHANGE_SIGNS = { worse: "▼", better: "▲" };

/** @type {(pairs: Pair[], side: number) => (Queue & Measured)[]} */
const queuesOn = (pairs, side) => pairs.flatMap((pair) => pair[SIDES[side]] ?? []);

/** @param {PageData<Comparison>} data @returns {Pair[]} */
function estimatedPairs(data) {
  const { queues } = data.result;
  const [before, after] = SIDES.map((_, i) => byName(withEstimates(data, queuesOn(queues, i), i)));
  return queues.map((pair) => ({
    ...pair,
    before: before.get(pair.name) ?? null,
    after: after.get(pair.name) ?? null,
  }));
}

/**
 * The changed network, with what it no longer has as failed.
 * @param {Network[]} networks
 * @returns {Network}
 */
function bothSides([before, after]) {
  const ends = (/** @type {Network["links"][0]} */ { from, to, directed }) =>
    directed || from < to ? `${from} ${to}` : `${to} ${from}`;
  const [nodes, links] = [
    new Set(after.nodes.map(({ node }) => node)),
    new Set(after.links.map(ends)),
  ];
  /** @type {<Item>(item: Item) => Item} */
  const gone = (item) => ({ ...item, failed: true });
  return {
    nodes: [...after.nodes, ...before.nodes.filter(({ node }) => !nodes.has(node)).map(gone)],
    links: [...after.links, ...before.links.filter((link) => !links.has(ends(link))).map(gone)],
    queues: after.queues,
  };
}

/**
 * The queues that move most have both values written beside them.
 * @param {Measure} measure
 * @param {Pair[]} pairs
 * @param {boolean} isJudged the study has said how each queue changes by this measure
 * @returns {Paint}
 */
function differencePaint(measure, pairs, isJudged) {
  const scale = changeScale(measure);
  const moves = pairs.flatMap((pair) => {
    const [before, after] = SIDES.map(
      (side) => (pair[side] && measure.read(pair[side])) ?? undefined,
    );
    if (!after) return [];
    const harm = before ? harmOf(measure, before, after) : 0;
    const trend = isJudged ? pair.change : before ? trendOf(measure, before, after) : "added";
    const text =
      before && trend !== "same" ? `${before.text || 0} → ${after.text || 0}` : after.text;
    const tip = `${measure.label.toLowerCase()} ${text}`;
    const note = trend in CHANGE_SIGNS ? text : undefined;
    const mark = { band: scale.bandOf(trend, harm), key: pair.name, tip, note };
    const worst = Math.max(...[before ?? after, after].map(({ value }) => measure.sense * value));
    return [{ mark, after, rank: measure === LOAD ? Math.abs(harm) : worst }];
  });
  moves.sort((a, b) => b.rank - a.rank);
  const marks = new Map(moves.map(({ mark }) => [mark.key, mark]));
  return { ...labelledScale(scale, [moves[0]?.after]), queues: marks };
}

/**
 * @param {Pair[]} pairs
 * @param {Measure} judged
 * @returns {Colouring[]}
 */
function pairColourings(pairs, judged) {
  const sides = SIDES.map((_, i) => queuesOn(pairs, i));
  return measuresOf(sides.flat()).map((measure) => ({
    label: measure.label,
    leads: measure === judged,
    paints: [
      differencePaint(measure, pairs, measure === judged),
      ...sides.map((queues, i) =>
        queuePaint(measure, queues, `${measure.scale().title} ${SIDES[i]}`),
      ),
    ],
  }));
}

/**
 * @param {PageData<Comparison>} data
 * @returns {Tab<Pair>}
 */
export function pairTab(data) {
  const [named, measure] = [data.stories.map(byName), measureNamed(data.result.measure)];
  const pairs = estimatedPairs(data);
  const changeText = (/** @type {Pair} */ { change }) => `${CHANGE_SIGNS[change] ?? ""} ${change}`;
  /** @type {(pair: Pair, side: number) => {details: HTMLElement, overlay: Overlay}} */
  const describeSide = (pair, i) => {
    const [queue, story] = [pair[SIDES[i]], named[i]?.get(pair.name)];
    const title = html("h3", "side", SIDE_TITLES[i], queue && chip(measure.read(queue)));
    if (!queue) return { details: html("div", "", title, "There is no such queue."), overlay: {} };
    const facts = factList([
      ...overflowFacts(queue),
      ["Mean load", percentText(queue.load / queue.capacity)],
    ]);
    return {
      details: html("div", "", title, facts, ...(story ? storyDetails(queue, story) : [])),
      overlay: story ? storyOverlay(queue, story) : { queues: [pair.name] },
    };
  };
  /** @type {(by: Measure, side: number) => (pair: Pair) => ReturnType<Measure["read"]>} */
  const reader = (by, side) => (pair) => by.read(pair[SIDES[side]] ?? {});
  const other = measure === LOAD ? EXPONENT : LOAD;
  return {
    label: "Queues",
    hint: "Choose a queue to see how it fares, and what overloads it, before and after.",
    rows: pairs,
    key: (pair) => pair.name,
    columns: [
      { title: "Queue", text: (pair) => pair.name },
      {
        title: "Change",
        text: changeText,
        cell: (pair) => html("span", `change ${pair.change}`, changeText(pair)),
      },
      readingColumn(`${measure.label} before`, reader(measure, 0)),
      readingColumn("After", reader(measure, 1)),
      ...[`${other.label} before`, "After"].map((title, i) => ({
        ...readingColumn(title, reader(other, i)),
        cell: undefined,
        style: "number minor",
      })),
    ],
    colourings: pairColourings(pairs, measure),
    describe(pair) {
      const [before, after] = SIDES.map((_, i) => describeSide(pair, i));
      return {
        details: [heading(pair.name), before.details, after.details],
        overlays: [after.overlay, before.overlay, after.overlay],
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
export function moveTab(label, moves, { colourings }) {
  const routesText = (/** @type {Move} */ move, /** @type {number} */ side) =>
    move.routes[side].map(({ route }) => routeText(route)).join(" or ");
  return {
    label,
    hint: "Choose a class to see its route on the map.",
    rows: moves,
    key: (move) => move.class,
    columns: [
      { title: "Class", text: (move) => move.class },
      numberColumn("Load", (move) => move.load, amountText),
      { title: "New route", text: (move) => routesText(move, 1), style: "wordy" },
    ],
    colourings,
    describe(move) {
      const [before, after] = move.routes.map((routes, side) =>
        routes.map((path, i) => ({ ...path, style: side === 0 ? "route-old" : routeStyle(i) })),
      );
      const lists = [before, after].flatMap((routes, side) => {
        const items = routes.map(({ route, style }) =>
          routeItem(
            { route },
            style,
            `${route[0]} to ${route.at(-1)}`,
            `hops: ${route.length - 1}`,
          ),
        );
        return items.length > 0 ? [html("h3", "", SIDE_TITLES[side]), routeList(items)] : [];
      });
      return {
        details: [heading(move.class), ...lists],
        overlays: [[...after, ...before], before, after].map((routes) => ({ routes })),
      };
    },
  };
}

/**
 * @param {Comparison} result
 * @returns {Figure[]}
 */
export function comparisonFigures({ queues: pairs, measure: name }) {
  const measure = measureNamed(name);
  const worst = SIDES.flatMap((side, i) =>
    worstFigure(`${worstLabel(measure)} ${side}`, measure, queuesOn(pairs, i)),
  );
  const counts = ["worse", "better"].map((change) => ({
    label: `Queues that get ${change}`,
    value: countText(pairs.filter((pair) => pair.change === change).length),
  }));
  return [...worst, ...counts];
}

/** @type {(data: PageData<Comparison>, tabs: Tab<any>[]) => View} */
export const comparisonView = (data, tabs) => {
  const [before, after] = data.networks;
  const stage = new Stage(data, [
    ["Difference", bothSides(data.networks)],
    ["Before", before],
    ["After", after],
  ]);
  return { figures: comparisonFigures(data.result), body: new Explorer(stage, tabs).element };
};
