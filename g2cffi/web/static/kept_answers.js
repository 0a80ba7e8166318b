// Answers that are kept for each kind of list, which is known by its row of headings.

const NAME = "g2cffi-answers-1";

/** @returns {Record<string, Answer[]>} */
export function keptAnswers() {
  try {
    return JSON.parse(localStorage.getItem(NAME) ?? "{}");
  } catch {
    return {};
  }
}

/** With no answers, it forgets that kind. @param {string} kind @param {Answer[]} answers */
export function keepAnswers(kind, answers) {
  if (!kind) return;
  const kept = { ...keptAnswers(), [kind]: answers.length ? answers : undefined };
  try {
    localStorage.setItem(NAME, JSON.stringify(kept));
  } catch {
    // Then the next list of this kind is asked about again.
  }
}
