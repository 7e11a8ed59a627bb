// The page of "size".

/** @import { Need, PageData, Sizing } from "../data" */
/** @import { Tab } from "../explorer.js" */
/** @import { View } from "../parts.js" */
/** @import { Scale } from "../scale.js" */
import { html } from "../dom.js";
import { Explorer } from "../explorer.js";
import { amountText, enoughText, numberText } from "../format.js";
import { createMaps } from "../map/map.js";
import { cautions, exponentFigure, factList, heading, rateBars, shareFigure } from "../parts.js";
import { bandOf } from "../scale.js";
import { numberColumn } from "../table.js";

/** @type {Scale} */
const GROWTH = {
  title: "Capacity to add",
  bands: [
    { style: "band-none", label: "none", width: 2.5, most: 1 },
    { style: "band-4", label: "up to 10%", width: 5.5, most: 1.1 },
    { style: "band-3", label: "10–50%", width: 6.5, most: 1.5 },
    { style: "band-2", label: "50–100%", width: 7.5, most: 2 },
    { style: "band-1", label: "more", width: 9, most: Infinity },
  ],
};

/** @param {Need} need */
const growthBand = (need) => bandOf(GROWTH, need.upgrade ? need.needed / need.capacity : 1);

/** @param {Need} need */
const upgradeText = (need) => `${amountText(need.capacity)} → ${enoughText(need.needed)}`;

/** @param {Need} need */
function purchaseText({ port, port_count }) {
  if (port === null) return "";
  return port_count === 1 ? amountText(port) : `${port_count} × ${amountText(port)}`;
}

/**
 * @param {Need} need
 * @param {number} target
 */
function needDetails(need, target) {
  const goal = `a tail exponent of at least ${numberText(target)}`;
  const text = need.upgrade
    ? `A capacity of ${enoughText(need.least)} guarantees ${goal}.`
    : `This queue has enough for ${goal}.`;
  return [
    heading(need.name),
    html("p", "", text),
    rateBars([
      ["Mean load", need.load, "band-none"],
      ["Capacity", need.capacity, "ink"],
      ["Needs", need.least, growthBand(need).style, enoughText(need.least)],
    ]),
    factList([
      ["Buy", purchaseText(need)],
      ["When this fails", need.cause],
    ]),
    ...cautions(need.least_is_exact ? [] : ["The search stopped early, so less may do."]),
  ];
}

/**
 * @param {string} label
 * @param {Need[]} rows
 * @param {Sizing} result
 * @returns {Tab<Need>}
 */
function needTab(label, rows, { queues, target }) {
  const marks = new Map(
    queues.map((need) => {
      const note = need.upgrade ? enoughText(need.needed) : undefined;
      const tip = need.upgrade ? upgradeText(need) : "has enough";
      return [need.name, { band: growthBand(need), key: need.name, tip, note }];
    }),
  );
  return {
    label,
    hint: "Choose a queue to compare its capacity with what it needs.",
    rows,
    key: (need) => need.name,
    columns: [
      { title: "Queue", text: (need) => need.name },
      numberColumn("Capacity", (need) => need.capacity, amountText),
      numberColumn("Needs", (need) => need.least, enoughText),
      { title: "Buy", text: purchaseText, value: (need) => need.needed },
      { ...numberColumn("Mean load", (need) => need.load, amountText), style: "number minor" },
      { title: "When this fails", text: (need) => need.cause ?? "", style: "wordy" },
    ],
    scale: GROWTH,
    paints: [{ queues: marks }],
    describe: (need) => ({
      details: needDetails(need, target),
      overlays: [
        {
          queues: [need.name],
          flags: need.upgrade ? [{ queue: need.name, text: upgradeText(need) }] : [],
          failedLinks: need.cause === null ? [] : [need.cause],
        },
      ],
    }),
  };
}

/** @type {(data: PageData<Sizing>) => View} */
export const sizeView = (data) => {
  const { result } = data;
  const upgrades = result.queues.filter((need) => need.upgrade);
  const added = upgrades.reduce((sum, need) => sum + need.needed - need.capacity, 0);
  const tabs = [needTab("Upgrades", upgrades, result), needTab("Queues", result.queues, result)];
  return {
    figures: [
      exponentFigure("Weakest exponent now", { tail_exponent: result.before, status: "light" }),
      exponentFigure("With the upgrades", { tail_exponent: result.after, status: "light" }),
      shareFigure("Queues to upgrade", result.queues, (need) => need.upgrade),
      { label: "Capacity to add", value: amountText(added) },
    ],
    body: new Explorer("beside", createMaps(data), tabs).element,
  };
};
