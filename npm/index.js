// The package's one function. Each search has a worker of its own, so ending that stops it.

import { InputError } from "./errors.js";
import { startWorker } from "./platform.js";

export { InputError };

/** @param {import("./types.js").Job} job @param {import("./types.js").Options} options */
export async function solve(job, options = {}) {
  const { signal, onProgress, ...settings } = options;
  /** @type {import("./types.js").Plan | null} */
  let latest = null;
  /** @type {{resolve: (plan: import("./types.js").Plan) => void, reject: (error: unknown) => void}} */
  let outcome;
  const ended = new Promise((resolve, reject) => (outcome = { resolve, reject }));
  const endIfAborted = () =>
    signal?.aborted && latest && outcome.resolve({ ...latest, stopped_by: "interrupt" });

  /** @param {any} message */
  function take({ progress, better, plan, error }) {
    latest = better ?? latest;
    if (plan) outcome.resolve(plan);
    else if (error)
      outcome.reject(
        "field" in error ? new InputError(error.field, error.reason) : new Error(error.reason),
      );
    else endIfAborted();
    try {
      if (progress) onProgress?.(progress);
    } catch (failure) {
      outcome.reject(failure);
    }
  }

  const request = { job, settings, showsPlans: Boolean(signal) };
  const end = await startWorker(request, take, (error) => outcome.reject(error));
  signal?.addEventListener("abort", endIfAborted);
  try {
    return await ended;
  } finally {
    signal?.removeEventListener("abort", endIfAborted);
    end();
  }
}
