//! The nodes at which a sentence's trees part.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::alternatives::{Alternative, AlternativeCursor};
use super::arena::{Arena, SymbolNode};
use super::search::BreadthFirst;
use crate::base::error::Result;
use crate::grammar::Rule;
use crate::input::Sentence;
use crate::tree::{Node, Tree};

/// The most readings that a place keeps.
const MOST_READINGS: usize = 6;

/// A nonterminal over a span of the sentence that has more than one reading.
///
/// ```
/// let forest = cykforest::Parser::new(&"E -> E + E | x".parse()?).parse("x+x+x")?;
/// let [place] = &forest.places(10)?[..] else { panic!() };
/// assert_eq!((place.nonterminal(), place.span()), ("E", 0..5));
/// assert_eq!(place.parting(), cykforest::Parting::Splits);
/// assert!(place.readings().map(|(_, boundaries)| boundaries).eq([[0, 1, 2, 5], [0, 3, 4, 5]]));
/// # Ok::<(), cykforest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Place {
    pub(crate) sentence: Arc<Sentence>,
    /// What has the readings. It may be a helper.
    pub(crate) node: SymbolNode,
    /// The node of the user's nonterminal in whose rule it is a part; or else itself.
    pub(super) owner: SymbolNode,
    is_on_cycle: bool,
    pub(crate) alternatives: Vec<Alternative>,
    pub(crate) has_more: bool,
}

/// How the readings of a [`Place`] differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parting {
    /// Two rules derive the one span.
    Rules,
    /// One rule can be split in two ways.
    Splits,
    /// The nonterminal derives itself over the span, as often as one likes.
    Cycle,
}

impl Place {
    /// The nonterminal.
    pub fn nonterminal(&self) -> &str {
        self.sentence
            .grammar
            .nonterminal_name(self.owner.nonterminal)
    }

    /// The part of the nonterminal's extended rule that has the readings, unless the whole rule
    /// does.
    pub(crate) fn part(&self) -> Option<&str> {
        let name = self
            .sentence
            .grammar
            .nonterminal_name(self.node.nonterminal);
        (self.node != self.owner).then_some(name)
    }

    /// The span, in terminals from 0.
    pub fn span(&self) -> Range<usize> {
        self.owner.span()
    }

    /// How the readings differ.
    pub fn parting(&self) -> Parting {
        if self.is_on_cycle {
            Parting::Cycle
        } else if self
            .alternatives
            .iter()
            .any(|other| other.rule != self.alternatives[0].rule)
        {
            Parting::Rules
        } else {
            Parting::Splits
        }
    }

    /// The first few readings, at least two. Each is a rule, and the positions before, between and
    /// after its symbols. Where the trees part inside an extended rule, the rules are a helper's.
    pub fn readings(&self) -> impl Iterator<Item = (Rule<'_>, Vec<usize>)> {
        let boundaries =
            |reading: &Alternative| reading.boundaries.iter().map(|&cut| cut as usize).collect();
        self.alternatives.iter().map(move |reading| {
            (
                self.sentence.grammar.rule(reading.rule),
                boundaries(reading),
            )
        })
    }
}

pub(super) fn find(arena: &Arena<'_>, most: usize) -> Result<Vec<Place>> {
    let mut search = BreadthFirst::new(
        arena,
        arena.parse.limits().meter("the search for ambiguity"),
    );
    let mut cursor = AlternativeCursor::new();
    let mut places = Vec::new();
    let mut told = FxHashSet::default();
    while places.len() < most
        && let Some(node) = search.next_node()?
    {
        // A repetition has a node for each copy, and the outermost stands for them all.
        let owner = search.owner(node);
        if !told.contains(&(owner, node.nonterminal))
            && let Some(place) = place_at(arena, &mut cursor, node, owner)
        {
            told.insert((owner, node.nonterminal));
            places.push(place);
        }
    }
    places.sort_by_key(|place| (Reverse(place.span().len()), place.span().start));
    Ok(places)
}

/// The trees are in the arena's own rules.
pub(super) fn parting_of(arena: &Arena<'_>, trees: &[Tree; 2]) -> Option<Place> {
    let mut pairs = trees[0].nodes().zip(trees[1].nodes());
    let (node, _) = pairs.find(|&(a, b)| !a.has_alternative_of(b))?;
    let symbol_node = |node: Node<'_>| {
        Some(SymbolNode::new(
            node.symbol_id().nonterminal()?,
            node.span(),
        ))
    };
    let ancestors = trees[0]
        .nodes()
        .filter(|any| (any.index()..any.end()).contains(&node.index()));
    let is_own = |any: &SymbolNode| arena.grammar().helper(any.nonterminal).is_none();
    let owner = ancestors.filter_map(symbol_node).rfind(is_own)?;
    place_at(
        arena,
        &mut AlternativeCursor::new(),
        symbol_node(node)?,
        owner,
    )
}

fn place_at(
    arena: &Arena<'_>,
    cursor: &mut AlternativeCursor,
    node: SymbolNode,
    owner: SymbolNode,
) -> Option<Place> {
    cursor.open(arena, node);
    if !cursor.may_advance(arena) {
        return None;
    }
    let mut alternatives = vec![cursor.current().clone()];
    while alternatives.len() < MOST_READINGS && cursor.advance(arena) {
        alternatives.push(cursor.current().clone());
    }
    let has_more = alternatives.len() == MOST_READINGS && cursor.advance(arena);
    // The many splits of one rule must not hide that there is another rule.
    let first_rule = alternatives[0].rule;
    if has_more && alternatives[MOST_READINGS - 1].rule == first_rule {
        let is_at_other_rule = cursor.current().rule != first_rule || cursor.advance_rule(arena);
        if is_at_other_rule {
            alternatives[MOST_READINGS - 1] = cursor.current().clone();
        }
    }
    let sentence = Arc::clone(&arena.parse.sentence);
    if alternatives.len() == 1 {
        return None;
    }
    let is_on_cycle = arena.grammar().cycles().contains(node.nonterminal);
    let place = Place {
        sentence,
        node,
        owner,
        is_on_cycle,
        alternatives,
        has_more,
    };
    Some(match &arena.parse.origin {
        Some(origin) => origin.place(place),
        None => place,
    })
}
