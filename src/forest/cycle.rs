//! Whether a forest is infinite.
//!
//! A node lies on a cycle exactly when its nonterminal derives itself. So the question is only
//! whether the root leads to such a nonterminal.

use super::arena::Arena;
use super::search::{BreadthFirst, Visit};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::base::words::{joined, visible};
use crate::dense::{self, Keep, Schedule};
use crate::grammar::{Grammar, NonterminalId};

const ENTRIES_A_BACKPOINTER: usize = 4;

/// A nonterminal of the forest that derives itself.
pub(super) fn find(arena: &Arena<'_>, limits: Limits) -> Result<Option<NonterminalId>> {
    let grammar = arena.grammar();
    let is_cyclic = |nonterminal| grammar.cycles().contains(nonterminal);
    let is_cyclic_and_empty = |any| is_cyclic(any) && grammar.nullable().contains(any);
    if arena.root().is_none()
        || !(arena.may_have(is_cyclic) || grammar.nonterminal_ids().any(is_cyclic_and_empty))
    {
        return Ok(None);
    }
    // The search goes on for about as long as a sweep would take to set up.
    let patience = arena.entry_count() / ENTRIES_A_BACKPOINTER;
    let meter = limits.meter("the search for a cycle");
    let mut search = BreadthFirst::new(arena, meter.clone());
    while !(search.density.is_dense() && search.density.backpointers > patience) {
        match search.step()? {
            Visit::Met(node) if is_cyclic(node.nonterminal) => return Ok(Some(node.nonterminal)),
            Visit::Met(_) | Visit::NothingNew => {}
            Visit::Done => return Ok(None),
        }
    }
    dense::cyclic_nonterminal(&Schedule::new(
        arena.parse.full_chart()?,
        meter,
        Keep::Root,
    )?)
}

pub(super) fn names(grammar: &Grammar, nonterminal: NonterminalId) -> Vec<&str> {
    let mut path = grammar.cycles().path(nonterminal);
    // A cycle of helpers alone is a repetition of something empty, and is named by that.
    if grammar.has_helpers() && path.iter().any(|&step| grammar.helper(step).is_none()) {
        path.pop();
        path.retain(|&step| grammar.helper(step).is_none());
        path.extend(path.first().copied());
    }
    path.into_iter()
        .map(|step| grammar.nonterminal_name(step))
        .collect()
}

/// `P => Q => P`, with the middle of a long cycle left out.
pub(crate) fn cycle_text(grammar: &Grammar, nonterminal: NonterminalId) -> String {
    const LONGEST_SHOWN: usize = 12;
    let mut names = names(grammar, nonterminal);
    if names.len() > LONGEST_SHOWN {
        names.splice(LONGEST_SHOWN - 2..names.len() - 1, ["..."]);
    }
    joined(names.into_iter().map(visible), " => ")
}
