// The service worker, which keeps the page's files so that it opens offline. tools/site puts the
// constant FILES in front: the build's name, the page's own files, and those of its runtime.
/* global FILES */

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PREFIX = `g2cffi ${scope.registration.scope} `;
const CACHE = PREFIX + FILES.build;

/** @param {string[]} paths */
async function store(paths) {
  const cache = await caches.open(CACHE);
  for (const path of paths) if (!(await cache.match(path))) await cache.add(path);
}

/** A new build waits until the old one's tabs are closed, and must then work offline at once. */
async function install() {
  await (
    await caches.open(CACHE)
  ).addAll(FILES.page.map((path) => new Request(path, { cache: "no-cache" })));
  if (scope.registration.active) await store(FILES.runtime);
}

async function activate() {
  await scope.clients.claim();
  const former = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(former.map((name) => caches.delete(name)));
}

/** @param {FetchEvent} event @param {string} path */
async function respond(event, path) {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(path);
  // Some hosts redirect index.html, and a browser refuses such an answer for a page.
  if (kept) return kept.redirected ? new Response(kept.body, kept) : kept;
  const response = await fetch(event.request);
  if (response.ok) event.waitUntil(cache.put(path, response.clone()).catch(() => null));
  return response;
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(activate()));
scope.addEventListener("message", (event) => {
  event.waitUntil(
    store(FILES.runtime).then(
      () => event.source?.postMessage("stored"),
      () => null,
    ),
  );
});
scope.addEventListener("fetch", (event) => {
  const path =
    event.request.url.replace(/[?#].*/, "").slice(scope.registration.scope.length) || "index.html";
  const isOurs = [...FILES.page, ...FILES.runtime, ...FILES.rare].includes(path);
  if (isOurs && event.request.url.startsWith(scope.registration.scope))
    event.respondWith(respond(event, path));
});
