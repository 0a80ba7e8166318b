// The ways in which a file arrives: chosen, dropped, pasted, or named when the server was started.

import { isBackup, restore } from "./backup.js";
import { start } from "./carrier.js";
import { pasted } from "./clipboard.js";
import { note } from "./database.js";
import { byId, controls } from "./dom.js";
import { complain } from "./messages.js";
import { PASTED, open } from "./opening.js";
import { openShop } from "./rack.js";

const MOST_MEGABYTES = 16;
const SQLITE = btoa("SQLite format 3");

/** @param {Blob} file @returns {Promise<string | null>} */
const inBase64 = (file) =>
  new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () =>
      resolve(reader.error ? null : (String(reader.result).split(",")[1] ?? ""));
    reader.readAsDataURL(new Blob([file]));
  });

/** One after the other, as each may ask a question. @param {File[]} files @param {string} as */
async function take(files, as) {
  for (const file of files) {
    if (await isBackup(file).catch(() => false)) {
      await restore(file);
      continue;
    }
    const isTooLarge = file.size > MOST_MEGABYTES << 20;
    const data = isTooLarge ? null : await inBase64(file);
    if (data === null)
      complain(
        `${file.name} ${isTooLarge ? `is larger than the page's limit of ${MOST_MEGABYTES} MB` : "cannot be opened"}.`,
      );
    else if (data.startsWith(SQLITE)) await openShop(file.name, data);
    else await open({ name: file.name, data, as, answers: [] });
  }
}

/** What a file is, by the place that it is dropped or pasted on. @param {Event} event */
function roleAt({ target }) {
  if (!byId("rack-screen").hidden) return "rack";
  return target instanceof Element && target.closest("#stock-section") ? "stock" : "";
}

/** A paste that no cell or field has taken. @param {ClipboardEvent} event */
function paste(event) {
  if (event.defaultPrevented || document.querySelector("dialog[open]")) return;
  const { block, text } = pasted(event);
  const isList = block.length > 1 || block.flat().length > 2;
  if (text && !isList) return;
  const files = isList ? [new File([text], PASTED)] : [...(event.clipboardData?.files ?? [])];
  if (!files.length) return;
  event.preventDefault();
  take(files, roleAt(event));
}

/** @param {DragEvent} event */
function drag(event) {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.toggle("dragging", event.type === "dragover");
  if (event.type === "drop") take([...event.dataTransfer.files], roleAt(event));
}

export async function startArrivals() {
  const chooser = /** @type {HTMLInputElement} */ (byId("file"));
  let role = "";
  for (const opener of controls("[data-open]")) {
    opener.addEventListener("click", () => {
      role = opener.dataset.open ?? "";
      chooser.click();
    });
  }
  chooser.addEventListener("change", () => {
    take([...(chooser.files ?? [])], role);
    chooser.value = role = "";
  });
  for (const kind of /** @type {const} */ (["dragover", "dragleave", "drop"]))
    document.addEventListener(kind, drag);
  document.addEventListener("paste", paste);
  const first = await start();
  // Only once, or each reload would open it again.
  if (first && note("opened") !== first.digest) {
    note("opened", first.digest);
    open({ name: first.name, data: first.data, as: "", answers: [] });
  }
}
