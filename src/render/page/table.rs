//! The page's table: its cells, and a sentence for each step that fills them.

use std::ops::Range;

use serde_json::{Value, json};

use super::rules::{RuleList, arrowed};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::base::words::{abridged, counted, visible};
use crate::forest::{BestProbabilities, Child, Firing, Forest, Table};
use crate::grammar::terminal_text;
use crate::render::table::TableLayout;
use crate::render::table::cell::Cells;
use crate::render::table::steps::{FillingStep, head_name, placement, steps};

const LAYOUT: TableLayout = TableLayout::Pyramid;
/// The table of a longer sentence is that of its first terminals.
const MOST_TERMINALS: usize = 48;
/// Beyond these, a step keeps only the rules that add something.
const MOST_FIRINGS: usize = 6;
/// A step's sentence names no more rules than this.
const MOST_RULES_TOLD: usize = 3;
/// A cell with more entries is not spelled out in a step's sentence.
const LARGEST_SET_TOLD: usize = 8;

/// The keys `tokens`, `nonterminals` and `cells`. Each rule that they mention is put in `rules`.
pub(super) fn data(
    forest: &Forest,
    limits: Limits,
    rules: &mut RuleList<'_>,
    notes: &mut Vec<String>,
) -> Result<Value> {
    let sentence = forest.sentence();
    if sentence.len() > MOST_TERMINALS {
        notes.push(format!(
            "The sentence has {}; the table is that of the first {MOST_TERMINALS}.",
            counted(sentence.len(), "terminal")
        ));
    }
    let table = forest.table(MOST_TERMINALS)?;
    let mut working = table.working(limits.meter("the page"))?;
    let mut cells = Vec::new();
    let mut omits_firings = false;
    for cell in table.spans() {
        let filling = working.filling(cell.clone())?;
        let mut steps_data = Vec::new();
        for step in steps(&cell, &filling) {
            let mut firings = Vec::new();
            for (index, firing) in step.firings.iter().enumerate() {
                if firing.adds || index < MOST_FIRINGS {
                    rules.include(firing.alternative.rule);
                    firings.push(firing_data(&table, &cell, firing));
                } else {
                    omits_firings = true;
                }
            }
            steps_data.push(json!({
                "split": step.halves.as_ref().map(|[left, _]| left.end),
                "says": narration(&table, &cell, &step),
                "firings": firings,
            }));
        }
        let entries: Value = table.cell(cell.clone()).map(visible).collect();
        cells.push(json!({
            "from": cell.start,
            "to": cell.end,
            "name": LAYOUT.cell_name(&cell),
            "entries": entries,
            "steps": steps_data,
        }));
    }
    if omits_firings {
        notes.push(format!(
            "Where more than {MOST_FIRINGS} rules fire at one split, \
             the others are shown only if they add something."
        ));
    }
    let tokens: Value = table.terminals().map(terminal_text).collect();
    let nonterminals: Value = table.grammar().nonterminals().map(visible).collect();
    Ok(json!({ "tokens": tokens, "nonterminals": nonterminals, "cells": cells }))
}

fn firing_data(table: &Table, cell: &Range<usize>, firing: &Firing) -> Value {
    let source = match (placement(table, LAYOUT, firing), firing.split) {
        (Some(placement), _) => placement,
        (None, Some(split)) => {
            let left = LAYOUT.cell_name(&(cell.start..split));
            let right = LAYOUT.cell_name(&(split..cell.end));
            format!("{left} and {right}")
        }
        (None, None) => "the terminal".to_owned(),
    };
    let part = |child: Child| {
        let span = child.span();
        json!([span.start, span.end, child.symbol.is_terminal()])
    };
    let alternative = &firing.alternative;
    let parts: Value = alternative.children(table.grammar()).map(part).collect();
    json!({
        "rule": alternative.rule.index(),
        "symbol": visible(head_name(table, firing)),
        "adds": firing.adds,
        "k": firing.split.map(|split| split - cell.start),
        "source": source,
        "parts": parts,
    })
}

/// What a step looks at, and on a second line what comes of it.
fn narration(table: &Table, cell: &Range<usize>, step: &FillingStep<'_>) -> String {
    let looks_at = match &step.halves {
        Some([left, right]) => format!(
            "split k = {}: compare {} with {}",
            left.len(),
            half_text(table, left),
            half_text(table, right)
        ),
        None if cell.len() == 1 => format!("the terminal {}", table.sentence().text(cell.clone())),
        None => "rules that need no split".to_owned(),
    };
    let outcome = outcome_text(table, step.firings);
    format!("{}, {looks_at}.\n{outcome}", LAYOUT.cell_name(cell))
}

fn half_text(table: &Table, half: &Range<usize>) -> String {
    if table.entries(half.clone()).len() <= LARGEST_SET_TOLD {
        let best = &BestProbabilities::default();
        Cells {
            table,
            best,
            layout: LAYOUT,
        }
        .equation(half)
    } else {
        LAYOUT.cell_name(half)
    }
}

fn outcome_text(table: &Table, firings: &[Firing]) -> String {
    let verb = match firings.len() {
        0 => return "No rule fits.".to_owned(),
        1 => "fires",
        _ => "fire",
    };
    let rule_texts = firings
        .iter()
        .map(|firing| arrowed(&table.grammar().rule(firing.alternative.rule).text()));
    let rules = abridged(rule_texts, MOST_RULES_TOLD);
    let new_heads = firings
        .iter()
        .filter(|firing| firing.adds)
        .map(|firing| visible(head_name(table, firing)));
    let added = abridged(new_heads, LARGEST_SET_TOLD);
    if added.is_empty() {
        format!("{rules} {verb}, adding nothing new: another way to derive the same.")
    } else {
        format!("{rules} {verb}, adding {added}.")
    }
}
