// A map of one network, with its legend.

/** @import { PageData } from "../data" */
/** @import { Scale } from "../scale.js" */
/** @import { MapNode } from "./graph.js" */
/** @import { Note } from "./labels.js" */
/** @import { Overlay } from "./overlay.js" */
/** @import { Frame, Paint, Sprite } from "./sprites.js" */
import { fill, html, svg } from "../dom.js";
import { scaleLegend } from "../scale.js";
import { Camera } from "./camera.js";
import { mapControls, pointerAt } from "./controls.js";
import { clamp } from "../geometry.js";
import { Graph, lookUp } from "./graph.js";
import { mapLabels, rankNodes } from "./labels.js";
import { resolveOverlay } from "./overlay.js";
import { networkSprites } from "./sprites.js";

const ROOMY_LINK = 70; // pixels of a typical link at which lines have their full width

export class NetworkMap {
  /**
   * A click on a mark, on a node without one, or on neither.
   * @type {(pick: {key?: string, node?: string}) => void}
   */
  onPick = () => {};
  /** @type {Map<EventTarget | null, Sprite>} */ #sprites = new Map();
  /** @type {Paint} */ #paint = {};
  /** @type {MapNode[]} */ #rankedNodes = [];
  /** @type {Note[]} */ #notes = [];
  #layers = { under: svg("g"), network: svg("g", "network"), over: svg("g"), labels: svg("g") };
  #picture = svg("svg", { "aria-hidden": "true" }, ...Object.values(this.#layers));
  #tip = html("div", { class: "tip", hidden: "" });
  #legend = html("figcaption");
  #overlay;
  #pending = false;

  /**
   * @param {Graph} graph
   * @param {Camera} camera
   * @param {string} title
   */
  constructor(graph, camera, title) {
    this.graph = graph;
    this.camera = camera;
    this.#overlay = resolveOverlay(graph, {});
    const help = `${title} Map. Arrows pan, plus and minus zoom. The table has the same data.`;
    const role = { class: "surface", tabindex: 0, role: "application", "aria-label": help.trim() };
    this.surface = html("div", role, this.#picture, this.#tip);
    const buttons = mapControls(this.surface, camera, (target) => this.#pick(target));
    const heading = title && html("h2", "", title);
    this.element = html("figure", "card map", heading, this.surface, buttons, this.#legend);
    this.surface.style.aspectRatio = `${clamp(camera.whole.width / camera.whole.height || 1, 1, 2)}`;
    this.surface.addEventListener("pointermove", (event) => this.#showTip(event));
    this.surface.addEventListener("pointerleave", () => (this.#tip.hidden = true));
    camera.listeners.push(() => this.#drawSoon());
    new ResizeObserver(() => this.#resize()).observe(this.surface);
  }

  /**
   * @param {Paint} paint
   * @param {Scale} scale
   */
  paint(paint, scale) {
    const sprites = networkSprites(this.graph, paint);
    this.#paint = paint;
    this.#sprites = new Map(sprites.map((item) => [item.element, item]));
    this.#rankedNodes = rankNodes(this.graph, sprites);
    this.#notes = [...(paint.queues ?? [])].flatMap(([name, { note }]) =>
      note ? lookUp(this.graph.queues, [name]).map((queue) => ({ queue, text: note })) : [],
    );
    fill(this.#layers.network, elementsOf(sprites));
    const marks = (paint.nodes ?? paint.links ?? paint.queues)?.values() ?? [];
    const bands = [...marks].map((mark) => mark.band);
    fill(this.#legend, [scaleLegend(scale, bands), html("p", "aside", this.#howToRead())]);
    this.#drawSoon();
  }

  /** Fades all that the overlay is not about. @param {Overlay} [overlay] */
  show(overlay = {}) {
    this.#overlay = resolveOverlay(this.graph, overlay);
    const { under, over, subjects } = this.#overlay;
    fill(this.#layers.under, elementsOf(under));
    fill(this.#layers.over, elementsOf(over));
    for (const { element, subject } of this.#sprites.values())
      element.classList.toggle("faded", subjects.size > 0 && !!subject && !subjects.has(subject));
    this.#drawSoon();
  }

  shownPlaces() {
    return [...this.#overlay.nodes];
  }

  #howToRead() {
    const queues = this.#paint.queues ? [...this.graph.queues.values()] : [];
    const has = (/** @type {string} */ selector) => this.#layers.network.querySelector(selector);
    return [
      queues.some((queue) => queue.link) &&
        "Each arrow is one direction of a link: the output queue of the node that it leaves.",
      queues.some((queue) => !queue.link) &&
        !this.#paint.nodes &&
        "A square is a node's own queue.",
      has(".guessed") && "Grey nodes have no position in the file.",
      has(".cross") && "A cross marks a failure.",
    ]
      .filter(Boolean)
      .join(" ");
  }

  /** @param {EventTarget | null} target */
  #pick(target) {
    const { mark, subject } = this.#sprites.get(target) ?? {};
    this.onPick({
      key: mark?.key,
      node: subject && "neighbours" in subject ? subject.name : undefined,
    });
  }

  /** @param {PointerEvent} event */
  #showTip(event) {
    const { mark, subject } = this.#sprites.get(event.target) ?? {};
    this.#tip.hidden = !subject || event.buttons !== 0;
    if (!subject) return;
    fill(this.#tip, [html("b", "", subject.name), mark?.tip]);
    const { x, y } = pointerAt(this.surface, event);
    const { offsetWidth, offsetHeight } = this.#tip;
    this.#tip.style.left = `${clamp(x - offsetWidth / 2, 0, this.camera.width - offsetWidth)}px`;
    this.#tip.style.top = `${y > offsetHeight + 12 ? y - offsetHeight - 12 : y + 22}px`;
  }

  /** Print scales the picture as it is, so what was in sight stays so. */
  #resize() {
    const { clientWidth, clientHeight } = this.surface;
    if (clientWidth === 0 || clientHeight === 0) return;
    const isFirst = this.camera.width === 1;
    Object.assign(this.camera, { width: clientWidth, height: clientHeight });
    this.#picture.setAttribute("viewBox", `0 0 ${clientWidth} ${clientHeight}`);
    if (isFirst) {
      this.camera.reset();
      this.camera.reveal(this.shownPlaces());
    }
    this.#draw();
  }

  #drawSoon() {
    if (!this.#pending) requestAnimationFrame(() => this.#draw());
    this.#pending = true;
  }

  #draw() {
    this.#pending = false;
    const { camera, graph } = this;
    const weight = clamp(Math.sqrt((camera.scale * graph.typicalLength) / ROOMY_LINK), 0.3, 1.15);
    /** @type {Frame} */
    const frame = { project: (place) => camera.project(place), weight };
    this.#picture.style.setProperty("--weight", String(weight));
    this.surface.classList.toggle("crowded", weight < 0.5);
    this.surface.classList.toggle("zoomed", camera.zoom > 1);
    for (const item of [...this.#overlay.under, ...this.#sprites.values(), ...this.#overlay.over])
      item.element.setAttribute("d", item.path(frame));
    const { nodes: chosen, flags } = this.#overlay;
    const notes = chosen.size > 0 ? flags : this.#notes;
    fill(
      this.#layers.labels,
      mapLabels(camera, frame, { ranked: this.#rankedNodes, chosen, notes }),
    );
  }
}

/** @param {Sprite[]} sprites */
const elementsOf = (sprites) => sprites.map((item) => item.element);

/**
 * A map for each title, of the page's networks in their order.
 * @param {PageData<unknown>} data
 * @param {string[]} titles
 */
export function createMaps({ nodes, networks }, titles = [""]) {
  const graphs = titles.map((_, i) => new Graph(nodes, networks[i]));
  const camera = new Camera(nodes, graphs[0].typicalLength);
  return graphs.map((graph, i) => new NetworkMap(graph, camera, titles[i]));
}
