//! What `info` tells of a grammar.

use super::ambiguity::Conflicts;
use super::ll1;
use crate::base::bits;
use crate::base::effort::{Effort, within_limits};
use crate::base::error::Result;
use crate::base::limits::{Limit, Limits};
use crate::forest::Settled;
use crate::grammar::{Grammar, Lookaheads, NonterminalId, Rule, Shortest, SymbolId, TerminalId};
use crate::lr::{self, Class};

/// The effort for the LR automata, about half a second.
const LR_STEPS: u64 = 400_000_000;
const LISTED_CONFLICTS: usize = 100;

/// Facts about a grammar and its language. Lists of nonterminals are in grammar order.
///
/// ```
/// let grammar: cykforest::Grammar = "E -> E + x | x".parse()?;
/// let properties = grammar.properties(Default::default())?;
/// assert_eq!(properties.left_recursive(), ["E"]);
/// assert_eq!((properties.is_ll1(), properties.is_lr1()), (false, Some(true)));
/// assert_eq!(properties.follow("E"), [Some("+"), None]);
/// # Ok::<(), cykforest::Error>(())
/// ```
#[derive(Debug)]
pub struct Properties {
    /// As it was written. FIRST and FOLLOW are sets of its terminals.
    pub(crate) grammar: Grammar,
    /// The one that the LL(1) conflicts and the shortest sentence are of.
    pub(crate) predictive: Grammar,
    lookaheads: Lookaheads,
    /// The length of the longest sentence; `None` if the language is infinite.
    pub(crate) longest: Option<u64>,
    pub(crate) shortest_length: Option<u64>,
    shortest: Option<Vec<TerminalId>>,
    pub(crate) ll1_conflict_count: usize,
    pub(crate) ll1_conflicts: Vec<ll1::Conflict>,
    /// An answer for each of [`Class::ALL`].
    lr: [Option<bool>; 3],
    /// Only if precedence is applied.
    pub(crate) conflicts: Option<Conflicts>,
}

impl Grammar {
    /// Works out the grammar's properties.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`](crate::Error::Limit) if FIRST and FOLLOW would not fit in memory, and
    /// [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn properties(&self, limits: Limits) -> Result<Properties> {
        limits.check(
            Limit::Memory,
            ll1::bytes(self),
            "working out FIRST and FOLLOW",
        )?;
        let predictive = ll1::with_stars_to_the_right(self);
        let mut lookaheads = Lookaheads::exact(&predictive);
        let ll1_conflicts = ll1::conflicts(&predictive, &lookaheads, LISTED_CONFLICTS);
        if !self.extension().is_plain() {
            lookaheads = Lookaheads::exact(self.written());
        }
        let mut shortest_length = None;
        let mut shortest_sentence = None;
        if !self.is_empty_language() {
            let shortest = Shortest::new(&predictive, limits);
            let start = SymbolId::Nonterminal(predictive.start_id());
            shortest_length = Some(shortest.length(start));
            shortest_sentence = within_limits(shortest.sentence(&[start]))?;
        }
        let mut conflicts = None;
        if self.precedence().is_applied && !self.is_empty_language() {
            conflicts = Some(Conflicts::of(&Settled::new(self, limits)?.automaton));
        }
        Ok(Properties {
            grammar: self.written().clone(),
            predictive,
            lookaheads,
            longest: self.longest_sentence(),
            shortest_length,
            shortest: shortest_sentence,
            ll1_conflict_count: ll1_conflicts.count,
            ll1_conflicts: ll1_conflicts.listed,
            conflicts,
            lr: lr::classes(
                &self.for_tables_with_actions().grammar,
                &mut Effort::new(LR_STEPS, None, limits),
            )?,
        })
    }
}

impl Properties {
    /// Whether only the last symbol of a rule is ever a nonterminal.
    pub fn is_right_linear(&self) -> bool {
        self.grammar.is_right_linear()
    }

    /// Whether only the first symbol of a rule is ever a nonterminal.
    pub fn is_left_linear(&self) -> bool {
        self.grammar.is_left_linear()
    }

    /// A rule that Chomsky normal form does not allow; `None` if the grammar is in that form.
    pub fn rule_outside_chomsky_form(&self) -> Option<Rule<'_>> {
        self.grammar
            .rule_outside_chomsky_form()
            .map(|rule| self.grammar.rule(rule))
    }

    /// A rule that Greibach normal form does not allow; `None` if the grammar is in that form.
    pub fn rule_outside_greibach_form(&self) -> Option<Rule<'_>> {
        self.grammar
            .rule_outside_greibach_form()
            .map(|rule| self.grammar.rule(rule))
    }

    /// The nonterminals that derive the empty string.
    pub fn nullable(&self) -> Vec<&str> {
        self.nonterminals_where(|head| self.grammar.nullable().contains(head))
    }

    /// The nonterminals that derive no sentence.
    pub fn non_generating(&self) -> Vec<&str> {
        self.nonterminals_where(|head| !self.grammar.generating().contains(head))
    }

    /// The nonterminals that the start symbol does not lead to.
    pub fn unreachable(&self) -> Vec<&str> {
        let reachable = self.grammar.reachable();
        self.nonterminals_where(|head| !reachable[head])
    }

    /// The nonterminals that derive just themselves.
    pub fn cyclic(&self) -> Vec<&str> {
        self.nonterminals_where(|head| self.grammar.cycles().contains(head))
    }

    /// The nonterminals that derive something that starts with themselves.
    pub fn left_recursive(&self) -> Vec<&str> {
        let on_cycle = self.grammar.left_corner_graph().components().on_cycle;
        self.nonterminals_where(|head| on_cycle[head])
    }

    /// Whether the language has no sentence.
    pub fn is_empty(&self) -> bool {
        self.shortest_length.is_none()
    }

    /// Whether the language has finitely many sentences, or none.
    pub fn is_finite(&self) -> bool {
        self.longest.is_some()
    }

    /// A shortest sentence; `None` if there is none, or if it is longer than [`Limit::Nodes`].
    pub fn shortest_sentence(&self) -> Option<Vec<&str>> {
        let terminals = self.shortest.as_ref()?.iter();
        let names = terminals.map(|&terminal| self.predictive.terminal_name(terminal));
        Some(names.collect())
    }

    /// The terminals that what `nonterminal` derives can start with, and then `None` if it can be
    /// empty.
    pub fn first(&self, nonterminal: &str) -> Vec<Option<&str>> {
        let Some(head) = self.grammar.nonterminal_named(nonterminal) else {
            return Vec::new();
        };
        let mut first = self.terminals_in(self.lookaheads.first.row(head.index()));
        if self.grammar.nullable().contains(head) {
            first.push(None);
        }
        first
    }

    /// The terminals that can come after `nonterminal`, and then `None` if the end of the sentence
    /// can.
    pub fn follow(&self, nonterminal: &str) -> Vec<Option<&str>> {
        let Some(head) = self.grammar.nonterminal_named(nonterminal) else {
            return Vec::new();
        };
        let columns = self.lookaheads.follow.row(head.index());
        let mut follow = self.terminals_in(columns);
        if bits::contains(columns, Lookaheads::END) {
            follow.push(None);
        }
        follow
    }

    /// Whether the grammar is LL(1).
    pub fn is_ll1(&self) -> bool {
        self.ll1_conflict_count == 0
    }

    /// Whether its useful rules are SLR(1), with a yacc file's actions and without precedence;
    /// `None` if the automaton is too large to build.
    pub fn is_slr1(&self) -> Option<bool> {
        self.is_in(Class::Slr)
    }

    /// The same for LALR(1).
    pub fn is_lalr1(&self) -> Option<bool> {
        self.is_in(Class::Lalr)
    }

    /// The same for LR(1).
    pub fn is_lr1(&self) -> Option<bool> {
        self.is_in(Class::Canonical)
    }

    pub(crate) fn is_in(&self, class: Class) -> Option<bool> {
        self.lr[class as usize]
    }

    fn terminals_in(&self, columns: &[u64]) -> Vec<Option<&str>> {
        bits::members(columns)
            .filter_map(Lookaheads::terminal)
            .map(|terminal| Some(self.grammar.terminal_name(terminal)))
            .collect()
    }

    fn nonterminals_where(&self, test: impl Fn(NonterminalId) -> bool) -> Vec<&str> {
        self.grammar
            .own_nonterminals()
            .filter(|&head| test(head))
            .map(|head| self.grammar.nonterminal_name(head))
            .collect()
    }
}
