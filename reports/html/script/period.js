// Traffic over time: each queue's readings with the overflow that they hide, and a heat map of the
// queues by hour of the week.
/** @import { Period, RiskQueue, Trace } from "./data" */
/** @import { Axis, Pair } from "./chart.js" */
import { Chart, PANEL_CHART } from "./chart.js";
import { button, html, svg } from "./dom.js";
import { percentText, shareText, spellText } from "./format.js";
import { CHANCES, NEGLIGIBLE, bandOf, scaleLegend } from "./scale.js";

const DAY_NAMES = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const HEAT_ROWS = 25;
const LEAST_SHOWN = 1e-12;

/** The time for which the queue was full. @type {(queue: RiskQueue, period: Period) => string} */
export const fullTimeText = ({ overflow, readings }, { seconds }) =>
  spellText((overflow?.probability ?? 0) * seconds * (1 - (readings?.missing ?? 0)));

/** @type {(queue: RiskQueue, period: Period) => [string, string | false][]} */
export function periodFacts(queue, period) {
  const { readings, capacity, overflow, peak_hours } = queue;
  if (!readings || readings.mean === null) return [["Readings", "none"]];
  const isFull = !!overflow && overflow.method !== "negligible" && overflow.probability > 0;
  const shares = [readings.mean, readings.p95, readings.max].map((rate) =>
    percentText(rate / capacity),
  );
  return [
    ["Full for", isFull && fullTimeText(queue, period)],
    ["Mostly", isFull && (peak_hours ?? false)],
    ["Readings: mean, p95 and max", shares.join(", ")],
    ["Readings missing", readings.missing > 0 && percentText(readings.missing)],
  ];
}

/** In days from the start, by the local clock. @type {(period: Period, days: number) => Axis} */
function dateAxis({ start }, days) {
  const first = Date.parse(`${start.slice(0, 19)}Z`) / 864e5;
  const stride = days < 2 ? 0.25 : Math.ceil(days / 5);
  const ticks = [];
  for (
    let day = days < 2 ? Math.ceil(first * 4) / 4 : Math.ceil(first);
    day <= first + days;
    day += stride
  ) {
    const stamp = new Date(day * 864e5).toISOString();
    ticks.push({ at: day - first, text: days < 2 ? stamp.slice(11, 16) : stamp.slice(5, 10) });
  }
  return { title: `Time, from ${start.slice(0, 10)}`, low: 0, high: days, ticks };
}

/** @type {(title: string, most: number, text: (share: number) => string) => Axis} */
const shareAxis = (title, most, text) => ({
  title,
  low: 0,
  high: 1.05 * most,
  ticks: [0, 0.5, 1].map((part) => ({ at: part * most, text: text(part * most) })),
});

/** One line for each stretch without a gap. @type {(trace: Trace, values: (number | null)[], unit: number) => Pair[][]} */
function stretches({ step }, values, unit) {
  /** @type {Pair[][]} */
  const lines = [[]];
  values.forEach((value, i) => {
    if (value === null) lines.push([]);
    else lines[lines.length - 1].push([((i + 0.5) * step) / 86400, value / unit]);
  });
  return lines.filter((line) => line.length > 0);
}

/** @type {(queue: RiskQueue, period: Period) => HTMLElement[]} */
export function periodCharts({ trace, capacity, readings, overflow }, period) {
  if (!trace || !readings) return [];
  const across = dateAxis(period, (trace.mean.length * trace.step) / 86400);
  const up = shareAxis(
    "Load",
    Math.max(1, readings.max / capacity),
    (share) => `${Math.round(100 * share)}%`,
  );
  const loads = new Chart(across, up, { ...PANEL_CHART, height: 220 });
  for (const line of stretches(trace, trace.highest, capacity)) loads.line("whisker route-0", line);
  for (const line of stretches(trace, trace.mean, capacity)) loads.line("line route-0", line);
  loads.explain("line route-0", `Mean and highest reading in each ${spellText(trace.step)}`);
  loads.line(
    "dashed ink",
    [
      [0, 1],
      [across.high, 1],
    ],
    "Capacity",
  );
  const charts = [html("h3", "", "Its readings"), loads.element];
  if (!overflow || overflow.method === "negligible" || overflow.probability === 0) return charts;
  const most = Math.max(...trace.overflow.map((share) => share ?? 0));
  const hidden = new Chart(across, shareAxis("Overflow", most, shareText), {
    ...PANEL_CHART,
    height: 180,
  });
  for (const line of stretches(trace, trace.overflow, 1)) hidden.line("line band-1", line);
  return [...charts, html("h3", "", "The overflow that they hide"), hidden.element];
}

/** @param {number} share */
const heatBand = (share) =>
  share > 0 && share < LEAST_SHOWN ? NEGLIGIBLE : bandOf(CHANCES, share);

/** @param {RiskQueue} queue */
function heatRow({ name, hours = [] }) {
  const cells = hours.flatMap((share, hour) => {
    if (share === null) return [];
    const when = `${DAY_NAMES[Math.floor(hour / 24)]} ${String(hour % 24).padStart(2, "0")}:00`;
    const tip = svg(
      "title",
      "",
      `${name}, ${when}: ${share < LEAST_SHOWN ? "negligible" : shareText(share)}`,
    );
    const width = hour % 24 === 23 ? 0.7 : 1.02;
    return [svg("rect", { class: heatBand(share).style, x: hour, width, height: 1 }, tip)];
  });
  const role = { role: "img", "aria-label": `The overflow of ${name} by hour of the week` };
  return svg("svg", { viewBox: "0 0 168 1", preserveAspectRatio: "none", ...role }, ...cells);
}

/** @type {(queues: RiskQueue[], choose: (queue: RiskQueue) => void) => HTMLElement} */
export function heatMap(queues, choose) {
  const shown = queues.filter((queue) => queue.overflow).slice(0, HEAT_ROWS);
  const days = html("div", "days", ...DAY_NAMES.map((day) => html("span", "", day)));
  const rows = shown.flatMap((queue) => [button(queue.name, () => choose(queue)), heatRow(queue)]);
  const which = shown.length < queues.length ? `, at the ${shown.length} worst queues` : "";
  return html(
    "section",
    "card heat",
    html("h2", "", `Overflow by hour of the week${which}`),
    html("div", "heat-grid", html("span"), days, ...rows),
    scaleLegend(CHANCES, []),
  );
}
