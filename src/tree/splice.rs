//! Maps a tree of the engine's rules back to the user's.

use std::borrow::Cow;
use std::sync::Arc;

use super::node::{Entry, Node, Tree};
use crate::grammar::{Helper, Input};
use crate::input::Sentence;

impl Tree {
    /// The tree without its helpers: each gives its place to its children, and a class, or a
    /// nonterminal of a sentential form, becomes a leaf. No other code takes helpers out of a tree.
    pub(crate) fn spliced(self) -> Self {
        let grammar = self.grammar();
        if !grammar.has_helpers() && !grammar.is_of_forms() {
            return self;
        }
        let mut entries = Outline::default();
        let mut index = 0;
        while index < self.entries.len() {
            let node = self.node(index);
            entries.close_before(index);
            index += 1;
            match node
                .rule_id()
                .map(|rule| (rule, grammar.helper(grammar.head(rule))))
            {
                Some((rule, helper))
                    if helper == Some(&Helper::Leaf) || grammar.is_stand_in(rule) =>
                {
                    entries.open(Entry::leaf(rule, node.span()), node.end());
                    index = node.end();
                }
                Some((_, Some(_))) => {}
                _ => entries.open(self.entries[node.index()], node.end()),
            }
        }
        Self {
            entries: entries.finish(),
            sentence: self.sentence,
        }
    }

    /// The tree as a drawing has it. A run of characters under one node is one leaf, and a token
    /// shows its text.
    pub(crate) fn for_drawing(&self) -> Cow<'_, Self> {
        let grammar = self.grammar();
        if !grammar.extension().is_for_text() || self.sentence.is_labels {
            return Cow::Borrowed(self);
        }
        let is_exact = grammar.input() == Input::Characters;
        let is_leaf = |node: &Node<'_>| node.rule_id().is_none();
        let mut labels = vec![Cow::Borrowed(""); self.sentence.len() + 1];
        let mut entries = Outline::default();
        let mut index = 0;
        while index < self.entries.len() {
            let node = self.node(index);
            let siblings_end = entries.close_before(index);
            index += 1;
            if !is_leaf(&node) {
                entries.open(self.entries[node.index()], node.end());
                continue;
            }
            while is_exact && index < siblings_end && is_leaf(&self.node(index)) {
                index += 1;
            }
            let span = node.span().start..self.node(index - 1).span().end;
            // A pattern can match nothing.
            if span.is_empty() {
                continue;
            }
            let text = self.sentence.exact(span.clone());
            labels[span.start] = if grammar.extension().tokens.contains_key(node.name()) {
                format!("{}:{text}", node.name()).into()
            } else {
                text
            };
            entries.open(Entry::terminals(span), index);
        }
        labels.pop();
        Cow::Owned(Self {
            entries: entries.finish(),
            sentence: Arc::new(Sentence::of_labels(grammar, &labels)),
        })
    }
}

/// The entries of a new tree, made while going through an old one.
#[derive(Default)]
struct Outline {
    entries: Vec<Entry>,
    /// Each unfinished entry, and where its subtree ends in the old tree.
    open: Vec<(usize, usize)>,
}

impl Outline {
    fn open(&mut self, entry: Entry, old_end: usize) {
        self.open.push((self.entries.len(), old_end));
        self.entries.push(entry);
    }

    /// Finishes what ends before this node of the old tree. Returns where its new parent ends.
    fn close_before(&mut self, old_index: usize) -> usize {
        while let Some(&(index, old_end)) = self.open.last() {
            if old_end > old_index {
                return old_end;
            }
            self.entries[index] = self.entries[index].ending(self.entries.len() as u32);
            self.open.pop();
        }
        old_index
    }

    fn finish(mut self) -> Vec<Entry> {
        self.close_before(usize::MAX);
        self.entries
    }
}
