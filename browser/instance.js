// Starts libg2pack as a WebAssembly module. It opens no files, and needs only a clock.

const BAD_FILE = 8; // WASI's error for any file

/**
 * Gives its exports. `host` has the callbacks that glue.c names. A solve reads the clock all the
 * time, so `onClock` is a place to watch it from.
 * @param {BufferSource} bytes @param {Record<string, Function>} host @param {(now: number) => void} [onClock]
 * @returns {Promise<any>}
 */
export async function instantiate(bytes, host, onClock) {
  /** @param {number} _id @param {bigint} _precision @param {number} out */
  const clock = (_id, _precision, out) => {
    const now = performance.now();
    onClock?.(now);
    new DataView(c.memory.buffer).setBigUint64(out >>> 0, BigInt(Math.round(now * 1e6)), true);
    return 0;
  };
  const exit = () => {
    throw new WebAssembly.RuntimeError("the library has aborted");
  };
  const module = await WebAssembly.compile(bytes);
  const unused = Object.fromEntries(
    WebAssembly.Module.imports(module).map(({ name }) => [name, () => BAD_FILE]),
  );
  const imports = {
    wasi_snapshot_preview1: { ...unused, clock_time_get: clock, proc_exit: exit },
    host: { ...unused, ...host },
  };
  /** @type {any} */
  const c = (await WebAssembly.instantiate(module, imports)).exports;
  c._initialize();
  return c;
}
