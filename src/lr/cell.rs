//! The textbook's ACTION table, a cell at a time.

use std::ops::AddAssign;

use super::automaton::{Automaton, StateId};
use super::item::AugmentedRule;
use crate::base::bits;
use crate::grammar::{Lookaheads, RuleId, SymbolId, TerminalId};

/// All that a state can do before one terminal.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(crate) state: StateId,
    /// `None` is the end of the sentence.
    pub(crate) next: Option<TerminalId>,
    pub(crate) shift: Option<StateId>,
    pub(crate) accepts: bool,
    /// In the order of the rules.
    pub(crate) reductions: Vec<RuleId>,
}

/// Conflicts as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ConflictCounts {
    /// The cells that have a shift and a reduction.
    pub(crate) shift_reduce: usize,
    /// The reductions that have another before them in their cell.
    pub(crate) reduce_reduce: usize,
}

impl Automaton {
    pub(crate) fn cell(&self, state: StateId, next: Option<TerminalId>) -> Cell {
        debug_assert_eq!(self.k, 1, "a column is one terminal");
        let shift = next.and_then(|terminal| self.goto(state, SymbolId::Terminal(terminal)));
        let mut cell = Cell {
            state,
            next,
            shift,
            accepts: false,
            reductions: Vec::new(),
        };
        let column = next.map_or(Lookaheads::END, Lookaheads::exact_column);
        for reduction in &self.states[state].reductions {
            match reduction.rule {
                _ if !bits::contains(&reduction.lookaheads, column) => {}
                AugmentedRule::Start => cell.accepts = true,
                AugmentedRule::Written(rule) => cell.reductions.push(rule),
            }
        }
        cell.reductions.sort_unstable();
        cell
    }

    /// The cells with more than one action, row by row.
    pub(crate) fn conflicting_cells(&self) -> Vec<Cell> {
        let mut cells = Vec::new();
        for (index, state) in self.states.iter().enumerate() {
            let mut taken = state.shifts.clone();
            let mut contested = vec![0; taken.len()];
            for reduction in &state.reductions {
                bits::union(
                    &mut contested,
                    &bits::intersection(&taken, &reduction.lookaheads),
                );
                bits::union(&mut taken, &reduction.lookaheads);
            }
            let lookaheads = bits::members(&contested).map(Lookaheads::terminal);
            cells.extend(lookaheads.map(|next| self.cell(StateId::new(index), next)));
        }
        cells
    }
}

impl Cell {
    pub(crate) fn action_count(&self) -> usize {
        usize::from(self.shift.is_some()) + usize::from(self.accepts) + self.reductions.len()
    }

    pub(crate) fn counts(&self) -> ConflictCounts {
        // Bison accepts by shifting the end of the sentence.
        let shifts = self.shift.is_some() || self.accepts;
        ConflictCounts {
            shift_reduce: usize::from(shifts && !self.reductions.is_empty()),
            reduce_reduce: self.reductions.len().saturating_sub(1),
        }
    }
}

impl AddAssign for ConflictCounts {
    fn add_assign(&mut self, other: Self) {
        self.shift_reduce += other.shift_reduce;
        self.reduce_reduce += other.reduce_reduce;
    }
}
