//! Settles an automaton's shift/reduce conflicts by precedence, as Bison does.
//!
//! ```text
//!     E -> E + E .      [+ * $]        `+` and `*` could be shifted too
//!     E -> E . + E                     `%left +` keeps the reduction
//!     E -> E . * E                     `*` binds tighter than the rule, which keeps the shift
//! ```

use super::automaton::{Automaton, Forbidden, State};
use super::item::AugmentedRule;
use crate::base::bits;
use crate::grammar::{Lookaheads, Rank, Resolution, SymbolId};

impl Automaton {
    /// Takes out the actions that the grammar's precedence rules out, and then the states that
    /// nothing leads to any more.
    pub(crate) fn settle(&mut self) {
        debug_assert_eq!(self.k, 1, "only single terminals have precedence");
        let grammar = &self.grammar.written;
        if !grammar.applies_precedence() {
            return;
        }
        let ranks = grammar.precedence().ranks();
        let rank_of = |name: &str| ranks.get(name).copied();
        let of_terminals: Vec<_> = grammar.terminals().map(rank_of).collect();
        let of_rule = |rule| rank_of(grammar.ranking_name(rule)?);
        let of_rules: Vec<_> = grammar.rule_ids().map(of_rule).collect();
        for state in &mut self.states {
            state.settle(&of_rules, &of_terminals);
        }
        let successors = |state: &State| state.transitions.iter().map(|&(_, next)| next).collect();
        self.renumber(self.states.iter().map(successors).collect());
    }
}

impl State {
    fn settle(&mut self, of_rules: &[Option<Rank>], of_terminals: &[Option<Rank>]) {
        // A shift that one rule has beaten is no rival of a later rule, so the order matters.
        self.reductions.sort_by_key(|reduction| reduction.rule);
        for reduction in &mut self.reductions {
            let AugmentedRule::Written(rule) = reduction.rule else {
                continue;
            };
            let contested = bits::intersection(&reduction.lookaheads, &self.shifts);
            for column in bits::members(&contested) {
                let Some(terminal) = Lookaheads::terminal(column) else {
                    continue;
                };
                match Resolution::between(of_rules[rule.index()], of_terminals[terminal.index()]) {
                    Resolution::Reduce => bits::remove(&mut self.shifts, column),
                    Resolution::Shift => bits::remove(&mut reduction.lookaheads, column),
                    Resolution::Neither => {
                        bits::remove(&mut self.shifts, column);
                        self.forbidden.push(Forbidden { rule, terminal });
                    }
                    Resolution::Unsettled => {}
                }
            }
        }
        // An error takes the place of every reduction, not only of the one that it came from.
        for forbidden in &self.forbidden {
            for reduction in &mut self.reductions {
                bits::remove(
                    &mut reduction.lookaheads,
                    Lookaheads::exact_column(forbidden.terminal),
                );
            }
        }
        self.transitions.retain(|&(symbol, _)| match symbol {
            SymbolId::Terminal(own) => bits::contains(&self.shifts, Lookaheads::exact_column(own)),
            SymbolId::Nonterminal(_) => true,
        });
    }
}
