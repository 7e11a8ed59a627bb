// What a queue is judged by: exponent, overflow, loss or load. Maps, tables and headline figures
// all take a measure's words and colours from here.

/** @import { Chance, Measured, PageData, Sampled, Verdict } from "./data" */
/** @import { Colouring, Paint } from "./map/sprites.js" */
/** @import { Figure } from "./parts.js" */
/** @import { Band, Scale } from "./scale.js" */
/** @import { Column } from "./table.js" */
import { exponentOrUnstable, percentText, sampledText } from "./format.js";
import { byName } from "./load.js";
import { chip } from "./parts.js";
import { CHANCES, EXPONENTS, LOADS, NEGLIGIBLE, UNLIMITED, bandOf, exponentBand } from "./scale.js";

/**
 * @typedef {object} Reading a queue's value by one measure
 * @property {string} text
 * @property {Band} band
 * @property {number} value
 * @property {number} low of its interval
 * @property {number} high
 * @property {boolean} [isQuick] it comes from the quick estimate, and the run sampled nothing
 */

/**
 * @typedef {object} Measure
 * @property {string} label
 * @property {() => Scale} scale
 * @property {1 | -1} sense 1 if more is worse
 * @property {(queue: Partial<Measured>) => Reading | undefined} read
 */

const QUICK_REMARK =
  "A quick estimate: not sampled, and it can be off many times over. Run buftail risk for " +
  "figures with intervals.";

/**
 * @param {Sampled | null | undefined} figure null for an unlimited buffer
 * @param {number} value
 * @param {number} factor that takes the figure's interval to the value's unit
 * @returns {Reading | undefined}
 */
export function chanceReading(figure, value, factor = 1) {
  if (figure === undefined) return undefined;
  if (figure === null) return { text: "", band: UNLIMITED, value: NaN, low: 0, high: 0 };
  const [low, high] = [figure.low * factor, Math.min(1, figure.high * factor)];
  const band = figure.method === "negligible" ? NEGLIGIBLE : bandOf(CHANCES, value);
  return { text: sampledText({ ...figure, high }, value), band, value, low, high };
}

/** @param {number | undefined} value */
function quickReading(value) {
  if (value === undefined) return undefined;
  const figure = { low: value, high: Math.max(value, 1e-12) };
  const method = value > 0 && value < 1e-12 ? "negligible" : undefined;
  const reading = /** @type {Reading} */ (chanceReading({ ...figure, method }, value));
  const text = value > 0 && !method ? `≈ ${reading.text}` : reading.text;
  return { ...reading, text, isQuick: true };
}

/** @type {Measure} */
export const EXPONENT = {
  label: "Exponent",
  scale: () => EXPONENTS,
  sense: -1,
  read(queue) {
    if (!queue.status && typeof queue.tail_exponent !== "number") return undefined;
    const verdict = /** @type {Verdict} */ (queue);
    const value = verdict.tail_exponent ?? Number.MAX_VALUE;
    const text = exponentOrUnstable(verdict);
    return { text, band: exponentBand(verdict), value, low: value, high: value };
  },
};

/** @type {Measure} */
export const OVERFLOW = {
  label: "Overflow",
  scale: () => CHANCES,
  sense: 1,
  read: ({ overflow, quick }) =>
    quickReading(quick?.overflow) ?? chanceReading(overflow, overflow?.probability ?? 0),
};

/** @type {Measure} */
export const LOSS = {
  label: "Loss",
  scale: () => ({ ...CHANCES, title: "Traffic lost" }),
  sense: 1,
  read: ({ loss, load, quick }) =>
    quickReading(quick?.loss) ??
    chanceReading(
      loss,
      loss?.fraction ?? 0,
      loss?.rate ? loss.fraction / loss.rate : load ? 1 / load : 0,
    ),
};

/** @type {Measure} */
export const LOAD = {
  label: "Load",
  scale: () => LOADS,
  sense: 1,
  read({ load, capacity }) {
    if (typeof load !== "number" || !capacity) return undefined;
    const value = load / capacity;
    return { text: percentText(value), band: bandOf(LOADS, value), value, low: value, high: value };
  },
};

/** The one that a study's JSON names. @param {string | undefined} name */
export const measureNamed = (name) =>
  name === "overflow"
    ? OVERFLOW
    : name === "loss"
      ? LOSS
      : name === "utilisation"
        ? LOAD
        : EXPONENT;

/**
 * The measures that some of these queues have a value of.
 * @param {Partial<Measured>[]} queues
 */
export const measuresOf = (queues) =>
  [EXPONENT, OVERFLOW, LOSS, LOAD].filter((measure) =>
    queues.some((queue) => measure.read(queue)?.text),
  );

/**
 * Adds what the page knows of a network's queues to what the result says of them.
 * @template {{name: string}} Item
 * @param {PageData<unknown>} data
 * @param {Item[]} items
 * @param {number} side the index of the network
 * @returns {(Item & Measured)[]}
 */
export function withEstimates({ networks, estimates }, items, side = 0) {
  const [known, quick] = [byName(networks[side].queues), byName(estimates[side] ?? [])];
  return items.map((item) => {
    const { capacity = NaN, load = NaN } = known.get(item.name) ?? {};
    return { capacity, load, quick: quick.get(item.name), ...item };
  });
}

/**
 * The items that have a reading, worst first.
 * @template {Partial<Measured>} Item
 * @param {Measure} measure
 * @param {Item[]} items
 */
export function rankedBy(measure, items) {
  const harm = (/** @type {Reading} */ { value }) =>
    isNaN(value) ? -Number.MAX_VALUE : measure.sense * value;
  return items
    .flatMap((item) => {
      const reading = measure.read(item);
      return reading ? [{ item, reading }] : [];
    })
    .sort((a, b) => harm(b.reading) - harm(a.reading));
}

/** "overflow 4.9%, load 62.5%". @param {Partial<Measured>} queue */
export const readingsText = (queue) =>
  measuresOf([queue])
    .map((measure) => `${measure.label.toLowerCase()} ${measure.read(queue)?.text}`)
    .join(", ");

/**
 * The scale under this title, and a warning where it shows the quick estimate.
 * @param {Scale} scale
 * @param {(Reading | undefined)[]} readings
 */
export const labelledScale = (scale, readings) =>
  readings.some((reading) => reading?.isQuick)
    ? { scale: { ...scale, title: `${scale.title} (quick estimate)` }, remark: QUICK_REMARK }
    : { scale };

/**
 * The worst queue has its value written beside it.
 * @param {Measure} measure
 * @param {Measured[]} queues
 * @returns {Paint}
 */
export function queuePaint(measure, queues, title = measure.scale().title) {
  const ranked = rankedBy(measure, queues);
  const marks = ranked.map(({ item, reading }, rank) => {
    const isNoted = rank === 0 && reading.band.most >= 0 && reading.band.style !== "band-none";
    const word = measure === EXPONENT ? "weakest" : "highest";
    const note = isNoted ? `${word}: ${reading.text}` : undefined;
    const mark = { band: reading.band, key: item.name, tip: readingsText(item), note };
    return /** @type {const} */ ([item.name, mark]);
  });
  const readings = ranked.map(({ reading }) => reading);
  return { ...labelledScale({ ...measure.scale(), title }, readings), queues: new Map(marks) };
}

/**
 * One for each measure that the queues have. The map opens with the leading one.
 * @param {Measured[]} queues
 * @param {Measure} [leading]
 * @returns {Colouring[]}
 */
export const queueColourings = (queues, leading) =>
  measuresOf(queues).map((measure) => ({
    label: measure.label,
    leads: measure === leading,
    paints: [queuePaint(measure, queues)],
  }));

/**
 * @template Row
 * @param {string} title
 * @param {(row: Row) => Reading | undefined} read
 * @returns {Column<Row>}
 */
export const readingColumn = (title, read) => ({
  title,
  text: (row) => read(row)?.text ?? "",
  value: (row) => read(row)?.value ?? NaN,
  cell: (row) => chip(read(row)),
});

/**
 * The worst of these queues, as a headline figure; none if they lack the measure.
 * @param {string} label
 * @param {Measure} measure
 * @param {Partial<Measured>[]} queues
 * @returns {Figure[]}
 */
export const worstFigure = (label, measure, queues) =>
  rankedBy(measure, queues)
    .slice(0, 1)
    .filter(({ reading }) => reading.text)
    .map(({ reading }) => ({ label, value: reading.text, style: reading.band.style }));

/** "Highest overflow". @param {Measure} measure */
export const worstLabel = (measure) =>
  `${measure === EXPONENT ? "Weakest" : "Highest"} ${measure.label.toLowerCase()}`;

/**
 * "4.9% (4.1% to 5.8%)".
 * @param {Reading | undefined} reading
 */
export function withInterval(reading) {
  if (!reading?.text) return null;
  const { text, low, high, band, isQuick } = reading;
  if (isQuick) return `${text} (quick estimate)`;
  if (low === high || band === NEGLIGIBLE) return text;
  return `${text} (${[low, high].map((end) => sampledText({ low, high }, end)).join(" to ")})`;
}

/** @param {Chance | null | undefined} chance */
export const probabilityReading = (chance) => chanceReading(chance, chance?.probability ?? 0);

/**
 * @param {Partial<Measured>} queue
 * @returns {[string, string | null][]}
 */
export const overflowFacts = (queue) => [
  ["Time overflowing", withInterval(OVERFLOW.read(queue))],
  ["Traffic lost", withInterval(LOSS.read(queue))],
];
