//! The table's cells as text, Markdown and LaTeX.

use std::ops::Range;

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::TableLayout;
use super::cell::Cells;
use crate::base::error::Result;
use crate::base::words::{joined, visible};
use crate::grammar::terminal_text;
use crate::render::out::{FAINT, HEADING, Out, PLAIN, TERMINAL, centred, padded};
use crate::render::{latex, markdown};

const EMPTY_CELL: &str = "-";

pub(super) fn write_text(out: &mut Out, shown: Cells<'_>) -> Result<()> {
    let table = shown.table;
    let length = table.sentence().len();
    if length == 0 {
        return Ok(());
    }
    let starts: Vec<String> = (0..length)
        .map(|at| shown.layout.column_label(at))
        .collect();
    let terminals: Vec<String> = table
        .terminals()
        .map(|name| terminal_text(name).into_owned())
        .collect();
    let mut widths = Widths {
        label: format!("j={length}").len(),
        columns: (0..length)
            .map(|at| starts[at].len().max(terminals[at].width()))
            .collect(),
    };
    for row in shown.layout.rows(length) {
        for (column, span) in row.cells() {
            widths.columns[column] = cell_text(shown, span).width().max(widths.columns[column]);
        }
    }

    widths.write_row(out, "", &starts, |_| HEADING)?;
    widths.write_row(out, "", &terminals, |_| TERMINAL)?;
    widths.write_separator(out)?;
    for row in shown.layout.rows(length) {
        let mut cells = vec![String::new(); row.indent];
        cells.extend(row.cells().map(|(_, span)| cell_text(shown, span)));
        widths.write_row(out, &row.label, &cells, cell_style)?;
    }
    Ok(())
}

struct Widths {
    /// Of the `j=` before each row.
    label: usize,
    columns: Vec<usize>,
}

impl Widths {
    fn write_row(
        &self,
        out: &mut Out,
        label: &str,
        cells: &[String],
        style_of: fn(&str) -> Style,
    ) -> Result<()> {
        let mut line = out.painted(HEADING, padded(label, self.label));
        for (column, cell) in cells.iter().enumerate() {
            // No line ends in spaces.
            let is_last = column + 1 == cells.len();
            let width = if is_last { 0 } else { self.columns[column] };
            line += if cell.is_empty() { "   " } else { " | " };
            line += &out.painted(style_of(cell), padded(cell, width));
        }
        out.line(line)
    }

    fn write_separator(&self, out: &mut Out) -> Result<()> {
        let dashes = self.columns.iter().map(|&width| "-".repeat(width));
        let under_label = "-".repeat(self.label);
        out.line(format_args!("{under_label}-+-{}", joined(dashes, "-+-")))
    }
}

/// Each cell stands over the middle of its span.
pub(super) fn write_pyramid(out: &mut Out, shown: Cells<'_>) -> Result<()> {
    let table = shown.table;
    let cell_widths = table.spans().map(|span| cell_text(shown, span).width());
    let terminal_widths = table.terminals().map(|name| terminal_text(name).width());
    let widest = cell_widths.chain(terminal_widths).max().unwrap_or(0);
    // A space on each side, and odd: with its bar a cell is then even, and half a cell is whole.
    let width = (widest + 2) | 1;
    let half_cell = width.div_ceil(2);
    for j in (1..=table.sentence().len()).rev() {
        let cells = table.row(j).map(|span| {
            let text = cell_text(shown, span);
            out.painted(cell_style(&text), centred(&text, width))
        });
        let cells = joined(cells, "|");
        let indent = " ".repeat((j - 1) * half_cell);
        out.line(format_args!("{indent}|{cells}|"))?;
    }
    let terminals = table
        .terminals()
        .map(|name| centred(&terminal_text(name), width));
    let terminals = joined(terminals, " ");
    if !terminals.is_empty() {
        let terminals = out.painted(TERMINAL, terminals.trim_end());
        out.line(format_args!(" {terminals}"))?;
    }
    Ok(())
}

fn cell_text(shown: Cells<'_>, span: Range<usize>) -> String {
    let entries = shown.entries(span, |name| visible(name).into_owned());
    or_mark(joined(entries, ","), EMPTY_CELL)
}

fn cell_style(text: &str) -> Style {
    if text == EMPTY_CELL { FAINT } else { PLAIN }
}

/// A cell's text, or `mark` for an empty cell.
fn or_mark(text: String, mark: &str) -> String {
    if text.is_empty() {
        mark.to_owned()
    } else {
        text
    }
}

pub(super) fn write_markdown(out: &mut Out, shown: Cells<'_>) -> Result<()> {
    let Cells { table, layout, .. } = shown;
    let length = table.sentence().len();
    let heading = |(at, name)| {
        format!(
            " {}: {} |",
            layout.column_label(at),
            markdown::escaped(name)
        )
    };
    let headings: String = table.terminals().enumerate().map(heading).collect();
    let alignments = ":-:|".repeat(length);
    out.line(format_args!("| |{headings}\n|---|{alignments}"))?;
    let cell = |(_, span)| or_mark(joined(shown.entries(span, markdown::escaped), ", "), "∅");
    for row in layout.rows(length) {
        let cells = joined(row.cells().map(cell), " | ");
        let before = " |".repeat(row.indent);
        let after = " |".repeat(length - row.indent - row.spans.len());
        out.line(format_args!(
            "| **{}** |{before} {cells} |{after}",
            row.label
        ))?;
    }
    out.line(format_args!("\n{}.", markdown::escaped(layout.legend())))
}

pub(super) fn write_latex(out: &mut Out, shown: Cells<'_>) -> Result<()> {
    let Cells { table, layout, .. } = shown;
    let length = table.sentence().len();
    let write_headings = |out: &mut Out| {
        write_latex_headings(
            out,
            (0..length).map(|at| format!("${}$", layout.column_label(at))),
        )?;
        write_latex_headings(out, table.terminals().map(latex::terminal))
    };
    out.line(format_args!("% {}.", layout.legend()))?;
    out.line(format_args!(
        "\\begin{{tabular}}{{r|{}}}",
        "c|".repeat(length)
    ))?;
    if layout != TableLayout::Pyramid {
        write_headings(out)?;
    }
    let cell = |(_, span)| {
        or_mark(
            joined(shown.entries(span, latex::escaped), ", "),
            "$\\emptyset$",
        )
    };
    for (number, row) in layout.rows(length).enumerate() {
        // LaTeX counts columns from 1, and the first has the labels.
        let line = format!(
            "  \\cline{{{}-{}}}",
            2 + row.indent,
            1 + row.indent + row.spans.len()
        );
        if number == 0 || layout == TableLayout::Pyramid {
            out.line(&line)?;
        }
        let mut cells = vec![format!("${}$", row.label)];
        if row.indent > 0 {
            cells[0] = format!("\\multicolumn{{1}}{{r}}{{{}}}", cells[0]);
            cells.push(format!("\\multicolumn{{{}}}{{c|}}{{}}", row.indent));
        }
        cells.extend(row.cells().map(cell));
        out.line(format_args!("  {} \\\\", cells.join(" & ")))?;
        if number + 1 == length || layout != TableLayout::Pyramid {
            out.line(&line)?;
        }
    }
    if layout == TableLayout::Pyramid {
        write_headings(out)?;
    }
    out.line("\\end{tabular}")
}

/// A row without vertical lines, and with nothing over the labels.
fn write_latex_headings(out: &mut Out, headings: impl Iterator<Item = String>) -> Result<()> {
    let cells = std::iter::once(String::new())
        .chain(headings)
        .map(|text| format!("\\multicolumn{{1}}{{c}}{{{text}}}"));
    out.line(format_args!("  {} \\\\", joined(cells, " & ")))
}
