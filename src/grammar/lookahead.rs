//! FIRST and FOLLOW.
//!
//! The textbook repeats a pass over the rules until nothing changes. Here one pass finds what each
//! set holds directly, and which other sets it includes; one walk of that graph does the rest.

use super::ids::{RuleId, SymbolId, TerminalId};
use super::storage::Grammar;
use crate::base::bits::{self, BitMatrix};
use crate::base::graph::Graph;

/// FIRST and FOLLOW for each nonterminal, as sets of columns.
///
/// Column [`Self::END`] is the end of the sentence and each terminal has a column after it. When
/// there are too few columns, terminals share them: the sets then hold too much, which is safe for
/// a filter.
#[derive(Debug)]
pub(crate) struct Lookaheads {
    pub(crate) first: BitMatrix,
    pub(crate) follow: BitMatrix,
    terminal_columns: usize,
}

impl Lookaheads {
    pub(crate) const END: usize = 0;

    /// The exact sets, over all rules.
    pub(crate) fn exact(grammar: &Grammar) -> Self {
        let rules: Vec<RuleId> = grammar.rule_ids().collect();
        Self::new(grammar, &rules, grammar.terminal_count())
    }

    pub(crate) fn new(grammar: &Grammar, rules: &[RuleId], terminal_columns: usize) -> Self {
        let matrix = || BitMatrix::new(grammar.nonterminal_count(), terminal_columns + 1);
        let mut sets = Self {
            first: matrix(),
            follow: matrix(),
            terminal_columns,
        };
        sets.find_first(grammar, rules);
        sets.find_follow(grammar, rules);
        sets
    }

    #[inline]
    pub(crate) fn column(&self, terminal: TerminalId) -> usize {
        match terminal.index() {
            own if own < self.terminal_columns => 1 + own,
            shared => 1 + shared % self.terminal_columns,
        }
    }

    #[inline]
    pub(crate) fn column_count(&self) -> usize {
        self.terminal_columns + 1
    }

    /// A terminal's column in the exact sets.
    pub(crate) fn exact_column(terminal: TerminalId) -> usize {
        1 + terminal.index()
    }

    /// The terminal of a column of the exact sets; `None` for the end.
    pub(crate) fn terminal(column: usize) -> Option<TerminalId> {
        column.checked_sub(1).map(TerminalId::new)
    }

    /// Adds FIRST(`symbol`) to `set`.
    pub(crate) fn add_first(&self, symbol: SymbolId, set: &mut [u64]) {
        match symbol {
            SymbolId::Terminal(terminal) => bits::insert(set, self.column(terminal)),
            SymbolId::Nonterminal(nonterminal) => {
                bits::union(set, self.first.row(nonterminal.index()));
            }
        }
    }

    fn find_first(&mut self, grammar: &Grammar, rules: &[RuleId]) {
        let mut includes = Vec::new();
        for &rule in rules {
            let head = grammar.head(rule).index();
            for &symbol in grammar.leading(grammar.body(rule)) {
                match symbol {
                    SymbolId::Terminal(terminal) => self.first.insert(head, self.column(terminal)),
                    SymbolId::Nonterminal(corner) => includes.push((head, corner.index())),
                }
            }
        }
        Graph::new(grammar.nonterminal_count(), includes).gather(&mut self.first);
    }

    fn find_follow(&mut self, grammar: &Grammar, rules: &[RuleId]) {
        self.follow.insert(grammar.start_id().index(), Self::END);
        let mut includes = Vec::new();
        // In `A -> α B β`, FOLLOW(B) has FIRST(β), and includes FOLLOW(A) if β is nullable. Going
        // from right to left lets FIRST(β) grow a symbol at a time.
        let mut first_of_rest = vec![0; self.follow.row_words()];
        for &rule in rules {
            let body = grammar.body(rule);
            let mut is_rest_nullable = true;
            for (position, &symbol) in body.iter().enumerate().rev() {
                // At the last symbol, `first_of_rest` is still that of the rule before.
                let is_last = position + 1 == body.len();
                if let Some(nonterminal) = symbol.nonterminal() {
                    if !is_last {
                        bits::union(self.follow.row_mut(nonterminal.index()), &first_of_rest);
                    }
                    if is_rest_nullable {
                        includes.push((nonterminal.index(), grammar.head(rule).index()));
                    }
                }
                let is_nullable = grammar.is_nullable(symbol);
                is_rest_nullable &= is_nullable;
                // The sets can be wide, so they are not touched for a symbol with none before it.
                if position > 0 {
                    if is_last || !is_nullable {
                        first_of_rest.fill(0);
                    }
                    self.add_first(symbol, &mut first_of_rest);
                }
            }
        }
        Graph::new(grammar.nonterminal_count(), includes).gather(&mut self.follow);
    }
}
