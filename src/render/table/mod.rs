//! The textbook's table in each format.

pub(super) mod cell;
mod grid;
mod layout;
mod picture;
pub(super) mod steps;

pub use layout::TableLayout;

use std::ops::Range;

use serde_json::{Value, json};

use super::answer::push_acceptance;
use super::out::{NO, Out, YES};
use super::probability::Annotations;
use super::rejection::reason;
use super::renderer::{Format, Renderer};
use super::{conversion, latex};
use crate::base::error::{Error, Result};
use crate::base::words::{counted, joined, visible};
use crate::forest::{SymbolNode, Table};
use crate::grammar::{Grammar, Rule, Symbol};
use crate::notation::grammar_json;
use cell::Cells;

/// How much [`Renderer::table`] shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableView {
    /// The cells.
    Cells,
    /// How the cell of this span, counted from 0, is filled.
    Cell(Range<usize>),
    /// How every cell is filled, and then the cells.
    Steps,
}

impl Renderer {
    /// A table, with the grammar above it if `shows_grammar`.
    /// Formats: text, pyramid, JSON; for [`TableView::Cells`] also Markdown, LaTeX and SVG. See
    /// [`Self::layout`].
    pub fn table(&self, table: &Table, view: &TableView, shows_grammar: bool) -> Result<String> {
        let explained = explained_cells(table, view, self.layout)?;
        let grammar = shows_grammar.then(|| table.grammar());
        let annotations = Annotations::new(table.best_probabilities(match view {
            TableView::Cell(span) => span.clone(),
            _ => 0..table.sentence().len(),
        }))?;
        let shown = Cells {
            table,
            best: &annotations.best,
            layout: self.layout,
        };
        self.out().fill(|out| match (self.format, view) {
            (Format::Json, TableView::Cells) => write_json(out, shown, None, grammar),
            (Format::Json, _) => write_json(out, shown, Some(&explained), grammar),
            (Format::Text | Format::Pyramid, TableView::Cell(_)) => {
                write_rules(out, grammar, "")?;
                steps::write_text(out, shown, &explained)?;
                out.line(format_args!("\n{}.", self.layout.legend()))?;
                annotations.write_if_left_out(out)
            }
            (Format::Text | Format::Pyramid, _) => {
                write_rules(out, grammar, "")?;
                if !explained.is_empty() {
                    steps::write_text(out, shown, &explained)?;
                    out.line("")?;
                }
                match self.layout {
                    TableLayout::Pyramid => grid::write_pyramid(out, shown)?,
                    _ => grid::write_text(out, shown)?,
                }
                write_verdict(out, table, self.layout)?;
                annotations.write_if_left_out(out)
            }
            (Format::Markdown, TableView::Cells) => {
                // The indent makes the rules a block of code.
                write_rules(out, grammar, "    ")?;
                grid::write_markdown(out, shown)
            }
            (Format::Latex, TableView::Cells) => {
                if let Some(grammar) = grammar {
                    write_latex_rules(out, grammar)?;
                }
                grid::write_latex(out, shown)
            }
            (Format::Svg, TableView::Cells) => picture::write(out, shown),
            (_, TableView::Cells) => self.lacks("a table"),
            _ => self.lacks("the working of a table"),
        })
    }
}

/// The cells whose filling `view` shows.
fn explained_cells(
    table: &Table,
    view: &TableView,
    layout: TableLayout,
) -> Result<Vec<Range<usize>>> {
    let length = table.sentence().len();
    match view {
        TableView::Cells => Ok(Vec::new()),
        TableView::Steps => Ok(table.spans().collect()),
        TableView::Cell(span) if !span.is_empty() && span.end <= length => Ok(vec![span.clone()]),
        TableView::Cell(span) => Err(Error::Refused(format!(
            "there is no cell {}: {}, and the sentence has {}",
            layout.cell_name(span),
            layout.legend(),
            counted(length, "terminal")
        ))),
    }
}

fn write_rules(out: &mut Out, grammar: Option<&Grammar>, indent: &str) -> Result<()> {
    if let Some(grammar) = grammar {
        conversion::write_rules(out, grammar, indent)?;
        out.line("")?;
    }
    Ok(())
}

fn write_verdict(out: &mut Out, table: &Table, layout: TableLayout) -> Result<()> {
    let start = visible(table.grammar().start());
    let whole = 0..table.sentence().len();
    let top_cell = layout.cell_name(&whole);
    let legend = layout.legend();
    let yes = out.painted(YES, "Accepted");
    let no = out.painted(NO, "Rejected");
    match table.rejection() {
        None if whole.is_empty() => out.line(format_args!(
            "{yes}: the sentence is empty, and {start} derives the empty string."
        )),
        Some(_) if whole.is_empty() => out.line(format_args!(
            "{no}: the sentence is empty, and {start} does not derive the empty string."
        )),
        None => out.line(format_args!(
            "\n{legend}.\n{yes}: {start} is in {top_cell}."
        )),
        Some(rejection) => out.line(format_args!(
            "\n{legend}.\n{no}: {start} is not in {top_cell}; {}.",
            reason(rejection)
        )),
    }
}

fn write_json(
    out: &mut Out,
    shown: Cells<'_>,
    explained: Option<&[Range<usize>]>,
    grammar: Option<&Grammar>,
) -> Result<()> {
    let table = shown.table;
    out.push("{");
    push_acceptance(out, table.rejection());
    out.put(",\"tokens\":")?;
    out.json(&table.terminals().collect())?;
    out.put(",\"rows\":")?;
    out.json_list(1..=table.sentence().len(), |out, length| {
        out.json_list(table.row(length), |out, span| {
            out.json(&table.cell(span).collect::<Value>())
        })
    })?;
    if table.grammar().probabilities().is_some() {
        out.put(",\"log_probabilities\":")?;
        out.json_list(1..=table.sentence().len(), |out, length| {
            out.json_list(table.row(length), |out, span| {
                let log = |&entry| shown.best.of(SymbolNode::new(entry, span.clone()));
                let logs: Option<Vec<f64>> = table.entries(span.clone()).iter().map(log).collect();
                out.json(&json!(logs))
            })
        })?;
    }
    if let Some(explained) = explained {
        out.put(",\"steps\":")?;
        steps::write_json(out, shown, explained)?;
    }
    if let Some(grammar) = grammar {
        out.put(format_args!(",\"grammar\":{{{}}}", grammar_json(grammar)))?;
    }
    out.line("}")
}

fn write_latex_rules(out: &mut Out, grammar: &Grammar) -> Result<()> {
    out.line("\\begin{tabular}{r@{\\ $\\rightarrow$\\ }l}")?;
    let rules: Vec<Rule<'_>> = grammar.rules().collect();
    for group in rules.chunk_by(|a, b| a.head() == b.head()) {
        let head = latex::escaped(group[0].head());
        let bodies = joined(
            group.iter().map(|rule| latex_body(rule, grammar)),
            " $\\mid$ ",
        );
        out.line(format_args!("  {{{head}}} & {bodies} \\\\"))?;
    }
    out.line("\\end{tabular}\n\n\\medskip")
}

fn latex_body(rule: &Rule<'_>, grammar: &Grammar) -> String {
    if rule.body().len() == 0 {
        return latex::empty_mark(grammar.empty_mark()).to_owned();
    }
    let symbols = rule.body().map(|symbol| match symbol {
        Symbol::Terminal(name) => latex::terminal(name),
        Symbol::Nonterminal(name) => latex::escaped(name),
    });
    joined(symbols, "\\ ")
}
