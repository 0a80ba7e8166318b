// A table that is typed into as a spreadsheet is. It shows one page of rows, and always an empty last.

import { button, html, select } from "./dom.js";
import { changed } from "./store.js";

const PAGE = 50;

/** @param {Row} row */
const isEmpty = (row) => Object.entries(row).every(([key, value]) => key === "use" || !value);

export class Grid {
  /** @param {HTMLElement} place @param {string} name @param {GridColumn[]} columns @param {() => Row[]} rows */
  constructor(place, name, columns, rows) {
    this.place = place;
    this.name = name;
    this.all = columns;
    this.rows = rows;
    this.first = 0;
    this.showsRare = false;
    this.body = html("tbody");
    this.pages = html("div", { class: "buttons" });
  }

  get columns() {
    return this.all.filter((column) => this.showsRare || !column.rare);
  }

  draw() {
    const rows = this.rows();
    if (!rows.length || !isEmpty(rows[rows.length - 1])) rows.push({});
    this.first = Math.min(this.first, Math.floor((rows.length - 1) / PAGE) * PAGE);
    const shown = rows.slice(this.first, this.first + PAGE);
    this.body.replaceChildren(...shown.map((row, n) => this.line(row, this.first + n)));
    const headings = [
      ...["Row", "Use"].map((text) => html("th", {}, [text])),
      ...this.columns.map(({ heading, wide }) => html("th", { class: wide ? "wide" : "" }, [heading])),
      html("th", {}, [html("span", { class: "unseen" }, ["Delete"])]),
    ];
    const head = html("thead", {}, [html("tr", {}, headings)]);
    const table = html("table", { class: "grid", "aria-label": this.name }, [head, this.body]);
    this.place.replaceChildren(html("div", { class: "scrolls" }, [table]), this.pages);
    this.drawPages();
  }

  drawPages() {
    const count = this.rows().length;
    /** @param {string} text @param {number} to */
    const turn = (text, to) => button(text, () => this.focus(Math.max(Math.min(to, count - 1), 0), 0));
    this.pages.hidden = count <= PAGE;
    this.pages.replaceChildren(
      turn("Earlier rows", this.first - PAGE),
      turn("Later rows", this.first + PAGE),
      turn("Add a row", count),
      `Rows ${this.first + 1} to ${Math.min(this.first + PAGE, count - 1)} of ${count - 1}`,
    );
  }

  /** @param {Row} row @param {number} number */
  line(row, number) {
    const place = `${this.name}, row ${number + 1}`;
    const use = html("input", { type: "checkbox", "aria-label": `Use ${place}` });
    const remove = button("×", () => this.remove(number), `Delete ${place}`);
    const line = html("tr", { "data-row": number, class: row.use === false ? "unused" : "" }, [
      html("th", { scope: "row" }, [String(number + 1)]),
      html("td", {}, [use]),
      ...this.columns.map((column, at) => this.cell(row, number, column, at)),
      html("td", {}, [remove]),
    ]);
    use.checked = row.use !== false;
    use.addEventListener("change", () => {
      line.classList.toggle("unused", !(row.use = use.checked));
      changed();
    });
    return line;
  }

  /** @param {Row} row @param {number} number @param {GridColumn} column @param {number} at */
  cell(row, number, { key, heading, choices, hint, wide }, at) {
    const label = `${heading}, ${this.name}, row ${number + 1}`;
    const value = String(row[key] ?? "");
    const control = choices
      ? select(choices, value || choices[0][0], label)
      : html("input", { type: "text", value, "aria-label": label, placeholder: hint ?? "", dir: "auto", autocomplete: "off" });
    const cell = html("td", { class: wide ? "wide" : "" }, [control]);
    control.dataset.at = String(at);
    cell.addEventListener("input", () => {
      row[key] = control.value;
      this.grow(number);
    });
    cell.addEventListener("keydown", (event) => this.move(event, number, at, !choices));
    cell.addEventListener("paste", (event) => this.paste(event, number, at));
    return cell;
  }

  /** Typing into the last row adds another. @param {number} number */
  grow(number) {
    const rows = this.rows();
    if (number === rows.length - 1) {
      rows.push({});
      if (number + 1 < this.first + PAGE) this.body.append(this.line(rows[number + 1], number + 1));
      this.drawPages();
    }
    this.body.querySelector(".faulty")?.classList.remove("faulty");
    changed();
  }

  /** @param {KeyboardEvent} event @param {number} number @param {number} at @param {boolean} isText */
  move(event, number, at, isText) {
    const arrow = isText ? { ArrowDown: 1, ArrowUp: -1 }[event.key] : 0;
    const step = event.key === "Enter" && !event.isComposing ? 1 : arrow;
    if (!step || !this.rows()[number + step]) return;
    event.preventDefault();
    const startsRow = event.key === "Enter" && isEmpty(this.rows()[number + 1]);
    this.focus(number + step, startsRow ? 0 : at);
  }

  /**
   * Cells of a spreadsheet fill the table from here. With headings, they are left to the reader.
   * @param {ClipboardEvent} event @param {number} number @param {number} at
   */
  paste(event, number, at) {
    const text = event.clipboardData?.getData("text/plain").replace(/[\r\n]+$/, "") ?? "";
    const lines = text.split(/\r\n?|\n/).map((line) => line.split("\t"));
    const isHeaded = lines.length > 1 && !lines[0].some((cell) => /^\s*\d/.test(cell));
    const isOneColumn = lines.every((cells) => cells.length === 1) && !/[;,].*[;,]/.test(lines[0][0]);
    if (!/[\t\r\n]/.test(text) || (isHeaded && !isOneColumn && this.name === "parts")) return;
    event.preventDefault();
    const rows = this.rows();
    const columns = this.columns.slice(at).filter((column) => !column.choices);
    lines.forEach((cells, down) => {
      const row = (rows[number + down] ??= {});
      cells.slice(0, columns.length).forEach((cell, across) => (row[columns[across].key] = cell.trim()));
    });
    this.draw();
    this.focus(number, at);
    changed();
  }

  /** @param {number} number */
  remove(number) {
    this.rows().splice(number, 1);
    this.draw();
    this.focus(Math.min(number, this.rows().length - 1), 0);
    changed();
  }

  /** Turns to a row's page. @param {number} number */
  reveal(number) {
    const first = Math.floor(number / PAGE) * PAGE;
    if (first !== this.first) {
      this.first = first;
      this.draw();
    }
    return this.body.querySelector(`[data-row="${number}"]`);
  }

  /** @param {number} number @param {number} at */
  focus(number, at) {
    const control = this.reveal(number)?.querySelector(`[data-at="${at}"]`);
    if (control instanceof HTMLElement) control.focus();
    if (control instanceof HTMLInputElement) control.select();
  }

  /** @param {number} number */
  blame(number) {
    this.reveal(number)?.classList.add("faulty");
    this.focus(number, 0);
  }
}
