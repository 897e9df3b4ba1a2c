//! Writes trees a node after another, copying what each has in common with the one before.
//!
//! Trees are listed like the readings of an odometer, so neighbours differ only near their ends.

use crate::base::error::Result;
use crate::render::out::Out;
use crate::tree::{Node, Tree};

/// A larger tree is not worth the memory of remembering it.
const MOST_NODES: usize = 4_096;

/// Trees of one sentence, in one format.
#[derive(Default)]
pub(in crate::render) struct Series {
    last_tree: Option<Tree>,
    last_text: String,
    /// Where the text of each of the last tree's nodes ends.
    text_ends: Vec<usize>,
}

impl Series {
    /// `write_node` gets a node as [`Tree::nested`] gives it. Except for the root, what it writes
    /// must depend only on that node and those before it.
    #[inline]
    pub(super) fn write(
        &mut self,
        out: &mut Out,
        tree: &Tree,
        write_node: impl Fn(&mut Out, Node<'_>, usize) -> Result<()>,
    ) -> Result<()> {
        let is_small = tree.nodes().len() <= MOST_NODES;
        let shared = if is_small { self.shared_nodes(tree) } else { 0 };
        let start = out.text_mut().len();
        let mut nodes = tree.nested();
        // The root is always written anew, since it may carry the whole tree's probability.
        if let Some((root, closed)) = nodes.next() {
            write_node(out, root, closed)?;
        }
        let root_end = out.text_mut().len() - start;
        let is_copied = shared > 1 && self.text_ends[0] == root_end;
        if is_copied {
            out.push(&self.last_text[root_end..self.text_ends[shared - 1]]);
            self.text_ends.truncate(shared);
            nodes.nth(shared - 2);
        } else {
            self.text_ends.clear();
            self.text_ends.push(root_end);
        }
        for (node, closed) in nodes {
            write_node(out, node, closed)?;
            out.expect(0)?;
            if is_small {
                self.text_ends.push(out.text_mut().len() - start);
            }
        }
        if is_small {
            self.remember(tree, &out.text_mut()[start..]);
        } else {
            self.last_tree = None;
        }
        out.expect(0)
    }

    /// How many nodes at the start of `tree` are those of the last tree.
    fn shared_nodes(&self, tree: &Tree) -> usize {
        let Some(last) = &self.last_tree else {
            return 0;
        };
        debug_assert!(last.sentence.len() == tree.sentence.len());
        let pairs = last.entries.iter().zip(&tree.entries);
        pairs.take_while(|(old, new)| old == new).count()
    }

    fn remember(&mut self, tree: &Tree, text: &str) {
        match &mut self.last_tree {
            Some(last) => last.entries.clone_from(&tree.entries),
            None => self.last_tree = Some(tree.clone()),
        }
        text.clone_into(&mut self.last_text);
    }
}
