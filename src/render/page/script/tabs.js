// Shows the parts of the page that belong to one view. Each part names its views in `data-views`.
/* global byId, makeButton, Viewer */
/* exported Tabs, PARSE_VIEWS */

/** The views of one sentence, each with its label. */
const PARSE_VIEWS = { overview: "Overview", table: "Table", trees: "Trees", forest: "Forest" };

class Tabs {
  /** @type {Map<string, HTMLButtonElement>} */
  #buttons = new Map();
  view = "overview";

  /**
   * @param {Record<string, string>} labels
   * @param {() => void} [onChoice]
   */
  constructor(labels, onChoice) {
    for (const [view, label] of Object.entries(labels)) {
      const choose = () => {
        this.show(view);
        onChoice?.();
      };
      this.#buttons.set(view, makeButton(byId("tabs"), label, choose));
    }
    this.show(this.view);
  }

  /** @param {string} view any text that names none is the overview */
  show(view) {
    this.view = this.#buttons.has(view) ? view : "overview";
    document.body.dataset.view = this.view;
    for (const [own, button] of this.#buttons) button.ariaCurrent = String(own === this.view);
    for (const part of document.querySelectorAll("[data-views]")) {
      part.classList.toggle("elsewhere", !part.getAttribute("data-views")?.split(" ").includes(this.view));
    }
    Viewer.fitAll();
  }
}
