// Hides the table, lets a student fill it, and marks the answers.
/* global byId, make, Viewer */
/* exported Practice */

const NOTHING = new Set(["", "-", "∅", "Ø"]);
/** In characters. */
const NARROWEST_ANSWER = 5;
const WIDEST_ANSWER = 12;

class Practice {
  #board;
  #player;
  /** @type {Cell[]} */
  #cells = [];
  /**
   * The longest first.
   * @type {string[]}
   */
  #names = [];
  #sentence = "";
  /**
   * What has been typed, by sentence and cell. It outlasts the table, so that no work is lost.
   * @type {Map<string, string>}
   */
  #answers = new Map();
  /** It is empty while practice is off. As a field, it is a part of the playground's links. */
  #mode = /** @type {HTMLInputElement} */ (byId("practice-mode"));

  /**
   * @param {Board} board
   * @param {Player} player
   */
  constructor(board, player) {
    this.#board = board;
    this.#player = player;
    byId("practice").addEventListener("click", () => {
      this.#mode.value = this.#mode.value ? "" : "on";
      this.#draw();
      Viewer.fitAll();
      this.#mode.dispatchEvent(new Event("input"));
    });
    byId("mark").addEventListener("click", () => this.#markAll());
  }

  /**
   * Shows the table: blank during practice, and else in the player.
   * @param {PageData} data
   */
  show({ cells, nonterminals, tokens }) {
    this.#cells = cells;
    this.#names = [...nonterminals].sort((a, b) => b.length - a.length);
    this.#sentence = tokens.join(" ");
    this.#draw();
  }

  #draw() {
    // Without a table there would be no button to end it.
    const isPractising = this.#mode.value !== "" && this.#cells.length > 0;
    byId("practice").ariaPressed = String(isPractising);
    byId("mark").hidden = !isPractising;
    document.body.classList.toggle("practising", isPractising);
    this.#player.show(isPractising ? [] : this.#cells);
    if (isPractising) this.#begin();
  }

  #begin() {
    byId("says").textContent = "Type each cell's nonterminals, or leave it blank if it has none. Enter marks one cell.";
    // All are as wide as the longest answer needs, so that no width gives one away.
    const longest = Math.max(NARROWEST_ANSWER, ...this.#cells.map((cell) => cell.entries.join(",").length));
    byId("table").style.setProperty("--answer-width", `${Math.min(longest, WIDEST_ANSWER) + 1}ch`);
    for (const cell of this.#cells) {
      const element = this.#board.cell(cell);
      if (!element) continue;
      element.replaceChildren();
      element.className = "";
      const input = make(element, "input");
      input.value = this.#answers.get(this.#key(cell)) ?? "";
      input.ariaLabel = cell.name;
      Object.assign(input, { autocomplete: "off", autocapitalize: "off", spellcheck: false });
      input.addEventListener("keydown", (event) => {
        if (event.key !== "Enter") return;
        this.#mark(cell);
        Viewer.fitAll();
      });
      input.addEventListener("input", () => {
        this.#answers.set(this.#key(cell), input.value);
        this.#unmark(element);
      });
    }
  }

  /** @param {Cell} cell */
  #key(cell) {
    return `${cell.name} ${this.#sentence}`;
  }

  /** @param {HTMLElement} element */
  #unmark(element) {
    element.className = "";
    element.querySelector("small")?.remove();
  }

  /**
   * The names in `S, A`, `{S A}` or `SA`. Text that is no name counts as one.
   * @param {string} text
   * @returns {Set<string>}
   */
  #read(text) {
    const names = new Set();
    let rest = NOTHING.has(text.trim()) ? "" : text;
    while (rest) {
      const name = this.#names.find((candidate) => rest.startsWith(candidate));
      if (name || !/^[\s,;{}]/.test(rest)) names.add(name ?? rest[0]);
      rest = rest.slice(name?.length ?? 1);
    }
    return names;
  }

  /**
   * @param {Cell} cell
   * @returns {boolean} whether the answer is right
   */
  #mark(cell) {
    const element = this.#board.cell(cell);
    const given = this.#read(this.#answers.get(this.#key(cell)) ?? "");
    const missing = cell.entries.filter((entry) => !given.has(entry)).length;
    const extra = given.size - (cell.entries.length - missing);
    const faults = [missing ? `${missing} missing` : "", extra ? `${extra} extra` : ""].filter(Boolean);
    if (element) {
      this.#unmark(element);
      element.className = faults.length ? "wrong" : "correct";
      make(element, "small", faults.length ? `✗ ${faults.join(", ")}` : "✓");
    }
    return faults.length === 0;
  }

  #markAll() {
    const right = this.#cells.filter((cell) => this.#mark(cell)).length;
    byId("says").textContent = `${right} of ${this.#cells.length} cells are right.`;
    Viewer.fitAll();
  }
}
