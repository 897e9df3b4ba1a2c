//! What a conversion is asked for, and what it gives.

use std::fmt;

use crate::base::error::Diagnostic;
use crate::grammar::Grammar;

/// A shape that [`Grammar::convert`] gives a grammar.
///
/// Where a form has no empty rules but the language has the empty sentence, the start symbol keeps
/// one and is on no right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Every symbol takes part in some sentence.
    Useful,
    /// No empty rules.
    NoEmpty,
    /// No rules `A -> B`.
    NoUnit,
    /// No nonterminal derives something that starts with itself.
    NoLeftRecursion,
    /// No two rules of a nonterminal start with the same symbol.
    LeftFactored,
    /// Chomsky normal form: `A -> B C` and `A -> a`.
    Chomsky,
    /// Greibach normal form: `A -> a B C ...`.
    Greibach,
    /// No options, repetitions, groups or classes: each has rules of its own.
    Plain,
    /// Proved to give each sentence one tree. Precedence is written into the rules.
    Unambiguous,
    /// Chomsky normal form by Sipser's steps: a new start symbol, empty rules, unit rules, long
    /// rules, terminals.
    ChomskyBySipser,
    /// Chomsky normal form by the steps of Hopcroft, Motwani and Ullman: empty rules, unit rules,
    /// useless symbols, terminals, long rules. It drops the empty sentence, with a warning.
    ChomskyByHopcroft,
}
impl Form {
    pub(super) fn keeps_probabilities(self) -> bool {
        !matches!(
            self,
            Self::NoLeftRecursion | Self::LeftFactored | Self::Greibach | Self::Unambiguous
        )
    }
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Plain => "as plain rules",
            Self::Unambiguous => "without ambiguity",
            Self::Useful => "without useless symbols",
            Self::NoEmpty => "without empty rules",
            Self::NoUnit => "without unit rules",
            Self::NoLeftRecursion => "without left recursion",
            Self::LeftFactored => "left-factored",
            Self::Chomsky | Self::ChomskyBySipser | Self::ChomskyByHopcroft => {
                "in Chomsky normal form"
            }
            Self::Greibach => "in Greibach normal form",
        })
    }
}

/// A converted grammar, and the stages that led to it.
#[derive(Clone, Debug)]
pub struct Conversion {
    pub(crate) form: Form,
    pub(crate) original: Grammar,
    pub(crate) stages: Vec<Stage>,
    /// What is known of the result, a sentence each.
    pub(crate) conclusion: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// One step of the textbook's method, such as removing the unit rules.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    pub(crate) title: &'static str,
    pub(crate) working: Working,
    pub(crate) result: Grammar,
}

/// What a stage works out about the grammar that it is given. The sets are found again when they
/// are shown.
#[derive(Clone, Debug)]
pub(crate) enum Working {
    Generating,
    Reachable,
    Nullable,
    UnitPairs,
    Remarks(Vec<String>),
}

impl Conversion {
    /// The grammar in its new form.
    pub fn grammar(&self) -> &Grammar {
        self.stages
            .last()
            .map_or(&self.original, |stage| &stage.result)
    }

    /// Each stage's title and the grammar after it.
    /// [`Renderer::conversion`](crate::Renderer::conversion) shows the work.
    pub fn stages(&self) -> impl Iterator<Item = (&str, &Grammar)> {
        self.stages.iter().map(|stage| (stage.title, &stage.result))
    }

    /// What was lost on the way, such as probabilities.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
