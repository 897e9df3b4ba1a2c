//! The handle of a sentential form.

use serde_json::{Value, json};

use super::ambiguity::position_text;
use super::answer::span_text;
use crate::tree::Tree;

pub(super) fn text(tree: &Tree) -> String {
    match tree
        .handle()
        .and_then(|node| Some((node.rule()?, node.span())))
    {
        Some((rule, span)) => format!(
            "Handle: {} ({}), for {}.",
            span_text(&tree.sentence, span.clone()),
            position_text(span),
            rule.text()
        ),
        None if tree.root().rule().is_none() => {
            "No handle: the form is the start symbol.".to_owned()
        }
        None => "No handle: no rightmost derivation has the form with this tree.".to_owned(),
    }
}

pub(super) fn json(tree: &Tree) -> Value {
    let handle = tree
        .handle()
        .and_then(|node| Some((node.rule()?, node.span())));
    handle
        .map(|(rule, span)| json!({ "rule": rule.index(), "span": [span.start, span.end] }))
        .into()
}
