//! Breadth-first search of the forest. It meets each node once, so it is safe on cycles.

use std::collections::VecDeque;

use super::arena::{Arena, NodeId, SymbolNode};
use crate::base::error::Result;
use crate::base::limits::Meter;
use crate::chart::Backpointer;
use crate::dense::Density;

pub(super) struct BreadthFirst<'a> {
    arena: &'a Arena<'a>,
    meter: Meter,
    /// The nodes that are met and have backpointers left, and the least that the first has left.
    queue: VecDeque<NodeId>,
    least: Backpointer,
    root: Option<SymbolNode>,
    /// For each node, how many of the backpointers read so far lead to it.
    pub(super) parents: Vec<u32>,
    /// For each node, the nearest node of the user's at or above it. Empty if there are no helpers.
    owners: Vec<NodeId>,
    pub(super) density: Density,
}

pub(super) enum Visit {
    /// A nonterminal's node, for the first time.
    Met(SymbolNode),
    NothingNew,
    Done,
}

impl<'a> BreadthFirst<'a> {
    pub(super) fn new(arena: &'a Arena<'a>, meter: Meter) -> Self {
        Self {
            arena,
            meter,
            queue: VecDeque::new(),
            least: Backpointer::LEAST,
            root: arena.root(),
            parents: Vec::new(),
            owners: Vec::new(),
            density: Density::default(),
        }
    }

    /// The next nonterminal's node, nearest to the root first.
    pub(super) fn next_node(&mut self) -> Result<Option<SymbolNode>> {
        loop {
            match self.step()? {
                Visit::Met(node) => return Ok(Some(node)),
                Visit::NothingNew => {}
                Visit::Done => return Ok(None),
            }
        }
    }

    /// Follows one backpointer.
    pub(super) fn step(&mut self) -> Result<Visit> {
        self.arena
            .charge(&mut self.meter, size_of_val(&self.parents[..]))?;
        if let Some(root) = self.root.take() {
            return Ok(self.meet(self.arena.id(root)));
        }
        while let Some(&parent) = self.queue.front() {
            let Some(backpointer) = self.arena.backpointer(parent, self.least) else {
                self.queue.pop_front();
                self.least = Backpointer::LEAST;
                self.density.nodes += 1;
                continue;
            };
            self.least = backpointer.successor();
            self.density.backpointers += 1;
            let [prefix, last] = self.arena.children(parent, backpointer);
            if let Some(prefix) = prefix {
                self.meet(prefix);
            }
            return Ok(last.map_or(Visit::NothingNew, |last| self.meet(last)));
        }
        Ok(Visit::Done)
    }

    fn meet(&mut self, node: NodeId) -> Visit {
        let parents = node.entry(&mut self.parents);
        *parents = parents.saturating_add(1);
        if *parents > 1 {
            return Visit::NothingNew;
        }
        let grammar = self.arena.grammar();
        let symbol_node = self.arena.symbol_node(node);
        if grammar.has_helpers() {
            let is_own = symbol_node.is_some_and(|own| grammar.helper(own.nonterminal).is_none());
            *node.entry(&mut self.owners) = match self.queue.front() {
                Some(&parent) if !is_own => self.owners[parent],
                _ => node,
            };
        }
        self.queue.push_back(node);
        symbol_node.map_or(Visit::NothingNew, Visit::Met)
    }

    /// The node of the user's nonterminal in whose rule a node that was met is a part; or else
    /// itself.
    pub(super) fn owner(&self, node: SymbolNode) -> SymbolNode {
        let owner = self.owners.get(self.arena.id(node).index());
        owner
            .and_then(|&owner| self.arena.symbol_node(owner))
            .unwrap_or(node)
    }
}
