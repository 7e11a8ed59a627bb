// Which part of the drawing is in sight.

/** @import { Layout } from "../data" */
/** @import { Point } from "../geometry.js" */
import { boundsOf, clamp } from "../geometry.js";

const MOST_ZOOM = 4096;
const LONGEST_TYPICAL_LINK = 260; // in pixels, before zooming
const MARGIN = 0.06; // of the map's width, on each side, for labels

export class Camera {
  /** @type {(() => void)[]} */ listeners = [];
  zoom = 1;
  width = 1;
  height = 1;

  largestFit = 1;
  whole = boundsOf([{ x: 0, y: 0 }]);
  centre = this.whole.centre;

  /**
   * Shows the whole of a layout.
   * @param {Layout} layout
   * @param {number} typicalLength of a link
   */
  frame({ kind, x, y }, typicalLength) {
    this.largestFit = kind === "tiers" ? Infinity : LONGEST_TYPICAL_LINK / typicalLength;
    this.whole = boundsOf(x.map((across, i) => ({ x: across, y: y[i] })));
    this.reset();
  }

  /** Pixels for each unit of the drawing. */
  get scale() {
    return this.zoom * Math.min(this.largestFit, this.#scaleToFit(this.whole));
  }

  /** @param {Point} place */
  project({ x, y }) {
    const { scale, centre } = this;
    return {
      x: this.width / 2 + scale * (x - centre.x),
      y: this.height / 2 + scale * (y - centre.y),
    };
  }

  /** @param {Point} point on the screen */
  sees({ x, y }) {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  /** Moves the drawing by these pixels. @param {Point} shift */
  pan({ x, y }) {
    this.#aim({ x: this.centre.x - x / this.scale, y: this.centre.y - y / this.scale }, this.zoom);
  }

  /**
   * @param {number} factor
   * @param {Point} pivot the point of the screen that stays put
   */
  zoomBy(factor, pivot = { x: this.width / 2, y: this.height / 2 }) {
    const zoom = clamp(this.zoom * factor, 1, MOST_ZOOM);
    const pull = (1 - this.zoom / zoom) / this.scale;
    const x = this.centre.x + pull * (pivot.x - this.width / 2);
    const y = this.centre.y + pull * (pivot.y - this.height / 2);
    this.#aim(zoom === 1 ? this.whole.centre : { x, y }, zoom);
  }

  reset() {
    this.#aim(this.whole.centre, 1);
  }

  /**
   * Moves only if these places are out of sight, or too close together to tell apart.
   * @param {Point[]} places
   */
  reveal(places) {
    if (places.length === 0) return;
    const bounds = boundsOf(places);
    const spread = this.scale * Math.hypot(bounds.width, bounds.height);
    const crowded = places.length > 1 && spread < 22 * Math.min(places.length, 12);
    if (!crowded && places.every((place) => this.sees(this.project(place)))) return;
    const fitting = (0.7 * this.zoom * this.#scaleToFit(bounds)) / this.scale;
    const roomy = (this.zoom * 75 * places.length) / spread;
    const zoom = spread > 0 ? clamp(Math.min(fitting, roomy), 1, MOST_ZOOM) : this.zoom;
    this.#aim(zoom === 1 ? this.whole.centre : bounds.centre, zoom);
  }

  /** @param {{width: number, height: number}} bounds */
  #scaleToFit({ width, height }) {
    const across = Math.max(1, this.width * (1 - 2 * MARGIN) - 30) / width;
    const down = Math.max(1, this.height - 60) / height;
    return width + height > 0 ? Math.min(across, down) : 1;
  }

  /**
   * @param {Point} centre is kept over the drawing, which so cannot be lost
   * @param {number} zoom
   */
  #aim(centre, zoom) {
    const { centre: middle, width, height } = this.whole;
    this.zoom = zoom;
    this.centre = {
      x: clamp(centre.x, middle.x - width / 2, middle.x + width / 2),
      y: clamp(centre.y, middle.y - height / 2, middle.y + height / 2),
    };
    for (const listener of this.listeners) listener();
  }
}
