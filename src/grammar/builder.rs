//! Puts a grammar together, a rule at a time.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::extension::Extension;
use super::ids::{Names, NonterminalId, RuleId, SymbolId, TerminalId};
use super::precedence::Precedence;
use super::storage::{Grammar, Parts, RuleSources, Spellings};
use crate::base::lists::Lists;

/// Works in ids and checks nothing. Users have [`GrammarBuilder`](crate::GrammarBuilder).
#[derive(Clone, Debug, Default)]
pub(crate) struct Builder {
    pub(crate) nonterminals: Names,
    pub(crate) terminals: Names,
    /// One for each rule, or none at all.
    pub(crate) probabilities: Vec<f64>,
    pub(crate) spellings: Spellings,
    pub(crate) precedence: Precedence,
    pub(super) first_stand_in: Option<RuleId>,
    pub(crate) sources: Option<RuleSources>,
    heads: Vec<NonterminalId>,
    bodies: Lists<SymbolId>,
    /// Each rule with its hash. The rule itself is in `heads` and `bodies`, and is not kept twice.
    known_rules: HashTable<(u64, RuleId)>,
}

impl Builder {
    /// A builder without rules or precedence, in which the ids of `grammar` keep their meaning.
    pub(crate) fn with_names_of(grammar: &Grammar) -> Self {
        Self {
            nonterminals: grammar.nonterminal_names().clone(),
            terminals: grammar.terminal_names().clone(),
            spellings: grammar.spellings().clone(),
            ..Self::default()
        }
    }

    pub(crate) fn extension(&mut self) -> &mut Extension {
        Arc::make_mut(&mut self.spellings.extension)
    }

    pub(crate) fn nonterminal(&mut self, name: &str) -> NonterminalId {
        NonterminalId::new(intern(&mut self.nonterminals, name))
    }

    pub(crate) fn nonterminal_symbol(&mut self, name: &str) -> SymbolId {
        SymbolId::Nonterminal(self.nonterminal(name))
    }

    pub(crate) fn terminal_symbol(&mut self, name: &str) -> SymbolId {
        SymbolId::Terminal(TerminalId::new(intern(&mut self.terminals, name)))
    }

    /// Adds a rule. If the grammar has it already, adds nothing and returns the earlier one.
    pub(crate) fn add(&mut self, head: NonterminalId, body: &[SymbolId]) -> Option<RuleId> {
        let hash = FxBuildHasher.hash_one((head, body));
        let is_same = |&(_, rule): &(u64, RuleId)| {
            self.heads[rule] == head && self.bodies[rule.index()] == *body
        };
        if let Some(&(_, earlier)) = self.known_rules.find(hash, is_same) {
            return Some(earlier);
        }
        let rule = RuleId::new(self.heads.len());
        self.known_rules
            .insert_unique(hash, (hash, rule), |&(hash, _)| hash);
        self.heads.push(head);
        self.bodies.push(body.iter().copied());
        None
    }

    /// As [`Self::add`], with the rule's probability if it has one. Those of a repeated rule are
    /// added up.
    pub(crate) fn add_with_probability(
        &mut self,
        head: NonterminalId,
        body: &[SymbolId],
        probability: Option<f64>,
    ) -> Option<RuleId> {
        let earlier = self.add(head, body);
        match (earlier, probability) {
            (_, None) => {}
            (None, Some(probability)) => self.probabilities.push(probability),
            (Some(earlier), Some(probability)) => {
                // There is no sum where only some rules have a probability, which callers refuse.
                if let Some(sum) = self.probabilities.get_mut(earlier.index()) {
                    *sum = (*sum + probability).min(1.0);
                }
            }
        }
        earlier
    }

    pub(crate) fn first_head(&self) -> Option<NonterminalId> {
        self.heads.first().copied()
    }

    pub(crate) fn rule_count(&self) -> usize {
        self.heads.len()
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.bodies.items().len()
    }

    /// Numbers the symbols in grammar order, and drops the names that no rule uses.
    pub(crate) fn finish(mut self, start: NonterminalId) -> Grammar {
        let has_probabilities = !self.probabilities.is_empty();
        debug_assert!(!has_probabilities || self.probabilities.len() == self.heads.len());
        let mut nonterminals = Renumbering::new(self.nonterminals);
        let mut terminals = Renumbering::new(self.terminals);
        // Heads come first, so that nonterminals are in the order of their first rules.
        for head in &mut self.heads {
            head.0 = nonterminals.number(head.0);
        }
        let start = NonterminalId(nonterminals.number(start.0));
        for symbol in self.bodies.items_mut() {
            match symbol {
                SymbolId::Nonterminal(id) => id.0 = nonterminals.number(id.0),
                SymbolId::Terminal(id) => id.0 = terminals.number(id.0),
            }
        }
        let by_head = self
            .heads
            .iter()
            .enumerate()
            .map(|(rule, head)| (head.index(), RuleId::new(rule)));
        Grammar(Arc::new(Parts {
            rules_by_head: Lists::grouped(nonterminals.kept.len(), by_head),
            nonterminals: nonterminals.kept,
            terminals: terminals.kept,
            start,
            heads: self.heads,
            bodies: self.bodies,
            probabilities: has_probabilities.then_some(self.probabilities),
            spellings: self.spellings,
            precedence: self.precedence,
            first_stand_in: self.first_stand_in,
            sources: self.sources,
            helpers: OnceLock::new(),
            nullable: OnceLock::new(),
            generating: OnceLock::new(),
            recursion: OnceLock::new(),
        }))
    }
}

/// Looks first, so that a name that is known is not copied.
fn intern(names: &mut Names, name: &str) -> usize {
    match names.get_index_of(name) {
        Some(index) => index,
        None => names.insert_full(name.into()).0,
    }
}

/// Numbers names anew, in the order in which they are asked for.
struct Renumbering {
    /// By old number. A name is moved to `kept` when it gets its new one.
    old_names: Vec<Box<str>>,
    new_numbers: Vec<Option<u32>>,
    kept: Names,
}

impl Renumbering {
    fn new(names: Names) -> Self {
        Self {
            new_numbers: vec![None; names.len()],
            kept: Names::with_capacity_and_hasher(names.len(), FxBuildHasher),
            old_names: names.into_iter().collect(),
        }
    }

    fn number(&mut self, old: u32) -> u32 {
        let old = old as usize;
        if let Some(new) = self.new_numbers[old] {
            return new;
        }
        let new = self.kept.len() as u32;
        self.kept.insert(std::mem::take(&mut self.old_names[old]));
        self.new_numbers[old] = Some(new);
        new
    }
}
