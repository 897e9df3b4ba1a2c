//! Earley's item sets.

use serde_json::{Value, json};

use crate::render::conflicts::item_text;
use crate::render::document::Document;
use crate::textbook::{EarleyItem, How, Trace};

/// Sets are numbered from 0, and the items of a set from 1.
pub(super) fn add(document: &mut Document, trace: &Trace, sets: &[Vec<EarleyItem>]) {
    let sentence = trace.forest.sentence();
    for (position, items) in sets.iter().enumerate() {
        let after = position
            .checked_sub(1)
            .map(|before| format!(", after {}", sentence.text(before..position)));
        document.heading(format!("Set {position}{}", after.unwrap_or_default()));
        if items.is_empty() {
            return document.paragraph("It is empty, and so is every later set.");
        }
        let row = |(index, item): (usize, &EarleyItem)| {
            let how = match item.how {
                How::Start => "start".to_owned(),
                How::Predicted { by } => format!("predicted by ({})", by + 1),
                How::Scanned { from } => {
                    format!("scanned from ({}) of set {}", from + 1, position - 1)
                }
                How::Completed { complete, waiting } => {
                    format!(
                        "completed from ({}) and ({}) of set {}",
                        complete + 1,
                        waiting + 1,
                        items[complete].origin
                    )
                }
            };
            let text = item_text(&sentence.grammar, item.rule, item.dot);
            [
                format!("({})", index + 1),
                text,
                format!("origin {}", item.origin),
                how,
            ]
            .map(Into::into)
            .to_vec()
        };
        document.list(items.iter().enumerate().map(row).collect());
    }
}

pub(super) fn json(sets: &[Vec<EarleyItem>]) -> Value {
    let item_json = |item: &EarleyItem| {
        let (how, from) = match item.how {
            How::Start => ("start", Vec::new()),
            How::Predicted { by } => ("predict", vec![by]),
            How::Scanned { from } => ("scan", vec![from]),
            How::Completed { complete, waiting } => ("complete", vec![complete, waiting]),
        };
        json!({ "rule": item.rule.index(), "dot": item.dot, "origin": item.origin, "how": how, "from": from })
    };
    sets.iter()
        .map(|items| items.iter().map(item_json).collect::<Value>())
        .collect()
}
