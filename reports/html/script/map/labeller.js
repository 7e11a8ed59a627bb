// Places text on the map so that none overlaps. Text that finds no room is left out.

/** @import { Camera } from "./camera.js" */
/** @import { Point } from "../geometry.js" */
import { svg } from "../dom.js";
import { clamp, distance, linePath } from "../geometry.js";

const LABEL_HEIGHT = 16;
const CLEARANCE = 14; // by which a name is nearer to its own node than to any other
const LONGEST_LABEL = 28;
const DIRECTIONS = [0, 4, 6, 2, 7, 5, 1, 3].map((eighth) => (eighth * Math.PI) / 4);

/** @typedef {Point & {width: number, height: number}} Box around its centre */

export class Labeller {
  /** @type {Box[]} */ #taken = [];
  /** @type {SVGElement[]} */ elements = [];
  #ruler = document.createElement("canvas").getContext("2d");

  /** @param {Camera} camera */
  constructor(camera) {
    this.camera = camera;
    if (this.#ruler) this.#ruler.font = `600 12px ${getComputedStyle(document.body).fontFamily}`;
  }

  /**
   * Keeps text off a square around this point.
   * @param {Point} point
   * @param {number} size
   */
  reserve(point, size) {
    this.#taken.push({ ...point, width: size, height: size });
  }

  /** @type {(text: string, centre: Point, style: string) => void} */
  inscribe(text, { x, y }, style) {
    this.elements.push(svg("g", `label inside ${style}`, svg("text", { x, y }, text)));
  }

  /**
   * @param {string} text
   * @param {Point} anchor
   * @param {object} options
   * @param {string} options.style "pill" gets a background
   * @param {number[]} options.gaps between the anchor and the text, to try in turn; a far text gets a line
   * @param {Point[]} options.avoid the far ends of lines that start at the anchor
   * @param {Point[]} [options.rivals] points that a reader might take the text to be about
   */
  add(text, anchor, { style, gaps, avoid, rivals = [] }) {
    if (!this.camera.sees(anchor)) return;
    const letters = [...text];
    if (letters.length > LONGEST_LABEL) text = `${letters.slice(0, LONGEST_LABEL - 1).join("")}…`;
    const isPill = style.includes("pill");
    const width = (this.#ruler?.measureText(text).width ?? 0) + (isPill ? 14 : 4);
    const height = LABEL_HEIGHT + (isPill ? 4 : 0);
    const angles = clearestDirections(anchor, avoid);
    const boxes = gaps.flatMap((gap) =>
      angles.map((angle) => ({
        x: anchor.x + gap * Math.cos(angle) + (Math.round(Math.cos(angle)) * width) / 2,
        y: anchor.y + gap * Math.sin(angle) + (Math.round(Math.sin(angle)) * height) / 2,
        width,
        height,
        isLed: isPill || gap > gaps[0],
      })),
    );
    const isPlain = (/** @type {Box} */ box) =>
      rivals.every(
        (rival) =>
          distance(rival, anchor) < 1 || gapTo(box, rival) > gapTo(box, anchor) + CLEARANCE,
      );
    const box = boxes.find((box) => this.#isFree(box) && (box.isLed || isPlain(box)));
    if (!box) return;
    this.#taken.push(box);
    const corner = { x: box.x - width / 2, y: box.y - height / 2 };
    const background = isPill && svg("rect", { ...corner, width, height, rx: height / 2 });
    const leader = box.isLed && svg("path", { d: linePath([anchor, nearestIn(box, anchor)]) });
    const words = svg("text", { x: box.x, y: box.y }, text);
    this.elements.push(svg("g", `label ${style}`, leader, background, words));
  }

  /** @param {Box} box */
  #isFree({ x, y, width, height }) {
    const inSight = [-0.5, 0.5].every((side) =>
      this.camera.sees({ x: x + side * width, y: y + side * height }),
    );
    const overlaps = (/** @type {Box} */ other) =>
      2 * Math.abs(other.x - x) < other.width + width &&
      2 * Math.abs(other.y - y) < other.height + height;
    return inSight && !this.#taken.some(overlaps);
  }
}

/**
 * @param {Point} anchor
 * @param {Point[]} avoid
 */
function clearestDirections(anchor, avoid) {
  const lines = avoid.map(({ x, y }) => Math.atan2(y - anchor.y, x - anchor.x));
  const crowding = (/** @type {number} */ angle) =>
    lines.reduce((most, line) => Math.max(most, Math.cos(line - angle)), 0);
  return [...DIRECTIONS].sort((a, b) => crowding(a) - crowding(b));
}

/** @type {(box: Box, point: Point) => Point} */
const nearestIn = ({ x, y, width, height }, point) => ({
  x: clamp(point.x, x - width / 2, x + width / 2),
  y: clamp(point.y, y - height / 2, y + height / 2),
});

/** @type {(box: Box, point: Point) => number} */
const gapTo = (box, point) => distance(point, nearestIn(box, point));
