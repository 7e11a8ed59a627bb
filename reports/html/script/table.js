// A table that sorts and filters, and whose rows are chosen with the pointer or the keyboard.

import { button, fill, html } from "./dom.js";
import { countText } from "./format.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => string} text
 * @property {(row: Row) => number} [value] makes it a column of numbers; NaN sorts last
 * @property {(row: Row) => Node | string} [cell] shown instead of the text
 * @property {string} [style] "wordy" wraps, and gives way when room is short
 */

const ROWS_AT_ONCE = 150;

/**
 * @template Row
 * @param {string} title
 * @param {(row: Row) => number | null} read null leaves the cell empty
 * @param {(value: number) => string} format
 * @returns {Column<Row>}
 */
export function numberColumn(title, read, format) {
  const value = (/** @type {Row} */ row) => read(row) ?? NaN;
  return { title, value, text: (row) => (isNaN(value(row)) ? "" : format(value(row))) };
}

/** @param {Column<any>} column */
const columnStyle = (column) => column.style ?? (column.value ? "number" : "");

/** A name that wraps only when long, and then after its ">". @param {string} name */
const breakable = (name) =>
  html("div", "name", ...(name.match(/[^>]*>|[^>]+/g) ?? []).map((part) => html("span", "", part)));

/** "a-b", "a to b" and "a -> b" all become "a>b". @param {string} text */
const asLink = (text) => text.replace(/\s*(?:-*>|[-–→])\s*|\s+to\s+/g, ">");

/** @template Row */
export class Table {
  /** @type {Row | undefined} */ #chosen;
  /** @type {Column<Row> | undefined} */ #sortedBy;
  /** @type {Row[]} */ #matches = [];
  #direction = 1;
  #limit = ROWS_AT_ONCE;
  #filter = "";
  #body = html("tbody");
  #foot = html("p", { class: "table-foot", role: "status" });

  /**
   * @param {string} label
   * @param {Column<Row>[]} columns one that is empty in every row is left out
   * @param {Row[]} rows
   * @param {(row: Row) => void} onChoose
   */
  constructor(label, columns, rows, onChoose) {
    this.columns = columns.filter((column) => rows.some(column.text));
    this.rows = [...rows];
    this.onChoose = onChoose;
    this.titles = this.columns.map((column) => {
      const sorter = button(column.title, () => this.#sort(column));
      return html("th", { scope: "col", class: columnStyle(column) }, sorter);
    });
    const head = html("thead", "", html("tr", "", ...this.titles));
    const table = html("table", { role: "grid", "aria-label": label }, head, this.#body);
    this.scroller = html("div", "scroller", table);
    this.element = html("div", "table", this.scroller, this.#foot);
    this.#render();
  }

  /** Keeps the rows that hold every word. @param {string} text */
  filter(text) {
    this.#filter = text;
    this.#limit = ROWS_AT_ONCE;
    this.#render();
    this.scroller.scrollTop = 0;
  }

  /** Marks a row as chosen, and scrolls to it. @param {Row | undefined} row */
  mark(row) {
    this.#chosen = row;
    const index = row === undefined ? -1 : this.#matches.indexOf(row);
    if (index >= this.#limit) this.#showUpTo(index + 1);
    else this.#markRows();
    this.reveal();
  }

  /** The one row that the filter leaves, or that it names in full. */
  onlyMatch() {
    const wanted = asLink(this.#filter.trim().toLowerCase());
    const named = this.#matches.find(
      (row) => asLink(this.columns[0].text(row).toLowerCase()) === wanted,
    );
    return this.#matches.length === 1 ? this.#matches[0] : named;
  }

  /** Scrolls to the chosen row. */
  reveal() {
    const line =
      this.#body.rows[this.#chosen === undefined ? -1 : this.#matches.indexOf(this.#chosen)];
    if (!line) return;
    const { offsetTop, offsetHeight } = line;
    const lowest = offsetTop + offsetHeight - this.scroller.clientHeight;
    const highest = offsetTop - this.titles[0].offsetHeight;
    this.scroller.scrollTop = Math.min(highest, Math.max(lowest, this.scroller.scrollTop));
  }

  focus() {
    [...this.#body.rows].find((line) => line.tabIndex === 0)?.focus({ preventScroll: true });
  }

  /** @param {Row} row */
  shows(row) {
    return this.#matches.includes(row);
  }

  /** @param {number} count */
  #showUpTo(count) {
    this.#limit = Math.ceil(count / ROWS_AT_ONCE) * ROWS_AT_ONCE;
    this.#render();
  }

  /** The button goes away, so the focus moves to the first new row. */
  #showMore() {
    const first = this.#limit;
    this.#showUpTo(3 * first);
    this.#body.rows[first].focus();
  }

  /** @param {Column<Row>} column */
  #sort(column) {
    this.#direction = column === this.#sortedBy ? -this.#direction : 1;
    this.#sortedBy = column;
    const { value, text } = column;
    const collator = new Intl.Collator("en", { numeric: true });
    this.rows.sort((a, b) => {
      if (!value) return this.#direction * collator.compare(text(a), text(b));
      return +isNaN(value(a)) - +isNaN(value(b)) || this.#direction * (value(a) - value(b));
    });
    this.titles.forEach((title, i) => {
      const order = this.#direction > 0 ? "ascending" : "descending";
      title.setAttribute("aria-sort", this.columns[i] === column ? order : "none");
    });
    this.filter(this.#filter);
  }

  #render() {
    const words = this.#filter.toLowerCase().match(/\S+/g) ?? [];
    const holds = (/** @type {Row} */ row, /** @type {string} */ word) =>
      this.columns.some((column) => column.text(row).toLowerCase().includes(word));
    this.#matches = this.rows.filter((row) => words.every((word) => holds(row, word)));
    const link = asLink(this.#filter.trim().toLowerCase());
    if (this.#matches.length === 0 && link.includes(">"))
      this.#matches = this.rows.filter((row) =>
        asLink(this.columns[0].text(row).toLowerCase()).includes(link),
      );
    const lines = this.#matches.slice(0, this.#limit).map((row, i) => this.#line(row, i));
    fill(this.#body, lines);
    this.#markRows();
    const hidden = this.#matches.length - lines.length;
    fill(this.#foot, [
      lines.length < this.rows.length &&
        `${countText(lines.length)} of ${countText(this.rows.length)} rows`,
      hidden > 0 && button("Show more", () => this.#showMore()),
    ]);
  }

  /** One row is a stop of the Tab key, and the arrows reach the others. */
  #markRows() {
    const index = this.#chosen === undefined ? -1 : this.#matches.indexOf(this.#chosen);
    const stop = index >= 0 && index < this.#limit ? index : 0;
    [...this.#body.rows].forEach((line, i) => {
      line.setAttribute("aria-selected", String(i === index));
      line.tabIndex = i === stop ? 0 : -1;
    });
  }

  /**
   * @param {Row} row
   * @param {number} index
   */
  #line(row, index) {
    const cells = this.columns.map((column) => {
      const [style, text] = [columnStyle(column), column.text(row)];
      if (style === "wordy")
        return html("td", { class: style, title: text }, html("div", "", text));
      return html("td", style, column.cell?.(row) ?? (column.value ? text : breakable(text)));
    });
    const line = html("tr", "", ...cells);
    line.addEventListener("click", () => this.onChoose(row));
    line.addEventListener("keydown", (event) => this.#onKey(event, index));
    return line;
  }

  /**
   * @param {KeyboardEvent} event
   * @param {number} index
   */
  #onKey(event, index) {
    /** @type {Record<string, number | undefined>} */
    const steps = { Enter: 0, " ": 0, ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 };
    const step = { ...steps, Home: -Infinity, End: Infinity }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const next = Math.max(0, Math.min(this.#matches.length - 1, index + step));
    this.onChoose(this.#matches[next]);
    this.focus();
  }
}
