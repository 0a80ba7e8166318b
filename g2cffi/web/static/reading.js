// Has a file read. Where the reader has guessed or is stuck, the user sees that and corrects it.

import { ask } from "./calls.js";
import { html } from "./dom.js";
import { job } from "./job.js";
import { keepAnswers, keptAnswers } from "./kept_answers.js";
import { askUser, complain, dismiss, tell } from "./messages.js";
import { review } from "./review.js";

/** @typedef {Pick<Source, "id" | "name" | "data" | "as" | "answers">} Opened */

/** @param {Opened} file @param {any} found */
function sourceOf({ id, name, data, as, answers }, found) {
  const { headline = "", notices, isRecalled = false } = found;
  const canBeReviewed = Boolean(found.outline) || found.instances > 1;
  return { id, name, data, as, answers, headline, notices, isRecalled, canBeReviewed };
}

/** A list of stock has no grid to correct. @param {Opened} file @param {any} refusal */
function askAboutStock(file, refusal) {
  /** @type {Question["choices"]} */
  const offered = refusal.choices;
  /** @type {[string, Opened][]} */
  const choices = offered.map(({ label, answers }) => [
    label,
    { ...file, answers: [...file.answers, ...answers] },
  ]);
  return askUser(
    `A question about ${file.name}`,
    [html("p", { class: "question", id: "question" }, [refusal.error])],
    choices,
  );
}

/**
 * Null if it cannot be read, which the user has then been told, or if the user cancels.
 * @param {Opened} file @param {boolean} isAskedFor whether to show a reading that has no guess
 * @returns {Promise<{found: any, source: Source} | null>}
 */
export async function readWithHelp(file, isAskedFor = false) {
  const unit = String(job.rules.unit ?? "");
  tell(`Reading ${file.name}…`);
  const found = await ask("read", { ...file, unit, kept: isAskedFor ? {} : keptAnswers() });
  dismiss();
  const answers = found.answers ?? file.answers;
  if (!found.error && !found.guesses?.length && !isAskedFor)
    return { found, source: sourceOf({ ...file, answers }, found) };
  if (found.error && !found.outline && !found.choices?.length && !found.mayBeStock) {
    complain(found.error);
    return null;
  }
  if (file.as === "stock") {
    const answered = await askAboutStock(file, found);
    return answered && readWithHelp(answered);
  }
  const again = (/** @type {Answer[]} */ all) =>
    ask("read", { ...file, as: "parts", unit, answers: all });
  const agreed = await review(file.name, { found, answers }, again, unit);
  if (!agreed) return null;
  if (agreed === "stock") return readWithHelp({ ...file, as: "stock", answers: [] });
  keepAnswers(agreed.found.kind, agreed.found.lasting);
  const accepted = [...agreed.answers, ...agreed.found.accepting];
  return { found: agreed.found, source: sourceOf({ ...file, answers: accepted }, agreed.found) };
}
