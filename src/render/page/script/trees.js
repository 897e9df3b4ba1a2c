// The trees with their derivations, and the forest, each linked to the table.
/* global byId, make, makeButton, makeSaveButton, Viewer */
/* exported Gallery */

/** Two trees stand side by side unasked only if they need be no smaller than this. */
const SMALLEST_PAIR_SCALE = 0.7;

class Gallery {
  #board;
  /** @type {PageTree[]} */
  #trees = [];
  #forest = "";
  /** Which tree each pane shows. */
  #shown = [0];
  /**
   * Undefined until the button is pressed.
   * @type {boolean | undefined}
   */
  #wantsPair;
  #derivations = /** @type {HTMLDetailsElement} */ (byId("derivations-holder"));

  /** @param {Board} board */
  constructor(board) {
    this.#board = board;
    new Viewer(byId("panes"), byId("trees-bar"));
    const forestViewer = new Viewer(byId("forest"), byId("forest-bar"));
    makeSaveButton(forestViewer.tools, "forest", () => this.#forest);
    this.#derivations.addEventListener("toggle", () => this.#drawDerivations());
    byId("pair").addEventListener("click", () => {
      this.#wantsPair = this.#shown.length === 1;
      this.#startFrom(this.#shown[0] ?? 0, this.#wantsPair);
      Viewer.fitAll();
    });
  }

  /** @param {PageData} data */
  show({ trees, forest }) {
    this.#trees = trees;
    this.#forest = forest ?? "";
    byId("trees-section").hidden = trees.length === 0;
    byId("forest-section").hidden = forest === null;
    byId("forest-section").classList.toggle("of-one-tree", trees.length === 1);
    byId("pair").hidden = trees.length < 2;
    this.#picture(byId("forest"), this.#forest);
    this.#startFrom(0, trees.length > 1 && (this.#wantsPair ?? true));
    const widths = [...byId("panes").querySelectorAll("svg")].map((svg) => svg.width.baseVal.value);
    const width = widths.reduce((sum, own) => sum + own, 0);
    const room = document.querySelector("main")?.clientWidth ?? 0;
    if (this.#wantsPair === undefined && widths.length > 1 && width * SMALLEST_PAIR_SCALE > room) this.#startFrom(0, false);
  }

  /**
   * @param {number} first
   * @param {boolean} isPair
   */
  #startFrom(first, isPair) {
    this.#shown = isPair ? [first, (first + 1) % this.#trees.length] : [first];
    byId("pair").ariaPressed = String(isPair);
    this.#draw();
  }

  /**
   * @param {HTMLElement} holder
   * @param {string} svg markup in which the program has escaped every symbol
   */
  #picture(holder, svg) {
    holder.innerHTML = svg;
    for (const node of holder.querySelectorAll("[data-from]")) {
      const span = { from: Number(node.getAttribute("data-from")), to: Number(node.getAttribute("data-to")) };
      this.#board.lightWhilePointing(node, () => this.#board.lightSpan(span));
    }
  }

  #draw() {
    byId("panes").replaceChildren();
    byId("choosers").replaceChildren();
    for (const [paneIndex, treeIndex] of this.#shown.entries()) {
      const tree = this.#trees[treeIndex];
      if (!tree) continue;
      const rival = this.#trees[this.#shown[1 - paneIndex] ?? treeIndex];
      const shared = new Set(rival?.keys);
      const pane = make(byId("panes"), "div", "", "pane");
      this.#picture(pane, tree.svg);
      for (const [index, node] of pane.querySelectorAll("[data-from]").entries()) {
        node.classList.toggle("marked", !shared.has(tree.keys[index] ?? -1));
      }
      const chooser = make(byId("choosers"), "div", "", "bar");
      if (this.#trees.length > 1) this.#addTurning(chooser, paneIndex, treeIndex);
      makeSaveButton(chooser, `tree-${treeIndex + 1}`, () => tree.svg);
    }
    this.#drawDerivations();
  }

  #drawDerivations() {
    byId("derivations").replaceChildren();
    if (!this.#derivations.open) return;
    for (const treeIndex of this.#shown) {
      const derivation = make(byId("derivations"), "table", "", "derivation");
      for (const step of this.#trees[treeIndex]?.derivation ?? []) {
        const row = make(derivation, "tr");
        for (const text of [step.rule === null ? "" : "⇒", step.form, step.rule ?? ""]) make(row, "td", text);
        this.#board.lightWhilePointing(row, () => this.#board.lightSpan(step));
      }
    }
  }

  /**
   * @param {HTMLElement} chooser
   * @param {number} paneIndex
   * @param {number} treeIndex
   */
  #addTurning(chooser, paneIndex, treeIndex) {
    /** @param {number} change */
    const turn = (change) => {
      this.#shown[paneIndex] = (treeIndex + change + this.#trees.length) % this.#trees.length;
      this.#draw();
      Viewer.fitAll();
      byId("choosers").children[paneIndex]?.querySelectorAll("button")[change < 0 ? 0 : 1]?.focus();
    };
    makeButton(chooser, "‹", () => turn(-1)).ariaLabel = "Previous tree";
    make(chooser, "span", `Tree ${treeIndex + 1}`);
    makeButton(chooser, "›", () => turn(1)).ariaLabel = "Next tree";
  }
}
