// The map with its switches: what colours it, which layout it has, and which network it shows.

/** @import { Layout, Network, PageData } from "../data" */
/** @import { Overlay } from "./overlay.js" */
/** @import { Colouring } from "./sprites.js" */
import { changeAddress } from "../address.js";
import { fill, html } from "../dom.js";
import { switcher } from "../parts.js";
import { Graph } from "./graph.js";
import { NetworkMap } from "./map.js";

const LAYOUT_NAMES = {
  geographic: "Geographic",
  drawn: "As drawn",
  schematic: "Schematic",
  tiers: "Tiers",
};

export class Stage {
  /** @type {Colouring[]} */ #colourings = [];
  /** @type {Overlay[]} */ #overlays = [];
  /** The reader's choice, which outlasts a change of tab. */ #preferred = "";
  #colouring = 0;
  #side = 0;
  #colourSlot = html("div");

  /**
   * Each choice has an overlay for each side. So has a colouring a paint, or else one for all.
   * @param {PageData<unknown>} data
   * @param {[title: string, network: Network][]} sides
   */
  constructor({ nodes, networks, layouts }, sides = [["", networks[0]]]) {
    this.graphs = sides.map(([, network]) => new Graph(nodes, network, layouts[0]));
    this.map = new NetworkMap(this.graphs[0], layouts[0]);
    this.sideSwitch = switcher(
      "Show",
      sides.map(([title]) => title),
      (side) => {
        this.#side = side;
        changeAddress([["show", sides[side][0]]]);
        this.#paint();
      },
    );
    const layoutSwitch = switcher(
      "Layout",
      layouts.map(({ kind }) => LAYOUT_NAMES[kind]),
      (index) => {
        changeAddress([["layout", LAYOUT_NAMES[layouts[index].kind]]]);
        this.#arrange(layouts[index]);
      },
    );
    const bar = html("div", "toolbar", this.#colourSlot, this.sideSwitch, layoutSwitch);
    this.element = html("section", "card stage", bar, this.map.element);
  }

  /** @param {Colouring[]} colourings */
  offer(colourings) {
    const labels = colourings.map(({ label }) => label);
    const leading = colourings.findIndex(({ leads }) => leads);
    this.#colourings = colourings;
    this.#colouring = [labels.indexOf(this.#preferred), leading].find((i) => i >= 0) ?? 0;
    this.#overlays = [];
    /** @param {number} index */
    const choose = (index) => {
      [this.#colouring, this.#preferred] = [index, labels[index]];
      changeAddress([["colour", labels[index]]]);
      this.#paint();
    };
    fill(this.#colourSlot, [switcher("Colour by", labels, choose, this.#colouring)]);
    this.#paint();
  }

  /** Presses the switches that an address names. @param {URLSearchParams} address */
  follow(address) {
    for (const [name, label] of [
      ["colour", "Colour by"],
      ["show", "Show"],
      ["layout", "Layout"],
    ])
      for (const choice of this.element.querySelectorAll(`[aria-label="${label}"] button`))
        if (choice instanceof HTMLElement && choice.textContent === address.get(name))
          choice.click();
  }

  /** @param {Overlay[]} overlays */
  show(overlays) {
    this.#overlays = overlays;
    this.map.show(overlays[this.#side]);
    this.map.reveal();
  }

  #paint() {
    const paints = this.#colourings[this.#colouring]?.paints ?? [];
    if (this.sideSwitch) this.sideSwitch.hidden = paints.length < 2;
    if (paints.length > 0) this.map.paint(this.graphs[this.#side], paints[this.#side] ?? paints[0]);
    this.map.show(this.#overlays[this.#side]);
  }

  /** @param {Layout} layout */
  #arrange(layout) {
    for (const graph of this.graphs) graph.arrange(layout);
    this.map.camera.frame(layout, this.graphs[0].typicalLength);
    this.#paint();
    this.map.reveal();
  }
}
