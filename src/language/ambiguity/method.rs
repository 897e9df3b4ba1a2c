//! What every method for settling ambiguity is given, and what it gives back.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::base::effort::{Cancelled, Effort, Stop, within_effort, within_limits};
use crate::base::error::Result;
use crate::forest::{Parser, Settled};
use crate::grammar::{Grammar, Shortest, TerminalId};
use crate::input::Sentence;
use crate::language::search::Search;
use crate::language::shrink;
use crate::lr::Automaton;

/// One way to settle the question.
pub(super) trait Method {
    /// Goes on, or starts again, with more effort. `Err(Stop::Spent)` asks for another turn.
    fn advance(&mut self, case: &Case, effort: &mut Effort) -> Result<Finding, Stop>;
}

pub(super) enum Finding {
    /// A sentence of [`Case::grammar`] that has two trees.
    Ambiguous(Vec<TerminalId>),
    /// The reason, in a line.
    Unambiguous(String),
    /// The method has nothing to say, and more effort would not change that.
    Nothing,
}

/// What the methods share.
pub(super) struct Case {
    /// Without useless rules, which cause no ambiguity.
    pub(super) grammar: Grammar,
    pub(super) shortest: Shortest,
    pub(super) parser: Parser,
    pub(super) search: Search,
    /// Set by the LR(1) test, once it has had enough steps.
    pub(super) lalr: OnceCell<Lalr>,
    /// The tables of `grammar`, if its precedence is applied.
    pub(super) settled: Option<Arc<Settled>>,
}

/// What came of building the LALR(1) automaton.
pub(super) enum Lalr {
    Built(Automaton),
    TooLarge,
}

impl Case {
    pub(super) fn new(written: &Grammar, search: &Search) -> Result<Self> {
        let is_applied = written.precedence().is_applied;
        let grammar = if is_applied {
            written.for_tables_with_actions().grammar
        } else {
            written.trimmed()
        };
        let parser = Parser::new(&grammar).with_limits(search.limits);
        Ok(Self {
            shortest: Shortest::new(&grammar, search.limits),
            settled: is_applied.then(|| parser.settled().cloned()).transpose()?,
            parser,
            grammar,
            search: *search,
            lalr: OnceCell::new(),
        })
    }

    /// Whether parsing shows two trees. It shows none if the effort runs out.
    pub(super) fn is_witness(
        &self,
        sentence: &[TerminalId],
        effort: &mut Effort,
    ) -> Result<bool, Cancelled> {
        let is_paid = within_effort(effort.spend(shrink::parsing_steps(sentence.len())))?.is_some();
        Ok(is_paid && self.has_two_trees(sentence)? == Some(true))
    }

    /// `None` if that is past a limit.
    pub(super) fn has_two_trees(&self, sentence: &[TerminalId]) -> Result<Option<bool>, Cancelled> {
        let forest = self
            .parser
            .forest(Sentence::new(&self.grammar, sentence.to_vec()));
        within_limits(forest.and_then(|forest| Ok(!forest.places(1)?.is_empty())))
    }
}
