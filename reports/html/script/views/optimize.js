// The page of "optimize".

/** @import { Optimization, PageData, Pair, WeightChange } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { Figure, View } from "../parts.js" */
import { numberText, percentText } from "../format.js";
import { byName } from "../load.js";
import { LOAD, measureNamed, readingColumn, worstFigure } from "../measures.js";
import { factList, heading } from "../parts.js";
import { numberColumn } from "../table.js";
import { comparisonView, moveTab, pairTab } from "./comparison.js";
import { worstValues } from "./failures.js";

/**
 * @param {WeightChange[]} changes
 * @param {Tab<Pair>} queues
 * @returns {Tab<WeightChange>}
 */
function weightTab(changes, queues) {
  const pairs = byName(queues.rows);
  /** @type {(side: "before" | "after") => (change: WeightChange) => ReturnType<typeof LOAD.read>} */
  const loadOn = (side) => (change) => LOAD.read(pairs.get(change.link)?.[side] ?? {});
  return {
    label: "Weights",
    hint: "Choose a link to find it on the map, and to see how its queue fares.",
    rows: changes,
    key: (change) => change.link,
    columns: [
      { title: "Link", text: (change) => change.link },
      numberColumn("Old weight", (change) => change.old_weight, numberText),
      numberColumn("New weight", (change) => change.weight, numberText),
      readingColumn("Load before", loadOn("before")),
      readingColumn("After", loadOn("after")),
    ],
    colourings: queues.colourings,
    describe({ link, weight, old_weight }) {
      const text = `${numberText(old_weight)} → ${numberText(weight)}`;
      const pair = pairs.get(link);
      const [title, ...rest] = pair ? queues.describe(pair).details : [heading(link)];
      return {
        details: [title, factList([["Weight", text]]), ...rest],
        overlays: Array(3).fill({
          queues: [link],
          flags: [{ queue: link, text: `weight ${text}` }],
        }),
      };
    },
  };
}

/**
 * What the search aimed at or proved, which takes the place of the counts of queues.
 * @param {Optimization} result
 * @returns {Figure[]}
 */
function searchFigures({ measure, worst_failure, peak_utilisation: { bound } }) {
  if (worst_failure)
    return /** @type {const} */ (["before", "after"]).flatMap((side) =>
      worstFigure(`Under the worst failure, ${side}`, measureNamed(measure), [
        worstValues(worst_failure[side]),
      ]),
    );
  if (bound === null) return [];
  return [
    {
      label: "Lower bound on the highest load",
      value: percentText(Math.floor(1000 * bound + 1e-6) / 1000),
    },
  ];
}

/** @type {(data: PageData<Optimization>) => View} */
export const optimizeView = (data) => {
  const { result } = data;
  const queues = pairTab(data);
  const moves = result.changes.map((moved) => ({
    ...moved,
    routes: [moved.old_paths, [{ route: moved.route }]],
  }));
  const tabs = [
    weightTab(result.weights ?? [], queues),
    moveTab("Route changes", moves, queues),
    queues,
  ];
  const { figures, body } = comparisonView(data, tabs);
  return {
    figures: [...figures.slice(0, 2), ...searchFigures(result), ...figures.slice(2)].slice(0, 4),
    body,
  };
};
