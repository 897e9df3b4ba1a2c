//! The work of the generalised LR parser.

use serde_json::{Value, json};

use super::moves::input_text;
use crate::base::words::joined;
use crate::lr::Edge;
use crate::render::answer::span_text;
use crate::render::document::{Cell, Document};
use crate::textbook::{Event, LrTable, Round, Trace};

pub(super) fn add(document: &mut Document, trace: &Trace, table: &LrTable, rounds: &[Round]) {
    let sentence = trace.forest.sentence();
    let part_text = |edge: &Edge| {
        let span = edge.below.position as usize..edge.above.position as usize;
        let text = span_text(sentence, span.clone());
        if span.len() > 1 {
            format!("[{text}]")
        } else {
            text
        }
    };
    let mut rows = Vec::new();
    for (position, events) in rounds.iter().enumerate() {
        for (index, event) in events.iter().enumerate() {
            let input = if index == 0 {
                input_text(sentence, position)
            } else {
                String::new()
            };
            let (top, action, detail) = match event {
                Event::Fork(cell) => (Some(cell.state), "fork".to_owned(), table.cell_text(cell)),
                Event::Reduce { rule, handle, made } => (
                    Some(handle.last().map_or(made.below, |edge| edge.above).state),
                    format!(
                        "reduce {}, to {}",
                        table.grammar().rule(*rule).text(),
                        made.above.state.index()
                    ),
                    joined(handle.iter().map(part_text), " "),
                ),
                Event::Shift { from, to } => {
                    (Some(*from), format!("shift {}", to.index()), String::new())
                }
                Event::Merge {
                    state,
                    is_ambiguity,
                } => {
                    let why = if *is_ambiguity {
                        "two derivations of one span"
                    } else {
                        "two stacks share this top"
                    };
                    (Some(*state), "merge".to_owned(), why.to_owned())
                }
                Event::Die(state) => (
                    Some(*state),
                    "error".to_owned(),
                    "this stack ends".to_owned(),
                ),
                Event::Accept => (None, "accept".to_owned(), String::new()),
            };
            let is_marked = matches!(event, Event::Fork(_) | Event::Merge { .. });
            let top = top.map_or(String::new(), |state| state.index().to_string());
            rows.push(vec![
                top.into(),
                input.into(),
                Cell {
                    text: action,
                    is_marked,
                },
                detail.into(),
            ]);
        }
    }
    document.table(["Top", "Input", "Action", ""], rows);
}

pub(super) fn json(table: &LrTable, rounds: &[Round]) -> Value {
    let mut steps = Vec::new();
    for (at, events) in rounds.iter().enumerate() {
        steps.extend(events.iter().map(|event| match event {
            Event::Fork(cell) => json!({ "action": "fork", "at": at, "state": cell.state.index(), "cell": table.cell_json(cell) }),
            Event::Reduce { rule, made, .. } => json!({
                "action": "reduce",
                "at": at,
                "rule": table.rule_indices[*rule],
                "span": [made.below.position, made.above.position],
                "state": made.above.state.index(),
            }),
            Event::Shift { to, .. } => json!({ "action": "shift", "at": at, "state": to.index() }),
            Event::Merge { state, is_ambiguity } => json!({ "action": "merge", "at": at, "state": state.index(), "ambiguous": is_ambiguity }),
            Event::Die(state) => json!({ "action": "error", "at": at, "state": state.index() }),
            Event::Accept => json!({ "action": "accept", "at": at }),
        }));
    }
    steps.into()
}
