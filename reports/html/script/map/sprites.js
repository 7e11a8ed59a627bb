// The network's own shapes. As on a weather map, each half of a link is the queue of the node
// that it starts from, and points the way that its traffic goes.

/** @import { Band, Scale } from "../scale.js" */
/** @import { Point } from "../geometry.js" */
/** @import { Graph, MapLink, MapNode, MapQueue } from "./graph.js" */
import { svg } from "../dom.js";
import { arrowPath, between, circlePath, clamp, crossPath, distance } from "../geometry.js";
import { linePath, squarePath, stepper } from "../geometry.js";

/**
 * @typedef {object} Mark how a queue, link or node is shown
 * @property {Band} band
 * @property {string} key of the row that a click chooses
 * @property {string} tip
 * @property {string} [note] written beside it where there is room
 */

/**
 * @typedef {object} Paint
 * @property {Scale} scale
 * @property {string} [remark] a warning under the legend
 * @property {Map<string, Mark>} [queues]
 * @property {Map<string, Mark>} [links]
 * @property {Map<string, Mark>} [nodes]
 */

/** @typedef {{label: string, leads?: boolean, paints: Paint[]}} Colouring a paint for each side */

/**
 * @typedef {object} Frame
 * @property {(place: Point) => Point} project
 * @property {number} weight scales lines and dots down where nodes are close
 * @property {number} thinning scales lines down further where they would cover the map
 * @property {number} usualWidth that of the bands of all but the worst few lines
 * @property {number} radius of a node
 * @property {boolean} namesInside the nodes are large enough to hold their names
 */

/**
 * @typedef {object} Sprite
 * @property {SVGPathElement} element
 * @property {(frame: Frame) => string} path
 * @property {MapQueue | MapLink | MapNode} [subject]
 * @property {Mark} [mark]
 */

const PARALLEL_GAP = 13;
const EMPHATIC_WIDTH = 1.5; // above the usual one, from which a line hardly shrinks

/** @type {(style: string, path: Sprite["path"], rest?: Partial<Sprite>) => Sprite} */
export const sprite = (style, path, rest) => ({ element: svg("path", style), path, ...rest });

/** @type {(link: MapLink, frame: Frame) => Point[]} */
export const linkEnds = (link, frame) => {
  const ends = [link.from, link.to].map(frame.project);
  const step = stepper(ends[0], ends[1]);
  return ends.map((end) => step(end, 0, link.offset * PARALLEL_GAP * frame.weight));
};

/** @type {(queue: MapQueue, frame: Frame) => Point[]} */
export const queueEnds = ({ node, link }, frame) => {
  if (!link) return [node, node].map(frame.project);
  const ends = linkEnds(link, frame);
  const [near, far] = node === link.from ? ends : ends.reverse();
  return [near, link.directed ? pointShortOf(near, far, frame) : between(near, far, 0.5)];
};

/** @type {(queue: MapQueue, frame: Frame) => Point} */
export const queueMiddle = (queue, frame) => {
  const [tail, tip] = queueEnds(queue, frame);
  return between(tail, tip, 0.5);
};

/**
 * Where an arrow ends, so as not to vanish under the node.
 * @type {(from: Point, to: Point, frame: Frame) => Point}
 */
const pointShortOf = (from, to, frame) =>
  stepper(from, to)(to, -Math.min(frame.radius + 7 * frame.weight, distance(from, to) / 3), 0);

/**
 * Lines wider than usual shrink less, so that they stand out in a crowded map.
 * @type {(width: number, frame: Frame) => number}
 */
export const thickness = (width, { weight, thinning, usualWidth }) => {
  const shrunk = width * weight * thinning;
  const emphasis = clamp((width - usualWidth) / EMPHATIC_WIDTH, 0, 1);
  return Math.max(0.7, shrunk + emphasis * Math.max(0, 0.8 * width - shrunk));
};

/** @type {(link: MapLink) => Sprite} */
export const linkCross = (link) =>
  sprite("cross", (frame) => {
    const [from, to] = linkEnds(link, frame);
    return crossPath(between(from, to, 0.5), 7);
  });

/** @type {(node: MapNode) => Sprite} */
export const nodeCross = (node) => sprite("cross", (frame) => crossPath(frame.project(node), 8));

/** @type {(link: MapLink, mark?: Mark) => Sprite} */
const linkSprite = (link, mark) => {
  const style = mark ? `shape ${mark.band.style}` : link.failed ? "link failed" : "link";
  /** @param {Frame} frame */
  const path = (frame) => {
    const [from, to] = linkEnds(link, frame);
    const width = thickness(mark?.band.width ?? 1, frame);
    if (link.directed) return arrowPath(from, pointShortOf(from, to, frame), width);
    if (!mark) return linePath([from, to]);
    const step = stepper(from, to);
    const side = (/** @type {number} */ aside) => [from, to].map((end) => step(end, 0, aside));
    return `${linePath([...side(width / 2), ...side(-width / 2).reverse()])}Z`;
  };
  return sprite(style, path, { subject: link, mark });
};

/** @type {(queue: MapQueue, mark: Mark) => Sprite} */
export const queueSprite = (queue, mark) => {
  /** @param {Frame} frame */
  const path = (frame) => {
    const [tail, tip] = queueEnds(queue, frame);
    if (queue.link) return arrowPath(tail, tip, thickness(mark.band.width, frame));
    return squarePath(tail, (6 + mark.band.width / 3) * frame.weight);
  };
  const style = `shape ${queue.link ? "" : "node"} ${mark.band.style}`;
  return sprite(style, path, { subject: queue, mark });
};

/** @type {(node: MapNode, hollow: boolean, mark?: Mark) => Sprite} */
const nodeSprite = (node, hollow, mark) => {
  const style = mark ? `shape node ${mark.band.style}` : hollow ? "node guessed" : "node";
  /** @param {Frame} frame */
  const path = (frame) =>
    circlePath(
      frame.project(node),
      frame.radius + (mark ? (mark.band.width / 2) * frame.weight : 0),
    );
  return sprite(style, path, { subject: node, mark });
};

/**
 * From the bottom up. The widest lines, which matter most, lie on top of the others.
 * @param {Graph} graph
 * @param {Paint} paint
 */
export function networkSprites(graph, paint) {
  const [nodes, links] = [[...graph.nodes.values()], [...graph.links.values()]];
  /** @type {Sprite[]} */
  const ports = [];
  /** @type {Sprite[]} */
  const boxes = [];
  /** @type {Map<MapLink | MapNode, number>} */
  const queueCounts = new Map();
  for (const queue of graph.queues.values()) {
    const mark = paint.queues?.get(queue.name);
    if (!mark || (!queue.link && paint.nodes)) continue;
    (queue.link ? ports : boxes).push(queueSprite(queue, mark));
    const holder = queue.link ?? queue.node;
    queueCounts.set(holder, (queueCounts.get(holder) ?? 0) + 1);
  }
  const lines = links
    .filter((link) => (queueCounts.get(link) ?? 0) < (link.directed ? 1 : 2))
    .map((link) => linkSprite(link, paint.links?.get(link.name)));

  const dots = nodes
    .filter((node) => !queueCounts.has(node))
    .map((node) => nodeSprite(node, graph.followsFile && !node.given, paint.nodes?.get(node.name)));
  const byWidth = (/** @type {Sprite[]} */ sprites) =>
    sprites.sort((a, b) => (a.mark?.band.width ?? 0) - (b.mark?.band.width ?? 0));
  return [
    ...byWidth([...lines, ...ports]),
    ...byWidth([...dots, ...boxes]),
    ...links.filter((link) => link.failed && !link.from.failed && !link.to.failed).map(linkCross),
    ...nodes.filter((node) => node.failed).map(nodeCross),
  ];
}
