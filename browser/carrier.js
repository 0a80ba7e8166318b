// Carries calls to a Web Worker. tools/site puts it in the place of the server's static/carrier.js.

const ROOT = new URL("..", import.meta.url);
const RUNTIME = new URL("RUNTIME_FOLDER/", ROOT);
const DIED =
  "The planner has stopped, perhaps for lack of memory. Your work is kept, and it starts again when you next need it.";
const WAIT_FOR_CACHE_MS = 3000;
// The heavy writers are stored for work offline once they cannot delay the first plan.
const STORE_AFTER_PLAN_MS = 3000;
const STORE_AFTER_IDLE_MS = 45000;

/** @type {Worker | null} */
let worker = null;
/** @type {{finish: (answer: any) => void, onProgress?: (text: string) => void} | null} */
let current = null;
let isStarted = false;
let storing = 0;

/** @param {string} text */
function sayState(text) {
  const place = document.getElementById("engine");
  if (place) place.textContent = text;
}

/** The service worker should see the first download too, or it would have to make a second. */
async function startCache() {
  const { active } = await navigator.serviceWorker.register(new URL("offline.js", ROOT));
  navigator.serviceWorker.onmessage = ({ data }) =>
    data === "stored" && sayState("It now works offline too.");
  if (active) return;
  await new Promise((resolve) => {
    navigator.serviceWorker.oncontrollerchange = resolve;
    setTimeout(resolve, WAIT_FOR_CACHE_MS);
  });
}

/** Calls are made in turn, after this. Without a service worker the page works, but only online. */
let queue = startCache().catch(() => null);

/** @param {number} delay */
function storeTheRest(delay) {
  clearTimeout(storing);
  storing = setTimeout(
    async () => (await navigator.serviceWorker?.ready)?.active?.postMessage("store"),
    delay,
  );
}

/** @param {Worker} ended @param {any} answer to the call that it was on */
function bury(ended, answer) {
  if (ended !== worker) return;
  ended.terminate();
  [worker, isStarted] = [null, false];
  current?.finish(answer);
}

function startWorker() {
  const name = `g2cffi-worker-${Math.random()}`;
  const made = new Worker(new URL("worker.js", RUNTIME), { type: "module", name });
  made.onerror = () =>
    bury(made, {
      error: isStarted ? DIED : "The planner could not be loaded. Go online, and reload the page.",
    });
  made.onmessage = ({ data: { isAlive, progress, result } }) => {
    if (isAlive) navigator.locks.request(name, () => bury(made, { error: DIED }));
    if (progress) current?.onProgress?.(progress);
    if (result?.isFatal) bury(made, result);
    else if (result) {
      if (!isStarted) sayState("");
      isStarted = true;
      current?.finish(result);
    }
  };
  sayState("The planner is loading; you can type meanwhile.");
  return made;
}

/** @param {string} name @param {object} request @param {CallOptions} options */
async function call(name, request, { onProgress, signal }) {
  const stop = signal ? URL.createObjectURL(new Blob([" "])) : "";
  const revoke = () => URL.revokeObjectURL(stop);
  if (signal?.aborted) revoke();
  signal?.addEventListener("abort", revoke);
  const answer = await new Promise((finish) => {
    current = { finish, onProgress };
    (worker ??= startWorker()).postMessage({ name, request: JSON.stringify(request), stop });
  });
  current = null;
  revoke();
  if (answer.view) storeTheRest(STORE_AFTER_PLAN_MS);
  return answer;
}

/** A failure is an answer with an `error`. @param {string} name @param {object} request @param {CallOptions} options @returns {Promise<any>} */
export function send(name, request, options) {
  const answer = queue
    .then(() => call(name, request, options))
    .catch((error) => ({ error: `This browser cannot run the planner: ${error}` }));
  queue = answer;
  return answer;
}

/** A static page is never started with a file. */
export async function start() {
  queue.then(() => storeTheRest(STORE_AFTER_IDLE_MS));
  return null;
}
