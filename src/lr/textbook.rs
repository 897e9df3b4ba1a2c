//! The automaton as the Dragon book has it: with its numbers, its whole item sets, and its weaker
//! tables.

use super::automaton::Automaton;
use super::closure::{Closure, ItemWithLookaheads};
use super::item::AugmentedRule;
use super::strings::Strings;
use crate::base::bits;
use crate::base::effort::{Effort, Stop};
use crate::grammar::Lookaheads;

impl Automaton {
    /// Hands over each state's items in turn, the kernel first.
    pub(crate) fn for_each_closure(
        &self,
        effort: &mut Effort,
        mut visit: impl FnMut(Vec<ItemWithLookaheads>),
    ) -> Result<(), Stop> {
        let strings = Strings::new(&self.grammar.written, self.k)?;
        let mut closure = Closure::new(&self.grammar, &strings, effort)?;
        for state in &self.states {
            visit(closure.of(state, effort)?);
        }
        Ok(())
    }

    /// The book takes a state's transitions in the order in which their symbols first stand after a
    /// dot.
    pub(crate) fn number_as_the_book(&mut self, effort: &mut Effort) -> Result<(), Stop> {
        let mut successors = Vec::new();
        let mut states = self.state_ids();
        self.for_each_closure(effort, |items| {
            let state = states.next().unwrap_or_default();
            let symbols = items
                .iter()
                .filter_map(|own| self.grammar.after_dot(own.item).first());
            successors.push(
                symbols
                    .filter_map(|&symbol| self.goto(state, symbol))
                    .collect(),
            );
        })?;
        self.renumber(successors);
        Ok(())
    }

    /// LR(0) reduces whatever comes next.
    pub(crate) fn weaken_to_lr0(&mut self) {
        let columns = 0..=self.grammar.written.terminal_count();
        for reduction in self
            .states
            .iter_mut()
            .flat_map(|state| &mut state.reductions)
        {
            if reduction.rule != AugmentedRule::Start {
                for column in columns.clone() {
                    bits::insert(&mut reduction.lookaheads, column);
                }
            }
        }
    }

    /// SLR(1) reduces on all that can follow the rule's head.
    pub(crate) fn weaken_to_slr(&mut self) {
        debug_assert_eq!(self.k, 1, "FOLLOW holds single terminals");
        let grammar = &self.grammar.written;
        let follow = Lookaheads::exact(grammar).follow;
        for reduction in self
            .states
            .iter_mut()
            .flat_map(|state| &mut state.reductions)
        {
            // Only the end follows `S'`, and that is the lookahead it has.
            if let AugmentedRule::Written(rule) = reduction.rule {
                bits::union(
                    &mut reduction.lookaheads,
                    follow.row(grammar.head(rule).index()),
                );
            }
        }
    }
}
