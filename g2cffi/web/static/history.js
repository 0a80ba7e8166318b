// Undo and redo, for the job and the rack alike.

import { byId } from "./dom.js";
import { dismiss, dismissActions } from "./messages.js";

const MOST_STEPS = 500;

/** @type {Reversal[]} */
const past = [];
/** @type {Reversal[]} */
const future = [];
let lastSubject = "";
let queue = Promise.resolve();

function drawButtons() {
  byId("undo").toggleAttribute("disabled", !past.length);
  byId("redo").toggleAttribute("disabled", !future.length);
}

/** Changes in a row with one `subject`, such as the letters typed into a cell, are one step. @param {Reversal} reversal */
export function remember(reversal, subject = "") {
  if (!subject || subject !== lastSubject) past.push(reversal);
  if (past.length > MOST_STEPS) past.shift();
  lastSubject = subject;
  future.length = 0;
  dismissActions();
  drawButtons();
}

/** @param {Reversal[]} from @param {Reversal[]} to */
function move(from, to) {
  queue = queue.then(async () => {
    lastSubject = "";
    dismiss();
    const back = await from.pop()?.();
    if (back) to.push(back);
    drawButtons();
  });
  return queue;
}

export const undo = () => move(past, future);
const redo = () => move(future, past);

byId("undo").addEventListener("click", undo);
byId("redo").addEventListener("click", redo);
document.addEventListener("focusout", () => (lastSubject = ""));
document.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (
    !(event.ctrlKey || event.metaKey) ||
    event.altKey ||
    !["z", "y"].includes(key) ||
    document.querySelector("dialog[open]")
  )
    return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? redo : undo)();
});
