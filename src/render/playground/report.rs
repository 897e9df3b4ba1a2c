//! A report: blocks, which the page draws one below the other.

use serde_json::{Value, json};

use super::{renderer, too_large_to_show};
use crate::base::error::Result;
use crate::base::words::joined;
use crate::render::document::{Block, Cell, Document, typeset};
use crate::render::out::Out;
use crate::render::renderer::Format;

/// The page's own thread lays a report out, so a larger one is refused.
const MOST_CELLS: usize = 25_000;
const MOST_TEXT_BYTES: usize = 400_000;

#[derive(Default)]
pub(super) struct Report {
    blocks: Vec<Value>,
    /// A slower question, whose report continues this one.
    pub(super) next: Option<&'static str>,
    cell_count: usize,
    text_bytes: usize,
}

impl Report {
    /// `is_yes` is `None` if that is not known.
    pub(super) fn verdict(&mut self, text: &str, is_yes: Option<bool>) {
        self.blocks
            .push(json!({ "kind": "verdict", "text": text, "isYes": is_yes }));
    }

    pub(super) fn heading(&mut self, text: &str) {
        self.add_text("heading", text);
    }

    pub(super) fn paragraph(&mut self, text: &str) {
        self.add_text("paragraph", text);
    }

    /// Lines, as the command prints them.
    pub(super) fn lines(&mut self, write: impl FnOnce(&mut Out) -> Result<()>) -> Result<()> {
        let text = text_of(write)?;
        // The command indents what stands under a heading.
        let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
        let shared = text.lines().map(indent).min().unwrap_or(0);
        let lines = joined(text.lines().map(|line| &line[shared..]), "\n");
        self.add_text("text", lines.trim_start_matches('\n'));
        Ok(())
    }

    /// A file's text, which can be taken into the editor.
    pub(super) fn grammar(&mut self, text: &str) {
        self.add_text("grammar", text);
    }

    pub(super) fn picture(&mut self, svg: String) {
        self.blocks.push(json!({ "kind": "picture", "svg": svg }));
    }

    pub(super) fn sentences(&mut self, rows: Vec<Value>) {
        self.blocks
            .push(json!({ "kind": "sentences", "rows": rows }));
    }

    pub(super) fn table(&mut self, header: &[impl AsRef<str>], rows: &[Vec<Cell>]) {
        let header: Value = header.iter().map(AsRef::as_ref).collect();
        let rows = self.rows_data(rows);
        self.blocks
            .push(json!({ "kind": "table", "header": header, "rows": rows }));
    }

    /// A list with a heading and no remarks, as an item set is, becomes a box. Boxes share rows.
    pub(super) fn document(&mut self, document: &Document) {
        let mut rest = document.0.as_slice();
        while let Some((first, others)) = rest.split_first() {
            let mut boxes = Vec::new();
            while let [
                Block::Heading(title),
                Block::Table { header, rows },
                Block::Heading(_),
                ..,
            ] = rest
                && header.is_empty()
            {
                boxes.push(json!({ "title": title, "rows": self.rows_data(rows) }));
                rest = &rest[2..];
            }
            if !boxes.is_empty() {
                self.blocks.push(json!({ "kind": "boxes", "boxes": boxes }));
                continue;
            }
            match first {
                Block::Heading(text) => self.heading(text),
                Block::Paragraph(text) => self.paragraph(text),
                Block::Table { header, rows } => self.table(header, rows),
            }
            rest = others;
        }
    }

    pub(super) fn into_data(self) -> Result<Value> {
        if self.cell_count > MOST_CELLS || self.text_bytes > MOST_TEXT_BYTES {
            return Err(too_large_to_show());
        }
        Ok(json!({ "blocks": self.blocks, "next": self.next }))
    }

    fn add_text(&mut self, kind: &str, text: &str) {
        self.text_bytes += text.len();
        self.blocks.push(json!({ "kind": kind, "text": text }));
    }

    fn rows_data(&mut self, rows: &[Vec<Cell>]) -> Value {
        for cell in rows.iter().flatten() {
            self.cell_count += 1;
            self.text_bytes += cell.text.len();
        }
        let cell_data =
            |cell: &Cell| json!({ "text": typeset(&cell.text), "isMarked": cell.is_marked });
        rows.iter()
            .map(|row| row.iter().map(cell_data).collect::<Value>())
            .collect()
    }
}

pub(super) fn text_of(write: impl FnOnce(&mut Out) -> Result<()>) -> Result<String> {
    renderer(Format::Text).out().fill(write)
}
