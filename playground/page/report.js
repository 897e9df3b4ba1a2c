// Draws a report: the answer to any question that is not about one sentence.
/* global byId, make, makeButton, makeSaveButton, Viewer */
/* exported ReportView */

/** @typedef {{ useGrammar: (text: string) => void, useSentence: (text: string) => void }} ReportActions */

class ReportView {
  #actions;
  #report = byId("report");

  /** @param {ReportActions} actions */
  constructor(actions) {
    this.#actions = actions;
  }

  /** @param {Block[]} blocks */
  show(blocks) {
    this.#report.replaceChildren();
    this.append(blocks);
  }

  /** @param {Block[]} blocks */
  append(blocks) {
    for (const block of blocks) this.#add(block);
    Viewer.fitAll();
  }

  /** @param {Block} block */
  #add(block) {
    switch (block.kind) {
      case "verdict":
        return make(this.#report, "p", block.text, block.isYes === null ? "verdict" : `verdict ${block.isYes ? "yes" : "no"}`);
      case "heading":
        return make(this.#report, "h3", block.text);
      case "paragraph":
        return make(this.#report, "p", block.text);
      case "text":
        return make(this.#report, "pre", block.text);
      case "grammar":
        make(this.#report, "pre", block.text);
        return makeButton(this.#report, "Use this grammar", () => this.#actions.useGrammar(block.text));
      case "picture":
        return this.#addPicture(block.svg);
      case "table":
        return this.#addTable(this.#report, block.header, block.rows);
      case "boxes":
        return this.#addBoxes(block.boxes);
      case "sentences":
        return this.#addSentences(block.rows);
    }
  }

  /** @param {string} svg markup in which the program has escaped every symbol */
  #addPicture(svg) {
    const bar = make(this.#report, "div", "", "bar");
    const picture = make(this.#report, "div");
    picture.innerHTML = svg;
    makeSaveButton(new Viewer(picture, bar).tools, "trees", () => svg);
  }

  /**
   * @param {HTMLElement} parent
   * @param {string[]} header
   * @param {TableCell[][]} rows
   */
  #addTable(parent, header, rows) {
    const table = make(make(parent, "div", "", "scroll"), "table", "", header.length > 0 ? "ruled" : "");
    if (header.length > 0) {
      const row = make(table, "tr");
      for (const text of header) make(row, "th", text);
    }
    for (const cells of rows) {
      const row = make(table, "tr");
      for (const cell of cells) make(row, "td", cell.text, cell.isMarked ? "marked" : "");
    }
  }

  /** @param {Box[]} boxes */
  #addBoxes(boxes) {
    const holder = make(this.#report, "div", "", "boxes");
    for (const { title, rows } of boxes) {
      const box = make(holder, "div");
      make(box, "h3", title);
      this.#addTable(box, [], rows);
    }
  }

  /** @param {Extract<Block, { kind: "sentences" }>["rows"]} rows */
  #addSentences(rows) {
    const table = make(this.#report, "table");
    for (const { sentence, isAccepted, verdict } of rows) {
      const row = make(table, "tr");
      makeButton(make(row, "td"), sentence || "ε", () => this.#actions.useSentence(sentence)).title = "Show its table and trees";
      make(row, "td", verdict, isAccepted ? "yes" : "no");
    }
  }
}
