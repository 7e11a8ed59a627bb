// A network's nodes, links and queues, joined up and findable by name.

/** @import { Network, Place } from "../data" */
import { byName } from "../load.js";
import { distance } from "../geometry.js";

/** @typedef {Place & {failed: boolean, neighbours: Place[]}} MapNode */

/**
 * @typedef {object} MapLink
 * @property {string} name
 * @property {MapNode} from
 * @property {MapNode} to
 * @property {boolean} directed
 * @property {boolean} failed
 * @property {number} lane its place among parallel links, to the right of their middle
 */

/** @typedef {{name: string, node: MapNode, link?: MapLink}} MapQueue */

/** @param {Network["links"]} links */
function lanesOf(links) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  const pairs = links.map(({ from, to }) => `${Math.min(from, to)} ${Math.max(from, to)}`);
  const ranks = pairs.map((pair) => counts.set(pair, (counts.get(pair) ?? 0) + 1).get(pair) ?? 1);
  return links.map(({ from, to }, i) => {
    const lane = ranks[i] - ((counts.get(pairs[i]) ?? 1) + 1) / 2;
    return from < to ? lane : -lane;
  });
}

/**
 * "A>B#2" is the second link that leads from A to B.
 * @param {Place[]} places
 * @param {Network["links"]} links
 */
function linkNames(places, links) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  const next = (/** @type {number} */ from, /** @type {number} */ to) => {
    const ordinal = (counts.get(`${from} ${to}`) ?? 0) + 1;
    counts.set(`${from} ${to}`, ordinal);
    return `${places[from].name}>${places[to].name}${ordinal > 1 ? `#${ordinal}` : ""}`;
  };
  return links.map(({ from, to, directed }) => {
    if (!directed) next(to, from);
    return next(from, to);
  });
}

export class Graph {
  /**
   * @param {Place[]} places
   * @param {Network} network
   */
  constructor(places, network) {
    /** @type {MapNode[]} */
    const nodes = places.map((place) => ({ ...place, failed: false, neighbours: [] }));
    for (const { node, failed } of network.nodes) nodes[node].failed = failed;
    const [lanes, names] = [lanesOf(network.links), linkNames(places, network.links)];
    /** @type {MapLink[]} */
    const links = network.links.map((link, i) => {
      const [from, to] = [nodes[link.from], nodes[link.to]];
      from.neighbours.push(to);
      to.neighbours.push(from);
      const failed = link.failed || from.failed || to.failed;
      return { name: names[i], from, to, directed: link.directed, failed, lane: lanes[i] };
    });
    this.nodes = byName(network.nodes.map(({ node }) => nodes[node]));
    this.links = byName(links);
    /** @type {Map<string, MapQueue>} */
    this.queues = byName(
      network.queues.map(({ name, node, link }) => ({
        name,
        node: nodes[node],
        link: links[link ?? -1],
      })),
    );
    const lengths = links.map(({ from, to }) => distance(from, to)).sort((a, b) => a - b);
    this.typicalLength = lengths[lengths.length >> 1] || 1;
  }
}

/**
 * The items with these names, of those that exist.
 * @template Item
 * @param {Map<string, Item>} items
 * @param {string[]} names
 */
export const lookUp = (items, names = []) => names.flatMap((name) => items.get(name) ?? []);
