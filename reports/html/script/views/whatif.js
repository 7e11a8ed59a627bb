// The page of "whatif".

/** @import { ClassEnds, PageData, Pair, WhatIf } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { View } from "../parts.js" */
import { html } from "../dom.js";
import { amountText, countText } from "../format.js";
import { factList, heading } from "../parts.js";
import { numberColumn } from "../table.js";
import { comparisonView, moveTab, pairTab } from "./comparison.js";

/**
 * @param {WhatIf} result
 * @param {Tab<Pair>} queues
 * @returns {Tab<ClassEnds>}
 */
function lostTab({ unroutable_classes: classes, unroutable_count }, { colourings }) {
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
    colourings,
    describe: ({ class: name, load, source, target }) => ({
      details: [
        heading(name),
        html("p", "", `After the change no path leads from ${source} to ${target}.`),
        factList([["Load lost", amountText(load)]]),
      ],
      overlays: Array(3).fill({ nodes: [source, target] }),
    }),
  };
}

/** @type {(data: PageData<WhatIf>) => View} */
export const whatifView = (data) => {
  const queues = pairTab(data);
  const moves = data.result.rerouted.map((moved) => ({ ...moved, routes: [[], moved.paths] }));
  const lost = lostTab(data.result, queues);
  return comparisonView(data, [queues, lost, moveTab("Rerouted", moves, queues)]);
};
