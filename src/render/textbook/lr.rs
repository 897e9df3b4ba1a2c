//! The item sets of an LR automaton, and its ACTION and GOTO table.

use serde_json::{Value, json};

use super::conflict;
use super::words::{columns, lookahead_json, lookahead_text, symbols_text};
use crate::base::bits;
use crate::base::effort::Effort;
use crate::base::error::Result;
use crate::base::limits::Limit;
use crate::base::words::{counted, joined, visible};
use crate::grammar::{Lookaheads, SymbolId, TerminalId};
use crate::lr::{Item, ItemWithLookaheads, StateId};
use crate::render::document::{Cell, Document};
use crate::render::out::Out;
use crate::textbook::{LrTable, Method, ParsingTable};

/// A larger automaton is only summarised.
const MOST_STATES: usize = 100;
const SUBJECT: &str = "the listed automaton";
/// What showing an item or a cell costs against the limit on nodes.
const ENTRY_NODES: usize = 5;

/// An item, with its lookaheads if the method's items have any.
pub(super) struct Shown {
    pub(super) item: Item,
    lookaheads: Option<Vec<Option<TerminalId>>>,
}

impl Shown {
    /// `[+ $]`, or nothing.
    pub(super) fn lookaheads_text(&self, table: &LrTable) -> String {
        let text = |all: &Vec<_>| {
            joined(
                all.iter()
                    .map(|&next| lookahead_text(table.grammar(), next)),
                " ",
            )
        };
        self.lookaheads
            .as_ref()
            .map_or(String::new(), |all| format!("[{}]", text(all)))
    }
}

/// Each state's items, the kernel first.
pub(super) fn item_sets(whole: &ParsingTable, table: &LrTable) -> Result<Vec<Vec<Shown>>> {
    let limits = whole.limits;
    let grammar = table.grammar();
    let width = grammar.terminal_count() + grammar.nonterminal_count();
    limits.check(
        Limit::Nodes,
        table
            .automaton
            .states
            .len()
            .saturating_mul(ENTRY_NODES * width),
        SUBJECT,
    )?;
    let has_lookaheads = !matches!(whole.method, Method::Lr0 | Method::Slr1);
    let shown = |ItemWithLookaheads { item, lookaheads }| {
        let mut members: Vec<_> = bits::members(&lookaheads)
            .map(Lookaheads::terminal)
            .collect();
        // The end has the first bit, and comes last.
        members.sort_by_key(Option::is_none);
        Shown {
            item,
            lookaheads: has_lookaheads.then_some(members),
        }
    };
    let mut sets = Vec::new();
    let listed = table
        .automaton
        .for_each_closure(&mut Effort::full(limits), |items| {
            sets.push(items.into_iter().map(shown).collect());
        });
    listed.map_err(|stop| stop.into_error(limits, SUBJECT))?;
    Ok(sets)
}

fn is_summarised(table: &LrTable, is_full: bool) -> bool {
    !is_full && table.automaton.states.len() > MOST_STATES
}

pub(super) fn add(
    document: &mut Document,
    whole: &ParsingTable,
    table: &LrTable,
    is_full: bool,
) -> Result<()> {
    let grammar = table.grammar();
    if is_summarised(table, is_full) {
        document.heading(format!("{} automaton", whole.method));
        document.paragraph(format!(
            "It has {} for {}; --all prints them, and the table.",
            counted(table.automaton.states.len(), "state"),
            counted(grammar.rule_count(), "rule")
        ));
        return Ok(());
    }
    document.heading("Rules");
    let added = format!("{} -> {}", table.added_start(), visible(grammar.start()));
    let numbered = |rule| {
        vec![
            format!("{}.", table.rule_number(rule)).into(),
            grammar.rule(rule).text().into(),
        ]
    };
    document.list(
        std::iter::once(vec!["0.".into(), added.into()])
            .chain(grammar.rule_ids().map(numbered))
            .collect(),
    );

    for (state, items) in table.automaton.state_ids().zip(item_sets(whole, table)?) {
        document.heading(format!("State {}", state.index()));
        document.list(item_rows(table, state, &items));
    }

    document.heading("ACTION and GOTO");
    let terminals = columns(grammar).map(|next| lookahead_text(grammar, next));
    let nonterminals = grammar
        .nonterminals()
        .map(|name| visible(name).into_owned());
    let header = std::iter::once("State".to_owned())
        .chain(terminals)
        .chain(nonterminals);
    document.table(
        header,
        table
            .automaton
            .state_ids()
            .map(|state| table_row(table, state))
            .collect(),
    );
    Ok(())
}

/// A transition stands beside the first item that makes it.
fn item_rows(table: &LrTable, state: StateId, items: &[Shown]) -> Vec<Vec<Cell>> {
    let automaton = &table.automaton;
    let mut told = Vec::new();
    let mut rows = Vec::new();
    for shown in items {
        let mut row = vec![table.item_text(shown.item).into()];
        row.extend(
            shown
                .lookaheads
                .is_some()
                .then(|| shown.lookaheads_text(table).into()),
        );
        if let Some(&symbol) = automaton.grammar.after_dot(shown.item).first()
            && let Some(next) = automaton
                .goto(state, symbol)
                .filter(|next| !told.contains(next))
        {
            told.push(next);
            row.push(
                format!(
                    "on {} to {}",
                    symbols_text(table.grammar(), [symbol]),
                    next.index()
                )
                .into(),
            );
        }
        rows.push(row);
    }
    rows
}

fn table_row(table: &LrTable, state: StateId) -> Vec<Cell> {
    let action = |next| {
        let cell = table.automaton.cell(state, next);
        Cell {
            text: table.cell_text(&cell),
            is_marked: cell.action_count() > 1,
        }
    };
    let goto = |head| {
        let next = table.automaton.goto(state, SymbolId::Nonterminal(head));
        next.map_or(Cell::default(), |next| next.index().to_string().into())
    };
    let actions = columns(table.grammar()).map(action);
    let gotos = table.grammar().nonterminal_ids().map(goto);
    std::iter::once(state.index().to_string().into())
        .chain(actions)
        .chain(gotos)
        .collect()
}

pub(super) fn write_json(
    out: &mut Out,
    whole: &ParsingTable,
    table: &LrTable,
    is_full: bool,
) -> Result<()> {
    let is_summary = is_summarised(table, is_full);
    out.json_opening(&json!({
        "shift_reduce": table.counts.shift_reduce,
        "reduce_reduce": table.counts.reduce_reduce,
        "conflicts": conflict::json(whole),
        "summary": is_summary,
    }))?;
    out.put(",\"states\":")?;
    if is_summary {
        out.json_list(&table.automaton.states, |out, state| {
            out.json(&json!({ "items": state.kernel.iter().map(|&item| table.item_json(item)).collect::<Value>() }))
        })?;
    } else {
        let states = table.automaton.state_ids().zip(item_sets(whole, table)?);
        out.json_list(states, |out, (state, items)| {
            out.json(&state_json(table, state, &items))
        })?;
    }
    out.put("}")
}

fn state_json(table: &LrTable, state: StateId, items: &[Shown]) -> Value {
    let grammar = table.grammar();
    let item = |shown: &Shown| {
        let mut object = table.item_json(shown.item);
        if let Some(lookaheads) = &shown.lookaheads {
            object["lookaheads"] = lookaheads
                .iter()
                .map(|&next| lookahead_json(grammar, next))
                .collect();
        }
        object
    };
    let cells = columns(grammar).map(|next| table.automaton.cell(state, next));
    let actions = cells
        .filter(|cell| cell.action_count() > 0)
        .map(|cell| table.cell_json(&cell));
    let gotos = table.automaton.states[state]
        .transitions
        .iter()
        .filter(|(symbol, _)| !symbol.is_terminal());
    let gotos = gotos
        .map(|&(symbol, next)| json!({ "symbol": grammar.name(symbol), "state": next.index() }));
    json!({
        "items": items.iter().map(item).collect::<Value>(),
        "actions": actions.collect::<Value>(),
        "gotos": gotos.collect::<Value>(),
    })
}
