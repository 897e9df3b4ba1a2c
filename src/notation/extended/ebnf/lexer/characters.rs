//! Literals and classes, and the escapes in them.

use super::Lexer;
use crate::base::characters::CharSet;
use crate::base::words::ticked;
use crate::notation::extended::ebnf::brackets::{self, Look};
use crate::notation::extended::tokens::Cursor;
use crate::notation::extended::{Remark, classes};
use crate::notation::marks::{DIALECT_DIRECTIVE, near};
use regex_syntax::hir::{Class, HirKind};

impl Lexer<'_, '_> {
    pub(super) fn literal(&mut self, closing: char) -> Result<String, Remark> {
        let start = self.cursor.at;
        // Wirth doubles a quote inside quotes, and some do not even that.
        for length in [4, 3] {
            let quotes = closing.to_string().repeat(length);
            let after = self.cursor.rest().strip_prefix(&quotes);
            if after.is_some_and(|after| {
                after
                    .chars()
                    .next()
                    .is_none_or(|c| " \n|,;.)]}".contains(c))
            }) {
                self.cursor.take(&quotes);
                return Ok(closing.to_string());
            }
        }
        let mut cursor = self.cursor;
        cursor.next();
        let mut text = String::new();
        loop {
            // Go's backticks are raw in any file.
            let escaped = if closing == '`' {
                None
            } else {
                self.escape(&mut cursor, "\\\"'")
            };
            text.push(match escaped {
                Some(meant) => meant,
                None => match cursor.next() {
                    Some(c) if c == closing => break,
                    Some(c) if c != '\n' => c,
                    _ => return Err(self.cursor.unclosed(closing, start)),
                },
            });
        }
        self.cursor = cursor;
        Ok(text)
    }

    /// Notes what looks like an escape, and reads it if the dialect has escapes.
    fn escape(&mut self, cursor: &mut Cursor<'_>, marks: &str) -> Option<char> {
        let has_escapes = self.dialect.has_escapes == Some(true);
        let mut ahead = *cursor;
        let meant = classes::escape(&mut ahead, if has_escapes { marks } else { "" })?;
        self.lexed.first_escape.get_or_insert(cursor.at..ahead.at);
        has_escapes.then(|| {
            *cursor = ahead;
            meant
        })
    }

    /// One member of a class. Where a backslash escapes, it does all that it does in a pattern.
    pub(super) fn member(&mut self, cursor: &mut Cursor<'_>) -> CharSet {
        if let Some(code) = code_point(cursor) {
            return code;
        }
        if let Some(meant) = self.escape(cursor, "\\\"'[]-^/.*+?(){}|$ ") {
            return CharSet::of(meant);
        }
        let rest = near(cursor.rest());
        if self.dialect.has_escapes == Some(true) && rest.starts_with('\\') {
            let braced = rest.find('}').filter(|_| rest.get(2..3) == Some("{"));
            let escape = &rest[..braced.map_or(rest.ceil_char_boundary(2), |at| at + 1)];
            let set = match regex_syntax::parse(escape).map(|own| own.into_kind()) {
                Ok(HirKind::Class(Class::Unicode(class))) => Some(class.into()),
                Ok(HirKind::Literal(own)) => String::from_utf8_lossy(&own.0)
                    .chars()
                    .next()
                    .map(CharSet::of),
                _ => None,
            };
            if let Some(set) = set {
                cursor.take(escape);
                return set;
            }
        }
        cursor.next().map(CharSet::of).unwrap_or_default()
    }

    pub(super) fn opens_class(&mut self) -> bool {
        if let Some(is_told) = self.dialect.has_classes {
            return is_told;
        }
        let look = brackets::look(self.cursor.rest(), self.heads);
        let is_new = !self.looks.contains(&look);
        if is_new {
            self.looks.push(look);
        }
        let Look::Doubtful { is_class } = look else {
            return look == Look::Class;
        };
        if self.usual_is_class.is_none() && is_new {
            let (meaning, other) = if is_class {
                ("a class", "option")
            } else {
                ("an option", "class")
            };
            let cure = format!("if not, add the line `{DIALECT_DIRECTIVE} brackets={other}`");
            let message = format!("{} is read as opening {meaning}", ticked("["));
            let span = self.cursor.at..self.cursor.at + 1;
            self.lexed
                .remarks
                .push(Remark::warning(span, message, cure));
        }
        self.usual_is_class.unwrap_or(is_class)
    }
}

pub(super) fn starts_code(text: &str) -> bool {
    code_point(&mut Cursor::new(text)).is_some()
}

/// Moves over `#x20` or `U+0020`.
pub(super) fn code_point(cursor: &mut Cursor<'_>) -> Option<CharSet> {
    let mut ahead = *cursor;
    let least_digits = if ahead.take("#x") {
        1
    } else {
        ahead.take("U+").then_some(4)?
    };
    let digits_start = ahead.at;
    let code = u32::try_from(ahead.number(16)?).ok()?;
    (ahead.at - digits_start >= least_digits).then(|| {
        *cursor = ahead;
        CharSet::of_codes(code..=code)
    })
}
