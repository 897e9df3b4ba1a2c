//! The moves of a deterministic parser: its stack, its input and its action.

use serde_json::{Value, json};

use super::conflict;
use super::words::{END_MARK, lookahead_json, lookahead_text, symbols_text};
use crate::base::words::{abridged, joined};
use crate::grammar::{Grammar, RuleId, TerminalId};
use crate::input::Sentence;
use crate::render::document::{Cell, Document};
use crate::textbook::{Action, LlTable, LrTable, Move, Rivals, Trace};

/// Of what has been matched, and of the input that is left.
const TERMINALS_SHOWN: usize = 30;
const EXPECTED_SHOWN: usize = 8;

pub(super) fn add_predictive(
    document: &mut Document,
    trace: &Trace,
    table: &LlTable,
    moves: &[Move],
) {
    let grammar = &table.grammar;
    let sentence = trace.forest.sentence();
    let row = |own: &Move| {
        let stack = format!(
            "{} {END_MARK}",
            symbols_text(grammar, own.symbols.iter().rev().copied())
        );
        let action = match own.action {
            Action::Match => {
                format!("match {}", sentence.text(own.position..own.position + 1)).into()
            }
            _ => action_cell(grammar, &own.action),
        };
        vec![
            matched_text(sentence, own.position).into(),
            stack.trim_start().into(),
            input_text(sentence, own.position).into(),
            action,
        ]
    };
    document.table(
        ["Matched", "Stack", "Input", "Action"],
        moves.iter().map(row).collect(),
    );
    if let Some(Action::Conflict(Rivals::Ll(conflict))) = moves.last().map(|last| &last.action) {
        conflict::add_ll(document, table, conflict);
    }
}

pub(super) fn add_shift_reduce(
    document: &mut Document,
    trace: &Trace,
    table: &LrTable,
    moves: &[Move],
) {
    let grammar = table.grammar();
    let row = |own: &Move| {
        let handle = match own.action {
            Action::Reduce(rule) => grammar.symbols_text(grammar.body(rule)),
            _ => String::new(),
        };
        vec![
            joined(own.states.iter().map(|state| state.index()), " ").into(),
            symbols_text(grammar, own.symbols.iter().copied()).into(),
            input_text(trace.forest.sentence(), own.position).into(),
            handle.into(),
            action_cell(grammar, &own.action),
        ]
    };
    document.table(
        ["Stack", "Symbols", "Input", "Handle", "Action"],
        moves.iter().map(row).collect(),
    );
    if let Some(Action::Conflict(Rivals::Lr(cell))) = moves.last().map(|last| &last.action) {
        conflict::add_lr(document, table, cell);
    }
}

fn action_cell(grammar: &Grammar, action: &Action) -> Cell {
    let expected_text = |expected: &[Option<TerminalId>]| {
        abridged(
            expected.iter().map(|&next| lookahead_text(grammar, next)),
            EXPECTED_SHOWN,
        )
    };
    let text = match action {
        Action::Expand(rule) => format!("expand {}", grammar.rule(*rule).text()),
        Action::Shift(state) => format!("shift {}", state.index()),
        Action::Reduce(rule) => format!("reduce {}", grammar.rule(*rule).text()),
        Action::Error(expected) if !expected.is_empty() => {
            format!("error: expected {}", expected_text(expected))
        }
        Action::Conflict(_) => "conflict".to_owned(),
        Action::Match | Action::Accept | Action::Error(_) => name(action).to_owned(),
    };
    Cell {
        text,
        is_marked: name(action) == "error",
    }
}

fn name(action: &Action) -> &'static str {
    match action {
        Action::Expand(_) => "expand",
        Action::Match => "match",
        Action::Shift(_) => "shift",
        Action::Reduce(_) => "reduce",
        Action::Accept => "accept",
        Action::Error(_) | Action::Conflict(_) => "error",
    }
}

fn matched_text(sentence: &Sentence, position: usize) -> String {
    match position.checked_sub(TERMINALS_SHOWN) {
        _ if position == 0 => String::new(),
        None | Some(0) => sentence.text(0..position),
        Some(from) => format!("... {}", sentence.text(from..position)),
    }
}

pub(super) fn input_text(sentence: &Sentence, position: usize) -> String {
    match sentence.len() - position {
        0 => END_MARK.to_owned(),
        1..=TERMINALS_SHOWN => format!("{} {END_MARK}", sentence.text(position..sentence.len())),
        _ => format!(
            "{} ...",
            sentence.text(position..position + TERMINALS_SHOWN)
        ),
    }
}

pub(super) fn json(grammar: &Grammar, lr: Option<&LrTable>, moves: &[Move]) -> Value {
    let index = |rule: RuleId| lr.map_or(rule.index(), |table| table.rule_indices[rule]);
    let names = |symbols: &[_]| {
        symbols
            .iter()
            .map(|&symbol| grammar.name(symbol))
            .collect::<Value>()
    };
    let move_json = |own: &Move| {
        let mut object = json!({ "action": name(&own.action), "at": own.position, "stack": names(&own.symbols) });
        if lr.is_some() {
            object["states"] = own.states.iter().map(|state| state.index()).collect();
        }
        match &own.action {
            Action::Expand(rule) => object["rule"] = index(*rule).into(),
            Action::Reduce(rule) => {
                object["rule"] = index(*rule).into();
                object["handle"] = names(grammar.body(*rule));
            }
            Action::Shift(state) => object["state"] = state.index().into(),
            Action::Error(expected) => {
                object["expected"] = expected
                    .iter()
                    .map(|&next| lookahead_json(grammar, next))
                    .collect()
            }
            Action::Conflict(rivals) => {
                object["conflict"] = conflict::rivals_json(grammar, lr, rivals)
            }
            Action::Match | Action::Accept => {}
        }
        object
    };
    moves.iter().map(move_json).collect()
}
