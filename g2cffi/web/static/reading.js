// Has a file read, with the user's answers to the reader's questions.

import { ask } from "./calls.js";
import { html, select, table } from "./dom.js";
import { askUser, complain, dismiss, tell } from "./messages.js";

const ROLES = [
  "name",
  "length",
  "width",
  "thickness",
  "size",
  "quantity",
  "material",
  "section",
  "type",
  "grain",
  "can rotate",
  "edge",
  "grain match",
  "stack",
  "value",
  "unit",
  "enabled",
];

/** @typedef {Pick<Source, "id" | "name" | "data" | "as" | "answers">} Opened */

/** A table in which to say what each column is. `answers` gives what was changed there. @param {FileColumn[]} columns */
export function columnChooser(columns) {
  const names = columns.map(({ heading }, at) => heading || `Column ${at + 1}`);
  const selects = columns.map(({ role }, at) => {
    const roles = [...new Set([...ROLES, role || "name"])].map(
      (one) => /** @type {[string, string]} */ ([one, one]),
    );
    return select([["", "not used"], ...roles], role, `Take ${names[at]} for`);
  });
  const rows = columns.map(({ sample }, at) => [names[at], selects[at], sample.join(" | ")]);
  const answers = () => {
    // A heading may be a number, so the columns of a list that was not understood go by their order.
    const isUnread = columns.every(({ role }) => !role);
    const chosen = selects.map(({ value }) => value || "-");
    const changed = chosen.flatMap((role, at) =>
      role === (columns[at].role || "-") ? [] : [`${at + 1}=${role}`],
    );
    return changed.length
      ? [{ name: "columns", value: (isUnread ? chosen : changed).join(",") }]
      : [];
  };
  return {
    element: table("The file's columns", ["Column", "Taken for", "Its first cells"], rows),
    answers,
  };
}

/** @param {Opened} file @param {any} refusal @returns {Promise<Opened | null>} the file with one more answer */
function askAbout(file, refusal) {
  const answered = (/** @type {Answer[]} */ more) => ({
    ...file,
    answers: [...file.answers, ...more],
  });
  /** @type {Question["choices"]} */
  const offered = refusal.choices ?? [];
  /** @type {[string, Opened | (() => Promise<Opened | null>)][]} */
  const choices = offered.map(({ label, answers }) => [label, answered(answers)]);
  /** @type {Node[]} */
  const content = [html("p", { class: "question", id: "question" }, [refusal.error])];
  if (refusal.mayBeStock) choices.push(["It is a list of stock", { ...file, as: "stock" }]);
  if (refusal.columns?.length && !offered.length) {
    const chooser = columnChooser(refusal.columns);
    content.push(
      html("p", {}, ["If its columns were misunderstood, say which is what."]),
      chooser.element,
    );
    choices.push([
      "Read it this way",
      async () => (chooser.answers().length ? answered(chooser.answers()) : null),
    ]);
  }
  if (choices.length) return askUser(`A question about ${file.name}`, content, choices);
  complain(refusal.error);
  return Promise.resolve(null);
}

/** Null if it cannot be read, which the user has then been told. @param {Opened} first @param {boolean} hasBars */
export async function readWithHelp(first, hasBars) {
  for (let file = /** @type {Opened | null} */ (first); file;) {
    tell(`Reading ${file.name}…`);
    const found = await ask("read", { ...file, hasBars });
    dismiss();
    if (!found.error) {
      const { headline = "", notices, columns = [], instances } = found;
      return {
        found,
        source: /** @type {Source} */ ({ ...file, headline, notices, columns, instances }),
      };
    }
    file = await askAbout(file, found);
  }
  return null;
}
