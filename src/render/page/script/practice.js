// Hides the table, lets a student fill it, and marks the answers.
/* global data, byId, make */
/* exported Practice */

const NOTHING = new Set(["", "-", "∅", "Ø"]);

class Practice {
  #board;
  /** @type {Map<Cell, HTMLInputElement>} */
  #inputs = new Map();
  #names = [...data.nonterminals].sort((a, b) => b.length - a.length);

  /**
   * @param {Board} board
   * @param {Player} player
   */
  constructor(board, player) {
    this.#board = board;
    const toggle = byId("practice");
    toggle.addEventListener("click", () => {
      const isOn = toggle.getAttribute("aria-pressed") !== "true";
      toggle.setAttribute("aria-pressed", String(isOn));
      // The verdict, the trees and the forest would give the answers away.
      for (const id of ["player", "verdict", "answers"]) byId(id).hidden = isOn;
      byId("mark").hidden = !isOn;
      player.pause();
      if (isOn) this.#begin();
      else player.redraw();
    });
    byId("mark").addEventListener("click", () => this.#markAll());
  }

  #begin() {
    this.#board.rest(() => {});
    this.#board.clearBackpointers();
    byId("says").textContent = "Type each cell's nonterminals, or leave it blank if it has none. Enter marks one cell.";
    for (const cell of data.cells) {
      const element = this.#board.cell(cell);
      if (!element) continue;
      element.replaceChildren();
      element.className = "";
      const input = make(element, "input");
      input.value = this.#inputs.get(cell)?.value ?? "";
      input.setAttribute("aria-label", cell.name);
      Object.assign(input, { autocomplete: "off", autocapitalize: "off", spellcheck: false });
      input.addEventListener("keydown", (event) => event.key === "Enter" && this.#mark(cell));
      input.addEventListener("input", () => this.#unmark(element));
      this.#inputs.set(cell, input);
    }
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
    const [element, given] = [this.#board.cell(cell), this.#read(this.#inputs.get(cell)?.value ?? "")];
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
    const right = data.cells.filter((cell) => this.#mark(cell)).length;
    byId("says").textContent = `${right} of ${data.cells.length} cells are right.`;
  }
}
