// The rack's screen: its stock, its bookings, and the forms that change it.

import { COLUMNS } from "./columns.js";
import {
  button,
  byId,
  capital,
  counted,
  html,
  localTime,
  onPress,
  select,
  show,
  table,
} from "./dom.js";
import { downloadOfRack } from "./downloads.js";
import { Grid } from "./grid.js";
import { undo } from "./history.js";
import { job, withValues } from "./job.js";
import { askUser, complain, tell } from "./messages.js";
import { changeRack, onRackChange, rack, rackIsOpen, rackUnit, unbook } from "./rack.js";
import { placeOf } from "./slips.js";

const AT_A_TIME = 100; // rows
const FIELD_ORDER = [
  "material",
  "thickness",
  "kind",
  "length",
  "width",
  "quantity",
  "cost",
  "kerf",
  "trim",
  "grain",
  "oversize",
  "premill",
  "tape_extra",
  "defects",
];

const finder = /** @type {HTMLInputElement} */ (byId("rack-find"));
let mostShown = AT_A_TIME;

/** Fields for some values of a row. `read` gives the row as they are then. @param {GridColumn[]} columns @param {Row} row */
function fieldsFor(columns, row) {
  const inputs = columns.map(({ key, heading, choices, hint = "" }) =>
    choices
      ? select(choices, String(row[key] ?? ""), heading)
      : html("input", { value: String(row[key] ?? ""), placeholder: hint }),
  );
  const element = html(
    "div",
    { class: "fields" },
    columns.map(({ heading }, at) => html("label", {}, [heading, inputs[at]])),
  );
  return {
    element,
    read: () =>
      withValues(row, Object.fromEntries(columns.map(({ key }, at) => [key, inputs[at].value]))),
  };
}

/**
 * The dialog stays until the change is made, so that nothing typed is lost to a slip.
 * @param {string} title @param {Node[]} content @param {() => Promise<Failure | null>} change @param {(slip: Slip) => string} nameOf
 */
function changeInDialog(title, content, change, nameOf) {
  const problem = html("p", { class: "problem", role: "alert", hidden: "" });
  return askUser(
    title,
    [...content, problem],
    [
      [
        "Save",
        async () => {
          const failure = await change();
          const slip = failure?.slips?.[0];
          problem.textContent = slip
            ? `${nameOf(slip)}: ${slip.text}.`
            : capital(failure?.error ?? "");
          problem.hidden = !failure;
          return failure ? null : true;
        },
      ],
    ],
  );
}

/** @param {Row} [before] the row to correct; without it, one is added */
function editStock(before) {
  const columns = FIELD_ORDER.flatMap((key) =>
    COLUMNS.stock.filter((column) => column.key === key),
  );
  if (!before)
    columns.push({
      key: "offcut",
      heading: "An offcut",
      choices: [
        ["", "No"],
        ["yes", "Yes"],
      ],
    });
  const fields = fieldsFor(columns, before ?? {});
  const unit = rackUnit();
  const about = `${unit ? `Lengths are in ${unit}. ` : ""}Without a Qty, more can always be had, unless the rack counts that size already. Kerf, trim, grain and the allowances hold for all of the material; left empty, the job's apply.`;
  const change = () =>
    changeRack(before ? "correct" : "add", {
      before,
      draft: { stock: [fields.read()], rules: { unit } },
    });
  const nameOf = (/** @type {Slip} */ { field }) =>
    columns.find(({ key }) => key === field)?.heading ?? "Stock";
  changeInDialog(
    before ? "Change this stock" : "Add stock",
    [fields.element, html("p", { class: "quiet" }, [about])],
    change,
    nameOf,
  );
}

function editTapes() {
  const before = { tapes: rack.tapes, rules: rack.rules };
  const long = ["in", "ft"].includes(rackUnit()) ? "foot" : "metre";
  const columns = [
    { key: "band", heading: "Thickness of any other tape" },
    { key: "price_tape", heading: `Other tape, per ${long}` },
    { key: "price_cutting", heading: `Cutting, per ${long}` },
    { key: "price_cut", heading: "Cutting, per cut" },
    { key: "price_saw", heading: "The saw, per hour" },
    {
      key: "credit_offcuts",
      heading: "Take off what goes back on the rack",
      choices: /** @type {[string, string][]} */ ([
        ["", "No"],
        ["true", "Yes"],
      ]),
    },
  ];
  const [fields, place] = [fieldsFor(columns, withValues(before.rules, {})), html("div")];
  let tapes = before.tapes;
  const grid = new Grid(place, "tapes", {
    rows: () => tapes,
    set: (rows) => ((tapes = rows), grid.draw()),
  });
  const change = () =>
    changeRack("tapes", {
      before,
      draft: { tapes, rules: { ...fields.read(), unit: rackUnit() } },
    });
  const nameOf = (/** @type {Slip} */ slip) =>
    columns.find(({ key }) => key === slip.field)?.heading ?? placeOf(slip);
  grid.draw();
  changeInDialog(
    "Tapes and prices",
    [html("p", { class: "quiet" }, [`A tape's price is per ${long}.`]), place, fields.element],
    change,
    nameOf,
  );
}

/** @param {Row} row */
const materialOf = ({ material, thickness }) =>
  [material || "Any material", thickness].filter(Boolean).join(" ");

/** @param {Row} row */
const sizeOf = ({ kind, length, width }) =>
  kind === "bar" ? `bar of ${length}${width ? `, ${width} wide` : ""}` : `${length} x ${width}`;

/** @param {Row} row */
async function discard(row) {
  const failure = await changeRack("discard", { before: row });
  if (failure) complain(failure.error);
  else tell(`${materialOf(row)}, ${sizeOf(row)}, is written off.`, [["Undo this", undo]]);
}

/** @param {Row} row */
function stockLine(row) {
  const name = `${materialOf(row)}, ${sizeOf(row)}`;
  const grain = row.grain && (row.grain === "yes" ? "grain" : "no grain");
  const rules = row.offcut
    ? []
    : [row.kerf && `kerf ${row.kerf}`, row.trim && `trim ${row.trim}`, grain];
  if (row.defects) rules.push(`defects at ${row.defects}`);
  const actions = html("div", { class: "buttons" }, [
    button("Change", () => editStock(row), `Change ${name}`),
    button("Write off", () => discard(row), `Write off ${name}`),
  ]);
  const count = row.offcut ? `Offcut ${row.id}` : String(row.quantity ?? "any");
  return [
    materialOf(row),
    sizeOf(row),
    count,
    String(row.cost ?? ""),
    rules.filter(Boolean).join(", "),
    actions,
  ];
}

function drawStock() {
  const words = finder.value.toLowerCase().split(/\s+/);
  const isFound = (/** @type {Row} */ row) =>
    words.every((word) =>
      `${materialOf(row)} ${sizeOf(row)} ${row.offcut ? `offcut x${row.id}` : ""}`
        .toLowerCase()
        .includes(word),
    );
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const found = rack.stock
    .filter(isFound)
    .sort((a, b) => compare(materialOf(a), materialOf(b)) || Number(!b.offcut) - Number(!a.offcut));
  const headings = [
    "Material",
    rack.unit ? `Size (${rack.unit})` : "Size",
    "On hand",
    "Cost",
    "Its rules",
    "Actions",
  ];
  show(
    "rack-stock",
    found.length
      ? table("The rack's stock", headings, found.slice(0, mostShown).map(stockLine))
      : "",
  );
  show("rack-more", found.length > mostShown ? `Show more (${found.length - mostShown} left)` : "");
}

/** @param {Booking} booking */
function bookingLine(booking) {
  const name = booking.name || "Unnamed job";
  const about = `Booking ${booking.number}: ${booking.what}, ${localTime(booking.time)}`;
  return html("li", {}, [
    html("div", {}, [html("b", {}, [name]), html("div", { class: "quiet" }, [about])]),
    button(
      "Offcut labels",
      () => downloadOfRack("offcut-labels.pdf", { booking: String(booking.number) }),
      `Offcut labels of ${name}, ${booking.what}`,
    ),
    button(
      "Undo the booking",
      () => unbook(booking),
      `Undo the booking of ${name}, ${booking.what}`,
    ),
  ]);
}

async function keepSaw() {
  const failure = await changeRack("usual", { draft: { rules: job.rules } });
  if (failure) complain(`These rules were not kept: ${failure.error}.`);
  else tell("New jobs now start with these rules for the saw.", [["Undo this", undo]]);
}

function draw() {
  const offcuts = rack.stock.filter((row) => row.offcut).length;
  const has = rack.stock.length
    ? `${counted(rack.stock.length - offcuts, "size")} of stock and ${counted(offcuts, "offcut")}`
    : "nothing yet";
  const kept = rack.file
    ? `It is kept in ${rack.file}.`
    : "It is kept in this browser: back it up now and then, under All jobs.";
  show(
    "rack-about",
    `The rack is what your shop has on hand, and it has ${has}. Jobs take offcuts from it before new sheets. ${kept}`,
  );
  show("rack-count", `(${has})`);
  byId("rack-open").hidden = Boolean(rack.file);
  drawStock();
  const lines = rack.bookings.slice(0, AT_A_TIME).map(bookingLine);
  show(
    "bookings",
    ...(lines.length
      ? lines
      : [
          html("li", { class: "quiet" }, [
            "No job is booked. Booking a job takes its sheets off the rack, and puts its offcuts on.",
          ]),
        ]),
  );
}

export function startRackScreen() {
  onPress(byId("rack-add"), () => rackIsOpen.then(() => editStock()));
  onPress(byId("rack-tapes"), () => rackIsOpen.then(editTapes));
  onPress(byId("keep-saw"), keepSaw);
  finder.addEventListener("input", drawStock);
  byId("rack-more").addEventListener("click", () => {
    mostShown += AT_A_TIME;
    drawStock();
  });
  onRackChange(draw);
}
