//! Rules and symbols by name.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use super::ids::{NonterminalId, RuleId, SymbolId, TerminalId};
use super::storage::Grammar;
use crate::base::source::Position;
use crate::base::words::{EMPTY_MARK, joined, visible};

/// One rule of a [`Grammar`]. It displays as `S -> a S b`.
#[derive(Clone, Copy)]
pub struct Rule<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) id: RuleId,
}

/// A symbol by name. One name can belong to both a terminal and a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol<'g> {
    /// A symbol of sentences.
    Terminal(&'g str),
    /// A symbol that rules replace.
    Nonterminal(&'g str),
}

impl<'g> Symbol<'g> {
    /// The name, without quotes.
    pub fn name(self) -> &'g str {
        match self {
            Self::Terminal(name) | Self::Nonterminal(name) => name,
        }
    }
}

impl<'g> Rule<'g> {
    /// The rule's place in [`Grammar::rules`], from 0.
    pub fn index(self) -> usize {
        self.id.index()
    }

    /// The left side.
    pub fn head(self) -> &'g str {
        self.grammar.nonterminal_name(self.grammar.head(self.id))
    }

    /// The right side, which is empty for an empty rule.
    pub fn body(self) -> impl ExactSizeIterator<Item = Symbol<'g>> {
        self.grammar
            .body(self.id)
            .iter()
            .map(move |&symbol| self.grammar.symbol(symbol))
    }

    /// The probability, in a grammar that has them.
    pub fn probability(self) -> Option<f64> {
        self.grammar
            .probabilities()
            .map(|probabilities| probabilities[self.id])
    }

    /// As it displays, but with the grammar's own mark for the empty string.
    pub(crate) fn text(self) -> String {
        let body = self.grammar.symbols_text(self.grammar.body(self.id));
        format!("{} -> {body}", visible(self.head()))
    }

    /// The name after its `%prec`.
    pub(crate) fn prec(self) -> Option<&'g str> {
        self.grammar.precedence().prec(self.id)
    }

    /// Where the rule stands in the text; `None` for a helper, and in a grammar that was built or
    /// converted.
    ///
    /// Rules share their heads in most notations, so this is the rule's own alternative: its
    /// element in JFLAP's XML, and its object in JSON. For an alternative without symbols it may
    /// be the head or the line. A rule written twice stands at its first place.
    ///
    /// ```
    /// let grammar: cykforest::Grammar = "S -> a S b\n   | c".parse()?;
    /// let source = grammar.rules().last().unwrap().source().unwrap();
    /// assert_eq!((source.start.line(), source.start.column(), source.end.column()), (2, 6, 7));
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    pub fn source(self) -> Option<Range<Position>> {
        self.grammar.source_positions(self.id)
    }
}

impl Grammar {
    /// The rules, in file order, each once.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule<'_>> {
        self.rule_ids().map(|id| self.rule(id))
    }

    pub(crate) fn rule(&self, id: RuleId) -> Rule<'_> {
        Rule { grammar: self, id }
    }

    /// A nonterminal's bodies by name, since ids mean nothing in another grammar.
    fn comparable_rules(&self, head: NonterminalId) -> impl Iterator<Item = Vec<Symbol<'_>>> {
        self.rules_of(head)
            .iter()
            .map(|&rule| self.rule(rule).body().collect())
    }

    pub(crate) fn symbol(&self, symbol: SymbolId) -> Symbol<'_> {
        match symbol {
            SymbolId::Terminal(_) => Symbol::Terminal(self.name(symbol)),
            SymbolId::Nonterminal(_) => Symbol::Nonterminal(self.name(symbol)),
        }
    }

    /// A run of symbols as people read it.
    pub(crate) fn symbols_text(&self, symbols: &[SymbolId]) -> String {
        if symbols.is_empty() {
            return self.empty_mark().to_owned();
        }
        let text = |&symbol: &SymbolId| match symbol {
            SymbolId::Terminal(terminal) => self.terminal_in_rule(terminal),
            SymbolId::Nonterminal(_) => self.symbol_text(self.symbol(symbol)),
        };
        joined(symbols.iter().map(text), " ")
    }

    pub(crate) fn symbol_text<'s>(&self, symbol: Symbol<'s>) -> Cow<'s, str> {
        match symbol {
            Symbol::Nonterminal(name) => visible(name),
            // Bare, these would look like a bar between alternatives, or like the nonterminal.
            Symbol::Terminal(name) if name == "|" || self.nonterminal_named(name).is_some() => {
                format!("'{}'", visible(name)).into()
            }
            Symbol::Terminal(name) => terminal_text(name),
        }
    }

    /// Among the operators of extended rules, a literal needs its quotes.
    pub(crate) fn terminal_in_rule(&self, terminal: TerminalId) -> Cow<'_, str> {
        let name = self.terminal_name(terminal);
        let extension = self.extension();
        let is_name = extension.token_names.contains(name) || extension.tokens.contains_key(name);
        match self.class(terminal) {
            // A block is named by just one of its characters.
            Some(block) if extension.written.is_some() => block.to_string().into(),
            Some(_) => visible(name),
            None if extension.definitions.is_empty() => self.symbol_text(Symbol::Terminal(name)),
            None if is_name => visible(name),
            None => quoted_literal(self.alias(name).unwrap_or(name)).into(),
        }
    }
}

/// Grammars are equal when they have the same start symbol, and each nonterminal has the same rules
/// in the same order. Probabilities are not compared.
impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        let has_same_rules = |head| {
            let twin = other.nonterminal_named(self.nonterminal_name(head));
            twin.is_some_and(|twin| self.comparable_rules(head).eq(other.comparable_rules(twin)))
        };
        self.start() == other.start()
            && self.rule_count() == other.rule_count()
            && self.nonterminal_ids().all(has_same_rules)
    }
}

impl Eq for Grammar {}

impl fmt::Debug for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rules: Vec<_> = self.rules().collect();
        out.debug_struct("Grammar")
            .field("start", &self.start())
            .field("rules", &rules)
            .finish()
    }
}

impl fmt::Display for Rule<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.body().len() {
            0 => write!(out, "{} -> {EMPTY_MARK}", visible(self.head())),
            _ => out.write_str(&self.text()),
        }
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// A terminal among others: quoted if it would look like several terminals, or like none.
pub(crate) fn terminal_text(name: &str) -> Cow<'_, str> {
    if name == EMPTY_MARK || name.contains(char::is_whitespace) {
        return format!("'{}'", visible(name)).into();
    }
    visible(name)
}

pub(crate) fn quoted_literal(text: &str) -> String {
    let quote = if text.contains('"') { '\'' } else { '"' };
    format!("{quote}{}{quote}", visible(text))
}

/// The cost of probability zero: above any sum of other costs, yet finite, so that differences of
/// costs are numbers.
const IMPOSSIBLE: f64 = 1e11;

/// A probability's negated logarithm, which does not underflow in a product.
pub(crate) fn cost_of(probability: f64) -> f64 {
    (-probability.ln()).min(IMPOSSIBLE)
}

pub(crate) fn log_probability_of(cost: f64) -> f64 {
    // Negating would make the logarithm of 1 a negative zero.
    if cost < IMPOSSIBLE {
        0.0 - cost
    } else {
        f64::NEG_INFINITY
    }
}
