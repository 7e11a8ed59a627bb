// A map of one network, with its legend.

/** @import { Layout } from "../data" */
/** @import { Graph, MapNode } from "./graph.js" */
/** @import { Note } from "./labels.js" */
/** @import { Overlay } from "./overlay.js" */
/** @import { Frame, Paint, Sprite } from "./sprites.js" */
import { fill, html, svg } from "../dom.js";
import { scaleLegend } from "../scale.js";
import { Camera } from "./camera.js";
import { mapControls, pointerAt } from "./controls.js";
import { clamp, distance, quantile } from "../geometry.js";
import { lookUp } from "./graph.js";
import { mapLabels, rankNodes } from "./labels.js";
import { resolveOverlay } from "./overlay.js";
import { networkSprites, thickness } from "./sprites.js";

const ROOMY_LINK = 60; // pixels of a typical link at which lines have their full width
const MOST_INK = 0.06; // the share of the drawing above which its lines grow thinner
const [NAMED_RADIUS, LONGEST_INSIDE] = [10.5, 3]; // of a node that holds its name

export class NetworkMap {
  /**
   * A click on a mark, on a node without one, or on neither.
   * @type {(pick: {key?: string, node?: string}) => void}
   */
  onPick = () => {};
  /** @type {Map<EventTarget | null, Sprite>} */ #sprites = new Map();
  /** @type {Partial<Paint>} */ #paint = {};
  /** @type {MapNode[]} */ #rankedNodes = [];
  /** @type {Note[]} */ #notes = [];
  #layers = { under: svg("g"), network: svg("g", "network"), over: svg("g"), labels: svg("g") };
  #picture = svg("svg", { "aria-hidden": "true" }, ...Object.values(this.#layers));
  #tip = html("div", { class: "tip", hidden: "" });
  #legend = html("figcaption");
  #help = html("p", "aside help");
  #holdsNames = false;
  #usualWidth = 0;
  #overlay;
  #pending = false;

  /**
   * @param {Graph} graph
   * @param {Layout} layout
   */
  constructor(graph, layout) {
    const camera = new Camera();
    camera.frame(layout, graph.typicalLength);
    this.graph = graph;
    this.camera = camera;
    this.#overlay = resolveOverlay(graph, {});
    const help = "Map. Arrows pan, plus and minus zoom. The table has the same data.";
    const role = { class: "surface", tabindex: 0, role: "application", "aria-label": help };
    this.surface = html("div", role, this.#picture, this.#tip);
    const buttons = mapControls(this.surface, camera, (target) => this.#pick(target));
    const view = html("div", "view", this.surface, buttons);
    this.element = html("figure", "map", this.#legend, view, this.#help);
    this.surface.style.aspectRatio = `${clamp(camera.whole.width / camera.whole.height || 1, 1, 2)}`;
    this.surface.addEventListener("pointermove", (event) => this.#showTip(event));
    this.surface.addEventListener("pointerleave", () => (this.#tip.hidden = true));
    camera.listeners.push(() => this.#drawSoon());
    new ResizeObserver(() => this.#resize()).observe(this.surface);
  }

  /**
   * @param {Graph} graph
   * @param {Paint} paint
   */
  paint(graph, paint) {
    const sprites = networkSprites(graph, paint);
    this.graph = graph;
    this.#holdsNames =
      !paint.nodes &&
      [...graph.queues.values()].every((queue) => queue.link) &&
      [...graph.nodes.keys()].every((name) => name.length <= LONGEST_INSIDE) &&
      graph.nodes.size > 1;
    this.#paint = paint;
    this.#sprites = new Map(sprites.map((item) => [item.element, item]));
    this.#rankedNodes = rankNodes(this.graph, sprites);
    this.#notes = [...(paint.queues ?? [])].flatMap(([name, { note }]) =>
      note ? lookUp(this.graph.queues, [name]).map((queue) => ({ queue, text: note })) : [],
    );
    fill(this.#layers.network, elementsOf(sprites));
    const marks = (paint.nodes ?? paint.links ?? paint.queues)?.values() ?? [];
    const bands = [...marks].map((mark) => mark.band);
    this.#usualWidth =
      quantile(
        bands.map((band) => band.width),
        0.9,
      ) ?? 0;
    fill(this.#legend, [
      scaleLegend(paint.scale, bands),
      paint.remark && html("p", "aside", paint.remark),
    ]);
    this.#help.textContent = this.#howToRead();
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

  /** Brings what the overlay is about into sight. */
  reveal() {
    this.camera.reveal([...this.#overlay.nodes]);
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
      this.reveal();
    }
    this.#draw();
  }

  #drawSoon() {
    if (!this.#pending) requestAnimationFrame(() => this.#draw());
    this.#pending = true;
  }

  /** @returns {Frame} */
  #frame() {
    const { camera, graph } = this;
    const { scale, whole } = camera;
    const weight = clamp(Math.sqrt((scale * graph.typicalLength) / ROOMY_LINK), 0.3, 1.15);
    const room = scale * graph.spacing;
    const namesInside = this.#holdsNames && room > 2.9 * NAMED_RADIUS;
    const radius = namesInside ? NAMED_RADIUS : clamp(Math.min(4.5 * weight, room / 5), 1.2, 5.5);
    /** @type {Frame} */
    const frame = {
      project: (at) => camera.project(at),
      weight,
      thinning: 1,
      usualWidth: Infinity,
      radius,
      namesInside,
    };
    let ink = 0;
    for (const { subject, mark } of this.#sprites.values()) {
      const link = subject && ("from" in subject ? subject : "link" in subject && subject.link);
      const share = link && link !== subject && !link.directed ? 0.5 : 1;
      if (link && mark)
        ink += share * scale * distance(link.from, link.to) * thickness(mark.band.width, frame);
    }
    const area = (scale * whole.width + ROOMY_LINK) * (scale * whole.height + ROOMY_LINK);
    return {
      ...frame,
      usualWidth: this.#usualWidth,
      thinning: Math.min(1, (MOST_INK * area) / ink) ** 0.75,
    };
  }

  #draw() {
    this.#pending = false;
    const { camera } = this;
    const frame = this.#frame();
    const { weight, thinning } = frame;
    this.#picture.style.setProperty("--weight", String(weight));
    this.#picture.style.setProperty("--thinning", String(thinning));
    this.surface.classList.toggle("crowded", frame.radius < 2.2);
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
