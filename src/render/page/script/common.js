// What every part of the page uses.
/* exported data, byId, make, Lights, whilePointing */

/** @type {PageData} */
const data = JSON.parse(byId("data").textContent ?? "");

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
