// A map, tables and a panel of details, all of which follow the row that is chosen.

/** @import { Child } from "./dom.js" */

/** @import { Overlay } from "./map/overlay.js" */
/** @import { Colouring } from "./map/sprites.js" */
/** @import { Stage } from "./map/stage.js" */
/** @import { Column } from "./table.js" */
import { changeAddress, readAddress } from "./address.js";
import { button, fill, html } from "./dom.js";
import { countText } from "./format.js";
import { Table } from "./table.js";

/**
 * @template Row
 * @typedef {object} Tab
 * @property {string} label
 * @property {string} hint shown while no row is chosen
 * @property {Row[]} rows
 * @property {(row: Row) => string} key what the map's marks and the page's address call a row
 * @property {Column<Row>[]} columns
 * @property {Colouring[]} colourings
 * @property {(row: Row) => Description} describe
 */

/** @typedef {{details: Child[], overlays: Overlay[]}} Description */

export class Explorer {
  #current = 0;
  #search = html("input", { type: "search", placeholder: "Filter", "aria-label": "Filter rows" });
  #slot = html("div");
  #details = html("section", { class: "card details", "aria-live": "polite" });

  /**
   
   * @param {Stage} stage
   * @param {Tab<any>[]} tabs those without rows are left out, but for the last
   */
  constructor(stage, tabs) {
    const filled = tabs.filter((tab) => tab.rows.length > 0);
    this.tabs = filled.length > 0 ? filled : tabs.slice(-1);
    this.stage = stage;
    this.tables = this.tabs.map(
      (tab) => new Table(tab.label, tab.columns, tab.rows, (row) => this.choose(row)),
    );
    this.switches = this.tabs.map((tab, i) => {
      const element = button(tab.label, () => this.#open(i));
      element.append(html("small", "", countText(tab.rows.length)));
      return element;
    });
    const bar = html("div", "toolbar", html("div", "tabs", ...this.switches), this.#search);

    const list = html("section", "card list", bar, this.#slot);
    this.element = html("div", "explorer", stage.element, list, this.#details);
    this.#listen();
    this.#followAddress();
    // A table can scroll to its row only once it is on the page.
    requestAnimationFrame(() => this.tables[this.#current].reveal());
  }

  #followAddress() {
    const address = readAddress();
    this.#open(0);
    for (const { label } of this.tabs) {
      const key = address.get(label);
      if (key !== null) this.#chooseKey(key, label);
    }
    this.stage.follow(address);
  }

  /** @param {unknown} row of the open tab; undefined clears the choice */
  choose(row) {
    const tab = this.tabs[this.#current];
    const description = row === undefined ? undefined : tab.describe(row);
    if (description && !this.tables[this.#current].shows(row)) this.#setFilter("");
    this.tables[this.#current].mark(row);
    this.stage.show(description?.overlays ?? []);
    this.#details.classList.toggle("empty", !description);
    const clear = { class: "clear", "aria-label": "Clear the choice", title: "Clear (Esc)" };
    fill(
      this.#details,
      description
        ? [button("×", () => this.#chooseAndFocus(undefined), clear), ...description.details]
        : this.#invitation(tab),
    );
    changeAddress(
      this.tabs.map((other) => [
        other.label,
        other === tab && description ? tab.key(row) : undefined,
      ]),
    );
  }

  /** Chooses a row from outside, and brings its details into view. @param {string} key */
  show(key) {
    this.#chooseKey(key, this.tabs[0].label);
    this.#details.scrollIntoView({ block: "nearest" });
  }

  /** For a button that the choice removes. @param {unknown} row */
  #chooseAndFocus(row) {
    this.choose(row);
    this.tables[this.#current].focus();
  }

  /** @param {Tab<unknown>} tab */
  #invitation({ hint, rows, key }) {
    const start =
      rows.length > 0 && button(`Show ${key(rows[0])}`, () => this.#chooseAndFocus(rows[0]));
    return [html("p", "", hint), start];
  }

  #listen() {
    this.#search.addEventListener("input", () => this.#setFilter(this.#search.value));
    this.#search.addEventListener("keydown", (event) => {
      const row = event.key === "Enter" ? this.tables[this.#current].onlyMatch() : undefined;
      if (row !== undefined) this.choose(row);
    });
    window.addEventListener("hashchange", () => this.#followAddress());
    document.addEventListener("keydown", (event) => {
      if (event.key === "Escape" && event.target !== this.#search) this.choose(undefined);
    });
    this.stage.map.onPick = ({ key, node }) => {
      if (key !== undefined) this.#chooseKey(key, this.tabs[this.#current].label);
      else if (node !== undefined) this.#setFilter(node);
      else this.choose(undefined);
    };
  }

  /** @param {string} text */
  #setFilter(text) {
    this.#search.value = text;
    this.tables[this.#current].filter(text);
  }

  /** @param {number} index */
  #open(index) {
    const tab = this.tabs[index];
    this.#current = index;
    this.switches.forEach((element, i) => element.setAttribute("aria-pressed", `${i === index}`));
    this.stage.offer(tab.colourings);
    fill(this.#slot, [this.tables[index].element]);
    this.#setFilter("");
    this.choose(undefined);
  }

  /**
   * Looks in the tab with this label first, and then in the others.
   * @param {string} key
   * @param {string} label
   */
  #chooseKey(key, label) {
    const preferred = this.tabs.filter((tab) => tab.label === label);
    for (const tab of [...preferred, ...this.tabs]) {
      const row = tab.rows.find((other) => tab.key(other) === key);
      if (row === undefined) continue;
      if (tab !== this.tabs[this.#current]) this.#open(this.tabs.indexOf(tab));
      this.choose(row);
      return;
    }
  }
}
