// The one module that touches the library. Everything here is in its integers.

import { InputError } from "./errors.js";
import { instantiate } from "./instance.js";
import { libraryBytes } from "./platform.js";
import tables from "./tables.js";

/** @typedef {Record<string, bigint>} Entry a row of a table, by the names of its columns */
/** @typedef {{value: bigint, bound: bigint, seconds: number, stop: number, depth: number, tables: Record<string, Entry[]>}} Result */
/** @typedef {{progress: (value: bigint, bound: bigint, seconds: number) => void, better?: (result: Result) => void}} Watcher */

const BOX = ["X", "Y", "WIDTH", "HEIGHT"];
const COLUMNS = {
  LAYOUTS: ["STOCK", "COPIES", "WIDTH", "HEIGHT"],
  PLACEMENTS: ["LAYOUT", "ITEM", "ROTATED", ...BOX],
  CUTS: ["LAYOUT", "STAGE", "DIRECTION", "POSITION", ...BOX],
  OFFCUTS: ["LAYOUT", ...BOX],
  UNPLACED: ["ITEM", "COPIES", "REASON"],
};

/** @param {string} name */
export const constant = (name) => BigInt(tables.constants[name]);

/** It serves one search, and its memory goes with its worker. So nothing is freed. */
class Library {
  /** @param {any} c the module's exports */
  constructor(c) {
    this.c = c;
  }

  /** @param {string} name @param {(bigint | number | boolean)[]} values */
  call(name, ...values) {
    const isWide = tables.isWide[name];
    return this.c[`g2p_${name}`](
      ...values.map((value, at) => (isWide[at] ? BigInt(value) : Number(value))),
    );
  }

  /** @param {string} text */
  put(text) {
    const bytes = new TextEncoder().encode(`${text}\0`);
    const address = this.c.malloc(bytes.length) >>> 0;
    new Uint8Array(this.c.memory.buffer, address).set(bytes);
    return address;
  }

  /** @param {number} code @param {string} kind of the handle @param {number} handle */
  check(code, kind, handle) {
    if (!code) return;
    const bytes = new Uint8Array(this.c.memory.buffer, this.call(`${kind}_error`, handle) >>> 0);
    const cause = new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
    throw BigInt(code) === constant("ERROR_ARGUMENT")
      ? new InputError("", cause)
      : new Error(cause);
  }

  /** @param {number} plan @param {string} table @param {string[]} names @returns {Entry[]} */
  rowsOf(plan, table, names) {
    const length = Number(this.call("solution_rows", plan, constant(table)));
    const columns = names.map((name) => {
      const address = this.call("solution_column", plan, constant(table), constant(name)) >>> 0;
      return new BigInt64Array(this.c.memory.buffer, length && address, length);
    });
    return Array.from({ length }, (_, row) =>
      Object.fromEntries(names.map((name, at) => [name, columns[at][row]])),
    );
  }

  /** @param {number} plan @returns {Result} */
  result(plan) {
    const [value, bound, seconds, stop, depth] = [
      "value",
      "bound",
      "seconds",
      "stopped_by",
      "depth",
    ].map((name) => this.call(`solution_${name}`, plan));
    const found = Object.entries(COLUMNS).map(([table, names]) => [
      table,
      this.rowsOf(plan, table, names),
    ]);
    return { value, bound, seconds, stop, depth, tables: Object.fromEntries(found) };
  }
}

/** @param {Iterable<import("./scaling.js").Call>} calls @param {Record<string, unknown>} settings @param {Watcher} watcher */
export async function search(calls, settings, watcher) {
  const c = await instantiate(await libraryBytes(), {
    /** @param {number} _user @param {bigint} value @param {bigint} bound @param {number} seconds */
    progress: (_user, value, bound, seconds) => watcher.progress(value, bound, seconds),
    /** @param {number} _user @param {number} plan */
    plan: (_user, plan) => watcher.better?.(library.result(plan)),
  });
  const library = new Library(c);
  const [problem, solver] = [library.call("problem_new"), library.call("solver_new")];
  for (const [name, ...values] of calls)
    library.check(library.call(`problem_${name}`, problem, ...values), "problem", problem);
  for (const [name, value] of Object.entries(settings))
    library.check(
      library.call("solver_set", solver, library.put(name), library.put(String(value))),
      "solver",
      solver,
    );
  library.call("solver_on_progress", solver, c.progress_callback(), 0);
  if (watcher.better) library.call("solver_on_plan", solver, c.plan_callback(), 0);
  const out = c.malloc(4) >>> 0;
  library.check(library.call("solve", solver, problem, out), "solver", solver);
  return library.result(new DataView(c.memory.buffer).getUint32(out, true));
}
