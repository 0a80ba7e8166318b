// The shop's books as last seen, and the changes to them. Each is one transaction.

import { NO_ROOM, ask } from "./calls.js";
import { loadShop, storeShop, tabs } from "./database.js";
import { counted, html } from "./dom.js";
import { remember, undo } from "./history.js";
import { draftOf, job, setJob } from "./job.js";
import { askUser, complain, tell } from "./messages.js";

/** @type {Rack} */
export let rack = { file: "", unit: "", stock: [], tapes: [], rules: {}, bookings: [] };

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export const onRackChange = (listener) => listeners.push(listener);

/** @param {any} answer */
function take(answer) {
  rack = answer.rack ?? rack;
  for (const listener of listeners) listener();
  return answer;
}

export async function refreshRack() {
  const answer = take(await ask("rack"));
  if (answer.error) complain(answer.error);
}

/** @param {string} action @param {object} request */
async function send(action, request) {
  const answer = take(await ask("change", { action, ...request }));
  if (answer.error) take(await ask("rack"));
  else tabs.postMessage({ rack: true });
  // Or the browser may clear the books when its disk is short.
  if (answer.shop) navigator.storage?.persist?.();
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
  const failure = await changeRack("add", { draft: { stock, rules: { unit } } });
  if (failure) return complain(`${source.name} was not added: ${failure.error}.`);
  const assumed =
    rules.unit || !unit ? [] : [`It names no unit, so its numbers are taken as ${unit}.`];
  const said = [
    `${counted(stock.length, "row")} of ${source.name} added to the rack.`,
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

/** @param {string} name @param {string} data */
export async function openShop(name, data) {
  const { error, rack: opened } = await ask("rack", { shop: data });
  if (error) return complain(`${name}: ${error}.`);
  if (opened.file)
    return complain(
      `This page works on ${opened.file}. For another shop, start it with: g2cffi serve --shop FILE`,
    );
  const warning = html("p", {}, [
    `${name} has ${counted(opened.stock.length, "row")} of stock. It takes the place of this rack and its bookings.`,
  ]);
  if (rack.stock.length && !(await askUser("Replace the rack?", [warning], [["Replace it", true]])))
    return;
  const back = await replacingShop(data)();
  if (!back) return;
  remember(back);
  tell(`The rack is now that of ${name}.`, [["Undo this", undo]]);
}

export async function book() {
  const { plan, key } = job;
  if (!plan) return;
  const before = new Set(rack.stock.map(({ id }) => id));
  const answer = await send("book", { planned: plan.text, draft: draftOf(job) });
  if (answer.error) return complain(`Nothing was booked: ${answer.error}.`);
  if (job.key === key) setJob({ ...job, issued: [...job.issued, plan.view.id] });
  const kept = rack.stock.filter(({ id }) => !before.has(id));
  tell(
    `Booked as cut. Its sheets are off the rack, and ${counted(kept.length, "offcut")} went onto it.`,
  );
}

/** @param {Booking} booking */
export async function unbook({ id }) {
  const answer = await send("unbook", { booking: id });
  if (answer.error) complain(`The booking stays: ${answer.error}.`);
  else tell("The booking is undone. Its sheets are back on the rack, and its offcuts off it.");
}

tabs.addEventListener("message", ({ data }) => data.rack && refreshRack());
