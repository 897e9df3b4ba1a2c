//! Divides a right side at spaces, bars, quotes and comments.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::base::error::{Diagnostic, Result};
use crate::base::normalize::composed;
use crate::input::spellings::escape_at;
use crate::notation::bnf;
use crate::notation::marks::{self, near};
use crate::notation::reader::Reader;
use crate::notation::report::Span;

/// After a `#`, a word with fewer small letters could be symbols.
const SHORTEST_PROSE_WORD: usize = 3;

/// A part of a right side.
#[derive(Clone, Debug)]
pub(super) struct Piece<'t> {
    pub(super) kind: PieceKind,
    pub(super) text: Cow<'t, str>,
    pub(super) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PieceKind {
    /// Unquoted text without spaces: one symbol or several.
    Bare,
    Quoted,
    /// A nonterminal in angle brackets.
    Bracketed,
    Bar,
}

impl<'t> Piece<'t> {
    /// Curly and typographic primes become straight ones, so that `E’` is `E'`.
    pub(super) fn bare(text: &'t str, span: Span) -> Self {
        let text = if text.contains(['’', '′', '″']) {
            text.replace(['’', '′'], "'").replace('″', "''").into()
        } else {
            text.into()
        };
        Self {
            kind: PieceKind::Bare,
            text,
            span,
        }
    }

    pub(super) fn bar(at: usize) -> Self {
        Self {
            kind: PieceKind::Bar,
            text: "".into(),
            span: at..at,
        }
    }

    pub(super) fn bare_text(&self) -> Option<&str> {
        (self.kind == PieceKind::Bare).then_some(&self.text)
    }
}

/// What ends a run of bare text.
struct Break<'t> {
    /// The kind and text of the piece that it is; `None` for space or a comment.
    piece: Option<(PieceKind, Cow<'t, str>)>,
    length: usize,
}

impl<'t> Break<'t> {
    fn skipped(length: usize) -> Self {
        Self {
            piece: None,
            length,
        }
    }

    fn piece(kind: PieceKind, text: Cow<'t, str>, length: usize) -> Self {
        Self {
            piece: Some((kind, text)),
            length,
        }
    }
}

/// What holds for the whole file.
pub(super) struct Scanner<'t> {
    pub(super) has_brackets: bool,
    /// Whether some head ends in a prime, so that a `'` after a name is no quote.
    pub(super) has_primed_names: bool,
    /// The left sides, if names are verbatim.
    pub(super) verbatim_heads: Option<FxHashSet<&'t str>>,
    /// The arrow of the rule that is being read.
    pub(super) arrow: &'static str,
    /// If not, the arrow's mark can be a terminal too.
    pub(super) has_usual_arrow: bool,
    pub(super) breaks_seen: usize,
    pub(super) has_noted_hash: bool,
    /// The `//` comments after rules, with their slashes.
    pub(super) comments: Vec<&'t str>,
}

impl<'t> Scanner<'t> {
    /// Adds the pieces of `text` to `pieces`. Returns the rest of the line if another rule starts
    /// on it.
    pub(super) fn scan(
        &mut self,
        reader: &mut Reader<'t>,
        text: &'t str,
        pieces: &mut Vec<Piece<'t>>,
    ) -> Result<Option<&'t str>> {
        if let Some(heads) = &self.verbatim_heads {
            let count_before = pieces.len();
            scan_verbatim(reader, text, heads, pieces);
            self.breaks_seen += pieces.len() - count_before;
            reader.check_size(self.breaks_seen)?;
            return Ok(None);
        }
        let base = reader.span(text).start;
        let mut at = 0;
        let mut bare_from = 0;
        loop {
            let (before, rest) = text.split_at(at);
            let bare = &text[bare_from..at];
            let next_rule = self.next_rule(rest);
            let is_end =
                rest.is_empty() || next_rule.is_some() || self.starts_comment(reader, before, rest);
            let found = if is_end {
                Some(Break::skipped(0))
            } else {
                self.break_at(reader, bare, rest)
            };
            let Some(Break { piece, length }) = found else {
                at += rest.ceil_char_boundary(1);
                continue;
            };
            if !bare.is_empty() {
                pieces.push(Piece::bare(bare, base + bare_from..base + at));
            }
            if let Some((kind, text)) = piece {
                let span = base + at..base + at + length;
                pieces.push(Piece { kind, text, span });
            }
            // About every other break is only a space.
            self.breaks_seen += 1;
            reader.check_size(self.breaks_seen / 2)?;
            if is_end {
                if rest.starts_with(marks::LINE_COMMENT) {
                    self.comments.push(rest);
                }
                return Ok(next_rule);
            }
            at += length;
            bare_from = at;
        }
    }

    /// In `S -> a; T -> b` the second rule, when `rest` starts at the semicolon.
    fn next_rule(&self, rest: &'t str) -> Option<&'t str> {
        let rule = rest.strip_prefix([';', ','])?.trim_start();
        let after_head = rule.trim_start_matches(marks::is_word_char);
        // After a comma, `name :` or `name =` is more likely a part of the right side.
        let has_head = if self.has_usual_arrow {
            rule.starts_with(char::is_alphabetic)
        } else {
            rule.starts_with(char::is_uppercase) && !self.arrow.is_empty() && self.arrow != "-"
        };
        (has_head && after_head.trim_start().starts_with(self.arrow)).then_some(rule)
    }

    /// Whatever ends the bare text `before` at the start of `rest`.
    fn break_at(&self, reader: &mut Reader<'t>, before: &str, rest: &'t str) -> Option<Break<'t>> {
        let first = rest.chars().next()?;
        if first.is_whitespace() {
            return Some(Break::skipped(rest.len() - rest.trim_start().len()));
        }
        if marks::is_bar(first) {
            if rest.starts_with("||") {
                let message = "`||` is read as two bars, with an empty alternative between them";
                let cure = "quote it if it is a terminal; write ~ for the empty string";
                reader.report_on(&rest[.."||".len()], Diagnostic::warning(message).cure(cure));
            }
            return Some(Break::piece(PieceKind::Bar, "|".into(), first.len_utf8()));
        }
        if before.is_empty()
            && let Some(comment) = rest.strip_prefix("/* ")
            && let Some(length) = near(comment).find("*/")
        {
            return Some(Break::skipped(length + "/* */".len()));
        }
        if self.has_brackets
            && let Some((name, length)) = bnf::bracketed_at(rest)
        {
            return Some(Break::piece(PieceKind::Bracketed, name, length));
        }
        if self.has_usual_arrow && rest.starts_with(self.arrow) {
            let error = Diagnostic::error("a second arrow in one rule");
            let cure = "start each rule on a line of its own, or quote an arrow that is a terminal";
            reader.report_on(&rest[..self.arrow.len()], error.cure(cure));
            return Some(Break::skipped(self.arrow.len()));
        }
        let (content, length) = self.quotation(reader, before, rest, first)?;
        Some(Break::piece(PieceKind::Quoted, content, length))
    }

    /// The content of the quotes that `rest` starts with, and the length with the quotes.
    fn quotation(
        &self,
        reader: &mut Reader<'t>,
        before: &str,
        rest: &'t str,
        opening: char,
    ) -> Option<(Cow<'t, str>, usize)> {
        // Word processors often curl a quote the wrong way.
        let closings: &[char] = match opening {
            '\'' => &['\''],
            '"' => &['"'],
            '‘' | '’' => &['’', '‘', '\''],
            '“' | '”' | '„' => &['”', '“', '„', '"'],
            _ => return None,
        };
        let inside = &rest[opening.len_utf8()..];
        let found = unquote(inside, closings)
            .map(|(content, length)| (content, length + opening.len_utf8()));
        if marks::is_prime(opening) && before.ends_with(marks::is_word_char) {
            // `E'+'T` quotes a plus, unless names have primes; `rock'n'roll` quotes nothing.
            let is_terminal = |content: &str| {
                !content.is_empty()
                    && !content.contains(char::is_whitespace)
                    && (before.ends_with(char::is_uppercase)
                        || !content.starts_with(char::is_alphabetic))
            };
            return found.filter(|(content, _)| !self.has_primed_names && is_terminal(content));
        }
        let quote_a_quote = "a quote that is a terminal goes inside the other kind, as in \"'\"";
        let starts_text = inside.starts_with(|c: char| !c.is_whitespace() && !marks::is_bar(c));
        let is_padded =
            |text: &str| !text.trim().is_empty() && text.starts_with(' ') && text.ends_with(' ');
        match &found {
            None if before.is_empty() && starts_text => {
                let error = Diagnostic::error("this quote is never closed");
                reader.report_on(rest, error.cure(format!("close it; {quote_a_quote}")));
                return Some(("".into(), rest.len()));
            }
            // In `" S "` the quotes were probably meant as two terminals.
            Some((content, length)) if is_padded(content) => {
                let warning =
                    Diagnostic::warning("all that is between these quotes is read as one terminal");
                reader.report_on(&rest[..*length], warning.cure(quote_a_quote));
            }
            _ => {}
        }
        found
    }

    /// `//` always starts a comment after a space. `#` does so when it is set apart or prose
    /// follows.
    fn starts_comment(&mut self, reader: &mut Reader<'_>, before: &str, rest: &str) -> bool {
        if !rest.starts_with(['/', '#']) {
            return false;
        }
        let after_space = before.ends_with(char::is_whitespace);
        if let Some(remark) = rest.strip_prefix(marks::LINE_COMMENT) {
            return after_space || remark.starts_with(' ');
        }
        let remark = match rest.strip_prefix('#') {
            Some(remark) if after_space => near(remark),
            _ => return false,
        };
        // At either end of an alternative, `#` is a terminal.
        let is_first = before.trim().is_empty() || before.trim_end().ends_with(marks::is_bar);
        let could_be_bar = |c| marks::is_bar(c) || c == '/' || c == ',';
        let is_last = remark.trim().is_empty() || remark.trim_start().starts_with(could_be_bar);
        if is_first || is_last {
            return false;
        }
        let is_prose =
            |word: &str| word.chars().filter(|c| c.is_lowercase()).count() >= SHORTEST_PROSE_WORD;
        let is_set_apart = before.ends_with("  ") || before.ends_with('\t');
        let has_prose = remark.split_whitespace().any(is_prose);
        if !is_set_apart && has_prose && !self.has_noted_hash {
            self.has_noted_hash = true;
            let warning = Diagnostic::warning("`#` is read as the start of a comment");
            let cure = "quote it if it is a terminal; if not, put two spaces before it";
            reader.report_on(rest, warning.cure(cure));
        }
        is_set_apart || has_prose
    }
}

/// Only white space ends a piece, and quotes count only around a whole terminal.
fn scan_verbatim<'t>(
    reader: &Reader<'t>,
    text: &'t str,
    heads: &FxHashSet<&str>,
    pieces: &mut Vec<Piece<'t>>,
) {
    let mut rest = text.trim_start();
    while let Some(word) = rest.split_whitespace().next() {
        let (kind, text, length) = match whole_quotation(rest) {
            _ if heads.contains(word) => (PieceKind::Bare, word.into(), word.len()),
            Some((content, length)) => (PieceKind::Quoted, content, length),
            None if word == "|" => (PieceKind::Bar, word.into(), word.len()),
            // This is a word here, and no spelling of the empty string.
            None if word == "&" => (PieceKind::Quoted, word.into(), word.len()),
            None => (PieceKind::Bare, word.into(), word.len()),
        };
        let span = reader.span(&rest[..length]);
        pieces.push(Piece { kind, text, span });
        rest = rest[length..].trim_start();
    }
}

fn whole_quotation(text: &str) -> Option<(Cow<'_, str>, usize)> {
    let quote = text.chars().next().filter(|&c| c == '\'' || c == '"')?;
    let (content, length) = unquote(near(&text[1..]), &[quote])?;
    let ends_word = text[1 + length..]
        .chars()
        .next()
        .is_none_or(char::is_whitespace);
    let is_terminal = !content.is_empty() && content.trim() == content && !content.contains(" | ");
    (ends_word && is_terminal).then_some((content, 1 + length))
}

/// The text up to the closing quote with its escapes undone, and its length with that quote.
fn unquote<'t>(inside: &'t str, closings: &[char]) -> Option<(Cow<'t, str>, usize)> {
    let (end, closing) = inside.char_indices().find(|(_, c)| closings.contains(c))?;
    let plain = &inside[..end];
    let length = end + closing.len_utf8();
    // `'\'` is a backslash, and `'\''` is a quote.
    let is_lone_backslash = plain == "\\" && !inside[length..].starts_with(closings);
    if !plain.contains('\\') || is_lone_backslash {
        return Some((plain.into(), length));
    }
    let mut content = String::new();
    let mut rest = inside;
    loop {
        if let Some(after) = rest.strip_prefix(closings) {
            // An escape can stand for a character that is not clean.
            let content = composed(&content).into_owned();
            return Some((content.into(), inside.len() - after.len()));
        }
        let first = rest.chars().next()?;
        let (c, after) = escape_at(rest).unwrap_or((first, &rest[first.len_utf8()..]));
        content.push(c);
        rest = after;
    }
}
