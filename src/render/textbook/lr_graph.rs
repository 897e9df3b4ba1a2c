//! An LR automaton for Graphviz.

use super::lr::item_sets;
use super::words::{END_MARK, symbols_text};
use crate::base::error::Result;
use crate::render::document::typeset;
use crate::render::out::Out;
use crate::render::{dot, svg};
use crate::textbook::{LrTable, ParsingTable};

pub(super) fn write(out: &mut Out, whole: &ParsingTable, table: &LrTable) -> Result<()> {
    let automaton = &table.automaton;
    out.line("digraph automaton {")?;
    out.line("  graph [rankdir=LR, fontname=\"Helvetica\", pad=0.15];")?;
    out.line("  node [shape=box, style=rounded, fontname=\"Helvetica\"];")?;
    out.line(format_args!(
        "  edge [fontname=\"Helvetica\", color=\"{}\"];",
        svg::LINE
    ))?;
    if whole.has_conflicts() {
        out.line("  label=\"Outlined: a state with a conflict\";")?;
    }
    for (state, items) in automaton.state_ids().zip(item_sets(whole, table)?) {
        let id = state.index();
        let mut lines = vec![format!("State {id}")];
        for shown in &items {
            let line = format!(
                "{}   {}",
                typeset(&table.item_text(shown.item)),
                shown.lookaheads_text(table)
            );
            lines.push(line.trim_end().to_owned());
        }
        let has_conflict = automaton.conflicts_in(state).next().is_some();
        let style = if has_conflict {
            dot::marked_style()
        } else {
            String::new()
        };
        out.line(format_args!(
            "  s{id} [label={}{style}];",
            dot::lines_label(&lines)
        ))?;
        for &(symbol, next) in &automaton.states[state].transitions {
            let label = dot::label(&symbols_text(table.grammar(), [symbol]));
            out.line(format_args!(
                "  s{id} -> s{} [label={label}];",
                next.index()
            ))?;
        }
        if automaton.cell(state, None).accepts {
            out.line("  accept [shape=plaintext];")?;
            out.line(format_args!(
                "  s{id} -> accept [label={}];",
                dot::label(END_MARK)
            ))?;
        }
    }
    out.line("}")
}
