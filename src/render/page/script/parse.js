// All that is shown of one sentence.
/* global byId, make, Board, Player, Practice, Gallery, Viewer */
/* exported ParseView */

class ParseView {
  #board = new Board();
  #practice = new Practice(this.#board, new Player(this.#board));
  #gallery = new Gallery(this.#board);

  /** @param {PageData} data */
  show(data) {
    byId("verdict").textContent = data.verdict;
    byId("verdict").classList.toggle("rejected", !data.accepted);
    byId("notes").replaceChildren();
    for (const note of data.notes) make(byId("notes"), "li", note);
    byId("table-section").hidden = data.cells.length === 0;
    this.#board.show(data);
    this.#practice.show(data);
    this.#gallery.show(data);
    Viewer.fitAll();
  }
}
