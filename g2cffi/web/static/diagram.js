// The drawing of one sheet, bar or roll. It is in the plan's own lengths, with y turned over.

import { svg } from "./dom.js";

const COLOURS = [
  "#fde9c4",
  "#d5e8f7",
  "#dcefd3",
  "#f6dbe3",
  "#e6def4",
  "#d3efec",
  "#f7f3c6",
  "#f9dcc8",
];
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
    for (const [along, across, angle] of [
      [width, height, 0],
      [height, width, -90],
    ]) {
      const size = Math.min(largest, along / letters / LETTER_WIDTH, across / lines.length / 1.25);
      if (size < 0.62 * largest) continue;
      const transform = `translate(${x + width / 2} ${y + height / 2}) rotate(${angle}) scale(${size / 16})`;
      return lines.map((line, n) =>
        svg("text", { transform, y: 19 * (n - (lines.length - 1) / 2), "font-size": 16 }, [line]),
      );
    }
  }
  return [];
}

/** L1 is at the bottom and W1 on the left, before a turn to the left. @param {Layout} layout @param {Part} part @param {boolean[]} edges */
function banding(layout, { box, turned }, edges) {
  const { x, y, width, height } = placeOf(layout, box);
  const inset = Math.min(layout.width / 250, width / 8, height / 8);
  const [left, top, right, bottom] = [x + inset, y + inset, x + width - inset, y + height - inset];
  const lying = [
    [left, bottom, right, bottom],
    [left, top, right, top],
  ];
  const standing = [
    [left, top, left, bottom],
    [right, top, right, bottom],
  ];
  const sides = turned ? [standing[1], standing[0], ...lying] : [...lying, ...standing];
  return sides
    .filter((_, side) => edges[side])
    .map(([x1, y1, x2, y2]) => svg("line", { class: "tape", x1, y1, x2, y2 }));
}

/** Most are too small to see, so each gets a frame. @param {Layout} layout @param {Box} box @param {number} span */
function defect(layout, box, span) {
  const [{ x, y, width, height }, margin] = [placeOf(layout, box), span / 150];
  const frame = {
    x: x - margin,
    y: y - margin,
    width: width + 2 * margin,
    height: height + 2 * margin,
  };
  return [
    svg("rect", { class: "defect", x, y, width, height }),
    svg("rect", { class: "defect frame", ...frame }),
  ];
}

/** Letters and colours are those of the paper. @param {Layout} layout @param {number} span the length that fills the screen's width */
export function diagram(layout, span = layout.width) {
  const outline = outlineOf(layout);
  const largest = Math.max(span, 1.2 * outline.height) / 40;
  const offcuts = layout.offcuts.flatMap(({ box, size }) => [
    svg("rect", { class: "offcut", ...placeOf(layout, box) }),
    ...label(placeOf(layout, box), [["offcut", size], [size]], largest),
  ]);
  const kinds = new Map(
    layout.kinds.map((kind, n) => [kind.row, { ...kind, fill: COLOURS[n % COLOURS.length] }]),
  );
  const parts = layout.parts.map((part, turn) => {
    const {
      key: letter,
      name,
      size,
      grain,
      edges,
      fill,
    } = /** @type {Kind & {fill: string}} */ (kinds.get(part.row));
    const key = layout.isOrdered ? `${letter} #${turn + 1}` : letter;
    const texts = [
      [`${key} ${name}`, size],
      [`${key} ${name}, ${size}`],
      [`${key} ${size}`],
      [key],
    ];
    return svg("g", { class: "part", "data-row": part.row }, [
      svg("title", {}, [
        `${key} ${name}, ${size}${grain ? ", with the grain from left to right" : ""}`,
      ]),
      svg("rect", { ...placeOf(layout, part.box), fill }),
      ...banding(layout, part, edges),
      ...label(placeOf(layout, part.box), texts, largest),
    ]);
  });
  const viewBox = `0 0 ${outline.width} ${outline.height}`;
  const description = `Drawing of ${layout.title}, with ${layout.parts.length} parts`;
  return svg("svg", { class: "drawing", viewBox, role: "img", "aria-label": description }, [
    svg("rect", { class: "waste", ...outline }),
    ...offcuts,
    ...parts,
    ...layout.defects.flatMap((box) => defect(layout, box, span)),
  ]);
}
