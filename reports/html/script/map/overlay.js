// What the map draws about the chosen row: routes, throttles, failures and a halo.

/** @import { Graph, MapNode, MapQueue } from "./graph.js" */
/** @import { Frame, Mark, Sprite } from "./sprites.js" */
import { arrowPath, circlePath, diamondPath, linePath, parallelLine } from "../geometry.js";
import { stepper } from "../geometry.js";
import { lookUp } from "./graph.js";
import { linkCross, nodeCross, queueEnds, queueMiddle, queueSprite, sprite } from "./sprites.js";

/**
 * All by name.
 * @typedef {object} Overlay
 * @property {string[]} [queues] get a halo
 * @property {string[]} [nodes] get a halo
 * @property {Mark} [mark] draws the queues with a halo like this, whatever the map shows
 * @property {{route: string[], queues?: string[], style?: string}[]} [routes] by default in the
 *   colours of routeStyle
 * @property {{queue: string, text: string}[]} [flags]
 * @property {string[]} [failedLinks]
 * @property {string[]} [failedNodes]
 */

const ROUTE_COLOURS = 5;

/** @param {number} index */
export const routeStyle = (index) => `route-${index % ROUTE_COLOURS}`;

/**
 * A line to the right of the links, from a dot to an arrowhead; a ring for a route of one node.
 * @param {MapNode[]} nodes
 * @param {number} index
 * @returns {Sprite[]}
 */
function routeSprites(nodes, index, style = routeStyle(index)) {
  /** @param {Frame} frame */
  const aside = (frame) =>
    4 + 5 * frame.weight + (index % ROUTE_COLOURS) * (2.5 + 2 * frame.weight);

  if (nodes.length === 1)
    return [
      sprite(`route ${style}`, (frame) => circlePath(frame.project(nodes[0]), 8 + aside(frame))),
    ];
  const course = (/** @type {Frame} */ frame) =>
    parallelLine(nodes.map(frame.project), aside(frame));
  /** @param {Frame} frame */
  const ends = (frame) => {
    const points = course(frame);
    const [last, tip] = points.slice(-2);
    const step = stepper(last, tip);
    return circlePath(points[0], 4) + arrowPath(step(tip, -12, 0), step(tip, 4, 0), 5);
  };
  return [
    sprite(`route ${style}`, (frame) => linePath(course(frame))),
    sprite(`route-ends ${style}`, ends),
  ];
}

/** The names that the queues of a route have, if it has them. @param {string[]} route */
const queuesAlong = (route) => route.flatMap((node, i) => [node, `${node}>${route[i + 1]}`]);

/** @type {(queue: MapQueue) => Sprite} */
const haloSprite = (queue) => sprite("halo", (frame) => linePath(queueEnds(queue, frame)));

/**
 * The sprites under and over the network, the flags, and the parts that the overlay is about.
 * @param {Graph} graph
 * @param {Overlay} overlay
 */
export function resolveOverlay(graph, overlay) {
  const { routes = [], mark } = overlay;
  const chosen = lookUp(graph.queues, overlay.queues);
  const spots = lookUp(graph.nodes, overlay.nodes);
  const courses = routes.map(({ route }) => lookUp(graph.nodes, route));
  const cutLinks = lookUp(graph.links, overlay.failedLinks);
  const cutNodes = lookUp(graph.nodes, overlay.failedNodes);
  const flags = (overlay.flags ?? []).flatMap(({ queue, text }) =>
    lookUp(graph.queues, [queue]).map((found) => ({ queue: found, text })),
  );
  const links = [...cutLinks, ...chosen.flatMap((queue) => queue.link ?? [])];
  const nodes = new Set([
    ...chosen.map((queue) => queue.node),
    ...links.flatMap((link) => [link.from, link.to]),
    ...[spots, cutNodes, ...courses].flat(),
  ]);
  const passed = routes.flatMap((route) =>
    lookUp(graph.queues, route.queues ?? queuesAlong(route.route)),
  );
  const inside = [...graph.links.values()].filter(
    (link) => routes.length > 0 && nodes.has(link.from) && nodes.has(link.to),
  );
  return {
    under: [...chosen, ...spots.map((node) => ({ name: node.name, node }))].map(haloSprite),
    over: [
      ...(mark ? chosen.map((queue) => queueSprite(queue, mark)) : []),
      ...courses.flatMap((course, i) => routeSprites(course, i, routes[i].style)),
      ...flags.map(({ queue }) =>
        sprite("flag", (frame) => diamondPath(queueMiddle(queue, frame), 5)),
      ),
      ...cutLinks.map(linkCross),
      ...cutNodes.map(nodeCross),
    ],
    flags,
    nodes,
    /** @type {Set<unknown>} */
    subjects: new Set([
      ...chosen,
      ...passed,
      ...inside,
      ...[...nodes].filter((node) => !cutNodes.includes(node)),
    ]),
  };
}
