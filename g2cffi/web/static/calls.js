// Asks Python, through whichever carrier the page has. The browser's shop travels with each call.

import { send } from "./carrier.js";
import { loadShop, storeShop } from "./database.js";

export const NO_ROOM =
  "The browser has no room to keep the rack, so nothing was changed. Delete some jobs, and try again.";

/** A failure is an answer with an `error`. @param {string} name @param {object} request @param {CallOptions} options @returns {Promise<any>} */
export async function ask(name, request = {}, options = {}) {
  if (name === "read") return send(name, request, options);
  const kept = await loadShop().catch(() => ({ revision: "", data: "" }));
  const answer = await send(name, { shop: kept.data, ...request }, options);
  if (!answer.shop) return answer;
  try {
    // If another tab came first, the change is made again on what that tab left.
    return (await storeShop(answer.shop, kept.revision))
      ? answer
      : await ask(name, request, options);
  } catch {
    return { error: NO_ROOM };
  }
}
