// Small helpers for the document. Text only ever enters it as text nodes, never as markup.

/**
 * The element with that id, which must be of that class.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function typed(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page lacks #${id}`);
  return element;
}

/** @param {string} id */
export const byId = (id) => typed(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Partial<HTMLElementTagNameMap[Name]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Name]}
 */
export function make(name, properties, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} title
 * @param {(string | null | undefined)[]} details
 */
export function setHeading(title, ...details) {
  byId("title").textContent = title;
  byId("subtitle").textContent = joined(details);
  document.title = title === "gmnview" ? title : `${title} – gmnview`;
}

/** @param {(string | null | undefined | false)[]} details */
export const joined = (details) => details.filter(Boolean).join(" · ");

/**
 * @param {number} count
 * @param {string} one
 */
export const counted = (count, one, several = `${one}s`) =>
  `${count.toLocaleString("en")} ${count === 1 ? one : several}`;

/** @param {unknown} error */
export function messageOf(error) {
  const message = error instanceof Error ? error.message : String(error);
  return message.charAt(0).toUpperCase() + message.slice(1);
}

/**
 * Shows a line under the header. Each action is a button that also closes it.
 * @param {string} text
 * @param {Record<string, () => void>} actions
 */
export function showNotice(text, actions = { Close() {} }) {
  const buttons = Object.entries(actions).map(([label, act]) => {
    const onclick = () => {
      hideNotice();
      act();
    };
    return make("button", { type: "button", onclick }, label);
  });
  byId("notice").replaceChildren(make("span", {}, text), ...buttons);
  byId("notice").hidden = false;
}

export function hideNotice() {
  byId("notice").hidden = true;
}

/** @param {import("./server.js").Diagnostic} diagnostic */
function lossItem({ message, count, place, severity }) {
  const where = [count > 1 && `${count} times`, place.bar && `${count > 1 ? "from " : ""}bar ${place.bar}`];
  const details = where.filter(Boolean).join(", ");
  return make("li", { className: severity }, message, make("span", { className: "quiet" }, details && ` (${details})`));
}

/** Page layout gets one line with no count, as in gconvert. @param {import("./server.js").Diagnostic[]} diagnostics */
export function lossItems(diagnostics) {
  const items = diagnostics.filter(({ code }) => code !== "layout").map(lossItem);
  if (items.length === diagnostics.length) return items;
  return [...items, make("li", { className: "note" }, "details of the page layout are not kept")];
}
