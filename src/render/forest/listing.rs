//! A forest's nodes, numbered for showing: the root first, and then breadth first.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::error::Result;
use crate::base::limits::{Limit, Limits};
use crate::base::words::{joined, visible};
use crate::forest::{ForestNode, PackedAlternative, Walk};
use crate::grammar::Symbol;
use crate::render::probability::{Annotations, probability_text};

/// Alternatives are not stored, as there can be millions. They are read from the walk again.
pub(in crate::render) struct Listing<'w> {
    nodes: IndexSet<ForestNode<'w>, FxBuildHasher>,
    /// For each node, how many of its alternatives are listed, and how many lead to it.
    alternative_counts: Vec<usize>,
    parent_counts: Vec<usize>,
    /// The nodes before this number have all their alternatives.
    whole_count: usize,
    /// About how many nodes and edges a drawing has.
    pub(in crate::render) size: usize,
    pub(super) annotations: Annotations,
}

#[derive(Clone, Copy)]
pub(super) struct Listed<'w> {
    pub(super) number: usize,
    pub(super) node: ForestNode<'w>,
    pub(super) alternative_count: usize,
    pub(super) parent_count: usize,
    /// Whether all its alternatives are listed.
    pub(super) is_whole: bool,
}

impl<'w> Listing<'w> {
    pub(super) fn whole(walk: &'w Walk<'w>, limits: Limits) -> Result<Self> {
        let most_size = usize::try_from(limits.get(Limit::Nodes)).unwrap_or(usize::MAX);
        let mut listing = Self::top(walk, most_size);
        limits.check(Limit::Nodes, listing.size, "the listed forest")?;
        listing.annotations =
            Annotations::new(walk.best_probabilities(listing.nodes.iter().copied()))?;
        Ok(listing)
    }

    /// The forest from its root down, as far as `most_size` allows. Nodes beyond that are listed
    /// without alternatives.
    pub(in crate::render) fn top(walk: &'w Walk<'w>, most_size: usize) -> Self {
        let mut nodes: IndexSet<_, _> = walk.root().into_iter().collect();
        let mut alternative_counts = Vec::new();
        let mut parent_counts = vec![0; nodes.len()];
        let mut whole_count = 0;
        let mut size = 0;
        while let Some(&node) = nodes.get_index(alternative_counts.len()) {
            let mut alternatives = node.alternatives();
            let mut count = 0;
            while size <= most_size
                && let Some(alternative) = alternatives.next()
            {
                count += 1;
                size += 2 + alternative.children().len();
                for child in alternative.children().filter(|&child| !is_terminal(child)) {
                    let (number, _) = nodes.insert_full(child);
                    parent_counts.resize(nodes.len(), 0);
                    parent_counts[number] += 1;
                }
            }
            alternative_counts.push(count);
            if size <= most_size || (count > 0 && alternatives.next().is_none()) {
                whole_count += 1;
            }
        }
        Self {
            nodes,
            alternative_counts,
            parent_counts,
            whole_count,
            size,
            annotations: Annotations::default(),
        }
    }

    pub(super) fn nodes(&self) -> impl ExactSizeIterator<Item = Listed<'w>> {
        (0..self.nodes.len()).map(|number| self.listed(number))
    }

    /// A child of a listed alternative; `None` for a terminal.
    pub(super) fn find(&self, child: ForestNode<'w>) -> Option<Listed<'w>> {
        self.number(child).map(|number| self.listed(number))
    }

    pub(super) fn number(&self, child: ForestNode<'w>) -> Option<usize> {
        self.nodes.get_index_of(&child)
    }

    pub(super) fn best_log_probability(&self, node: ForestNode<'_>) -> Option<f64> {
        self.annotations.best.of(node.symbol_node()?)
    }

    /// `S[0,5)`, or with a best probability `S[0,5):0.25`.
    pub(super) fn label(&self, node: ForestNode<'w>) -> String {
        node_text(node) + &self.probability_suffix(node)
    }

    /// The same without the span, which a picture shows by the terminals below.
    pub(super) fn short_label(&self, node: ForestNode<'_>) -> String {
        node.symbol().name().to_owned() + &self.probability_suffix(node)
    }

    fn probability_suffix(&self, node: ForestNode<'_>) -> String {
        let log = self.best_log_probability(node);
        log.map_or(String::new(), |log| format!(":{}", probability_text(log)))
    }

    pub(super) fn listed(&self, number: usize) -> Listed<'w> {
        Listed {
            number,
            node: self.nodes[number],
            alternative_count: self.alternative_counts[number],
            parent_count: self.parent_counts[number],
            is_whole: number < self.whole_count,
        }
    }
}

impl<'w> Listed<'w> {
    pub(super) fn alternatives(self) -> impl Iterator<Item = PackedAlternative<'w>> {
        self.node.alternatives().take(self.alternative_count)
    }

    pub(super) fn is_ambiguous(self) -> bool {
        self.alternative_count > 1
    }
}

pub(super) fn is_terminal(node: ForestNode<'_>) -> bool {
    matches!(node.symbol(), Symbol::Terminal(_))
}

/// `S[0,5)`.
pub(super) fn node_text(node: ForestNode<'_>) -> String {
    let span = node.span();
    format!(
        "{}[{},{})",
        visible(node.symbol().name()),
        span.start,
        span.end
    )
}

/// `k=2`, or nothing for a rule of under two symbols.
pub(super) fn split_text(alternative: &PackedAlternative<'_>) -> String {
    match alternative.splits().len() {
        0 => String::new(),
        _ => format!("k={}", joined(alternative.splits(), ",")),
    }
}
