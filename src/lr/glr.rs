//! The generalised LR parser (Tomita, "An efficient context-free parsing algorithm for natural
//! languages", 1985): at a conflict it takes every action.
//!
//! Its stacks share their common parts in a graph. A *vertex* is a state at a position of the
//! sentence, and has an edge to each vertex that is below it on some stack. After `x + x + x`:
//!
//! ```text
//!     0 ◀─E─ 1 ◀─+─ 3 ◀─E─ 4 ◀─+─ 3 ◀─x─ 2        one stack has shifted the second `+`,
//!     ▲                           │
//!     └─────────E───────── 1 ◀─+──┘               and one has reduced before it
//! ```
//!
//! Tomita follows each path of a reduction by itself, and misses some where rules are empty. Here a
//! reduction goes down one edge at a time and waits at each vertex for edges that come later, as an
//! Earley item waits. So any grammar will do, and the time is at most cubic.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Automaton, Forbidden, StateId};
use super::item::AugmentedRule;
use crate::base::error::Result;
use crate::base::limits::{Limit, Meter};
use crate::base::{bits, id};
use crate::grammar::{Lookaheads, RuleId, SymbolId, TerminalId};

/// The steps that taking a reduction down one edge costs.
const EDGE_STEPS: usize = 60;
/// What a vertex, an edge or a waiting reduction takes, about.
const ENTRY_BYTES: usize = 48;

id!(VertexId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Vertex {
    pub(crate) state: StateId,
    /// How many terminals have been shifted.
    pub(crate) position: u32,
}

/// A symbol on a stack, between two states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub(crate) below: Vertex,
    pub(crate) symbol: SymbolId,
    pub(crate) above: Vertex,
}

/// Is told of the parser's work.
pub(crate) trait Observer {
    /// What it keeps of the edges that a reduction has gone down. Reductions with equal trails go
    /// on as one.
    type Trail: Copy + Default + Eq + Hash;

    fn popped(&mut self, trail: Self::Trail, edge: Edge) -> Self::Trail;

    /// `edge` has the rule's head. It may have been there already.
    fn reduced(&mut self, rule: RuleId, trail: Self::Trail, edge: Edge);
}

/// For a parser that only recognises.
impl Observer for () {
    type Trail = ();

    fn popped(&mut self, (): (), _: Edge) {}

    fn reduced(&mut self, _: RuleId, (): (), _: Edge) {}
}

/// A reduction under way.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Popping<T> {
    rule: RuleId,
    /// How many of the rule's symbols are still on the stack.
    left: usize,
    trail: T,
}

pub(crate) struct Glr<'a> {
    automaton: &'a Automaton,
    /// Those of the present position come last.
    vertices: Vec<Vertex>,
    /// For each vertex, those that are right below it.
    below: Vec<Vec<VertexId>>,
    first_of_position: usize,
    edge_count: usize,
    meter: Meter,
}

/// The reductions before one lookahead.
struct Round<T> {
    column: usize,
    /// The vertices of this position, and their edges.
    tops: FxHashMap<StateId, VertexId>,
    edges: FxHashSet<(VertexId, VertexId)>,
    pending: Vec<(VertexId, Popping<T>)>,
    seen: FxHashSet<(VertexId, Popping<T>)>,
    /// The reductions that have come to a vertex of this position, which may yet get more edges.
    waiting: FxHashMap<VertexId, Vec<Popping<T>>>,
}

impl<'a> Glr<'a> {
    pub(crate) fn new(automaton: &'a Automaton, meter: Meter) -> Self {
        Self {
            automaton,
            vertices: vec![Vertex {
                state: StateId::new(0),
                position: 0,
            }],
            below: vec![Vec::new()],
            first_of_position: 0,
            edge_count: 0,
            meter,
        }
    }

    /// Reduces all that can be before `next`, and then shifts it; `None` is the end of the
    /// sentence. If no stack can take it, tells so, and [`Self::could_take`] can be asked about
    /// others.
    pub(crate) fn take(
        &mut self,
        next: Option<TerminalId>,
        observer: &mut impl Observer,
    ) -> Result<bool> {
        self.reduce(next, observer)?;
        if !self.is_ready_for(next) {
            return Ok(false);
        }
        if let Some(terminal) = next {
            self.shift(terminal);
        }
        Ok(true)
    }

    /// Whether [`Self::take`] would succeed. It shifts nothing.
    pub(crate) fn could_take(&mut self, next: Option<TerminalId>) -> Result<bool> {
        self.undo_reductions();
        self.reduce(next, &mut ())?;
        Ok(self.is_ready_for(next))
    }

    /// After `next` could not be taken: the `%nonassoc` that stopped a stack, if one did.
    pub(crate) fn forbidden(&self, next: TerminalId) -> Option<Forbidden> {
        let mut all = self
            .tops()
            .flat_map(|top| &self.automaton.states[top.state].forbidden);
        all.find(|forbidden| forbidden.terminal == next).copied()
    }

    /// The vertices of the present position.
    pub(crate) fn tops(&self) -> impl Iterator<Item = Vertex> {
        self.vertices[self.first_of_position..].iter().copied()
    }

    fn top_ids(&self) -> impl Iterator<Item = VertexId> + use<> {
        (self.first_of_position..self.vertices.len()).map(VertexId::new)
    }

    fn is_ready_for(&self, next: Option<TerminalId>) -> bool {
        self.tops().any(|Vertex { state, .. }| match next {
            Some(terminal) => self
                .automaton
                .goto(state, SymbolId::Terminal(terminal))
                .is_some(),
            None => {
                let mut reductions = self.automaton.states[state].reductions.iter();
                reductions.any(|own| own.rule == AugmentedRule::Start)
            }
        })
    }

    fn shift(&mut self, terminal: TerminalId) {
        let tops = self.top_ids();
        self.first_of_position = self.vertices.len();
        for top in tops {
            let Vertex { state, position } = self.vertices[top];
            let Some(state) = self.automaton.goto(state, SymbolId::Terminal(terminal)) else {
                continue;
            };
            let known = self
                .top_ids()
                .find(|&own| self.vertices[own].state == state);
            let above = known.unwrap_or_else(|| self.add_vertex(state, position + 1));
            self.below[above].push(top);
            self.edge_count += 1;
        }
    }

    /// A state is entered over one symbol only, so no reduction adds an edge to a vertex that a
    /// shift has made.
    fn undo_reductions(&mut self) {
        let is_reduced_to = |top: Vertex| {
            self.automaton
                .symbol_before(top.state)
                .is_some_and(|symbol| !symbol.is_terminal())
        };
        let shifted = self.tops().take_while(|&top| !is_reduced_to(top)).count();
        self.vertices.truncate(self.first_of_position + shifted);
        self.below.truncate(self.vertices.len());
    }

    fn reduce<O: Observer>(&mut self, next: Option<TerminalId>, observer: &mut O) -> Result<()> {
        let mut round = Round {
            column: next.map_or(Lookaheads::END, Lookaheads::exact_column),
            tops: FxHashMap::default(),
            edges: FxHashSet::default(),
            pending: Vec::new(),
            seen: FxHashSet::default(),
            waiting: FxHashMap::default(),
        };
        for top in self.top_ids() {
            self.start_reductions(top, &mut round);
        }
        while let Some((vertex, popping)) = round.pending.pop() {
            self.meter
                .spend(EDGE_STEPS * (1 + self.below[vertex].len()))?;
            let entries = self.vertices.len() + self.edge_count + round.seen.len();
            self.meter.check(Limit::Memory, entries * ENTRY_BYTES)?;
            if popping.left == 0 {
                self.push_head(vertex, popping, &mut round, observer);
                continue;
            }
            if vertex.index() >= self.first_of_position {
                round.waiting.entry(vertex).or_default().push(popping);
            }
            for &below in &self.below[vertex] {
                round.add(below, popping.over(self.edge(below, vertex), observer));
            }
        }
        Ok(())
    }

    fn start_reductions<T: Copy + Default + Eq + Hash>(&self, top: VertexId, round: &mut Round<T>) {
        for reduction in &self.automaton.states[self.vertices[top].state].reductions {
            if let AugmentedRule::Written(rule) = reduction.rule
                && bits::contains(&reduction.lookaheads, round.column)
            {
                let left = self.automaton.grammar.written.body(rule).len();
                round.add(
                    top,
                    Popping {
                        rule,
                        left,
                        trail: T::default(),
                    },
                );
            }
        }
    }

    /// Ends a reduction that has laid `below` bare.
    fn push_head<O: Observer>(
        &mut self,
        below: VertexId,
        popping: Popping<O::Trail>,
        round: &mut Round<O::Trail>,
        observer: &mut O,
    ) {
        let head = SymbolId::Nonterminal(self.automaton.grammar.written.head(popping.rule));
        let Some(state) = self.automaton.goto(self.vertices[below].state, head) else {
            unreachable!("the state that predicted a rule has a transition on its head");
        };
        let above = match round.tops.get(&state) {
            Some(&known) => known,
            None => {
                let new = self.add_vertex(state, self.vertices[self.first_of_position].position);
                round.tops.insert(state, new);
                self.start_reductions(new, round);
                new
            }
        };
        let edge = self.edge(below, above);
        observer.reduced(popping.rule, popping.trail, edge);
        if round.edges.insert((below, above)) {
            self.below[above].push(below);
            self.edge_count += 1;
            for waiting in round.waiting.get(&above).cloned().unwrap_or_default() {
                round.add(below, waiting.over(edge, observer));
            }
        }
    }

    fn add_vertex(&mut self, state: StateId, position: u32) -> VertexId {
        self.vertices.push(Vertex { state, position });
        self.below.push(Vec::new());
        VertexId::new(self.vertices.len() - 1)
    }

    fn edge(&self, below: VertexId, above: VertexId) -> Edge {
        let above = self.vertices[above];
        let Some(symbol) = self.automaton.symbol_before(above.state) else {
            unreachable!("nothing is below the initial state");
        };
        Edge {
            below: self.vertices[below],
            symbol,
            above,
        }
    }
}

impl<T> Popping<T> {
    fn over(self, edge: Edge, observer: &mut impl Observer<Trail = T>) -> Self {
        Self {
            rule: self.rule,
            left: self.left - 1,
            trail: observer.popped(self.trail, edge),
        }
    }
}

impl<T: Copy + Eq + Hash> Round<T> {
    fn add(&mut self, vertex: VertexId, popping: Popping<T>) {
        if self.seen.insert((vertex, popping)) {
            self.pending.push((vertex, popping));
        }
    }
}
