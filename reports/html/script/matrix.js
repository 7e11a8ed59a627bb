// The availability of each pair of sites, as a grid of colours.

/** @import { Availability, SitePair } from "./data" */
/** @import { Scale } from "./scale.js" */
import { html } from "./dom.js";
import { countText, uptimeText, yearlyText } from "./format.js";
import { heading } from "./parts.js";
import { bandOf, makeBand, scaleLegend } from "./scale.js";

const MOST_SITES = 40;

/** @returns {Scale} */
export const downtimeScale = () => ({
  title: "Availability",
  bands: [
    makeBand("none", "never down", 0),
    makeBand(6, "≥ 99.9999%", 1e-6),
    makeBand(5, "≥ 99.999%", 1e-5),
    makeBand(4, "≥ 99.99%", 1e-4),
    makeBand(3, "≥ 99.9%", 1e-3),
    makeBand(2, "≥ 99%", 1e-2),
    makeBand(1, "< 99%", Infinity),
  ],
});

/** @param {SitePair} pair */
export const sitePairName = ({ source, target }) => `${source} to ${target}`;

/**
 * Sites come in the order of their worst pairs.
 * @param {Availability} result
 * @param {(pair: SitePair) => void} onChoose
 */
export function pairMatrix({ pairs, pair_count }, onChoose) {
  const scale = downtimeScale();
  const allSites = [...new Set(pairs.flatMap(({ source, target }) => [source, target]))];
  const sites = allSites.slice(0, MOST_SITES);
  const byEnds = new Map(pairs.map((pair) => [JSON.stringify([pair.source, pair.target]), pair]));
  const bandOfPair = (/** @type {SitePair} */ pair) => bandOf(scale, pair.unavailable.probability);
  /** @param {SitePair} [pair] */
  const cell = (pair) => {
    if (!pair) return html("td");
    const down = pair.unavailable.probability;
    const title = `${sitePairName(pair)}: ${uptimeText(down)}, down ${yearlyText(down)} a year`;
    const element = html("td", { class: bandOfPair(pair).style, title });
    element.addEventListener("click", () => onChoose(pair));
    return element;
  };
  const rows = sites.map((source) =>
    html(
      "tr",
      "",
      html("th", { scope: "row" }, source),
      ...sites.map((target) => cell(byEnds.get(JSON.stringify([source, target])))),
    ),
  );
  const titles = sites.map((site) => html("th", { scope: "col" }, html("span", "", site)));
  const limits = [
    "Rows are sources, and columns are targets. The list of pairs has the same figures.",
    allSites.length > sites.length && `These are the ${MOST_SITES} sites with the worst pairs.`,
    pair_count > pairs.length &&
      `Only the worst ${countText(pairs.length)} of ${countText(pair_count)} pairs are here.`,
  ];
  return html(
    "section",
    "card matrix",
    heading("Availability of each pair"),
    scaleLegend(scale, pairs.map(bandOfPair)),
    html("div", "grid", html("table", "", html("tr", "", html("td"), ...titles), ...rows)),
    html("p", "aside", limits.filter(Boolean).join(" ")),
  );
}
