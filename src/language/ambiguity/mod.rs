//! Whether a grammar is ambiguous: a witness, a proof, or neither.
//!
//! No one method can settle every grammar, so several take turns. A sentence that one of them finds
//! is made as short as it can be, and is parsed again before it is called a witness.

mod by_length;
mod cause;
mod completion;
mod conflicts;
mod deterministic;
mod method;
mod nfa;
mod of_cell;
mod overlap;
mod remaining;
mod sampling;
mod turns;
mod verdict;

pub(crate) use cause::Cause;
pub(crate) use of_cell::CellSearch;
pub use remaining::Conflicts;
pub(crate) use remaining::Group;
pub use verdict::{Verdict, Witness};

use super::search::Search;
use super::shrink::shrink;
use crate::base::effort::{Cancelled, Effort, within_effort};
use crate::base::error::{Error, Result};
use crate::forest::Parser;
use crate::grammar::{Grammar, TerminalId};
use crate::lr;
use crate::tree::Tree;
use by_length::ByLength;
use method::{Case, Finding};
use turns::take_turns;

/// The effort for shrinking a witness, and again for showing that none is shorter.
const SHORTENING_STEPS: u64 = 100_000_000;

impl Grammar {
    /// Looks for a sentence with two trees, and for a proof that there is none. Trees that
    /// precedence rules out do not count.
    ///
    /// ```
    /// use cykforest::{Grammar, Search, Verdict};
    ///
    /// let grammar: Grammar = "E -> E + E | x".parse()?;
    /// let Verdict::Ambiguous(witness) = grammar.ambiguity(&Search::default())? else { panic!() };
    /// assert!(witness.terminals().eq(["x", "+", "x", "+", "x"]));
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] if the witness or its trees are too large, and [`Error::Cancelled`].
    pub fn ambiguity(&self, search: &Search) -> Result<Verdict> {
        search.limits.check_cancelled()?;
        if self.is_empty_language() {
            return Ok(Verdict::Unambiguous {
                reason: "the language is empty".to_owned(),
            });
        }
        // It has no steps of its own: each piece of work gets some under its deadline.
        let clock = Effort::new(0, Some(search.ambiguity_time()), search.limits);
        let case = Case::new(self, search)?;
        let conflicts = case
            .settled
            .as_ref()
            .map(|own| Conflicts::of(&own.automaton));
        if conflicts.as_ref().is_some_and(|own| own.groups.is_empty()) {
            let reason = if self.applies_precedence() {
                "precedence leaves the LALR(1) tables without a conflict"
            } else {
                "LR(1)"
            };
            return Ok(Verdict::Unambiguous {
                reason: reason.to_owned(),
            });
        }
        let mut by_length = ByLength::new(&case);

        // However little time there is, the empty sentence is looked at, so that "unknown" has a
        // length to name.
        let mut unbounded = Effort::new(u64::MAX, None, search.limits);
        let finding = match within_effort(by_length.up_to(&case, 0, &mut unbounded))? {
            Some(found @ Finding::Ambiguous(_)) => found,
            _ => take_turns(&case, &mut by_length, &clock)?,
        };
        Ok(match finding {
            Finding::Ambiguous(sentence) => {
                let sentence = shortened(sentence, &case, &mut by_length, &clock)?;
                let witness = self.witness(&sentence, &case, &by_length)?;
                Verdict::Ambiguous(Box::new(Witness {
                    conflicts,
                    ..witness
                }))
            }
            Finding::Unambiguous(reason) => Verdict::Unambiguous {
                reason: self.minding_actions(reason, &clock)?,
            },
            Finding::Nothing => Verdict::Unknown {
                searched_length: by_length.searched().unwrap_or(0),
                conflicts,
            },
        })
    }

    /// Actions inside rules change no tree, so a proof may leave them out. It must then not claim a
    /// class that they take the grammar out of.
    fn minding_actions(&self, reason: String, clock: &Effort) -> Result<String> {
        if !matches!(reason.as_str(), "LL(1)" | "LR(1)") || !self.precedence().has_actions() {
            return Ok(reason);
        }
        let with_actions = self.for_tables_with_actions().grammar;
        let is_lr = within_effort(lr::is_lr(&with_actions, 1, &mut clock.with_steps(u64::MAX)))?;
        Ok(if is_lr == Some(true) {
            reason
        } else {
            format!("{reason} but for the actions inside its rules")
        })
    }

    /// Parses a sentence of the trimmed grammar again, with the grammar as it was written.
    fn witness(
        &self,
        sentence: &[TerminalId],
        case: &Case,
        by_length: &ByLength,
    ) -> Result<Witness> {
        let unconfirmed = || {
            let message = "a witness was found that parsing does not confirm; please report this";
            Error::Refused(message.to_owned())
        };
        let names = sentence
            .iter()
            .map(|&terminal| case.grammar.terminal_name(terminal));
        let forest = Parser::new(self)
            .with_limits(case.search.limits)
            .parse_terminals(names)?;
        let (trees, place) = forest.first_parting()?.ok_or_else(unconfirmed)?;
        Ok(Witness {
            cause: Cause::of(&place, &trees),
            place,
            trees: trees.map(Tree::spliced),
            conflicts: None,
            limits: case.search.limits,
            is_shortest: by_length.has_cleared_all_shorter_than(sentence.len()),
        })
    }
}

/// Shrinks an ambiguous sentence, and then searches by length for one that is shorter still.
fn shortened(
    sentence: Vec<TerminalId>,
    case: &Case,
    by_length: &mut ByLength,
    clock: &Effort,
) -> Result<Vec<TerminalId>, Cancelled> {
    if by_length.has_cleared_all_shorter_than(sentence.len()) {
        return Ok(sentence);
    }
    let shrunk = shrink(
        &case.parser,
        &case.shortest,
        sentence,
        &mut clock.with_steps(SHORTENING_STEPS),
        |shorter, effort| case.is_witness(shorter, effort),
    )?;
    let mut effort = clock.with_steps(SHORTENING_STEPS);
    let finding = by_length.up_to(case, shrunk.len().saturating_sub(1), &mut effort);
    Ok(match within_effort(finding)? {
        Some(Finding::Ambiguous(shorter)) => shorter,
        _ => shrunk,
    })
}
