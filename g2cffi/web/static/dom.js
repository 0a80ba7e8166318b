// Building the page. Text only ever goes in as text nodes, so a name cannot become markup.

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** Selects have the same members as far as the page uses them. @param {string} selector */
export const controls = (selector) =>
  /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll(selector)]);

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, children = []) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, children = []) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A press while `act` is still at work does nothing. @param {HTMLElement} element @param {() => unknown} act */
export function onPress(element, act) {
  let isAtWork = false;
  element.addEventListener("click", async () => {
    if (isAtWork) return;
    isAtWork = true;
    try {
      await act();
    } finally {
      isAtWork = false;
    }
  });
}

/** The second half of a double click may land on the next row's button. Only steps repeat. */
export function ignoreDoubleClicks() {
  const ignore = (/** @type {MouseEvent} */ event) => {
    const pressed = event.target instanceof Element && event.target.closest("button");
    if (event.detail < 2 || !pressed || pressed.hasAttribute("data-repeats")) return;
    event.preventDefault();
    event.stopPropagation();
  };
  document.addEventListener("click", ignore, { capture: true });
}

/** @param {string} text @param {() => unknown} act @param {string} [label] */
export function button(text, act, label) {
  const made = html("button", { type: "button", ...(label ? { "aria-label": label } : {}) }, [
    text,
  ]);
  onPress(made, act);
  return made;
}

/** @param {[string, string][]} choices @param {string} value @param {string} label */
export function select(choices, value, label) {
  const options = choices.map(([key, words]) => html("option", { value: key }, [words]));
  const made = html("select", { "aria-label": label }, options);
  made.value = value || choices[0][0];
  return made;
}

/** It scrolls sideways on a narrow screen. @param {string} label @param {string[]} headings @param {(Node | string)[][]} rows */
export function table(label, headings, rows) {
  return html("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": label }, [
    html("table", {}, [
      html("thead", {}, [
        html(
          "tr",
          {},
          headings.map((text) => html("th", {}, [text])),
        ),
      ]),
      html(
        "tbody",
        {},
        rows.map((cells) =>
          html(
            "tr",
            {},
            cells.map((cell) => html("td", {}, [cell])),
          ),
        ),
      ),
    ]),
  ]);
}

/** Shows something, or hides its place if there is nothing. @param {string} id @param {(Node | string)[]} content */
export function show(id, ...content) {
  byId(id).replaceChildren(...content);
  byId(id).hidden = !content.some(Boolean);
}

/** @param {string[]} texts */
export const items = (texts) => texts.map((text) => html("li", {}, [text]));

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Runs `act` once the calls have paused for so long. @param {() => unknown} act @param {number} milliseconds */
export function afterPause(act, milliseconds) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(act, milliseconds);
  };
}

/** Where the user is. @param {string | number} time */
export const localTime = (time) =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
