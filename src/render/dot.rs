//! What Graphviz drawings share.

use super::out::Out;
use super::svg;
use crate::base::error::Result;
use crate::base::words::visible;

/// `text` as a quoted label.
pub(super) fn label(text: &str) -> String {
    format!("\"{}\"", escaped(text))
}

pub(super) fn two_line_label(upper: &str, lower: &str) -> String {
    format!("\"{}\\n{}\"", escaped(upper), escaped(lower))
}

/// A label of lines that are flush left.
pub(super) fn lines_label(lines: &[String]) -> String {
    let ended: String = lines.iter().map(|line| escaped(line) + "\\l").collect();
    format!("\"{ended}\"")
}

/// Graphviz reads backslashes and HTML entities even between quotes.
fn escaped(text: &str) -> String {
    visible(text)
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

pub(super) fn open(out: &mut Out, name: &str) -> Result<()> {
    out.line(format_args!("digraph {name} {{"))?;
    out.line(
        "  graph [ordering=out, ranksep=0.35, nodesep=0.25, fontname=\"Helvetica\", pad=0.15];",
    )?;
    out.line(
        "  node [shape=plaintext, fontname=\"Helvetica\", height=0.3, width=0.3, \
         margin=\"0.08,0.04\"];",
    )?;
    out.line(format_args!(
        "  edge [arrowhead=none, color=\"{}\"];",
        svg::LINE
    ))
}

// Each style is a list of attributes to follow a node's label.

pub(super) fn terminal_style() -> String {
    format!(
        ", shape=box, style=filled, color=\"{0}\", fillcolor=\"{0}\", fontcolor=\"{1}\"",
        svg::TERMINAL_FILL,
        svg::TERMINAL_INK
    )
}

pub(super) fn empty_style() -> String {
    format!(", fontcolor=\"{}\"", svg::LINE)
}

pub(super) fn folded_style() -> String {
    format!(
        ", shape=box, style=\"rounded,filled\", color=\"{0}\", fillcolor=\"{0}\"",
        svg::GREY_FILL
    )
}

/// A heavy outline carries the mark where colour does not.
pub(super) fn marked_style() -> String {
    format!(
        ", shape=box, style=\"rounded,filled\", penwidth=2, color=\"{}\", fillcolor=\"{}\"",
        svg::MARK,
        svg::MARK_FILL
    )
}
