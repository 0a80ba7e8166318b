// One file with all jobs, the rack and the answers about lists. It restores them in any browser.

import { ask } from "./calls.js";
import { byId, counted, onPress } from "./dom.js";
import { digest, draftOf, newJob, switchTo, upgraded } from "./job.js";
import { drawJobList } from "./job_list.js";
import { copyOf, fetchJob, listJobs, putJob } from "./keeping.js";
import { keepAnswers, keptAnswers } from "./kept_answers.js";
import { complain, tell } from "./messages.js";
import { openShop, rack, rackIsOpen } from "./rack.js";
import { hand } from "./saving.js";

const VERSION = 1;
const TABLES = /** @type {const} */ (["parts", "stock", "tapes", "leftOut", "codes"]);

/** @param {Blob} file */
export const isBackup = async (file) => /^\s*\{\s*"g2backup"/.test(await file.slice(0, 40).text());

/** @param {string} name @param {Job[]} jobs @param {object} others */
export const handBackup = (name, jobs, others = {}) =>
  hand(name, new Blob([JSON.stringify({ g2backup: VERSION, jobs, ...others })]));

async function backUp() {
  await rackIsOpen;
  const found = await Promise.all((await listJobs()).map(({ key }) => fetchJob(key)));
  const jobs = found.filter((one) => one !== undefined);
  const shop = rack.isKept ? await ask("file", { name: "shop.db" }) : {};
  if (shop.error) return complain(`Nothing was backed up: ${shop.error}.`);
  const day = new Date().toLocaleDateString("sv"); // which writes the year first
  handBackup(`Cutting plans ${day}.g2backup`, jobs, { shop: shop.data, answers: keptAnswers() });
  tell(`${counted(jobs.length, "job")}${shop.data ? " and the rack" : ""} went into the backup.`);
}

/** @param {any} one */
const isJob = (one) =>
  typeof one?.key === "string" &&
  typeof one.name === "string" &&
  Array.isArray(one.issued) &&
  one.rules instanceof Object &&
  TABLES.every(
    (name) => Array.isArray(one[name]) && one[name].every((row) => row instanceof Object),
  ) &&
  (!one.plan || (typeof one.plan.text === "string" && typeof one.plan.view?.verdict === "string"));

/** @param {Job} of */
const contentOf = (of) => digest([draftOf(of), of.plan?.text]);

/** A job that is here already stays, and another version of it comes beside it. @param {Job} saved */
async function restoreJob(saved) {
  const here = await fetchJob(saved.key);
  if (here && contentOf(here) === contentOf(saved)) return here;
  // A view is made again from its plan, so that nothing but the plan need be trusted.
  const plan = saved.plan && { ...saved.plan, viewBasis: "restored" };
  const restored = upgraded(newJob({ ...saved, plan }));
  const taken = here ? copyOf(restored) : restored;
  await putJob(taken);
  return taken;
}

/** @param {File} file */
export async function restore(file) {
  const saved = await file
    .text()
    .then(JSON.parse)
    .catch(() => null);
  if (saved?.g2backup > VERSION)
    return complain(`${file.name} is from a newer version of this page.`);
  if (!Array.isArray(saved?.jobs) || !saved.jobs.every(isJob))
    return complain(`${file.name} is damaged, so nothing was restored.`);
  const jobs = [];
  for (const one of saved.jobs) jobs.push(await restoreJob(one));
  for (const [kind, answers] of Object.entries({ ...saved.answers, ...keptAnswers() }))
    keepAnswers(kind, /** @type {Answer[]} */ (answers));
  const isRackRestored = saved.shop && (await openShop(file.name, saved.shop));
  if (jobs.length === 1) switchTo(jobs[0]);
  location.hash = jobs.length === 1 ? "job" : "jobs";
  await drawJobList();
  const rest = isRackRestored
    ? ", and so is the rack"
    : saved.shop
      ? ". The rack is as it was"
      : "";
  return tell(`${counted(jobs.length, "job")} of ${file.name} can now be opened here${rest}.`);
}

export function startBackup() {
  onPress(byId("back-up"), backUp);
}
