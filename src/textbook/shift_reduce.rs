//! The LR parser (the Dragon book's algorithm 4.44). The methods differ only in their tables.

use super::lr_table::LrTable;
use super::table::Rivals;
use super::trace::{Action, Move, Moves, Next};
use crate::base::error::Result;
use crate::grammar::SymbolId;
use crate::lr::{Automaton, StateId};

pub(super) fn parse(table: &LrTable, input: &[Next], moves: &mut Moves<'_>) -> Result<Vec<Move>> {
    let automaton = &table.automaton;
    let grammar = table.grammar();
    let mut states = vec![StateId::new(0)];
    let mut position = 0;
    let mut since_shift = Vec::new();
    loop {
        let action = match goes_round(&since_shift, &states) {
            true => Action::Error(Vec::new()),
            false => look_up(automaton, states[states.len() - 1], input[position]),
        };
        since_shift.push(states.clone());
        let symbols = states
            .iter()
            .filter_map(|&state| automaton.symbol_before(state))
            .collect();
        let before = Move {
            symbols,
            states: states.clone(),
            position,
            action,
        };
        match before.action {
            Action::Shift(next) => {
                states.push(next);
                position += 1;
                since_shift.clear();
            }
            Action::Reduce(rule) => {
                // The handle is on top of the stack.
                states.truncate(states.len() - grammar.body(rule).len());
                let head = SymbolId::Nonterminal(grammar.head(rule));
                states.extend(automaton.goto(states[states.len() - 1], head));
            }
            _ => {}
        }
        if let Some(all) = moves.add(before)? {
            return Ok(all);
        }
    }
}

/// With a cycle or an empty rule, a weak table can reduce for ever before a terminal that cannot
/// come. It then comes back to a stack, or to a top state that it has not taken off in between.
fn goes_round(since_shift: &[Vec<StateId>], now: &[StateId]) -> bool {
    let mut lowest_since = now.len();
    since_shift.iter().rev().any(|earlier| {
        let is_round =
            earlier == now || (earlier.last() == now.last() && earlier.len() < lowest_since);
        lowest_since = lowest_since.min(earlier.len());
        is_round
    })
}

fn look_up(automaton: &Automaton, state: StateId, next: Next) -> Action {
    match next.column().map(|next| automaton.cell(state, next)) {
        Some(cell) if cell.action_count() > 1 => Action::Conflict(Rivals::Lr(cell)),
        Some(cell) if cell.accepts => Action::Accept,
        Some(cell) if let Some(next) = cell.shift => Action::Shift(next),
        Some(cell) if let [rule] = cell.reductions[..] => Action::Reduce(rule),
        _ => {
            let columns = automaton
                .grammar
                .written
                .terminal_ids()
                .map(Some)
                .chain([None]);
            Action::Error(
                columns
                    .filter(|&next| automaton.cell(state, next).action_count() > 0)
                    .collect(),
            )
        }
    }
}
