//! The conflicts that precedence leaves, grouped by cause.
//!
//! One careless rule makes a conflict in many states and before many terminals. So two conflicts
//! are in one group if the same rule could be reduced in both.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::base::graph::Graph;
use crate::grammar::{Grammar, RuleId, TerminalId};
use crate::lr::{AugmentedRule, Automaton, Cell, ConflictCounts, Item};

/// The conflicts of a grammar's LALR(1) tables, once its precedence has settled what it can. They
/// are counted as Bison counts them.
#[derive(Clone, Debug)]
pub struct Conflicts {
    /// That of the tables.
    pub(crate) grammar: Grammar,
    /// The largest first.
    pub(crate) groups: Vec<Group>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Group {
    pub(crate) counts: ConflictCounts,
    pub(crate) reduced: BTreeSet<RuleId>,
    /// Each rule in which a terminal could be shifted instead, with the place of that terminal.
    pub(crate) shifted: BTreeSet<(RuleId, usize)>,
    /// `None` is the end of the sentence.
    pub(crate) lookaheads: BTreeSet<Option<TerminalId>>,
}

impl Conflicts {
    /// How many cells of the table have a shift and a reduction.
    pub fn shift_reduce(&self) -> usize {
        self.groups
            .iter()
            .map(|group| group.counts.shift_reduce)
            .sum()
    }

    /// How many reductions have another before them in their cell.
    pub fn reduce_reduce(&self) -> usize {
        self.groups
            .iter()
            .map(|group| group.counts.reduce_reduce)
            .sum()
    }

    pub(crate) fn of(automaton: &Automaton) -> Self {
        let grammar = automaton.grammar.written.clone();
        let cells = automaton.conflicting_cells();
        let mut rivals = Vec::new();
        for pair in cells.iter().flat_map(|cell| cell.reductions.windows(2)) {
            rivals.push((pair[0].index(), pair[1].index()));
            rivals.push((pair[1].index(), pair[0].index()));
        }
        let components = Graph::new(grammar.rule_count(), rivals).components();
        let mut groups = BTreeMap::<u32, Group>::new();
        for cell in &cells {
            groups
                .entry(components.of[cell.reductions[0]])
                .or_default()
                .add(automaton, cell);
        }
        let mut groups = merged_by_shifts(groups.into_values());
        groups.sort_by_key(|group| Reverse(group.counts.shift_reduce + group.counts.reduce_reduce));
        Self { grammar, groups }
    }
}

impl Group {
    fn add(&mut self, automaton: &Automaton, cell: &Cell) {
        self.counts += cell.counts();
        self.reduced.extend(&cell.reductions);
        self.lookaheads.insert(cell.next);
        let after_shift = cell
            .shift
            .iter()
            .flat_map(|&state| &automaton.states[state].kernel);
        for &Item { rule, dot } in after_shift {
            if let AugmentedRule::Written(rule) = rule {
                self.shifted.insert((rule, dot as usize - 1));
            }
        }
    }
}

/// Rules that all compete with the same shifts have one cause too, such as an operator without a
/// level.
fn merged_by_shifts(groups: impl Iterator<Item = Group>) -> Vec<Group> {
    let mut groups: Vec<Group> = groups.collect();
    groups.sort_by_key(|group| Reverse(group.shifted.len()));
    let mut merged: Vec<Group> = Vec::new();
    for group in groups {
        let has_only_shifts =
            |own: &Group| own.counts.reduce_reduce == 0 && !own.shifted.is_empty();
        let covers = |other: &&mut Group| {
            has_only_shifts(other)
                && has_only_shifts(&group)
                && other.shifted.is_superset(&group.shifted)
        };
        match merged.iter_mut().find(covers) {
            Some(other) => {
                other.counts += group.counts;
                other.reduced.extend(group.reduced);
            }
            None => merged.push(group),
        }
    }
    merged
}
