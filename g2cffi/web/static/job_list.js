// The screen with all jobs that the browser keeps.

import { newKey } from "./database.js";
import { button, controls, html, localTime, show } from "./dom.js";
import { remember, undo } from "./history.js";
import { job, newJob, setJob, switchTo } from "./job.js";
import { begin, deleteJob, fetchJob, listJobs, putJob } from "./keeping.js";
import { tell } from "./messages.js";

/** @param {string} key @param {(found: Job) => Job} [made] */
async function openJob(key, made = (found) => found) {
  const found = await fetchJob(key);
  if (!found) return drawJobList();
  switchTo(made(found));
  location.hash = "job";
}

/** A copy is another order of the same parts, so it needs a plan of its own. @param {Job} found */
const copied = (found) => ({
  ...found,
  key: newKey(),
  name: `${found.name || "Unnamed job"} (copy)`,
  plan: null,
  issued: [],
});

/** @param {Job} found @returns {Reversal} */
const deleting = (found) => async () => {
  if (job.key === found.key) begin(newJob(), setJob);
  await deleteJob(found.key);
  await drawJobList();
  return async () => {
    await putJob(found);
    await drawJobList();
    return deleting(found);
  };
};

/** @param {string} key @param {string} name */
async function remove(key, name) {
  const found = await fetchJob(key);
  const back = found && (await deleting(found)());
  if (back) remember(back);
  tell(`"${name}" is deleted.`, [["Undo this", undo]]);
}

export async function drawJobList() {
  const lines = (await listJobs()).map(({ key, name: own, about, changed }) => {
    const name = own || "Unnamed job";
    return html("li", {}, [
      html("div", {}, [
        html("b", {}, [name]),
        html("div", { class: "quiet" }, [`${localTime(changed)}; ${about}`]),
      ]),
      html("span", { class: "buttons" }, [
        button("Open", () => openJob(key), `Open ${name}`),
        button("Copy", () => openJob(key, copied), `Copy ${name}`),
        button("Delete", () => remove(key, name), `Delete ${name}`),
      ]),
    ]);
  });
  show("jobs", ...(lines.length ? lines : [html("li", {}, ["There are no jobs yet."])]));
}

export function startJobList() {
  for (const one of controls('[data-act="new"]')) {
    one.addEventListener("click", () => {
      begin(newJob(), switchTo);
      location.hash = "job";
    });
  }
}
