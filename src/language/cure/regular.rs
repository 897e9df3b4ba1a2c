//! Replaces rules that a finite automaton could follow by those of a deterministic one.
//!
//! The automaton is Nederhof's ("Practical experiments with regular approximation of context-free
//! languages", 2000). It is exact if the nonterminals of each recursion all stand last in their
//! rules, or all first.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use super::remedy::Treated;
use super::sketch::Sketch;
use crate::base::graph::Graph;
use crate::base::words::visible;
use crate::grammar::{Grammar, NonterminalId, SymbolId, TerminalId};

const MOST_STATES: usize = 2_000;
/// With more, the rules are no answer that a person can read.
const MOST_DETERMINISTIC_STATES: usize = 64;
const INITIAL: usize = 0;
const FINAL: usize = 1;

/// An edge without a symbol reads nothing.
struct Nfa {
    state_count: usize,
    edges: Vec<(usize, Option<SymbolId>, usize)>,
}

pub(super) fn determinise(grammar: &Grammar, head: NonterminalId) -> Option<Treated> {
    let nfa = Nfa::new(grammar, head)?;
    let silent = nfa
        .edges
        .iter()
        .filter(|edge| edge.1.is_none())
        .map(|&(from, _, to)| (from, to));
    let silent = Graph::new(nfa.state_count, silent);
    let closure = |state: usize| silent.distances_from(state).map(|(reached, _)| reached);

    let mut sketch = Sketch::new(grammar);
    let mut subsets: IndexMap<BTreeSet<usize>, _> =
        IndexMap::from([(closure(INITIAL).collect(), head)]);
    let mut done = 0;
    while let Some((subset, &own)) = subsets.get_index(done) {
        let mut moves = BTreeMap::<TerminalId, BTreeSet<usize>>::new();
        for &(from, symbol, to) in &nfa.edges {
            if let Some(SymbolId::Terminal(terminal)) = symbol.filter(|_| subset.contains(&from)) {
                moves.entry(terminal).or_default().extend(closure(to));
            }
        }
        let accepts = subset.contains(&FINAL);
        let mut bodies = Vec::new();
        for (terminal, next) in moves {
            let next = *subsets
                .entry(next)
                .or_insert_with(|| sketch.add_nonterminal(head));
            bodies.push(vec![
                SymbolId::Terminal(terminal),
                SymbolId::Nonterminal(next),
            ]);
        }
        bodies.extend(accepts.then(Vec::new));
        sketch.bodies[own] = bodies;
        done += 1;
        if subsets.len() > MOST_DETERMINISTIC_STATES {
            return None;
        }
    }
    let family = sketch.family(head);
    sketch.merge_alike(&family);
    unfold_single_rules(&mut sketch, &family[1..]);
    let what = format!(
        "{} is regular, so give it the rules of its deterministic automaton",
        visible(grammar.nonterminal_name(head))
    );
    Some(Treated::new(sketch.finish(), what))
}

/// A state with one way on needs no nonterminal.
fn unfold_single_rules(sketch: &mut Sketch<'_>, states: &[NonterminalId]) {
    for &state in states {
        let symbol = SymbolId::Nonterminal(state);
        if let [only] = &sketch.bodies[state].clone()[..] {
            for body in sketch.bodies.iter_mut().flatten() {
                if body.pop_if(|last| *last == symbol).is_some() {
                    body.extend(only);
                }
            }
        }
    }
}

impl Nfa {
    /// `None` if the rules are not of that kind.
    fn new(grammar: &Grammar, head: NonterminalId) -> Option<Self> {
        let components = grammar.use_graph(grammar.rule_ids()).components();
        let mut nfa = Self {
            state_count: 2,
            edges: vec![(INITIAL, Some(SymbolId::Nonterminal(head)), FINAL)],
        };
        // Each edge with a nonterminal is spelled out by new edges, which come later in the list.
        let mut next = 0;
        while let Some(&(from, symbol, to)) = nfa.edges.get(next) {
            next += 1;
            if let Some(SymbolId::Nonterminal(own)) = symbol {
                let members = &components.members[components.of[own] as usize];
                nfa.add_recursion(grammar, members, own, from, to)?;
            }
            if nfa.state_count + nfa.edges.len() > MOST_STATES {
                return None;
            }
        }
        Some(nfa)
    }

    /// Adds a state for each of `members`, which lead to one another, and a path for each of their
    /// rules.
    fn add_recursion(
        &mut self,
        grammar: &Grammar,
        members: &[u32],
        entered: NonterminalId,
        from: usize,
        to: usize,
    ) -> Option<()> {
        let first_state = self.state_count;
        self.state_count += members.len();
        let state_of = |symbol: &SymbolId| {
            let own = symbol.nonterminal()?;
            Some(first_state + members.iter().position(|&member| member == own.0)?)
        };
        let rules = || {
            members
                .iter()
                .flat_map(|&member| grammar.rules_of(NonterminalId(member)))
        };
        let has_no_member =
            |symbols: &[SymbolId]| symbols.iter().all(|own| state_of(own).is_none());
        let is_last = rules().all(|&rule| {
            grammar
                .body(rule)
                .split_last()
                .is_none_or(|(_, rest)| has_no_member(rest))
        });
        let is_first = rules().all(|&rule| {
            grammar
                .body(rule)
                .split_first()
                .is_none_or(|(_, rest)| has_no_member(rest))
        });
        let entry = state_of(&SymbolId::Nonterminal(entered))?;
        match (is_last, is_first) {
            (true, _) => self.add_path(from, &[], entry),
            (_, true) => self.add_path(entry, &[], to),
            _ => return None,
        }
        for &rule in rules() {
            let head = state_of(&SymbolId::Nonterminal(grammar.head(rule)))?;
            match grammar.body(rule) {
                [rest @ .., last] if is_last && let Some(next) = state_of(last) => {
                    self.add_path(head, rest, next)
                }
                body if is_last => self.add_path(head, body, to),
                [first, rest @ ..] if let Some(before) = state_of(first) => {
                    self.add_path(before, rest, head)
                }
                body => self.add_path(from, body, head),
            }
        }
        Some(())
    }

    fn add_path(&mut self, mut from: usize, symbols: &[SymbolId], to: usize) {
        for &symbol in symbols {
            self.edges.push((from, Some(symbol), self.state_count));
            from = self.state_count;
            self.state_count += 1;
        }
        self.edges.push((from, None, to));
    }
}
