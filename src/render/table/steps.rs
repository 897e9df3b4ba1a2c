//! How a cell is filled, split by split.

use std::ops::Range;

use serde_json::{Value, json};

use super::TableLayout;
use super::cell::Cells;
use crate::base::error::Result;
use crate::base::words::{joined, visible};
use crate::forest::{Child, Filling, Firing, Table};
use crate::grammar::{Grammar, SymbolId};
use crate::render::answer::span_text;
use crate::render::out::Out;
use crate::render::probability::probability_text;

const SUBJECT: &str = "the working of the table";
/// What the text of one split costs against the limit on work.
const WORK_PER_SPLIT: usize = 1_000;
/// Likewise, the JSON of one firing.
const WORK_PER_FIRING: usize = 2_500;

/// One look at the table, and the rules that fire because of it.
pub(in crate::render) struct FillingStep<'f> {
    pub(in crate::render) kind: StepKind,
    pub(in crate::render) firings: &'f [Firing],
}

#[derive(Clone, PartialEq)]
pub(in crate::render) enum StepKind {
    /// CYK's own step: two cells, and the rules of two nonterminals.
    Halves([Range<usize>; 2]),
    /// Any other rules that split the cell. Each has its own parts.
    Parts,
    /// The cell of one terminal.
    Terminal,
    /// Rules in which one symbol spans the whole cell.
    Within,
}

/// Whether a grammar has a rule for which two cells are compared.
pub(in crate::render) fn has_pairs(grammar: &Grammar) -> bool {
    grammar.rule_ids().any(|rule| is_pair(grammar.body(rule)))
}

fn is_pair(body: &[SymbolId]) -> bool {
    matches!(body, [SymbolId::Nonterminal(_), SymbolId::Nonterminal(_)])
}

/// A cell's steps in the textbook's order. There is at least one. With `tries_pairs`, the two
/// cells of each split are compared even if nothing comes of it.
pub(in crate::render) fn steps<'f>(
    grammar: &Grammar,
    tries_pairs: bool,
    cell: &Range<usize>,
    filling: &'f Filling,
) -> Vec<FillingStep<'f>> {
    let of_pair = |firing: &Firing| is_pair(grammar.body(firing.alternative.rule));
    let mut steps = Vec::new();
    let mut add = |kind, firings| steps.push(FillingStep { kind, firings });
    for split in cell.start + 1..cell.end {
        let halves = StepKind::Halves([cell.start..split, split..cell.end]);
        let firings = filling.at(Some(split));
        if tries_pairs && !firings.iter().any(of_pair) {
            add(halves.clone(), &[][..]);
        }
        // The firings keep their order, as that tells which of them adds its head.
        for run in firings.chunk_by(|a, b| of_pair(a) == of_pair(b)) {
            add(
                if of_pair(&run[0]) {
                    halves.clone()
                } else {
                    StepKind::Parts
                },
                run,
            );
        }
    }
    let unsplit = filling.at(None);
    if cell.len() == 1 {
        add(StepKind::Terminal, unsplit);
    } else if !unsplit.is_empty() {
        add(StepKind::Within, unsplit);
    } else if !tries_pairs && filling.firings.is_empty() {
        add(StepKind::Parts, &[][..]);
    }
    steps
}

pub(super) fn write_text(out: &mut Out, shown: Cells<'_>, cells: &[Range<usize>]) -> Result<()> {
    let table = shown.table;
    let mut working = table.working(out.limits.meter(SUBJECT))?;
    // Paying beforehand refuses too long a text at once.
    let work = cells.iter().map(|cell| WORK_PER_SPLIT * cell.len()).sum();
    working.meter.spend(work)?;
    let tries_pairs = has_pairs(table.grammar());
    for (index, cell) in cells.iter().enumerate() {
        if index > 0 {
            out.line("")?;
        }
        let terminals = span_text(table.sentence(), cell.clone());
        out.heading(format_args!(
            "{}: {terminals}",
            shown.layout.cell_name(cell)
        ))?;
        let filling = working.filling(cell.clone())?;
        for step in steps(table.grammar(), tries_pairs, cell, &filling) {
            write_step(out, shown, &step)?;
        }
        out.line(format_args!("  {}", shown.equation(cell)))?;
    }
    Ok(())
}

fn write_step(out: &mut Out, shown: Cells<'_>, step: &FillingStep<'_>) -> Result<()> {
    let outcome = if step.firings.is_empty() {
        ": no rule"
    } else {
        ""
    };
    match &step.kind {
        StepKind::Halves([left, right]) => out.line(format_args!(
            "  k={}  {} and {}{outcome}",
            if shown.layout == TableLayout::Triangle {
                left.end
            } else {
                left.len()
            },
            shown.equation(left),
            shown.equation(right)
        ))?,
        StepKind::Parts => out.line(format_args!("  symbol by symbol{outcome}"))?,
        StepKind::Terminal => out.line(format_args!("  the terminal{outcome}"))?,
        StepKind::Within => out.line("  within the cell")?,
    }
    let row = |firing| firing_row(shown, firing);
    let rows: Vec<_> = step.firings.iter().map(row).collect();
    out.columns("       ", &rows)
}

/// The rule, what it does to the cell, and perhaps its probability and where its symbols lie.
fn firing_row(shown: Cells<'_>, firing: &Firing) -> Vec<String> {
    let table = shown.table;
    let rule = table.grammar().rule(firing.alternative.rule);
    let head = visible(rule.head());
    let effect = if firing.adds {
        format!("adds {head}")
    } else {
        format!("{head} again")
    };
    let mut row = vec![rule.text(), effect];
    if let Some(factors) = log_factors(shown, firing) {
        let product = probability_text(factors.iter().sum());
        row.push(match factors[..] {
            [_] => product,
            _ => format!(
                "{} = {product}",
                joined(factors.into_iter().map(probability_text), " * ")
            ),
        });
    }
    if let Some(placement) = placement(table, shown.layout, firing) {
        row.push(format!("({placement})"));
    }
    row
}

/// The logarithms of the rule's probability and of its children's best ones.
fn log_factors(shown: Cells<'_>, firing: &Firing) -> Option<Vec<f64>> {
    let grammar = shown.table.grammar();
    let own = grammar
        .rule(firing.alternative.rule)
        .probability()
        .map(f64::ln);
    let children = firing.alternative.children(grammar).filter_map(Child::node);
    std::iter::once(own)
        .chain(children.map(|child| shown.best.of(child)))
        .collect()
}

pub(super) fn write_json(out: &mut Out, shown: Cells<'_>, cells: &[Range<usize>]) -> Result<()> {
    let table = shown.table;
    let mut working = table.working(out.limits.meter(SUBJECT))?;
    out.json_list(cells, |out, cell| {
        let filling = working.filling(cell.clone())?;
        working
            .meter
            .spend(filling.firings.len() * WORK_PER_FIRING)?;
        let firing_json = |firing: &Firing| {
            let mut object = json!({
                "k": firing.split.map(|split| split - cell.start),
                "symbol": head_name(table, firing),
                "rule": firing.alternative.rule.index(),
                "splits": firing.alternative.splits(),
                "adds": firing.adds, });
            if let Some(factors) = log_factors(shown, firing) {
                object["log_probability"] = factors.iter().sum::<f64>().into();
            }
            object
        };
        let firings: Value = filling.firings.iter().map(firing_json).collect();
        out.json(&json!({ "i": cell.start + 1, "j": cell.len(), "firings": firings }))
    })
}

/// Where each symbol of a rule lies, unless the rule is in Chomsky form and the two cells say it
/// all.
pub(in crate::render) fn placement(
    table: &Table,
    layout: TableLayout,
    firing: &Firing,
) -> Option<String> {
    let grammar = table.grammar();
    let is_plain = match grammar.body(firing.alternative.rule) {
        [SymbolId::Terminal(_)] => true,
        // Without a split, one of the two derives the empty string.
        [SymbolId::Nonterminal(_), SymbolId::Nonterminal(_)] => firing.split.is_some(),
        _ => false,
    };
    if is_plain {
        return None;
    }
    let child_text = |child: Child| {
        let name = grammar.symbols_text(&[child.symbol]);
        if child.symbol.is_terminal() && layout != TableLayout::Triangle {
            format!("{name} at {}", child.span().end)
        } else if child.span().is_empty() {
            format!("{name} => {}", grammar.empty_mark())
        } else {
            format!("{name} in {}", layout.cell_name(&child.span()))
        }
    };
    let children = firing.alternative.children(grammar);
    Some(joined(children.map(child_text), ", "))
}

pub(in crate::render) fn head_name<'t>(table: &'t Table, firing: &Firing) -> &'t str {
    table.grammar().rule(firing.alternative.rule).head()
}
