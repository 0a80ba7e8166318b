// How the job's last file was understood, and the ways to have it read otherwise.

import { button, byId, counted, html, items, show } from "./dom.js";
import { edit, job, onChange } from "./job.js";
import { readAgain } from "./opening.js";
import { columnChooser } from "./reading.js";

const MOST_LISTED = 100;

/** @type {unknown[]} */
let drawn = [];

/** @param {Question} notice */
function noticeLine({ text, choices }) {
  const buttons = choices.map(({ label, answers }) => button(label, () => readAgain(answers)));
  return html("li", {}, [`${text} `, ...buttons]);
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

/** @param {Source} source */
function otherReadings({ columns, instances = 1 }) {
  const chooser = columnChooser(columns);
  const which = html("input", { type: "number", min: 1, max: instances, placeholder: "1" });
  const again = () =>
    readAgain([
      ...chooser.answers(),
      ...(which.value ? [{ name: "instance", value: which.value }] : []),
    ]);
  return [
    ...(columns.length ? [chooser.element] : []),
    ...(instances > 1
      ? [html("p", {}, [html("label", {}, [`Which of its ${instances} lists `, which])])]
      : []),
    ...(columns.length || instances > 1
      ? [
          html("p", {}, [
            button("Read it this way", again),
            " This replaces the rows that came from it.",
          ]),
        ]
      : []),
  ];
}

function draw() {
  const { source, leftOut } = job;
  if (drawn[0] === source && drawn[1] === leftOut) return;
  drawn = [source, leftOut];
  byId("reading").hidden = !source && !leftOut.length;
  const notices = source?.notices ?? [];
  show(
    "reading-summary",
    `How ${source?.name ?? "the list"} was read${notices.length ? `: ${counted(notices.length, "remark")}` : ""}`,
  );
  const remarks = [
    html("p", {}, [source?.headline ?? ""]),
    html("ul", { class: "slips" }, notices.slice(0, MOST_LISTED).map(noticeLine)),
  ];
  show("reading-details", ...remarks, ...linesLeftOut(), ...(source ? otherReadings(source) : []));
}

export function startSource() {
  onChange(draw);
  draw();
}
