//! The parsing methods by name.

use std::fmt;

/// One of the textbook's parsers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The predictive parser.
    Ll1,
    /// Shift and reduce, with no lookahead.
    Lr0,
    /// The same, reducing on FOLLOW.
    Slr1,
    /// The same, with the lookaheads of merged LR(1) states.
    Lalr1,
    /// Canonical LR(1).
    Lr1,
    /// Earley's item sets. It has no table.
    Earley,
    /// Generalised LR, on the table of [`Method::Lalr1`].
    Glr,
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Ll1 => "LL(1)",
            Self::Lr0 => "LR(0)",
            Self::Slr1 => "SLR(1)",
            Self::Lalr1 => "LALR(1)",
            Self::Lr1 => "LR(1)",
            Self::Earley => "Earley",
            Self::Glr => "GLR",
        })
    }
}
