// libg2pack as a WebAssembly module of its own, beside Python's. _g2cffi.py calls it through this.

import { instantiate } from "./instance.js";

const WATCH_EVERY_MS = 100;

/** @param {Response} response with the module */
export async function loadLibrary(response) {
  /** @type {((value?: string, bound?: string) => void) | null} */
  let watcher = null;
  /** @type {((place: string, count: string) => void) | null} */
  let onMaterial = null;
  /** @type {string[]} */
  let latest = [];
  let lastWatch = 0;

  // A busy worker gets no messages, so it is watched when the library reads the clock.
  const watch = (/** @type {number} */ now) => {
    if (!watcher || now - lastWatch < WATCH_EVERY_MS) return;
    lastWatch = now;
    watcher(...latest);
  };
  const progress = (
    /** @type {number} */ _user,
    /** @type {bigint} */ value,
    /** @type {bigint} */ bound,
  ) => {
    latest = [String(value), String(bound)];
  };
  const material = (
    /** @type {number} */ _user,
    /** @type {bigint} */ place,
    /** @type {bigint} */ count,
  ) => onMaterial?.(String(place), String(count));
  const c = await instantiate(await response.arrayBuffer(), { progress, material }, watch);

  // Its memory may have grown since the last call, so no view of it is kept.
  const bytes = (/** @type {number} */ at) => new Uint8Array(c.memory.buffer, at);
  return {
    /**
     * Integers cross as text, since only some fit a JavaScript number.
     * @param {string} name @param {string} wide a "1" for each argument of 64 bits @param {string[]} values
     */
    call: (name, wide, ...values) =>
      String(
        c[name](...values.map((value, at) => (wide[at] === "1" ? BigInt(value) : Number(value)))) ??
          0,
      ),
    read: (/** @type {number} */ at, /** @type {number} */ count) =>
      bytes(at).slice(0, count < 0 ? bytes(at).indexOf(0) : count),
    write: (/** @type {number} */ at, /** @type {Uint8Array} */ data) => bytes(at).set(data),
    /** @param {typeof watcher} [next] @param {typeof onMaterial} [nextOnMaterial] */
    watch(next, nextOnMaterial) {
      [watcher, onMaterial, latest] = [next ?? null, nextOnMaterial ?? null, []];
    },
  };
}
