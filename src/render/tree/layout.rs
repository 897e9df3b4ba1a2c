//! Where a tree's nodes go. Each subtree has a band of its own, so nothing overlaps and the leaves
//! stand in sentence order; each parent is centred over its first and last child.

use crate::base::lists::Lists;
use crate::grammar::Symbol;
use crate::tree::{Node, Tree};

/// Few trees are deeper, so a stack of this size seldom has to grow.
const USUAL_DEPTH: usize = 32;

/// What gets a label in a drawing: a node of the tree, or the `ε` under an empty rule.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    /// The node's index; `None` for an `ε`.
    node: Option<u32>,
    /// An index among the vertices. It means nothing for the root.
    parent: u32,
    pub(super) depth: u32,
    pub(super) is_last_child: bool,
}

impl Vertex {
    pub(super) fn node(self, tree: &Tree) -> Option<Node<'_>> {
        self.node.map(|index| tree.node(index as usize))
    }

    pub(super) fn parent(self) -> Option<usize> {
        (self.depth > 0).then_some(self.parent as usize)
    }
}

/// In preorder: parents before children, left to right.
pub(super) fn vertices(tree: &Tree) -> Vec<Vertex> {
    struct Ancestor {
        vertex: u32,
        /// The index of the first node after its subtree.
        end: usize,
    }

    let mut vertices = Vec::with_capacity(tree.nodes().len());
    let mut ancestors: Vec<Ancestor> = Vec::with_capacity(USUAL_DEPTH);
    for node in tree.nodes() {
        while ancestors
            .last()
            .is_some_and(|last| last.end <= node.index())
        {
            ancestors.pop();
        }
        let index = vertices.len() as u32;
        let depth = ancestors.len() as u32;
        let parent = ancestors.last();
        vertices.push(Vertex {
            node: Some(node.index() as u32),
            parent: parent.map_or(0, |parent| parent.vertex),
            depth,
            is_last_child: parent.is_none_or(|parent| parent.end == node.end()),
        });
        if node.rule_id().is_some() {
            ancestors.push(Ancestor {
                vertex: index,
                end: node.end(),
            });
            if node.children().next().is_none() {
                vertices.push(Vertex {
                    node: None,
                    parent: index,
                    depth: depth + 1,
                    is_last_child: true,
                });
            }
        }
    }
    vertices
}

/// The depth of the deepest vertex.
pub(super) fn height(tree: &Tree) -> u32 {
    tree.fold(|node, heights: Vec<u32>| match node.symbol() {
        Symbol::Terminal(_) => 0,
        // Under an empty rule stands its `ε`, a leaf.
        Symbol::Nonterminal(_) => 1 + heights.into_iter().max().unwrap_or(0),
    })
}

/// The indices of the vertices of each depth, from left to right.
pub(super) fn levels(vertices: &[Vertex]) -> Lists<u32> {
    let depths = vertices.iter().map(|vertex| vertex.depth as usize);
    let deepest = depths.clone().max().unwrap_or(0);
    Lists::grouped(deepest + 1, depths.zip(0..))
}

pub(in crate::render) struct Placement {
    /// For each vertex. A label of width `w` around `x` starts at `x - (w - 1) / 2`.
    pub(in crate::render) centres: Vec<i64>,
    pub(in crate::render) width: i64,
}

/// The vertices are in preorder. Leaves at least `gap` between the bands of siblings.
pub(in crate::render) fn place<V>(
    vertices: &[V],
    parent_of: impl Fn(&V) -> Option<usize>,
    width_of: impl Fn(&V) -> i64,
    gap: i64,
) -> Placement {
    let mut children = vec![Siblings::NONE; vertices.len()];
    let mut centres = vec![0; vertices.len()];
    let mut whole = Band::around(1);
    // Bottom up, each centre is found relative to that of the last sibling. Going backwards
    // finishes a vertex's children, last first, before the vertex.
    for (index, vertex) in vertices.iter().enumerate().rev() {
        let mut band = Band::around(width_of(vertex).max(1));
        if let Some(below) = children[index].band {
            band = band.union(below.shifted(-children[index].middle()));
        }
        match parent_of(vertex) {
            Some(parent) => centres[index] = children[parent].prepend(band, gap),
            None => whole = band,
        }
    }
    // Top down, the centres are made absolute.
    for (index, vertex) in vertices.iter().enumerate() {
        centres[index] += match parent_of(vertex) {
            Some(parent) => centres[parent] - children[parent].middle(),
            None => -whole.left,
        };
    }
    Placement {
        centres,
        width: whole.right - whole.left + 1,
    }
}

/// The columns from `left` to `right`, both included.
#[derive(Clone, Copy)]
struct Band {
    left: i64,
    right: i64,
}

impl Band {
    /// That of a label whose centre is 0.
    fn around(width: i64) -> Self {
        Self {
            left: -((width - 1) / 2),
            right: width / 2,
        }
    }

    fn shifted(self, distance: i64) -> Self {
        Self {
            left: self.left + distance,
            right: self.right + distance,
        }
    }

    fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            right: self.right.max(other.right),
        }
    }
}

/// A vertex's children so far, measured from the centre of the last.
#[derive(Clone, Copy)]
struct Siblings {
    first_centre: i64,
    band: Option<Band>,
}

impl Siblings {
    const NONE: Self = Self {
        first_centre: 0,
        band: None,
    };

    /// Puts a subtree to the left of the others, and returns its centre.
    fn prepend(&mut self, subtree: Band, gap: i64) -> i64 {
        self.band = Some(match self.band {
            None => subtree,
            Some(others) => {
                // Rounding down to an even distance lets the parent stand exactly in the middle.
                self.first_centre = (others.left - gap - 1 - subtree.right) & !1;
                others.union(subtree.shifted(self.first_centre))
            }
        });
        self.first_centre
    }

    /// Where the parent stands.
    fn middle(self) -> i64 {
        debug_assert_eq!(self.first_centre % 2, 0);
        self.first_centre / 2
    }
}
