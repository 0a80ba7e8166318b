// A job in the library's integers.

import { InputError } from "./errors.js";
import { ONE, Ratio, commonDenominator, gcd } from "./exact.js";
import { DIRECTIONS, SIDES } from "./fields.js";
import { RULES } from "./job.js";
import { constant } from "./library.js";
import { materialsOf, offersOf } from "./materials.js";

/** @typedef {import("./job.js").Row} Row */
/** The name of a function g2p_problem_NAME, and its arguments. @typedef {[string, ...(bigint | number | boolean)[]]} Call */

/** @param {Row[]} stock */
const isAlike = (stock) =>
  new Set(stock.map(({ width, height, cost, linear }) => `${width} ${height} ${cost} ${!linear}`))
    .size <= 1;

export class Scaled {
  /** @param {import("./job.js").Job} job */
  constructor(job) {
    this.job = job;
    this.materials = materialsOf(job);
    this.offers = offersOf(job.stock, this.materials);
    /** The job's row for each of the library's. */
    this.rows = this.materials.flatMap(({ rows }) => rows).sort((a, b) => a - b);
    this.places = new Map(this.rows.map((row, place) => [row, place]));
    this.materialOf = new Map(this.materials.flatMap((one) => one.rows.map((row) => [row, one])));
    this.seeksProfit = ["kp", "mkp"].includes(job.rules.kind);
    this.offered = this.offers.map(({ row }) => job.stock[row]);
    /** Otherwise the library counts sheets, or has no use for costs. */
    this.hasCosts = job.rules.kind === "bpp" && !isAlike(this.offered);
    this.scale = commonDenominator(this.lengths());
    /** What one unit of the library's value is worth. */
    this.unit = this.valueUnit();
  }

  /** @returns {Ratio[]} */
  lengths() {
    const { parts, stock, rules } = this.job;
    const ofRules = RULES.filter(({ setter, codes }) => setter || codes.length).map(
      ({ name }) => rules[name],
    );
    const ofStock = stock.map(({ width, height, kerf, trim }) => [width, height, kerf, trim]);
    const all = [ofRules, rules.strip_limit, ofStock, this.rows.map((row) => parts[row].cut)];
    return all.flat(3).filter((one) => one instanceof Ratio);
  }

  /** @returns {Ratio} */
  valueUnit() {
    const { parts, stock, rules } = this.job;
    if (this.seeksProfit)
      return new Ratio(1n, commonDenominator(this.rows.map((row) => parts[row].profit)));
    if (rules.kind === "spp") return new Ratio(1n, this.scale);
    if (!this.hasCosts) return isAlike(stock) ? ONE : this.offered[0].cost;
    const costs = this.offered.map(({ cost }) => cost);
    const below = commonDenominator(costs);
    return new Ratio(costs.map((cost) => cost.times(below).above).reduce(gcd) || 1n, below);
  }

  /** @param {Ratio} length */
  whole(length) {
    const steps = length.times(this.scale).above;
    if (steps > constant("MAX_LENGTH")) {
      const cause = `in steps of 1/${this.scale}, one is above the limit of ${constant("MAX_LENGTH")}`;
      throw new InputError("", `the lengths are too fine or too long: ${cause}; round them`);
    }
    return steps;
  }

  /** @param {Ratio} amount @param {string} field */
  inUnits(amount, field) {
    const units = amount.times(new Ratio(this.unit.below, this.unit.above)).above;
    if (units > constant("MAX_PROFIT"))
      throw new InputError(field, "beside the others it is too fine or too large; round them");
    return units;
  }

  /** @param {number} row @returns {Call} */
  item(row) {
    const { cut, turned, count, profit, rotate, linear } = this.job.parts[row];
    const [width, height] = turned ? [cut[1], cut[0]] : cut;
    const mayRotate = (rotate ?? this.materialOf.get(row)?.rotate) && !turned && !linear;
    const units = this.seeksProfit ? this.inUnits(profit, `parts[${row}].profit`) : 0;
    return ["add_item", this.whole(width), this.whole(height), count, units, mayRotate];
  }

  /** @param {number} row @returns {Call} */
  stock(row) {
    const { width, height, count = constant("UNLIMITED"), cost } = this.job.stock[row];
    const units = this.hasCosts ? this.inUnits(cost, `stock[${row}].cost`) : 1;
    return ["add_stock", this.whole(width), this.whole(height), count, units];
  }

  /** @param {string} kind @param {any} value @returns {(bigint | number)[]} */
  integers(kind, value) {
    if (kind === "DIRECTION") return [DIRECTIONS.indexOf(value)];
    if (kind === "SOME_SIDES")
      return [SIDES.reduce((sum, side, at) => sum + (value?.includes(side) ? 1 << at : 0), 0)];
    return [value].flat().map((one) => (one instanceof Ratio ? this.whole(one) : Number(one ?? 0)));
  }

  /** @returns {Generator<Call>} */
  *rules() {
    /** @type {Record<string, (bigint | number)[]>} */
    const bySetter = {};
    for (const { name, kind, setter, codes } of RULES.filter(
      (one) => one.setter || one.codes.length,
    )) {
      const values = this.integers(kind, this.job.rules[name]);
      if (setter) (bySetter[setter] ??= []).push(...values);
      else if (values.some(Boolean))
        for (const [at, code] of codes.entries()) yield ["set_rule", constant(code), values[at]];
    }
    for (const [setter, values] of Object.entries(bySetter)) yield [setter, ...values];
  }

  /** @returns {Generator<Call>} */
  *ownRules() {
    const { rules } = this.job;
    for (const [number, { key, rows, kerf, trim }] of this.materials.entries()) {
      for (const row of rows) yield ["set_material", this.places.get(row) ?? 0, number];
      if (kerf !== rules.kerf) yield ["set_material_kerf", number, this.whole(kerf)];
      if (trim !== rules.trim) yield ["set_material_trim", number, ...this.integers("TRIMS", trim)];
      if (key.linear) yield ["set_bars", number, true];
    }
  }

  /** That describe it to the library. @returns {Generator<Call>} */
  *calls() {
    for (const row of this.rows) yield this.item(row);
    for (const { row } of this.offers) yield this.stock(row);
    yield* this.rules();
    yield* this.ownRules();
    for (const [place, { users }] of this.offers.entries())
      for (const user of users) yield ["offer_stock", place, user];
  }

  /** The library's options for the job. */
  settings() {
    const { kind, polish, strip_axis, strip_limit } = this.job.rules;
    const limit = strip_limit ? String(this.whole(strip_limit)) : "none";
    const finish = polish ? { least_area: "yes", polish: "auto" } : { polish: "0" };
    return { problem: kind, strip_axis, strip_limit: limit, ...finish };
  }
}
