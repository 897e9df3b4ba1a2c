//! One of the two grammars that are compared.

use crate::base::effort::{Cancelled, within_limits};
use crate::base::limits::Limits;
use crate::forest::Parser;
use crate::grammar::{Grammar, Shortest, TerminalId};
use crate::input::Sentence;

pub(super) struct Side {
    /// Sentences are listed and drawn from its rules, so precedence may rule some of them out.
    pub(super) trimmed: Grammar,
    pub(super) shortest: Shortest,
    pub(super) parser: Parser,
}

/// A sentence that only one side has.
pub(super) struct Unshared<'s> {
    /// Which: 0 or 1.
    pub(super) side: usize,
    /// Names, because each grammar numbers its terminals in its own way.
    pub(super) names: Vec<&'s str>,
    pub(super) is_shortest: bool,
}

impl Side {
    pub(super) fn new(grammar: &Grammar, limits: Limits) -> Self {
        let trimmed = match grammar.applies_precedence() {
            true => grammar.for_tables_with_actions().grammar,
            false => grammar.trimmed(),
        };
        Self {
            shortest: Shortest::new(&trimmed, limits),
            parser: Parser::new(&trimmed).with_limits(limits),
            trimmed,
        }
    }

    pub(super) fn names(&self, terminals: &[TerminalId]) -> Vec<&str> {
        terminals
            .iter()
            .map(|&terminal| self.trimmed.terminal_name(terminal))
            .collect()
    }

    /// Whether the sentence is known not to be in the language.
    pub(super) fn rejects(&self, names: &[&str]) -> Result<bool, Cancelled> {
        let answer = self
            .parser
            .recognise(Sentence::of_names(&self.trimmed, names));
        Ok(within_limits(answer)?.is_some_and(|answer| !answer.is_accepted()))
    }

    /// Whether precedence rules out a sentence that the rules derive.
    pub(super) fn rules_out(&self, names: &[&str]) -> Result<bool, Cancelled> {
        Ok(self.trimmed.applies_precedence() && self.rejects(names)?)
    }
}
