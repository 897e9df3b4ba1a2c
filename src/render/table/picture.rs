//! The table as SVG.

use std::ops::Range;

use super::TableLayout;
use super::cell::Cells;
use crate::base::error::Result;
use crate::base::limits::Limit;
use crate::base::words::{joined, visible};
use crate::grammar::terminal_text;
use crate::render::answer::span_text;
use crate::render::out::Out;
use crate::render::svg::{self, Look, MARGIN};

const CELL_HEIGHT: i64 = 40;
const NARROWEST_CELL: i64 = 56;
const LINE_HEIGHT: i64 = 20;
const LABELS_WIDTH: i64 = 44;
/// Of the terminals and their numbers.
const SENTENCE_HEIGHT: i64 = 56;
const ENTRIES_A_LINE: usize = 3;

pub(super) fn write(out: &mut Out, shown: Cells<'_>) -> Result<()> {
    let Cells { table, layout, .. } = shown;
    let length = table.sentence().len();
    out.limits
        .check(Limit::Nodes, length * length * 4, "the picture")?;
    let text_width = |text: &str| svg::label_width(text) + LINE_HEIGHT / 2;
    let mut cell_width = NARROWEST_CELL;
    let mut cell_height = CELL_HEIGHT;
    for lines in table.spans().map(|span| cell_lines(shown, span)) {
        cell_width = lines
            .iter()
            .map(|line| text_width(line))
            .fold(cell_width, i64::max);
        cell_height = cell_height.max((lines.len() as i64 + 1) * LINE_HEIGHT);
    }
    cell_width = table
        .terminals()
        .map(|name| text_width(&terminal_text(name)))
        .fold(cell_width, i64::max);

    let cells_width = length as i64 * cell_width;
    let cells_height = length as i64 * cell_height;
    let width = (LABELS_WIDTH + cells_width).max(svg::caption_width(layout.legend())) + 2 * MARGIN;
    let height = SENTENCE_HEIGHT + cells_height + LINE_HEIGHT + 3 * MARGIN;
    let left = (width - cells_width + LABELS_WIDTH) / 2;
    let (cells_top, terminals_y, numbers_y) = match layout {
        TableLayout::Pyramid => (
            MARGIN,
            MARGIN + cells_height + LINE_HEIGHT,
            MARGIN + cells_height + SENTENCE_HEIGHT - 6,
        ),
        _ => (
            MARGIN + SENTENCE_HEIGHT,
            MARGIN + SENTENCE_HEIGHT - LINE_HEIGHT,
            MARGIN + 12,
        ),
    };
    svg::open(
        out,
        width,
        height,
        &format!("CYK table of {}", span_text(table.sentence(), 0..length)),
    )?;
    for (column, name) in table.terminals().enumerate() {
        let x = left + column as i64 * cell_width + cell_width / 2;
        svg::caption(out, (x, numbers_y), &layout.column_label(column))?;
        svg::label(
            out,
            (x, terminals_y),
            &terminal_text(name),
            Look::Terminal,
            None,
        )?;
    }
    for (row, number) in layout.rows(length).zip(0..) {
        let top = cells_top + number * cell_height;
        let middle = top + cell_height / 2;
        let shift = match layout {
            TableLayout::Pyramid => (length - row.spans.len()) as i64 * cell_width / 2,
            _ => 0,
        };
        let row_left = left + shift + row.indent as i64 * cell_width;
        svg::caption(out, (row_left - LABELS_WIDTH / 2, middle + 4), &row.label)?;
        for (column, span) in row.cells() {
            let x = left + shift + column as i64 * cell_width;
            let look = if span.len() == length && table.is_accepted() {
                Look::Marked
            } else {
                Look::Boxed
            };
            let lines = cell_lines(shown, span);
            svg::frame(
                out,
                (x, top),
                (cell_width, cell_height),
                if lines.is_empty() { Look::Panel } else { look },
            )?;
            for (line, index) in lines.iter().zip(0..) {
                let y = middle + index * LINE_HEIGHT - (lines.len() as i64 - 1) * LINE_HEIGHT / 2;
                svg::label(out, (x + cell_width / 2, y), line, Look::Plain, None)?;
            }
        }
    }
    svg::caption(out, (width / 2, height - MARGIN), layout.legend())?;
    out.line("</svg>")
}

fn cell_lines(shown: Cells<'_>, span: Range<usize>) -> Vec<String> {
    let entries: Vec<String> = shown
        .entries(span, |name| visible(name).into_owned())
        .collect();
    entries
        .chunks(ENTRIES_A_LINE)
        .map(|line| joined(line, ", "))
        .collect()
}
