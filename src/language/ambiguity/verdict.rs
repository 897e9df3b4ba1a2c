//! The answers to whether a grammar is ambiguous.

use super::cause::Cause;
use super::remaining::Conflicts;
use crate::base::limits::Limits;
use crate::forest::Place;
use crate::tree::Tree;

/// What [`Grammar::ambiguity`](crate::Grammar::ambiguity) found. The question is undecidable, so
/// there are three answers.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// Some sentence has two trees.
    Ambiguous(Box<Witness>),
    /// No sentence has two trees.
    #[non_exhaustive]
    Unambiguous {
        /// Why, in a line, such as `LR(1)`.
        reason: String,
    },
    /// The search ended without an answer.
    #[non_exhaustive]
    Unknown {
        /// No sentence of up to this length has two trees.
        searched_length: usize,
        /// What precedence leaves unsettled, if it is applied.
        conflicts: Option<Conflicts>,
    },
}

impl Verdict {
    /// A reason is either a class of grammars, such as LR(1), or a whole clause.
    pub(crate) fn reason_as_clause(reason: &str) -> String {
        if reason.starts_with('L') {
            format!("the grammar is {reason}")
        } else {
            reason.to_owned()
        }
    }
}

/// A sentence with two trees.
#[derive(Clone, Debug)]
pub struct Witness {
    pub(super) trees: [Tree; 2],
    pub(super) place: Place,
    pub(super) is_shortest: bool,
    pub(crate) cause: Option<Cause>,
    pub(super) conflicts: Option<Conflicts>,
    /// Those of the search, which hold for a cure too.
    pub(crate) limits: Limits,
}

impl Witness {
    /// The sentence.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &str> {
        self.trees[0].sentence.names()
    }

    /// Whether every shorter sentence is known to have at most one tree.
    pub fn is_shortest(&self) -> bool {
        self.is_shortest
    }

    /// Its first two trees.
    pub fn trees(&self) -> &[Tree; 2] {
        &self.trees
    }

    /// What precedence leaves unsettled, if it is applied.
    pub fn conflicts(&self) -> Option<&Conflicts> {
        self.conflicts.as_ref()
    }

    /// Where they part.
    pub fn place(&self) -> &Place {
        &self.place
    }
}
