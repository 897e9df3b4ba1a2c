// Keeps what is shown in step with what is typed.
/* global byId, PARSE_VIEWS, ParseView, Editor */
/* exported Answers */

const CANNOT_BE_READ = "The grammar has errors: see the messages under it.";

class Answers {
  #engine;
  #reportView;
  #editor = new Editor();
  #parseView = new ParseView();
  /** The question whose answer the views of a sentence have. Turning between them keeps the player's place. */
  #shownParse = "";

  /**
   * @param {Engine} engine
   * @param {ReportView} reportView
   */
  constructor(engine, reportView) {
    this.#engine = engine;
    this.#reportView = reportView;
  }

  /**
   * Cancels the work on the state before.
   * @param {State} state
   */
  async show({ view = "", ...fields }) {
    const isParse = view in PARSE_VIEWS;
    const question = { ...fields, about: isParse ? "parse" : view };
    this.#editor.numberLines();
    if (JSON.stringify(question) === this.#shownParse) {
      this.#engine.cancel();
      return this.#setProgress("done");
    }
    this.#setProgress("stale");
    // The messages come first, as the rest may be slow.
    /** @type {Reading | undefined} */
    const reading = await this.#ask({ ...fields, about: "reading" });
    if (!reading) return;
    this.#editor.show(reading);
    this.#shownParse = "";
    if (!reading.isValid) this.#fail(CANNOT_BE_READ);
    else if (isParse) await this.#showParse(question);
    else await this.#showReport(question);
  }

  /** @param {State} question */
  async #showParse(question) {
    /** @type {PageData | undefined} */
    const data = await this.#ask(question);
    if (!data) return;
    this.#setProgress("done");
    this.#parseView.show(data);
    this.#shownParse = JSON.stringify(question);
  }

  /** @param {State} question */
  async #showReport(question) {
    /** @type {Report | undefined} */
    const report = await this.#ask(question);
    if (!report) return;
    this.#setProgress(report.next ? "partial" : "done");
    this.#reportView.show(report.blocks);
    if (!report.next) return;
    /** @type {Report | undefined} */
    const sequel = await this.#ask({ ...question, about: report.next });
    if (!sequel) return;
    this.#setProgress("done");
    this.#reportView.append(sequel.blocks);
  }

  /**
   * @template Answer
   * @param {State} question
   * @returns {Promise<Answer | undefined>} undefined if it is cancelled, or has failed and said so
   */
  async #ask(question) {
    /** @type {Reply<Answer> | undefined} */
    const reply = await this.#engine.run(question);
    if (reply && "answer" in reply) return reply.answer;
    if (reply) this.#fail(reply.failure);
    return undefined;
  }

  /** @param {string} reason */
  #fail(reason) {
    this.#setProgress("failed");
    byId("failure").textContent = reason;
  }

  /** @param {"stale" | "partial" | "done" | "failed"} progress */
  #setProgress(progress) {
    const main = /** @type {HTMLElement} */ (document.querySelector("main"));
    main.ariaBusy = String(progress === "stale" || progress === "partial");
    main.classList.toggle("stale", progress === "stale");
    // A failure stays until there is something else to show.
    if (progress === "stale") return;
    main.classList.toggle("failed-to-answer", progress === "failed");
    byId("failure").hidden = progress !== "failed";
  }
}
