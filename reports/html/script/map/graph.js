// A network's nodes, links and queues, joined up and findable by name.

/** @import { Layout, Network, PageData } from "../data" */
/** @import { Point } from "../geometry.js" */
import { byName } from "../load.js";
import { distance, quantile } from "../geometry.js";

/** @typedef {Point & {name: string, given: boolean, failed: boolean, neighbours: Point[]}} MapNode */

const SPACING_SAMPLES = 150;

/**
 * @typedef {object} MapLink
 * @property {string} name
 * @property {MapNode} from
 * @property {MapNode} to
 * @property {boolean} directed
 * @property {boolean} failed
 * @property {number} offset among parallel links, to the right of their middle
 */

/** @typedef {{name: string, node: MapNode, link?: MapLink}} MapQueue */

/** @param {Network["links"]} links */
function offsetsOf(links) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  const pairs = links.map(({ from, to }) => `${Math.min(from, to)} ${Math.max(from, to)}`);
  const ranks = pairs.map((pair) => counts.set(pair, (counts.get(pair) ?? 0) + 1).get(pair) ?? 1);
  return links.map(({ from, to }, i) => {
    const offset = ranks[i] - ((counts.get(pairs[i]) ?? 1) + 1) / 2;
    return from < to ? offset : -offset;
  });
}

/**
 * "A>B#2" is the second link that leads from A to B.
 * @param {{name: string}[]} nodes
 * @param {Network["links"]} links
 */
function linkNames(nodes, links) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  const next = (/** @type {number} */ from, /** @type {number} */ to) => {
    const ordinal = (counts.get(`${from} ${to}`) ?? 0) + 1;
    counts.set(`${from} ${to}`, ordinal);
    return `${nodes[from].name}>${nodes[to].name}${ordinal > 1 ? `#${ordinal}` : ""}`;
  };
  return links.map(({ from, to, directed }) => {
    if (!directed) next(to, from);
    return next(from, to);
  });
}

export class Graph {
  #all;
  /** Of a link. */ typicalLength = 1;
  /** From a node to the nearest other, where they are close. */ spacing = 1;
  /** The layout is the file's own. */ followsFile = false;

  /**
   * @param {PageData<unknown>["nodes"]} named
   * @param {Network} network
   * @param {Layout} layout
   */
  constructor(named, network, layout) {
    /** @type {MapNode[]} */
    const nodes = named.map((node) => ({ ...node, x: 0, y: 0, failed: false, neighbours: [] }));
    for (const { node, failed } of network.nodes) nodes[node].failed = failed;
    const [offsets, names] = [offsetsOf(network.links), linkNames(named, network.links)];
    /** @type {MapLink[]} */
    const links = network.links.map((link, i) => {
      const [from, to] = [nodes[link.from], nodes[link.to]];
      from.neighbours.push(to);
      to.neighbours.push(from);
      const failed = link.failed || from.failed || to.failed;
      return { name: names[i], from, to, directed: link.directed, failed, offset: offsets[i] };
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
    this.#all = nodes;
    this.arrange(layout);
  }

  /** @param {Layout} layout */
  arrange({ kind, x, y }) {
    const nodes = this.#all;
    nodes.forEach((node, i) => Object.assign(node, { x: x[i], y: y[i] }));
    const lengths = [...this.links.values()].map(({ from, to }) => distance(from, to));
    const gaps = nodes
      .filter((_, i) => i % Math.ceil(nodes.length / SPACING_SAMPLES) === 0)
      .map((node) =>
        nodes.reduce((least, other) => Math.min(least, distance(node, other) || least), Infinity),
      );
    this.typicalLength = quantile(lengths, 0.5) || 1;
    this.spacing = Math.min(this.typicalLength, quantile(gaps, 0.25));
    this.followsFile = kind === "geographic" || kind === "drawn";
  }
}

/**
 * The items with these names, of those that exist.
 * @template Item
 * @param {Map<string, Item>} items
 * @param {string[]} names
 */
export const lookUp = (items, names = []) => names.flatMap((name) => items.get(name) ?? []);
