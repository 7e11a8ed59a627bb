// How a queue overloads: its verdict, its long sessions with their scaled rates, and any release.

/** @import { Moment, Queue, Rates, Release, Sessions, Story } from "./data" */
/** @import { Child } from "./dom.js" */
/** @import { Overlay } from "./map/overlay.js" */

import { Chart, linearAxis } from "./chart.js";
import { html } from "./dom.js";
import { amountText, countText, numberText, routeText } from "./format.js";
import { routeStyle } from "./map/overlay.js";
import { rateBars } from "./parts.js";
import { withPowers } from "./prose.js";
import { exponentBand, swatch } from "./scale.js";

const MOST_SESSIONS_OPEN = 6;

/** A search that is complete still leaves releases open. @param {Queue} queue */
export function statusText({ release, status, critical, bracketed }) {
  if (release) return "release";
  return `${bracketed && status !== "bounded" ? "bracketed" : status}${critical ? "*" : ""}`;
}

/**
 * @param {{route: string[]}} flow
 * @param {string} style of its line on the map
 * @param {string} title
 * @param {string} remark
 * @param {Child[]} rest
 */
export function routeItem({ route }, style, title, remark, ...rest) {
  const name = html("b", "", swatch(`line ${style}`), title);
  const head = html("div", "session-head", name, html("span", "", remark));
  return html("li", "", head, html("p", "aside", routeText(route)), ...rest);
}

/** @param {Sessions} sessions */
const sessionsTitle = (sessions) => `${countText(sessions.count)} × ${sessions.class}`;

/** @param {HTMLElement[]} items */
export function routeList(items) {
  const list = (/** @type {HTMLElement[]} */ part) => html("ul", "sessions", ...part);
  if (items.length <= MOST_SESSIONS_OPEN + 1) return list(items);
  const rest = items.slice(MOST_SESSIONS_OPEN);
  const more = html("details", "", html("summary", "", `${rest.length} more`), list(rest));
  return html("div", "", list(items.slice(0, MOST_SESSIONS_OPEN)), more);
}

/** @param {Rates} rates */
function ratesText({ beta, rate, scaled_rate }) {
  const sent = `β ${numberText(beta)}, ${amountText(rate)} each`;
  if (scaled_rate === null) return `${sent}; holds back other traffic`;
  return scaled_rate < rate ? `${sent}, scaled to ${amountText(scaled_rate)}` : sent;
}

/**
 * @param {Queue} queue
 * @param {Story} story
 */
function longSessions(queue, story) {
  const items = queue.sessions.map((sessions, i) => {
    const steps = [...story.rates[i].throttles].reverse().map((throttle) => {
      const effect = `× ${numberText(throttle.scale)}, leaving ${amountText(throttle.rate_after)}`;
      return html("p", "throttle", `Throttled at ${throttle.queue}: ${effect}`);
    });
    const style = queue.release ? "band-none" : routeStyle(i);
    return routeItem(sessions, style, sessionsTitle(sessions), ratesText(story.rates[i]), ...steps);
  });
  const title = queue.release
    ? `Long sessions alone: exponent ${numberText(queue.kappa)}`
    : "Long sessions";
  return items.length > 0 ? [html("h3", "", title), routeList(items)] : [];
}

/**
 * @param {string} name
 * @param {string} via
 * @param {Moment[]} replay
 */
function backlogChart(name, via, replay) {
  const deepest = replay.reduce((most, at) => Math.max(most, at.backlog, at.via_backlog), 0);
  const chart = new Chart(
    linearAxis("Time, in the schedule's units", replay[replay.length - 1].time),
    linearAxis("Backlog", deepest),
    { width: 520, height: 210 },
  );
  const course = (/** @type {"backlog" | "via_backlog"} */ field) =>
    replay.map((at) => /** @type {[number, number]} */ ([at.time, at[field]]));
  chart.line("line ink", course("via_backlog"), via);
  chart.line("line band-1", course("backlog"), name);
  return chart.element;
}

/**
 * @param {Release} release
 * @param {Story} story
 */
function releaseSteps({ via, schedule }, { name, replay }) {
  const items = schedule.map((timed, i) => {
    const span = `on from ${numberText(timed.start)} to ${numberText(timed.end)}`;
    return routeItem(timed, routeStyle(i), sessionsTitle(timed), span);
  });
  const text =
    `Long sessions build a backlog at ${via}. When it drains, at full capacity, the traffic ` +
    `that waited there leaves faster than it came. Each session keeps to its times below.`;
  return [
    html("h3", "", "Backlog release"),
    html("p", "", text),
    routeList(items),
    replay && replay.length > 0 && backlogChart(name, via, replay),
  ];
}

/**
 * @param {Queue} queue
 * @param {Story} story
 * @returns {Child[]}
 */
export function storyDetails(queue, story) {
  /** @type {Parameters<typeof rateBars>[0]} */
  const bars = [
    ["Mean load", queue.load, "band-none"],
    ["Capacity", queue.capacity, "ink"],
  ];
  const style = exponentBand(queue).style;
  if (queue.release) bars.push(["Input in the release", queue.release.peak_input, style]);
  else if (story.input !== null) bars.push(["Input in the overload", story.input, style]);
  return [
    ...story.verdict.map((text, i) => html("p", i > 0 ? "caution" : "", ...withPowers(text))),
    rateBars(bars),
    ...(queue.release ? releaseSteps(queue.release, story) : []),
    ...longSessions(queue, story),
  ];
}

/**
 * @param {Queue} queue
 * @param {Story} story
 * @returns {Overlay}
 */
export function storyOverlay({ name, release, sessions }, story) {
  if (release) {
    const flags = [{ queue: release.via, text: "fills, then drains" }];
    return { queues: [name], routes: release.schedule, flags };
  }
  const throttles = story.rates.flatMap((rates) => rates.throttles);
  const flags = [...new Map(throttles.map(({ queue, scale }) => [queue, scale]))].map(
    ([queue, scale]) => ({
      queue,
      text: queue === name ? "overloaded" : `throttles × ${numberText(scale)}`,
    }),
  );
  return { queues: [name], routes: sessions, flags };
}
