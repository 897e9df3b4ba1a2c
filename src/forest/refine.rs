//! The forest of a sentence under precedence.
//!
//! Whether the tables let a node have an alternative depends on three things: the state in which
//! the node begins, the terminal there, and the terminal after the node. So each nonterminal is
//! split by those, and each reduction that the generalised parser makes becomes a rule:
//!
//! ```text
//!     E -> E + E        E(0, x, $) -> E(0, x, +)  +  E(3, x, $)
//! ```
//!
//! These rules derive just the trees that the tables allow. The sentence is parsed with them like
//! any other, and what comes out of that forest is given the user's rules again.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::arena::SymbolNode;
use super::parse::Parse;
use super::places::Place;
use super::semiring::Semiring;
use super::settled::Settled;
use crate::base::error::Result;
use crate::chart::{Engine, Rejection};
use crate::grammar::{Builder, Grammar, NonterminalId, Rule, RuleId, SymbolId, TerminalId};
use crate::input::Sentence;
use crate::lr::{Edge, Observer, StateId};
use crate::tree::Tree;

/// A sentence, parsed with the rules that its tables allow.
#[derive(Debug)]
pub(super) struct Refinement {
    pub(super) parse: Parse,
    pub(super) rejection: Option<Rejection>,
}

/// The way back from a refined grammar.
#[derive(Debug)]
pub(super) struct Origin {
    pub(super) sentence: Arc<Sentence>,
    rules: Vec<RuleId>,
    nonterminals: Vec<NonterminalId>,
}

/// A nonterminal of the tables, in its surroundings. A terminal of `None` is the end of the
/// sentence.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Refined {
    nonterminal: NonterminalId,
    state: StateId,
    first: Option<TerminalId>,
    after: Option<TerminalId>,
}

/// A refined symbol and those after it, as a place in [`Refiner::suffixes`]; `None` for no symbols.
type Suffix = Option<u32>;

/// Writes reductions down as rules.
struct Refiner<'r> {
    settled: &'r Settled,
    sentence: &'r Sentence,
    /// A nonterminal's id is its place here.
    nonterminals: IndexSet<Refined, FxBuildHasher>,
    suffixes: IndexSet<(SymbolId, Suffix), FxBuildHasher>,
    rules: IndexSet<(RuleId, NonterminalId, Suffix), FxBuildHasher>,
}

impl Refinement {
    pub(super) fn new(
        settled: &Settled,
        engine: &Engine,
        sentence: &Arc<Sentence>,
    ) -> Result<Self> {
        let mut refiner = Refiner {
            settled,
            sentence,
            nonterminals: IndexSet::default(),
            suffixes: IndexSet::default(),
            rules: IndexSet::default(),
        };
        let rejection = settled.run(engine, sentence, &mut refiner)?;
        if rejection.is_some() {
            refiner.rules.clear();
        }
        let (grammar, rules) = refiner.finish();
        let mut nonterminals = vec![sentence.grammar.start_id(); grammar.nonterminal_count()];
        for (refined, &written) in grammar.rule_ids().zip(&rules) {
            nonterminals[grammar.head(refined)] = sentence.grammar.head(written);
        }
        let mut refined_engine = Engine::new(&grammar);
        refined_engine.settings = engine.settings.clone();
        let refined_sentence = Sentence::of_names(&grammar, sentence.names());
        let mut parse = Parse::new(&refined_engine, &Arc::default(), refined_sentence)?;
        debug_assert_eq!(parse.rejection().is_some(), rejection.is_some());
        parse.origin = Some(Origin {
            sentence: Arc::clone(sentence),
            rules,
            nonterminals,
        });
        Ok(Self { parse, rejection })
    }
}

impl Observer for Refiner<'_> {
    type Trail = Suffix;

    fn popped(&mut self, rest: Suffix, edge: Edge) -> Suffix {
        let symbol = match edge.symbol {
            SymbolId::Terminal(_) => edge.symbol,
            // An action shows in no tree.
            SymbolId::Nonterminal(own) if self.is_action(own) => return rest,
            SymbolId::Nonterminal(own) => SymbolId::Nonterminal(self.refined(own, edge)),
        };
        Some(self.suffixes.insert_full((symbol, rest)).0 as u32)
    }

    fn reduced(&mut self, rule: RuleId, body: Suffix, edge: Edge) {
        let useful = &self.settled.useful;
        if let Some(written) = useful.written_rules[rule] {
            let head = self.refined(useful.grammar.head(rule), edge);
            self.rules.insert((written, head, body));
        }
    }
}

impl Refiner<'_> {
    fn is_action(&self, nonterminal: NonterminalId) -> bool {
        let useful = &self.settled.useful;
        useful.written_rules[useful.grammar.rules_of(nonterminal)[0]].is_none()
    }

    fn refined(&mut self, nonterminal: NonterminalId, edge: Edge) -> NonterminalId {
        let span = edge.below.position as usize..edge.above.position as usize;
        self.id(nonterminal, edge.below.state, span)
    }

    fn id(
        &mut self,
        nonterminal: NonterminalId,
        state: StateId,
        span: Range<usize>,
    ) -> NonterminalId {
        let refined = Refined {
            nonterminal,
            state,
            first: self.settled.terminal_at(self.sentence, span.start),
            after: self.settled.terminal_at(self.sentence, span.end),
        };
        NonterminalId::new(self.nonterminals.insert_full(refined).0)
    }

    /// The refined grammar, and the user's rule for each of its own.
    fn finish(mut self) -> (Grammar, Vec<RuleId>) {
        let tables = &self.settled.useful.grammar;
        let start = self.id(tables.start_id(), StateId::new(0), 0..self.sentence.len());
        let mut builder = Builder::default();
        builder.terminals = tables.terminal_names().clone();
        let numbers = 0..self.nonterminals.len();
        builder.nonterminals = numbers.map(|number| number.to_string().into()).collect();
        // Trees come in the order of their rules.
        self.rules.sort_unstable();
        let mut written_rules = Vec::new();
        for &(written, head, mut rest) in &self.rules {
            let mut body = Vec::new();
            while let Some(index) = rest {
                let (symbol, after) = self.suffixes[index as usize];
                body.push(symbol);
                rest = after;
            }
            let probability = self.sentence.grammar.rule(written).probability();
            let earlier = builder.add_with_probability(head, &body, probability);
            debug_assert!(earlier.is_none(), "the user's rules differ, so these do");
            written_rules.push(written);
        }
        (builder.finish(start), written_rules)
    }
}

impl Origin {
    pub(super) fn rule(&self, refined: RuleId) -> Rule<'_> {
        self.sentence.grammar.rule(self.rules[refined])
    }

    pub(super) fn nonterminal(&self, refined: NonterminalId) -> NonterminalId {
        self.nonterminals[refined]
    }

    pub(super) fn tree(&self, refined: Tree) -> Tree {
        refined.with_rules(&self.sentence, |rule| self.rules[rule])
    }

    pub(super) fn place(&self, mut place: Place) -> Place {
        place.sentence = Arc::clone(&self.sentence);
        place.node = SymbolNode::new(self.nonterminal(place.node.nonterminal), place.node.span());
        place.owner = place.node;
        for alternative in &mut place.alternatives {
            alternative.rule = self.rules[alternative.rule];
        }
        place
    }
}

/// A user's semiring, which must be asked about the user's rules.
pub(super) struct InUsersRules<'s, S>(pub(super) &'s S, pub(super) &'s Origin);

impl<S: Semiring> Semiring for InUsersRules<'_, S> {
    type Value = S::Value;

    fn zero(&self) -> S::Value {
        self.0.zero()
    }

    fn one(&self) -> S::Value {
        self.0.one()
    }

    fn add(&self, left: S::Value, right: S::Value) -> S::Value {
        self.0.add(left, right)
    }

    fn multiply(&self, left: S::Value, right: &S::Value) -> S::Value {
        self.0.multiply(left, right)
    }

    fn rule(&self, rule: Rule<'_>, span: Range<usize>) -> S::Value {
        self.0.rule(self.1.rule(RuleId::new(rule.index())), span)
    }

    fn terminal(&self, name: &str, position: usize) -> S::Value {
        self.0.terminal(name, position)
    }

    fn is_saturated(&self, sum: &S::Value) -> bool {
        self.0.is_saturated(sum)
    }

    fn heap_bytes(&self, value: &S::Value) -> usize {
        self.0.heap_bytes(value)
    }
}
