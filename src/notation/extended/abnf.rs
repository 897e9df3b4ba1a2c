//! ABNF, as RFC 5234 defines it, with the `%s` and `%i` of RFC 7405.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Cursor, Token, TokenKind};
use super::{Document, Remark, classes, parser};
use crate::base::characters::CharSet;
use crate::base::words::ticked;
use crate::grammar::{Copies, Definition, Expression, Operation};

/// RFC 5234, appendix B.1. Each uses only those after it.
const CORE_RULES: &str = r#"
LWSP = *(WSP / CRLF WSP)
CRLF = CR LF
HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"
WSP = SP / HTAB
ALPHA = %x41-5A / %x61-7A
BIT = "0" / "1"
CHAR = %x01-7F
CR = %x0D
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HTAB = %x09
LF = %x0A
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
"#;

pub(super) fn parse(text: &str) -> Document {
    let mut own = Lexer::run(text);
    let mut core = Lexer::run(CORE_RULES);
    // Names are alike in any case. Each is spelled as where it is defined.
    let mut spellings: FxHashMap<String, String> = FxHashMap::default();
    let heads = own.tokens.iter().chain(&core.tokens);
    for token in heads {
        if let TokenKind::Head(name) = &token.kind {
            spellings.entry(name.to_lowercase()).or_insert(name.clone());
        }
    }
    for token in own.tokens.iter_mut().chain(&mut core.tokens) {
        if let TokenKind::Head(name) | TokenKind::Operand(Operation::Name(name)) = &mut token.kind {
            let spelling = spellings.entry(name.to_lowercase()).or_insert(name.clone());
            name.clone_from(spelling);
        }
    }
    let mut remarks = own.remarks;
    let mut definitions = parser::definitions(text, &own.tokens, &mut remarks);
    let is_blank = |own: &&Expression| own.items().is_empty();
    for blank in definitions
        .iter()
        .flat_map(Definition::expressions)
        .filter(is_blank)
    {
        let cure = "write \"\" for the empty string, and start a comment with ;";
        remarks.push(Remark::error(
            blank.span.clone(),
            "ABNF has no blank alternative",
            cure,
        ));
    }
    let core_rules = parser::definitions(CORE_RULES, &core.tokens, &mut remarks);
    let is_addition = |definition: &Definition| own.additions.contains(&definition.head_span.start);
    add_core_rules(&mut definitions, core_rules, is_addition);
    let has_terminal = own.tokens.iter().any(|token| {
        matches!(&token.kind, TokenKind::Operand(operand) if !matches!(operand, Operation::Name(_)))
    });
    let uses_core = definitions
        .last()
        .is_some_and(|last| last.head_span.is_empty());
    // To ABNF, EBNF's `;` would only start a comment.
    let terminated = text.lines().filter(|line| {
        line.trim().len() > 1 && line.trim_end().ends_with(';') && line.matches(';').count() == 1
    });
    let has_terminators = 2 * terminated.count() >= definitions.len().max(1);
    Document {
        definitions,
        remarks,
        is_typical: own.has_own_mark && (has_terminal || uses_core) && !has_terminators,
        ..Document::default()
    }
}

/// Adds those that the file uses and does not define. A rule that only refers to the RFC in prose
/// does not count as defining one.
fn add_core_rules(
    definitions: &mut Vec<Definition>,
    core_rules: Vec<Definition>,
    is_addition: impl Fn(&Definition) -> bool,
) {
    let is_prose = |own: &Definition| matches!(&own.alternatives[..], [only] if matches!(only.operation, Operation::Prose));
    let mut used: FxHashSet<String> = definitions
        .iter()
        .flat_map(|own| own.names().chain([&*own.head]))
        .map(str::to_owned)
        .collect();
    for mut core in core_rules {
        let is_defined = definitions
            .iter()
            .any(|own| own.head == core.head && !is_prose(own) && !is_addition(own));
        if is_defined || !used.contains(&core.head) {
            continue;
        }
        definitions.retain(|own| own.head != core.head || !is_prose(own));
        used.extend(core.names().map(str::to_owned));
        // They stand nowhere in the file.
        core.head_span = 0..0;
        for alternative in &mut core.alternatives {
            alternative.span = 0..0;
        }
        definitions.push(core);
    }
}

struct Lexer<'t> {
    cursor: Cursor<'t>,
    tokens: Vec<Token>,
    remarks: Vec<Remark>,
    /// Where each rule with `=/` starts.
    additions: FxHashSet<usize>,
    /// That of the present rule.
    indent: usize,
    /// Whether it has a mark that EBNF does not use in that way.
    has_own_mark: bool,
}

impl<'t> Lexer<'t> {
    fn run(text: &'t str) -> Self {
        let mut lexer = Self {
            cursor: Cursor::new(text),
            tokens: Vec::new(),
            remarks: Vec::new(),
            additions: FxHashSet::default(),
            indent: 0,
            has_own_mark: false,
        };
        while lexer.cursor.peek().is_some() {
            if let Err(remark) = lexer.line() {
                lexer.remarks.push(remark);
            }
            lexer.cursor.skip_line();
            lexer.cursor.next();
        }
        lexer
    }

    fn line(&mut self) -> Result<(), Remark> {
        let indent = self.skip_spaces();
        let line = self.cursor.rest().lines().next().unwrap_or("").trim_end();
        if line.is_empty() || line.starts_with(';') || is_page_break(line) {
            return Ok(());
        }
        if self.head() {
            self.indent = indent;
        } else if indent <= self.indent && self.is_complete() && !line.starts_with(['/', ')', ']'])
        {
            let span = self.cursor.at..self.cursor.at + line.len();
            let cure = "indent it if it goes on with the rule above, or start it with ;";
            return Err(Remark::error(span, "this line starts no rule", cure));
        }
        loop {
            self.skip_spaces();
            let start = self.cursor.at;
            let kind = match self.cursor.peek() {
                None | Some('\n' | ';') => return Ok(()),
                Some(first) => self.token(first)?,
            };
            let span = start..self.cursor.at;
            self.tokens.push(Token { kind, span });
        }
    }

    /// Whether the rule so far could end here.
    fn is_complete(&self) -> bool {
        self.tokens
            .last()
            .is_none_or(|last| last.kind.ends_operand())
    }

    /// Moves over `name =` or `name =/`, if that comes next.
    fn head(&mut self) -> bool {
        let mut ahead = self.cursor;
        let name = ahead.take_while(is_name_char);
        let span = self.cursor.at..ahead.at;
        ahead.skip_blanks();
        if !name.starts_with(starts_name) || !ahead.take("=") {
            return false;
        }
        if ahead.take("/") {
            self.additions.insert(span.start);
            self.has_own_mark = true;
        }
        self.cursor = ahead;
        let kind = TokenKind::Head(name.to_owned());
        self.tokens.push(Token { kind, span });
        true
    }

    fn token(&mut self, first: char) -> Result<TokenKind, Remark> {
        let start = self.cursor.at;
        if starts_name(first) {
            return Ok(TokenKind::name(self.cursor.take_while(is_name_char)));
        }
        if first.is_ascii_digit() || first == '*' {
            let least = self.cursor.number(10);
            let most = if self.cursor.take("*") {
                self.cursor.number(10)
            } else {
                least
            };
            // Unless it clings to just what follows, it is more likely EBNF's.
            let is_suffix = self.is_complete()
                && self
                    .tokens
                    .last()
                    .is_some_and(|last| last.span.end == start);
            self.has_own_mark |= !is_suffix && !self.cursor.rest().starts_with(char::is_whitespace);
            let least = least.unwrap_or(0);
            return Ok(TokenKind::Prefix(Copies { least, most }));
        }
        self.cursor.next();
        self.has_own_mark |= matches!(first, '/' | '%');
        Ok(match first {
            // The RFCs before 2234 have the other bar.
            '/' | '|' => TokenKind::Bar,
            '"' => caseless(self.cursor.until('"', start)?),
            '\'' => TokenKind::literal(self.cursor.until('\'', start)?),
            '<' => {
                self.cursor.until('>', start)?;
                TokenKind::Operand(Operation::Prose)
            }
            '%' => self.value(start)?,
            '(' | ')' | '[' | ']' if let Some(bracket) = TokenKind::of_mark(first) => bracket,
            _ => {
                let message = format!("{} is no mark of ABNF", ticked(&first.to_string()));
                let cure = match first {
                    '#' => "write HTTP's list `1#x` as `x *( OWS \",\" OWS x )`",
                    _ => {
                        "quote it if it is a terminal; a repetition is `*x`, and a comment `; ...`"
                    }
                };
                return Err(Remark::error(start..self.cursor.at, message, cure));
            }
        })
    }

    /// What comes after a `%`: `x41`, `d48-57`, `x0D.0A`, `s"Text"` or `i"text"`.
    fn value(&mut self, start: usize) -> Result<TokenKind, Remark> {
        let cursor = &mut self.cursor;
        let malformed = |cursor: &Cursor<'_>| {
            let cure = "write it as %x41, %d65, %b1000001, %x41-5A, %x0D.0A or %s\"Text\"";
            Remark::error(start..cursor.at, "this is no value of ABNF", cure)
        };
        let radix = match cursor.next().map(|c| c.to_ascii_lowercase()) {
            Some('s') if cursor.take("\"") => {
                return Ok(TokenKind::literal(cursor.until('"', start)?));
            }
            Some('i') if cursor.take("\"") => return Ok(caseless(cursor.until('"', start)?)),
            Some('b') => 2,
            Some('d') => 10,
            Some('x') => 16,
            _ => return Err(malformed(cursor)),
        };
        let code = |cursor: &mut Cursor<'_>| match cursor.number(radix) {
            Some(code) if !cursor.rest().starts_with(char::is_alphanumeric) => {
                Ok(u32::try_from(code).unwrap_or(u32::MAX))
            }
            _ => Err(malformed(cursor)),
        };
        let mut codes = vec![code(cursor)?];
        if cursor.take("-") {
            let range = codes[0]..=code(cursor)?;
            if range.is_empty() {
                return Err(classes::backwards(start..cursor.at));
            }
            return Ok(TokenKind::Operand(Operation::Class(CharSet::of_codes(
                range,
            ))));
        }
        while cursor.take(".") {
            codes.push(code(cursor)?);
        }
        // No text has a code that is no character.
        let text: Option<String> = codes.into_iter().map(char::from_u32).collect();
        let nothing = TokenKind::Operand(Operation::Class(CharSet::default()));
        Ok(text.map_or(nothing, TokenKind::literal))
    }

    fn skip_spaces(&mut self) -> usize {
        let spaces = self.cursor.take_while(|c| c.is_whitespace() && c != '\n');
        spaces.chars().count()
    }
}

fn caseless(text: &str) -> TokenKind {
    if text.contains(|c: char| c.is_ascii_alphabetic()) {
        TokenKind::Operand(Operation::Caseless(text.to_owned()))
    } else {
        TokenKind::literal(text)
    }
}

/// The standard has no `_`, but many files do.
fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn is_name_char(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || c == '-'
}

/// The foot or the head of a page of an RFC.
fn is_page_break(line: &str) -> bool {
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let page = line
        .strip_suffix(']')
        .and_then(|own| own.rsplit_once("[Page "));
    let number = line
        .strip_prefix("RFC ")
        .and_then(|own| own.split_once("  "));
    page.is_some_and(|(_, page)| is_number(page)) || number.is_some_and(|(own, _)| is_number(own))
}
