// What a spreadsheet puts on the clipboard, as cells.

const MOST_COLUMNS = 200;

/** @param {string} text */
const tidy = (text) => text.replace(/\s+/g, " ").trim();

/** Spreadsheets quote a cell that holds a tab or a line break. @param {string} text */
function cellsInText(text) {
  /** @type {string[][]} */
  const rows = [[]];
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n*$/, "\n");
  for (const [, quoted, plain, end] of lines.matchAll(
    /(?:"((?:[^"]|"")*)"|([^\t\n]*))([\t\n])/gy,
  )) {
    rows[rows.length - 1].push(tidy(quoted?.replaceAll('""', '"') ?? plain));
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

/** A cell that spans rows holds for each of them, as it does in a workbook. @param {HTMLTableElement} table */
function cellsInTable(table) {
  /** @type {string[][]} */
  const rows = [...table.rows].map(() => []);
  [...table.rows].forEach((row, down) => {
    let at = 0;
    for (const cell of row.cells) {
      while (rows[down][at] !== undefined) at++;
      for (const spanned of rows.slice(down, down + Math.max(cell.rowSpan, 1)))
        for (let more = 0; more < Math.min(cell.colSpan, MOST_COLUMNS); more++)
          spanned[at + more] = more ? "" : tidy(cell.textContent ?? "");
    }
  });
  while (rows.length && !rows[rows.length - 1].some(Boolean)) rows.pop();
  return rows.map((cells) => Array.from(cells, (text) => text ?? ""));
}

/** Null unless it is one table and nothing else. The page's policy would report its styles. @param {string} markup */
function onlyTable(markup) {
  const plain = markup
    .replace(/<style[^]*?<\/style>|\sstyle=("[^"]*"|'[^']*')/gi, "")
    .replace(/<br[^>]*>/gi, " ");
  const { body } = new DOMParser().parseFromString(plain, "text/html");
  const [table, ...others] = body.querySelectorAll("table");
  const isAll =
    table && !others.length && tidy(table.textContent ?? "") === tidy(body.textContent ?? "");
  return isAll ? table : null;
}

/** @param {string} cell */
const quoted = (cell) => (cell.startsWith('"') ? `"${cell.replaceAll('"', '""')}"` : cell);

/**
 * Its cells, and its text for the reader of files. HTML is preferred, as it leaves no doubt about
 * where a cell ends.
 * @param {ClipboardEvent} event
 */
export function pasted({ clipboardData }) {
  const table = onlyTable(clipboardData?.getData("text/html") ?? "");
  const text = clipboardData?.getData("text/plain") ?? "";
  if (!table) return { block: text ? cellsInText(text) : [], text };
  const block = cellsInTable(table);
  return { block, text: block.map((cells) => cells.map(quoted).join("\t")).join("\n") };
}
