//! The marks that several notations share.

use crate::base::error::Diagnostic;
use crate::input::spellings::escaped;
pub(super) use crate::input::spellings::{LINE_COMMENT, is_empty_spelling};

/// Longer arrows come before the arrows that they contain. Most are what a PDF or a word processor
/// makes of `->`.
const ARROWS: [&str; 22] = [
    "--->", "-->", "->", "::=", "==>", "=>", ":=", "→", "⟶", "⇒", "⟹", "➔", "➝", "−−>", "−→", "−>",
    "− >", "- >", "–>", "—>", "\u{f0e0}", "\u{f0ae}",
];
const BARS: [char; 4] = ['|', '∣', '¦', '｜'];

pub(super) const DIALECT_DIRECTIVE: &str = "%dialect";
/// The error of a reader of plain rules that hands the file on to those of extended rules.
pub(super) const LOOKS_EXTENDED: &str = "this looks like EBNF, and cannot be read as it";
pub(super) const ARROW: &str = "->";
pub(super) const EMPTY: &str = "~";

pub(super) fn doubt_of_ebnf() -> Diagnostic {
    Diagnostic::warning("these marks are read as terminals, not as EBNF")
        .cure("quote them if they are terminals; if not, add --from ebnf")
}

/// The arrow that `text` starts with.
pub(super) fn arrow_at(text: &str) -> Option<&'static str> {
    let may_start_arrow = |c: char| matches!(c, '-' | ':' | '=') || !c.is_ascii();
    // This is asked at every character of a line, so most must be ruled out quickly.
    if !text.starts_with(may_start_arrow) {
        return None;
    }
    ARROWS.into_iter().find(|arrow| text.starts_with(arrow))
}

/// The text before the first arrow, the arrow, and the text after it.
pub(super) fn split_at_arrow(line: &str) -> Option<(&str, &'static str, &str)> {
    let (at, arrow) = line
        .char_indices()
        .find_map(|(at, _)| Some((at, arrow_at(&line[at..])?)))?;
    Some((&line[..at], arrow, &line[at + arrow.len()..]))
}

pub(super) fn is_bar(c: char) -> bool {
    BARS.contains(&c)
}

pub(super) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | '″')
}

/// Whether a character can be inside a name such as `E'` or `C_a`.
pub(super) fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || is_prime(c)
}

pub(super) fn is_comment_line(trimmed: &str) -> bool {
    trimmed.starts_with(LINE_COMMENT) || trimmed.starts_with('#')
}

/// A line without the `//` comment at its end.
pub(super) fn uncommented(line: &str) -> &str {
    let comment = line
        .match_indices(LINE_COMMENT)
        .find(|&(at, _)| line[..at].ends_with(char::is_whitespace));
    comment.map_or(line, |(at, _)| &line[..at]).trim()
}

/// The name in a `%start NAME` line.
pub(super) fn start_directive(trimmed: &str) -> Option<&str> {
    let rest = trimmed
        .strip_prefix('%')?
        .trim_start()
        .strip_prefix("start")?;
    rest.starts_with(char::is_whitespace).then(|| rest.trim())
}

/// The start of `text`: as far as a closing mark is looked for, which keeps a line of openings from
/// taking quadratic time.
pub(super) fn near(text: &str) -> &str {
    const REACH: usize = 1024;
    &text[..text.floor_char_boundary(REACH)]
}

/// `text` in quotes, so that it reads back as one terminal.
pub(super) fn quoted(text: &str, preferred: char) -> String {
    let quote = [preferred, '\'', '"']
        .into_iter()
        .find(|&quote| !text.contains(quote))
        .unwrap_or(preferred);
    format!("{quote}{}{quote}", escaped(text, quote))
}
