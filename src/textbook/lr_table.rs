//! The automaton and the ACTION and GOTO table of an LR method.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::method::Method;
use super::table::{Explained, Judgement, MOST_EXPLAINED, Rivals};
use crate::base::effort::{Effort, Stop, within_limits};
use crate::base::error::{Error, Result};
use crate::base::limits::Limits;
use crate::base::lists::Lists;
use crate::grammar::{Grammar, RuleId, Shortest, SymbolId, TerminalId};
use crate::language::{CellSearch, Verdict};
use crate::lr::{self, Automaton, Cell, ConflictCounts, Glr, Merging, StateId};

const SUBJECT: &str = "the LR automaton";
/// No more ways into a state are tried for one that the parser can really take.
const MOST_WAYS: usize = 300;

#[derive(Debug)]
pub(crate) struct LrTable {
    pub(crate) automaton: Automaton,
    /// For each of the automaton's rules, its place among the user's. Those of actions come after
    /// them all.
    pub(crate) rule_indices: Vec<usize>,
    pub(crate) counts: ConflictCounts,
}

impl LrTable {
    pub(super) fn new(written: &Grammar, method: Method, limits: Limits) -> Result<Self> {
        if written.is_empty_language() {
            return Err(Error::Refused(
                "the language is empty, so no rule is of use to an LR parser".to_owned(),
            ));
        }
        let useful = written.for_tables_with_actions();
        let automaton = automaton(&useful.grammar, method, &mut Effort::full(limits))
            .map_err(|stop| stop.into_error(limits, SUBJECT))?;
        let mut after_all = written.rule_count()..;
        let index = |rule: &Option<RuleId>| rule.map(RuleId::index).or_else(|| after_all.next());
        let mut counts = ConflictCounts::default();
        for cell in automaton.conflicting_cells() {
            counts += cell.counts();
        }
        Ok(Self {
            automaton,
            rule_indices: useful.written_rules.iter().filter_map(index).collect(),
            counts,
        })
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.automaton.grammar.written
    }

    /// The first few cells with a conflict, and how many there are.
    pub(super) fn conflicts(
        &self,
        verdict: impl Fn(&Grammar) -> Result<Verdict>,
        limits: Limits,
    ) -> Result<(Vec<Explained>, usize)> {
        let cells = self.automaton.conflicting_cells();
        let count = cells.len();
        if count == 0 {
            return Ok((Vec::new(), 0));
        }
        let verdict = within_limits(verdict(self.grammar()))?;
        let ways = Ways::new(&self.automaton, limits);
        let mut search = CellSearch::new(&self.automaton, limits)?;
        let mut explained = Vec::new();
        for cell in cells.into_iter().take(MOST_EXPLAINED) {
            let judgement = match verdict.as_ref().map(Judgement::of_any) {
                Some(proved @ Judgement::NoAmbiguity(_)) => proved,
                _ => match search.witness(&cell)? {
                    Some(sentence) if ways.passes(&sentence, &cell)? => {
                        Judgement::Ambiguity(sentence)
                    }
                    _ => Judgement::Unknown,
                },
            };
            let input = within_limits(ways.input_to(&cell))?.flatten();
            explained.push(Explained {
                rivals: Rivals::Lr(cell),
                input,
                judgement,
            });
        }
        Ok((explained, count))
    }
}

fn automaton(useful: &Grammar, method: Method, effort: &mut Effort) -> Result<Automaton, Stop> {
    // LR(0), SLR(1) and LALR(1) have the same states, and differ in their lookaheads.
    let merging = if method == Method::Lr1 {
        Merging::Never
    } else {
        Merging::ByCore
    };
    let mut automaton = lr::build(useful, 1, merging, effort)?;
    match method {
        Method::Lr0 => automaton.weaken_to_lr0(),
        Method::Slr1 => automaton.weaken_to_slr(),
        _ => {}
    }
    automaton.settle();
    automaton.number_as_the_book(effort)?;
    Ok(automaton)
}

/// The paths from the initial state, measured by their shortest sentences.
struct Ways<'a> {
    automaton: &'a Automaton,
    shortest: Shortest,
    /// For each state.
    distances: Vec<u64>,
    predecessors: Lists<(StateId, SymbolId)>,
    limits: Limits,
}

impl<'a> Ways<'a> {
    fn new(automaton: &'a Automaton, limits: Limits) -> Self {
        let shortest = Shortest::new(&automaton.grammar.written, limits);
        let mut distances = vec![u64::MAX; automaton.states.len()];
        let mut transitions = Vec::new();
        let mut queue = BinaryHeap::from([Reverse((0u64, StateId::new(0)))]);
        while let Some(Reverse((distance, state))) = queue.pop() {
            if distances[state] <= distance {
                continue;
            }
            distances[state] = distance;
            for &(symbol, next) in &automaton.states[state].transitions {
                transitions.push((next.index(), (state, symbol)));
                queue.push(Reverse((
                    distance.saturating_add(shortest.length(symbol)),
                    next,
                )));
            }
        }
        let predecessors = Lists::grouped(distances.len(), transitions);
        Self {
            automaton,
            shortest,
            distances,
            predecessors,
            limits,
        }
    }

    /// A shortest input after which the parser is at a cell. A path to its state is not enough, as
    /// the reductions on the way need their lookaheads. So paths are tried from the shortest on.
    fn input_to(&self, cell: &Cell) -> Result<Option<Vec<TerminalId>>> {
        // Each path is known from its end back to some state.
        let mut queue = BinaryHeap::from([Reverse((0, 0, cell.state, Vec::new()))]);
        let mut tried = 0;
        let mut steps = 0..MOST_WAYS * self.automaton.states.len().min(MOST_WAYS);
        while let Some(Reverse((_, _, state, symbols))) = queue.pop()
            && tried < MOST_WAYS
            && steps.next().is_some()
        {
            if state.index() == 0 {
                let input = self.shortest.sentence(&symbols)?;
                if self.reaches(&input, cell)? {
                    return Ok(Some(input));
                }
                tried += 1;
                // Precedence may keep the shortest sentence of the last symbol from being reduced,
                // and not another.
                if let [before @ .., SymbolId::Nonterminal(last)] = &symbols[..] {
                    let grammar = &self.automaton.grammar.written;
                    for &rule in grammar.rules_of(*last) {
                        let other = [before, grammar.body(rule)].concat();
                        queue.push(Reverse((
                            self.shortest.length_of(&other),
                            other.len(),
                            state,
                            other,
                        )));
                    }
                }
            }
            for &(before, symbol) in &self.predecessors[state.index()] {
                let longer = [&[symbol], &symbols[..]].concat();
                let length =
                    self.distances[before].saturating_add(self.shortest.length_of(&longer));
                queue.push(Reverse((length, longer.len(), before, longer)));
            }
        }
        Ok(None)
    }

    /// Whether the parser comes to a cell on its way through a sentence.
    fn passes(&self, sentence: &[TerminalId], cell: &Cell) -> Result<bool> {
        for at in (0..=sentence.len()).filter(|&at| sentence.get(at).copied() == cell.next) {
            if self.reaches(&sentence[..at], cell)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn reaches(&self, input: &[TerminalId], cell: &Cell) -> Result<bool> {
        let mut parser = Glr::new(self.automaton, self.limits.meter(SUBJECT));
        for &terminal in input {
            if !parser.take(Some(terminal), &mut ())? {
                return Ok(false);
            }
        }
        parser.could_take(cell.next)?;
        Ok(parser.tops().any(|top| top.state == cell.state))
    }
}
