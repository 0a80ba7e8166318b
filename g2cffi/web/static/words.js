// What a value and a bound mean, in plain words.

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {Standing} standing @param {number} amount */
function amountOf({ measure, unit }, amount) {
  const number = String(Number(amount.toPrecision(12)));
  if (measure === "sheets" || measure === "bars") return counted(amount, measure.slice(0, -1));
  return measure === "length" ? `${number} ${unit} of the roll` : `a ${measure} of ${number}`;
}

/** Rounded up, so that it never says more than is known. @param {Standing} standing */
function gapOf({ value, bound }) {
  return `${Math.ceil((1000 * Math.abs(value - bound)) / Math.max(value, bound)) / 10}%`;
}

/** @param {Standing} standing */
function limitOf(standing) {
  if (standing.measure === "stock") return `At most ${gapOf(standing)} of the stock could still be saved`;
  const bound = amountOf(standing, standing.bound);
  return standing.measure === "value" ? `No plan has more than ${bound}` : `Any plan takes at least ${bound}`;
}

/** @param {Standing} standing */
export function progressWords(standing) {
  const best = standing.measure === "stock" ? "" : `Best so far: ${amountOf(standing, standing.value)}. `;
  if (standing.value === standing.bound) return `${best}Tidying the cuts.`;
  return standing.bound ? `${best}${limitOf(standing)}.` : "Looking for a place for every part.";
}

/** @param {Plan} plan */
function stockUsed(plan) {
  if (!["sheets", "bars", "stock"].includes(plan.measure)) return amountOf(plan, plan.value);
  const counts = new Map();
  for (const { noun, copies } of plan.layouts) counts.set(noun, (counts.get(noun) ?? 0) + copies);
  return [...counts].map(([noun, count]) => counted(count, noun)).join(" and ");
}

/** @type {Record<string, string>} */
const BETTER = {
  sheets: "takes fewer sheets", bars: "takes fewer bars", stock: "takes less stock",
  length: "takes less of it", cost: "costs less", value: "has more",
};
/** @type {Record<string, string>} */
const ENDS = { time: "The time ran out.", interrupt: "You stopped the search.", memory: "The memory ran out." };

/** @param {Plan} plan */
export function verdictWords(plan) {
  const used = stockUsed(plan).replace(/^a /, "A ");
  const end = ENDS[plan.stoppedBy ?? ""] ?? "";
  if (plan.status === "optimal") return `${used}. Proved: no plan ${BETTER[plan.measure]}.`;
  if (plan.status === "feasible") {
    const gap = plan.measure === "stock" ? "" : `, a gap of ${gapOf(plan)}`;
    return `${used}. Not proved the best. ${limitOf(plan)}${gap}. ${end}`;
  }
  const left = plan.unplaced.reduce((sum, { count }) => sum + count, 0);
  return `${counted(left, "part")} could not be placed. ${used ? `The rest: ${used}.` : ""} ${end}`;
}
