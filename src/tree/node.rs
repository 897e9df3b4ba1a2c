//! One derivation tree, stored flat so that no depth can overflow the stack.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::base::words::is_unprintable;
use crate::grammar::{Grammar, Rule, RuleId, Symbol, SymbolId};
use crate::input::Sentence;

/// A derivation tree in the user's own symbols and rules. It displays as `(S (A a) b)`.
///
/// ```
/// let forest = cykforest::Parser::new(&"S -> a S b | ~".parse()?).parse("ab")?;
/// let tree = forest.nth(0)?.unwrap();
/// let describe = |child: cykforest::Node| format!("{} {:?}", child.symbol().name(), child.span());
/// assert!(tree.root().children().map(describe).eq(["a 0..1", "S 1..1", "b 1..2"]));
/// # Ok::<(), cykforest::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    pub(crate) sentence: Arc<Sentence>,
    /// Parents before children, left to right.
    pub(crate) entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    /// [`NO_RULE`] for a terminal. For a class or a pattern, the rule of its helper plus [`LEAF`].
    rule: RuleId,
    from: u32,
    to: u32,
    /// The index after the last entry under this one.
    end: u32,
}

/// An `Option` would make every entry a quarter larger.
const NO_RULE: RuleId = RuleId(u32::MAX);
const LEAF: u32 = 1 << 31;

impl Entry {
    pub(crate) fn terminal(position: u32) -> Self {
        Self::rule(NO_RULE, position, position + 1)
    }

    /// One leaf for a run of terminals.
    pub(super) fn terminals(span: Range<usize>) -> Self {
        Self::rule(NO_RULE, span.start as u32, span.end as u32)
    }

    /// The leaf for the helper that has this rule.
    pub(super) fn leaf(rule: RuleId, span: Range<usize>) -> Self {
        Self::rule(RuleId(LEAF + rule.0), span.start as u32, span.end as u32)
    }

    pub(crate) fn rule(rule: RuleId, from: u32, to: u32) -> Self {
        Self {
            rule,
            from,
            to,
            end: 0,
        }
    }

    pub(super) fn starting(self, from: u32) -> Self {
        Self { from, ..self }
    }

    pub(super) fn ending(self, end: u32) -> Self {
        Self { end, ..self }
    }
}

/// A node of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    index: usize,
}

impl Tree {
    /// The start symbol's node.
    pub fn root(&self) -> Node<'_> {
        self.node(0)
    }

    /// Every node, parents before children and left to right. This is the way to walk a tree of any
    /// depth.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> + ExactSizeIterator {
        (0..self.entries.len()).map(|index| self.node(index))
    }

    /// The natural logarithm of the product of its rules' probabilities, if the grammar has them.
    pub fn log_probability(&self) -> Option<f64> {
        let probabilities = self.grammar().probabilities()?;
        let rules = self.nodes().filter_map(Node::rule_id);
        Some(rules.map(|rule| probabilities[rule].ln()).sum())
    }

    /// Computes a value for each node from those of its children, left to right, and returns the
    /// root's. It does not recurse, so the tree may have any depth.
    ///
    /// ```
    /// let forest = cykforest::Parser::new(&"S -> ( S ) | x".parse()?).parse("((x))")?;
    /// let tree = forest.nth(0)?.unwrap();
    /// let height = tree.fold(|_, children: Vec<u32>| 1 + children.into_iter().max().unwrap_or(0));
    /// assert_eq!(height, 4);
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    pub fn fold<'t, T>(&'t self, mut combine: impl FnMut(Node<'t>, Vec<T>) -> T) -> T {
        // The ancestors of `node`, each with the values of its children so far.
        let mut path: Vec<(Node<'t>, Vec<T>)> = Vec::new();
        let mut node = self.root();
        let mut children = Vec::new();
        let mut next = 1;
        loop {
            if next < node.end() {
                path.push((node, children));
                node = self.node(next);
                children = Vec::new();
                next += 1;
            } else {
                let value = combine(node, children);
                let Some(parent) = path.pop() else {
                    return value;
                };
                (node, children) = parent;
                children.push(value);
            }
        }
    }

    /// The same shape for a sentence of another grammar. The tree must still have its helpers.
    pub(crate) fn with_rules(
        mut self,
        sentence: &Arc<Sentence>,
        new_rule: impl Fn(RuleId) -> RuleId,
    ) -> Self {
        for entry in self
            .entries
            .iter_mut()
            .filter(|entry| entry.rule != NO_RULE)
        {
            entry.rule = new_rule(entry.rule);
        }
        self.sentence = Arc::clone(sentence);
        self
    }

    /// Sets each entry's `end`, from the number of symbols in its rule.
    pub(crate) fn find_ends(&mut self) {
        for index in (0..self.entries.len()).rev() {
            let children = self
                .node(index)
                .rule_id()
                .map_or(0, |rule| self.grammar().body(rule).len());
            let mut end = index as u32 + 1;
            for _ in 0..children {
                end = self.entries[end as usize].end;
            }
            self.entries[index].end = end;
        }
    }

    pub(crate) fn node(&self, index: usize) -> Node<'_> {
        Node { tree: self, index }
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.sentence.grammar
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.entries[..])
    }

    /// Each node in order, with how many nonterminals' nodes end with it.
    pub(crate) fn nested(&self) -> impl Iterator<Item = (Node<'_>, usize)> {
        let mut open_ends = Vec::new();
        self.nodes().map(move |node| {
            if node.rule_id().is_some() {
                open_ends.push(node.end());
            }
            let mut closed = 0;
            while open_ends.last() == Some(&(node.index + 1)) {
                open_ends.pop();
                closed += 1;
            }
            (node, closed)
        })
    }
}

impl<'t> Node<'t> {
    /// The terminal or nonterminal.
    pub fn symbol(self) -> Symbol<'t> {
        match self.rule_id() {
            Some(_) => Symbol::Nonterminal(self.name()),
            None => Symbol::Terminal(self.name()),
        }
    }

    /// The terminals under the node, counted from 0.
    pub fn span(self) -> Range<usize> {
        let Entry { from, to, .. } = self.tree.entries[self.index];
        from as usize..to as usize
    }

    /// Where those terminals stand in the text that was parsed. See
    /// [`Forest::bytes`](crate::Forest::bytes).
    pub fn bytes(self) -> Option<Range<usize>> {
        self.tree.sentence.bytes(self.span())
    }

    /// The rule that gives the node its children; `None` for a terminal. The children of an
    /// extended rule are all that its parts matched.
    pub fn rule(self) -> Option<Rule<'t>> {
        self.rule_id().map(|rule| self.tree.grammar().rule(rule))
    }

    /// The children, left to right. A terminal and an empty rule have none.
    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        let child = move |index: usize| (index < self.end()).then(|| self.tree.node(index));
        std::iter::successors(child(self.index + 1), move |earlier| child(earlier.end()))
    }

    /// Whether it is a leaf for a nonterminal of a sentential form.
    pub(crate) fn is_stand_in(self) -> bool {
        let rule = self.tree.entries[self.index].rule;
        rule != NO_RULE && self.tree.grammar().is_stand_in(RuleId(rule.0 % LEAF))
    }

    /// As [`Self::symbol`], but such a leaf is a nonterminal.
    pub(crate) fn symbol_in_form(self) -> Symbol<'t> {
        if self.is_stand_in() {
            Symbol::Nonterminal(self.name())
        } else {
            self.symbol()
        }
    }

    /// The node and all under it, parents first.
    pub(crate) fn descendants(self) -> impl Iterator<Item = Node<'t>> {
        (self.index..self.end()).map(|index| self.tree.node(index))
    }

    /// Whether the two have the same rule, and children over the same spans.
    pub(crate) fn has_alternative_of(self, other: Node<'_>) -> bool {
        self.rule_id() == other.rule_id()
            && self
                .children()
                .map(Node::span)
                .eq(other.children().map(Node::span))
    }

    pub(crate) fn index(self) -> usize {
        self.index
    }

    pub(crate) fn end(self) -> usize {
        self.tree.entries[self.index].end as usize
    }

    pub(crate) fn rule_id(self) -> Option<RuleId> {
        Some(self.tree.entries[self.index].rule).filter(|rule| rule.0 < LEAF)
    }

    /// Only for a tree that still has its helpers.
    pub(crate) fn symbol_id(self) -> SymbolId {
        match self.rule_id() {
            Some(rule) => SymbolId::Nonterminal(self.tree.grammar().head(rule)),
            None => SymbolId::Terminal(self.tree.sentence.terminals[self.span().start]),
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// A call of the formatter costs more than a node's text, so it gets many nodes at once.
        const CHUNK_BYTES: usize = 4096;
        let mut text = String::with_capacity(CHUNK_BYTES / 8);
        let drawn = self.for_drawing();
        for (node, closed) in drawn.nested() {
            node.push_bracketed(&mut text, closed);
            if text.len() >= CHUNK_BYTES {
                out.write_str(&text)?;
                text.clear();
            }
        }
        out.write_str(&text)
    }
}

impl<'t> Node<'t> {
    /// Its symbol's name, in a form that the loop of a writer can inline.
    #[inline(always)]
    pub(crate) fn name(self) -> &'t str {
        match self.tree.entries[self.index].rule {
            NO_RULE => self.tree.sentence.name(self.span().start),
            rule => {
                let grammar = self.tree.grammar();
                grammar.nonterminal_name(grammar.head(RuleId(rule.0 % LEAF)))
            }
        }
    }

    /// The text of a leaf, if that is not its name.
    pub(crate) fn text(self) -> Option<Cow<'t, str>> {
        let has_text = self.rule_id().is_none() && self.tree.grammar().extension().is_for_text();
        let text = has_text.then(|| self.tree.sentence.exact(self.span()))?;
        (text != self.name()).then_some(text)
    }

    /// Adds the node's part of the bracket form. `closed` is as [`Tree::nested`] gives it.
    #[inline]
    pub(crate) fn push_bracketed(self, text: &mut String, closed: usize) {
        self.push_bracketed_with(text, closed, push_label);
    }

    /// The same, with `push_name` to write a name that is not all plain bytes.
    #[inline]
    pub(crate) fn push_bracketed_with(
        self,
        text: &mut String,
        closed: usize,
        push_name: fn(&mut String, &str),
    ) {
        if self.index > 0 {
            text.push(' ');
        }
        if self.rule_id().is_some() {
            text.push('(');
        }
        let name = self.name();
        match *name.as_bytes() {
            // Copying one byte as a string would be a call.
            [byte] if is_plain(byte) => text.push(byte.into()),
            _ if name.bytes().all(is_plain) => text.push_str(name),
            _ => push_name(text, name),
        }
        for _ in 0..closed {
            text.push(')');
        }
    }
}

/// Whether a byte stands for itself in every bracket form.
#[inline]
fn is_plain(byte: u8) -> bool {
    byte.is_ascii_graphic() && !matches!(byte, b'(' | b')' | b'"' | b'\\')
}

/// A name as the bracket form has it: in quotes if it could be taken for anything else.
fn push_label(text: &mut String, name: &str) {
    let is_awkward =
        |c: char| matches!(c, '(' | ')' | '"') || c.is_whitespace() || is_unprintable(c);
    if !name.contains(is_awkward) {
        return text.push_str(name);
    }
    text.push('"');
    for c in name.chars() {
        match c {
            '\\' | '"' => text.extend(['\\', c]),
            _ if is_unprintable(c) => text.extend(c.escape_default()),
            _ => text.push(c),
        }
    }
    text.push('"');
}

impl fmt::Debug for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?} {:?}", self.symbol(), self.span())
    }
}

/// Trees are equal when they have the same symbols in the same shape.
impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        self.nodes()
            .map(|node| (node.symbol(), node.end()))
            .eq(other.nodes().map(|node| (node.symbol(), node.end())))
    }
}

impl Eq for Tree {}
