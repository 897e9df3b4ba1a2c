//! The LL(1) table.

use serde_json::{Value, json};

use super::conflict;
use super::words::{columns, lookahead_json, lookahead_text};
use crate::base::error::Result;
use crate::base::words::{counted, joined, visible};
use crate::render::document::{Cell, Document};
use crate::render::out::Out;
use crate::textbook::{LlTable, ParsingTable};

/// A larger table is only summarised.
const MOST_CELLS: usize = 2_000;

pub(super) fn add(document: &mut Document, table: &LlTable, is_full: bool) {
    let grammar = &table.grammar;
    document.heading("LL(1) table");
    let cell_count = grammar
        .nonterminal_count()
        .saturating_mul(grammar.terminal_count() + 1);
    if !is_full && cell_count > MOST_CELLS {
        return document.paragraph(format!(
            "It has {} and {} that are not empty; --all prints it.",
            counted(grammar.nonterminal_count(), "row"),
            counted(table.cells.len(), "cell")
        ));
    }
    let mut rows = Vec::new();
    for head in grammar.nonterminal_ids() {
        let cell = |next| {
            let rules = table
                .cells
                .get(&(head, next))
                .map_or(&[][..], Vec::as_slice);
            let text = joined(rules.iter().map(|&rule| grammar.rule(rule).text()), "; ");
            Cell {
                text,
                is_marked: rules.len() > 1,
            }
        };
        let name = visible(grammar.nonterminal_name(head)).into();
        rows.push(
            std::iter::once(name)
                .chain(columns(grammar).map(cell))
                .collect(),
        );
    }
    let headings = columns(grammar).map(|next| lookahead_text(grammar, next));
    document.table(std::iter::once(String::new()).chain(headings), rows);
}

pub(super) fn write_json(out: &mut Out, whole: &ParsingTable, table: &LlTable) -> Result<()> {
    let grammar = &table.grammar;
    out.json_opening(
        &json!({ "conflict_count": whole.conflict_count, "conflicts": conflict::json(whole) }),
    )?;
    out.put(",\"table\":")?;
    out.json_list(&table.cells, |out, (&(head, next), rules)| {
        out.json(&json!({
            "symbol": grammar.nonterminal_name(head),
            "next": lookahead_json(grammar, next),
            "rules": rules.iter().map(|rule| rule.index()).collect::<Value>(),
        }))
    })?;
    out.put("}")
}
