//! The renderer's settings.

use std::fmt;

use super::out::Out;
use super::table::TableLayout;
use crate::base::error::{Error, Result};
use crate::base::limits::Limits;

/// Writes results as the `cykforest` command does. The user's symbols stay text in every format.
///
/// The look of the formats for people may improve between releases; the JSON only gains keys.
/// A method returns [`Error::Refused`] for a format that it does not have, and [`Error::Limit`] for
/// too large a result.
///
/// ```
/// use cykforest::{Format, Parser, Renderer};
///
/// let forest = Parser::new(&"S -> a S | b".parse()?).parse("ab")?;
/// let drawing = Renderer::new(Format::Ascii).tree(&forest.nth(0)?.unwrap())?;
/// assert_eq!(drawing, "  S\n.-+-.\na   S\n    |\n    b\n");
/// # Ok::<(), cykforest::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Renderer {
    pub(super) format: Format,
    pub(super) has_color: bool,
    pub(super) width: usize,
    pub(super) layout: TableLayout,
    pub(super) limits: Limits,
}

/// Wider drawings are of no use even in a file.
const DEFAULT_WIDTH: usize = 2_000;

impl Renderer {
    /// A renderer without colour.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            has_color: false,
            width: DEFAULT_WIDTH,
            layout: if format == Format::Pyramid {
                TableLayout::Pyramid
            } else {
                TableLayout::Grid
            },
            limits: Limits::default(),
        }
    }

    /// Colours text with ANSI escapes.
    pub fn color(self, has_color: bool) -> Self {
        Self { has_color, ..self }
    }

    /// The columns that a tree may take in [`Format::Text`].
    pub fn width(self, columns: usize) -> Self {
        Self {
            width: columns,
            ..self
        }
    }

    /// Lays a CYK table out in this way.
    pub fn layout(self, layout: TableLayout) -> Self {
        Self { layout, ..self }
    }

    /// Works within these limits.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    pub(super) fn out(&self) -> Out {
        Out::new(self.has_color, self.limits)
    }

    /// The error for a format that `subject` does not have.
    pub(super) fn lacks<T>(&self, subject: &str) -> Result<T> {
        Err(Error::Refused(format!(
            "{subject} cannot be written as {}",
            self.format
        )))
    }

    /// For results that are either text or JSON.
    pub(super) fn text_or_json(
        &self,
        subject: &str,
        text: impl FnOnce(&mut Out) -> Result<()>,
        json: impl FnOnce(&mut Out) -> Result<()>,
    ) -> Result<String> {
        match self.format {
            Format::Text => self.out().fill(text),
            Format::Json => self.out().fill(|out| {
                json(out)?;
                out.push("\n");
                out.expect(0)
            }),
            _ => self.lacks(subject),
        }
    }
}

/// What a [`Renderer`] writes. Each of its methods says which formats it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For reading. A tree is drawn as [`Format::Ascii`], or as an outline if that is too wide.
    Text,
    /// One JSON object on one line.
    Json,
    /// A tree from the top down, with 7-bit lines.
    Ascii,
    /// A tree from the top down, with box-drawing lines.
    Unicode,
    /// A tree on its side, a node a line.
    Outline,
    /// A tree breadth first, a depth a line.
    Levels,
    /// A tree on one line: `(S (A a) b)`.
    Brackets,
    /// Graphviz.
    Dot,
    /// A picture.
    Svg,
    /// LaTeX; trees use the `forest` package.
    Latex,
    /// A table as text, in [`TableLayout::Pyramid`].
    Pyramid,
    /// A Markdown table.
    Markdown,
    /// A tree on one line as treebanks have it: `(S -LRB- (A a_b) -RRB-)`. A rejected sentence is
    /// `()`.
    Penn,
    /// Comma-separated values, for a spreadsheet.
    Csv,
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}
