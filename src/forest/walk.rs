//! The forest as its users walk it.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use super::alternatives::{Alternative, Child, alternatives};
use super::arena::{Arena, SymbolNode};
use super::best_probabilities::BestProbabilities;
use super::search::BreadthFirst;
use crate::base::error::Result;
use crate::grammar::{Rule, Symbol, SymbolId};

/// A walk of a [`Forest`](crate::Forest). Nodes are made as they are reached, and freed with it.
///
/// ```
/// let forest = cykforest::Parser::new(&"E -> E + E | x".parse()?).parse("x+x+x")?;
/// let walk = forest.walk()?;
/// let root = walk.root().unwrap();
/// let splits: Vec<Vec<usize>> = root.alternatives().map(|way| way.splits().collect()).collect();
/// assert_eq!(splits, [[1, 2], [3, 4]]);
/// let first_child = root.alternatives().next().unwrap().children().next().unwrap();
/// assert_eq!((first_child.symbol().name(), first_child.span()), ("E", 0..1));
/// assert_eq!(walk.nodes().count(), 6);
/// # Ok::<(), cykforest::Error>(())
/// ```
pub struct Walk<'f> {
    pub(super) arena: Arena<'f>,
}

/// A symbol over a span: a node of a [`Walk`]. It is equal to itself however it was reached, so it
/// can be the key of a map. Under precedence, one symbol over one span has a node for each state of
/// the parser in which it can begin.
#[derive(Clone, Copy)]
#[doc(alias = "symbol node")]
pub struct ForestNode<'w> {
    arena: &'w Arena<'w>,
    own: Child,
}

/// One way to derive a [`ForestNode`]: a rule, and where each of its symbols lies.
#[derive(Clone)]
#[doc(alias = "packed node")]
pub struct PackedAlternative<'w> {
    arena: &'w Arena<'w>,
    own: Alternative,
}

impl Walk<'_> {
    /// The start symbol over the whole sentence; `None` if the sentence is rejected.
    pub fn root(&self) -> Option<ForestNode<'_>> {
        Some(ForestNode {
            arena: &self.arena,
            own: self.arena.root()?.into(),
        })
    }

    pub(crate) fn best_probabilities<'w>(
        &self,
        nodes: impl Iterator<Item = ForestNode<'w>>,
    ) -> Result<BestProbabilities> {
        BestProbabilities::new(&self.arena, nodes.filter_map(ForestNode::symbol_node))
    }

    /// Each nonterminal's node once, from the root outwards. Unlike following children, which can
    /// go round a cycle for ever, this always ends. After an error the iterator ends.
    pub fn nodes(&self) -> impl Iterator<Item = Result<ForestNode<'_>>> {
        let arena = &self.arena;
        let mut search = Some(BreadthFirst::new(
            arena,
            arena.parse.limits().meter("the walk of the forest"),
        ));
        std::iter::from_fn(move || {
            let next = search.as_mut()?.next_node().transpose()?;
            if next.is_err() {
                search = None;
            }
            Some(next.map(|node| ForestNode {
                arena,
                own: node.into(),
            }))
        })
    }
}

impl<'w> ForestNode<'w> {
    /// The terminal or nonterminal.
    pub fn symbol(self) -> Symbol<'w> {
        match (self.own.symbol, &self.arena.parse.origin) {
            (SymbolId::Terminal(_), _) => {
                Symbol::Terminal(self.arena.parse.sentence.name(self.span().start))
            }
            (SymbolId::Nonterminal(refined), Some(origin)) => Symbol::Nonterminal(
                origin
                    .sentence
                    .grammar
                    .nonterminal_name(origin.nonterminal(refined)),
            ),
            (nonterminal, None) => self.arena.grammar().symbol(nonterminal),
        }
    }

    /// The terminals under the node, counted from 0.
    pub fn span(self) -> Range<usize> {
        self.own.span()
    }

    /// `None` for a terminal.
    pub(crate) fn symbol_node(self) -> Option<SymbolNode> {
        self.own.node()
    }

    /// Each way to derive the node, in the order of trees. A terminal has none.
    pub fn alternatives(self) -> impl Iterator<Item = PackedAlternative<'w>> {
        let arena = self.arena;
        let own = self
            .own
            .node()
            .into_iter()
            .flat_map(|node| alternatives(arena, node));
        own.map(|own| PackedAlternative { arena, own })
    }
}

impl<'w> PackedAlternative<'w> {
    /// The rule.
    pub fn rule(&self) -> Rule<'w> {
        match &self.arena.parse.origin {
            Some(origin) => origin.rule(self.own.rule),
            None => self.arena.grammar().rule(self.own.rule),
        }
    }

    /// The positions between the rule's symbols. A rule of two symbols has one: CYK's `k`.
    pub fn splits(&self) -> impl ExactSizeIterator<Item = usize> {
        self.own.splits().iter().map(|&split| split as usize)
    }

    /// A node for each of the rule's symbols.
    pub fn children(&self) -> impl ExactSizeIterator<Item = ForestNode<'w>> {
        let arena = self.arena;
        self.own
            .children(arena.grammar())
            .map(|own| ForestNode { arena, own })
    }
}

impl PartialEq for ForestNode<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.own == other.own && std::ptr::eq(self.arena.parse, other.arena.parse)
    }
}

impl Eq for ForestNode<'_> {}

impl Hash for ForestNode<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.own.hash(state);
    }
}

impl fmt::Debug for ForestNode<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?} {:?}", self.symbol(), self.span())
    }
}

impl fmt::Debug for PackedAlternative<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {:?}", self.rule(), self.own.splits())
    }
}
