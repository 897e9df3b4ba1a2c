//! Trees for Graphviz: one graph, with a cluster for each tree.

use super::differences::{self, Captioned};
use super::layout;
use crate::base::error::Result;

use crate::render::dot;
use crate::render::out::Out;
use crate::tree::Tree;

pub(in crate::render) fn write(out: &mut Out, trees: &[Captioned]) -> Result<()> {
    dot::open(out, "trees")?;
    let marks = differences::marks(trees);
    for (number, (tree, caption)) in trees.iter().enumerate() {
        let caption = dot::label(caption.as_deref().unwrap_or(""));
        out.line(format_args!("  subgraph cluster_{number} {{"))?;
        out.line(format_args!(
            "    label={caption}; peripheries=0; margin=16;"
        ))?;
        write_vertices(out, number, tree, &marks[number])?;
        out.line("  }")?;
    }
    out.line("}")
}

/// Each vertex of tree `number`, and the edge from its parent.
fn write_vertices(out: &mut Out, number: usize, tree: &Tree, marks: &[bool]) -> Result<()> {
    let height = layout::height(tree);
    for (index, vertex) in layout::vertices(tree).into_iter().enumerate() {
        let node = vertex.node(tree);
        let is_terminal = node.is_some_and(|node| node.rule_id().is_none());
        let label =
            dot::label(node.map_or(tree.grammar().empty_mark(), |node| node.symbol().name()));
        let style = match node {
            None => dot::empty_style(),
            Some(_) if is_terminal => dot::terminal_style(),
            Some(node) if marks[node.index()] => dot::marked_style(),
            Some(_) => String::new(),
        };
        out.line(format_args!(
            "    t{number}n{index} [label={label}{style}];"
        ))?;
        if let Some(parent) = vertex.parent() {
            // Longer edges put the sentence on one line.
            let length = if is_terminal && vertex.depth < height {
                format!(" [minlen={}, weight=2]", height - vertex.depth + 1)
            } else {
                String::new()
            };
            out.line(format_args!(
                "    t{number}n{parent} -> t{number}n{index}{length};"
            ))?;
        }
    }
    Ok(())
}
