//! Items, lookaheads and actions as the book writes them.

use serde_json::{Value, json};

use crate::base::words::{joined, visible};
use crate::grammar::{Grammar, RuleId, SymbolId, TerminalId};
use crate::lr::{AugmentedRule, Cell, Item};
use crate::render::conflicts::item_text;
use crate::textbook::LrTable;

pub(super) const END_MARK: &str = "$";

/// A column of a table. `None` is the end of the sentence.
pub(super) fn lookahead_text(grammar: &Grammar, next: Option<TerminalId>) -> String {
    match next {
        None => END_MARK.to_owned(),
        Some(terminal) if grammar.terminal_name(terminal) == END_MARK => format!("'{END_MARK}'"),
        Some(terminal) => grammar.terminal_in_rule(terminal).into_owned(),
    }
}

pub(super) fn lookahead_json(grammar: &Grammar, next: Option<TerminalId>) -> Value {
    next.map(|terminal| grammar.terminal_name(terminal)).into()
}

/// The terminals, and then the end.
pub(super) fn columns(grammar: &Grammar) -> impl Iterator<Item = Option<TerminalId>> + use<> {
    grammar.terminal_ids().map(Some).chain([None])
}

/// Nothing for no symbols.
pub(super) fn symbols_text(
    grammar: &Grammar,
    symbols: impl IntoIterator<Item = SymbolId>,
) -> String {
    let text = |symbol| match symbol {
        SymbolId::Terminal(terminal) => lookahead_text(grammar, Some(terminal)),
        SymbolId::Nonterminal(_) => grammar.symbols_text(&[symbol]),
    };
    joined(symbols.into_iter().map(text), " ")
}

impl LrTable {
    /// The head of the added rule: the start symbol with as many primes as make it new.
    pub(super) fn added_start(&self) -> String {
        let grammar = self.grammar();
        let mut name = format!("{}'", grammar.start());
        while grammar.nonterminal_named(&name).is_some() {
            name.push('\'');
        }
        visible(&name).into_owned()
    }

    pub(super) fn item_text(&self, item: Item) -> String {
        let start = visible(self.grammar().start());
        match (item.rule, item.dot) {
            (AugmentedRule::Written(rule), dot) => item_text(self.grammar(), rule, dot as usize),
            (AugmentedRule::Start, 0) => format!("{} -> • {start}", self.added_start()),
            (AugmentedRule::Start, _) => format!("{} -> {start} •", self.added_start()),
        }
    }

    pub(super) fn item_json(&self, item: Item) -> Value {
        let rule = match item.rule {
            AugmentedRule::Start => None,
            AugmentedRule::Written(rule) => Some(self.rule_indices[rule]),
        };
        json!({ "rule": rule, "dot": item.dot })
    }

    /// As `info` numbers it, from 1.
    pub(super) fn rule_number(&self, rule: RuleId) -> usize {
        self.rule_indices[rule] + 1
    }

    /// `s4/r2`.
    pub(super) fn cell_text(&self, cell: &Cell) -> String {
        let shift = cell.shift.map(|state| format!("s{}", state.index()));
        let accept = cell.accepts.then(|| "acc".to_owned());
        let reductions = cell
            .reductions
            .iter()
            .map(|&rule| format!("r{}", self.rule_number(rule)));
        joined(shift.into_iter().chain(accept).chain(reductions), "/")
    }

    /// The keys `shift`, `reduce` and `accept`, each only if the cell has such an action.
    pub(super) fn cell_json(&self, cell: &Cell) -> Value {
        let mut object = json!({ "next": lookahead_json(self.grammar(), cell.next) });
        if let Some(state) = cell.shift {
            object["shift"] = state.index().into();
        }
        if !cell.reductions.is_empty() {
            object["reduce"] = cell
                .reductions
                .iter()
                .map(|&rule| self.rule_indices[rule])
                .collect();
        }
        if cell.accepts {
            object["accept"] = true.into();
        }
        object
    }

    /// The items that ask for a cell's actions, each with its action.
    pub(super) fn items_of(&self, cell: &Cell) -> Vec<(&'static str, Item)> {
        let after_shift = cell
            .shift
            .iter()
            .flat_map(|&state| &self.automaton.states[state].kernel);
        let shifts = after_shift.map(|&item| {
            (
                "shift",
                Item {
                    dot: item.dot - 1,
                    ..item
                },
            )
        });
        let accept = cell.accepts.then_some((
            "accept",
            Item {
                rule: AugmentedRule::Start,
                dot: 1,
            },
        ));
        let complete = |&rule: &RuleId| {
            let dot = self.grammar().body(rule).len() as u32;
            (
                "reduce",
                Item {
                    rule: AugmentedRule::Written(rule),
                    dot,
                },
            )
        };
        shifts
            .chain(accept)
            .chain(cell.reductions.iter().map(complete))
            .collect()
    }
}
