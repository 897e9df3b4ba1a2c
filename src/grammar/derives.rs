//! Which nonterminals derive the empty string, derive any sentence, or take part in one.

use super::builder::Builder;
use super::facts::{Derivers, NEVER};
use super::ids::{RuleId, SymbolId};
use super::storage::Grammar;
use crate::base::graph::Graph;
use crate::base::lists::Lists;

impl Grammar {
    /// The nonterminals that derive the empty string.
    pub(crate) fn nullable(&self) -> &Derivers {
        self.0.nullable.get_or_init(|| self.nullable_by(|_| true))
    }

    /// The nonterminals that derive the empty string by the rules that `may_use` allows.
    pub(crate) fn nullable_by(&self, may_use: impl Fn(RuleId) -> bool) -> Derivers {
        let has_no_terminal = |rule| !self.body(rule).iter().any(|symbol| symbol.is_terminal());
        Derivers::find(self, |rule| may_use(rule) && has_no_terminal(rule))
    }

    /// The nonterminals that derive some sentence.
    pub(crate) fn generating(&self) -> &Derivers {
        self.0
            .generating
            .get_or_init(|| Derivers::find(self, |_| true))
    }

    pub(crate) fn is_nullable(&self, symbol: SymbolId) -> bool {
        symbol
            .nonterminal()
            .is_some_and(|nonterminal| self.nullable().contains(nonterminal))
    }

    pub(crate) fn all_nullable(&self, symbols: &[SymbolId]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that can give `symbols` its first terminal: up to and including the first that
    /// is not nullable.
    pub(crate) fn leading<'s>(&self, symbols: &'s [SymbolId]) -> &'s [SymbolId] {
        match symbols.iter().position(|&symbol| !self.is_nullable(symbol)) {
            Some(first_not_nullable) => &symbols[..=first_not_nullable],
            None => symbols,
        }
    }

    /// Whether a rule's body derives some sentence.
    pub(crate) fn rule_generates(&self, rule: RuleId) -> bool {
        let generating = self.generating();
        self.body_nonterminals(rule)
            .all(|nonterminal| generating.contains(nonterminal))
    }

    pub(crate) fn is_empty_language(&self) -> bool {
        !self.generating().contains(self.start_id())
    }

    /// An edge from the head of each of `rules` to each nonterminal in its body.
    pub(crate) fn use_graph(&self, rules: impl Iterator<Item = RuleId>) -> Graph {
        let edges = |rule| {
            self.body_nonterminals(rule)
                .map(move |used| (self.head(rule).index(), used.index()))
        };
        Graph::new(self.nonterminal_count(), rules.flat_map(edges))
    }

    /// Whether the start symbol leads to each nonterminal.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        self.use_graph(self.rule_ids())
            .reachable(self.start_id().index())
    }

    /// The rules that some sentence's tree uses.
    pub(crate) fn useful_rules(&self) -> Vec<RuleId> {
        // The order matters: dropping rules that derive nothing can make others unreachable.
        let mut rules: Vec<RuleId> = self
            .rule_ids()
            .filter(|&rule| self.rule_generates(rule))
            .collect();
        let reachable = self
            .use_graph(rules.iter().copied())
            .reachable(self.start_id().index());
        rules.retain(|&rule| reachable[self.head(rule)]);
        rules
    }

    /// The grammar with only some of its rules, and without probabilities or precedence.
    pub(crate) fn restricted(&self, rules: impl IntoIterator<Item = RuleId>) -> Self {
        let mut builder = Builder::with_names_of(self);
        for rule in rules {
            builder.add(self.head(rule), self.body(rule));
        }
        builder.finish(self.start_id())
    }

    /// The grammar with only its useful rules.
    pub(crate) fn trimmed(&self) -> Self {
        self.restricted(self.useful_rules())
    }
}

impl Derivers {
    /// Finds the heads of rules that `may_use` allows and whose nonterminals are all found.
    ///
    /// The textbook goes through all the rules in each round. Here each rule counts the
    /// nonterminals that it still waits for, which takes linear time.
    fn find(grammar: &Grammar, may_use: impl Fn(RuleId) -> bool) -> Self {
        let mut rounds = vec![NEVER; grammar.nonterminal_count()];
        let mut missing = vec![0u32; grammar.rule_count()];
        let mut ready = Vec::new();
        let mut uses = Vec::new();
        for rule in grammar.rule_ids().filter(|&rule| may_use(rule)) {
            for nonterminal in grammar.body_nonterminals(rule) {
                missing[rule] += 1;
                uses.push((nonterminal.index(), rule));
            }
            if missing[rule] == 0 {
                ready.push(rule);
            }
        }
        // Most large grammars have no empty rule, and need no index to find nothing nullable.
        if ready.is_empty() {
            return Self(rounds);
        }
        let users = Lists::grouped(rounds.len(), uses);
        let mut round = 0;
        while !ready.is_empty() {
            round += 1;
            let ready_in_this_round = std::mem::take(&mut ready);
            for rule in ready_in_this_round {
                let head = grammar.head(rule);
                if rounds[head] != NEVER {
                    continue;
                }
                rounds[head] = round;
                for &user in &users[head.index()] {
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        ready.push(user);
                    }
                }
            }
        }
        Self(rounds)
    }
}
