// libg2pack as a WebAssembly module of its own, beside Python's. _g2cffi.py calls it through this.

const WATCH_EVERY_MS = 100;
const BAD_FILE = 8; // WASI's error for any file: the library opens none here

/** @param {Response} response with the module */
export async function loadLibrary(response) {
  /** @type {((value?: string, bound?: string) => void) | null} */
  let watcher = null;
  /** @type {((place: string, count: string) => void) | null} */
  let onMaterial = null;
  /** @type {string[]} */
  let latest = [];
  let lastWatch = 0;

  // A busy worker gets no messages, but a solve reads the clock all the time: that is where it is watched.
  const clock = (
    /** @type {number} */ _id,
    /** @type {bigint} */ _precision,
    /** @type {number} */ out,
  ) => {
    const now = performance.now();
    if (watcher && now - lastWatch >= WATCH_EVERY_MS) {
      lastWatch = now;
      watcher(...latest);
    }
    new DataView(c.memory.buffer).setBigUint64(out >>> 0, BigInt(Math.round(now * 1e6)), true);
    return 0;
  };
  const module = await WebAssembly.compile(await response.arrayBuffer());
  const system = Object.fromEntries(
    WebAssembly.Module.imports(module).map(({ name }) => [name, () => BAD_FILE]),
  );
  const exit = () => {
    throw new WebAssembly.RuntimeError("the library has aborted");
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
  const imports = {
    wasi_snapshot_preview1: { ...system, clock_time_get: clock, proc_exit: exit },
    host: { progress, material },
  };
  /** @type {any} */
  const c = (await WebAssembly.instantiate(module, imports)).exports;
  c._initialize();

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
