//! Makes a sentence shorter while it keeps some property.

use std::ops::Range;

use crate::base::effort::{Cancelled, Effort, within_effort, within_limits};
use crate::base::error::Result;
use crate::forest::{Forest, Parser};
use crate::grammar::{Shortest, SymbolId, TerminalId};
use crate::input::Sentence;
use crate::tree::Tree;

/// A rough cost of parsing, for each terminal of a short sentence.
const TERMINAL_STEPS: usize = 1_500;

/// Takes the first shorter variation that `keeps` accepts, again and again while there is one.
///
/// `sentence` is in the parser's language, and so is every candidate that `keeps` is asked about.
pub(super) fn shrink(
    parser: &Parser,
    shortest: &Shortest,
    mut sentence: Vec<TerminalId>,
    effort: &mut Effort,
    mut keeps: impl FnMut(&[TerminalId], &mut Effort) -> Result<bool, Cancelled>,
) -> Result<Vec<TerminalId>, Cancelled> {
    while let Some(forest) = parse(parser, &sentence, effort)? {
        // What makes a sentence ambiguous may show in only one of its trees.
        let mut trees = Vec::new();
        for tree in forest.trees_with_helpers().take(2) {
            if let Some(tree) = within_limits(tree)? {
                trees.push(tree);
            }
        }
        let mut shorter = None;
        let candidates = trees
            .iter()
            .flat_map(|tree| variations(tree, shortest, &sentence));
        for candidate in candidates {
            effort.check_cancelled()?;
            if effort.is_late() {
                break;
            }
            if let Some(candidate) = within_limits(candidate)?
                && candidate.len() < sentence.len()
                && keeps(&candidate, effort)?
            {
                shorter = Some(candidate);
                break;
            }
        }
        match shorter {
            Some(shorter) => sentence = shorter,
            None => break,
        }
    }
    Ok(sentence)
}

/// Parses a sentence of the parser's own terminals, at the cost of some effort. `None` if that runs
/// out.
fn parse(
    parser: &Parser,
    terminals: &[TerminalId],
    effort: &mut Effort,
) -> Result<Option<Forest>, Cancelled> {
    if within_effort(effort.spend(parsing_steps(terminals.len())))?.is_none() {
        return Ok(None);
    }
    within_limits(parser.forest(Sentence::new(parser.grammar(), terminals.to_vec())))
}

pub(super) fn parsing_steps(length: usize) -> usize {
    (length + 1) * (TERMINAL_STEPS + length)
}

/// For each node: the node alone in its shortest context, the node made as short as it can be, and
/// the node replaced by each one of the same nonterminal under it.
fn variations<'v>(
    tree: &'v Tree,
    shortest: &'v Shortest,
    sentence: &'v [TerminalId],
) -> impl Iterator<Item = Result<Vec<TerminalId>>> + 'v {
    let replaced = |span: Range<usize>, inner: &[TerminalId]| {
        [&sentence[..span.start], inner, &sentence[span.end..]].concat()
    };
    let nonterminals = tree
        .nodes()
        .filter_map(|node| Some((node, node.symbol_id().nonterminal()?)));
    nonterminals.flat_map(move |(node, head)| {
        let terminals = sentence[node.span()].iter().copied();
        let alone = shortest.in_context(head, terminals.map(SymbolId::Terminal));
        let least = shortest
            .sentence(&[node.symbol_id()])
            .map(|least| replaced(node.span(), &least));
        let inner = (node.index() + 1..node.end())
            .map(|index| tree.node(index))
            .filter(move |inner| inner.symbol_id() == node.symbol_id());
        let hoisted = inner.map(move |inner| Ok(replaced(node.span(), &sentence[inner.span()])));
        [alone, least].into_iter().chain(hoisted)
    })
}
