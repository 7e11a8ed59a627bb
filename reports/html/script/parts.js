// Small pieces of the page that several views share.

/** @import { OneQueue, Verdict } from "./data" */
/** @import { Child } from "./dom.js" */
/** @import { Band } from "./scale.js" */
import { button, html } from "./dom.js";
import { amountText, countText, exponentText, exponentOrUnstable } from "./format.js";
import { asSentence } from "./prose.js";
import { exponentBand, swatch } from "./scale.js";

/**
 * What a view adds to the report's text.
 * @typedef {object} View
 * @property {Figure[]} figures the headline figures
 * @property {HTMLElement | null} body
 * @property {boolean} [keepsListings] the body does not replace the text's own tables
 */

/** @typedef {{label: string, value: string, style?: string}} Figure */

/**
 * @param {string} label
 * @param {Verdict} verdict
 * @returns {Figure}
 */
export const exponentFigure = (label, verdict) => ({
  label,
  value: exponentOrUnstable(verdict),
  style: exponentBand(verdict).style,
});

/**
 * @template Item
 * @param {string} label
 * @param {Item[]} items
 * @param {(item: Item) => boolean} test
 * @returns {Figure}
 */
export const shareFigure = (label, items, test) => ({
  label,
  value: `${countText(items.filter(test).length)} of ${countText(items.length)}`,
});

/** @param {Figure[]} figures */
export function figureList(figures) {
  const items = figures.map(({ label, value, style }) =>
    html("div", style, html("dt", "", label), html("dd", "", value)),
  );
  return html("dl", "figures", ...items);
}

/** @param {[string, string | null | false][]} facts those without a value are left out */
export function factList(facts) {
  const items = facts.map(
    ([label, value]) => value && html("div", "", html("dt", "", label), html("dd", "", value)),
  );
  return html("dl", "facts", ...items);
}

/** A value beside its colour on the map. @param {{text: string, band: Band}} [reading] */
export const chip = (reading) =>
  reading?.text ? html("span", "chip", reading.text, swatch(reading.band.style)) : "";

/** @param {Verdict} verdict */
export const exponentChip = (verdict) =>
  chip({ text: exponentText(verdict), band: exponentBand(verdict) });

/**
 * A row of buttons, of which one is pressed. There is none without a choice.
 * @param {string} label
 * @param {string[]} names
 * @param {(index: number) => void} onChoose
 */
export function switcher(label, names, onChoose, first = 0) {
  const press = (/** @type {number} */ chosen) =>
    buttons.forEach((element, i) => element.setAttribute("aria-pressed", `${i === chosen}`));
  const buttons = names.map((name, i) =>
    button(name, () => {
      press(i);
      onChoose(i);
    }),
  );
  press(first);
  const group = { class: "switcher", role: "group", "aria-label": label };
  return names.length > 1 && html("div", group, ...buttons);
}

/**
 * @param {string} title
 * @param {Child[]} extras
 */
export const heading = (title, ...extras) => html("h2", "", html("bdi", "", title), ...extras);

/**
 * Bars on a common scale.
 * @param {[label: string, rate: number, style: string, text?: string][]} bars
 */
export function rateBars(bars) {
  const longest = Math.max(...bars.map(([, rate]) => rate));
  const cells = bars.flatMap(([label, rate, style, text]) => {
    const bar = html("span", `bar ${style}`);
    bar.style.width = `${(100 * rate) / longest}%`;
    return [html("span", "", label), bar, html("span", "number", text ?? amountText(rate))];
  });
  return html("div", "bars", ...cells);
}

/**
 * @param {OneQueue} result
 * @param {number} pointCount
 */
export const formulaCautions = ({ warnings }, pointCount) =>
  cautions(
    warnings.map(({ message }) =>
      asSentence(pointCount > 1 ? `at some points, ${message}` : message),
    ),
  );

/** @param {string[]} sentences */
export const cautions = (sentences) => sentences.map((text) => html("p", "caution", text));
