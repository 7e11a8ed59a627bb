// Decides which text a map shows. The most important is placed first, and so finds room.

/** @import { Point } from "../geometry.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Graph, MapNode, MapQueue } from "./graph.js" */
/** @import { Frame, Sprite } from "./sprites.js" */
import { between, distance } from "../geometry.js";
import { Labeller } from "./labeller.js";
import { queueEnds, queueMiddle } from "./sprites.js";

/** @typedef {{queue: MapQueue, text: string}} Note */

const PIXELS_PER_NAME = 4500;
const PIXELS_PER_NOTE = 65000;
const SPACING = 52; // between notes, and between named nodes when not all can be named

/**
 * Nodes with the widest marks first, and then those with the most links.
 * @param {Graph} graph
 * @param {Sprite[]} sprites
 */
export function rankNodes(graph, sprites) {
  /** @type {Map<MapNode, number>} */
  const widest = new Map();
  for (const { subject, mark } of sprites) {
    if (!subject || !mark) continue;
    const node = "node" in subject ? subject.node : "from" in subject ? subject.from : subject;
    widest.set(node, Math.max(widest.get(node) ?? 0, mark.band.width));
  }
  return [...graph.nodes.values()].sort(
    (a, b) =>
      (widest.get(b) ?? 0) - (widest.get(a) ?? 0) || b.neighbours.length - a.neighbours.length,
  );
}

/**
 * The first items, but none close to an earlier one.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => Point} locate
 * @param {number} most
 */
function spacedOut(items, locate, most) {
  /** @type {Item[]} */
  const kept = [];
  for (const item of items) {
    if (kept.length >= most) break;
    const point = locate(item);
    if (kept.every((other) => distance(locate(other), point) > SPACING)) kept.push(item);
  }
  return kept;
}

/**
 * @param {Camera} camera
 * @param {Frame} frame
 * @param {object} content
 * @param {MapNode[]} content.ranked
 * @param {Set<MapNode>} content.chosen
 * @param {Note[]} content.notes
 */
export function mapLabels(camera, frame, { ranked, chosen, notes }) {
  const labeller = new Labeller(camera);
  const area = camera.width * camera.height;
  const most = area / PIXELS_PER_NAME;
  const nodes = [...new Set([...chosen, ...ranked])].filter((node) =>
    camera.sees(frame.project(node)),
  );
  const locate = (/** @type {Note} */ { queue }) => queueMiddle(queue, frame);
  const inSight = notes.filter((note) => camera.sees(locate(note)));
  const noted = chosen.size > 0 ? inSight : spacedOut(inSight, locate, area / PIXELS_PER_NOTE);
  for (const node of nodes.slice(0, most))
    labeller.reserve(frame.project(node), 2 * frame.radius + 1);
  for (const { queue } of noted) {
    const [tail, tip] = queueEnds(queue, frame);
    for (const share of [0.25, 0.5, 0.75, 1]) labeller.reserve(between(tail, tip, share), 8);
  }
  for (const { queue, text } of noted)
    labeller.add(text, queueMiddle(queue, frame), {
      style: chosen.size > 0 ? "pill flagged" : "pill",
      gaps: [22, 40, 62, 90, 130],
      avoid: queue.link ? queueEnds(queue, frame) : queue.node.neighbours.map(frame.project),
    });
  const style = (/** @type {MapNode} */ node) =>
    chosen.size > 0 && !chosen.has(node) ? "faded" : "";
  const namesAll = frame.namesInside || nodes.length <= most;
  const rivals = nodes.slice(0, 3 * most).map(frame.project);
  for (const node of namesAll ? nodes : spacedOut(nodes, frame.project, most / 3)) {
    const gap = frame.radius + 3 + (chosen.has(node) ? 5 : 0);
    if (frame.namesInside) labeller.inscribe(node.name, frame.project(node), style(node));
    else
      labeller.add(node.name, frame.project(node), {
        style: style(node),
        gaps: [gap, gap + 14, gap + 28, gap + 48],
        avoid: node.neighbours.map(frame.project),
        rivals,
      });
  }
  return labeller.elements;
}
