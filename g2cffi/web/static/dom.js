// Building the page. Text only ever goes in as text nodes, so a name cannot become markup.

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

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

/** @param {string} text @param {() => void} act @param {string} [label] */
export function button(text, act, label) {
  const made = html("button", { type: "button", ...(label ? { "aria-label": label } : {}) }, [text]);
  made.addEventListener("click", act);
  return made;
}

/** @param {[string, string][]} choices @param {string} value @param {string} label */
export function select(choices, value, label) {
  const options = choices.map(([key, words]) => html("option", { value: key }, [words]));
  const made = html("select", { "aria-label": label }, options);
  made.value = value;
  return made;
}

/** Shows a text, or hides its place if there is none. @param {string} id @param {string} text */
export function say(id, text) {
  byId(id).textContent = text;
  byId(id).hidden = !text;
}

/** @param {string} id @param {string[]} texts */
export function list(id, texts) {
  byId(id).replaceChildren(...texts.slice(0, 200).map((text) => html("li", {}, [text])));
  if (texts.length > 200) byId(id).append(html("li", {}, [`and ${texts.length - 200} more`]));
}

/** @param {string} id of a form */
function controlsOf(id) {
  const all = /** @type {NodeListOf<HTMLInputElement>} */ (byId(id).querySelectorAll("[name]"));
  return [...all];
}

/** @param {string} id of a form */
export function valuesOf(id) {
  /** @type {Values} */
  const values = {};
  for (const { name, type, checked, value } of controlsOf(id)) {
    if (type !== "radio" || checked) values[name] = type === "checkbox" ? checked : value;
  }
  return values;
}

/** @param {string} id of a form @param {Values} values */
export function fill(id, values) {
  /** @type {HTMLFormElement} */ (byId(id)).reset();
  for (const control of controlsOf(id)) {
    const value = values[control.name];
    if (value === undefined) continue;
    if (control.type === "checkbox") control.checked = Boolean(value);
    else if (control.type === "radio") control.checked = control.value === value;
    else control.value = String(value);
  }
}
