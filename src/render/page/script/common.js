// What every part of the page uses.
/* exported byId, make, makeButton, makeSaveButton, pageData, Lights, whilePointing */

/** A browser may still be reading a saved file for a while after the click. */
const SAVING_MILLISECONDS = 60_000;

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no element ${id}`);
  return element;
}

/**
 * Appends a new element. Its text is never read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @param {string} [text]
 * @param {string} [className]
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(parent, tag, text = "", className = "") {
  const element = document.createElement(tag);
  element.textContent = text;
  if (className) element.className = className;
  return parent.appendChild(element);
}

/**
 * @param {Element} parent
 * @param {string} text
 * @param {() => void} action
 * @returns {HTMLButtonElement}
 */
function makeButton(parent, text, action) {
  const button = make(parent, "button", text);
  button.addEventListener("click", action);
  return button;
}

/**
 * @param {Element} parent
 * @param {string} name the file's, without its extension
 * @param {() => string} svg
 */
function makeSaveButton(parent, name, svg) {
  makeButton(parent, "Save SVG", () => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([svg()], { type: "image/svg+xml" }));
    link.download = `${name}.svg`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), SAVING_MILLISECONDS);
  }).className = "save";
}

/** @returns {unknown} what the program has put in the page */
function pageData() {
  return JSON.parse(byId("data").textContent ?? "");
}

/** Highlights that go out together. */
class Lights {
  /** @type {[Element, string][]} */
  #lit = [];

  /**
   * @param {Element | undefined} element
   * @param {string} [className]
   */
  on(element, className = "lit") {
    if (!element || element.classList.contains(className)) return;
    element.classList.add(className);
    this.#lit.push([element, className]);
  }

  off() {
    for (const [element, className] of this.#lit.splice(0)) element.classList.remove(className);
  }
}

/**
 * Calls `show` while the pointer or the focus is on an element, and `hide` when it leaves.
 * @param {Element} element
 * @param {() => void} show
 * @param {() => void} hide
 */
function whilePointing(element, show, hide) {
  for (const event of ["pointerenter", "focus"]) element.addEventListener(event, show);
  for (const event of ["pointerleave", "blur"]) element.addEventListener(event, hide);
}
