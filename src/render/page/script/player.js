// Steps through the filling of the table.
/* global byId */
/* exported Player */

const STEP_MILLISECONDS = 1100;
/** A long table plays faster, to end within about this time. */
const LONGEST_PLAY_MILLISECONDS = 120_000;
const SHORTEST_STEP_MILLISECONDS = 30;

/** @typedef {{ cell: Cell, cellIndex: number, step: Step, stepIndex: number }} Stop */

class Player {
  #board;
  /** @type {Cell[]} */
  #cells = [];
  /**
   * The steps that the player stops at. An idle one, at which no rule fits, is among them on request.
   * @type {Stop[]}
   */
  #stops = [];
  /** How many stops are done. */
  #done = 0;
  /** @type {number | undefined} */
  #timer;
  #slider = /** @type {HTMLInputElement} */ (byId("position"));
  #showsIdle = /** @type {HTMLInputElement} */ (byId("idle"));

  /** @param {Board} board */
  constructor(board) {
    this.#board = board;
    this.#slider.addEventListener("input", () => this.#jump(Number(this.#slider.value)));
    this.#showsIdle.addEventListener("change", () => this.#chooseStopsAgain());
    /** @type {[string, string, () => void][]} */
    const controls = [
      ["first", "Home", () => this.#jump(0)],
      ["back", "ArrowLeft", () => this.#jump(this.#done - 1)],
      ["play", " ", () => (this.#timer === undefined ? this.#play() : this.pause())],
      ["forward", "ArrowRight", () => this.#jump(this.#done + 1)],
      ["last", "End", () => this.#jump(this.#stops.length)],
    ];
    for (const [id, , action] of controls) byId(id).addEventListener("click", action);
    // After a click of the mouse, space should play, and not press that button again.
    document.addEventListener("click", ({ target, detail: clickCount }) => {
      if (clickCount > 0 && target instanceof HTMLButtonElement && target.closest("#player, #tabs")) target.blur();
    });
    document.addEventListener("keydown", (event) => {
      const action = controls.find(([, key]) => key === event.key)?.[2];
      const owners = event.key === " " ? "input, select, textarea, button, summary" : "input, select, textarea";
      const isTaken = event.target instanceof Element && event.target.matches(owners);
      const isInSight = byId("player").offsetParent !== null;
      if (!action || isTaken || !isInSight || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      action();
    });
  }

  /**
   * Shows the whole table.
   * @param {Cell[]} cells
   */
  show(cells) {
    this.pause();
    this.#cells = cells;
    this.#chooseStops();
    this.#done = this.#stops.length;
    this.#draw(0, cells.length, undefined);
  }

  pause() {
    clearInterval(this.#timer);
    this.#timer = undefined;
    byId("play").textContent = "Play";
  }

  #chooseStops() {
    const all = this.#cells.flatMap((cell, cellIndex) => cell.steps.map((step, stepIndex) => ({ cell, cellIndex, step, stepIndex })));
    this.#stops = all.filter(({ step }) => this.#showsIdle.checked || step.firings.length > 0);
    this.#slider.max = String(this.#stops.length);
  }

  /** Stays at the same step, or at the last one before it that is still a stop. */
  #chooseStopsAgain() {
    if (this.#done === this.#stops.length) return this.show(this.#cells);
    const { cellIndex, stepIndex } = this.#stops[this.#done - 1] ?? { cellIndex: -1, stepIndex: 0 };
    this.pause();
    this.#chooseStops();
    this.#done = this.#stops.filter((stop) => stop.cellIndex < cellIndex || (stop.cellIndex === cellIndex && stop.stepIndex <= stepIndex)).length;
    this.#draw(0, this.#cells.length, this.#stops[this.#done - 1]);
  }

  #play() {
    if (this.#done === this.#stops.length) this.#go(0);
    const interval = Math.max(SHORTEST_STEP_MILLISECONDS, Math.min(STEP_MILLISECONDS, LONGEST_PLAY_MILLISECONDS / this.#stops.length));
    const advance = () => {
      this.#go(this.#done + 1);
      if (this.#done === this.#stops.length) this.pause();
    };
    this.#timer = window.setInterval(advance, interval);
    byId("play").textContent = "Pause";
    advance();
  }

  /** @param {number} done */
  #jump(done) {
    this.pause();
    this.#go(done);
  }

  /** @param {number} done */
  #go(done) {
    const fullBefore = this.#fullCellCount();
    this.#done = Math.max(0, Math.min(this.#stops.length, done));
    const full = this.#fullCellCount();
    this.#draw(Math.min(fullBefore, full), Math.max(fullBefore, full), this.#stops[this.#done - 1]);
  }

  /** After the last stop only idle steps are left, so all cells count as full. */
  #fullCellCount() {
    return this.#done === this.#stops.length ? this.#cells.length : (this.#stops[this.#done - 1]?.cellIndex ?? 0);
  }

  /**
   * Only the cells between the old stop and the new one change.
   * @param {number} firstCell
   * @param {number} lastCell
   * @param {Stop | undefined} current the stop to light
   */
  #draw(firstCell, lastCell, current) {
    this.#board.clear();
    const full = this.#fullCellCount();
    for (const [offset, cell] of this.#cells.slice(firstCell, lastCell + 1).entries()) {
      if (cell === current?.cell) this.#board.fill(cell, current.stepIndex + 1, true);
      else this.#board.fill(cell, firstCell + offset < full ? cell.steps.length : 0, false);
    }
    if (current) {
      const { cell, step } = current;
      const parts = step.halves ?? step.firings.flatMap((firing) => firing.parts);
      this.#board.rest(() => this.#board.lightMaking(cell, parts, step.firings));
      this.#board.reveal(cell);
    }
    const introduction = "V[i,j] holds every nonterminal that derives the j terminals from position i.";
    const invitation = this.#done > 0 ? "Press Play, or click an entry for its backpointers." : "Press Play or Step.";
    byId("says").textContent = current?.step.says ?? `${introduction}\n${invitation}`;
    byId("counter").textContent = `${this.#done} / ${this.#stops.length}`;
    this.#slider.value = String(this.#done);
  }
}
