//! The tokens of a Yacc file, up to its second `%%`.

use crate::base::error::{Diagnostic, Result};
use crate::base::normalize::composed;
use crate::notation::marks::near;
use crate::notation::reader::Reader;

/// Bison declares these tokens itself.
pub(super) const ERROR_TOKEN: &str = "error";
pub(super) const END_TOKEN: &str = "YYEOF";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum TokenKind {
    Name,
    /// `'+'`
    Character,
    /// `"+="`
    String,
    /// `%token`
    Directive,
    /// `%%`
    Sections,
    /// An action, or a block of the prologue.
    Code,
    /// `<type>`
    Tag,
    Colon,
    Bar,
    Semicolon,
    /// A comment, a `#line`, or a named reference such as `[left]`. [`scan`] leaves these out.
    Ignored,
    Other,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    pub(super) kind: TokenKind,
    pub(super) text: &'t str,
}

impl Token<'_> {
    pub(super) fn is_symbol(&self) -> bool {
        matches!(
            self.kind,
            TokenKind::Name | TokenKind::Character | TokenKind::String
        )
    }

    /// What a character or string literal stands for.
    pub(super) fn literal(&self) -> String {
        let mut rest = &self.text[1..self.text.len() - 1];
        let mut text = String::new();
        while let Some((plain, escaped)) = rest.split_once('\\') {
            let (c, after) = unescape(escaped);
            text.push_str(plain);
            text.push(c);
            rest = after;
        }
        composed(&(text + rest)).into_owned()
    }
}

pub(super) fn scan<'t>(reader: &mut Reader<'t>) -> Result<Vec<Token<'t>>> {
    let mut tokens = Vec::new();
    let mut rest = reader.text.trim_start();
    let mut is_in_rules = false;
    let has_sections = reader.text.contains("%%");
    while !rest.is_empty() {
        let passed_over = only_bison_ignores(rest).filter(|_| has_sections);
        let Some((kind, length)) = passed_over
            .map(|length| (TokenKind::Ignored, length))
            .or_else(|| next(rest))
        else {
            let error = Diagnostic::error("this is never closed")
                .cure("add the closing quote, bracket or end of comment");
            reader.report_on(&rest[..rest.ceil_char_boundary(1)], error);
            break;
        };
        if kind == TokenKind::Sections {
            if is_in_rules {
                break;
            }
            is_in_rules = true;
        }
        let (text, after) = rest.split_at(length);
        if kind != TokenKind::Ignored {
            tokens.push(Token { kind, text });
        }
        reader.check_size(tokens.len())?;
        rest = after.trim_start();
    }
    Ok(tokens)
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || "_.-".contains(c)
}

/// The length of a stray comma, a `#line` or a `[ name ]` at the start of `text`. In a file without
/// `%%` these are more likely the marks of another notation.
fn only_bison_ignores(text: &str) -> Option<usize> {
    if text.starts_with(',') {
        return Some(1);
    }
    if text.starts_with("#line ") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let name = text.strip_prefix('[')?.trim_start();
    let after_name = name.trim_start_matches(is_name_char);
    let after = after_name.trim_start().strip_prefix(']')?;
    (after_name.len() < name.len()).then_some(text.len() - after.len())
}

/// The kind and the length of the token that `text` starts with; `None` if it is not closed.
fn next(text: &str) -> Option<(TokenKind, usize)> {
    let comment_end = |closing: &str| text[2..].find(closing).map(|at| 2 + at + closing.len());
    let name_end = |from: usize| text.len() - text[from..].trim_start_matches(is_name_char).len();
    let first = text.chars().next()?;
    Some(match (first, text.as_bytes().get(1)) {
        ('/', Some(b'/')) => (TokenKind::Ignored, comment_end("\n").unwrap_or(text.len())),
        ('/', Some(b'*')) => (TokenKind::Ignored, comment_end("*/")?),
        ('[', _) if name_end(1) > 1 && text[name_end(1)..].starts_with(']') => {
            (TokenKind::Ignored, name_end(1) + 1)
        }
        ('%', Some(b'%')) => (TokenKind::Sections, 2),
        ('%', Some(b'{')) => (
            TokenKind::Code,
            2 + code_length(&text[2..], Block::Prologue)?,
        ),
        // A predicate `%?{ ... }` is this mark and then an action.
        ('%', Some(b'?')) => (TokenKind::Code, 2),
        ('%', _) => (TokenKind::Directive, name_end(1)),
        ('{', _) => (TokenKind::Code, 1 + code_length(&text[1..], Block::Action)?),
        ('<', _) => (TokenKind::Tag, tag_length(text)?),
        ('\'', _) => (TokenKind::Character, literal_length(text)?),
        ('"', _) => (TokenKind::String, literal_length(text)?),
        (':', _) => (TokenKind::Colon, 1),
        ('|', _) => (TokenKind::Bar, 1),
        (';', _) => (TokenKind::Semicolon, 1),
        // Early Yacc wrote an action as `= { ... }`.
        ('=', _) if text[1..].trim_start().starts_with('{') => (TokenKind::Code, 1),
        ('0'..='9', _) => (TokenKind::Other, name_end(0)),
        _ if is_name_char(first) && first != '-' => (TokenKind::Name, name_end(0)),
        _ => (TokenKind::Other, first.len_utf8()),
    })
}

/// The length of the literal that `text` starts with, if it closes on its line.
fn literal_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// A type can nest brackets, and have an arrow in it: `<std::map<int, int>>`.
fn tag_length(text: &str) -> Option<usize> {
    debug_assert!(text.starts_with('<'));
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        match c {
            '<' => depth += 1,
            '>' if !text[..at].ends_with('-') => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return Some(at + 1);
        }
    }
    None
}

#[derive(Clone, Copy, PartialEq)]
enum Block {
    /// Ends at `%}`.
    Prologue,
    /// Ends at the brace that matches its own.
    Action,
}

/// The length of the code that `text` starts with, up to and including its end. Braces in comments
/// and literals do not count.
fn code_length(text: &str, block: Block) -> Option<usize> {
    let mut at = 0;
    let mut depth = 0;
    loop {
        at += text[at..].find(['{', '}', '%', '/', '\'', '"'])?;
        let rest = &text[at..];
        at += match rest.as_bytes() {
            [b'%', b'}', ..] if block == Block::Prologue => return Some(at + 2),
            [b'}', ..] if block == Block::Action && depth == 0 => return Some(at + 1),
            [brace @ (b'{' | b'}'), ..] => {
                depth += if *brace == b'{' { 1 } else { -1 };
                1
            }
            [b'/', b'/' | b'*', ..] => next(rest)?.1,
            // An unclosed quote is a digit separator or a lifetime.
            [b'\'' | b'"', ..] => literal_length(near(rest)).unwrap_or(1),
            _ => 1,
        };
    }
}

/// The character of a C escape, given the text after its backslash, and the text after it.
fn unescape(text: &str) -> (char, &str) {
    let Some(first) = text.chars().next() else {
        return ('\\', text);
    };
    let rest = &text[first.len_utf8()..];
    let (code, after) = match first {
        '0'..='7' => leading_number(text, 8, 3),
        'x' => leading_number(rest, 16, usize::MAX),
        'u' => leading_number(rest, 16, 4),
        'U' => leading_number(rest, 16, 8),
        _ => (None, rest),
    };
    let c = match first {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        _ => code.and_then(char::from_u32).unwrap_or(first),
    };
    (c, after)
}

/// The number that `text` starts with, if any, and the text after it.
fn leading_number(text: &str, radix: u32, most_digits: usize) -> (Option<u32>, &str) {
    let digits = text
        .chars()
        .take(most_digits)
        .take_while(|c| c.is_digit(radix));
    let (digits, after) = text.split_at(digits.count());
    (u32::from_str_radix(digits, radix).ok(), after)
}
