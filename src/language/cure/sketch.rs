//! A grammar that a remedy is rewriting. Its new nonterminals get names only at the end, when it is
//! known which of them are left.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::base::graph::Graph;
use crate::grammar::{Builder, Grammar, NonterminalId, SymbolId};

pub(super) type Body = Vec<SymbolId>;

pub(super) struct Sketch<'g> {
    pub(super) old: &'g Grammar,
    /// By head. The old nonterminals keep their ids.
    pub(super) bodies: Vec<Vec<Body>>,
    /// For each nonterminal, the old one that it is named after and listed with.
    models: Vec<NonterminalId>,
}

impl<'g> Sketch<'g> {
    pub(super) fn new(old: &'g Grammar) -> Self {
        let bodies_of = |head| {
            old.rules_of(head)
                .iter()
                .map(|&rule| old.body(rule).to_vec())
                .collect()
        };
        Self {
            old,
            bodies: old.nonterminal_ids().map(bodies_of).collect(),
            models: old.nonterminal_ids().collect(),
        }
    }

    pub(super) fn add_nonterminal(&mut self, model: NonterminalId) -> NonterminalId {
        self.bodies.push(Vec::new());
        self.models.push(model);
        NonterminalId::new(self.bodies.len() - 1)
    }

    /// A nonterminal, and the new ones that are named after it.
    pub(super) fn family(&self, model: NonterminalId) -> Vec<NonterminalId> {
        let all = (0..self.models.len()).map(NonterminalId::new);
        all.filter(|&any| self.models[any] == model).collect()
    }

    /// Writes `new(A)` for each `A` on a right side.
    pub(super) fn replace(&mut self, new: impl Fn(NonterminalId) -> NonterminalId) {
        for symbol in self.bodies.iter_mut().flatten().flatten() {
            if let SymbolId::Nonterminal(own) = symbol {
                *own = new(*own);
            }
        }
    }

    /// Lets the first of several `members` stand for them all if they have the same rules but for
    /// such names. This is how the states of an automaton are minimised: all are alike until they
    /// are told apart.
    pub(super) fn merge_alike(&mut self, members: &[NonterminalId]) {
        let mut leaders: Vec<NonterminalId> =
            (0..self.bodies.len()).map(NonterminalId::new).collect();
        for &member in members {
            leaders[member] = members[0];
        }
        loop {
            let led = |symbol: &SymbolId| match *symbol {
                SymbolId::Nonterminal(own) => SymbolId::Nonterminal(leaders[own]),
                terminal => terminal,
            };
            let mut first_with = FxHashMap::default();
            let mut next = leaders.clone();
            for &member in members {
                let rules: BTreeSet<Body> = self.bodies[member]
                    .iter()
                    .map(|body| body.iter().map(led).collect())
                    .collect();
                next[member] = *first_with.entry((leaders[member], rules)).or_insert(member);
            }
            if next == leaders {
                break;
            }
            leaders = next;
        }
        self.replace(|own| leaders[own]);
        let start = self.old.start_id();
        for &member in members
            .iter()
            .filter(|&&own| leaders[own] != own && own != start)
        {
            self.bodies[member].clear();
        }
    }

    /// The useful rules. A new nonterminal is `E1` or `expr_1`, and comes after its model.
    pub(super) fn finish(self) -> Grammar {
        let old = self.old;
        let is_used = self.used();
        let order: Vec<NonterminalId> = old
            .nonterminal_ids()
            .flat_map(|model| self.by_levels(model))
            .filter(|&own| is_used[own])
            .collect();
        let mut builder = Builder::with_names_of(old);
        let mut ids = self.models.clone();
        for &own in order.iter().filter(|&&own| self.models[own] != own) {
            let name = free_name(&builder, old.nonterminal_name(self.models[own]));
            ids[own] = builder.nonterminal(&name);
        }
        for head in order {
            for body in &self.bodies[head] {
                let named = |symbol: &SymbolId| {
                    symbol
                        .nonterminal()
                        .map_or(*symbol, |own| SymbolId::Nonterminal(ids[own]))
                };
                builder.add(ids[head], &Vec::from_iter(body.iter().map(named)));
            }
        }
        builder.finish(old.start_id()).trimmed()
    }

    /// A family, with those first that unit rules lead through.
    fn by_levels(&self, model: NonterminalId) -> IndexSet<NonterminalId> {
        let next_level = |&own: &NonterminalId| match self.bodies[own].last()?[..] {
            [SymbolId::Nonterminal(next)] if self.models[next] == model => Some(next),
            _ => None,
        };
        let family = self.family(model);
        let levels = std::iter::successors(Some(model), next_level).take(family.len());
        levels.chain(family).collect()
    }

    fn used(&self) -> Vec<bool> {
        let edges = self.bodies.iter().enumerate().flat_map(|(head, bodies)| {
            let used = bodies
                .iter()
                .flatten()
                .filter_map(|symbol| symbol.nonterminal());
            used.map(move |own| (head, own.index()))
        });
        Graph::new(self.bodies.len(), edges).reachable(self.old.start_id().index())
    }
}

fn free_name(builder: &Builder, model: &str) -> String {
    let stem = model.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_' || c == '\'');
    let joint = if stem.chars().count() == 1 { "" } else { "_" };
    let mut names = (1..).map(|number| format!("{stem}{joint}{number}"));
    let is_free = |name: &String| {
        !builder.nonterminals.contains(&**name) && !builder.terminals.contains(&**name)
    };
    names.find(is_free).unwrap_or_default()
}
