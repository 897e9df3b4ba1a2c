//! The forest for Graphviz. The figures are those of the picture, but a place is one node, with an
//! edge from each tree that names it.

use super::figures::{self, Figure, PartialTree, Role, yield_text};
use super::listing::Listing;
use crate::base::error::Result;
use crate::forest::{Forest, ForestNode};
use crate::render::document::arrowed;
use crate::render::out::Out;
use crate::render::{dot, svg};

pub(super) fn write(out: &mut Out, forest: &Forest, listing: &Listing<'_>) -> Result<()> {
    let figures = figures::figures(listing, out.limits)?;
    let writer = Writer { forest, listing };
    dot::open(out, "forest")?;
    write_legend(out, &figures)?;
    for figure in &figures {
        if let Some(number) = figure.place {
            let label = writer.folded_label(figure.root.node);
            out.line(format_args!(
                "  p{number} [label={label}{}];",
                dot::marked_style()
            ))?;
        }
        for (index, tree) in figure.trees.iter().enumerate() {
            let prefix = format!("p{}a{index}", figure.place.unwrap_or(0));
            writer.write_tree(out, figure.place, tree, &prefix)?;
        }
    }
    out.line("}")
}

fn write_legend(out: &mut Out, figures: &[Figure<'_>]) -> Result<()> {
    let mut lines = Vec::new();
    if figures.iter().any(|figure| figure.place.is_some()) {
        lines.push("Outlined: the trees part here, with a rule for each way".to_owned());
    }
    if figures::has_role(figures, |role| role == Role::Shared) {
        lines.push("Grey: shared, and drawn in full elsewhere".to_owned());
    }
    if figures::has_role(figures, Role::closes_cycle) {
        lines.push("Dashed arrow: a cycle, which gives infinitely many trees".to_owned());
    }
    if lines.is_empty() {
        return Ok(());
    }
    out.line(format_args!(
        "  graph [label={}, fontsize=11];",
        dot::lines_label(&lines)
    ))
}

struct Writer<'a> {
    forest: &'a Forest,
    listing: &'a Listing<'a>,
}

impl Writer<'_> {
    fn write_tree(
        &self,
        out: &mut Out,
        place: Option<usize>,
        tree: &PartialTree<'_>,
        prefix: &str,
    ) -> Result<()> {
        for (index, vertex) in tree.vertices.iter().enumerate() {
            let mut id = format!("{prefix}n{index}");
            let mut parent = vertex.parent.map(|parent| format!("{prefix}n{parent}"));
            let mut edge_style = String::new();
            let look = match (vertex.role, place) {
                (Role::Yield, _) => continue,
                (
                    Role::Place {
                        number,
                        closes_cycle,
                    },
                    _,
                ) => {
                    id = format!("p{number}");
                    edge_style = place_edge_style(closes_cycle);
                    None
                }
                // The root of an alternative hangs from its place, and shows its rule.
                (Role::Open, Some(number)) if parent.is_none() => {
                    parent = Some(format!("p{number}"));
                    edge_style = format!(" [color=\"{}\", penwidth=2, weight=4]", svg::MARK);
                    let rule = dot::label(&arrowed(&tree.alternative.rule().text()));
                    Some(rule + ", fontsize=11, shape=box, style=rounded, height=0.2")
                }
                (Role::Open, _) => Some(dot::label(&self.listing.short_label(vertex.node))),
                (Role::Terminal, _) => {
                    Some(dot::label(vertex.node.symbol().name()) + &dot::terminal_style())
                }
                (Role::Empty, _) => {
                    Some(dot::label(self.forest.grammar().empty_mark()) + &dot::empty_style())
                }
                (Role::Shared | Role::LeftOut, _) => {
                    Some(self.folded_label(vertex.node) + &dot::folded_style())
                }
            };
            if let Some(look) = look {
                out.line(format_args!("  {id} [label={look}];"))?;
            }
            if let Some(parent) = parent {
                out.line(format_args!("  {parent} -> {id}{edge_style};"))?;
            }
        }
        Ok(())
    }

    /// The name over the terminals.
    fn folded_label(&self, node: ForestNode<'_>) -> String {
        let terminals = yield_text(self.forest.sentence(), node);
        dot::two_line_label(&self.listing.short_label(node), &terminals)
    }
}

fn place_edge_style(closes_cycle: bool) -> String {
    if closes_cycle {
        format!(
            " [style=dashed, arrowhead=normal, color=\"{}\", constraint=false]",
            svg::MARK
        )
    } else {
        String::new()
    }
}
