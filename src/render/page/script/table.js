// The sentence, the rules and the table, and the lights on them.
/* global byId, make, makeButton, makeSaveButton, Lights, whilePointing, Viewer */
/* exported Board */

/** The table of more terminals than this has small cells. */
const LARGE_TABLE = 8;

class Board {
  /** @type {Map<string, HTMLTableCellElement>} */
  #cells = new Map();
  /** @type {Map<number, HTMLLIElement>} */
  #rules = new Map();
  /** @type {HTMLElement[]} */
  #sentenceTokens = [];
  /** @type {HTMLElement[]} */
  #columnTokens = [];
  #picture = "";
  #viewer = new Viewer(byId("table"), byId("table-bar"));
  #lights = new Lights();
  #choice = new Lights();
  /** What the lights show when nothing is pointed at. */
  #resting = () => {};

  constructor() {
    makeSaveButton(this.#viewer.tools, "table", () => this.#picture);
  }

  /** @param {PageData} data */
  show(data) {
    this.clear();
    this.#picture = data.table;
    this.#buildSentence(data);
    this.#buildRules(data);
    this.#buildTable(data);
  }

  /** @param {PageData} data */
  #buildSentence({ tokens, failsAt }) {
    const sentence = byId("sentence");
    sentence.replaceChildren();
    this.#sentenceTokens = tokens.map((token) => make(sentence, "span", token, "token"));
    if (failsAt !== null) (this.#sentenceTokens[failsAt] ?? make(sentence, "span", "…", "token")).classList.add("failed");
    else if (tokens.length === 0) make(sentence, "span", "ε", "token");
  }

  /** @param {PageData} data */
  #buildRules({ rules }) {
    byId("rules").replaceChildren();
    this.#rules.clear();
    for (const rule of rules) {
      const item = make(byId("rules"), "li", rule.text);
      item.value = rule.index + 1;
      this.#rules.set(rule.index, item);
    }
  }

  /** @param {PageData} data */
  #buildTable({ tokens, cells }) {
    const table = byId("table");
    const isLarge = tokens.length > LARGE_TABLE;
    table.replaceChildren();
    table.classList.toggle("large", isLarge);
    const starts = make(table, "tr");
    make(starts, "th", isLarge ? "i =" : "");
    for (let i = 1; i <= tokens.length; i++) make(starts, "th", isLarge ? String(i) : `i = ${i}`);
    let row = make(table, "tr");
    make(row, "th");
    this.#columnTokens = tokens.map((token) => make(row, "th", token, "token"));
    this.#cells.clear();
    for (const cell of cells) {
      if (cell.from === 0) {
        row = make(table, "tr");
        make(row, "th", `j = ${cell.to}`);
      }
      const element = make(row, "td");
      element.title = cell.name;
      this.#cells.set(`${cell.from},${cell.to}`, element);
    }
  }

  /**
   * @param {Span} span
   * @returns {HTMLTableCellElement | undefined}
   */
  cell({ from, to }) {
    return this.#cells.get(`${from},${to}`);
  }

  /**
   * Shows what the first steps of a cell have put in it.
   * @param {Cell} cell
   * @param {number} stepCount
   * @param {boolean} isCurrent
   */
  fill(cell, stepCount, isCurrent) {
    const element = this.cell(cell);
    if (!element) return;
    const added = cell.steps.slice(0, stepCount).map((step) => step.firings.filter((firing) => firing.adds).map((firing) => firing.symbol));
    const present = new Set(added.flat());
    const fresh = new Set(isCurrent ? added.at(-1) : []);
    element.replaceChildren();
    element.classList.value = "";
    element.classList.toggle("pending", stepCount === 0);
    element.classList.toggle("none", stepCount === cell.steps.length && cell.entries.length === 0);
    for (const entry of cell.entries) {
      const button = makeButton(element, entry, () => this.#showBackpointers(cell, entry, button));
      button.classList.toggle("absent", !present.has(entry));
      button.classList.toggle("fresh", fresh.has(entry));
    }
  }

  /** Puts out the lights, and takes the backpointers away. */
  clear() {
    this.rest(() => {});
    this.#choice.off();
    byId("backpointers").replaceChildren();
  }

  /**
   * Sets what is lit when nothing is pointed at.
   * @param {() => void} light
   */
  rest(light) {
    this.#resting = light;
    this.#relight(light);
  }

  /** @param {() => void} light */
  #relight(light) {
    this.#lights.off();
    light();
  }

  /**
   * @param {Element} element
   * @param {() => void} light
   */
  lightWhilePointing(element, light) {
    whilePointing(element, () => this.#relight(light), () => this.#relight(this.#resting));
  }

  /** @param {Span} span */
  lightSpan(span) {
    this.#lights.on(this.cell(span));
    for (const token of this.#sentenceTokens.slice(span.from, span.to)) this.#lights.on(token);
  }

  /**
   * Lights a cell, the cells and terminals that it is made from, and the rules that do it.
   * @param {Cell} cell
   * @param {Part[]} parts
   * @param {Firing[]} firings
   */
  lightMaking(cell, parts, firings) {
    this.lightSpan(cell);
    let isLeft = true;
    for (const [from, to, isTerminal] of parts) {
      const source = this.cell({ from, to });
      if (isTerminal) {
        this.#lights.on(this.#columnTokens[from]);
      } else if (source && source !== this.cell(cell)) {
        // Neighbours differ in colour.
        this.#lights.on(source, isLeft ? "left" : "right");
        isLeft = !isLeft;
      }
    }
    for (const firing of firings) this.#lights.on(this.#rules.get(firing.rule));
  }

  /** @param {Cell} cell */
  reveal(cell) {
    const element = this.cell(cell);
    if (element) this.#viewer.reveal(element);
  }

  /**
   * @param {Cell} cell
   * @param {string} entry
   * @param {HTMLElement} button
   */
  #showBackpointers(cell, entry, button) {
    this.clear();
    this.#choice.on(button, "chosen");
    const firings = cell.steps.flatMap((step) => step.firings).filter((firing) => firing.symbol === entry);
    make(byId("backpointers"), "strong", `Backpointers of ${entry} in ${cell.name}`);
    const list = make(byId("backpointers"), "ul");
    /** @param {Firing} firing */
    const light = (firing) => () => this.lightMaking(cell, firing.parts, [firing]);
    for (const firing of firings) {
      const split = firing.k === null ? "" : `, split k = ${firing.k}`;
      const item = make(list, "li", `${this.#rules.get(firing.rule)?.textContent}${split}: ${firing.source}`);
      item.tabIndex = 0;
      this.lightWhilePointing(item, light(firing));
    }
    if (firings[0]) this.rest(light(firings[0]));
  }
}
