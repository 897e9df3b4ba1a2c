//! A parser's table, with its conflicts explained.

use std::time::Duration;

use super::ll_table::LlTable;
use super::lr_table::LrTable;
use super::method::Method;
use crate::base::error::{Error, Result};
use crate::base::limits::Limits;
use crate::grammar::{Grammar, TerminalId};
use crate::language::{Search, Verdict, ll1};
use crate::lr::Cell;

/// No more conflicts get an input and a judgement.
pub(super) const MOST_EXPLAINED: usize = 200;
/// A remark on conflicts is worth no longer a search of the whole grammar.
const VERDICT_TIME: Duration = Duration::from_millis(500);

/// The table of an LL(1) or LR parser, which
/// [`Renderer::parsing_table`](crate::Renderer::parsing_table) shows.
#[derive(Debug)]
pub struct ParsingTable {
    pub(crate) method: Method,
    pub(crate) kind: Kind,
    /// The first [`MOST_EXPLAINED`].
    pub(crate) conflicts: Vec<Explained>,
    pub(crate) conflict_count: usize,
    pub(crate) limits: Limits,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Ll(LlTable),
    Lr(LrTable),
}

/// A cell with more than one entry. Its terminals are those of the table's grammar.
#[derive(Debug)]
pub(crate) struct Explained {
    pub(crate) rivals: Rivals,
    /// What the parser has read when it comes to the cell.
    pub(crate) input: Option<Vec<TerminalId>>,
    pub(crate) judgement: Judgement,
}

#[derive(Clone, Debug)]
pub(crate) enum Rivals {
    Ll(ll1::Conflict),
    Lr(Cell),
}

/// Whether a conflict is a true ambiguity.
#[derive(Debug)]
pub(crate) enum Judgement {
    /// The two trees of this sentence part there.
    Ambiguity(Vec<TerminalId>),
    /// The whole grammar is unambiguous, for this reason.
    NoAmbiguity(String),
    Unknown,
}

impl Grammar {
    /// The table of a parsing method. An LR table is of the useful rules, and precedence settles
    /// what it can.
    ///
    /// ```
    /// use cykforest::{Grammar, Limits, Method};
    ///
    /// let grammar: Grammar = "S -> L = R | R \n L -> * R | id \n R -> L".parse()?;
    /// assert!(grammar.parsing_table(Method::Slr1, Limits::default())?.has_conflicts());
    /// assert!(!grammar.parsing_table(Method::Lalr1, Limits::default())?.has_conflicts());
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] for [`Method::Earley`], and for an LR table of an empty language; or
    /// [`Error::Limit`].
    pub fn parsing_table(&self, method: Method, limits: Limits) -> Result<ParsingTable> {
        let verdict = |grammar: &Self| {
            grammar.ambiguity(&Search::default().time(VERDICT_TIME).limits(limits))
        };
        let (kind, (conflicts, conflict_count)) = match method {
            Method::Earley => {
                return Err(Error::Refused("Earley's parser has no table".to_owned()));
            }
            Method::Ll1 => {
                let table = LlTable::new(self, limits)?;
                let conflicts = table.conflicts(verdict, limits)?;
                (Kind::Ll(table), conflicts)
            }
            _ => {
                let table = LrTable::new(self, method, limits)?;
                let conflicts = table.conflicts(verdict, limits)?;
                (Kind::Lr(table), conflicts)
            }
        };
        Ok(ParsingTable {
            method,
            kind,
            conflicts,
            conflict_count,
            limits,
        })
    }
}

impl ParsingTable {
    /// Whether some cell has more than one entry.
    pub fn has_conflicts(&self) -> bool {
        self.conflict_count > 0
    }
}

impl Judgement {
    /// What a verdict on the whole grammar says of any one conflict.
    pub(super) fn of_any(verdict: &Verdict) -> Self {
        match verdict {
            Verdict::Unambiguous { reason } => Self::NoAmbiguity(Verdict::reason_as_clause(reason)),
            _ => Self::Unknown,
        }
    }
}
