//! Searches outward from LALR(1) conflicts (Isradisaikul and Myers, "Finding counterexamples from
//! parsing conflicts", 2015).
//!
//! Two parsers take the two sides of a conflict and then read the same symbols, nonterminals
//! included. What lies to the left is filled in only when a reduction needs it. Unlike the paper's
//! search, this one tracks states, not items, stops as soon as the two stacks are equal, and then
//! completes the symbols to a whole sentence.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use super::completion::completion;
use super::method::{Case, Finding, Lalr, Method};
use crate::base::bits;
use crate::base::effort::{Effort, Stop, within_limits};
use crate::base::lists::Lists;
use crate::grammar::{Lookaheads, RuleId, SymbolId};
use crate::lr::{AugmentedRule, Automaton, Conflict, ConflictKind, StateId};

const CONFIGURATION_STEPS: usize = 400;
/// Twice what one takes, as the table of them grows by doubling.
const CONFIGURATION_BYTES: usize = 1_000;
const DEEPEST_STACK: usize = 40;
const MOST_CONFLICTS: usize = 100_000;

#[derive(Default)]
pub(super) struct FromConflicts {
    /// Made on the first turn on which the automaton is there.
    frontier: Option<Frontier>,
}

impl Method for FromConflicts {
    fn advance(&mut self, case: &Case, effort: &mut Effort) -> Result<Finding, Stop> {
        let automaton = match case.lalr.get() {
            _ if let Some(settled) = &case.settled => &settled.automaton,
            Some(Lalr::Built(automaton)) => automaton,
            Some(Lalr::TooLarge) => return Ok(Finding::Nothing),
            // The LR(1) test may have built it by the next turn.
            None => return Err(Stop::Spent),
        };
        let frontier = self.frontier.get_or_insert_with(|| {
            let mut frontier = Frontier::new(automaton);
            frontier.start_from(automaton.conflicts());
            frontier
        });
        frontier.search(automaton, case, effort)
    }
}

/// A best-first search through configurations.
pub(super) struct Frontier {
    /// The transitions into each state. The first comes from nearer to the initial state.
    predecessors: Lists<(StateId, SymbolId)>,
    first_sets: Lookaheads,
    seen: IndexMap<Configuration, Origin, FxBuildHasher>,
    queue: BinaryHeap<Reverse<Queued>>,
    /// Whether a witness must have the conflict's own lookahead, and not just its two actions.
    pub(super) is_exact: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    /// The cost so far, and the depth of the stacks as a guess at the cost to come.
    estimate: u64,
    /// The configuration's place in [`Frontier::seen`].
    index: usize,
}

/// Two parsers, numbered 0 and 1, that have read the same symbols.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    /// Both start with the same state: the leftmost that is known.
    stacks: [Vec<StateId>; 2],
    /// What the reductions since the last shift allow to come next; `None` allows anything.
    lookaheads: Option<Vec<u64>>,
    /// Reductions that must come first.
    due: Vec<DueReduction>,
    /// The parsers that may still reduce before the next shift. The first is done before the second
    /// starts, or each configuration would be reached in many orders.
    may_reduce: [bool; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct DueReduction {
    parser: usize,
    rule: RuleId,
}

/// How a configuration was reached.
#[derive(Clone, Copy)]
struct Origin {
    /// A place in [`Frontier::seen`]; `None` for a conflict itself.
    parent: Option<usize>,
    growth: Growth,
    /// The symbols that were read, and the terminals of their shortest sentences, counted together.
    cost: u64,
}

/// What a move adds to the symbols that both parsers have read.
#[derive(Clone, Copy)]
enum Growth {
    None,
    Before(SymbolId),
    After(SymbolId),
}

impl Configuration {
    /// Parser 0 is to reduce. Parser 1 is to make the other reduction, or else to shift.
    fn at(conflict: Conflict) -> Self {
        let reductions = match conflict.kind {
            ConflictKind::ShiftReduce(rule) => vec![rule],
            ConflictKind::ReduceReduce(first, second) => vec![first, second],
        };
        let mut due = Vec::new();
        for reduction in reductions {
            // A parser that is to accept just waits for the other to come to the same stack.
            if let AugmentedRule::Written(rule) = reduction {
                let parser = due.len();
                due.push(DueReduction { parser, rule });
            }
        }
        Self {
            stacks: [vec![conflict.state], vec![conflict.state]],
            lookaheads: Some(conflict.lookaheads),
            may_reduce: [true, due.len() == 2],
            due,
        }
    }

    /// Whether the parsers have come to one stack by their two ways.
    fn has_met(&self) -> bool {
        self.due.is_empty() && self.stacks[0] == self.stacks[1]
    }

    fn top(&self, parser: usize) -> StateId {
        let stack = &self.stacks[parser];
        stack[stack.len() - 1]
    }
}

impl Frontier {
    pub(super) fn new(automaton: &Automaton) -> Self {
        debug_assert_eq!(automaton.k, 1, "lookaheads are compared with FIRST");
        let mut transitions = Vec::new();
        for (from, state) in automaton.states.iter().enumerate() {
            for &(symbol, to) in &state.transitions {
                transitions.push((to.index(), (StateId::new(from), symbol)));
            }
        }
        Self {
            predecessors: Lists::grouped(automaton.states.len(), transitions),
            first_sets: Lookaheads::exact(&automaton.grammar.written),
            seen: IndexMap::default(),
            queue: BinaryHeap::new(),
            is_exact: false,
        }
    }

    /// Forgets any earlier search.
    pub(super) fn start_from(&mut self, conflicts: impl Iterator<Item = Conflict>) {
        self.seen.clear();
        self.queue.clear();
        let origin = Origin {
            parent: None,
            growth: Growth::None,
            cost: 0,
        };
        for conflict in conflicts.take(MOST_CONFLICTS) {
            self.add(Configuration::at(conflict), origin);
        }
    }

    pub(super) fn search(
        &mut self,
        automaton: &Automaton,
        case: &Case,
        effort: &mut Effort,
    ) -> Result<Finding, Stop> {
        let longest = case.search.longest_sample();
        while let Some(&Reverse(Queued { index, .. })) = self.queue.peek() {
            effort.hold(self.seen.len() * CONFIGURATION_BYTES)?;
            let Some((current, &origin)) = self.seen.get_index(index) else {
                break;
            };
            let awaits_terminal = |allowed: &Vec<u64>| !bits::contains(allowed, Lookaheads::END);
            let has_met = current.has_met()
                && !(self.is_exact && current.lookaheads.as_ref().is_some_and(awaits_terminal));
            let moves = if has_met {
                Vec::new()
            } else {
                self.moves(automaton, current)
            };
            effort.spend((CONFIGURATION_STEPS + current.stacks[0].len()) * (1 + moves.len()))?;
            // It leaves the queue only once it is paid for, so the next turn goes on from here.
            self.queue.pop();

            // Merged states allow more than the grammar does, so parsing has the last word.
            if has_met
                && let Some(form) = self.sentential_form(automaton, case, index)
                && let Some(sentence) = within_limits(case.shortest.sentence(&form))?
                && sentence.len() <= longest
                && case.is_witness(&sentence, effort)?
            {
                return Ok(Finding::Ambiguous(sentence));
            }

            for (next, growth) in moves {
                let cost = origin.cost.saturating_add(match growth {
                    Growth::None => 0,
                    Growth::Before(symbol) | Growth::After(symbol) => {
                        1 + case.shortest.length(symbol)
                    }
                });
                // A terminal costs 2.
                let is_short = cost / 2 <= longest as u64;
                if is_short && next.stacks.iter().all(|stack| stack.len() <= DEEPEST_STACK) {
                    let parent = Some(index);
                    self.add(
                        next,
                        Origin {
                            parent,
                            growth,
                            cost,
                        },
                    );
                }
            }
        }
        Ok(Finding::Nothing)
    }

    fn add(&mut self, configuration: Configuration, origin: Origin) {
        let depth: usize = configuration.stacks.iter().map(Vec::len).sum();
        if let Entry::Vacant(entry) = self.seen.entry(configuration) {
            self.queue.push(Reverse(Queued {
                estimate: origin.cost.saturating_add(depth as u64),
                index: entry.index(),
            }));
            entry.insert(origin);
        }
    }

    fn moves(
        &self,
        automaton: &Automaton,
        current: &Configuration,
    ) -> Vec<(Configuration, Growth)> {
        if !current.due.is_empty() {
            return self.reduce(automaton, current);
        }
        let mut moves = Vec::new();

        // One parser reduces.
        for parser in (0..2).filter(|&parser| current.may_reduce[parser]) {
            for reduction in &automaton.states[current.top(parser)].reductions {
                let AugmentedRule::Written(rule) = reduction.rule else {
                    continue;
                };
                let lookaheads = match &current.lookaheads {
                    Some(allowed) => bits::intersection(allowed, &reduction.lookaheads),
                    None => reduction.lookaheads.clone(),
                };
                if bits::is_empty(&lookaheads) {
                    continue;
                }
                let chosen = Configuration {
                    stacks: current.stacks.clone(),
                    lookaheads: Some(lookaheads),
                    due: vec![DueReduction { parser, rule }],
                    may_reduce: [parser == 0, current.may_reduce[1]],
                };
                moves.extend(self.reduce(automaton, &chosen));
            }
        }

        // Both shift the same symbol.
        for &(symbol, first_top) in &automaton.states[current.top(0)].transitions {
            if let Some(second_top) = automaton.goto(current.top(1), symbol)
                && self.may_come_next(symbol, current)
            {
                let shifted = Configuration {
                    stacks: [
                        [&current.stacks[0][..], &[first_top]].concat(),
                        [&current.stacks[1][..], &[second_top]].concat(),
                    ],
                    lookaheads: None,
                    due: Vec::new(),
                    may_reduce: [true; 2],
                };
                moves.push((shifted, Growth::After(symbol)));
            }
        }
        moves
    }

    fn may_come_next(&self, symbol: SymbolId, current: &Configuration) -> bool {
        let Some(allowed) = &current.lookaheads else {
            return true;
        };
        match symbol {
            SymbolId::Terminal(next) => bits::contains(allowed, self.first_sets.column(next)),
            // Its shortest sentence may start with another terminal.
            SymbolId::Nonterminal(_) if self.is_exact && bits::count(allowed) == 1 => false,
            SymbolId::Nonterminal(next) => {
                bits::intersects(allowed, self.first_sets.first.row(next.index()))
            }
        }
    }

    /// Makes the first due reduction, or works towards it if too little of the stack is known.
    fn reduce(
        &self,
        automaton: &Automaton,
        current: &Configuration,
    ) -> Vec<(Configuration, Growth)> {
        let DueReduction { parser, rule } = current.due[0];
        let grammar = &automaton.grammar.written;
        let stack = &current.stacks[parser];
        let popped = grammar.body(rule).len();
        if stack.len() <= popped {
            return self.extend_leftwards(current);
        }
        let kept = stack.len() - popped;
        let head = SymbolId::Nonterminal(grammar.head(rule));
        let Some(top) = automaton.goto(stack[kept - 1], head) else {
            unreachable!("the state that predicted a rule has a transition on its head");
        };
        let mut next = current.clone();
        next.due.remove(0);
        next.stacks[parser].truncate(kept);
        next.stacks[parser].push(top);
        vec![(next, Growth::None)]
    }

    /// Puts each state that could come before the known ones under both stacks.
    fn extend_leftwards(&self, current: &Configuration) -> Vec<(Configuration, Growth)> {
        let leftmost = current.stacks[0][0];
        debug_assert_eq!(leftmost, current.stacks[1][0]);
        let mut moves = Vec::new();
        for &(state, symbol) in &self.predecessors[leftmost.index()] {
            let mut next = current.clone();
            for stack in &mut next.stacks {
                stack.insert(0, state);
            }
            moves.push((next, Growth::Before(symbol)));
        }
        moves
    }

    /// The symbols that both parsers read, with a way to them from the start and a way from them to
    /// the end.
    fn sentential_form(
        &self,
        automaton: &Automaton,
        case: &Case,
        index: usize,
    ) -> Option<Vec<SymbolId>> {
        let (met, origin) = self.seen.get_index(index)?;
        let parent_of = |origin: &&Origin| origin.parent.map(|parent| &self.seen[parent]);
        let back_to_conflict = Vec::from_iter(std::iter::successors(Some(origin), parent_of));
        let mut form = VecDeque::new();
        for origin in back_to_conflict.iter().rev() {
            match origin.growth {
                Growth::Before(symbol) => form.push_front(symbol),
                Growth::After(symbol) => form.push_back(symbol),
                Growth::None => {}
            }
        }
        // Only the initial state has no predecessor.
        let mut stack = VecDeque::from(met.stacks[0].clone());
        while let Some(&(state, symbol)) = self.predecessors[stack[0].index()].first() {
            stack.push_front(state);
            form.push_front(symbol);
        }
        let rest = completion(automaton, &case.shortest, stack.make_contiguous())?;
        Some(form.into_iter().chain(rest).collect())
    }
}
