// How the job's last file was understood, and the ways to have it read otherwise.

import { button, byId, capital, counted, html, items, show } from "./dom.js";
import { edit, job, onChange } from "./job.js";
import { readAgain } from "./opening.js";

const MOST_LISTED = 100;

/** @type {unknown[]} */
let drawn = [];

/** Those of a job's file, which nobody had accepted when it was saved. */
function openGuesses() {
  const guesses = job.guesses ?? [];
  if (!guesses.length) return [];
  return [
    html("strong", {}, ["Its list was read with guesses"]),
    html("ul", {}, items(guesses.map(({ text }) => capital(String(text))))),
    button("They are right", () => edit({ guesses: [] })),
  ];
}

function linesLeftOut() {
  if (!job.leftOut.length) return [];
  const lines = job.leftOut
    .slice(0, MOST_LISTED)
    .map(({ line, text, why }) => `Line ${line}: ${text} (${why})`);
  const title = html("h3", {}, [`${counted(job.leftOut.length, "line")} that became no row`]);
  return [
    title,
    html("ul", {}, items(lines)),
    button("None of these is a part", () => edit({ leftOut: [] })),
  ];
}

/** An earlier version stored its `columns` instead. @param {Source | null} source */
function correction(source) {
  if (!source?.canBeReviewed && !source?.columns?.length) return [];
  const recalled = source.isRecalled ? " It was read with the answers kept for its headings." : "";
  return [html("p", {}, [button("Check or correct it", readAgain), recalled])];
}

function draw() {
  const { source, leftOut } = job;
  if (drawn[0] === source && drawn[1] === leftOut && drawn[2] === job.guesses) return;
  drawn = [source, leftOut, job.guesses];
  show("guesses", ...openGuesses());
  byId("reading").hidden = !source && !leftOut.length;
  const notices = source?.notices ?? [];
  show(
    "reading-summary",
    `How ${source?.name ?? "the list"} was read${notices.length ? `: ${counted(notices.length, "remark")}` : ""}`,
  );
  const remarks = [
    html("p", {}, [source?.headline ?? ""]),
    html("ul", {}, items(notices.slice(0, MOST_LISTED).map(({ text }) => text))),
  ];
  show("reading-details", ...correction(source), ...remarks, ...linesLeftOut());
}

export function startSource() {
  onChange(draw);
  draw();
}
