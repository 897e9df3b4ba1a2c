//! Builds the LR(k) automaton of a trimmed grammar, with or without merging states as LALR does.
//!
//! The textbook's item has one lookahead. Ours has the set of them all, drawn in brackets:
//! `A -> α . β [L]`. States are merged as they are found, not afterwards, so a state whose
//! lookaheads grow is expanded again, until nothing grows.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Reduction, State, StateId};
use super::closure::{Closure, ItemWithLookaheads};
use super::item::{AugmentedGrammar, Item};
use super::strings::Strings;
use crate::base::bits;
use crate::base::effort::{Effort, Stop};
use crate::grammar::{Grammar, SymbolId};

const ITEM_STEPS: usize = 80;
/// What a state takes beside its items and sets.
const STATE_BYTES: usize = 300;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Merging {
    /// States with the same items are one, with their lookaheads united.
    ByCore,
    /// Canonical states.
    Never,
    /// The same, but building stops at the first conflict.
    NeverUpToConflict,
}

pub(crate) fn build(
    trimmed: &Grammar,
    k: usize,
    merging: Merging,
    effort: &mut Effort,
) -> Result<Automaton, Stop> {
    let grammar = AugmentedGrammar::new(trimmed);
    let strings = Strings::new(trimmed, k)?;
    let mut builder = Builder {
        grammar: &grammar,
        strings: &strings,
        closure: Closure::new(&grammar, &strings, effort)?,
        merging,
        states: Vec::new(),
        known: FxHashMap::default(),
        queue: VecDeque::new(),
        is_queued: Vec::new(),
        bytes: 0,
    };

    //     S' -> . S    [$]
    builder.enter(vec![Item::START], strings.end_of_sentence());
    while let Some(state) = builder.queue.pop_front() {
        builder.is_queued[state] = false;
        builder.expand(state, effort)?;
        effort.hold(builder.bytes)?;
        if merging == Merging::NeverUpToConflict && builder.states[state].has_conflict() {
            break;
        }
    }
    let states = builder.states;
    Ok(Automaton { grammar, k, states })
}

struct Builder<'b> {
    grammar: &'b AugmentedGrammar,
    strings: &'b Strings,
    closure: Closure<'b>,
    merging: Merging,
    states: Vec<State>,
    known: FxHashMap<StateKey, StateId>,
    /// The states with lookaheads that they have not passed on.
    queue: VecDeque<StateId>,
    is_queued: Vec<bool>,

    bytes: usize,
}

/// What makes two states the same.
#[derive(PartialEq, Eq, Hash)]
struct StateKey {
    kernel: Vec<Item>,
    /// Empty when states are merged by core.
    lookaheads: Vec<u64>,
}

impl Builder<'_> {
    /// Works out a state's actions, and passes its lookaheads on to its successors.
    fn expand(&mut self, state: StateId, effort: &mut Effort) -> Result<(), Stop> {
        let mut reductions = Vec::new();
        let mut shifts = self.strings.empty_set();
        let mut core_shifts = self.strings.empty_set();
        let mut moves = Vec::new();
        for ItemWithLookaheads { item, lookaheads } in
            self.closure.of(&self.states[state], effort)?
        {
            effort.spend(ITEM_STEPS + lookaheads.len())?;

            //     A -> α .    [L]
            //
            // is reduced on L.
            let Some(&next) = self.grammar.after_dot(item).first() else {
                let rule = item.rule;
                reductions.push(Reduction { rule, lookaheads });
                continue;
            };

            //     A -> α . next β    [L]
            //
            // shifts on FIRST(next β L), if `next` is a terminal. A string of FIRST(next β) that is
            // k long already is shifted whatever L is; a shorter one equals no lookahead.
            if next.is_terminal() {
                let first_of_next_beta = self.closure.first.after_dot(item);
                self.strings.add_concatenations(
                    &mut shifts,
                    first_of_next_beta,
                    &lookaheads,
                    effort,
                )?;
                bits::union(&mut core_shifts, first_of_next_beta);
            }

            //     A -> α next . β    [L]
            //
            // is in the kernel of the state that `next` leads to.
            let item = item.advanced();
            moves.push((next, ItemWithLookaheads { item, lookaheads }));
        }
        // This pays for the search for conflicts, which sets each reduction against each other.
        let pairs = reductions.len().saturating_pow(2);
        effort.spend(pairs.saturating_mul(self.strings.words()))?;
        let transitions = self.transitions(moves);

        let state = &mut self.states[state];
        let is_first_expansion = state.shifts.is_empty();
        if is_first_expansion {
            self.bytes += size_of_val(&transitions[..]);
            self.bytes += (reductions.len() + 1) * size_of_val(&shifts[..]);
        }
        state.has_conflict_with_core = reductions
            .iter()
            .any(|reduction| bits::intersects(&reduction.lookaheads, &core_shifts));
        state.transitions = transitions;
        state.reductions = reductions;
        state.shifts = shifts;
        Ok(())
    }

    /// Groups advanced items by the symbol that their dots moved over. Each group is a kernel.
    fn transitions(
        &mut self,
        mut moves: Vec<(SymbolId, ItemWithLookaheads)>,
    ) -> Vec<(SymbolId, StateId)> {
        // Sorting by item too gives each kernel one spelling to be looked up by.
        moves.sort_unstable_by_key(|(symbol, moved)| (*symbol, moved.item));
        let mut transitions = Vec::new();
        for group in moves.chunk_by(|(a, _), (b, _)| a == b) {
            let (symbol, _) = group[0];
            let kernel = group.iter().map(|(_, moved)| moved.item);
            let lookaheads = group.iter().flat_map(|(_, moved)| &moved.lookaheads);
            let successor = self.enter(kernel.collect(), lookaheads.copied().collect());
            transitions.push((symbol, successor));
        }
        transitions
    }

    /// Finds or adds the state with this kernel, and queues it if it gains lookaheads.
    fn enter(&mut self, kernel: Vec<Item>, lookaheads: Vec<u64>) -> StateId {
        let key = StateKey {
            kernel,
            lookaheads: match self.merging {
                Merging::ByCore => Vec::new(),
                Merging::Never | Merging::NeverUpToConflict => lookaheads.clone(),
            },
        };
        let state = match self.known.entry(key) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(unknown) => {
                let kernel = unknown.key().kernel.clone();
                // Once for the state, and once for its key.
                self.bytes += 2 * (size_of_val(&kernel[..]) + size_of_val(&lookaheads[..]));
                self.bytes += STATE_BYTES;
                self.states.push(State {
                    kernel,
                    kernel_lookaheads: vec![0; lookaheads.len()],
                    ..State::default()
                });
                self.is_queued.push(false);
                *unknown.insert(StateId::new(self.states.len() - 1))
            }
        };
        let grew = bits::union(&mut self.states[state].kernel_lookaheads, &lookaheads);
        if grew && !self.is_queued[state] {
            self.is_queued[state] = true;
            self.queue.push_back(state);
        }
        state
    }
}
