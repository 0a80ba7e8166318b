// The line at the top of the page that tells what has just happened, and dialogs that ask.

import { button, byId, capital, html } from "./dom.js";

const SHOW_NOTE_MS = 12000;

let hasActions = false;

export const dismiss = () => byId("message").replaceChildren();

/** A message's buttons act on the latest change, so they go when there is a later one. */
export const dismissActions = () => hasActions && dismiss();

/** A plain note goes by itself, unless it tells of work that goes on. @param {string} text @param {[string, () => unknown][]} actions @param {string} look */
export function tell(text, actions = [], look = "note") {
  const buttons = actions.map(([label, act]) => button(label, () => (dismiss(), act())));
  const close = button("×", dismiss, "Close this message");
  const message = html("div", { class: look }, [html("span", {}, [text]), ...buttons, close]);
  byId("message").replaceChildren(message);
  hasActions = actions.length > 0;
  if (look === "note" && !hasActions && !text.endsWith("…"))
    setTimeout(() => message.remove(), SHOW_NOTE_MS);
}

/** Of something that went wrong. @param {string} text */
export const complain = (text) => tell(/^\S+\.\w/.test(text) ? text : capital(text), [], "problem");

/**
 * Gives the value of the button that was pressed, or null. The first button is the one for Enter.
 * A button whose value is a function closes the dialog only if that gives something.
 * @template T
 * @param {string} title
 * @param {(Node | string)[]} content
 * @param {[string, T | (() => Promise<T | null>)][]} choices
 * @returns {Promise<T | null>}
 */
export function askUser(title, content, choices) {
  const form = html("form", {}, [html("h2", {}, [title]), ...content]);
  const dialog = html("dialog", { class: "asking", "aria-label": title }, [form]);
  /** @type {T | null} */
  let answer = null;
  const buttons = choices.map(([label, value]) =>
    button(label, async () => {
      if (form.ariaBusy) return;
      form.ariaBusy = "true";
      answer = value instanceof Function ? await value() : value;
      form.ariaBusy = null;
      if (answer !== null) dialog.close();
    }),
  );
  buttons[0]?.setAttribute("type", "submit");
  form.append(
    html("div", { class: "buttons" }, [...buttons, button("Cancel", () => dialog.close())]),
  );
  form.addEventListener("submit", (event) => event.preventDefault());
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(answer);
    }),
  );
}
