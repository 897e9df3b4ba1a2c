// Puts the page together.
/* global data, byId, make, Board, Player, Practice, Gallery */

byId("verdict").textContent = data.verdict;
byId("verdict").classList.toggle("rejected", !data.accepted);
for (const note of data.notes) make(byId("notes"), "li", note);
byId("table-section").hidden = data.cells.length === 0;

const board = new Board();
new Practice(board, new Player(board));
new Gallery(board);
