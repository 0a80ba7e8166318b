// The library's tables as a plan's JSON, in the job's own numbers.

import { Ratio, ZERO } from "./exact.js";
import { DIRECTIONS } from "./fields.js";
import tables from "./tables.js";

/** @typedef {import("./job.js").Row} Row */
/** @typedef {import("./library.js").Entry} Entry */
/** @typedef {import("./scaling.js").Scaled} Scaled */

const FORMAT = 1;
const STOPS = [null, "time", "memory", "work", "interrupt"];
const DEPTHS = [null, "saves", "may save"];

/** Those of these fields that it has, with plain numbers. @param {Row} row @param {string[]} names */
function stated(row, ...names) {
  const plain = (/** @type {any} */ value) => (value instanceof Ratio ? value.toNumber() : value);
  const own = names.filter((name) => row[name] !== undefined && row[name] !== "");
  return Object.fromEntries(
    own.map((name) => [name, Array.isArray(row[name]) ? row[name].map(plain) : plain(row[name])]),
  );
}

/** @param {Row} part */
const namesOf = (part) => stated(part, "name", "edges", "order");

/** @param {Ratio[]} sides */
const longFirst = (...sides) => sides.sort((a, b) => b.compare(a));

/** The least long and short side of an offcut that is worth keeping. @param {import("./job.js").Job} job @param {Row} sheet */
function leastKept({ stock, rules }, sheet) {
  if (rules.min_offcut) return longFirst(...rules.min_offcut);
  const alike = stock.filter(
    ({ key }) => key.linear === sheet.key.linear && ["", sheet.key.name].includes(key.name),
  );
  const largest = alike.reduce((most, row) => (row.area.compare(most.area) > 0 ? row : most));
  const [long, short] = longFirst(largest.width, largest.height);
  return [long.times(new Ratio(1n, 8n)), short.times(new Ratio(1n, 10n))];
}

/** @param {Scaled} scaled @param {Entry} layout @param {Record<string, Entry[]>} own its rows of the other tables */
function sheetOf(scaled, layout, own) {
  const { job, scale } = scaled;
  const length = (/** @type {bigint} */ steps) => Number(steps) / Number(scale);
  const box = (/** @type {Entry} */ { X, Y, WIDTH, HEIGHT }) => ({
    x: length(X),
    y: length(Y),
    width: length(WIDTH),
    height: length(HEIGHT),
  });
  const { row: stock } = scaled.offers[Number(layout.STOCK)];
  const [board, rows] = [
    job.stock[stock],
    own.PLACEMENTS.map(({ ITEM }) => scaled.rows[Number(ITEM)]),
  ];
  const [material, least] = [scaled.materialOf.get(rows[0]), leastKept(job, board)];
  const keeps = (/** @type {Entry} */ { WIDTH, HEIGHT }) =>
    longFirst(new Ratio(WIDTH, scale), new Ratio(board.linear ? WIDTH : HEIGHT, scale)).every(
      (side, at) => side.compare(least[at]) >= 0,
    );
  const ownRules = ["kerf", "trim"].filter(
    (name) => material && String(/** @type {Row} */ (material)[name]) !== String(job.rules[name]),
  );
  return {
    stock,
    width: length(layout.WIDTH),
    height: length(layout.HEIGHT),
    ...stated(job.parts[rows[0]] ?? {}, "material", "thickness", "linear", "section"),
    ...stated(material ?? {}, ...ownRules),
    ...(board.offcut && board.id !== undefined ? { offcut: board.id } : {}),
    placements: own.PLACEMENTS.map((entry, at) => {
      const part = job.parts[rows[at]];
      return {
        type: rows[at],
        ...box(entry),
        rotated: Boolean(entry.ROTATED || part.turned),
        ...namesOf(part),
      };
    }),
    cuts: own.CUTS.map((cut) => ({
      stage: Number(cut.STAGE),
      direction: DIRECTIONS[Number(cut.DIRECTION)],
      position: length(cut.POSITION),
      ...box(cut),
    })),
    offcuts: own.OFFCUTS.map((offcut) => ({ ...box(offcut), keep: keeps(offcut) })),
  };
}

/** One for each real sheet. @param {Scaled} scaled @param {Record<string, Entry[]>} found */
function sheetsOf(scaled, found) {
  /** @type {Record<string, Entry[]>[]} */
  const contents = found.LAYOUTS.map(() => ({ PLACEMENTS: [], CUTS: [], OFFCUTS: [] }));
  for (const table of ["PLACEMENTS", "CUTS", "OFFCUTS"])
    for (const entry of found[table]) contents[Number(entry.LAYOUT)][table].push(entry);
  return found.LAYOUTS.flatMap((layout, at) =>
    Array.from({ length: Number(layout.COPIES) }, () => sheetOf(scaled, layout, contents[at])),
  );
}

/** @param {Row[]} parts @param {{placements: {type: number}[]}[]} sheets */
function bandingOf(parts, sheets) {
  /** @type {Map<string, Ratio>} */
  const lengths = new Map();
  for (const { type } of sheets.flatMap(({ placements }) => placements)) {
    const { edges = [], width, height } = parts[type];
    for (const [side, tape] of edges.entries())
      if (tape) lengths.set(tape, (lengths.get(tape) ?? ZERO).plus(side < 2 ? width : height));
  }
  return [...lengths].map(([tape, length]) => ({ tape, length: length.toNumber() }));
}

/** A material's own rules are recorded with its name. @param {Row} row */
function stockOf(row) {
  const rules = stated(row, "kerf", "trim", "grain");
  const named = Object.keys(rules).length ? stated(row, "material", "thickness", "section") : {};
  return {
    count: null,
    ...stated(row, "width", "height", "count", "cost", "linear", "offcut", "id"),
    ...rules,
    ...named,
  };
}

/** What its file says of how its list was read. @param {import("./job.js").Job} job */
function readingOf({ reading, guesses = [] }) {
  /** @param {string} names @returns {(values: any[]) => Row} */
  const named = (names) => (values) =>
    Object.fromEntries(names.split(" ").map((name, at) => [name, values[at]]));
  return {
    left_out: (reading?.left_out ?? []).map(named("line type text reason quantity linear")),
    guesses: guesses.map(([kind, place, text, choices]) => ({
      kind,
      place: named("file line column heading")(place),
      text,
      choices: choices.map((/** @type {string[][]} */ one) =>
        one.flatMap(([name, value]) => [`--${name}`, value]),
      ),
    })),
  };
}

/** @param {Scaled} scaled @param {import("./library.js").Result} result */
export function planOf(scaled, result) {
  const { job, unit } = scaled;
  const [value, bound] = [unit.times(result.value), unit.times(result.bound)];
  const sheets = sheetsOf(scaled, result.tables);
  const unplaced = result.tables.UNPLACED.filter(({ COPIES }) => COPIES).map(
    ({ ITEM, COPIES, REASON }) => {
      const type = scaled.rows[Number(ITEM)];
      return {
        type,
        count: Number(COPIES),
        reason: tables.reasons[Number(REASON)],
        ...namesOf(job.parts[type]),
      };
    },
  );
  const whole = value.compare(bound) ? "feasible" : "optimal";
  return {
    problem: job.rules.kind,
    engine: "fast",
    status: unplaced.length && !scaled.seeksProfit ? "incomplete" : whole,
    stopped_by: STOPS[result.stop],
    value: value.toNumber(),
    bound: bound.toNumber(),
    ...(job.rules.kind === "spp" ? { strip_axis: job.rules.strip_axis } : {}),
    seconds: result.seconds,
    format: FORMAT,
    depth: DEPTHS[result.depth],
    unit: job.rules.unit || null,
    kerf: job.rules.kerf.toNumber(),
    stock: job.stock.map(stockOf),
    banding: bandingOf(job.parts, sheets),
    sheets,
    unplaced: unplaced.sort((a, b) => a.type - b.type),
    ...readingOf(job),
  };
}
