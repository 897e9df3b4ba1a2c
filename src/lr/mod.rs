//! LR automata (Knuth, "On the translation of languages from left to right", 1965), and which
//! classes a grammar is in.
//!
//! A grammar is LR(k) if its canonical automaton has no conflict. That automaton can be vast, so we
//! first build the one of LALR(k), in which the states that have the same *core* (their items,
//! without the lookaheads) are merged. It settles nearly every grammar.

mod automaton;
mod build;
mod cell;
mod closure;
mod first;
mod glr;
mod item;
mod parser;
mod settle;
mod strings;
#[cfg(test)]
mod tests;
mod textbook;

pub(crate) use automaton::{Automaton, Conflict, ConflictKind, StateId};
pub(crate) use build::{Merging, build};
pub(crate) use cell::{Cell, ConflictCounts};
pub(crate) use closure::ItemWithLookaheads;
pub(crate) use glr::{Edge, Glr, Observer, Vertex};
pub(crate) use item::{AugmentedRule, Item};
pub(crate) use parser::Tables;

use crate::base::effort::{Cancelled, Effort, Stop, within_effort};
use crate::grammar::Grammar;

/// Whether a trimmed grammar is LR(k).
pub(crate) fn is_lr(trimmed: &Grammar, k: usize, effort: &mut Effort) -> Result<bool, Stop> {
    let merged = build(trimmed, k, Merging::ByCore, effort)?;
    is_canonical(&merged, effort)
}

/// Whether the grammar of an automaton with merged states would have no conflict without the
/// merging.
pub(crate) fn is_canonical(merged: &Automaton, effort: &mut Effort) -> Result<bool, Stop> {
    // Merging unites lookaheads, so it can add conflicts but never hides one.
    if !merged.has_conflict() {
        return Ok(true);
    }

    // The textbook says that merging adds no shift/reduce conflict. That holds for k = 1 only:
    //
    //     A -> x .      [t c]          A -> x .      [t d]
    //     B -> x . t    [d $]          B -> x . t    [c $]
    //
    // With k = 2 the left state reduces on `t c` and shifts on `t d`, and the right state does the
    // opposite. Neither has a conflict, but merged they have two. So we trust only a shift whose k
    // terminals all come from the rule itself. Every state with that core makes it, and one of
    // them also has the reduction.
    if merged
        .states
        .iter()
        .any(|state| state.has_conflict_with_core)
    {
        return Ok(false);
    }

    let canonical = build(
        &merged.grammar.written,
        merged.k,
        Merging::NeverUpToConflict,
        effort,
    )?;
    Ok(!canonical.has_conflict())
}

/// The classes of grammars for one terminal of lookahead. Each holds those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Slr,
    Lalr,
    Canonical,
}

impl Class {
    pub(crate) const ALL: [Self; 3] = [Self::Slr, Self::Lalr, Self::Canonical];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Canonical => "LR(1)",
        }
    }
}

/// Whether a trimmed grammar is in each of [`Class::ALL`]; `None` where the automaton is too large
/// to tell.
pub(crate) fn classes(
    trimmed: &Grammar,
    effort: &mut Effort,
) -> Result<[Option<bool>; 3], Cancelled> {
    let Some(mut merged) = within_effort(build(trimmed, 1, Merging::ByCore, effort))? else {
        return Ok([None; 3]);
    };
    let is_lalr = !merged.has_conflict();
    let is_canonical = within_effort(is_canonical(&merged, effort))?;
    merged.weaken_to_slr();
    Ok([Some(!merged.has_conflict()), Some(is_lalr), is_canonical])
}
