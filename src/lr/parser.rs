//! Runs LALR(1) tables over a sentence, as long as they leave no choice.
//!
//! Every tree of a sentence is one way through the tables, conflicts or not. So if the parser
//! accepts without meeting a conflict, the sentence has exactly that one tree, whatever the rest of
//! the grammar is like. In any other case this tells nothing, and the chart must be filled.

use super::automaton::Automaton;
use super::build::{Merging, build};
use super::item::AugmentedRule;
use crate::base::bits;
use crate::base::effort::{Effort, Stop};
use crate::grammar::{Grammar, Lookaheads, RuleId, SymbolId, TableGrammar, TerminalId};

/// Empty rules can give a short sentence a vast tree, which the chart handles better.
const MOST_REDUCTIONS_A_TERMINAL: usize = 64;

const USUAL_DEPTH: usize = 32;

/// The textbook's ACTION and GOTO, side by side: a row for each state, with a column for the end of
/// the sentence, for each terminal, and for each nonterminal. A state is known by its row's offset.
#[derive(Debug)]
pub(crate) struct Tables {
    actions: Vec<Action>,
    terminal_count: usize,
    rules: Vec<TableRule>,
}

#[derive(Clone, Copy, Debug)]
struct TableRule {
    length: usize,
    head_column: usize,
    /// `None` for that of an action.
    written: Option<RuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Action {
    Error,
    Conflict,
    /// In a nonterminal's column, this is GOTO.
    Shift(u32),
    Reduce(RuleId),
    Accept,
}

impl Tables {
    /// The tables of a grammar's rules alone.
    pub(crate) fn of_rules(grammar: &Grammar, effort: &mut Effort) -> Result<Self, Stop> {
        let useful = grammar.for_tables();
        let automaton = build(&useful.grammar, 1, Merging::ByCore, effort)?;
        Self::new(grammar, &useful, &automaton, effort)
    }

    /// Tables for sentences of `written`. The automaton is that of `useful`, which numbers its
    /// symbols in its own way.
    pub(crate) fn new(
        written: &Grammar,
        useful: &TableGrammar,
        automaton: &Automaton,
        effort: &mut Effort,
    ) -> Result<Self, Stop> {
        let grammar = &useful.grammar;
        let terminal_count = written.terminal_count();
        let width = 1 + terminal_count + grammar.nonterminal_count();
        let size = u32::try_from(automaton.states.len().saturating_mul(width))
            .map_err(|_| Stop::TooLarge)? as usize;
        effort.spend(size.saturating_mul(size_of::<Action>()))?;
        effort.hold(size.saturating_mul(size_of::<Action>()))?;
        let terminals = grammar
            .terminals()
            .filter_map(|name| written.terminal_named(name));
        let terminal_columns: Vec<usize> = terminals.map(Lookaheads::exact_column).collect();
        let column = |symbol: SymbolId| match symbol {
            SymbolId::Terminal(terminal) => terminal_columns[terminal],
            SymbolId::Nonterminal(nonterminal) => 1 + terminal_count + nonterminal.index(),
        };
        let mut actions = vec![Action::Error; size];
        for (state, row) in automaton.states.iter().zip(actions.chunks_mut(width)) {
            for &(symbol, next) in &state.transitions {
                row[column(symbol)] = Action::Shift((next.index() * width) as u32);
            }
            for reduction in &state.reductions {
                for lookahead in bits::members(&reduction.lookaheads).map(Lookaheads::terminal) {
                    let cell =
                        &mut row[lookahead.map_or(Lookaheads::END, |own| terminal_columns[own])];
                    *cell = match reduction.rule {
                        _ if *cell != Action::Error => Action::Conflict,
                        AugmentedRule::Start => Action::Accept,
                        AugmentedRule::Written(rule) => Action::Reduce(rule),
                    };
                }
            }
        }
        let rule = |rule| TableRule {
            length: grammar.body(rule).len(),
            head_column: column(SymbolId::Nonterminal(grammar.head(rule))),
            written: useful.written_rules[rule],
        };
        Ok(Self {
            actions,
            terminal_count,
            rules: grammar.rule_ids().map(rule).collect(),
        })
    }

    /// Tells `reduce` of each rule in turn, which spells a rightmost derivation backwards. Returns
    /// how many there were, if the sentence is accepted without a choice.
    pub(crate) fn run(
        &self,
        sentence: &[TerminalId],
        mut reduce: impl FnMut(RuleId),
    ) -> Option<usize> {
        if sentence
            .iter()
            .any(|terminal| terminal.index() >= self.terminal_count)
        {
            return None;
        }
        let most_reductions = MOST_REDUCTIONS_A_TERMINAL * (sentence.len() + 1);
        let mut reductions = 0;
        let mut actions_run = 0;
        let mut stack = Vec::with_capacity(USUAL_DEPTH);
        stack.push(0u32);
        let mut state = 0;
        for next in sentence
            .iter()
            .map(|terminal| 1 + terminal.index())
            .chain([Lookaheads::END])
        {
            let mut action = self.actions[state as usize + next];
            while let Action::Reduce(rule) = action
                && reductions < most_reductions
            {
                let TableRule {
                    length,
                    head_column,
                    written,
                } = self.rules[rule];
                match written {
                    Some(written) => reduce(written),
                    None => actions_run += 1,
                }
                reductions += 1;
                stack.truncate(stack.len() - length);
                let Action::Shift(after) = self.actions[*stack.last()? as usize + head_column]
                else {
                    return None;
                };
                stack.push(after);
                action = self.actions[after as usize + next];
            }
            match action {
                Action::Shift(after) => state = after,
                Action::Accept => return Some(reductions - actions_run),
                Action::Error | Action::Conflict | Action::Reduce(_) => return None,
            }
            stack.push(state);
        }
        None
    }
}
