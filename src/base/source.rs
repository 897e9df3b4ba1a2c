//! The text that a grammar was read from, and lines and columns in it.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use super::normalize::{Changes, composed};

/// A place in a grammar or a sentence. It displays as `line:column`.
///
/// [`Rule::source`](crate::Rule::source) and [`Diagnostic::source`](crate::Diagnostic::source) give
/// a range of these, which ends just after its last character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    line: usize,
    column: usize,
}

impl Position {
    const FIRST: Self = Self { line: 1, column: 1 };

    /// That of the byte `at` of `text`.
    pub(crate) fn in_text(text: &str, at: usize) -> Self {
        Self::FIRST.after(&text[..at])
    }

    /// The line, from 1.
    pub fn line(self) -> usize {
        self.line
    }

    /// The column, from 1, in characters (`char`s) as the file has them. A tab is one character.
    pub fn column(self) -> usize {
        self.column
    }

    /// The position after `text`, which starts here.
    fn after(self, text: &str) -> Self {
        match text.rsplit_once('\n') {
            Some((lines, last_line)) => Self {
                line: self.line + memchr::memchr_iter(b'\n', lines.as_bytes()).count() + 1,
                column: 1 + last_line.chars().count(),
            },
            None => Self {
                line: self.line,
                column: self.column + text.chars().count(),
            },
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.line, self.column)
    }
}

/// Where `part`, a slice of `text`, lies in it.
#[inline]
pub(crate) fn span_in(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    debug_assert!(start + part.len() <= text.len(), "not a slice of the text");
    start..start + part.len()
}

/// A grammar's text. Readers work in bytes of the clean text; people count in the written one.
#[derive(Debug)]
pub(crate) struct Source {
    written: String,
    /// `None` if the written text is clean as it is.
    clean: Option<String>,
    changes: OnceLock<Changes>,
}

impl Source {
    pub(crate) fn new(written: String) -> Self {
        let clean = Some(composed(&written)).filter(|clean| *clean != written);
        Self {
            clean: clean.map(Cow::into_owned),
            written,
            changes: OnceLock::new(),
        }
    }

    /// For a notation in which every character counts.
    pub(crate) fn verbatim(written: String) -> Self {
        Self {
            written,
            clean: None,
            changes: OnceLock::new(),
        }
    }

    pub(crate) fn written(&self) -> &str {
        &self.written
    }

    /// The clean text.
    pub(crate) fn text(&self) -> &str {
        self.clean.as_deref().unwrap_or(&self.written)
    }

    /// The positions of some bytes of the clean text.
    pub(crate) fn locate(&self, bytes: Range<usize>) -> Range<Position> {
        let Range { start, end } = self.written_bytes(bytes);
        let first = Position::FIRST.after(&self.written[..start]);
        first..first.after(&self.written[start..end])
    }

    /// The same for many ranges, in one pass: counting from the start of the text, or even of the
    /// line, for each rule would take quadratic time.
    pub(crate) fn locate_all(&self, ranges: &[Range<usize>]) -> Vec<Range<Position>> {
        let mut offsets = Vec::with_capacity(2 * ranges.len());
        for range in ranges {
            let Range { start, end } = self.written_bytes(range.clone());
            offsets.extend([start, end]);
        }
        let mut in_text_order: Vec<usize> = (0..offsets.len()).collect();
        in_text_order.sort_by_key(|&index| offsets[index]);

        let mut positions = vec![Position::FIRST; offsets.len()];
        let mut position = Position::FIRST;
        let mut reached = 0;
        for index in in_text_order {
            position = position.after(&self.written[reached..offsets[index]]);
            reached = offsets[index];
            positions[index] = position;
        }
        let (pairs, _) = positions.as_chunks();
        pairs.iter().map(|&[start, end]| start..end).collect()
    }

    /// A reader may point into a character, or just past the end of the text.
    fn written_bytes(&self, bytes: Range<usize>) -> Range<usize> {
        let start = self.text().floor_char_boundary(bytes.start);
        let end = self.text().ceil_char_boundary(bytes.end.max(start));
        if self.clean.is_none() {
            return start..end;
        }
        let changes = self.changes.get_or_init(|| Changes::of(&self.written));
        changes.written(start..end)
    }
}
