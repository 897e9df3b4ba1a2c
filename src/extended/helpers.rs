//! Adds helpers to a grammar: nonterminals that stand for parts of the user's rules.

use rustc_hash::FxHashMap;

use super::regular::{Automaton, Letter};
use crate::base::characters::{CharSet, as_str};
use crate::base::error::Result;
use crate::base::limits::{Limit, Limits};
use crate::grammar::{
    Builder, Extension, Grammar, Helper, Names, NonterminalId, RuleId, SymbolId, quoted_literal,
};

const SUBJECT: &str = "spelling out the repetitions and classes";

/// The helpers' rules wait here, so that the user's rules come first and keep their numbers.
pub(crate) struct Helpers {
    rules: Vec<(NonterminalId, Vec<SymbolId>)>,
    /// Equal parts share a helper.
    known: FxHashMap<(Helper, Vec<Vec<SymbolId>>), NonterminalId>,
    symbol_count: usize,
    name_bytes: usize,
    limits: Limits,
}

impl Helpers {
    pub(crate) fn new(limits: Limits) -> Self {
        Self {
            rules: Vec::new(),
            known: FxHashMap::default(),
            symbol_count: 0,
            name_bytes: 0,
            limits,
        }
    }

    /// Refuses now what so many more rules and symbols would be refused for.
    pub(crate) fn foresee(&self, rules: u64, symbols: u64) -> Result<()> {
        let rules = rules.saturating_add(self.rules.len() as u64);
        self.limits.check(Limit::Rules, rules, SUBJECT)?;
        let symbols = symbols.saturating_add(self.symbol_count as u64);
        self.limits.check(Limit::Nodes, symbols, SUBJECT)
    }

    /// A new helper, without rules so far.
    pub(crate) fn fresh(
        &mut self,
        builder: &mut Builder,
        name: &str,
        helper: Helper,
    ) -> Result<NonterminalId> {
        let name = unused_name(&builder.nonterminals, name);
        // A name is kept in the grammar and in its map back.
        self.name_bytes += 2 * name.len();
        self.limits.check(Limit::Memory, self.name_bytes, SUBJECT)?;
        builder.extension().helpers.insert((*name).into(), helper);
        Ok(builder.nonterminal(&name))
    }

    pub(crate) fn add_rule(&mut self, head: NonterminalId, body: Vec<SymbolId>) -> Result<()> {
        self.foresee(1, body.len() as u64)?;
        self.symbol_count += body.len();
        self.rules.push((head, body));
        Ok(())
    }

    /// The helper with these bodies. Each body of a star comes after the star itself.
    pub(crate) fn with_bodies(
        &mut self,
        builder: &mut Builder,
        name: &str,
        helper: Helper,
        bodies: Vec<Vec<SymbolId>>,
    ) -> Result<SymbolId> {
        let key = (helper, bodies);
        if let Some(&known) = self.known.get(&key) {
            return Ok(SymbolId::Nonterminal(known));
        }
        let (helper, bodies) = &key;
        let head = self.fresh(builder, name, helper.clone())?;
        for body in bodies {
            let mut body = body.clone();
            if *helper == Helper::Star && !body.is_empty() {
                body.insert(0, SymbolId::Nonterminal(head));
            }
            self.add_rule(head, body)?;
        }
        self.known.insert(key, head);
        Ok(SymbolId::Nonterminal(head))
    }

    /// The helper that derives the characters of `text`.
    pub(crate) fn spelled(&mut self, builder: &mut Builder, text: &str) -> Result<SymbolId> {
        let characters = text.chars().map(|c| builder.terminal_symbol(as_str(c)));
        let bodies = vec![characters.collect()];
        self.with_bodies(
            builder,
            &quoted_literal(text),
            Helper::Literal(text.into()),
            bodies,
        )
    }

    /// A helper for each state, with a rule for each edge. The automaton is deterministic, so each
    /// text that it accepts has one tree.
    pub(crate) fn with_automaton(
        &mut self,
        builder: &mut Builder,
        name: &str,
        helper: Helper,
        automaton: &Automaton,
    ) -> Result<SymbolId> {
        let whole = self.fresh(builder, name, helper)?;
        // A state from which nothing more can come needs no helper.
        let mut heads = vec![Some(whole)];
        for (number, state) in automaton.states.iter().enumerate().skip(1) {
            heads.push(if state.edges.is_empty() {
                None
            } else {
                Some(self.fresh(builder, &format!("{name}@{number}"), Helper::State)?)
            });
        }
        for (state, &head) in automaton.states.iter().zip(&heads) {
            let Some(head) = head else { continue };
            if state.accepts {
                self.add_rule(head, Vec::new())?;
            }
            for (letter, next) in &state.edges {
                let mut body = vec![match letter {
                    Letter::Class(set) => Self::class(builder, &set.to_string(), set),
                    Letter::Literal(text) => builder.terminal_symbol(text),
                    Letter::Name(name) => builder.nonterminal_symbol(name),
                }];
                body.extend(heads[*next].map(SymbolId::Nonterminal));
                self.add_rule(head, body)?;
            }
        }
        Ok(SymbolId::Nonterminal(whole))
    }

    /// The terminal for a class.
    pub(crate) fn class(builder: &mut Builder, name: &str, set: &CharSet) -> SymbolId {
        if let Some(only) = set.only() {
            return builder.terminal_symbol(as_str(only));
        }
        let mut name = name.to_owned();
        if builder.extension().classes.get(&*name) != Some(set) {
            name = unused_name(&builder.terminals, &name);
            let classes = &mut builder.extension().classes;
            classes.insert((*name).into(), set.clone());
        }
        builder.terminal_symbol(&name)
    }

    /// Call this after the user's rules are in `builder`.
    pub(crate) fn finish(self, builder: &mut Builder) {
        let certain = Some(1.0).filter(|_| !builder.probabilities.is_empty());
        for (head, body) in self.rules {
            builder.add_with_probability(head, &body, certain);
        }
    }
}

/// `name`, or else that with a number after it.
pub(super) fn unused_name(names: &Names, name: &str) -> String {
    let numbered = (names.len()..).map(|number| format!("{name}#{number}"));
    let mut candidates = std::iter::once(name.to_owned()).chain(numbered);
    let unused = candidates.find(|candidate| !names.contains(&**candidate));
    unused.unwrap_or_default()
}

/// Makes a grammar again, with other symbols in the place of some.
pub(super) struct Rewriting<'g> {
    old: &'g Grammar,
    pub(super) builder: Builder,
    pub(super) helpers: Helpers,
    replacements: FxHashMap<SymbolId, SymbolId>,
}

impl<'g> Rewriting<'g> {
    /// The ids of `old` keep their meaning in the builder.
    pub(super) fn new(old: &'g Grammar, limits: Limits) -> Self {
        Self {
            old,
            builder: Builder::with_names_of(old),
            helpers: Helpers::new(limits),
            replacements: FxHashMap::default(),
        }
    }

    pub(super) fn extension(&mut self) -> &mut Extension {
        self.builder.extension()
    }

    /// A nonterminal that is replaced loses its rules.
    pub(super) fn replace(&mut self, old: SymbolId, new: SymbolId) {
        self.replacements.insert(old, new);
    }

    pub(super) fn finish(mut self) -> Grammar {
        let old = self.old;
        let replacement = |symbol| self.replacements.get(&symbol).copied();
        let mut kept: Vec<RuleId> = Vec::new();
        for rule in old.rules() {
            let id = RuleId::new(rule.index());
            if replacement(SymbolId::Nonterminal(old.head(id))).is_some() {
                continue;
            }
            let new_symbol = |&symbol: &SymbolId| replacement(symbol).unwrap_or(symbol);
            let body: Vec<SymbolId> = old.body(id).iter().map(new_symbol).collect();
            let builder = &mut self.builder;
            let earlier = builder.add_with_probability(old.head(id), &body, rule.probability());
            if earlier.is_none() {
                kept.push(id);
            }
        }
        // A grammar cannot start from a terminal.
        if let Some(start) = replacement(SymbolId::Nonterminal(old.start_id())) {
            self.helpers.rules.insert(0, (old.start_id(), vec![start]));
        }
        self.builder.sources = old.sources_of(&kept);
        self.builder.precedence = old.precedence().of_rules(&kept);
        self.helpers.finish(&mut self.builder);
        self.builder.finish(old.start_id())
    }
}
