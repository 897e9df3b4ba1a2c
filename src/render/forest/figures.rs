//! Cuts a forest into figures, each of which is made of plain trees, in which no edges cross.
//!
//! Each place gets a figure with a tree for each of its alternatives. A tree goes down until it
//! meets a terminal, a place, or a node that an earlier tree has drawn. The last two are folded:
//! they stand over their terminals, and nothing between is shown.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::listing::{Listed, Listing, is_terminal};
use crate::base::error::Result;
use crate::base::graph::Graph;
use crate::base::limits::{Limit, Limits};
use crate::forest::{ForestNode, PackedAlternative};
use crate::input::Sentence;

/// What a vertex costs, in nodes of a tree.
const VERTEX_NODES: usize = 8;
/// How many terminals a long folded node shows at each end.
const END_TERMINALS: usize = 2;
/// No shorter span is cut short.
const LONGEST_WHOLE: usize = 8;

/// The alternatives of a place; or the top of the forest, down to its first places.
pub(super) struct Figure<'w> {
    pub(super) root: Listed<'w>,
    /// The place's number, from 1.
    pub(super) place: Option<usize>,
    pub(super) trees: Vec<PartialTree<'w>>,
}

pub(super) struct PartialTree<'w> {
    /// That of its root.
    pub(super) alternative: PackedAlternative<'w>,
    /// In preorder.
    pub(super) vertices: Vec<Vertex<'w>>,
}

#[derive(Clone, Copy)]
pub(super) struct Vertex<'w> {
    pub(super) node: ForestNode<'w>,
    pub(super) role: Role,
    pub(super) parent: Option<usize>,
    pub(super) depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Its children follow.
    Open,
    Terminal,
    /// The mark under an empty rule.
    Empty,
    /// It is folded, as it has a figure of its own.
    Place {
        number: usize,
        closes_cycle: bool,
    },
    /// It is folded, as an earlier tree has it in full.
    Shared,
    /// It is folded, as it lies beyond what is listed.
    LeftOut,
    /// The terminals under a folded node.
    Yield,
}

/// The figures of a listing that has a root.
pub(super) fn figures<'w>(listing: &Listing<'w>, limits: Limits) -> Result<Vec<Figure<'w>>> {
    let mut builder = Builder::new(listing, limits);
    let root = listing.listed(0);
    let mut figures = Vec::new();
    if root.is_ambiguous() {
        builder.places.insert(root.number);
    } else {
        figures.push(builder.figure(root, None)?);
    }
    // Each figure may name further places.
    let mut done = 0;
    while let Some(&next) = builder.places.get_index(done) {
        done += 1;
        figures.push(builder.figure(listing.listed(next), Some(done))?);
    }
    Ok(figures)
}

/// Whether any vertex of the figures has a role that `is_meant`.
pub(super) fn has_role(figures: &[Figure<'_>], is_meant: impl Fn(Role) -> bool) -> bool {
    let trees = figures.iter().flat_map(|figure| &figure.trees);
    trees
        .flat_map(|tree| &tree.vertices)
        .any(|vertex| is_meant(vertex.role))
}

impl Role {
    pub(super) fn closes_cycle(self) -> bool {
        matches!(self, Self::Place { closes_cycle, .. } if closes_cycle)
    }
}

/// The terminals of a folded node, with the middle of many left out.
pub(super) fn yield_text(sentence: &Sentence, node: ForestNode<'_>) -> String {
    let span = node.span();
    if span.len() <= LONGEST_WHOLE {
        return sentence.text(span);
    }
    let first = sentence.text(span.start..span.start + END_TERMINALS);
    let last = sentence.text(span.end - END_TERMINALS..span.end);
    // The number tells apart the ways to split a long, regular sentence.
    format!("{first} … {} more … {last}", span.len() - 2 * END_TERMINALS)
}

/// Nodes go by their numbers in the listing.
struct Builder<'l, 'w> {
    listing: &'l Listing<'w>,
    limits: Limits,
    /// In the order in which the figures name them.
    places: IndexSet<usize>,
    /// Two nodes lie on one cycle if they are in one component.
    component_of: Vec<u32>,
    is_drawn: Vec<bool>,
    vertex_count: usize,
}

impl<'l, 'w> Builder<'l, 'w> {
    fn new(listing: &'l Listing<'w>, limits: Limits) -> Self {
        let mut edges = Vec::new();
        for listed in listing.nodes() {
            for alternative in listed.alternatives() {
                // Only a child with its parent's whole span can lead back to it.
                let whole = alternative
                    .children()
                    .filter(|child| child.span() == listed.node.span());
                let numbers = whole.filter_map(|child| listing.number(child));
                edges.extend(numbers.map(|child| (listed.number, child)));
            }
        }
        let count = listing.nodes().len();
        Self {
            listing,
            limits,
            places: IndexSet::new(),
            component_of: Graph::new(count, edges).components().of,
            is_drawn: vec![false; count],
            vertex_count: 0,
        }
    }

    fn figure(&mut self, root: Listed<'w>, place: Option<usize>) -> Result<Figure<'w>> {
        let mut figure = Figure {
            root,
            place,
            trees: Vec::new(),
        };
        for alternative in root.alternatives() {
            let vertices = self.vertices(&figure, &alternative);
            self.vertex_count += vertices.len();
            self.limits.check(
                Limit::Nodes,
                VERTEX_NODES * self.vertex_count,
                "the picture",
            )?;
            figure.trees.push(PartialTree {
                alternative,
                vertices,
            });
        }
        Ok(figure)
    }

    fn vertices(&mut self, figure: &Figure<'w>, top: &PackedAlternative<'w>) -> Vec<Vertex<'w>> {
        let mut vertices = Vec::new();
        let mut opened = FxHashSet::default();
        let mut stack = vec![(figure.root.node, None, 0)];
        while let Some((node, parent, depth)) = stack.pop() {
            let role = match parent {
                None => Role::Open,
                Some(_) => self.role(figure, node, &mut opened),
            };
            let own = Some(vertices.len());
            vertices.push(Vertex {
                node,
                role,
                parent,
                depth,
            });
            let below = |role| Vertex {
                node,
                role,
                parent: own,
                depth: depth + 1,
            };
            match role {
                Role::Open => {
                    let children: Vec<_> = match parent {
                        None => top.children().collect(),
                        Some(_) => only_children(node),
                    };
                    if children.is_empty() {
                        vertices.push(below(Role::Empty));
                    }
                    stack.extend(
                        children
                            .into_iter()
                            .rev()
                            .map(|child| (child, own, depth + 1)),
                    );
                }
                Role::Place { .. } | Role::Shared | Role::LeftOut => {
                    vertices.push(below(Role::Yield))
                }
                Role::Terminal | Role::Empty | Role::Yield => {}
            }
        }
        vertices
    }

    /// `opened` has the nodes that this tree has drawn in full so far.
    fn role(
        &mut self,
        figure: &Figure<'w>,
        node: ForestNode<'w>,
        opened: &mut FxHashSet<usize>,
    ) -> Role {
        let Some(listed) = self.listing.find(node) else {
            return Role::Terminal;
        };
        if !listed.is_whole {
            return Role::LeftOut;
        }
        let leads_back = self.component_of[listed.number] == self.component_of[figure.root.number];
        if listed.is_ambiguous() {
            let number = self.places.insert_full(listed.number).0 + 1;
            // Of the edges round a cycle, one at least goes to no later figure.
            let closes_cycle = leads_back && Some(number) <= figure.place;
            return Role::Place {
                number,
                closes_cycle,
            };
        }
        let is_new = !std::mem::replace(&mut self.is_drawn[listed.number], true);
        let is_new_here = opened.insert(listed.number);
        // Folding would hide a cycle, and it saves no room just above the terminals.
        if is_new || (leads_back && is_new_here) || only_children(node).into_iter().all(is_terminal)
        {
            Role::Open
        } else {
            Role::Shared
        }
    }
}

/// Those of a node with one alternative.
fn only_children(node: ForestNode<'_>) -> Vec<ForestNode<'_>> {
    let only = node.alternatives().next();
    only.map_or(Vec::new(), |own| own.children().collect())
}
