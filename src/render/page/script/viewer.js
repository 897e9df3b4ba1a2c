// Fits a picture to its card, and zooms it.
/* global make, makeButton */
/* exported Viewer */

const ZOOM_STEP = 1.4;
const LARGEST_ZOOM = 4;
/** A tall picture shrinks to this share of the window's height. */
const HEIGHT_SHARE = 0.72;
/** But its height alone does not make it smaller than this: the page scrolls instead. */
const READABLE_SCALE = 0.75;

class Viewer {
  /** @type {Set<Viewer>} */
  static #all = new Set();

  #content;
  #frame = document.createElement("div");
  /** A transform does not change the room that an element takes. This has the scaled size. */
  #sizer = make(this.#frame, "div", "", "sizer");
  /** How many times the fitted size the picture has. */
  #zoom = 1;
  /** The buttons. */
  tools;

  static {
    window.addEventListener("resize", () => Viewer.fitAll());
  }

  /**
   * @param {HTMLElement} content it stays where it is in the page
   * @param {HTMLElement} bar where the buttons go
   */
  constructor(content, bar) {
    this.#content = content;
    this.#frame.className = "frame";
    content.replaceWith(this.#frame);
    this.#sizer.append(content);
    this.tools = make(bar, "span", "", "tools");
    makeButton(this.tools, "−", () => this.#zoomTo(this.#zoom / ZOOM_STEP)).ariaLabel = "Zoom out";
    makeButton(this.tools, "+", () => this.#zoomTo(this.#zoom * ZOOM_STEP)).ariaLabel = "Zoom in";
    makeButton(this.tools, "Fit", () => this.#zoomTo(1));
    Viewer.#all.add(this);
  }

  /** Call this when a picture, or the room for one, has changed. */
  static fitAll() {
    for (const viewer of Viewer.#all) if (!viewer.#frame.isConnected) Viewer.#all.delete(viewer);
    // The room of each card depends on what all of them ask for.
    for (const viewer of Viewer.#all) viewer.#askForRoom();
    for (const viewer of Viewer.#all) viewer.#fit();
  }

  /**
   * Scrolls a zoomed picture, and nothing else, to a part that is out of sight.
   * @param {Element} part
   */
  reveal(part) {
    if (this.#zoom <= 1) return;
    const outer = this.#frame.getBoundingClientRect();
    const inner = part.getBoundingClientRect();
    if (inner.left < outer.left || inner.right > outer.right) this.#frame.scrollLeft += inner.left - outer.left - outer.width / 2;
    if (inner.top < outer.top || inner.bottom > outer.bottom) this.#frame.scrollTop += inner.top - outer.top - outer.height / 2;
  }

  #askForRoom() {
    const card = this.#frame.closest(".card");
    if (card instanceof HTMLElement) card.style.setProperty("--wanted-width", `${this.#content.offsetWidth}px`);
  }

  #fittedScale() {
    const largest = Number(getComputedStyle(this.#frame).getPropertyValue("--largest-scale"));
    // The sizes are rounded, so a pixel is kept spare.
    const byWidth = (this.#frame.offsetWidth - 1) / (this.#content.offsetWidth + 1);
    const byHeight = (window.innerHeight * HEIGHT_SHARE) / this.#content.offsetHeight;
    return Math.min(largest, byWidth, Math.max(READABLE_SCALE, byHeight));
  }

  #fit() {
    if (this.#frame.offsetWidth === 0) return;
    const scale = this.#fittedScale() * this.#zoom;
    this.#content.style.transform = `scale(${scale})`;
    this.#sizer.style.width = `${Math.ceil(this.#content.offsetWidth * scale)}px`;
    this.#sizer.style.height = `${Math.ceil(this.#content.offsetHeight * scale)}px`;
    this.#frame.classList.toggle("zoomed", this.#zoom > 1);
  }

  /** @param {number} zoom */
  #zoomTo(zoom) {
    this.#zoom = Math.min(Math.max(zoom, 1 / LARGEST_ZOOM), LARGEST_ZOOM / this.#fittedScale());
    this.#fit();
  }
}
