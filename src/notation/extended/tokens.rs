//! The tokens that the extended notations share, and the cursor with which each finds them.

use super::Remark;
use crate::grammar::{Copies, Operation};
use crate::notation::report::Span;

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: TokenKind,
    pub(super) span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum TokenKind {
    /// A name and the mark that defines it.
    Head(String),
    Operand(Operation),
    Open(Bracket),
    Close(Bracket),
    Bar,
    /// Between the items of a sequence.
    Comma,
    Minus,
    Ellipsis,
    /// A repetition that stands before its operand, as in `1*2digit` or `3 * digit`.
    Prefix(Copies),
    Suffix(Copies),
    /// The mark that ends a rule.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Bracket {
    Group,
    Option,
    Repetition,
}

impl TokenKind {
    pub(super) fn literal(text: impl Into<String>) -> Self {
        Self::Operand(Operation::Literal(text.into()))
    }

    pub(super) fn name(name: impl Into<String>) -> Self {
        Self::Operand(Operation::Name(name.into()))
    }

    /// A bracket, or one of `?`, `*` and `+`.
    pub(super) fn of_mark(mark: char) -> Option<Self> {
        Some(match mark {
            '(' => Self::Open(Bracket::Group),
            ')' => Self::Close(Bracket::Group),
            '[' => Self::Open(Bracket::Option),
            ']' => Self::Close(Bracket::Option),
            '{' => Self::Open(Bracket::Repetition),
            '}' => Self::Close(Bracket::Repetition),
            '?' => Self::Suffix(Copies::OPTION),
            '*' => Self::Suffix(Copies::STAR),
            '+' => Self::Suffix(Copies::PLUS),
            _ => return None,
        })
    }

    /// Whether an operand can end with it.
    pub(super) fn ends_operand(&self) -> bool {
        matches!(self, Self::Operand(_) | Self::Close(_) | Self::Suffix(_))
    }
}

/// The first class, or suffix that clings to its operand alone: what plain rules hardly have.
pub(super) fn telltale(tokens: &[Token]) -> Option<Span> {
    let is_telltale = |at: usize| match tokens[at].kind {
        TokenKind::Operand(Operation::Class(_)) => true,
        TokenKind::Suffix(_) => {
            let span = &tokens[at].span;
            let is_infix = tokens.get(at + 1).is_some_and(|next| {
                next.span.start == span.end
                    && matches!(next.kind, TokenKind::Operand(_) | TokenKind::Open(_))
            });
            tokens[at - 1].span.end == span.start && !is_infix
        }
        _ => false,
    };
    (1..tokens.len())
        .find(|&at| is_telltale(at))
        .map(|at| tokens[at].span.clone())
}

/// A place in a text, which only moves on.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    text: &'t str,
    pub(super) at: usize,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text, at: 0 }
    }

    pub(super) fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn next(&mut self) -> Option<char> {
        let next = self.peek()?;
        self.at += next.len_utf8();
        Some(next)
    }

    /// Moves over `prefix`, if that comes next.
    pub(super) fn take(&mut self, prefix: &str) -> bool {
        let is_next = self.rest().starts_with(prefix);
        if is_next {
            self.at += prefix.len();
        }
        is_next
    }

    pub(super) fn take_while(&mut self, is_taken: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let taken = &rest[..rest.len() - rest.trim_start_matches(is_taken).len()];
        self.at += taken.len();
        taken
    }

    /// Text that was copied from a page has invisible characters too.
    pub(super) fn skip_blanks(&mut self) -> &'t str {
        self.take_while(|c| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
    }

    pub(super) fn skip_line(&mut self) {
        self.take_while(|c| c != '\n');
    }

    /// A number that is too large becomes the largest, which the limits then refuse.
    pub(super) fn number(&mut self, radix: u32) -> Option<u64> {
        let digits = self.take_while(|c| c.is_digit(radix));
        (!digits.is_empty()).then(|| u64::from_str_radix(digits, radix).unwrap_or(u64::MAX))
    }

    /// Moves over `{3}`, `{2,}`, `{,5}` or `{2,5}`, if one comes next.
    pub(super) fn braced_copies(&mut self) -> Option<Copies> {
        let mut ahead = *self;
        let number_after = |ahead: &mut Self, mark: &str| {
            ahead.take(mark).then(|| {
                ahead.skip_blanks();
                let number = ahead.number(10);
                ahead.skip_blanks();
                number
            })
        };
        let least = number_after(&mut ahead, "{")?;
        let most = number_after(&mut ahead, ",").unwrap_or(least);
        if !ahead.take("}") || least.or(most).is_none() {
            return None;
        }
        *self = ahead;
        let least = least.unwrap_or(0);
        Some(Copies { least, most })
    }

    /// The text up to `closing` on this line, which is passed too. `start` is that of the opening.
    pub(super) fn until(&mut self, closing: char, start: usize) -> Result<&'t str, Remark> {
        let inside = self.take_while(|c| c != closing && c != '\n');
        if self.peek() != Some(closing) {
            return Err(self.unclosed(closing, start));
        }
        self.next();
        Ok(inside)
    }

    pub(super) fn unclosed(&self, closing: char, start: usize) -> Remark {
        let cure = format!("end it with {closing} on the same line");
        Remark::error(start..self.at, "this is not closed", cure)
    }
}
