//! The textbook's CLOSURE: a state's kernel, and all that it predicts.

use std::collections::VecDeque;

use super::automaton::State;
use super::first::FirstSets;
use super::item::{AugmentedGrammar, Item};
use super::strings::Strings;
use crate::base::bits::{self, BitMatrix};
use crate::base::effort::{Effort, Stop};
use crate::grammar::{NonterminalId, SymbolId};

/// `A -> α . β [L]`.
pub(crate) struct ItemWithLookaheads {
    pub(crate) item: Item,
    pub(crate) lookaheads: Vec<u64>,
}

/// Makes one closure after another. All the rules of a nonterminal are predicted with the same
/// lookaheads, so one set serves them all.
pub(super) struct Closure<'c> {
    grammar: &'c AugmentedGrammar,
    strings: &'c Strings,
    pub(super) first: FirstSets,
    /// A row for each nonterminal; empty between closures.
    lookaheads: BitMatrix,
    /// Those whose row is not empty, in the order in which they were first predicted.
    nonterminals: Vec<NonterminalId>,
    /// Those whose row has grown since their rules were looked at.
    grown: VecDeque<NonterminalId>,
}

impl<'c> Closure<'c> {
    pub(super) fn new(
        grammar: &'c AugmentedGrammar,
        strings: &'c Strings,
        effort: &mut Effort,
    ) -> Result<Self, Stop> {
        Ok(Self {
            grammar,
            strings,
            first: FirstSets::new(&grammar.written, strings, effort)?,
            lookaheads: strings.empty_sets(grammar.written.nonterminal_count()),
            nonterminals: Vec::new(),
            grown: VecDeque::new(),
        })
    }

    /// The state's kernel, and then all the items that it predicts.
    pub(super) fn of(
        &mut self,
        state: &State,
        effort: &mut Effort,
    ) -> Result<Vec<ItemWithLookaheads>, Stop> {
        let grammar = self.grammar;
        let kernel_lookaheads = state.kernel_lookaheads.chunks(self.strings.words());
        let mut items = Vec::new();
        for (&item, lookaheads) in state.kernel.iter().zip(kernel_lookaheads) {
            let lookaheads = lookaheads.to_vec();
            items.push(ItemWithLookaheads { item, lookaheads });
        }

        for ItemWithLookaheads { item, lookaheads } in &items {
            self.predict(*item, lookaheads, effort)?;
        }
        while let Some(head) = self.grown.pop_front() {
            let lookaheads = self.lookaheads.row(head.index()).to_vec();
            for item in grammar.predicted_items(head) {
                self.predict(item, &lookaheads, effort)?;
            }
        }

        for head in self.nonterminals.drain(..) {
            let row = self.lookaheads.row_mut(head.index());
            for item in grammar.predicted_items(head) {
                let lookaheads = row.to_vec();
                items.push(ItemWithLookaheads { item, lookaheads });
            }
            row.fill(0);
        }
        Ok(items)
    }

    /// Adds what one item predicts to the closure.
    fn predict(&mut self, item: Item, lookaheads: &[u64], effort: &mut Effort) -> Result<(), Stop> {
        //     A -> α . next β    [L]
        //
        // predicts, if `next` is a nonterminal, for each of its rules
        //
        //     next -> . γ        [FIRST(β L)]
        let Some(&SymbolId::Nonterminal(next)) = self.grammar.after_dot(item).first() else {
            return Ok(());
        };
        let first_of_beta = self.first.after_dot(item.advanced());
        let of_next = self.lookaheads.row_mut(next.index());
        if bits::is_empty(of_next) {
            self.nonterminals.push(next);
        }
        let grew = self
            .strings
            .add_concatenations(of_next, first_of_beta, lookaheads, effort)?;
        debug_assert!(
            !bits::is_empty(of_next),
            "in a trimmed grammar, β derives something"
        );
        if grew {
            self.grown.push_back(next);
        }
        Ok(())
    }
}
