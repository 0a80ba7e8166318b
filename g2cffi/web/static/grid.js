// A table to type in. Only the rows in view are in the page, so its length does not slow it.

import { COLUMNS } from "./columns.js";
import { button, html, select } from "./dom.js";
import { withValues } from "./job.js";
import { pasteInto } from "./pasting.js";

const SPARE_ROWS = 6; // above and below those in view
const WIDEST_TEXT = 26; // letters; a measure is never clipped
/** @type {Row} */
const NEW_ROW = {};

/** @typedef {{rows: () => Row[], unit?: () => string, set: (rows: Row[], subject?: string) => void}} Table */

export class Grid {
  /** @param {HTMLElement} place @param {TableName} name @param {Table} table */
  constructor(place, name, table) {
    this.name = name;
    this.table = table;
    /** The groups of columns that were asked for. @type {Set<string>} */
    this.groups = new Set();
    /** @type {GridColumn[]} */
    this.columns = [];
    /** By row number. @type {Map<number, {element: HTMLElement, row: Row | null}>} */
    this.drawn = new Map();
    /** What is wrong, by "row:key". @type {Map<string, string>} */
    this.faults = new Map();
    /** The column in which a run of Tabs began, to which Enter returns. */
    this.home = "";
    this.head = html("div", { role: "row", class: "line" });
    this.body = html("div", { role: "rowgroup", class: "rows" });
    const head = html("div", { role: "rowgroup", class: "head" }, [this.head]);
    this.frame = html("div", { role: "table", class: "grid", "aria-label": `The ${name}` }, [
      head,
      this.body,
    ]);
    this.adder = button(
      "Add a row",
      () => this.focus(table.rows().length, this.columns[0].key),
      `Add a row of ${name}`,
    );
    place.replaceChildren(this.frame, html("div", { class: "under" }, [this.adder]));
    this.frame.addEventListener("scroll", () => this.drawRows());
    new ResizeObserver(() => this.drawRows()).observe(this.frame);
    this.body.addEventListener("input", (event) => this.take(event));
    this.body.addEventListener("keydown", (event) => this.steer(event));
    this.body.addEventListener("pointerdown", () => (this.home = ""));
    this.body.addEventListener("paste", (event) => {
      const { row, key } = placeOf(event);
      if (key) pasteInto(this, row, key, event);
    });
  }

  /** A group that holds anything is shown, or its values would act unseen. @param {string} group */
  shows(group) {
    const keys = COLUMNS[this.name]
      .filter((column) => column.group === group)
      .map(({ key }) => key);
    if (this.table.rows().some((row) => keys.some((key) => row[key]))) this.groups.add(group);
    return this.groups.has(group);
  }

  /** Brings the page up to date with the rows. */
  draw() {
    const rows = this.table.rows();
    const columns = COLUMNS[this.name].filter(({ group }) => !group || this.shows(group));
    if (columns.map(({ key }) => key).join() !== this.columns.map(({ key }) => key).join())
      this.setColumns(columns);
    const unit = this.table.unit?.() ?? "";
    for (const mark of this.head.querySelectorAll(".unit")) mark.textContent = unit;
    const widths = columns.map((column) => widthOf(column, rows));
    this.frame.style.setProperty(
      "--columns",
      `${String(rows.length + 1).length + 1.5}ch 2.3rem ${widths.join(" ")} 2rem`,
    );
    this.frame.style.setProperty("--rows", String(rows.length + 1));
    this.frame.setAttribute("aria-rowcount", String(rows.length + 2));
    this.adder.hidden = rows.length < SPARE_ROWS;
    this.drawRows();
  }

  /** @param {GridColumn[]} columns */
  setColumns(columns) {
    this.columns = columns;
    this.drawn.clear();
    this.body.replaceChildren();
    const unseen = (/** @type {string} */ text) => html("span", { class: "unseen" }, [text]);
    const headings = [
      unseen("Row"),
      "Use",
      ...columns.map(({ heading, holds }) =>
        html("span", {}, [heading, holds === "length" ? html("span", { class: "unit" }) : ""]),
      ),
      unseen("Delete"),
    ];
    this.head.replaceChildren(
      ...headings.map((text) => html("div", { role: "columnheader" }, [text])),
    );
  }

  drawRows() {
    const rows = this.table.rows();
    const height = this.head.getBoundingClientRect().height || 32;
    const first = Math.max(Math.floor(this.frame.scrollTop / height) - SPARE_ROWS, 0);
    const last = Math.min(
      Math.ceil((this.frame.scrollTop + this.frame.clientHeight) / height) + SPARE_ROWS,
      rows.length,
    );
    for (const [number, { element }] of this.drawn) {
      const isWanted =
        (number >= first && number <= last) ||
        (number <= rows.length && element.contains(document.activeElement));
      if (!isWanted && this.drawn.delete(number)) element.remove();
    }
    for (let number = first; number <= last; number++)
      if (!this.drawn.has(number)) this.addLine(number);
    for (const [number, line] of this.drawn) {
      if (line.row !== (rows[number] ?? NEW_ROW))
        this.fill(line.element, number, (line.row = rows[number] ?? NEW_ROW));
    }
  }

  /** In its order among the others, which Tab follows. @param {number} number */
  addLine(number) {
    const label = (/** @type {string} */ heading) => `${heading}, ${this.name}, row ${number + 1}`;
    const cell = (/** @type {Node} */ content) => html("div", { role: "cell" }, [content]);
    const inputs = this.columns.map(({ key, heading, choices, hint = "" }) => {
      const made = choices
        ? select(choices, "", label(heading))
        : html("input", {
            type: "text",
            "aria-label": label(heading),
            placeholder: hint,
            autocomplete: "off",
            spellcheck: "false",
          });
      made.dataset.key = key;
      return cell(made);
    });
    const use = html("input", { type: "checkbox", "data-key": "use", "aria-label": label("Use") });
    const remove = button("×", () => this.remove(number), label("Delete"));
    const element = html(
      "div",
      { role: "row", class: "line", "data-row": number, "aria-rowindex": number + 2 },
      [
        html("div", { role: "rowheader" }, [String(number + 1)]),
        cell(use),
        ...inputs,
        cell(remove),
      ],
    );
    element.style.setProperty("--row", String(number));
    const next = Math.min(...[...this.drawn.keys()].filter((other) => other > number));
    this.body.insertBefore(element, this.drawn.get(next)?.element ?? null);
    this.drawn.set(number, { element, row: null });
  }

  /** @param {HTMLElement} element @param {number} number @param {Row} row */
  fill(element, number, row) {
    element.classList.toggle("unused", row.use === false);
    element.classList.toggle("new", row === NEW_ROW);
    element.title = row.use === false && row.why ? `Left out: ${row.why}` : "";
    for (const input of /** @type {NodeListOf<HTMLInputElement>} */ (
      element.querySelectorAll("[data-key]")
    )) {
      const key = input.dataset.key ?? "";
      const value = String(
        row[key] || (input instanceof HTMLSelectElement ? input.options[0].value : ""),
      ).replaceAll("\n", " ");
      if (key === "use") input.checked = row.use !== false;
      else if (input.value !== value) input.value = value;
      const fault = this.faults.get(`${number}:${key}`);
      input.ariaInvalid = fault ? "true" : null;
      if (fault || input.title) input.title = fault ?? "";
    }
  }

  /** @param {Slip[]} slips */
  mark(slips) {
    const own = slips.filter(({ table }) => table === this.name);
    this.faults = new Map(own.map(({ row, field, text }) => [`${row}:${field}`, text]));
    for (const line of this.drawn.values()) line.row = null;
    this.drawRows();
  }

  /** @param {Event} event */
  take(event) {
    const { row, key, input } = placeOf(event);
    const rows = [...this.table.rows()];
    const isUsual = input instanceof HTMLSelectElement && input.selectedIndex === 0;
    rows[row] = withValues(
      rows[row] ?? {},
      key === "use" ? { use: input.checked, why: "" } : { [key]: isUsual ? "" : input.value },
    );
    this.faults.delete(`${row}:${key}`);
    this.table.set(rows, input.type === "text" ? `${this.name} ${row} ${key}` : "");
  }

  /** @param {number} number */
  remove(number) {
    this.mark([]);
    this.table.set(this.table.rows().filter((_, at) => at !== number));
    if (number >= this.table.rows().length) this.focus(number, this.columns[0].key);
  }

  /** Enter and the arrows move between rows, as in a spreadsheet. Escape leaves the table. @param {KeyboardEvent} event */
  steer(event) {
    const { row, key, input } = placeOf(event);
    if (event.key === "Escape" && !this.adder.hidden) this.adder.focus();
    if (event.key === "Tab") this.home ||= key;
    const by = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (
      !key ||
      !by ||
      event.isComposing ||
      (input instanceof HTMLSelectElement && event.key !== "Enter")
    )
      return;
    event.preventDefault();
    const home = event.key === "Enter" && this.home !== "use" && this.home;
    this.home = "";
    this.focus(Math.max(Math.min(row + by, this.table.rows().length), 0), home || key);
  }

  /** @param {number} number */
  reveal(number) {
    const height = this.head.getBoundingClientRect().height;
    const lowest = (number + 2) * height - this.frame.clientHeight;
    this.frame.scrollTop = Math.min(Math.max(this.frame.scrollTop, lowest), number * height);
    this.drawRows();
    return this.drawn.get(number)?.element;
  }

  /** @param {number} number @param {string} key */
  focus(number, key) {
    const group = COLUMNS[this.name].find((column) => column.key === key)?.group;
    if (group) this.groups.add(group);
    this.draw();
    const input = this.reveal(number)?.querySelector(`[data-key="${key || this.columns[0].key}"]`);
    if (input instanceof HTMLElement) input.focus();
    if (input instanceof HTMLInputElement) input.select();
  }
}

/** @param {Event} event */
function placeOf({ target }) {
  const input = /** @type {HTMLInputElement} */ (target);
  return {
    input,
    key: input.dataset.key ?? "",
    row: Number(input.closest("[data-row]")?.getAttribute("data-row")),
  };
}

/** @param {GridColumn} column @param {Row[]} rows */
function widthOf({ key, heading, choices, holds, least = 0 }, rows) {
  if (choices) return `calc(${Math.max(...choices.map(([, words]) => words.length))}ch + 1.9rem)`;
  let letters = Math.max(heading.length + (holds === "length" ? 2 : -1), least, 3);
  for (const row of rows) letters = Math.max(letters, String(row[key] ?? "").length);
  return holds
    ? `calc(${letters}ch + 1rem)`
    : `minmax(calc(${Math.min(letters, WIDEST_TEXT)}ch + 0.9rem), 1fr)`;
}
