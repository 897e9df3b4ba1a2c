//! The LR automata as the Dragon book defines them: an item has one lookahead, and LALR merges
//! afterwards.

use std::collections::{BTreeMap, BTreeSet};

use cykforest::{Grammar, Method};

/// `$` is the end of the sentence.
type Name = String;
/// A rule, which is `None` for the added one; a dot; and a lookahead.
type Item = (Option<usize>, usize, Name);
pub(crate) type Core = BTreeSet<(Option<usize>, usize)>;

/// What is known of a state without numbering it.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct State {
    pub(crate) core: Core,
    pub(crate) reductions: BTreeSet<(Name, usize)>,
    pub(crate) successors: BTreeMap<Name, Core>,
}

struct Rules {
    start: Vec<Name>,
    rules: Vec<(Name, Vec<Name>)>,
    /// The empty name stands for the empty string.
    first: BTreeMap<Name, BTreeSet<Name>>,
}

impl Rules {
    fn new(grammar: &Grammar) -> Self {
        let rules = grammar.rules().map(|rule| {
            (
                rule.head().to_owned(),
                rule.body().map(|own| own.name().to_owned()).collect(),
            )
        });
        let mut own = Self {
            start: vec![grammar.start().to_owned()],
            rules: rules.collect(),
            first: grammar
                .nonterminals()
                .map(|name| (name.to_owned(), BTreeSet::new()))
                .collect(),
        };
        loop {
            let before = own.first.clone();
            for (head, body) in own.rules.clone() {
                let more = own.first_of(&body, "");
                own.first.get_mut(&head).unwrap().extend(more);
            }
            if own.first == before {
                return own;
            }
        }
    }

    fn first_of(&self, symbols: &[Name], after: &str) -> BTreeSet<Name> {
        let Some((symbol, rest)) = symbols.split_first() else {
            return [after.to_owned()].into();
        };
        let mut first = self
            .first
            .get(symbol)
            .cloned()
            .unwrap_or([symbol.clone()].into());
        if first.remove("") {
            first.extend(self.first_of(rest, after));
        }
        first
    }

    fn after_dot(&self, (rule, dot, _): &Item) -> &[Name] {
        &rule.map_or(&self.start, |rule| &self.rules[rule].1)[*dot..]
    }

    fn closure(&self, mut items: BTreeSet<Item>) -> BTreeSet<Item> {
        let mut pending = Vec::from_iter(items.clone());
        while let Some(item) = pending.pop() {
            let Some((next, rest)) = self.after_dot(&item).split_first() else {
                continue;
            };
            for rule in (0..self.rules.len()).filter(|&rule| self.rules[rule].0 == *next) {
                for lookahead in self.first_of(rest, &item.2) {
                    if items.insert((Some(rule), 0, lookahead.clone())) {
                        pending.push((Some(rule), 0, lookahead));
                    }
                }
            }
        }
        items
    }

    fn successors(&self, items: &BTreeSet<Item>) -> BTreeMap<Name, BTreeSet<Item>> {
        let mut kernels = BTreeMap::<Name, BTreeSet<Item>>::new();
        for item in items {
            if let Some(next) = self.after_dot(item).first() {
                kernels.entry(next.clone()).or_default().insert((
                    item.0,
                    item.1 + 1,
                    item.2.clone(),
                ));
            }
        }
        kernels
            .into_iter()
            .map(|(name, kernel)| (name, self.closure(kernel)))
            .collect()
    }
}

/// The grammar must have no useless rule.
pub(crate) fn states(grammar: &Grammar, method: Method) -> Vec<State> {
    let rules = Rules::new(grammar);
    let core =
        |items: &BTreeSet<Item>| -> Core { items.iter().map(|item| (item.0, item.1)).collect() };
    let mut canonical = BTreeSet::new();
    let mut pending = vec![rules.closure([(None, 0, "$".to_owned())].into())];
    while let Some(items) = pending.pop() {
        if canonical.insert(items.clone()) {
            pending.extend(rules.successors(&items).into_values());
        }
    }
    let mut merged = BTreeMap::<Core, BTreeSet<Item>>::new();
    for items in &canonical {
        merged.entry(core(items)).or_default().extend(items.clone());
    }
    // FOLLOW of a nonterminal is every lookahead that its items have anywhere.
    let follow = |rule: usize| {
        let has_head = |item: &&Item| {
            item.0
                .is_some_and(|own| rules.rules[own].0 == rules.rules[rule].0)
        };
        canonical
            .iter()
            .flatten()
            .filter(has_head)
            .map(|item| item.2.clone())
            .collect()
    };
    let state = |items: &BTreeSet<Item>| {
        let mut reductions = BTreeSet::new();
        for item in items.iter().filter(|item| rules.after_dot(item).is_empty()) {
            let Some(rule) = item.0 else { continue };
            let lookaheads: Vec<Name> = match method {
                Method::Lr0 => grammar
                    .terminals()
                    .chain(["$"])
                    .map(str::to_owned)
                    .collect(),
                Method::Slr1 => follow(rule),
                _ => vec![item.2.clone()],
            };
            reductions.extend(lookaheads.into_iter().map(|next| (next, rule)));
        }
        let successors = rules
            .successors(items)
            .into_iter()
            .map(|(name, next)| (name, core(&next)));
        State {
            core: core(items),
            reductions,
            successors: successors.collect(),
        }
    };
    let mut states: Vec<State> = match method {
        Method::Lr1 => canonical.iter().map(state).collect(),
        _ => merged.values().map(state).collect(),
    };
    states.sort();
    states
}
