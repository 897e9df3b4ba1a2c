//! Looks for a sentence whose two trees part at one cell of an LR table.

use super::conflicts::Frontier;
use super::method::{Case, Finding};
use crate::base::bits;
use crate::base::effort::{Effort, within_effort};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::grammar::{Lookaheads, TerminalId};
use crate::language::search::Search;
use crate::lr::{Automaton, Cell};

const STEPS_A_CELL: u64 = 4_000_000;

pub(crate) struct CellSearch<'a> {
    automaton: &'a Automaton,
    case: Case,
    frontier: Frontier,
}

impl<'a> CellSearch<'a> {
    pub(crate) fn new(automaton: &'a Automaton, limits: Limits) -> Result<Self> {
        let case = Case::new(
            &automaton.grammar.written,
            &Search::default().limits(limits),
        )?;
        let mut frontier = Frontier::new(automaton);
        frontier.is_exact = true;
        Ok(Self {
            automaton,
            case,
            frontier,
        })
    }

    /// In the terminals of the automaton's grammar.
    pub(crate) fn witness(&mut self, cell: &Cell) -> Result<Option<Vec<TerminalId>>> {
        let column = cell.next.map_or(Lookaheads::END, Lookaheads::exact_column);
        let in_cell = self
            .automaton
            .conflicts_in(cell.state)
            .filter_map(|mut conflict| {
                let is_in_cell = bits::contains(&conflict.lookaheads, column);
                conflict.lookaheads.fill(0);
                bits::insert(&mut conflict.lookaheads, column);
                is_in_cell.then_some(conflict)
            });
        self.frontier.start_from(in_cell);
        let mut effort = Effort::new(STEPS_A_CELL, None, self.case.search.limits);
        Ok(
            match within_effort(
                self.frontier
                    .search(self.automaton, &self.case, &mut effort),
            )? {
                Some(Finding::Ambiguous(sentence)) => Some(sentence),
                _ => None,
            },
        )
    }
}
