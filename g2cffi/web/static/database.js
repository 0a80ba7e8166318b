// The browser's store. A record is replaced only by one who has seen it, so tabs cannot undo each
// other's work. Version 1: "jobs" holds each Job, "heads" its Head, and "shop" the shop's file.

/** @typedef {{key: string, revision: string, writer: string, changed: number, name: string, about: string}} Head */
/** @typedef {{revision: string, data: string}} KeptShop */

const SHOP = "books";

export const newKey = () =>
  [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("");

/** Tells other tabs what has changed. */
export const tabs = new BroadcastChannel("g2cffi");

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** @type {Promise<IDBDatabase> | null} */
let connection = null;

async function connect() {
  const opening = indexedDB.open("g2cffi", 1);
  opening.onupgradeneeded = () => {
    for (const name of ["jobs", "heads", "shop"]) opening.result.createObjectStore(name);
  };
  const database = await resultOf(opening);
  database.onclose = database.onversionchange = () => {
    database.close();
    connection = null;
  };
  return database;
}

/**
 * Settles once it is committed: a full store may refuse only then.
 * @template T @param {IDBTransactionMode} mode @param {(store: (name: string) => IDBObjectStore) => Promise<T>} work
 */
async function transaction(mode, work) {
  const running = (await (connection ??= connect())).transaction(["jobs", "heads", "shop"], mode);
  const committed = new Promise((resolve, reject) => {
    running.oncomplete = resolve;
    running.onabort = () => reject(running.error);
  });
  const worked = work((name) => running.objectStore(name)).catch((error) => {
    if (!running.error) running.abort();
    throw error;
  });
  return (await Promise.all([worked, committed]))[0];
}

/** @returns {Promise<Head[]>} */
export const allHeads = () => transaction("readonly", (store) => resultOf(store("heads").getAll()));

/** @param {string} key @returns {Promise<[Job | undefined, Head | undefined]>} */
export const loadJob = (key) =>
  transaction("readonly", (store) =>
    Promise.all([resultOf(store("jobs").get(key)), resultOf(store("heads").get(key))]),
  );

/** False if someone else has stored it since the revision `base`. @param {Job} job @param {Head} head @param {string | undefined} base */
export const storeJob = (job, head, base) =>
  transaction("readwrite", async (store) => {
    const former = await resultOf(store("heads").get(job.key));
    if (former && former.revision !== base && former.writer !== head.writer) return false;
    store("jobs").put(job, job.key);
    store("heads").put(head, job.key);
    return true;
  });

/** @param {string} key */
export const removeJob = (key) =>
  transaction("readwrite", async (store) => {
    store("jobs").delete(key);
    store("heads").delete(key);
  });

/** @returns {Promise<KeptShop>} */
export const loadShop = () =>
  transaction(
    "readonly",
    async (store) => (await resultOf(store("shop").get(SHOP))) ?? { revision: "", data: "" },
  );

/** False if it is no longer at the revision `base`. @param {string} data @param {string} base */
export const storeShop = (data, base) =>
  transaction("readwrite", async (store) => {
    if (((await resultOf(store("shop").get(SHOP)))?.revision ?? "") !== base) return false;
    store("shop").put({ revision: newKey(), data }, SHOP);
    return true;
  });

/** A small fact of this tab. @param {string} name @param {string} [value] to keep */
export function note(name, value) {
  try {
    if (value !== undefined) sessionStorage.setItem(`g2cffi-${name}`, value);
    return sessionStorage.getItem(`g2cffi-${name}`) ?? "";
  } catch {
    return "";
  }
}

/** A small fact of this browser. @param {string} name @param {string} [value] to keep */
export function lastingNote(name, value) {
  try {
    if (value !== undefined) localStorage.setItem(`g2cffi-${name}`, value);
    return localStorage.getItem(`g2cffi-${name}`) ?? "";
  } catch {
    return "";
  }
}
