//! The page's pictures: some trees with their derivations, and the forest.

use serde_json::{Value, json};

use crate::base::error::Result;
use crate::forest::Forest;
use crate::render::document::arrowed;
use crate::render::renderer::Renderer;
use crate::render::{derivation, forest, tree};
use crate::tree::{Order, Tree};

const MOST_TREES: usize = 24;
pub(in crate::render) const MOST_TREE_NODES: usize = 1_000;
/// Of all the trees together.
const MOST_NODES: usize = 4_000;
/// In nodes and edges.
const LARGEST_FOREST: usize = 500;

/// `svg` is a renderer of that format.
pub(super) fn trees_data(
    svg: &Renderer,
    forest: &Forest,
    notes: &mut Vec<String>,
) -> Result<Value> {
    let trees = first_trees(forest, notes);
    let mut data = Vec::new();
    for (tree, keys) in trees.iter().zip(tree::node_keys(trees.iter())) {
        let derivation = derivation_data(svg, tree)?;
        data.push(json!({ "svg": svg.tree(tree)?, "keys": keys, "derivation": derivation }));
    }
    Ok(data.into())
}

/// Stops at the first tree that is too large, or one too many.
fn first_trees(forest: &Forest, notes: &mut Vec<String>) -> Vec<Tree> {
    let mut trees = Vec::new();
    let mut node_count = 0;
    for tree in forest.trees() {
        let tree = match tree {
            Ok(tree) if tree.nodes().len() <= MOST_TREE_NODES => tree.for_drawing().into_owned(),
            // A tree that passes a limit does not fail the page either.
            Ok(_) | Err(_) => {
                notes.push(format!(
                    "Trees of more than {MOST_TREE_NODES} nodes are not shown."
                ));
                break;
            }
        };
        node_count += tree.nodes().len();
        if trees.len() == MOST_TREES || node_count > MOST_NODES {
            notes.push(format!("Only the first {} trees are shown.", trees.len()));
            break;
        }
        trees.push(tree);
    }
    trees
}

/// Each form of the leftmost derivation, with the rule that made it and the span of that rule.
fn derivation_data(renderer: &Renderer, tree: &Tree) -> Result<Value> {
    let rows = derivation::rows(tree, Order::Leftmost, &renderer.out())?;
    // No rule made the first form, which stands for the whole sentence.
    let nodes = std::iter::once(tree.root()).chain(tree.derivation(Order::Leftmost));
    let mut forms = Vec::new();
    for (row, node) in rows.iter().zip(nodes) {
        forms.push(json!({
            "form": row[0],
            "rule": row.get(1).map(|rule| arrowed(rule)),
            "from": node.span().start,
            "to": node.span().end,
        }));
    }
    Ok(forms.into())
}

/// The forest as SVG. A rejected sentence has none.
pub(super) fn forest_picture(
    renderer: &Renderer,
    forest: &Forest,
    notes: &mut Vec<String>,
) -> Result<Option<String>> {
    if !forest.is_accepted() {
        return Ok(None);
    }
    let walk = forest.walk()?;
    let listing = forest::Listing::top(&walk, LARGEST_FOREST);
    if listing.size > LARGEST_FOREST {
        let note = "The forest is too large to draw whole; the part nearest its root is shown.";
        notes.push(note.to_owned());
    }
    let picture = renderer
        .out()
        .fill(|out| forest::write_svg(out, forest, &listing))?;
    Ok(Some(picture))
}
