// One search. Its messages are progress, each better plan if those are wanted, and the outcome.

import { InputError } from "./errors.js";
import { object, whole } from "./fields.js";
import { jobOf } from "./job.js";
import { search } from "./library.js";
import { planOf } from "./plan.js";
import { onRequest } from "./platform.js";
import { Scaled } from "./scaling.js";

const USUAL_SECONDS = 10;

/** @type {import("./fields.js").Take<string>} */
function seconds(value, field) {
  if (typeof value !== "number" || !(value >= 0)) throw new InputError(field, "expected seconds");
  return value === Infinity ? "none" : value.toFixed(6);
}

const count = whole(0, Number.MAX_SAFE_INTEGER);
const takeOptions = object({
  timeLimit: seconds,
  memoryLimit: whole(1),
  workLimit: count,
  seed: count,
});

/** By the library's names. @param {unknown} given */
function settingsOf(given) {
  const options = Object.entries({ timeLimit: USUAL_SECONDS, ...takeOptions(given, "options") });
  return Object.fromEntries(
    options.map(([name, value]) => [name.replace("Limit", "_limit"), value]),
  );
}

/** @param {any} request @param {(message: unknown) => void} reply */
async function planned({ job, settings, showsPlans }, reply) {
  const scaled = new Scaled(jobOf(job));
  const inJob = (/** @type {bigint} */ units) => scaled.unit.times(units).toNumber();
  const result = await search(
    scaled.calls(),
    { ...scaled.settings(), ...settingsOf(settings) },
    {
      progress: (value, bound, seconds) =>
        reply({ progress: { value: inJob(value), bound: inJob(bound), seconds } }),
      better: showsPlans ? (found) => reply({ better: planOf(scaled, found) }) : undefined,
    },
  );
  return planOf(scaled, result);
}

onRequest((request, reply) =>
  planned(request, reply).then(
    (plan) => reply({ plan }),
    (error) => {
      const { field, reason } = error;
      reply({
        error: error instanceof InputError ? { field, reason } : { reason: String(error.message) },
      });
    },
  ),
);
