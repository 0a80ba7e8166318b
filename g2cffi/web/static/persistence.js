// Asks the browser not to clear the page's store by itself, and tells the user what it has said.

import { controls } from "./dom.js";

const KEPT = "This browser has agreed to keep your work until you clear its data.";
const REFUSED =
  "This browser has not agreed to keep your work: it may clear it when its disk is short, and Safari does after seven days without a visit. Back it up under All jobs.";

let wasAsked = false;

/** @param {boolean} isKept */
function say(isKept) {
  for (const place of controls(".persistence")) {
    place.textContent = isKept ? KEPT : REFUSED;
    place.classList.toggle("question", !isKept);
    place.hidden = isKept && place.hasAttribute("data-only-refusal");
  }
}

/** Once there is something to lose. Firefox asks the user, who may never answer. */
export async function askToKeep() {
  if (wasAsked) return;
  wasAsked = true;
  say((await navigator.storage?.persisted?.().catch(() => false)) ?? false);
  say((await navigator.storage?.persist?.().catch(() => false)) ?? false);
}
