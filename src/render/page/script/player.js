// Steps through the filling of the table.
/* global data, byId */
/* exported Player */

const STEP_MILLISECONDS = 1100;
/** A long table plays faster, to end within about this time. */
const LONGEST_PLAY_MILLISECONDS = 120_000;
const SHORTEST_STEP_MILLISECONDS = 30;

class Player {
  #board;
  #steps = data.cells.flatMap((cell, cellIndex) => cell.steps.map((step, stepIndex) => ({ cell, cellIndex, step, stepIndex })));
  /** How many steps are done. */
  #done = 0;
  /** @type {number | undefined} */
  #timer;
  #slider = /** @type {HTMLInputElement} */ (byId("position"));

  /** @param {Board} board */
  constructor(board) {
    this.#board = board;
    this.#slider.max = String(this.#steps.length);
    this.#slider.addEventListener("input", () => this.#jump(Number(this.#slider.value)));
    /** @type {[string, string, () => void][]} */
    const controls = [
      ["first", "Home", () => this.#jump(0)],
      ["back", "ArrowLeft", () => this.#jump(this.#done - 1)],
      ["play", " ", () => (this.#timer === undefined ? this.#play() : this.pause())],
      ["forward", "ArrowRight", () => this.#jump(this.#done + 1)],
      ["last", "End", () => this.#jump(this.#steps.length)],
    ];
    for (const [id, , action] of controls) byId(id).addEventListener("click", action);
    document.addEventListener("keydown", (event) => {
      const action = controls.find(([, key]) => key === event.key)?.[2];
      const owners = event.key === " " ? "input, select, button" : "input, select";
      const isTaken = event.target instanceof Element && event.target.matches(owners);
      if (!action || isTaken || byId("player").hidden || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      action();
    });
    this.#done = this.#steps.length;
    this.redraw();
  }

  pause() {
    clearInterval(this.#timer);
    this.#timer = undefined;
    byId("play").textContent = "Play";
  }

  /** Draws every cell again, as after practice. */
  redraw() {
    this.#draw(0, data.cells.length - 1, true);
  }

  #play() {
    if (this.#done === this.#steps.length) this.#go(0);
    const interval = Math.max(SHORTEST_STEP_MILLISECONDS, Math.min(STEP_MILLISECONDS, LONGEST_PLAY_MILLISECONDS / this.#steps.length));
    const advance = () => {
      this.#go(this.#done + 1);
      if (this.#done === this.#steps.length) this.pause();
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
    const before = this.#cellIndex();
    this.#done = Math.max(0, Math.min(this.#steps.length, done));
    this.#draw(Math.min(before, this.#cellIndex()), Math.max(before, this.#cellIndex()), false);
  }

  #cellIndex() {
    return this.#steps[this.#done - 1]?.cellIndex ?? 0;
  }

  /**
   * Only the cells between the old step and the new one change.
   * @param {number} firstCell
   * @param {number} lastCell
   * @param {boolean} isFresh
   */
  #draw(firstCell, lastCell, isFresh) {
    const current = this.#steps[this.#done - 1];
    const isResting = isFresh && this.#done === this.#steps.length;
    this.#board.rest(() => {});
    this.#board.clearBackpointers();
    data.cells.slice(firstCell, lastCell + 1).forEach((cell, offset) => {
      const isCurrent = cell === current?.cell;
      const isPast = current !== undefined && firstCell + offset < current.cellIndex;
      this.#board.fill(cell, isCurrent ? current.stepIndex + 1 : isPast ? cell.steps.length : 0, isCurrent && !isResting);
    });
    if (current && !isResting) {
      const { cell, step } = current;
      const halves = step.split === null ? [] : [{ from: cell.from, to: step.split }, { from: step.split, to: cell.to }];
      this.#board.rest(() => this.#board.lightMaking(cell, halves, step.firings));
      this.#board.reveal(cell);
    }
    const introduction = "V[i,j] holds every nonterminal that derives the j terminals from position i.";
    const invitation = isResting ? "Press Play to watch it fill, or click an entry for its backpointers." : "Press Play or Step.";
    byId("says").textContent = current && !isResting ? current.step.says : `${introduction} ${invitation}`;
    byId("counter").textContent = `${this.#done} / ${this.#steps.length}`;
    this.#slider.value = String(this.#done);
  }
}
