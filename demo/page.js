// The page's elements, and the ways in which the demo speaks to its user.
import "tom-engine/editor";

export const editor = document.querySelector("tom-editor");
export const byId = (id) => document.getElementById(id);

/** Makes an element. Strings among the children stay text. */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const isPressed = (id) => byId(id).ariaPressed === "true";

export function setPressed(id, pressed) {
  if (isPressed(id) !== pressed) byId(id).ariaPressed = String(pressed);
}

/** Shows a message above the document, until it is dismissed or the document is replaced. */
export function showMessage(text, { items = [], failure = false } = {}) {
  const list = items.length > 0 ? [make("ul", {}, ...items.map((item) => make("li", {}, item)))] : [];
  Object.assign(byId("message"), { hidden: false, className: failure ? "failure" : "" });
  byId("message-text").replaceChildren(text, ...list);
}

export function hideMessage() {
  byId("message").hidden = true;
}

export function showActivity(text) {
  byId("activity").textContent = text;
}

/** Shows a modal dialog, and resolves to the value of the button that closed it. */
export function ask(id) {
  const dialog = byId(id);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

/** Lets the user choose a file with a hidden input, and passes it to `use`. */
export function onFileChosen(id, use) {
  byId(id).addEventListener("change", ({ target }) => {
    const [file] = target.files;
    target.value = "";
    if (file) use(file);
  });
}

/** A function that calls `job` once its own calls have stopped for `ms`. */
export function debounced(ms, job) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(job, ms);
  };
}

export const formatCount = (count) => count.toLocaleString("en");
