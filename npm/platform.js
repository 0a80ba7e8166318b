// What differs between Node and a browser.

const isNode =
  Boolean(/** @type {any} */ (globalThis).process?.versions?.node) &&
  typeof Worker === "undefined" &&
  !("WorkerGlobalScope" in globalThis);

/** Bundlers leave a name alone that they cannot see. @param {string} name @returns {Promise<any>} */
const ofNode = (name) => import(/* webpackIgnore: true */ /* @vite-ignore */ `node:${name}`);

/** Gives the function that ends it. @param {unknown} request @param {(message: any) => void} take @param {(error: Error) => void} fail */
export async function startWorker(request, take, fail) {
  if (!isNode) {
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => take(data);
    worker.onerror = ({ message }) => fail(new Error(message ?? "the worker could not be loaded"));
    worker.postMessage(request);
    return () => worker.terminate();
  }
  const threads = await ofNode("worker_threads");
  // The caller's own flags, such as --input-type, may not suit a file.
  const worker = new threads.Worker(new URL("./worker.js", import.meta.url), { execArgv: [] });
  worker.on("message", take).on("error", fail);
  worker.on("exit", () => fail(new Error("the search has ended without a plan")));
  worker.postMessage(request);
  return () => void worker.terminate();
}

/** In a worker. @param {(request: any, reply: (message: unknown) => void) => void} answer */
export async function onRequest(answer) {
  if (!isNode) {
    self.onmessage = ({ data }) => answer(data, (message) => self.postMessage(message));
    return;
  }
  const { parentPort } = await ofNode("worker_threads");
  parentPort.once("message", (/** @type {any} */ data) =>
    answer(data, (message) => parentPort.postMessage(message)),
  );
}

/** @returns {Promise<BufferSource>} */
export async function libraryBytes() {
  const address = new URL("./g2pack.wasm", import.meta.url);
  if (isNode) return (await ofNode("fs/promises")).readFile(address);
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} could not be loaded`);
  return response.arrayBuffer();
}
