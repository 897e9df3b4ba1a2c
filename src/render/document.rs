//! A result of headings, lines and tables, which can be written as text, Markdown or LaTeX.

use unicode_width::UnicodeWidthStr;

use super::out::{HEADING, NO, Out, PLAIN, padded};
use super::renderer::{Format, Renderer};
use super::{latex, markdown};
use crate::base::error::Result;
use crate::base::words::joined;

#[derive(Default)]
pub(super) struct Document(pub(super) Vec<Block>);

pub(super) enum Block {
    Heading(String),
    Paragraph(String),
    /// Its columns are lined up. With a header it is ruled too.
    Table {
        header: Vec<String>,
        rows: Vec<Vec<Cell>>,
    },
}

#[derive(Clone, Default)]
pub(super) struct Cell {
    pub(super) text: String,
    /// It has a conflict, or an error.
    pub(super) is_marked: bool,
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self {
            text: text.into(),
            is_marked: false,
        }
    }
}

impl Document {
    pub(super) fn heading(&mut self, text: impl Into<String>) {
        self.0.push(Block::Heading(text.into()));
    }

    pub(super) fn paragraph(&mut self, text: impl Into<String>) {
        self.0.push(Block::Paragraph(text.into()));
    }

    pub(super) fn table(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: Vec<Vec<Cell>>,
    ) {
        self.0.push(Block::Table {
            header: header.into_iter().map(Into::into).collect(),
            rows,
        });
    }

    /// A table without a header.
    pub(super) fn list(&mut self, rows: Vec<Vec<Cell>>) {
        self.0.push(Block::Table {
            header: Vec::new(),
            rows,
        });
    }

    fn write_text(&self, out: &mut Out) -> Result<()> {
        for (index, block) in self.0.iter().enumerate() {
            let follows_closely = match (index.checked_sub(1).map(|before| &self.0[before]), block)
            {
                (None | Some(Block::Heading(_)), _) => true,
                (Some(Block::Table { header, .. }), Block::Paragraph(_)) => header.is_empty(),
                (Some(Block::Paragraph(_)), Block::Paragraph(_)) => true,
                _ => false,
            };
            if !follows_closely {
                out.line("")?;
            }
            match block {
                Block::Heading(text) => out.heading(text)?,
                Block::Paragraph(text) => out.line(text)?,
                Block::Table { header, rows } => write_text_table(out, header, rows)?,
            }
        }
        Ok(())
    }

    fn write_markdown(&self, out: &mut Out) -> Result<()> {
        let escaped = |text: &str| markdown::escaped(&typeset(text));
        for (index, block) in self.0.iter().enumerate() {
            if index > 0 {
                out.line("")?;
            }
            match block {
                Block::Heading(text) => out.line(format_args!("### {}", escaped(text)))?,
                Block::Paragraph(text) => out.line(escaped(text))?,
                Block::Table { header, rows } => {
                    let columns = column_count(header, rows);
                    let heading = |column| {
                        header
                            .get(column)
                            .map_or(String::new(), |own: &String| escaped(own))
                    };
                    out.line(format_args!(
                        "| {} |\n|{}",
                        joined((0..columns).map(heading), " | "),
                        "---|".repeat(columns)
                    ))?;
                    for row in rows {
                        let text = |cell: &Cell| match cell.is_marked {
                            true => format!("**{}**", escaped(&cell.text)),
                            false => escaped(&cell.text),
                        };
                        out.line(format_args!("| {} |", joined(row.iter().map(text), " | ")))?;
                    }
                }
            }
        }
        Ok(())
    }

    fn write_latex(&self, out: &mut Out) -> Result<()> {
        let escaped = |text: &str| latex::escaped(&typeset(text));
        for block in &self.0 {
            match block {
                Block::Heading(text) => out.line(format_args!(
                    "\\medskip\\noindent\\textbf{{{}}}\\nopagebreak\n",
                    escaped(text)
                ))?,
                Block::Paragraph(text) => {
                    out.line(format_args!("\\noindent {}\n", escaped(text)))?
                }
                Block::Table { header, rows } => {
                    let (bar, rule) = if header.is_empty() {
                        ("", "")
                    } else {
                        ("|", " \\hline")
                    };
                    let columns = format!("l{bar}").repeat(column_count(header, rows));
                    out.line(format_args!(
                        "\\noindent\\begin{{tabular}}{{{bar}{columns}}}{rule}"
                    ))?;
                    // Braces keep a `[` or `*` that starts a row from being taken for a part of
                    // `\\`.
                    let text = |cell: &Cell| {
                        format!(
                            "{}{{{}}}",
                            if cell.is_marked { "\\textbf" } else { "" },
                            escaped(&cell.text)
                        )
                    };
                    if !header.is_empty() {
                        let headings = header.iter().map(|own| text(&own.into()));
                        out.line(format_args!("  {} \\\\{rule}", joined(headings, " & ")))?;
                    }
                    for row in rows {
                        out.line(format_args!(
                            "  {} \\\\",
                            joined(row.iter().map(text), " & ")
                        ))?;
                    }
                    out.line(format_args!("{rule}\\end{{tabular}}\\smallskip\n"))?;
                }
            }
        }
        Ok(())
    }
}

impl Renderer {
    pub(super) fn document(&self, document: &Document, subject: &str) -> Result<String> {
        self.out().fill(|out| match self.format {
            Format::Text => document.write_text(out),
            Format::Markdown => document.write_markdown(out),
            Format::Latex => document.write_latex(out),
            _ => self.lacks(subject),
        })
    }
}

/// One rule, with its arrow as one character. A later arrow is a terminal.
pub(super) fn arrowed(rule: &str) -> String {
    rule.replacen(" -> ", " → ", 1)
}

/// The same for a text that may list several rules.
pub(super) fn typeset(text: &str) -> String {
    joined(text.split_inclusive([',', ';']).map(arrowed), "")
}

fn column_count(header: &[String], rows: &[Vec<Cell>]) -> usize {
    rows.iter().map(Vec::len).fold(header.len(), usize::max)
}

fn write_text_table(out: &mut Out, header: &[String], rows: &[Vec<Cell>]) -> Result<()> {
    let headings: Vec<Cell> = header.iter().map(Cell::from).collect();
    let mut widths = vec![0; column_count(header, rows)];
    for row in rows.iter().chain([&headings]) {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.text.width().max(*width);
        }
    }
    let (indent, gap) = if header.is_empty() {
        ("  ", "   ")
    } else {
        ("", " | ")
    };
    let write_row = |out: &mut Out, row: &[Cell], usual| {
        let painted = |(cell, &width): (&Cell, _)| {
            let text = if cell.text.is_empty() {
                String::new()
            } else {
                out.painted(if cell.is_marked { NO } else { usual }, &cell.text)
            };
            text + &padded("", width - cell.text.width())
        };
        let line = joined(row.iter().zip(&widths).map(painted), gap);
        out.line(format_args!("{indent}{}", line.trim_end()))
    };
    if !header.is_empty() {
        write_row(out, &headings, HEADING)?;
        out.line(joined(widths.iter().map(|&width| "-".repeat(width)), "-+-"))?;
    }
    rows.iter().try_for_each(|row| write_row(out, row, PLAIN))
}
