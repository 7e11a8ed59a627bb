// The page of "risk".

/** @import { Cause, ClassLoss, NamedClass, PageData, Period, Risk, RiskQueue } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { Measure } from "../measures.js" */
/** @import { View } from "../parts.js" */
import { doubtCautions, queueCurves } from "../curves.js";
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import {
  amountText,
  bitsText,
  countText,
  durationText,
  monthlyText,
  numberText,
} from "../format.js";
import { percentText } from "../format.js";
import { byName } from "../load.js";
import { lookUp } from "../map/graph.js";
import { routeStyle } from "../map/overlay.js";
import { Stage } from "../map/stage.js";
import { EXPONENT, LOAD, LOSS, OVERFLOW, chanceReading, overflowFacts } from "../measures.js";
import { probabilityReading, queueColourings, queuePaint, readingColumn } from "../measures.js";
import { withInterval, worstFigure } from "../measures.js";
import { chip, factList, heading, shareFigure } from "../parts.js";
import { fullTimeText, heatMap, periodCharts, periodFacts } from "../period.js";
import { CHANCES } from "../scale.js";
import { priorityDetails, slowedClasses, slowestFigure, throughputTab } from "../service.js";
import { routeItem, routeList } from "../story.js";
import { numberColumn } from "../table.js";

const OFTEN = 1e-4; // as in the verdict

/** Of queues without a limit to their buffers: the tail at the first level. @type {Measure} */
const FIRST_LEVEL = {
  label: "Backlog",
  scale: () => ({ ...CHANCES, title: "Backlog above the first level" }),
  sense: 1,
  read: (queue) => probabilityReading(/** @type {RiskQueue} */ (queue).tail[0]),
};

/** @param {Cause} cause */
const causeName = (cause) =>
  cause.classes > 1 && cause.rate !== null ? `${amountText(cause.rate)} sessions` : cause.class;

/** @param {number} mean */
const meanCountText = (mean) => numberText(Number(mean.toPrecision(mean < 100 ? 2 : 3)));

/**
 * Each cause, with a path through the queue of the class that leads it.
 * @param {RiskQueue} queue
 * @param {Map<string, NamedClass>} classes
 */
function causeDetails({ name, causes }, classes) {
  const routes = causes.map((cause) => {
    const paths = classes.get(cause.class)?.paths ?? [];
    return paths.find((path) => path.queues.includes(name)) ?? { route: [] };
  });
  const items = causes.map((cause, i) => {
    const { rate, sessions, usual_sessions } = cause;
    const counts =
      rate === null
        ? "bursts"
        : `${meanCountText(sessions ?? 0)} × ${amountText(rate)}, usually ${meanCountText(usual_sessions ?? 0)}`;
    const others = cause.classes > 1 ? ` and ${countText(cause.classes - 1)} like it` : "";
    return routeItem(routes[i], routeStyle(i), cause.class + others, counts);
  });
  const title = html("h3", "", "Sessions that are on while it overflows");
  return { routes, details: items.length > 0 ? [title, routeList(items)] : [] };
}

/**
 * @param {RiskQueue} queue
 * @param {Period} [period]
 */
function riskFacts(queue, period) {
  const { overflow, buffer, capacity, load } = queue;
  const isMeasured = !!overflow && overflow.method !== "negligible" && overflow.probability > 0;
  return factList([
    ...overflowFacts(queue),
    ["A month at this load", !period && isMeasured && monthlyText(overflow.probability)],
    ...(period ? periodFacts(queue, period) : []),
    [
      "Buffer",
      buffer === null ? "unlimited" : `${durationText(buffer / capacity)} (${bitsText(buffer)})`,
    ],
    [
      period ? "Load in the busiest hour" : "Mean load",
      `${percentText(load / capacity)} of ${amountText(capacity)}`,
    ],
    ["Tail exponent", EXPONENT.read(queue)?.text ?? null],
  ]);
}

/**
 * @param {RiskQueue[]} queues
 * @param {Map<string, NamedClass>} classes
 * @param {Period} [period]
 * @returns {Tab<RiskQueue>}
 */
function riskTab(queues, classes, period) {
  const lacksBuffers = queues.some((queue) => !queue.overflow && queue.tail.length > 0);
  const backlog = { label: "Backlog", leads: true, paints: [queuePaint(FIRST_LEVEL, queues)] };
  return {
    label: "Queues",
    hint:
      "Choose a queue, on the map or in the table, to see what makes it overflow, how often its " +
      "backlog reaches each level, and how long its overloads last.",
    rows: queues,
    key: (queue) => queue.name,
    columns: [
      { title: "Queue", text: (queue) => queue.name },
      readingColumn("Overflow", OVERFLOW.read),
      ...(lacksBuffers ? [readingColumn("Backlog", FIRST_LEVEL.read)] : []),
      { ...readingColumn("Loss", LOSS.read), cell: undefined },
      { ...readingColumn("Load", LOAD.read), cell: undefined, style: "number minor" },
      { ...readingColumn("Exponent", EXPONENT.read), cell: undefined, style: "number minor" },
      {
        title: "Caused by",
        text: (queue) => queue.causes.map(causeName).join(", "),
        style: "wordy",
      },
    ],
    colourings: [...queueColourings(queues, OVERFLOW), ...(lacksBuffers ? [backlog] : [])],
    describe(queue) {
      const { routes, details } = causeDetails(queue, classes);
      const isProved = queue.overflow?.method === "exact" && queue.overflow.probability === 0;
      return {
        details: [
          heading(queue.name, chip(OVERFLOW.read(queue))),
          isProved && html("p", "", "Nothing can reach this queue faster than it sends."),
          riskFacts(queue, period),
          ...doubtCautions([queue.overflow, queue.loss, ...queue.tail, ...queue.windows]),
          ...priorityDetails(queue),
          ...details,
          ...(period ? periodCharts(queue, period) : []),
          ...queueCurves(queue),
        ],
        overlays: [
          { queues: [queue.name], routes: routes.filter(({ route }) => route.length > 0) },
        ],
      };
    },
  };
}

/**
 * A class's loss has no method, and one with no sampled part is 0 up to a bound.
 * @param {ClassLoss} loss
 */
function classReading({ loss_fraction, low, high, doubtful }) {
  if (isNaN(loss_fraction)) return undefined;
  const method =
    low === 0 && high > 0 && !doubtful && loss_fraction < high / 100 ? "negligible" : "";
  return chanceReading({ low, high, method, doubts: doubtful ? ["some"] : [] }, loss_fraction);
}

/**
 * @param {PageData<Risk>} data
 * @param {Map<string, NamedClass>} classes
 * @returns {Tab<ClassLoss>}
 */
function classTab({ result, class_count }, classes) {
  const queues = byName(result.queues);
  /** @param {ClassLoss} loss */
  const lossesOnTheWay = ({ name }) =>
    lookUp(queues, [...new Set(classes.get(name)?.paths.flatMap((path) => path.queues))])
      .filter((queue) => queue.loss?.fraction && queue.loss.method !== "negligible")
      .sort((a, b) => (b.loss?.fraction ?? 0) - (a.loss?.fraction ?? 0));
  // A class that causes an overflow can be found even if it loses too little to be listed.
  const listed = byName(result.classes);
  const unlisted = [...classes.keys()]
    .filter((name) => !listed.has(name))
    .map((name) => ({ name, loss_fraction: NaN, low: 0, high: 0, doubtful: false }));
  const span = result.partial ? "at the queues asked for" : "from end to end";
  return {
    label: result.classes.length < class_count ? "Classes that lose most" : "Classes",
    hint: `The share of each class's traffic that is lost ${span}. Choose one to see its route.`,
    rows: [...result.classes.filter((one) => one.unstable === undefined), ...unlisted],
    key: (loss) => loss.name,
    columns: [
      { title: "Class", text: (loss) => loss.name },
      readingColumn("Lost", classReading),
      numberColumn("Load", (loss) => classes.get(loss.name)?.load ?? null, amountText),
      {
        title: "Lossiest queue on its way",
        text: (loss) => lossesOnTheWay(loss)[0]?.name ?? "",
        style: "wordy",
      },
    ],
    colourings: queueColourings(result.queues, LOSS),
    describe(loss) {
      const { paths = [], path_count = 0 } = classes.get(loss.name) ?? {};
      const items = paths.map((path, i) =>
        routeItem(
          path,
          routeStyle(i),
          path_count > 1 ? `Path ${i + 1} of ${countText(path_count)}` : "Route",
          "",
        ),
      );
      const flags = lossesOnTheWay(loss)
        .slice(0, 3)
        .map((queue) => ({ queue: queue.name, text: `loses ${LOSS.read(queue)?.text} of all` }));
      return {
        details: [
          heading(loss.name, chip(classReading(loss))),
          factList([[`Lost ${span}`, withInterval(classReading(loss))]]),
          routeList(items),
        ],
        overlays: [{ routes: paths, flags }],
      };
    },
  };
}

/** @type {(data: PageData<Risk>) => View} */
export const riskView = (data) => {
  const { queues, period } = data.result;
  const classes = byName(data.classes);
  const worst = queues[0]?.overflow;

  const slowed = slowedClasses(data.result.classes);
  const ofBuffers = [
    ...worstFigure("Highest overflow", OVERFLOW, queues),
    ...(worst && worst.method !== "negligible"
      ? [
          period
            ? { label: "Its time overflowing", value: fullTimeText(queues[0], period) }
            : {
                label: "Its time overflowing, a month at this load",
                value: monthlyText(worst.probability),
              },
        ]
      : []),
    ...(slowed.length > 0 ? slowestFigure(slowed) : worstFigure("Highest loss", LOSS, queues)),
    shareFigure(
      `Queues above ${monthlyText(OFTEN)} a month`,
      queues,
      (queue) => (queue.overflow?.probability ?? 0) > OFTEN,
    ),
  ];
  const ofTails = [
    ...worstFigure("Likeliest backlog above the first level", FIRST_LEVEL, queues),
    ...worstFigure("Weakest tail exponent", EXPONENT, queues),
    ...worstFigure("Highest mean load", LOAD, queues),
  ];
  const hasBuffers = queues.some((queue) => queue.overflow);
  const tabs = [
    riskTab(queues, classes, period),
    ...(queues.some((queue) => queue.loss) ? [classTab(data, classes)] : []),
    ...(slowed.length > 0 ? [throughputTab(slowed, queues, classes)] : []),
  ];
  const explorer = new Explorer(new Stage(data), tabs);
  const heat = period && hasBuffers && heatMap(queues, (queue) => explorer.show(queue.name));
  return {
    figures: hasBuffers ? ofBuffers : ofTails,
    body: heat ? html("div", "", explorer.element, heat) : explorer.element,
  };
};
