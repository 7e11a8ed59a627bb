// Priorities and throughput, as "risk" and "simulate" both show them.

/** @import { Losses, Measured, NamedClass, Transfers } from "./data" */
/** @import { Child } from "./dom.js" */
/** @import { Tab } from "./explorer.js" */
import { doubtCautions } from "./curves.js";
import { html } from "./dom.js";
import { amountText, durationText, percentText } from "./format.js";
import { byName } from "./load.js";
import { lookUp } from "./map/graph.js";
import { routeStyle } from "./map/overlay.js";
import { LOSS, OVERFLOW, queueColourings, withInterval } from "./measures.js";
import { factList, heading } from "./parts.js";
import { routeItem, routeList } from "./story.js";
import { numberColumn } from "./table.js";

/** @type {(queue: Losses) => Child[]} */
export const priorityDetails = ({ priorities = [] }) =>
  priorities.flatMap((level) => [
    html("h3", "", level.priority === null ? "The last level" : `Priority ${level.priority}`),
    factList([
      ["Mean load", amountText(level.load)],
      ["Time overflowing", withInterval(OVERFLOW.read(level))],
      ["Traffic lost", withInterval(LOSS.read(level))],
    ]),
  ]);

/** @param {Transfers} transfers */
function throughputText({ throughput, unstable }) {
  if (!throughput) return unstable ? "unstable" : "";
  return amountText(throughput.rate) + (throughput.doubts.length > 0 ? "*" : "");
}

/** @param {Transfers[]} classes */
export const slowedClasses = (classes) => classes.filter((one) => one.throughput || one.unstable);

/** The headline figure, from classes with the most slowed first. @param {Transfers[]} slowed */
export const slowestFigure = (slowed) =>
  slowed.slice(0, 1).map((slowest) => ({
    label: `Throughput of ${slowest.name}`,
    value: throughputText(slowest),
  }));

/**
 * @param {Transfers[]} slowed
 * @param {Measured[]} queues
 * @param {Map<string, NamedClass>} classes
 * @returns {Tab<Transfers>}
 */
export function throughputTab(slowed, queues, classes) {
  const named = byName(queues);
  /** @param {Transfers} transfers */
  const congestedOnTheWay = ({ name }) =>
    lookUp(named, [...new Set(classes.get(name)?.paths.flatMap((path) => path.queues))])
      .filter(({ overflow }) => overflow?.probability)
      .sort((a, b) => (b.overflow?.probability ?? 0) - (a.overflow?.probability ?? 0));
  return {
    label: "Throughput",
    hint: "How fast the transfers of each class are. Choose one to see where it is held back.",
    rows: slowed,
    key: (one) => one.name,
    columns: [
      { title: "Class", text: (one) => one.name },
      { title: "Throughput", value: (one) => one.throughput?.rate ?? 0, text: throughputText },
      numberColumn("Of its rate", (one) => one.throughput?.share ?? null, percentText),
      numberColumn("Mean transfer", (one) => one.transfer_time?.mean ?? null, durationText),
      {
        title: "Most congested on its way",
        text: (one) => congestedOnTheWay(one)[0]?.name ?? "",
        style: "wordy",
      },
    ],
    colourings: queueColourings(queues, OVERFLOW),
    describe(one) {
      const { throughput, transfer_time } = one;
      const paths = classes.get(one.name)?.paths ?? [];
      const flags = congestedOnTheWay(one)
        .slice(0, 3)
        .map((queue) => ({ queue: queue.name, text: `congested ${OVERFLOW.read(queue)?.text}` }));
      return {
        details: [
          heading(one.name),
          factList([
            ["Throughput", throughputText(one)],
            [
              "Range",
              !!throughput && `${amountText(throughput.low)} to ${amountText(throughput.high)}`,
            ],
            ["Mean transfer", !!transfer_time && durationText(transfer_time.mean)],
          ]),
          ...doubtCautions([throughput]),
          routeList(paths.map((path, i) => routeItem(path, routeStyle(i), "Route", ""))),
        ],
        overlays: [{ routes: paths, flags }],
      };
    },
  };
}
