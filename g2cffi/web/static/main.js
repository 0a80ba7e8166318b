import { startArrivals } from "./arrivals.js";
import { startBackup } from "./backup.js";
import { startChoices } from "./choices.js";
import { byId, controls, ignoreDoubleClicks } from "./dom.js";
import { startDownloads } from "./downloads.js";
import { example } from "./example.js";
import { digest, job, newJob, setJob, switchTo, usualRules } from "./job.js";
import { drawJobList, startJobList } from "./job_list.js";
import { begin, startKeeping } from "./keeping.js";
import { startPlan } from "./plan.js";
import { askToKeep } from "./persistence.js";
import { startProgress } from "./progress.js";
import { onRackChange, refreshRack } from "./rack.js";
import { startRackScreen } from "./rack_screen.js";
import { startSolving } from "./solving.js";
import { startSource } from "./source.js";
import { startTables } from "./tables.js";

const SCREENS = ["job", "jobs", "rack"];

function showScreen() {
  const wanted = SCREENS.find((name) => location.hash === `#${name}`) ?? "job";
  for (const name of SCREENS) byId(`${name}-screen`).hidden = name !== wanted;
  for (const link of controls("nav a"))
    link.ariaCurrent = link.getAttribute("href") === `#${wanted}` ? "page" : null;
  if (wanted === "jobs") drawJobList();
  return wanted;
}

let unused = job;
ignoreDoubleClicks();
await startKeeping();
if (job !== unused) askToKeep();
for (const start of [
  startTables,
  startSource,
  startPlan,
  startProgress,
  startBackup,
  startChoices,
  startSolving,
  startDownloads,
  startJobList,
  startRackScreen,
])
  start();
byId("example").addEventListener("click", () => switchTo(example()));
// Another program may have changed the books meanwhile.
addEventListener("hashchange", () => showScreen() === "rack" && refreshRack());
// The first job was begun before the shop's settings were known.
onRackChange(() => {
  if (job === unused && digest(job.rules) !== digest(usualRules()))
    begin((unused = newJob()), setJob);
});
showScreen();
document.body.dataset.ready = "yes";
await Promise.all([startArrivals(), refreshRack()]);
