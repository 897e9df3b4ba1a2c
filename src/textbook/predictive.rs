//! The table-driven predictive parser (the Dragon book's algorithm 4.34).

use super::ll_table::LlTable;
use super::table::Rivals;
use super::trace::{Action, Move, Moves, Next};
use crate::base::error::Result;
use crate::grammar::{NonterminalId, SymbolId};
use crate::language::ll1::Conflict;

pub(super) fn parse(table: &LlTable, input: &[Next], moves: &mut Moves<'_>) -> Result<Vec<Move>> {
    let mut stack = vec![SymbolId::Nonterminal(table.grammar.start_id())];
    let mut position = 0;
    loop {
        let next = input[position];
        let action = match stack.last() {
            None if next == Next::End => Action::Accept,
            None => Action::Error(vec![None]),
            Some(&SymbolId::Terminal(top)) if next == Next::Terminal(top) => Action::Match,
            Some(&SymbolId::Terminal(top)) => Action::Error(vec![Some(top)]),
            Some(&SymbolId::Nonterminal(top)) => look_up(table, top, next),
        };
        let before = Move {
            symbols: stack.clone(),
            states: Vec::new(),
            position,
            action,
        };
        stack.pop();
        match before.action {
            Action::Expand(rule) => stack.extend(table.grammar.body(rule).iter().rev()),
            _ => position += 1,
        }
        if let Some(all) = moves.add(before)? {
            return Ok(all);
        }
    }
}

fn look_up(table: &LlTable, head: NonterminalId, next: Next) -> Action {
    let cell = next
        .column()
        .and_then(|next| Some((next, table.cells.get(&(head, next))?)));
    match cell {
        Some((_, rules)) if rules.len() == 1 => Action::Expand(rules[0]),
        Some((next, rules)) => Action::Conflict(Rivals::Ll(Conflict {
            head,
            next,
            rules: rules.clone(),
        })),
        None => {
            let row = table
                .cells
                .range((head, None)..)
                .take_while(|((own, _), _)| *own == head);
            Action::Error(row.map(|((_, next), _)| *next).collect())
        }
    }
}
