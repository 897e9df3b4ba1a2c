//! Watches the generalised LR parser, for where its stacks fork, merge and die.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::lr_table::LrTable;
use super::trace::Next;
use crate::base::error::Result;
use crate::base::limits::{Limit, Meter};
use crate::grammar::{RuleId, TerminalId};
use crate::lr::{Automaton, Cell, Edge, Glr, Observer, StateId, Vertex};

/// What showing an event costs against the limit on nodes.
const EVENT_NODES: usize = 50;

/// All that happens before one terminal, and its shifts.
pub(crate) type Round = Vec<Event>;

#[derive(Debug)]
pub(crate) enum Event {
    /// A stack has several actions, and goes on with each.
    Fork(Cell),
    Reduce {
        rule: RuleId,
        /// One edge for each of the rule's symbols.
        handle: Vec<Edge>,
        made: Edge,
    },
    Shift {
        from: StateId,
        to: StateId,
    },
    /// The stack that was just made has the same top as another. If it is the same all the way
    /// down, the symbol on top has two derivations.
    Merge {
        state: StateId,
        is_ambiguity: bool,
    },
    /// A stack has no action.
    Die(StateId),
    Accept,
}

struct Watcher<'w> {
    automaton: &'w Automaton,
    next: Option<TerminalId>,
    events: Vec<Event>,
    tops: IndexSet<Vertex>,
    edges: FxHashSet<Edge>,
    /// An edge, and the place here of those above it.
    paths: IndexSet<(Edge, Option<usize>)>,
}

/// The rounds, and whether a stack accepts.
pub(super) fn parse(
    table: &LrTable,
    input: &[Next],
    meter: &mut Meter,
) -> Result<(Vec<Round>, bool)> {
    let mut parser = Glr::new(&table.automaton, meter.clone());
    let mut rounds = Vec::new();
    let mut event_count = 0;
    for next in input {
        let Some(next) = next.column() else {
            rounds.push(parser.tops().map(|top| Event::Die(top.state)).collect());
            return Ok((rounds, false));
        };
        let mut watcher = Watcher {
            automaton: &table.automaton,
            next,
            events: Vec::new(),
            tops: IndexSet::new(),
            edges: FxHashSet::default(),
            paths: IndexSet::new(),
        };
        for top in parser.tops() {
            watcher.meet(top);
        }
        let goes_on = parser.take(next, &mut watcher)?;
        let events = watcher.finish();
        event_count += events.len();
        meter.check(Limit::Nodes, EVENT_NODES * event_count)?;
        rounds.push(events);
        if !goes_on {
            return Ok((rounds, false));
        }
    }
    Ok((rounds, true))
}

impl Watcher<'_> {
    /// Tells whether the top is new.
    fn meet(&mut self, top: Vertex) -> bool {
        if !self.tops.insert(top) {
            return false;
        }
        let cell = self.automaton.cell(top.state, self.next);
        match cell.action_count() {
            0 => self.events.push(Event::Die(top.state)),
            1 => {}
            _ => self.events.push(Event::Fork(cell)),
        }
        true
    }

    /// The shifts wait until all is reduced, so that the stacks stay at one position.
    fn finish(mut self) -> Vec<Event> {
        let mut shifted = FxHashSet::default();
        for top in &self.tops {
            let cell = self.automaton.cell(top.state, self.next);
            if let Some(to) = cell.shift {
                self.events.push(Event::Shift {
                    from: top.state,
                    to,
                });
                if !shifted.insert(to) {
                    self.events.push(Event::Merge {
                        state: to,
                        is_ambiguity: false,
                    });
                }
            }
            self.events.extend(cell.accepts.then_some(Event::Accept));
        }
        self.events
    }
}

impl Observer for Watcher<'_> {
    type Trail = Option<usize>;

    fn popped(&mut self, above: Option<usize>, edge: Edge) -> Option<usize> {
        Some(self.paths.insert_full((edge, above)).0)
    }

    fn reduced(&mut self, rule: RuleId, lowest: Option<usize>, made: Edge) {
        let path = std::iter::successors(lowest, |&place| self.paths[place].1);
        let handle = path.map(|place| self.paths[place].0).collect();
        self.events.push(Event::Reduce { rule, handle, made });
        let is_ambiguity = !self.edges.insert(made);
        if !self.meet(made.above) {
            self.events.push(Event::Merge {
                state: made.above.state,
                is_ambiguity,
            });
        }
    }
}
