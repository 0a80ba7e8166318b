// Taking the fields of a job's JSON. An error names the field.

import { InputError } from "./errors.js";
import { Ratio } from "./exact.js";

/** @template T @typedef {(value: any, field: string) => T} Take */

export const SIDES = ["left", "right", "bottom", "top"];
export const DIRECTIONS = ["vertical", "horizontal", "any"];
const MOST_COUNT = 1e9;

/** @template T @param {(value: any) => boolean} holds @param {string} what @returns {Take<T>} */
const checked = (holds, what) => (value, field) => {
  if (!holds(value)) throw new InputError(field, `expected ${what}`);
  return value;
};

/** @type {Take<string>} */
export const text = checked((value) => typeof value === "string", "text");
/** @type {Take<boolean>} */
export const flag = checked((value) => typeof value === "boolean", "true or false");
/** @param {number} least @param {number} most @returns {Take<number>} */
export const whole = (least, most = MOST_COUNT) =>
  checked(
    (n) => Number.isInteger(n) && least <= n && n <= most,
    `a whole number from ${least} to ${most}`,
  );
/** @param {string[]} words @returns {Take<string>} */
export const among = (...words) =>
  checked((value) => words.includes(value), words.map((word) => `"${word}"`).join(" or "));
/** It has no bearing on the plan. @type {Take<any>} */
export const anything = (value) => value;

/** @type {Take<Ratio>} */
export function amount(value, field) {
  const found = Ratio.of(value);
  if (!found || found.above < 0n) throw new InputError(field, "expected a number of at least 0");
  return found;
}

/** @template T @param {Take<T>} take @param {number} [length] @returns {Take<T[]>} */
export const each = (take, length) => (values, field) => {
  if (!Array.isArray(values) || (length && values.length !== length))
    throw new InputError(field, length ? `expected a list of ${length}` : "expected a list");
  return values.map((value, at) => take(value, `${field}[${at}]`));
};

/** @type {Take<Ratio[]>} */
export const trims = (value, field) =>
  each(amount, 4)(Array.isArray(value) ? value : SIDES.map(() => value), field);

/** By the kinds in the table of rules. @type {Record<string, Take<any>>} */
export const KINDS = {
  FLAG: flag,
  LENGTH: amount,
  COUNT: whole(1),
  DIRECTION: among(...DIRECTIONS),
  TRIMS: trims,
  SIZE: each(amount, 2),
  SPAN: each((value, field) => (value === null ? null : amount(value, field)), 2),
  SOME_SIDES: each(among(...SIDES)),
};

/** Null counts as absent. @param {Record<string, Take<any>>} form @param {string[]} required @returns {Take<Record<string, any>>} */
export const object =
  (form, ...required) =>
  (value, field) => {
    if (typeof value !== "object" || !value || Array.isArray(value))
      throw new InputError(field || "the job", "expected an object");
    const named = (/** @type {string} */ name) => (field ? `${field}.${name}` : name);
    const given = Object.entries(value).filter(([, own]) => own !== null && own !== undefined);
    for (const name of required.filter((one) => !given.some(([own]) => own === one)))
      throw new InputError(named(name), "it is missing");
    return Object.fromEntries(
      given.map(([name, own]) => {
        if (!Object.hasOwn(form, name))
          throw new InputError(named(name), "g2pack does not honour this field");
        return [name, form[name](own, named(name))];
      }),
    );
  };
