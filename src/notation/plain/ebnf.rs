//! Recognises EBNF, so that its operators are never taken for terminals in silence. An error here
//! sends the file on to the readers of extended rules.

use super::dialect::Arrow;
use super::document::{Document, WrittenRule};
use super::pieces::{Piece, PieceKind};
use crate::base::error::Diagnostic;
use crate::notation::marks;
use crate::notation::options::Notation;
use crate::notation::reader::Reader;
use crate::notation::report::Span;

const OPERATORS: &str = "()[]{}*+?,";
const CLASS_OPENINGS: [&str; 4] = ["[0-9", "[1-9", "[a-z", "[A-Z"];

/// Reports an error for each rule that looks like EBNF, and a warning for the first that might be.
pub(super) fn refuse(reader: &mut Reader<'_>, document: &Document<'_>, arrow: Arrow) {
    let marking = Marking::of(document, reader.options.hint);
    let notation = if document.has_brackets { "bnf" } else { "gra" };
    let cure = format!("if these marks are terminals, quote them or add --from {notation}");
    let mut first_doubt = None;
    for rule in &document.rules {
        let abnf = abnf_mark(rule).filter(|_| arrow == Arrow::Mark("="));
        let sure = abnf.or_else(|| character_range(rule)).map(Suspicion::Ebnf);
        match sure.or_else(|| RightSide::of(rule, marking, arrow).suspicion()) {
            Some(Suspicion::Ebnf(span)) => {
                reader.report(span, Diagnostic::error(marks::LOOKS_EXTENDED).cure(&cure))
            }
            Some(Suspicion::Doubtful(span)) => _ = first_doubt.get_or_insert(span),
            None => {}
        }
    }
    if let Some(span) = first_doubt {
        reader.report(span, marks::doubt_of_ebnf());
    }
}

/// Whether a line is such as `list = "x", { "x" } ;`.
pub(super) fn is_definition(line: &str) -> bool {
    let Some((name, body)) = line.split_once('=') else {
        return false;
    };
    let is_name = name
        .trim()
        .chars()
        .all(|c| marks::is_word_char(c) || " -".contains(c));
    is_name && (body.contains(['"', '\'']) || body.ends_with([';', '.']))
}

pub(super) fn refuse_definition(reader: &mut Reader<'_>, line: &str) {
    let error = Diagnostic::error(marks::LOOKS_EXTENDED);
    reader.report_on(line, error.cure("write every rule with the same arrow"));
}

/// Where a rule has `%x20`, `*item` or `1*2item`.
fn abnf_mark(rule: &WrittenRule<'_>) -> Option<Span> {
    let is_abnf = |text: &str| {
        let text = text.trim_start_matches(['(', '[']);
        let count = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let repeated = count
            .strip_prefix('*')
            .or((count.len() < text.len()).then_some(count));
        let is_name = |name: &str| name.chars().filter(|c| c.is_alphabetic()).count() > 2;
        text.starts_with("%x") || text.starts_with("%d") || repeated.is_some_and(is_name)
    };
    let piece = rule
        .pieces()
        .find(|piece| piece.bare_text().is_some_and(is_abnf))?;
    Some(piece.span.clone())
}

/// Where a rule has `0 | ... | 9`, `"0" .. "9"` or `[0-9]`.
fn character_range(rule: &WrittenRule<'_>) -> Option<Span> {
    let pieces: Vec<&Piece<'_>> = rule.pieces().collect();
    let is_character = |piece: &Piece<'_>| {
        piece.kind != PieceKind::Bracketed
            && piece.text.strip_prefix(char::is_alphanumeric) == Some("")
    };
    // In the order of the text, and so sorted.
    let lone_starts: Vec<usize> = rule
        .alternatives
        .iter()
        .filter(|alternative| alternative.pieces.len() == 1)
        .map(|alternative| alternative.span.start)
        .collect();
    let is_lone = |piece: &Piece<'_>| lone_starts.binary_search(&piece.span.start).is_ok();
    for &[first, dots, last] in pieces.array_windows() {
        if matches!(dots.bare_text(), Some(".." | "..." | "…"))
            && is_character(first)
            && is_character(last)
            && (first.kind == PieceKind::Quoted || is_lone(dots))
        {
            return Some(dots.span.clone());
        }
    }
    let is_class = |text: &str| CLASS_OPENINGS.iter().any(|class| text.starts_with(class));
    let class = rule
        .pieces()
        .find(|piece| piece.bare_text().is_some_and(is_class))?;
    Some(class.span.clone())
}

/// How the file sets its terminals apart, which decides how suspect a bare bracket is.
#[derive(Clone, Copy, PartialEq)]
enum Marking {
    /// Terminals are quoted, so a bare bracket is hardly one.
    Quoted,
    /// Nonterminals are in angle brackets.
    Bracketed,
    /// Nothing is marked, and most brackets are terminals.
    Bare,
}

impl Marking {
    fn of(document: &Document<'_>, hint: Option<Notation>) -> Self {
        let is_quoted =
            |piece: &Piece<'_>| piece.kind == PieceKind::Quoted && !piece.text.is_empty();
        let is_surely_terminal =
            |c: char| !OPERATORS.contains(c) && !marks::is_word_char(c) && !"~&-.".contains(c);
        let mut bare_texts = document.pieces().filter_map(Piece::bare_text);
        let quotes_terminals = document.pieces().any(is_quoted)
            && !bare_texts.any(|text| text.contains(is_surely_terminal));
        // In a file named as BNF or EBNF, and without angle brackets, operators are as suspect as
        // among quotes.
        let is_named_ebnf = hint == Some(Notation::Bnf) && !document.has_brackets;
        if quotes_terminals || is_named_ebnf {
            Self::Quoted
        } else if document.has_brackets {
            Self::Bracketed
        } else {
            Self::Bare
        }
    }
}

enum Suspicion {
    Ebnf(Span),
    Doubtful(Span),
}

#[derive(Clone, Copy, PartialEq)]
enum Token<'t> {
    Operator(char),
    /// Also stands for either end of the right side.
    Bar,
    Symbol(&'t str),
}

/// All the alternatives of a rule, as EBNF would divide them.
struct RightSide<'r> {
    head: &'r str,
    marking: Marking,
    /// EBNF's own arrows make its operators more likely.
    has_ebnf_arrow: bool,
    tokens: Vec<(Token<'r>, Span)>,
}

impl<'r> RightSide<'r> {
    fn of(rule: &'r WrittenRule<'_>, marking: Marking, arrow: Arrow) -> Self {
        let mut right_side = Self {
            head: &rule.head.text,
            marking,
            has_ebnf_arrow: matches!(arrow, Arrow::Mark("=" | ":")),
            tokens: Vec::new(),
        };
        // Most rules have no operator, and need no tokens.
        let mut bare_texts = rule.pieces().filter_map(Piece::bare_text);
        if bare_texts.any(|text| text.contains(|c| OPERATORS.contains(c))) {
            for alternative in &rule.alternatives {
                for piece in &alternative.pieces {
                    right_side.push(piece);
                }
                right_side.tokens.push((Token::Bar, 0..0));
            }
        }
        right_side
    }

    fn push(&mut self, piece: &'r Piece<'_>) {
        let Some(mut rest) = piece.bare_text() else {
            self.tokens
                .push((Token::Symbol(&piece.text), piece.span.clone()));
            return;
        };
        while let Some(first) = rest.chars().next() {
            let (token, length) = match rest.find(|c| OPERATORS.contains(c)).unwrap_or(rest.len()) {
                0 => (Token::Operator(first), 1),
                length => (Token::Symbol(&rest[..length]), length),
            };
            let start = piece.span.start + piece.text.len() - rest.len();
            self.tokens.push((token, start..start + length));
            rest = &rest[length..];
        }
    }

    /// The first thing that is EBNF, or else the first that might be.
    fn suspicion(&self) -> Option<Suspicion> {
        let mut open_brackets = Vec::new();
        let mut first_doubt = None;
        let mut last_bar = 0;
        for (at, (token, span)) in self.tokens.iter().enumerate() {
            match token {
                Token::Bar => last_bar = at,
                Token::Operator('(' | '[' | '{') => open_brackets.push(at),
                Token::Operator(')' | ']' | '}') => {
                    let Some(opening) = open_brackets.pop() else {
                        continue;
                    };
                    match self.suspicion_of_group(opening, at, last_bar) {
                        Some(ebnf @ Suspicion::Ebnf(_)) => return Some(ebnf),
                        doubt => first_doubt = first_doubt.or(doubt),
                    }
                }
                _ if self.is_ebnf_operator(at) => return Some(Suspicion::Ebnf(span.clone())),
                _ if self.may_be_ebnf_operator(at) => {
                    _ = first_doubt.get_or_insert(Suspicion::Doubtful(span.clone()))
                }
                Token::Operator(_) | Token::Symbol(_) => {}
            }
        }
        first_doubt
    }

    /// Judges the brackets at `opening` and `closing`, given the last bar before the second.
    fn suspicion_of_group(
        &self,
        opening: usize,
        closing: usize,
        last_bar: usize,
    ) -> Option<Suspicion> {
        let inner_tokens = closing - opening - 1;
        let has_choice = last_bar > opening + 1 && last_bar + 1 < closing;
        // In `( | )` each bracket is a terminal of another alternative.
        if inner_tokens == 0 || (last_bar > opening && !has_choice) {
            return None;
        }
        let is_round = self.token(closing) == Token::Operator(')');
        let is_square = self.token(closing) == Token::Operator(']');
        let is_repeated =
            self.token(closing) == Token::Operator('}') || self.is_postfix(closing + 1);
        let (is_ebnf, is_doubtful) = match self.marking {
            Marking::Quoted => (!is_round || has_choice || is_repeated, true),
            Marking::Bracketed => {
                let is_whole_alternative =
                    self.before(opening) == Token::Bar && self.token(closing + 1) == Token::Bar;
                let is_ebnf = has_choice
                    || self.is_postfix(closing + 1)
                    || (!is_round && !is_whole_alternative);
                (is_ebnf, !is_round)
            }
            Marking::Bare => {
                // `T { + T }` is a list, but `S -> S { S }` nests braces.
                let item = self.before(closing);
                let is_list = self.before(opening) == item
                    && item != Token::Bar
                    && (inner_tokens > 1 || item != Token::Symbol(self.head));
                // `[ else S ]` and `[ , L ]`.
                let starts_like_option = match self.token(opening + 1) {
                    Token::Symbol(word) => word.len() > 1 && word.chars().all(char::is_lowercase),
                    other => other == Token::Operator(','),
                };
                let is_option = is_square && starts_like_option && inner_tokens > 1;
                (
                    is_repeated && (has_choice || is_list),
                    has_choice || is_option,
                )
            }
        };
        let span = self.span(opening).start..self.span(closing).end;
        if is_ebnf {
            Some(Suspicion::Ebnf(span))
        } else {
            is_doubtful.then_some(Suspicion::Doubtful(span))
        }
    }

    /// The `+` of `<item>+`, or the comma of `"a", "b"`.
    fn is_ebnf_operator(&self, at: usize) -> bool {
        if self.token(at) == Token::Operator(',') {
            return self.marking == Marking::Quoted
                && (self.has_ebnf_arrow || self.touches_previous(at));
        }
        let Token::Symbol(operand) = self.before(at) else {
            return false;
        };
        // EBNF has no use for `X -> X*`.
        if operand == self.head
            && self.before(at - 1) == Token::Bar
            && self.token(at + 1) == Token::Bar
        {
            return false;
        }
        let is_word = operand.chars().filter(|c| c.is_alphabetic()).count() > 2;
        self.is_postfix(at) && (self.marking != Marking::Bare || (self.has_ebnf_arrow && is_word))
    }

    /// The `*` of `(a b)*` or of `a*`, and among quotes that of `item *` too.
    fn may_be_ebnf_operator(&self, at: usize) -> bool {
        let has_operand = match self.before(at) {
            Token::Operator(mark) => mark == ')',
            // Postfix arithmetic has `S -> SS*`.
            Token::Symbol(operand) => !operand.contains(self.head),
            Token::Bar => false,
        };
        let ends_quoted_rule = self.marking == Marking::Quoted
            && matches!(self.token(at), Token::Operator('*' | '+' | '?'))
            && self.token(at + 1) == Token::Bar;
        has_operand && (self.is_postfix(at) || ends_quoted_rule)
    }

    /// Whether a `*`, `+` or `?` clings to what is before it, and not to an operand after it.
    fn is_postfix(&self, at: usize) -> bool {
        let ends_term = !self.touches_previous(at + 1)
            || matches!(self.token(at + 1), Token::Operator(')' | ']' | '}'));
        matches!(self.token(at), Token::Operator('*' | '+' | '?'))
            && self.touches_previous(at)
            && ends_term
    }

    fn touches_previous(&self, at: usize) -> bool {
        (1..self.tokens.len()).contains(&at) && self.span(at - 1).end == self.span(at).start
    }

    fn token(&self, at: usize) -> Token<'r> {
        self.tokens.get(at).map_or(Token::Bar, |&(token, _)| token)
    }

    fn before(&self, at: usize) -> Token<'r> {
        at.checked_sub(1).map_or(Token::Bar, |at| self.token(at))
    }

    fn span(&self, at: usize) -> &Span {
        let (_, span) = &self.tokens[at];
        span
    }
}
