// The worker that holds Python and the library, and answers the page's calls one at a time.

import { loadLibrary } from "./library.js";

const POLL_EVERY_MS = 250; // a poll costs some milliseconds

const beside = (/** @type {string} */ name) => new URL(name, import.meta.url).href;

/** @param {string} name */
async function fetched(name) {
  const response = await fetch(beside(name)).catch(() => null);
  if (!response?.ok)
    throw new Error(
      `a part of the page (${name}) could not be loaded. Go online, and reload the page`,
    );
  return response;
}

/** @param {any} python @param {Response} bundle */
const unpack = async (python, bundle) =>
  python.unpackArchive(await bundle.arrayBuffer(), "zip", { extractDir: "/" });

async function start() {
  const starting = import(beside("pyodide.js")).then(({ loadPyodide }) =>
    loadPyodide({ indexURL: beside("."), env: { PYTHONDONTWRITEBYTECODE: "1" } }),
  );
  const [python, library, core, bundles] = await Promise.all([
    starting,
    fetched("g2pack.wasm").then(loadLibrary),
    fetched("core.zip"),
    fetched("bundles.json"),
  ]);
  python.registerJsModule("g2pack_library", { library });
  await unpack(python, core);
  const calls = python.pyimport("worker_calls");
  calls.start(await bundles.text());
  return { python, calls };
}

/** The page stops a call by revoking this address: no message could reach a worker that is busy. @param {string} address */
function stopFlag(address) {
  let [isStopped, lastPoll] = [false, -Infinity];
  return () => {
    if (!address || isStopped || performance.now() - lastPoll < POLL_EVERY_MS) return isStopped;
    try {
      const request = new XMLHttpRequest();
      request.open("GET", address, false);
      request.send();
    } catch {
      isStopped = true;
    }
    lastPoll = performance.now();
    return isStopped;
  };
}

/** @param {{name: string, request: string, stop: string}} call @returns {Promise<any>} */
async function answer(call) {
  const { python, calls } = await started;
  const result = JSON.parse(
    calls.answer(
      call.name,
      call.request,
      (/** @type {string} */ progress) => postMessage({ progress }),
      stopFlag(call.stop),
    ),
  );
  if (!result.wanted) return result;
  const bundle = await fetched(`${result.wanted}.zip`).catch((error) => error);
  if (bundle instanceof Error) return { error: bundle.message };
  await unpack(python, bundle);
  return answer(call);
}

const started = start();
started.catch(() => null); // each call reports it

onmessage = async ({ data }) => {
  postMessage({
    result: await answer(data).catch((error) => ({ error: String(error.message), isFatal: true })),
  });
};

// The browser lets go of this lock when the worker ends, in whatever way; the page waits for it.
navigator.locks?.request(self.name, () => new Promise(() => postMessage({ isAlive: true })));
