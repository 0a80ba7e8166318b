// The job behind "Try an example": a small sideboard.

import { newJob } from "./job.js";

export function example() {
  /** @type {[string, number, number, number][]} */
  const panels = [
    ["Top", 1500, 450, 1],
    ["Bottom", 1464, 430, 1],
    ["Side", 720, 430, 2],
    ["Divider", 684, 410, 2],
    ["Shelf", 474, 390, 4],
    ["Door", 700, 494, 2],
    ["Drawer front", 494, 230, 3],
    ["Drawer side", 380, 180, 6],
  ];
  /** @type {Row[]} */
  const parts = panels.map(([name, length, width, quantity]) => ({
    name,
    length: `${length}`,
    width: `${width}`,
    quantity: `${quantity}`,
    material: "Oak ply",
    thickness: "18",
    grain: name.endsWith("side") || name === "Shelf" ? "any" : "along",
  }));
  const batten = { kind: "bar", width: "45", thickness: "20", material: "Pine" };
  parts.push({ ...batten, name: "Plinth rail", length: "1420", quantity: "2" });
  parts.push({ ...batten, name: "Plinth end", length: "350", quantity: "4" });
  const stock = [
    { length: "2440", width: "1220", cost: "64" },
    { kind: "bar", length: "2400", cost: "4.50" },
  ];
  const rules = { unit: "mm", kerf: "3", trim: "10", price_cutting: "0.50", price_cut: "0.20" };
  return newJob({ name: "Example sideboard", parts, stock, rules });
}
