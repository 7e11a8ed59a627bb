// The page of "size".

/** @import { Measured, Need, PageData, Sizing } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { Colouring, Mark } from "../map/sprites.js" */
/** @import { Figure, View } from "../parts.js" */
/** @import { Scale } from "../scale.js" */
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import {
  amountText,
  bitsText,
  durationText,
  enoughText,
  numberText,
  percentText,
} from "../format.js";
import { shareText } from "../format.js";
import { Stage } from "../map/stage.js";
import { LOAD, LOSS, OVERFLOW, measuresOf, overflowFacts, queuePaint } from "../measures.js";
import { readingColumn, withEstimates, worstFigure, worstLabel } from "../measures.js";
import { cautions, exponentFigure, factList, heading, rateBars, shareFigure } from "../parts.js";
import { bandOf, makeBand } from "../scale.js";
import { numberColumn } from "../table.js";

const LEFT_SHORT = { ...makeBand(0, "left short by the budget"), width: 6 };

/** @type {Scale} */
const UPGRADES = {
  title: "Capacity to add",
  bands: [
    makeBand("none", "none", 1),
    makeBand(4, "up to 10%", 1.1),
    makeBand(3, "10–50%", 1.5),
    makeBand(2, "50–100%", 2),
    makeBand(1, "more", Infinity),
    LEFT_SHORT,
  ],
};

/** @type {Scale} */
const MONTHS = {
  title: "Months until it misses the target",
  bands: [
    makeBand(1, "now", 0),
    makeBand(2, "≤ 6", 6),
    makeBand(3, "≤ 12", 12),
    makeBand(4, "≤ 24", 24),
    makeBand(5, "≤ 60", 60),
    makeBand(6, "later", Infinity),
  ],
};

/** @param {Need} need */
const upgradeBand = (need) =>
  need.meets_target === false
    ? LEFT_SHORT
    : bandOf(UPGRADES, need.upgrade ? need.needed / need.capacity : 1);

/** @param {Need} need */
const upgradeText = (need) => `${amountText(need.capacity)} → ${enoughText(need.needed)}`;

/** @param {number | null} months null is never, or beyond the horizon */
const monthsText = (months) =>
  months === null || months === Infinity ? "later" : months > 0 ? months.toFixed(1) : "now";

/** @param {Need} need */
function purchaseText({ port, port_count }) {
  if (port === null) return "";
  return port_count === 1 ? amountText(port) : `${port_count} × ${amountText(port)}`;
}

/** @param {Sizing} result */
function targetText({ measure, target, max_overflow, max_loss }) {
  if (measure === "utilisation") return `a mean load of at most ${percentText(target ?? 1)}`;
  if (measure !== "overflow") return `a tail exponent of at least ${numberText(target)}`;
  const limits = [
    max_overflow && `overflow at most ${shareText(max_overflow)} of the time`,
    max_loss && `a loss of at most ${shareText(max_loss)}`,
  ];
  return limits.filter(Boolean).join(" and ") || "negligible overflow";
}

/** @param {Need} need */
function cureDetails({ cures }) {
  if (!cures) return [];
  const { capacity, buffer, buffer_time, rate } = cures;
  const deeper = buffer && buffer_time && `${durationText(buffer_time)} (${bitsText(buffer)})`;
  return [
    html("h3", "", "Cures, each on its own"),
    factList([
      ["More capacity", !!capacity && enoughText(capacity)],
      ["More buffer", deeper || false],
      ["Slower sessions", !!rate && `at most ${amountText(rate)}`],
    ]),
  ];
}

/**
 * @param {Need} need
 * @param {Sizing} result
 */
function needDetails(need, result) {
  const { least, months, months_after, before, after } = need;
  const isShort = least !== null && least > need.capacity;
  const goal = `the target, ${targetText(result)}`;
  const text = isShort
    ? `A capacity of ${enoughText(least)} meets ${goal}.`
    : need.upgrade
      ? "This direction is upgraded because the other one needs it, and ports serve both."
      : `This queue has enough for ${goal}.`;
  /** @type {Parameters<typeof rateBars>[0]} */
  const bars = [
    ["Mean load", need.load, "band-none"],
    ["Capacity", need.capacity, "ink"],
  ];
  if (least !== null) bars.push(["Needs", least, upgradeBand(need).style, enoughText(least)]);
  const stoppedEarly = !need.least_is_exact && result.measure !== "overflow";
  return [
    heading(need.name),
    html("p", "", text),
    ...cautions(need.meets_target === false ? ["The budget leaves this queue short."] : []),
    rateBars(bars),
    factList([
      ["Buy", purchaseText(need)],
      ["Price", !!need.price && numberText(need.price)],
      ["When this fails", need.cause],
      ["Months left as it is", months !== undefined && monthsText(months)],
      ["Months with the upgrades", months_after !== undefined && monthsText(months_after)],
    ]),
    ...cureDetails(need),
    ...[before, after].flatMap((side, i) =>
      side ? [html("h3", "", ["Now", "With the upgrades"][i]), factList(overflowFacts(side))] : [],
    ),
    ...cautions(stoppedEarly ? ["The search stopped early, so less may do."] : []),
  ];
}

/**
 * The queues now, and with the upgrades.
 * @param {PageData<Sizing>} data
 * @returns {Measured[][]}
 */
function sizedSides(data) {
  const { queues } = data.result;
  const now = queues.map(({ name, before }) => ({ name, ...before }));
  return [
    withEstimates(data, now),
    queues.map(({ name, load, needed, after }) => ({ name, load, capacity: needed, ...after })),
  ];
}

/**
 * @param {Need[]} needs
 * @param {Measured[][]} sides
 * @returns {Colouring[]}
 */
function needColourings(needs, sides) {
  /** @type {(scale: Scale, mark: (need: Need) => Omit<Mark, "key">) => Colouring["paints"][0]} */
  const paint = (scale, mark) => ({
    scale,
    queues: new Map(needs.map((need) => [need.name, { ...mark(need), key: need.name }])),
  });
  const upgrades = paint(UPGRADES, (need) => ({
    band: upgradeBand(need),
    tip: need.upgrade ? upgradeText(need) : need.meets_target === false ? "short" : "has enough",
    note: need.upgrade ? enoughText(need.needed) : undefined,
  }));
  const months = /** @type {const} */ (["months", "months_after"]).map((field) =>
    paint(MONTHS, ({ [field]: left = null }) => ({
      band: bandOf(MONTHS, left ?? Infinity),
      tip: `months until it misses the target: ${monthsText(left)}`,
    })),
  );
  const measured = measuresOf(sides[0]).map((measure) => ({
    label: measure.label,
    paints: sides
      .filter((queues) => measuresOf(queues).includes(measure))
      .map((queues, i) =>
        queuePaint(measure, queues, `${measure.scale().title} ${["now", "with the upgrades"][i]}`),
      ),
  }));
  return [
    { label: "Upgrade", paints: [upgrades] },
    ...(needs.some((need) => "months" in need) ? [{ label: "Months", paints: months }] : []),
    ...measured,
  ];
}

/** The one that the target is about, if it is sampled. @param {Sizing} result */
const sampledMeasure = ({ max_overflow, max_loss }) =>
  max_loss && !max_overflow ? LOSS : OVERFLOW;

/**
 * @param {string} label
 * @param {Need[]} rows
 * @param {Sizing} result
 * @param {Colouring[]} colourings
 * @returns {Tab<Need>}
 */
function needTab(label, rows, result, colourings) {
  const measure = sampledMeasure(result);
  const hasPorts = rows.some((need) => need.port !== null);
  // Beside ports and months there is no room for the figure afterwards, which the details have.
  const isCrowded = hasPorts && rows.some((need) => "months" in need);
  const afterColumn = readingColumn("After", (/** @type {Need} */ need) =>
    measure.read(need.after ?? {}),
  );
  const loadColumn = numberColumn("Mean load", (/** @type {Need} */ need) => need.load, amountText);
  return {
    label,
    hint: "Choose a queue to compare its capacity with what it needs.",
    rows,
    key: (need) => need.name,
    columns: [
      { title: "Queue", text: (need) => need.name },
      numberColumn("Capacity", (need) => need.capacity, amountText),
      ...(hasPorts
        ? []
        : [numberColumn("Needs", (/** @type {Need} */ need) => need.least, enoughText)]),
      { title: "Buy", text: purchaseText, value: (need) => need.needed },
      numberColumn("Price", (need) => need.price || null, numberText),
      readingColumn(`${measure.label} now`, (need) => measure.read(need.before ?? {})),
      ...(isCrowded ? [] : [afterColumn]),
      numberColumn(
        "Months after",
        ({ months_after }) => (months_after === null ? Infinity : (months_after ?? null)),
        monthsText,
      ),
      ...(result.measure === "overflow" ? [] : [{ ...loadColumn, style: "number minor" }]),
      { title: "When this fails", text: (need) => need.cause ?? "", style: "wordy" },
    ],
    colourings,
    describe(need) {
      const overlay = {
        queues: [need.name],
        flags: need.upgrade ? [{ queue: need.name, text: upgradeText(need) }] : [],
        failedLinks: need.cause === null ? [] : [need.cause],
      };
      return { details: needDetails(need, result), overlays: [overlay, overlay] };
    },
  };
}

/**
 * @param {Sizing} result
 * @param {Measured[][]} sides
 * @returns {Figure[]}
 */
function worstFigures(result, sides) {
  const after = "With the upgrades";
  if (result.measure !== "overflow" && result.measure !== "utilisation")
    return [
      exponentFigure("Weakest exponent now", { tail_exponent: result.before, status: "light" }),
      exponentFigure(after, { tail_exponent: result.after, status: "light" }),
    ];
  const measure = result.measure === "overflow" ? sampledMeasure(result) : LOAD;
  return sides.flatMap((queues, i) =>
    worstFigure([`${worstLabel(measure)} now`, after][i], measure, queues),
  );
}

/** @type {(data: PageData<Sizing>) => View} */
export const sizeView = (data) => {
  const { result, networks } = data;
  const upgrades = result.queues.filter((need) => need.upgrade);
  const added = upgrades.reduce((sum, need) => sum + need.needed - need.capacity, 0);
  const sides = sizedSides(data);
  const colourings = needColourings(result.queues, sides);
  const tabs = [
    needTab("Upgrades", upgrades, result, colourings),
    needTab("Queues", result.queues, result, colourings),
  ];
  const stage = new Stage(data, [
    ["Now", networks[0]],
    ["Upgraded", networks[0]],
  ]);
  const price = typeof result.cost === "number" ? `, for ${numberText(result.cost)}` : "";
  return {
    figures: [
      ...worstFigures(result, sides),
      shareFigure("Queues to upgrade", result.queues, (need) => need.upgrade),
      { label: "Capacity to add", value: amountText(added) + price },
    ],
    body: new Explorer(stage, tabs).element,
  };
};
