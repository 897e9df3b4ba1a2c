//! What each mark and word means in this file.
//!
//! Where terminals are quoted, a mark is an operator. Where they are bare, as in
//! `<sum> ::= <term> { + <term> }`, a mark is a terminal unless it can only be an operator.

use rustc_hash::FxHashSet;

use super::lexer::{Lexeme, LexemeKind};
use crate::base::characters::{CharSet, as_str};
use crate::base::words::ticked;
use crate::grammar::{Copies, Operation};
use crate::input::spellings::is_empty_spelling;
use crate::notation::extended::Remark;
use crate::notation::extended::tokens::{Bracket, Token, TokenKind};
use crate::notation::marks::is_bar;
use crate::notation::report::Span;

const SUFFIXES: [&str; 3] = ["*", "+", "?"];
/// Where terminals are quoted, these are operators after an operand.
const AFTER_OPERAND: [&str; 6] = ["*", "+", "?", ",", "-", "/"];
/// These are operators anywhere.
const ANYWHERE: [&str; 13] = [
    "(", ")", "[", "]", "{", "}", "|", ";", ".", "$", "..", "...", "…",
];
/// Without rules, or alone in a comment, these words mean the empty string, in any case.
const EMPTY_WORDS: [&str; 4] = ["empty", "nothing", "epsilon", "ε"];

/// Whether the file leaves its terminals without quotes.
pub(super) fn is_bare(lexemes: &[Lexeme<'_>]) -> bool {
    let count = |is_wanted: fn(&LexemeKind<'_>) -> bool| {
        lexemes.iter().filter(|own| is_wanted(&own.kind)).count()
    };
    let is_stray = |[before, own]: &[Lexeme<'_>; 2]| {
        matches!(own.kind, LexemeKind::Mark(_))
            && !own.kind.is_mark(&ANYWHERE)
            && !(own.kind.is_mark(&AFTER_OPERAND) && before.kind.ends_operand())
    };
    let strays = lexemes
        .array_windows()
        .filter(|pair| is_stray(pair))
        .count();
    let literals = count(
        |kind| matches!(kind, LexemeKind::Operand(Operation::Literal(own)) if !own.is_empty()),
    );
    let has_class = count(|kind| matches!(kind, LexemeKind::Operand(Operation::Class(_)))) > 0;
    let has_arrows = count(|kind| matches!(kind, LexemeKind::Head(_, "=" | ":"))) == 0;
    2 * strays > literals || (literals == 0 && has_arrows && !has_class)
}

pub(super) fn tokens(
    text: &str,
    lexemes: &[Lexeme<'_>],
    is_bare: bool,
    remarks: &mut Vec<Remark>,
) -> Vec<Token> {
    let lexemes = without_comments(lexemes);
    let heads = lexemes.iter().filter_map(|own| match &own.kind {
        LexemeKind::Head(name, _) => Some(&**name),
        _ => None,
    });
    let mut reader = MarkReader {
        text,
        heads: heads.collect(),
        terminator: terminator(&lexemes, is_bare),
        has_bracketed_heads: lexemes
            .first()
            .is_some_and(|own| text[own.span.clone()].starts_with('<')),
        lexemes: &lexemes,
        is_bare,
        tokens: Vec::new(),
        groups: Vec::new(),

        remarks,
    };
    for at in 0..lexemes.len() {
        reader.read(at);
    }
    reader.tokens
}

/// A comment that is all of an alternative stands for it: `/* empty */`, `/* any letter */`.
fn without_comments<'t>(lexemes: &[Lexeme<'t>]) -> Vec<Lexeme<'t>> {
    let is_head = |own: &Lexeme<'_>| matches!(own.kind, LexemeKind::Head(..));
    let mut kept: Vec<Lexeme<'t>> = Vec::new();
    for (at, lexeme) in lexemes.iter().enumerate() {
        let LexemeKind::Comment(words) = lexeme.kind else {
            kept.push(lexeme.clone());
            continue;
        };
        let opens = kept
            .last()
            .is_some_and(|own| is_head(own) || own.kind.is_mark(&["|"]));
        let next = lexemes.get(at + 1);
        let closes = next.is_none_or(|own| is_head(own) || own.kind.is_mark(&["|", ";", "."]));
        // A rule can start with a comment and then a bar.
        let leads = next.is_some_and(|own| own.indent.is_some() && own.kind.is_mark(&["|"]));
        let is_empty = words.split_whitespace().any(is_empty_word);
        if opens && closes && lexeme.indent.is_none() && (is_empty || !leads) {
            let operand = if is_empty {
                Operation::Literal(String::new())
            } else {
                Operation::Prose
            };
            kept.push(Lexeme {
                kind: LexemeKind::Operand(operand),
                ..lexeme.clone()
            });
        }
    }
    kept
}

fn is_empty_word(word: &str) -> bool {
    EMPTY_WORDS.contains(&&*word.to_lowercase())
}

/// The mark that ends most rules; among bare terminals, all of them.
fn terminator(lexemes: &[Lexeme<'_>], is_bare: bool) -> Option<&'static str> {
    let rules = lexemes.chunk_by(|_, next| !matches!(next.kind, LexemeKind::Head(..)));
    let endings: Vec<&Lexeme<'_>> = rules.filter_map(<[_]>::last).collect();
    [";", "."].into_iter().find(|mark| {
        let count = endings
            .iter()
            .filter(|own| own.kind.is_mark(&[mark]))
            .count();
        count == endings.len() || (!is_bare && 2 * count > endings.len())
    })
}

struct MarkReader<'r> {
    text: &'r str,
    lexemes: &'r [Lexeme<'r>],
    heads: FxHashSet<&'r str>,
    terminator: Option<&'static str>,
    has_bracketed_heads: bool,
    is_bare: bool,
    tokens: Vec<Token>,
    /// The open brackets: the index of each one's token, and whether it has a bar of its own.
    groups: Vec<(usize, bool)>,

    remarks: &'r mut Vec<Remark>,
}

impl MarkReader<'_> {
    fn read(&mut self, at: usize) {
        let lexeme = &self.lexemes[at];
        let span = lexeme.span.clone();
        self.check_continuation(lexeme);
        let kind = match &lexeme.kind {
            LexemeKind::Head(name, _) => {
                self.groups.clear();
                TokenKind::Head(name.clone())
            }
            LexemeKind::Word(word) => return self.word(word, span),
            LexemeKind::Bracketed(name) => self.name(name, &span),

            LexemeKind::Operand(operand) => TokenKind::Operand(operand.clone()),
            &LexemeKind::Copies(copies) => TokenKind::Suffix(copies),
            LexemeKind::Comment(_) => return,
            LexemeKind::Mark(mark) => match self.mark(at, mark) {
                Some(kind) => kind,
                None => return,
            },
        };
        self.tokens.push(Token { kind, span });
    }

    /// Without marks at the ends of rules, a title or a sentence would pass for more of a rule.
    fn check_continuation(&mut self, lexeme: &Lexeme<'_>) {
        let is_complete = self
            .tokens
            .last()
            .is_some_and(|last| last.kind.ends_operand());
        let is_word = matches!(lexeme.kind, LexemeKind::Word(_));
        if is_word && lexeme.indent == Some(0) && is_complete && self.groups.is_empty() {
            let message = "this line is read as more of the alternative above";
            let cure =
                "indent it if it is; start it with | for an alternative, or // for a comment";
            self.remarks
                .push(Remark::warning(lexeme.span.clone(), message, cure));
        }
    }

    fn word(&mut self, word: &str, span: Span) {
        let is_capital = |head: &&str| head.len() == 1 && head.contains(char::is_uppercase);
        let is_packed = self.is_bare
            && word.len() > 1
            && word
                .matches(char::is_uppercase)
                .any(|own| self.heads.contains(own))
            && self.heads.iter().all(is_capital);
        if is_packed {
            for (offset, c) in word.char_indices() {
                let start = span.start + offset;
                self.word(as_str(c), start..start + c.len_utf8());
            }
            return;
        }
        let is_text = word.chars().all(|c| c.is_ascii_digit())
            || (self.is_bare && (self.has_bracketed_heads || word.chars().count() == 1));
        let kind = match self.name(word, &span) {
            TokenKind::Operand(Operation::Name(_)) if is_text && !self.heads.contains(word) => {
                TokenKind::literal(word)
            }
            kind => kind,
        };
        self.tokens.push(Token { kind, span });
    }

    fn name(&mut self, name: &str, span: &Span) -> TokenKind {
        if self.heads.contains(name) {
            return TokenKind::name(name);
        }
        if is_empty_spelling(name, &[]) {
            return TokenKind::literal("");
        }
        if is_empty_word(name) {
            let message = format!(
                "{} has no rules, and is read as the empty string",
                ticked(name)
            );
            let cure = "write \"\" for the empty string, or quote a terminal";
            self.remarks
                .push(Remark::warning(span.clone(), message, cure));
            return TokenKind::literal("");
        }
        TokenKind::name(name)
    }

    /// `None` if it needs no token of its own.
    fn mark(&mut self, at: usize, mark: &str) -> Option<TokenKind> {
        let next = self.lexemes.get(at + 1).map(|next| &next.kind);
        let ends_rule = next.is_none_or(|next| matches!(next, LexemeKind::Head(..)));
        let first = mark.chars().next()?;
        match mark {
            _ if is_bar(first) => return Some(self.bar()),
            "(" | "[" | "{" => self.groups.push((self.tokens.len(), false)),
            ")" | "]" | "}" => return self.closing(at, first),
            ".." | "..." | "…" => return Some(TokenKind::Ellipsis),
            ";" | "." if ends_rule && self.terminator.is_some() => return Some(TokenKind::End),
            _ if self.is_bare => return self.bare_mark(at, mark),
            _ => return self.operator(at, mark),
        }
        TokenKind::of_mark(first)
    }

    fn bar(&mut self) -> TokenKind {
        // Some end each alternative as if it were a rule.
        self.tokens
            .pop_if(|last| matches!(last.kind, TokenKind::End));
        if let Some((_, has_bar)) = self.groups.last_mut() {
            *has_bar = true;
        }
        TokenKind::Bar
    }

    /// Among bare terminals, round brackets that would group nothing are terminals.
    fn closing(&mut self, at: usize, mark: char) -> Option<TokenKind> {
        if let Some((opening, has_bar)) = self.groups.pop() {
            let is_round = matches!(self.tokens[opening].kind, TokenKind::Open(Bracket::Group));
            if self.is_bare && is_round && mark == ')' && !has_bar && !self.is_suffix(at + 1) {
                self.tokens[opening].kind = TokenKind::literal("(");
                return Some(TokenKind::literal(")"));
            }
            // `['0'..'9']` is no option of a digit.
            if let [open, first, range, last] = &mut self.tokens[opening..]
                && matches!(open.kind, TokenKind::Open(Bracket::Option))
                && matches!(range.kind, TokenKind::Minus | TokenKind::Ellipsis)
                && [first, last]
                    .iter()
                    .all(|own| matches!(own.kind, TokenKind::Operand(Operation::Literal(_))))
            {
                open.kind = TokenKind::Open(Bracket::Group);
                let message = "square brackets around a range are read as a class";
                let cure = "if they make it optional, write ( ... )? instead";
                self.remarks
                    .push(Remark::warning(open.span.clone(), message, cure));
                return Some(TokenKind::Close(Bracket::Group));
            }
        }
        TokenKind::of_mark(mark)
    }

    /// Among bare terminals, a suffix must touch its operand.
    fn is_suffix(&self, at: usize) -> bool {
        self.lexemes.get(at).is_some_and(|own| {
            let before = &self.lexemes[at - 1];
            (own.kind.is_mark(&SUFFIXES) || matches!(own.kind, LexemeKind::Copies(_)))
                && before.span.end == own.span.start
                && before.kind.ends_operand()
                && !before.kind.is_mark(&SUFFIXES)
        })
    }

    fn bare_mark(&mut self, at: usize, mark: &str) -> Option<TokenKind> {
        let span = self.lexemes[at].span.clone();
        if at > 0 && self.is_suffix(at) {
            return TokenKind::of_mark(mark.chars().next()?);
        }

        // Marks that touch are one terminal, as `<=` is.
        if let Some(last) = self.tokens.last_mut()
            && last.span.end == span.start
            && let TokenKind::Operand(Operation::Literal(text)) = &mut last.kind
            && *text == self.text[last.span.clone()]
            && text
                .chars()
                .chain(mark.chars())
                .all(|c| "<>=!:&+-*/".contains(c))
        {
            *text += mark;
            last.span.end = span.end;
            return None;
        }
        Some(TokenKind::literal(if mark == "~" { "" } else { mark }))
    }

    /// A mark in a file that quotes its terminals.
    fn operator(&mut self, at: usize, mark: &str) -> Option<TokenKind> {
        let span = self.lexemes[at].span.clone();
        let before = at.checked_sub(1).map(|before| &self.lexemes[before].kind);
        let count = match before {
            Some(LexemeKind::Word(digits)) if mark == "*" && !self.heads.contains(digits) => digits
                .chars()
                .all(|c| c.is_ascii_digit())
                .then(|| digits.parse().unwrap_or(u64::MAX)),
            _ => None,
        };
        let (message, cure) = match (mark, count) {
            // ISO has no use for `1 * x`, and ABNF means something else by it.
            (_, Some(0 | 1)) => (
                "this looks like a repetition of ABNF",
                "write x* or x+, or add --from abnf",
            ),
            (_, Some(count)) => {
                let number = self.tokens.last_mut()?;
                number.kind = TokenKind::Prefix(Copies::exactly(count));
                number.span.end = span.end;
                return None;
            }
            ("*", _) if self.clings_to_next(at) => (
                "this looks like a repetition of ABNF",
                "write x* or x+, or add --from abnf",
            ),
            ("*" | "+" | "?", _) => return TokenKind::of_mark(mark.chars().next()?),
            (",", _) => return Some(TokenKind::Comma),
            ("-", _) => return Some(TokenKind::Minus),
            (";", _) => return Some(TokenKind::End),
            ("/" | "!", _)
                if self.terminator.is_some()
                    && before.is_some_and(LexemeKind::ends_operand)
                    && self.stands_apart(at) =>
            {
                return Some(self.bar());
            }
            (".", _) if self.terminator != Some(".") => {
                return Some(TokenKind::Operand(Operation::Class(CharSet::everything())));
            }
            (".", _) => return Some(TokenKind::End),
            ("$", _) => {
                let message =
                    "`$` is read as the empty string, though it may mean the end of the text";
                self.remarks
                    .push(Remark::warning(span, message, "delete it, or quote it"));
                return Some(TokenKind::literal(""));
            }
            ("/", _) => (
                "`/` is the ordered choice of a PEG, or the bar of ABNF",
                "write | for a choice, quote a terminal, or add --from abnf",
            ),
            ("!" | "&", _) => (
                "this looks like a predicate of a PEG, which is not context-free",
                "write an exception as A - B, or quote a terminal",
            ),
            _ => (
                "this mark is no operator of EBNF",
                "quote it if it is a terminal, as the others are",
            ),
        };
        self.remarks.push(Remark::error(span, message, cure));
        None
    }

    fn clings_to_next(&self, at: usize) -> bool {
        let span = &self.lexemes[at].span;
        let is_operand = |c: char| c.is_alphanumeric() || "(\"".contains(c);
        self.text[..span.start].ends_with(char::is_whitespace)
            && self.text[span.end..].starts_with(is_operand)
    }

    fn stands_apart(&self, at: usize) -> bool {
        self.text[self.lexemes[at].span.end..].starts_with(char::is_whitespace)
    }
}
