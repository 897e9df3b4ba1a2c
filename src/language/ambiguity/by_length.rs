//! The exhaustive search: each nonterminal's sentences by length, a sentence that one derives twice
//! being wrapped in that nonterminal's shortest context. The first witness is a shortest one, and a
//! finite language gets a proof.
//!
//! Under precedence, what is derived twice may have one tree. So there each whole sentence is
//! parsed.

use super::method::{Case, Finding, Method};
use crate::base::effort::{Effort, Stop, within_limits};
use crate::grammar::{SymbolId, TerminalId};
use crate::language::exhaustive::{DerivedTwice, Exhaustive, OnRepeat};
use crate::language::pairs::Part;
use crate::language::shrink;

pub(super) struct ByLength {
    search: Exhaustive,
    /// The length of the longest sentence; `None` if there is no end to them.
    longest: Option<usize>,
    /// Under precedence: the length that is being parsed, and how many of its sentences have been.
    parsed: Option<(usize, usize)>,
}

impl ByLength {
    pub(super) fn new(case: &Case) -> Self {
        let terminals = case.grammar.terminal_count();
        // Each terminal's code is its own number.
        let codes = (0..terminals as u32).collect();
        let longest = case.grammar.longest_sentence();
        Self {
            search: Exhaustive::new(&case.grammar, &case.shortest, codes, terminals),
            longest: longest.and_then(|longest| usize::try_from(longest).ok()),
            parsed: case.grammar.applies_precedence().then_some((0, 0)),
        }
    }

    /// The length up to which no sentence has two trees.
    pub(super) fn searched(&self) -> Option<usize> {
        match self.parsed {
            Some((length, _)) => length.checked_sub(1),
            None => self.search.searched(),
        }
    }

    pub(super) fn has_cleared_all_shorter_than(&self, length: usize) -> bool {
        length <= self.searched().map_or(0, |searched| searched + 1)
    }

    /// Goes on until the sentences of this length are searched, or one has two trees.
    pub(super) fn up_to(
        &mut self,
        case: &Case,
        length: usize,
        effort: &mut Effort,
    ) -> Result<Finding, Stop> {
        while self.searched().is_none_or(|searched| searched < length) {
            if self.parsed.is_some() {
                if let Some(sentence) = self.parse_next_length(case, effort)? {
                    return Ok(Finding::Ambiguous(sentence));
                }
            } else if let Some(twice) = self.search.advance(effort, OnRepeat::Report)? {
                return self.in_context(case, twice).map(Finding::Ambiguous);
            }
        }
        Ok(Finding::Nothing)
    }

    fn parse_next_length(
        &mut self,
        case: &Case,
        effort: &mut Effort,
    ) -> Result<Option<Vec<TerminalId>>, Stop> {
        let (length, done) = self.parsed.get_or_insert_default();
        while self.search.searched() < Some(*length) {
            self.search.advance(effort, OnRepeat::Ignore)?;
        }
        for codes in &self.search.sentences(*length)[*done..] {
            let sentence = Vec::from_iter(self.search.decode(codes).into_iter().map(TerminalId));
            // It is paid for first, so that running out is not taken for having one tree.
            effort.spend(shrink::parsing_steps(sentence.len()))?;
            if case.has_two_trees(&sentence)?.ok_or(Stop::TooLarge)? {
                return Ok(Some(sentence));
            }
            *done += 1;
        }
        *length += 1;
        *done = 0;
        Ok(None)
    }

    /// A shortest whole sentence around what a part derives twice.
    fn in_context(&self, case: &Case, twice: DerivedTwice) -> Result<Vec<TerminalId>, Stop> {
        let (head, before) = match self.search.pairs.parts[twice.part] {
            Part::Choice(head) => (head, &[][..]),
            // The part is the end of a rule, `head -> before part`.
            _ => {
                let home = self.search.home(twice.part).ok_or(Stop::TooLarge)?;
                let body = case.grammar.body(home.rule);
                (case.grammar.head(home.rule), &body[..home.position])
            }
        };
        let span = twice
            .codes
            .into_iter()
            .map(TerminalId)
            .map(SymbolId::Terminal);
        let inner = before.iter().copied().chain(span);
        within_limits(case.shortest.in_context(head, inner))?.ok_or(Stop::TooLarge)
    }
}

/// Borrowed, because the search goes on after the turns, to shorten a witness.
impl Method for &mut ByLength {
    fn advance(&mut self, case: &Case, effort: &mut Effort) -> Result<Finding, Stop> {
        let wanted = case.search.exhaustive_length(self.longest);
        Ok(match self.up_to(case, wanted, effort)? {
            Finding::Nothing if self.longest == Some(wanted) => Finding::Unambiguous(
                "the language is finite, and each sentence has one tree".to_owned(),
            ),
            finding => finding,
        })
    }
}
