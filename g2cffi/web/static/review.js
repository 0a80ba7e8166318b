// The dialog in which a person sees how a file was read, and corrects that.

import { button, capital, counted, html, select, table } from "./dom.js";
import { ROWS_SHOWN, fileGrid } from "./file_grid.js";
import { askUser } from "./messages.js";

const PARTS_SHOWN = 5;
const MOST_LISTED = 30;
// A new answer of one of these names stands in place of the old ones.
const REPLACED = ["table", "worksheet", "unit", "decimal", "encoding", "separator", "instance"];
// These speak of lines and tables, which are others in another worksheet.
const OF_ONE_GRID = ["skip-line", "take-line", "headings", "cell", "table"];

/** @typedef {{found: any, answers: Answer[]}} Reading */

/** @param {Answer[]} answers @param {Answer[]} more @param {(answer: Answer) => boolean} drops */
function withAnswers(answers, more, drops) {
  const names = more.map(({ name }) => name);
  const isNewGrid = names.includes("worksheet") || names.includes("separator");
  const isStale = (/** @type {Answer} */ { name }) =>
    (REPLACED.includes(name) && names.includes(name)) || (isNewGrid && OF_ONE_GRID.includes(name));
  return [...answers.filter((answer) => !isStale(answer) && !drops(answer)), ...more];
}

/** @param {any} found @param {string} usualUnit */
function firstParts({ draft, headline }, usualUnit) {
  const unit = draft.rules.unit || usualUnit;
  const parts = /** @type {Row[]} */ (draft.parts).filter((row) => row.use !== false && row.length);
  const rows = parts
    .slice(0, PARTS_SHOWN)
    .map((row) =>
      [
        row.name,
        row.length,
        row.width,
        row.quantity,
        row.material,
        row.thickness,
        row.kind ? "Bars" : "Sheets",
      ].map((text) => String(text ?? "")),
    );
  const sizes = ["Length", "Width"].map((side) => (unit ? `${side} (${unit})` : side));
  const more = parts.length - rows.length;
  return [
    html("h3", {}, [`${headline}`]),
    table("The first parts", ["Name", ...sizes, "Qty", "Material", "Thick", "Cut from"], rows),
    html("p", { class: "quiet" }, [more ? `And ${counted(more, "more row")}.` : ""]),
  ];
}

class Review {
  /** @param {string} name @param {Reading} first @param {(answers: Answer[]) => Promise<any>} read @param {string} unit the job's */
  constructor(name, first, read, unit) {
    this.name = name;
    this.read = read;
    this.unit = unit;
    /** The last is the one shown. */
    this.readings = [first];
    this.firstRow = 0;
    this.pending = Promise.resolve();
    this.element = html("div", { class: "review" });
  }

  get current() {
    return this.readings[this.readings.length - 1];
  }

  /** One after the other, so that each builds on the last. @param {Answer[]} more @param {(answer: Answer) => boolean} drops */
  correct = (more, drops = () => false) => {
    this.pending = this.pending.then(async () => {
      const answers = withAnswers(this.current.answers, more, drops);
      this.readings.push({ found: await this.read(answers), answers });
      this.draw();
    });
  };

  /** @param {number} first */
  turnTo = (first) => {
    this.firstRow = first;
    this.draw();
  };

  /** The file's name is in the title already. @param {Question} question */
  questionLine({ text, choices, line }) {
    const said = text.startsWith(this.name)
      ? text
          .slice(this.name.length)
          .replace(/^:(\d+):/, "Line $1:")
          .replace(/^: /, "")
      : text;
    const buttons = choices.map(({ label, answers }) => button(label, () => this.correct(answers)));
    /** @type {FileRow[]} */
    const rows = this.current.found.outline?.rows ?? [];
    const at = rows.findIndex((row) => row.line === line);
    if (at >= 0 && (at < this.firstRow || at >= this.firstRow + ROWS_SHOWN))
      buttons.push(button(`Show line ${line}`, () => this.turnTo(Math.max(at - 2, 0))));
    return html("li", {}, [`${capital(said)}. `, ...buttons]);
  }

  /** @param {Question[]} doubts */
  questions(doubts) {
    const { found } = this.current;
    if (!doubts.length) return [];
    const title = found.error ? "It cannot be read yet" : "These are guesses. Are they right?";
    const lines = doubts.slice(0, MOST_LISTED).map((doubt) => this.questionLine(doubt));
    if (doubts.length > MOST_LISTED)
      lines.push(html("li", {}, [`And ${doubts.length - MOST_LISTED} more.`]));
    return [
      html("div", { class: found.error ? "problem" : "question", id: "question" }, [
        html("strong", {}, [title]),
        html("ul", { class: "slips" }, lines),
      ]),
    ];
  }

  /** @param {string} name of an option @param {string} label @param {string} usual words for none @param {string[]} values */
  setting(name, label, usual, values) {
    const choices = /** @type {[string, string][]} */ ([
      ["", usual],
      ...values.map((one) => [one, one]),
    ]);
    const value = this.current.answers.find((answer) => answer.name === name)?.value ?? "";
    const chooser = select(choices, value, label);
    chooser.addEventListener("change", () =>
      this.correct(
        chooser.value ? [{ name, value: chooser.value }] : [],
        (old) => old.name === name,
      ),
    );
    return html("label", {}, [label, chooser]);
  }

  /** @param {Outline} outline */
  worksheetTicks({ worksheets, chosen }) {
    return worksheets.map((sheet) => {
      const tick = html("input", { type: "checkbox", "aria-label": `Read the worksheet ${sheet}` });
      tick.checked = chosen.includes(sheet);
      tick.addEventListener("change", () => {
        const wanted = worksheets.filter((one) =>
          one === sheet ? tick.checked : chosen.includes(one),
        );
        if (wanted.length) this.correct(wanted.map((value) => ({ name: "worksheet", value })));
        else tick.checked = true;
      });
      return html("label", { class: "tick" }, [tick, sheet]);
    });
  }

  settings() {
    const { outline, instances = 1 } = this.current.found;
    const numbers = Array.from({ length: instances }, (_, at) => String(at + 1));
    const fields =
      instances > 1 ? [this.setting("instance", "Which of its lists", "The first", numbers)] : [];
    if (outline) {
      fields.push(
        this.setting("unit", "Bare numbers are in", "As it looks", ["mm", "cm", "m", "in"]),
      );
      const separators = ["comma", "semicolon", "tab", "bar", "space", "aligned", "text"];
      if (outline.worksheets.length > 1) fields.push(...this.worksheetTicks(outline));
      if (!outline.worksheets.length)
        fields.push(this.setting("separator", "Cells are separated by", "As it looks", separators));
    }
    const takeBack = () => (this.readings.pop(), this.draw());
    const undo =
      this.readings.length > 1 ? [button("Take back the last correction", takeBack)] : [];
    return html("div", { class: "fields" }, [...fields, ...undo]);
  }

  draw() {
    const { found } = this.current;
    /** @type {Question[]} */
    const doubts = found.error
      ? [{ choices: [], ...found, text: found.error }]
      : (found.guesses ?? []);
    const view = { outline: found.outline, doubts, correct: this.correct };
    if (this.firstRow >= found.outline?.rows.length) this.firstRow = 0;
    const focused =
      this.element.contains(document.activeElement) && document.activeElement?.ariaLabel;
    const { scrollLeft = 0, scrollTop = 0 } = this.element.querySelector(".file-grid") ?? {};
    this.element.replaceChildren(
      ...this.questions(doubts),
      ...(found.error ? [] : firstParts(found, this.unit)),
      ...(found.outline ? [html("h3", {}, ["The file"])] : []),
      this.settings(),
      ...(found.outline ? fileGrid(view, this.firstRow, this.turnTo) : []),
    );
    this.element.querySelector(".file-grid")?.scrollTo(scrollLeft, scrollTop);
    const controls = /** @type {NodeListOf<HTMLElement>} */ (
      this.element.querySelectorAll("input, select")
    );
    [...controls].find(({ ariaLabel }) => focused && ariaLabel === focused)?.focus();
    this.submit()?.toggleAttribute("disabled", Boolean(found.error));
  }

  submit() {
    return this.element.closest("form")?.querySelector('[type="submit"]');
  }
}

/**
 * The reading that the user agrees with, "stock" if the file is a list of that, or null.
 * @param {string} name @param {Reading} first @param {(answers: Answer[]) => Promise<any>} read @param {string} unit
 * @returns {Promise<Reading | "stock" | null>}
 */
export function review(name, first, read, unit) {
  const shown = new Review(name, first, read, unit);
  const agreed = async () => {
    await shown.pending;
    return shown.current.found.error ? null : shown.current;
  };
  /** @type {[string, "stock" | (() => Promise<Reading | null>)][]} */
  const choices = [["Use these parts", agreed]];
  if (first.found.mayBeStock) choices.push(["It is a list of stock", "stock"]);
  const answer = askUser(
    `How ${name} is read`,
    [shown.element],
    /** @type {[string, Reading | "stock"][]} */ (choices),
  );
  shown.draw();
  const chief = shown.submit();
  if (chief instanceof HTMLElement && !first.found.error) chief.focus({ preventScroll: true });
  return answer;
}
