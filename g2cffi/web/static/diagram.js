// The drawing of one sheet, bar or roll. It is in the plan's own lengths, with y turned over.

import { svg } from "./dom.js";

const COLOURS = ["#fde9c4", "#d5e8f7", "#dcefd3", "#f6dbe3", "#e6def4", "#d3efec", "#f7f3c6", "#f9dcc8"];
const BAR_SLENDERNESS = 13;
const LETTER_WIDTH = 0.58;

/** A bar is one unit high, so it is drawn broader. @param {Layout} layout @param {Box} box */
export function placeOf(layout, [x, y, width, height]) {
  const stretch = layout.noun === "bar" ? layout.width / BAR_SLENDERNESS : 1;
  return { x, y: (layout.height - y - height) * stretch, width, height: height * stretch };
}

/** @param {Layout} layout */
export const outlineOf = (layout) => placeOf(layout, [0, 0, layout.width, layout.height]);

/**
 * The first choice of lines that fits at a size that can be read, level if it can be.
 * @param {{x: number, y: number, width: number, height: number}} place
 * @param {string[][]} choices @param {number} largest
 */
function label({ x, y, width, height }, choices, largest) {
  for (const lines of choices) {
    const letters = Math.max(...lines.map((line) => line.length)) + 1;
    for (const [along, across, angle] of [[width, height, 0], [height, width, -90]]) {
      const size = Math.min(largest, along / letters / LETTER_WIDTH, across / lines.length / 1.25);
      if (size < 0.62 * largest) continue;
      const transform = `translate(${x + width / 2} ${y + height / 2}) rotate(${angle}) scale(${size / 16})`;
      return lines.map((line, n) => (
        svg("text", { transform, y: 19 * (n - (lines.length - 1) / 2), "font-size": 16 }, [line])));
    }
  }
  return [];
}

/** @param {Layout} layout @param {number} span the length that fills the screen's width */
export function diagram(layout, span = layout.width) {
  const outline = outlineOf(layout);
  const largest = Math.max(span, 1.2 * outline.height) / 44;
  const offcuts = layout.offcuts.flatMap(({ box, size }) => [
    svg("rect", { class: "offcut", ...placeOf(layout, box) }),
    ...label(placeOf(layout, box), [["offcut", size], [size]], largest),
  ]);
  const parts = layout.parts.map(({ row, box, name, size }) => (
    svg("g", { class: "part", "data-row": row }, [
      svg("rect", { ...placeOf(layout, box), fill: COLOURS[row % COLOURS.length] }),
      ...label(placeOf(layout, box), [[name, size], [`${name}, ${size}`], [size], [name]], largest),
    ])));
  const description = `Drawing of a ${layout.noun} of ${layout.size} with ${layout.parts.length} parts`;
  const viewBox = `0 0 ${outline.width} ${outline.height}`;
  return svg("svg", { class: "drawing", viewBox, role: "img", "aria-label": description }, [
    svg("rect", { class: "waste", ...outline }), ...offcuts, ...parts,
  ]);
}
