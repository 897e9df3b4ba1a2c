//! A tree as its sentential forms.

use super::out::Out;
use crate::base::error::Result;
use crate::base::limits::Limit;
use crate::base::words::joined;
use crate::tree::{Node, Order, Tree};

pub(super) fn write_text(out: &mut Out, tree: &Tree, order: Order) -> Result<()> {
    let mut rows = rows(tree, order, out)?;
    for (step, row) in rows.iter_mut().enumerate() {
        row[0].insert_str(0, if step == 0 { "   " } else { "=> " });
    }
    out.columns("", &rows)
}

/// Each form, with the rule that made it. The first form has none.
pub(super) fn rows(tree: &Tree, order: Order, out: &Out) -> Result<Vec<Vec<String>>> {
    let tree = &*tree.for_drawing();
    check_size(tree, order, out)?;
    let mut rows = Vec::new();
    let mut bytes = 0;
    tree.for_each_form(order, |form, replaced| {
        let symbols = form
            .iter()
            .map(|node| tree.grammar().symbol_text(node.symbol_in_form()));
        let text = match form {
            [] => tree.grammar().empty_mark().to_owned(),
            _ => joined(symbols, " "),
        };
        // The rows are held beside the output that is made of them.
        bytes += 2 * (text.len() + size_of::<[String; 3]>());
        rows.push(match replaced.and_then(Node::rule) {
            Some(rule) => vec![text, rule.text()],
            None => vec![text],
        });
        out.expect(bytes)
    })?;
    Ok(rows)
}

pub(super) fn write_json(out: &mut Out, tree: &Tree, order: Order) -> Result<()> {
    check_size(tree, order, out)?;
    tree.for_each_form(order, |form, replaced| {
        out.put(if replaced.is_none() { "[" } else { "," })?;
        out.json(
            &form
                .iter()
                .map(|node| node.text().unwrap_or(node.name().into()))
                .collect(),
        )
    })?;
    out.put("]")
}

/// A derivation is quadratic in its tree, so its symbols are counted before any is written.
fn check_size(tree: &Tree, order: Order, out: &Out) -> Result<()> {
    let mut form_length: u64 = 1;
    let mut total = 0;
    for node in tree.derivation(order) {
        form_length = form_length - 1 + node.children().count() as u64;
        total += form_length;
    }
    out.limits
        .check_forecast(Limit::Nodes, total, "the derivation")
}
