import { startOpening } from "./opening.js";
import { drawReading } from "./reading.js";
import { startSolving } from "./solving.js";
import { drawJob } from "./tables.js";

document.addEventListener("submit", (event) => event.preventDefault());
drawJob();
drawReading();
await Promise.all([startOpening(), startSolving()]);
document.body.dataset.ready = "yes";
