//! The rules of a yacc file, with their actions and their `%prec`.

use rustc_hash::FxHashMap;

use super::declarations::Declarations;
use super::misplaced;
use super::tokens::{Token, TokenKind};
use crate::base::error::{Diagnostic, Result};
use crate::base::words::ticked;
use crate::extended::Helpers;
use crate::grammar::{Helper, NonterminalId, RuleId, RuleMarks, SymbolId};
use crate::notation::reader::Reader;
use crate::notation::report::Span;

/// These stand in a rule, each with one argument.
pub(super) const RULE_OPTIONS: [&str; 5] = ["%prec", "%dprec", "%merge", "%expect", "%expect-rr"];
/// The helper that ends a rule whose symbols an earlier rule has.
const OTHER_ACTION: &str = "{action}";

pub(super) struct Rules<'r, 't> {
    reader: &'r mut Reader<'t>,
    declarations: &'r mut Declarations<'t>,
    /// The actions of each rule that has these symbols.
    known: FxHashMap<(NonterminalId, Vec<SymbolId>), Vec<Vec<&'t str>>>,
    /// A name after `%prec` waits, so that the terminals of the rules are named first.
    precs: Vec<(RuleId, Token<'t>)>,
    helpers: Helpers,
    /// For each helper, what gives the rule that it ends a precedence.
    helper_precs: Vec<Option<Token<'t>>>,
}

#[derive(Default)]
struct Alternative<'t> {
    body: Vec<SymbolId>,
    span: Option<Span>,
    /// The code of each action, with the number of symbols before it.
    actions: Vec<(usize, &'t str)>,
    prec: Option<Token<'t>>,
    last_terminal: Option<Token<'t>>,
}

impl<'r, 't> Rules<'r, 't> {
    pub(super) fn new(reader: &'r mut Reader<'t>, declarations: &'r mut Declarations<'t>) -> Self {
        Self {
            helpers: Helpers::new(reader.options.limits),
            reader,
            declarations,
            known: FxHashMap::default(),
            precs: Vec::new(),
            helper_precs: Vec::new(),
        }
    }

    /// `tokens` are those after the colon.
    pub(super) fn rule(&mut self, head: &Token<'t>, tokens: &[Token<'t>]) -> Result<()> {
        if self.declarations.is_token(head.text) {
            let error = Diagnostic::error(format!(
                "{} is declared as a token, but has rules",
                ticked(head.text)
            ));
            self.reader
                .report_on(head.text, error.cure("take it out of its %token line"));
        }
        let head_id = self.reader.builder.nonterminal(head.text);
        for tokens in tokens.split(|token| token.kind == TokenKind::Bar) {
            let mut alternative = self.alternative(tokens);
            let inner_actions = alternative.inner_actions();
            self.keep_apart(head_id, &mut alternative)?;
            let span = alternative.span.unwrap_or(self.reader.span(head.text));
            let Some(rule) = self
                .reader
                .add_rule(head_id, &alternative.body, span, None)?
            else {
                continue;
            };
            self.precs.extend(alternative.prec.map(|prec| (rule, prec)));
            if !inner_actions.is_empty() {
                let marks = RuleMarks {
                    prec: None,
                    actions: inner_actions,
                };
                self.reader.builder.precedence.marks.insert(rule, marks);
            }
        }
        Ok(())
    }

    fn alternative(&mut self, tokens: &[Token<'t>]) -> Alternative<'t> {
        let mut own = Alternative::default();
        let mut has_ended = false;
        let mut rest = tokens.iter();
        while let Some(token) = rest.next() {
            match token.kind {
                TokenKind::Semicolon => has_ended = true,
                _ if has_ended => misplaced(self.reader, token),
                _ if token.is_symbol() => {
                    let symbol = self.declarations.symbol(self.reader, token);
                    if symbol.is_some_and(SymbolId::is_terminal) {
                        own.last_terminal = Some(*token);
                    }
                    own.body.extend(symbol);
                    let Span { start, end } = self.reader.span(token.text);
                    own.span = Some(own.span.map_or(start, |span| span.start)..end);
                }
                TokenKind::Directive if token.text == "%prec" => {
                    own.prec = rest.next().copied().filter(Token::is_symbol);
                }
                // The argument of another option is no part of the body.
                TokenKind::Directive if token.text != "%empty" => _ = rest.next(),
                TokenKind::Code if token.text.starts_with('{') => {
                    own.actions.push((own.body.len(), token.text));
                }
                TokenKind::Directive | TokenKind::Code | TokenKind::Tag => {}
                _ => misplaced(self.reader, token),
            }
        }
        own
    }

    /// Two rules with the same symbols and other actions are two ways to parse, and in the tables
    /// so are two that are alike in all. A grammar has each rule once, so the later gets a helper
    /// that derives the empty string.
    fn keep_apart(&mut self, head: NonterminalId, own: &mut Alternative<'t>) -> Result<()> {
        let code: Vec<&str> = own.actions.iter().map(|&(_, code)| code).collect();
        let earlier = self.known.entry((head, own.body.clone())).or_default();
        let is_apart = !earlier.is_empty()
            && (self.reader.options.precedence == Some(true) || !earlier.contains(&code));
        earlier.push(code);
        if is_apart {
            let builder = &mut self.reader.builder;
            let helper = self.helpers.fresh(builder, OTHER_ACTION, Helper::Group)?;
            self.helpers.add_rule(helper, Vec::new())?;
            own.body.push(SymbolId::Nonterminal(helper));
            let by_default = own.last_terminal.filter(|_| !builder.precedence.needs_prec);
            self.helper_precs.push(own.prec.or(by_default));
        }
        Ok(())
    }

    pub(super) fn finish(mut self) {
        let first_of_helpers = self.reader.builder.rule_count();
        self.helpers.finish(&mut self.reader.builder);
        for (index, prec) in self.helper_precs.into_iter().enumerate() {
            let ranked = prec.filter(|own| self.declarations.has_level(own));
            self.precs
                .extend(ranked.map(|prec| (RuleId::new(first_of_helpers + index), prec)));
        }
        for (rule, token) in self.precs {
            let name = self.declarations.terminal_name(self.reader, &token);
            self.reader
                .builder
                .precedence
                .marks
                .entry(rule)
                .or_default()
                .prec = name;
        }
    }
}

impl Alternative<'_> {
    /// Where those stand that a symbol or another action follows.
    fn inner_actions(&self) -> Vec<usize> {
        let mut positions: Vec<usize> =
            self.actions.iter().map(|&(position, _)| position).collect();
        if positions.last() == Some(&self.body.len()) {
            positions.pop();
        }
        positions
    }
}
