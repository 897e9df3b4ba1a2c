//! Tokens to definitions, by recursive descent:
//!
//! ```text
//! definition   = head alternatives [ end ]
//! alternatives = sequence { bar sequence }
//! sequence     = { difference | comma }
//! difference   = repetition { minus [ repetition ] }
//! repetition   = [ prefix ] primary { suffix }
//! primary      = operand [ ellipsis operand ] | ellipsis | open alternatives close
//! ```

use super::tokens::{Bracket, Token, TokenKind};
use super::{Remark, classes};
use crate::base::characters::{CharSet, only_character};
use crate::base::words::ticked;
use crate::grammar::{Copies, Definition, Expression, Operation};
use crate::notation::report::Span;

/// This bounds every recursion on an expression.
const DEEPEST: usize = 100;
/// The text of a longer expression is cut short.
const LONGEST_TEXT_BYTES: usize = 1000;
/// `"a" | ... | "z"` is spelled out, unless it leaves out more characters than this.
const MOST_LEFT_OUT: usize = 256;

type Parsed<T> = Result<T, Remark>;

/// A definition with a fault is left out, and the next is read.
pub(super) fn definitions(
    text: &str,
    tokens: &[Token],
    remarks: &mut Vec<Remark>,
) -> Vec<Definition> {
    let mut definitions = Vec::new();
    for tokens in tokens.chunk_by(|_, next| !matches!(next.kind, TokenKind::Head(_))) {
        let mut parser = Parser {
            text,
            tokens,
            at: 0,
            depth: 0,
            deepest: 0,
        };
        match parser.definition() {
            Ok(definition) => definitions.push(definition),
            Err(remark) => remarks.push(remark),
        }
    }
    definitions
}

struct Parser<'p> {
    text: &'p str,
    /// Those of one definition.
    tokens: &'p [Token],
    at: usize,
    /// How many brackets are open.
    depth: usize,
    /// The depth of the deepest part of the operand that is being read.
    deepest: usize,
}

impl<'p> Parser<'p> {
    fn definition(&mut self) -> Parsed<Definition> {
        let Token { kind, span } = &self.tokens[0];
        let TokenKind::Head(head) = kind else {
            let cure = "start a rule with its name and `=` or `::=`, or make this a comment";
            return Err(Remark::error(span.clone(), "this is part of no rule", cure));
        };
        self.at += 1;
        let alternatives = self.alternatives()?;
        let mut has_ended = false;
        while self.take(|kind| matches!(kind, TokenKind::End)) {
            has_ended = true;
        }
        match self.tokens.get(self.at) {
            None => Ok(Definition {
                head: head.clone(),
                head_span: span.clone(),
                alternatives,
            }),
            Some(stray) if has_ended => Err(Remark::error(
                stray.span.clone(),
                format!("this comes after the end of the rule for {}", ticked(head)),
                "quote the mark before it if that is a terminal, or make this a comment",
            )),
            Some(stray) => Err(self.misplaced(stray)),
        }
    }

    fn alternatives(&mut self) -> Parsed<Vec<Expression>> {
        let mut alternatives = vec![self.sequence()?];
        while self.take(|kind| matches!(kind, TokenKind::Bar)) {
            alternatives.push(self.sequence()?);
        }
        Ok(with_gaps_filled(alternatives))
    }

    fn sequence(&mut self) -> Parsed<Expression> {
        let first = self.at;
        let mut items = Vec::new();
        loop {
            while self.take(|kind| matches!(kind, TokenKind::Comma)) {}
            if !self.starts_operand() {
                break;
            }
            items.push(self.difference()?);
        }
        match <[Expression; 1]>::try_from(items) {
            Ok([only]) => Ok(only),
            Err(items) => Ok(self.expression(first, Operation::Sequence(items))),
        }
    }

    fn difference(&mut self) -> Parsed<Expression> {
        let first = self.at;
        let deepest_before = std::mem::replace(&mut self.deepest, self.depth);
        let mut kept = self.repetition()?;
        while self.take(|kind| matches!(kind, TokenKind::Minus)) {
            let operation = match (self.starts_operand(), kept.operation) {
                // ISO's `{ x }-` takes away the empty string.
                (false, Operation::Repeat(item, Copies::STAR)) => {
                    Operation::Repeat(item, Copies::PLUS)
                }
                (false, _) => return Err(self.misplaced(&self.tokens[self.at - 1])),
                (true, operation) => {
                    let sides = [Expression { operation, ..kept }, self.repetition()?];
                    // `"a"-"z"` would take nothing away, so it is a range.
                    match range(&sides[0], &sides[1]) {
                        Some(range) => range?,
                        None => Operation::Except(Box::new(sides)),
                    }
                }
            };
            kept = self.deeper(first, operation)?;
        }
        self.deepest = self.deepest.max(deepest_before);
        Ok(kept)
    }

    fn repetition(&mut self) -> Parsed<Expression> {
        let first = self.at;
        if let Some(&TokenKind::Prefix(copies)) = self.peek() {
            self.at += 1;
            let item = self.primary()?;
            return self.repeated(first, item, copies);
        }
        let mut item = self.primary()?;
        while let Some(&TokenKind::Suffix(copies)) = self.peek() {
            let closing = &self.tokens[self.at - 1].kind;
            self.at += 1;
            // In `{ x }*`, `{ x }+` and `[ x ]?` the mark only says again what the brackets mean.
            let is_one_operator = match closing {
                TokenKind::Close(Bracket::Repetition) => copies != Copies::OPTION,
                TokenKind::Close(Bracket::Option) => copies == Copies::OPTION,
                _ => false,
            };
            item = match item.operation {
                Operation::Repeat(inner, _) if is_one_operator => {
                    self.repeated(first, *inner, copies)?
                }
                _ => self.repeated(first, item, copies)?,
            };
        }
        Ok(item)
    }

    fn primary(&mut self) -> Parsed<Expression> {
        let first = self.at;
        let Some(token) = self.tokens.get(first) else {
            return Err(self.misplaced(&self.tokens[first - 1]));
        };
        self.at += 1;
        match token.kind {
            TokenKind::Operand(ref operation) => {
                let operand = self.expression(first, operation.clone());
                self.range_from(first, operand)
            }
            TokenKind::Ellipsis if !self.tokens[first - 1].kind.ends_operand() => {
                Ok(self.expression(first, Operation::Prose))
            }
            TokenKind::Open(bracket) => self.bracketed(first, bracket),
            _ => Err(self.misplaced(token)),
        }
    }

    /// `"a" … "z"`, or else just `operand`.
    fn range_from(&mut self, first: usize, operand: Expression) -> Parsed<Expression> {
        let [dots, last, ..] = &self.tokens[self.at..] else {
            return Ok(operand);
        };
        if let (TokenKind::Ellipsis, TokenKind::Operand(operation)) = (&dots.kind, &last.kind) {
            self.at += 2;
            let last = self.expression(self.at - 1, operation.clone());
            let Some(range) = range(&spelled(operand), &spelled(last)) else {
                return Err(self.misplaced(dots));
            };
            return Ok(self.expression(first, range?));
        }
        Ok(operand)
    }

    fn bracketed(&mut self, first: usize, bracket: Bracket) -> Parsed<Expression> {
        self.depth += 1;
        self.check_depth(first, self.depth)?;
        let mut alternatives = self.alternatives()?;
        let inner_end = self.at;
        self.depth -= 1;
        match self.tokens.get(self.at) {
            Some(token) if matches!(token.kind, TokenKind::Close(own) if own == bracket) => {}
            None
            | Some(Token {
                kind: TokenKind::End | TokenKind::Close(_),
                ..
            }) => {
                let cure = "close it in this rule, or quote it if it is a terminal";
                let span = self.tokens[first].span.clone();
                return Err(Remark::error(span, "this bracket is not closed", cure));
            }
            Some(stray) => return Err(self.misplaced(stray)),
        }
        self.at += 1;
        let copies = match bracket {
            Bracket::Group => return self.deeper(first, Operation::Choice(alternatives)),
            Bracket::Option => Copies::OPTION,
            Bracket::Repetition => Copies::STAR,
        };
        let item = match alternatives.len() {
            1 => alternatives.remove(0),
            _ => Expression {
                operation: Operation::Choice(alternatives),
                text: format!("({})", self.text_of(first + 1, inner_end)),
                span: self.span_from(first),
            },
        };
        self.repeated(first, item, copies)
    }

    fn repeated(&mut self, first: usize, item: Expression, copies: Copies) -> Parsed<Expression> {
        if copies.most.is_some_and(|most| most < copies.least) {
            let message = "this asks for more copies than it allows";
            let cure = "put the smaller number first";
            return Err(Remark::error(self.span_from(first), message, cure));
        }
        self.deeper(first, Operation::Repeat(Box::new(item), copies))
    }

    /// An expression around the operand that has been read.
    fn deeper(&mut self, first: usize, operation: Operation) -> Parsed<Expression> {
        self.deepest += 1;
        // A bracket counts on the way in and on the way out.
        self.check_depth(first, self.deepest / 2)?;
        Ok(self.expression(first, operation))
    }

    fn check_depth(&self, first: usize, depth: usize) -> Parsed<()> {
        if depth <= DEEPEST {
            return Ok(());
        }
        let message = format!("operators are nested more than {DEEPEST} deep here");
        let cure = "give an inner part a rule of its own";
        Err(Remark::error(
            self.tokens[first].span.clone(),
            message,
            cure,
        ))
    }

    /// The expression of the tokens from `first` to here.
    fn expression(&self, first: usize, operation: Operation) -> Expression {
        Expression {
            operation,
            text: self.text_of(first, self.at),
            span: self.span_from(first),
        }
    }

    /// That of the token before, if there are none.
    fn span_from(&self, first: usize) -> Span {
        self.tokens[first.min(self.at - 1)].span.start..self.tokens[self.at - 1].span.end
    }

    fn text_of(&self, first: usize, end: usize) -> String {
        let mut text = String::new();
        for at in first..end {
            if text.len() > LONGEST_TEXT_BYTES {
                return text + " …";
            }
            let span = &self.tokens[at].span;
            if at > first && self.tokens[at - 1].span.end < span.start {
                text.push(' ');
            }
            text += &self.text[span.clone()];
        }
        text
    }

    fn misplaced(&self, token: &Token) -> Remark {
        let mark = ticked(&self.text[token.span.clone()]);
        let (fault, cure) = match token.kind {
            TokenKind::Close(_) => ("closes nothing", "open it, or quote it"),
            TokenKind::Ellipsis => (
                "is not between two characters",
                "write a range as \"a\" ... \"z\", and a repetition as x+",
            ),
            _ => ("lacks an operand", "quote it if it is a terminal"),
        };
        Remark::error(token.span.clone(), format!("{mark} {fault}"), cure)
    }

    fn starts_operand(&self) -> bool {
        use TokenKind::{Ellipsis, Open, Operand, Prefix};
        matches!(
            self.peek(),
            Some(Operand(_) | Open(_) | Prefix(_) | Ellipsis)
        )
    }

    fn peek(&self) -> Option<&'p TokenKind> {
        Some(&self.tokens.get(self.at)?.kind)
    }

    fn take(&mut self, is_wanted: impl Fn(&TokenKind) -> bool) -> bool {
        let is_next = self.peek().is_some_and(is_wanted);
        self.at += usize::from(is_next);
        is_next
    }
}

/// At the end of a range, a bare letter is that letter.
fn spelled(mut operand: Expression) -> Expression {
    if let Operation::Name(name) = operand.operation {
        operand.operation = Operation::Literal(name);
    }
    operand
}

fn character(expression: &Expression) -> Option<char> {
    match &expression.operation {
        Operation::Literal(text) => only_character(text),
        _ => None,
    }
}

/// `None` unless both are characters.
fn range(first: &Expression, last: &Expression) -> Option<Parsed<Operation>> {
    let range = character(first)?..=character(last)?;
    Some(if range.is_empty() {
        Err(classes::backwards(first.span.start..last.span.end))
    } else {
        Ok(Operation::Class(CharSet::from_iter([range])))
    })
}

/// The alternatives with those that `"a" | ... | "z"` leaves out.
fn with_gaps_filled(alternatives: Vec<Expression>) -> Vec<Expression> {
    let is_gap = |own: &Expression| matches!(&*own.text, ".." | "..." | "…");
    if !alternatives.iter().any(is_gap) {
        return alternatives;
    }
    let letter = |at: Option<usize>| character(&spelled(alternatives.get(at?)?.clone()));
    let left_out = |at: usize| {
        let between = letter(at.checked_sub(1))?..letter(Some(at + 1))?;
        let fits = (1..=MOST_LEFT_OUT).contains(&between.size_hint().0);
        (fits && is_gap(&alternatives[at])).then(|| between.skip(1))
    };
    let mut filled = Vec::new();
    for (at, alternative) in alternatives.iter().enumerate() {
        match left_out(at) {
            Some(letters) => filled.extend(letters.map(|c| Expression {
                operation: Operation::Literal(c.into()),
                text: format!("\"{c}\""),
                span: alternative.span.clone(),
            })),
            None => filled.push(alternative.clone()),
        }
    }
    filled
}
