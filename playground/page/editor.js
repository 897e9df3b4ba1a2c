// The grammar's text, with its line numbers and the messages about it.
/* global byId, make, makeButton */
/* exported Editor */

class Editor {
  #text = /** @type {HTMLTextAreaElement} */ (byId("grammar-text"));
  #lineCount = 0;

  constructor() {
    this.#text.addEventListener("scroll", () => {
      for (const id of ["line-numbers", "line-marks"]) byId(id).style.translate = `0 ${-this.#text.scrollTop}px`;
    });
  }

  numberLines() {
    const count = this.#text.value.split("\n").length;
    if (count === this.#lineCount) return;
    this.#lineCount = count;
    byId("line-numbers").textContent = Array.from({ length: count }, (_, index) => index + 1).join("\n");
  }

  /** @param {Reading} reading */
  show({ summary, messages }) {
    byId("summary").textContent = summary;
    byId("messages").replaceChildren();
    byId("line-marks").replaceChildren();
    for (const { severity, text, help, place } of messages) {
      const item = make(byId("messages"), "li", "", severity);
      if (place) {
        const [[line]] = place;
        makeButton(item, `Line ${line}`, () => this.#select(place));
        make(byId("line-marks"), "div", "", severity).style.setProperty("--line-number", String(line));
      }
      make(item, "span", `${severity}: ${text}`);
      if (help) make(item, "small", help);
    }
  }

  /** @param {NonNullable<Message["place"]>} place */
  #select([start, end]) {
    this.#text.focus();
    this.#text.setSelectionRange(this.#offset(start), this.#offset(end));
    const lineHeight = parseFloat(getComputedStyle(this.#text).lineHeight);
    this.#text.scrollTop = start[0] * lineHeight - this.#text.clientHeight / 2;
  }

  /**
   * A column counts characters, and an offset UTF-16 units.
   * @param {[number, number]} position
   */
  #offset([line, column]) {
    const lines = this.#text.value.split("\n", line);
    const before = [...(lines.pop() ?? "")].slice(0, column - 1).join("");
    return [...lines, before].join("\n").length;
  }
}
