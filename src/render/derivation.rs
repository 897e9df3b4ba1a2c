//! A tree as its sentential forms.

use super::out::Out;
use crate::base::error::Result;
use crate::forest::{Node, Order, Tree};

/// Each form, with the rule that made it.
pub(super) fn rows(tree: &Tree, order: Order, out: &Out) -> Result<Vec<Vec<String>>> {
    let (mut rows, mut bytes) = (Vec::new(), 0);
    tree.for_each_form(order, |form, replaced| {
        let symbols: Vec<_> = form.iter().map(|node| node.symbol_id()).collect();
        let text = tree.grammar().symbols_text(&symbols);
        // The rows are held beside the output that is made of them.
        bytes += 2 * (text.len() + size_of::<[String; 3]>()) + size_of_val(&symbols[..]);
        rows.push(std::iter::once(text).chain(replaced.and_then(Node::rule).map(|rule| rule.to_string())).collect());
        out.expect(bytes)
    })?;
    Ok(rows)
}

pub(super) fn write_text(out: &mut Out, tree: &Tree, order: Order) -> Result<()> {
    let mut rows = rows(tree, order, out)?;
    for (step, row) in rows.iter_mut().enumerate() {
        row[0].insert_str(0, if step == 0 { "   " } else { "=> " });
    }
    out.columns("", &rows)
}

pub(super) fn write_json(out: &mut Out, tree: &Tree, order: Order) -> Result<()> {
    let mut meter = out.limits.meter("the derivation");
    tree.for_each_form(order, |form, replaced| {
        meter.spend(form.len() * size_of::<serde_json::Value>())?;
        out.put(if replaced.is_none() { "[" } else { "," })?;
        out.json(&form.iter().map(|node| node.symbol().name()).collect())
    })?;
    out.put("]")
}
