// The shop's books as last seen, and the changes to them. Each is one transaction.

import { NO_ROOM, ask } from "./calls.js";
import { loadShop, storeShop, tabs } from "./database.js";
import { counted, html } from "./dom.js";
import { remember, undo } from "./history.js";
import { digest, job, setShopRules, withValues } from "./job.js";
import { askUser, complain, tell } from "./messages.js";
import { askToKeep } from "./persistence.js";

const LOOK_EVERY_MS = 4000; // at a shop's file, which other programs may change

/** @type {Rack} */
export let rack = { file: "", unit: "", stock: [], tapes: [], rules: {}, usual: {}, bookings: [] };

let isKnown = false;
/** @type {(value?: unknown) => void} */
let sayOpen;
/** Until then, an empty rack means nothing. */
export const rackIsOpen = new Promise((resolve) => (sayOpen = resolve));

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export const onRackChange = (listener) => listeners.push(listener);

/** @param {any} answer */
function take(answer) {
  if (!answer.rack || (isKnown && digest(answer.rack) === digest(rack))) return answer;
  [rack, isKnown] = [answer.rack, true];
  setShopRules({ ...withValues({}, { unit: rack.unit }), ...rack.usual });
  for (const listener of listeners) listener();
  return answer;
}

export async function refreshRack() {
  const answer = take(await ask("rack"));
  sayOpen();
  if (answer.error) complain(answer.error);
}

/** After a call that may have changed the books. */
export async function rackHasChanged() {
  take(await ask("rack"));
  tabs.postMessage({ rack: true });
}

/** @param {string} action @param {object} request */
async function send(action, request) {
  const answer = take(await ask("change", { action, ...request }));
  if (answer.error) take(await ask("rack"));
  else tabs.postMessage({ rack: true });
  if (answer.shop) askToKeep();
  return answer;
}

/** @param {unknown} changes @returns {Reversal} */
const reversing = (changes) => async () => {
  const answer = await send("reverse", { changes });
  location.hash = "rack";
  if (answer.error) complain(`The rack was not changed back: ${answer.error}.`);
  return answer.error ? null : reversing(answer.changes);
};

/** One that can be undone. Gives the failure, if any. @param {string} action @param {object} request @returns {Promise<Failure | null>} */
export async function changeRack(action, request) {
  const answer = await send(action, request);
  if (answer.error) return answer;
  remember(reversing(answer.changes));
  return null;
}

/** That of lengths that name none. An empty rack takes the job's. */
export const rackUnit = () => rack.unit || (rack.stock.length ? "" : String(job.rules.unit ?? ""));

/** @param {Draft} draft @param {Source} source */
export async function addToRack({ stock, rules }, source) {
  const unit = rules.unit || rackUnit();
  const numbers = new Set(rack.stock.map(({ offcut }) => offcut));
  const failure = await changeRack("add", { draft: { stock, rules: { unit } } });
  if (failure) return complain(`${source.name} was not added: ${failure.error}.`);
  const assumed =
    rules.unit || !unit ? [] : [`It names no unit, so its numbers are taken as ${unit}.`];
  const said = [
    `${counted(stock.length, "row")} of ${source.name} added to the rack.`,
    ...(stock.some(({ offcut }) => offcut && numbers.has(offcut))
      ? ["An offcut that the rack has under its number already was not added again."]
      : []),
    ...assumed,
    ...source.notices.map(({ text }) => `${text}.`),
  ];
  tell(said.join(" "), [["Undo this", undo]]);
}

/** @param {string} data of a shop's file, in base 64 @returns {Reversal} */
const replacingShop = (data) => async () => {
  try {
    const former = await loadShop();
    if (!(await storeShop(data, former.revision))) return await replacingShop(data)();
    tabs.postMessage({ rack: true });
    await refreshRack();
    location.hash = "rack";
    return replacingShop(former.data);
  } catch {
    complain(NO_ROOM);
    return null;
  }
};

/** Tells whether the rack is now that one. @param {string} name @param {string} data */
export async function openShop(name, data) {
  const { error, rack: opened } = await ask("rack", { shop: data });
  if (error || opened.file) {
    complain(
      error
        ? `${name}: ${error}.`
        : `This page works on ${opened.file}. For another shop, start it with: g2cffi serve --shop FILE`,
    );
    return false;
  }
  const warning = html("p", {}, [
    `${name} has ${counted(opened.stock.length, "row")} of stock. It takes the place of this rack and its bookings.`,
  ]);
  await rackIsOpen;
  if (rack.isKept && !(await askUser("Replace the rack?", [warning], [["Replace it", true]])))
    return false;
  const back = await replacingShop(data)();
  if (!back) return false;
  remember(back);
  askToKeep();
  tell(`The rack is now that of ${name}.`, [["Undo this", undo]]);
  return true;
}

/** @param {Booking} booking */
export async function unbook({ number }) {
  const answer = await send("unbook", { booking: String(number) });
  if (answer.error) complain(`The booking stays: ${answer.error}.`);
  else tell("The booking is undone. Its sheets are back on the rack, and its offcuts off it.");
}

async function keepLooking() {
  if (rack.file && !document.hidden) take(await ask("rack"));
  setTimeout(keepLooking, LOOK_EVERY_MS);
}

tabs.addEventListener("message", ({ data }) => data.rack && refreshRack());
setTimeout(keepLooking, LOOK_EVERY_MS);
