// Charts with two axes. A logarithmic axis works in powers of ten, so that it can hold chances that
// are too small for a double.

/** @import { Child } from "./dom.js" */
import { html, svg } from "./dom.js";
import { amountText } from "./format.js";
import { circlePath, clamp, linePath } from "./geometry.js";
import { swatch } from "./scale.js";

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {number} low
 * @property {number} high
 * @property {{at: number, text: string}[]} ticks
 */

/** @typedef {[x: number, y: number]} Pair */

export const LARGE_CHART = { width: 760, height: 450 };

export const PANEL_CHART = { width: 600, height: 290 };

const MOST_TICKS = 7;
const LETTER_WIDTH = 6.5;
const FAR_OUTSIDE = 1000; // where an infinite value is drawn, in lengths of its axis
const PADDING = { left: 62, right: 22, top: 14, bottom: 46 };

/**
 * Multiples of 1, 2 or 5 times a power of ten.
 * @param {number} low
 * @param {number} high
 * @param {number} leastStep
 */
function roundTicks(low, high, leastStep) {
  const rough = Math.max((high - low) / MOST_TICKS, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/**
 * An axis from 0.
 * @param {string} title
 * @param {number} most
 * @param {number} leastStep 1 for counts
 * @returns {Axis}
 */
export function linearAxis(title, most, leastStep = 0) {
  const high = 1.05 * most || 1;
  const ticks = roundTicks(0, high, leastStep).map((at) => ({ at, text: amountText(at) }));
  return { title, low: 0, high, ticks };
}

/**
 * @param {string} title
 * @param {number[]} powers that it has to hold
 * @param {(power: number) => string} format
 * @returns {Axis}
 */
export function logAxis(title, powers, format) {
  const finite = powers.filter(Number.isFinite);
  const [least, most] = [Math.min(...finite), Math.max(...finite)];
  const room = Math.max(0.04 * (most - least), (1 - most + least) / 2);
  const [low, high] = [least - room, most + room];
  const mantissas = high - low < 2.2 ? [1, 2, 5] : [1];
  const ticks = roundTicks(Math.floor(low), high, 1)
    .flatMap((power) => mantissas.map((mantissa) => power + Math.log10(mantissa)))
    .filter((at) => at >= low && at <= high);
  return { title, low, high, ticks: ticks.map((at) => ({ at, text: format(at) })) };
}

/** @type {(title: string, powers: number[]) => Axis} */
export const sizeAxis = (title, powers) => {
  // Ticks are round in the unit that the text uses, which is bytes from a kilobyte on.
  const shift = Math.max(...powers.filter(Number.isFinite)) >= Math.log10(8000) ? Math.log10(8) : 0;
  const axis = logAxis(
    `${title}, in ${shift ? "bytes" : "bits"}`,
    powers.map((power) => power - shift),
    (power) => amountText(10 ** power),
  );
  const ticks = axis.ticks.map(({ at, text }) => ({ at: at + shift, text }));
  return { ...axis, low: axis.low + shift, high: axis.high + shift, ticks };
};

/** @type {(title: string, powers: number[]) => Axis} */
export const chanceAxis = (title, powers) => {
  const axis = logAxis(title, powers, (power) => {
    const whole = Math.floor(power);
    return whole >= -5
      ? `${Number((100 * 10 ** power).toPrecision(3))}%`
      : `${Math.round(10 ** (power - whole))}e${whole}`;
  });
  return { ...axis, ticks: axis.ticks.filter(({ at }) => at <= 0) };
};

export class Chart {
  #plot;
  #dots; // not clipped, so that one on an axis stays whole
  #legend = html("ul", "legend");
  #readout = html("p", { class: "readout", role: "status" });

  /**
   * @param {Axis} across
   * @param {Axis} up
   * @param {{width: number, height: number}} size at most; a narrow screen gets less
   */
  constructor(across, up, size) {
    const width = Math.min(size.width, document.documentElement.clientWidth - 56);
    const height = Math.min(size.height, width);
    this.across = across;
    this.up = up;
    this.inner = {
      width: width - PADDING.left - PADDING.right,
      height: height - PADDING.top - PADDING.bottom,
    };
    this.#plot = svg("svg", this.inner);
    this.#dots = svg("g");
    const viewBox = `${-PADDING.left} ${-PADDING.top} ${width} ${height}`;
    const role = { role: "group", "aria-label": `Chart of ${up.title} against ${across.title}` };
    const picture = svg("svg", { viewBox, ...role }, ...this.#axes(), this.#plot, this.#dots);
    this.element = html("figure", "chart", picture, this.#readout, this.#legend);
  }

  /** @param {Pair} pair */
  #project([x, y]) {
    const share = (/** @type {Axis} */ { low, high }, /** @type {number} */ value) =>
      clamp((value - low) / (high - low), -FAR_OUTSIDE, FAR_OUTSIDE);
    return {
      x: this.inner.width * share(this.across, x),
      y: this.inner.height * (1 - share(this.up, y)),
    };
  }

  /** The ticks across, without those whose labels would run into the one before. */
  #spacedTicks() {
    let taken = -Infinity;
    return this.across.ticks.filter(({ at, text }) => {
      const [{ x }, half] = [this.#project([at, 0]), LETTER_WIDTH * (text.length / 2 + 0.5)];
      if (x - half < taken) return false;
      taken = x + half;
      return true;
    });
  }

  /** @returns {Child[]} */
  #axes() {
    const { width, height } = this.inner;
    const upright = `translate(-52 ${height / 2}) rotate(-90)`;
    return [
      ...this.#spacedTicks().flatMap(({ at, text }) => {
        const { x } = this.#project([at, 0]);
        const line = svg("path", { class: "grid", d: `M${x} 0V${height}` });
        return [line, svg("text", { x, y: height + 14 }, text)];
      }),
      ...this.up.ticks.flatMap(({ at, text }) => {
        const { y } = this.#project([0, at]);
        const line = svg("path", { class: "grid", d: `M0 ${y}H${width}` });
        return [line, svg("text", { class: "end", x: -7, y }, text)];
      }),
      svg("path", { class: "axis", d: `M0 0V${height}H${width}` }),
      svg("text", { class: "title", x: width / 2, y: height + 36 }, this.across.title),
      svg("text", { class: "title", transform: upright }, this.up.title),
    ];
  }

  /**
   * @param {string} style a colour, and "line", "dashed", "whisker" or "area"
   * @param {Pair[]} pairs
   * @param {string} [label] for the legend
   */
  line(style, pairs, label) {
    const d = linePath(pairs.map((pair) => this.#project(pair)));
    this.#plot.append(svg("path", { class: style, d }));
    if (label) this.explain(style, label);
  }

  /**
   * @param {string} style
   * @param {Pair} pair
   * @param {string} tip
   */
  dot(style, pair, tip) {
    if (pair[1] < this.up.low || pair[1] > this.up.high) return;
    const d = circlePath(this.#project(pair), 4);
    const dot = svg("path", { class: style, d, tabindex: 0, role: "img" }, svg("title", "", tip));
    for (const event of ["focus", "pointerdown"])
      dot.addEventListener(event, () => (this.#readout.textContent = tip));
    this.#dots.append(dot);
  }

  /**
   * @param {string} style
   * @param {string} label
   */
  explain(style, label) {
    this.#legend.append(html("li", "", swatch(style), label));
  }
}
