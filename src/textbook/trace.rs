//! A parser's work on one sentence.

use super::earley::{self, EarleyItem};
use super::generalised::{self, Round};
use super::ll_table::LlTable;
use super::lr_table::LrTable;
use super::method::Method;
use super::table::Rivals;
use super::{predictive, shift_reduce};
use crate::base::error::{Diagnostic, Result};
use crate::base::limits::{Limit, Meter};
use crate::forest::{Forest, Parser};
use crate::grammar::{Grammar, RuleId, SymbolId, TerminalId};
use crate::input::Sentence;
use crate::lr::StateId;

/// What showing one symbol of a stack costs against the limit on work.
const SYMBOL_STEPS: usize = 200;
/// Likewise against the limit on nodes.
const SYMBOL_NODES: usize = 10;

/// Each step that one of the textbook's parsers takes, which
/// [`Renderer::trace`](crate::Renderer::trace) shows.
#[derive(Debug)]
pub struct Trace {
    /// What is true of the sentence, whatever the method makes of it.
    pub(crate) forest: Forest,
    pub(crate) work: Work,
    is_accepted: bool,
}

#[derive(Debug)]
pub(crate) enum Work {
    Earley(Vec<Vec<EarleyItem>>),
    Predictive(LlTable, Vec<Move>),
    ShiftReduce(LrTable, Vec<Move>),
    Generalised(LrTable, Vec<Round>),
}

/// What a deterministic parser has, and what it then does.
#[derive(Debug)]
pub(crate) struct Move {
    /// From the bottom.
    pub(crate) symbols: Vec<SymbolId>,
    /// Only in an LR parser: the initial state, and one after each symbol.
    pub(crate) states: Vec<StateId>,
    /// How many terminals have been read.
    pub(crate) position: usize,
    pub(crate) action: Action,
}

#[derive(Debug)]
pub(crate) enum Action {
    Expand(RuleId),
    Match,
    Shift(StateId),
    Reduce(RuleId),
    Accept,
    /// The terminals that it could have gone on with; `None` is the end of the sentence.
    Error(Vec<Option<TerminalId>>),
    Conflict(Rivals),
}

/// What a parser sees at one position.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Next {
    Terminal(TerminalId),
    End,
    /// No rule of the table has it.
    Unknown,
}

impl Parser {
    /// Parses a sentence by one of the textbook's methods. A deterministic one stops at a conflict.
    /// Only the LR methods apply precedence.
    ///
    /// ```
    /// use cykforest::{Method, Parser};
    ///
    /// let parser = Parser::new(&"E -> E + E | x".parse()?);
    /// assert!(parser.trace("x+x+x", Method::Glr)?.is_accepted());
    /// assert!(!parser.trace("x+x+x", Method::Lalr1)?.is_accepted());
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Grammar::parsing_table`] and [`Self::parse`].
    pub fn trace(&self, sentence: &str, method: Method) -> Result<Trace> {
        let forest = self.parse(sentence)?;
        let limits = forest.limits();
        let meter = &mut limits.meter("the trace");
        let input = |grammar: &Grammar| input_for(grammar, forest.sentence());
        let accepts = |moves: &[Move]| {
            matches!(
                moves.last(),
                Some(Move {
                    action: Action::Accept,
                    ..
                })
            )
        };
        let (is_accepted, work) = match method {
            Method::Earley => {
                let sets = earley::parse(self.grammar(), &forest.sentence().terminals, meter)?;
                (earley::accepts(self.grammar(), &sets), Work::Earley(sets))
            }
            Method::Ll1 => {
                let table = LlTable::new(self.grammar(), limits)?;
                let moves =
                    predictive::parse(&table, &input(&table.grammar), &mut Moves::new(meter))?;
                (accepts(&moves), Work::Predictive(table, moves))
            }
            Method::Glr => {
                let table = LrTable::new(self.grammar(), method, limits)?;
                let (rounds, is_accepted) =
                    generalised::parse(&table, &input(table.grammar()), meter)?;
                (is_accepted, Work::Generalised(table, rounds))
            }
            _ => {
                let table = LrTable::new(self.grammar(), method, limits)?;
                let moves =
                    shift_reduce::parse(&table, &input(table.grammar()), &mut Moves::new(meter))?;
                (accepts(&moves), Work::ShiftReduce(table, moves))
            }
        };
        Ok(Trace {
            forest,
            work,
            is_accepted,
        })
    }
}

impl Trace {
    /// Whether the method accepts. One that stops at a conflict does not.
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }

    /// A note, if the sentence could have been cut in another way.
    pub fn note(&self) -> Option<&Diagnostic> {
        self.forest.note()
    }
}

/// A sentence in the terminals of a table's grammar, with its end.
fn input_for(grammar: &Grammar, sentence: &Sentence) -> Vec<Next> {
    let at = |position: usize| {
        let known = sentence
            .is_known(position)
            .then(|| sentence.grammar.terminal_name(sentence.terminals[position]));
        known
            .and_then(|name| grammar.terminal_named(name))
            .map_or(Next::Unknown, Next::Terminal)
    };
    (0..sentence.len()).map(at).chain([Next::End]).collect()
}

impl Next {
    /// The column of a table, in which `None` is the end.
    pub(super) fn column(self) -> Option<Option<TerminalId>> {
        match self {
            Self::Terminal(terminal) => Some(Some(terminal)),
            Self::End => Some(None),
            Self::Unknown => None,
        }
    }
}

/// Holds a trace to the limits. Each move shows the whole stack, so a trace is quadratic.
pub(super) struct Moves<'m> {
    list: Vec<Move>,
    symbol_count: usize,
    meter: &'m mut Meter,
}

impl<'m> Moves<'m> {
    fn new(meter: &'m mut Meter) -> Self {
        Self {
            list: Vec::new(),
            symbol_count: 0,
            meter,
        }
    }

    /// Returns them all if this is the last.
    pub(super) fn add(&mut self, own: Move) -> Result<Option<Vec<Move>>> {
        self.symbol_count += 1 + own.symbols.len();
        self.meter.spend(SYMBOL_STEPS * (1 + own.symbols.len()))?;
        self.meter
            .check(Limit::Nodes, self.symbol_count * SYMBOL_NODES)?;
        let is_last = matches!(
            own.action,
            Action::Accept | Action::Error(_) | Action::Conflict(_)
        );
        self.list.push(own);
        Ok(is_last.then(|| std::mem::take(&mut self.list)))
    }
}
