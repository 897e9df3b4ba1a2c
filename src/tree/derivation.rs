//! A tree as a sequence of rule applications.

use std::sync::Arc;

use super::node::{Entry, Node, Tree};
use crate::grammar::{RuleId, SymbolId};
use crate::input::Sentence;

/// Which nonterminal each step of a derivation replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The first one.
    Leftmost,
    /// The last one.
    Rightmost,
}

impl Tree {
    /// The nonterminals' nodes in the order in which a derivation replaces them.
    ///
    /// ```
    /// let forest = cykforest::Parser::new(&"S -> A B \n A -> a \n B -> b".parse()?).parse("ab")?;
    /// let tree = forest.nth(0)?.unwrap();
    /// let steps = tree.derivation(cykforest::Order::Rightmost).map(|node| node.symbol().name());
    /// assert!(steps.eq(["S", "B", "A"]));
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    pub fn derivation(&self, order: Order) -> impl Iterator<Item = Node<'_>> {
        let mut pending = vec![self.root()];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            let first_child = pending.len();
            pending.extend(node.children().filter(|child| child.rule_id().is_some()));
            if order == Order::Leftmost {
                pending[first_child..].reverse();
            }
            Some(node)
        })
    }

    /// The node that a bottom-up parser reduces first, whose children are the handle. `None` if the
    /// tree has no rule, or if no rightmost derivation has its form, since a nonterminal comes
    /// after that node.
    pub(crate) fn handle(&self) -> Option<Node<'_>> {
        let is_simple = |node: &Node<'_>| {
            node.rule_id().is_some() && node.children().all(|child| child.rule_id().is_none())
        };
        let first = self.nodes().find(is_simple)?;
        let has_nonterminal_after = self.nodes().skip(first.end()).any(Node::is_stand_in);
        (!has_nonterminal_after).then_some(first)
    }

    /// The tree that a bottom-up parser makes with these reductions. Read backwards they are its
    /// rightmost derivation, so the entries are written from the last to the first.
    pub(crate) fn of_reductions(sentence: &Arc<Sentence>, mut reductions: Vec<RuleId>) -> Self {
        let mut entries = vec![Entry::terminal(0); reductions.len() + sentence.len()];
        // The entries from `index` on are written, and hold the terminals from `position` on.
        let mut index = entries.len() as u32;
        let mut position = sentence.len() as u32;
        // Each unfinished node, with the symbols of its rule that are left.
        let mut path: Vec<(Entry, &[SymbolId])> = Vec::new();
        let mut open = |index: u32, position: u32| {
            let rule = reductions.pop()?;
            Some((
                Entry::rule(rule, 0, position).ending(index),
                sentence.grammar.body(rule),
            ))
        };
        let mut current = open(index, position);
        while let Some((entry, symbols)) = current {
            match symbols {
                [] => {
                    index -= 1;
                    entries[index as usize] = entry.starting(position);
                    current = path.pop();
                }
                [earlier @ .., SymbolId::Terminal(_)] => {
                    position -= 1;
                    entries[index as usize - 1] = Entry::terminal(position).ending(index);
                    index -= 1;
                    current = Some((entry, earlier));
                }
                [earlier @ .., SymbolId::Nonterminal(_)] => {
                    path.push((entry, earlier));
                    current = open(index, position);
                }
            }
        }
        debug_assert!(index == 0 && position == 0);
        Self {
            sentence: Arc::clone(sentence),
            entries,
        }
    }

    /// Hands over each sentential form, with the node whose replacement made it (none for the
    /// first).
    pub(crate) fn for_each_form<E>(
        &self,
        order: Order,
        mut visit: impl FnMut(&[Node<'_>], Option<Node<'_>>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut form = vec![self.root()];
        visit(&form, None)?;
        for node in self.derivation(order) {
            let position = form.partition_point(|earlier| earlier.index() < node.index());
            form.splice(position..=position, node.children());
            visit(&form, Some(node))?;
        }
        Ok(())
    }
}
