//! Where each book puts the cell of a span, and what it calls it.

use std::ops::Range;

/// How the cells of a CYK table are arranged and named.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableLayout {
    /// `V[i,j]`, the `j` terminals from position `i`, is in column `i` and row `j`, as in Hopcroft
    /// and Ullman.
    #[default]
    Grid,
    /// The same cells, each over the middle of its span, with the whole sentence on top.
    Pyramid,
    /// `[i,j]`, between the fenceposts `i` and `j`, is in row `i` and column `j`, as in Jurafsky
    /// and Martin.
    Triangle,
}

/// One row of cells.
pub(super) struct Row {
    pub(super) label: String,
    /// How many columns are blank before the first cell.
    pub(super) indent: usize,
    pub(super) spans: Vec<Range<usize>>,
}

impl TableLayout {
    pub(in crate::render) fn cell_name(self, span: &Range<usize>) -> String {
        match self {
            Self::Triangle => format!("[{},{}]", span.start, span.end),
            // An error message names a cell that was asked for, whatever its start.
            Self::Grid | Self::Pyramid => {
                format!("V[{},{}]", span.start.wrapping_add(1), span.len())
            }
        }
    }

    pub(in crate::render) fn legend(self) -> &'static str {
        match self {
            Self::Triangle => {
                "[i,j] is between the fenceposts i and j, of which 0 is before the first terminal"
            }
            Self::Grid | Self::Pyramid => "V[i,j] is the j terminals from position i",
        }
    }

    /// What stands over, or under, the column of a terminal that is counted from 0.
    pub(super) fn column_label(self, column: usize) -> String {
        let letter = if self == Self::Triangle { 'j' } else { 'i' };
        format!("{letter}={}", column + 1)
    }

    /// From the top, for a sentence of this length.
    pub(super) fn rows(self, length: usize) -> impl Iterator<Item = Row> {
        let of_length = move |j: usize| Row {
            label: format!("j={j}"),
            indent: 0,
            spans: (j..=length).map(|to| to - j..to).collect(),
        };
        (0..length).map(move |row| match self {
            Self::Grid => of_length(row + 1),
            Self::Pyramid => of_length(length - row),
            Self::Triangle => Row {
                label: format!("i={row}"),
                indent: row,
                spans: (row + 1..=length).map(|to| row..to).collect(),
            },
        })
    }
}

impl Row {
    /// Each cell's column and span.
    pub(super) fn cells(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        (self.indent..).zip(self.spans.iter().cloned())
    }
}
