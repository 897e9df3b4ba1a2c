//! GBNF, as the parser of llama.cpp defines it. A little more is read, with a warning.

use rustc_hash::FxHashMap;

use super::tokens::{Cursor, Token, TokenKind};
use super::{Document, Remark, classes, parser};
use crate::base::characters::CharSet;
use crate::base::words::ticked;
use crate::grammar::{Definition, Operation};

const ROOT: &str = "root";
const ESCAPED_MARKS: &str = "\\\"[]-";

pub(super) fn parse(text: &str) -> Document {
    let mut lexer = Lexer {
        cursor: Cursor::new(text),
        tokens: Vec::new(),
        remarks: Vec::new(),
        open_groups: 0,
        departure: None,
    };
    lexer.run();
    let mut remarks = lexer.remarks;
    let definitions = parser::definitions(text, &lexer.tokens, &mut remarks);
    let definitions = last_definitions(definitions, &mut remarks);
    let has_root = lexer
        .tokens
        .iter()
        .any(|token| matches!(&token.kind, TokenKind::Head(name) if name == ROOT));
    let is_typical = has_root && lexer.departure.is_none();
    remarks.extend(lexer.departure);
    Document {
        definitions,
        remarks,
        start: has_root.then(|| ROOT.to_owned()),
        is_typical,
        ..Document::default()
    }
}

/// A second rule for a name takes the place of the first.
fn last_definitions(mut all: Vec<Definition>, remarks: &mut Vec<Remark>) -> Vec<Definition> {
    let starts = all
        .iter()
        .map(|own| (own.head.clone(), own.head_span.start));
    let last_starts: FxHashMap<String, usize> = starts.collect();
    all.retain(|own| {
        let is_last = last_starts[&own.head] == own.head_span.start;
        if !is_last {
            let message = format!("a later rule for {} replaces this one", ticked(&own.head));
            let cure = "join the two with |, or delete one";
            remarks.push(Remark::warning(own.head_span.clone(), message, cure));
        }
        is_last
    });
    all
}

struct Lexer<'t> {
    cursor: Cursor<'t>,
    tokens: Vec<Token>,
    remarks: Vec<Remark>,
    open_groups: usize,
    /// The first thing that llama.cpp would refuse.
    departure: Option<Remark>,
}

impl Lexer<'_> {
    fn run(&mut self) {
        let mut starts_line = false;
        loop {
            starts_line |= self.cursor.skip_blanks().contains('\n');
            let start = self.cursor.at;
            let kind = match self.cursor.peek() {
                None => return,
                Some('#') => {
                    self.cursor.skip_line();
                    continue;
                }
                Some(first) => self.token(first),
            };
            match kind {
                Ok(kind) => self.push(kind, start, starts_line),
                Err(remark) => {
                    self.remarks.push(remark);
                    self.cursor.skip_line();
                }
            }
            starts_line = false;
        }
    }

    fn push(&mut self, kind: TokenKind, start: usize, starts_line: bool) {
        let mut span = start..self.cursor.at;
        let has_ended = self
            .tokens
            .last()
            .is_some_and(|last| last.kind.ends_operand());
        match &kind {
            TokenKind::Head(name) => {
                span.end = start + name.len();
                self.open_groups = 0;
            }
            _ if starts_line && has_ended && self.open_groups == 0 => self.departs(
                start,
                "a rule ends with its line",
                "put brackets around a rule of several lines, or end the line above with its |",
            ),
            _ => {}
        }
        match kind {
            TokenKind::Open(_) => self.open_groups += 1,
            TokenKind::Close(_) => self.open_groups = self.open_groups.saturating_sub(1),
            _ => {}
        }
        self.tokens.push(Token { kind, span });
    }

    fn token(&mut self, first: char) -> Result<TokenKind, Remark> {
        let start = self.cursor.at;
        let name = self
            .cursor
            .take_while(|c| c.is_alphanumeric() || c == '-' || c == '_');
        if !name.is_empty() {
            if !name.is_ascii() || name.contains('_') {
                let why = "a name has only ASCII letters, digits and hyphens";
                self.departs(start, why, "rename it");
            }
            let mut ahead = self.cursor;
            ahead.skip_blanks();
            if !ahead.take("::=") {
                return Ok(TokenKind::name(name));
            }
            self.cursor = ahead;
            return Ok(TokenKind::Head(name.to_owned()));
        }
        if let Some(copies) = self.cursor.braced_copies() {
            return Ok(TokenKind::Suffix(copies));
        }
        if self.cursor.take("[]") || self.cursor.take("[^]") {
            return Ok(TokenKind::literal(""));
        }
        if first == '[' {
            let member = |cursor: &mut Cursor<'_>| character(cursor).map(CharSet::of);
            let class = classes::class(&mut self.cursor, member)?;
            return Ok(TokenKind::Operand(Operation::Class(class)));
        }
        self.cursor.next();
        Ok(match first {
            '|' => TokenKind::Bar,
            '.' => TokenKind::Operand(Operation::Class(CharSet::everything())),
            '"' => self.literal(start)?,
            // A token of the model's vocabulary, of which no text is known.
            '<' | '!' if first == '<' || self.cursor.take("<") => {
                self.cursor.until('>', start)?;
                TokenKind::Operand(Operation::Prose)
            }
            '(' | ')' | '?' | '*' | '+' if let Some(mark) = TokenKind::of_mark(first) => mark,
            _ => {
                let message = format!("{} is no mark of GBNF", ticked(&first.to_string()));
                let cure = "put a terminal in double quotes; a count is {3}, {2,} or {2,5}";
                return Err(Remark::error(start..self.cursor.at, message, cure));
            }
        })
    }

    /// It may go on over several lines.
    fn literal(&mut self, start: usize) -> Result<TokenKind, Remark> {
        let mut text = String::new();
        while !self.cursor.take("\"") {
            if self.cursor.peek().is_none() {
                return Err(self.cursor.unclosed('"', start));
            }
            text.push(character(&mut self.cursor)?);
        }
        Ok(TokenKind::literal(text))
    }

    fn departs(&mut self, start: usize, why: &str, cure: &str) {
        let message = format!("this is read, but llama.cpp would refuse it: {why}");
        let warning = || Remark::warning(start..self.cursor.at, message, cure);
        self.departure.get_or_insert_with(warning);
    }
}

/// One character of a literal or a class.
fn character(cursor: &mut Cursor<'_>) -> Result<char, Remark> {
    let start = cursor.at;
    match classes::escape(cursor, ESCAPED_MARKS).or_else(|| cursor.next().filter(|&c| c != '\\')) {
        Some(meant) => Ok(meant),
        None => {
            cursor.next();
            let cure = r#"its escapes are \t \r \n \\ \" \[ \] \- \xHH \uHHHH and \UHHHHHHHH"#;
            Err(Remark::error(
                start..cursor.at,
                "this is no escape of GBNF",
                cure,
            ))
        }
    }
}
