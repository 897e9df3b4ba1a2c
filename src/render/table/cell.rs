//! A cell as the textbook writes it.

use std::ops::Range;

use super::TableLayout;
use crate::base::words::{joined, visible};
use crate::forest::{BestProbabilities, SymbolNode, Table};
use crate::render::probability::probability_text;

/// A table, with whatever probabilities are shown in it.
#[derive(Clone, Copy)]
pub(in crate::render) struct Cells<'t> {
    pub(in crate::render) table: &'t Table,
    pub(in crate::render) best: &'t BestProbabilities,
    pub(in crate::render) layout: TableLayout,
}

impl Cells<'_> {
    /// Each entry of a cell, as `S` or as `S:0.25`.
    pub(super) fn entries(
        self,
        span: Range<usize>,
        escaped: impl Fn(&str) -> String,
    ) -> impl Iterator<Item = String> {
        self.table.entries(span.clone()).iter().map(move |&entry| {
            let name = escaped(self.table.grammar().nonterminal_name(entry));
            match self.best.of(SymbolNode::new(entry, span.clone())) {
                Some(log) => format!("{name}:{}", probability_text(log)),
                None => name,
            }
        })
    }

    /// `V[1,2] = {S, A}`.
    pub(in crate::render) fn equation(self, cell: &Range<usize>) -> String {
        let entries = self.entries(cell.clone(), |name| visible(name).into_owned());
        format!(
            "{} = {{{}}}",
            self.layout.cell_name(cell),
            joined(entries, ", ")
        )
    }
}
