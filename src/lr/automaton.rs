//! An LR(k) automaton and its conflicts. Each set of lookaheads is a set of
//! [`Strings`](super::strings::Strings).

use indexmap::IndexSet;

use super::item::{AugmentedGrammar, AugmentedRule, Item};
use crate::base::{bits, id};
use crate::grammar::{RuleId, SymbolId, TerminalId};

id!(StateId);

#[derive(Debug)]
pub(crate) struct Automaton {
    pub(crate) grammar: AugmentedGrammar,
    /// How many terminals a lookahead has.
    pub(crate) k: usize,
    /// The first is the initial state; each other comes after a state that leads to it.
    pub(crate) states: Vec<State>,
}

#[derive(Debug, Default)]
pub(crate) struct State {
    /// The items that the state is entered with. All its others are predicted from these.
    pub(crate) kernel: Vec<Item>,
    /// A set for each item of the kernel, end to end.
    pub(super) kernel_lookaheads: Vec<u64>,
    /// Sorted by symbol.
    pub(crate) transitions: Vec<(SymbolId, StateId)>,
    pub(crate) reductions: Vec<Reduction>,
    /// The lookaheads on which a terminal is shifted.
    pub(super) shifts: Vec<u64>,
    /// Whether it reduces on a lookahead that it would shift whatever its items' lookaheads were.
    pub(super) has_conflict_with_core: bool,
    pub(crate) forbidden: Vec<Forbidden>,
}

/// A terminal that `%nonassoc` does not let follow a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Forbidden {
    pub(crate) rule: RuleId,
    pub(crate) terminal: TerminalId,
}

/// A complete item, `A -> α .`, with the lookaheads on which it is reduced.
#[derive(Debug)]
pub(crate) struct Reduction {
    pub(crate) rule: AugmentedRule,
    pub(crate) lookaheads: Vec<u64>,
}

/// Two actions that a state has for the same lookaheads.
pub(crate) struct Conflict {
    pub(crate) state: StateId,
    pub(crate) kind: ConflictKind,
    pub(crate) lookaheads: Vec<u64>,
}

#[derive(Clone, Copy)]
pub(crate) enum ConflictKind {
    ShiftReduce(AugmentedRule),
    ReduceReduce(AugmentedRule, AugmentedRule),
}

impl Automaton {
    /// The textbook's GOTO, for terminals too.
    pub(crate) fn goto(&self, state: StateId, symbol: SymbolId) -> Option<StateId> {
        let transitions = &self.states[state].transitions;
        let found = transitions.binary_search_by_key(&symbol, |&(symbol, _)| symbol);
        found.ok().map(|index| transitions[index].1)
    }

    /// Keeps the states that the initial one leads to, in the order in which a breadth-first search
    /// meets them. It takes each state's `successors` in the order given.
    pub(super) fn renumber(&mut self, successors: Vec<Vec<StateId>>) {
        let mut order = IndexSet::from([StateId::new(0)]);
        let mut done = 0;
        while let Some(&state) = order.get_index(done) {
            order.extend(&successors[state]);
            done += 1;
        }
        let mut old = std::mem::take(&mut self.states);
        for &state in &order {
            let mut state = std::mem::take(&mut old[state]);
            for (_, next) in &mut state.transitions {
                *next = StateId::new(order.get_index_of(next).unwrap_or_default());
            }
            self.states.push(state);
        }
    }

    pub(crate) fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// The symbol over which a state is entered; `None` for the initial state.
    pub(crate) fn symbol_before(&self, state: StateId) -> Option<SymbolId> {
        self.grammar
            .before_dot(self.states[state].kernel[0])
            .last()
            .copied()
    }

    pub(crate) fn has_conflict(&self) -> bool {
        self.states.iter().any(State::has_conflict)
    }

    pub(crate) fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.state_ids().flat_map(|state| self.conflicts_in(state))
    }

    pub(crate) fn conflicts_in(&self, state: StateId) -> impl Iterator<Item = Conflict> {
        self.states[state]
            .conflicts()
            .map(move |(kind, lookaheads)| Conflict {
                state,
                kind,
                lookaheads,
            })
    }
}

impl State {
    pub(super) fn has_conflict(&self) -> bool {
        self.conflicts().next().is_some()
    }

    /// Sets each reduction against the shifts, and then against each reduction before it.
    fn conflicts(&self) -> impl Iterator<Item = (ConflictKind, Vec<u64>)> {
        self.reductions.iter().enumerate().flat_map(|(index, own)| {
            let with_shift = (ConflictKind::ShiftReduce(own.rule), &self.shifts);
            let with_reductions = self.reductions[..index].iter().map(|other| {
                let kind = ConflictKind::ReduceReduce(own.rule, other.rule);
                (kind, &other.lookaheads)
            });
            std::iter::once(with_shift)
                .chain(with_reductions)
                .filter(|(_, rival)| bits::intersects(&own.lookaheads, rival))
                .map(|(kind, rival)| (kind, bits::intersection(&own.lookaheads, rival)))
        })
    }
}
