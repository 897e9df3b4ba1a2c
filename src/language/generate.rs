//! Lists a language's sentences, shortest first and each once, in memory that does not grow with
//! their number.
//!
//! For each length it walks the tree of prefixes. After a prefix, a *goal* is a part that must
//! derive an exact number of terminals next. Only goals that can be met are made, so no branch of
//! the walk is a dead end. Goals are found as an Earley parser finds items: `expand` predicts, and
//! `complete` completes.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lengths::Lengths;
use super::pairs::{Part, PartId};
use crate::base::characters::as_str;
use crate::base::error::Result;
use crate::base::id;
use crate::base::limits::{Limit, Limits, Meter};
use crate::grammar::{Grammar, Shortest, SymbolId};

id!(GoalId);
id!(CallId);

const GOAL_STEPS: usize = 40;

impl Grammar {
    /// The sentences of up to `max_length` terminals, or all of them: shortest first, alphabetical
    /// within a length, each once. After an [`Error::Limit`](crate::Error::Limit) or an
    /// [`Error::Cancelled`](crate::Error::Cancelled) the iterator ends.
    ///
    /// ```
    /// let grammar: cykforest::Grammar = "S -> a S b | ~".parse()?;
    /// let sentences: Result<Vec<_>, _> = grammar.sentences(4, Default::default()).collect();
    /// assert_eq!(sentences?, [vec![], vec!["a", "b"], vec!["a", "a", "b", "b"]]);
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    pub fn sentences(
        &self,
        max_length: impl Into<Option<usize>>,
        limits: Limits,
    ) -> impl Iterator<Item = Result<Vec<&str>>> {
        let shortest = Shortest::new(self, limits).length(SymbolId::Nonterminal(self.start_id()));
        let mut longest = self.longest_sentence().unwrap_or(u64::MAX);
        if let Some(max_length) = max_length.into() {
            longest = longest.min(max_length as u64);
        }
        let lengths = Lengths::new(&self.trimmed());
        let mut walk = PrefixWalk {
            names: self.names_for(&lengths.pairs.grammar),
            lengths,
            lengths_to_come: shortest..=longest,
            goals: Vec::new(),
            calls: Vec::new(),
            branchings: Vec::new(),
            prefix: Vec::new(),
            known: FxHashMap::default(),
        };
        let mut has_ended = false;
        std::iter::from_fn(move || {
            if has_ended {
                return None;
            }
            let next = walk.next_sentence(limits).transpose();
            has_ended = !matches!(next, Some(Ok(_)));
            next
        })
    }

    /// This grammar's own strings for the terminals of `part_of_it`.
    pub(super) fn names_for(&self, part_of_it: &Self) -> Vec<&str> {
        part_of_it
            .terminals()
            .filter_map(|name| self.terminal_named(name))
            .map(|terminal| self.terminal_name(terminal))
            .collect()
    }
}

/// A depth-first walk. Goals and calls are stacks, which are cut back when the walk backs up.
struct PrefixWalk<'g> {
    lengths: Lengths,
    names: Vec<&'g str>,
    lengths_to_come: RangeInclusive<u64>,
    /// The first is the whole sentence.
    goals: Vec<Goal>,
    calls: Vec<Call>,
    /// One for each terminal of the prefix, and one for the next.
    branchings: Vec<Branching<'g>>,
    prefix: Vec<&'g str>,
    /// The goals that start where the prefix ends.
    known: FxHashMap<Target, GoalId>,
}

/// A part, and how many terminals it is to derive.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Target {
    part: PartId,
    length: u32,
}

/// A target at one place in the sentence.
struct Goal {
    target: Target,
    /// The head of the list of calls that wait for this goal.
    last_call: Option<CallId>,
}

/// What follows when a goal is met: first `then`, if any, and with that the goal `caller` is met.
#[derive(Clone, Copy)]
struct Call {
    caller: GoalId,
    then: Option<Target>,
    /// The next in the list of calls to the same goal.
    earlier: Option<CallId>,
}

/// The ways to go on from one prefix.
struct Branching<'g> {
    /// The terminals left to try, last first, each with its goal.
    terminals: Vec<(Next<'g>, GoalId)>,
    /// How many goals and calls belong to this prefix and the shorter ones.
    goals_end: usize,
    calls_end: usize,
}

/// What can come next: a terminal, or each character in a range of a class.
enum Next<'g> {
    Name(&'g str),
    Characters(RangeInclusive<char>),
}

impl<'g> Next<'g> {
    fn first(&self) -> &'g str {
        match self {
            Self::Name(name) => name,
            Self::Characters(range) => as_str(*range.start()),
        }
    }

    fn without_first(self) -> Option<Self> {
        let Self::Characters(mut range) = self else {
            return None;
        };
        range.next();
        (!range.is_empty()).then_some(Self::Characters(range))
    }
}

impl<'g> PrefixWalk<'g> {
    /// Each sentence has the whole of the limits.
    fn next_sentence(&mut self, limits: Limits) -> Result<Option<Vec<&'g str>>> {
        // A sentence can come without a step, so the meter alone would not see the flag.
        limits.check_cancelled()?;
        let meter = &mut Lengths::meter(limits);
        loop {
            let depth = self.branchings.len();
            let Some(branching) = self.branchings.last_mut() else {
                // The sentences of one length are done.
                let Some(length) = self.lengths_to_come.next() else {
                    return Ok(None);
                };
                self.lengths
                    .grow(usize::try_from(length).unwrap_or(usize::MAX), meter)?;
                if self.lengths.has(self.lengths.pairs.start(), length as u32) {
                    if length == 0 {
                        return Ok(Some(Vec::new()));
                    }
                    self.begin(length as u32, meter)?;
                }
                continue;
            };
            let Some((next, goal)) = branching.terminals.pop() else {
                self.branchings.pop();
                continue;
            };
            let name = next.first();
            branching
                .terminals
                .extend(next.without_first().map(|rest| (rest, goal)));
            self.goals.truncate(branching.goals_end);
            self.calls.truncate(branching.calls_end);
            self.prefix.truncate(depth - 1);
            self.prefix.push(name);
            if self.prefix.len() == self.goals[0].target.length as usize {
                return Ok(Some(self.prefix.clone()));
            }
            self.complete(goal, meter)?;
        }
    }

    /// Makes the branching of the empty prefix.
    fn begin(&mut self, length: u32, meter: &mut Meter) -> Result<()> {
        self.goals.clear();
        self.calls.clear();
        self.known.clear();
        let part = self.lengths.pairs.start();
        self.goal_for(Target { part, length });
        self.expand(0, meter)
    }

    /// Makes the branching that follows when a terminal's goal is met.
    fn complete(&mut self, goal: GoalId, meter: &mut Meter) -> Result<()> {
        self.known.clear();
        let first_new = self.goals.len();
        let mut met = vec![goal];
        let mut seen = FxHashSet::default();
        while let Some(goal) = met.pop() {
            let mut next_call = self.goals[goal].last_call;
            while let Some(id) = next_call {
                meter.spend(GOAL_STEPS)?;
                let call = self.calls[id];
                if let Some(rest) = call.then {
                    self.call(rest, call.caller, None);
                } else if seen.insert(call.caller) {
                    met.push(call.caller);
                }
                next_call = call.earlier;
            }
        }
        self.expand(first_new, meter)
    }

    /// Breaks down the goals from `first_new` on until only terminals are left.
    fn expand(&mut self, first_new: usize, meter: &mut Meter) -> Result<()> {
        let mut terminals = Vec::new();
        // Each with what must follow it.
        let mut subgoals: Vec<(Target, Option<Target>)> = Vec::new();
        let mut index = first_new;
        while index < self.goals.len() {
            let goal = GoalId::new(index);
            let Target { part, length } = self.goals[goal].target;
            let target = |part, length| Target { part, length };
            for other in self.lengths.pairs.included(part) {
                if self.lengths.has(other, length) {
                    subgoals.push((target(other, length), None));
                }
            }
            match self.lengths.pairs.parts[part] {
                Part::Terminal(terminal) => match self.lengths.pairs.grammar.class(terminal) {
                    Some(block) => {
                        terminals.extend(block.ranges().map(|own| (Next::Characters(own), goal)))
                    }
                    None => terminals.push((Next::Name(self.names[terminal]), goal)),
                },
                Part::Pair(first, rest) => {
                    for split in self.lengths.splits(part, length) {
                        subgoals.push((target(first, split), Some(target(rest, length - split))));
                    }
                }
                Part::Choice(_) | Part::Empty => {}
            }
            meter.spend(GOAL_STEPS * (1 + subgoals.len()))?;
            let bytes = size_of_val(&self.goals[..]) + size_of_val(&self.calls[..]);
            meter.check(Limit::Memory, bytes)?;
            for (subgoal, then) in subgoals.drain(..) {
                self.call(subgoal, goal, then);
            }
            index += 1;
        }
        debug_assert!(!terminals.is_empty(), "no branch is a dead end");
        terminals.sort_unstable_by_key(|(next, _)| Reverse(next.first()));
        self.branchings.push(Branching {
            terminals,
            goals_end: self.goals.len(),
            calls_end: self.calls.len(),
        });
        Ok(())
    }

    fn call(&mut self, target: Target, caller: GoalId, then: Option<Target>) {
        let goal = self.goal_for(target);
        let earlier = self.goals[goal].last_call;
        self.goals[goal].last_call = Some(CallId::new(self.calls.len()));
        self.calls.push(Call {
            caller,
            then,
            earlier,
        });
    }

    /// Finds or adds the goal that starts where the prefix ends.
    fn goal_for(&mut self, target: Target) -> GoalId {
        let new = GoalId::new(self.goals.len());
        let goal = *self.known.entry(target).or_insert(new);
        if goal == new {
            self.goals.push(Goal {
                target,
                last_call: None,
            });
        }
        goal
    }
}
