//! Finite automata that accept all that some symbols of a grammar derive, and perhaps more.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::effort::{Effort, Stop};
use crate::grammar::{Grammar, NonterminalId, SymbolId, TerminalId};

const MOVE_STEPS: usize = 40;
const MOVE_BYTES: usize = 40;
/// A symbol takes a state and up to two moves, in lists with room to spare.
const SYMBOL_BYTES: usize = 4 * MOVE_BYTES;

/// A nondeterministic finite automaton with silent moves.
pub(super) struct Nfa<'g> {
    grammar: &'g Grammar,
    /// The moves out of each state.
    moves: Vec<Vec<Move>>,
    bytes: usize,
}

struct Move {
    /// `None` for a silent move.
    reads: Option<TerminalId>,
    to: usize,
}

/// A piece of an automaton, which accepts what is read on a way from its entry to its exit.
#[derive(Clone, Copy)]
pub(super) struct Fragment {
    pub(super) entry: usize,
    pub(super) exit: usize,
}

/// The states of two runs that have read the same terminals.
type StatePair = (usize, usize);

/// Which moves two runs may make.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Allowed {
    SilentMoves,
    AllMoves,
}

/// The one fragment for each nonterminal that all its callers share in an approximation.
#[derive(Default)]
struct SharedFragments {
    of: FxHashMap<NonterminalId, Fragment>,
    /// Those whose rules are still to be added.
    unbuilt: Vec<(NonterminalId, Fragment)>,
}

impl<'g> Nfa<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            moves: Vec::new(),
            bytes: 0,
        }
    }

    pub(super) fn state_count(&self) -> usize {
        self.moves.len()
    }

    /// Adds a fragment for all that `symbols` derive, exact for `depth` levels of the derivation.
    pub(super) fn add_fragment(
        &mut self,
        symbols: &[SymbolId],
        depth: usize,
        effort: &mut Effort,
    ) -> Result<Fragment, Stop> {
        let fragment = self.empty_fragment();
        self.unfold(symbols, fragment, depth, effort)?;
        Ok(fragment)
    }

    /// Gives each use of a nonterminal its own copy of the rules, for `depth` levels.
    fn unfold(
        &mut self,
        symbols: &[SymbolId],
        within: Fragment,
        depth: usize,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        let grammar = self.grammar;
        self.add_path(symbols, within, effort, |nfa, callee, gap, effort| {
            if depth == 0 {
                return nfa.approximate(callee, gap, effort);
            }
            for &rule in grammar.rules_of(callee) {
                nfa.unfold(grammar.body(rule), gap, depth - 1, effort)?;
            }
            Ok(())
        })
    }

    /// Gives each nonterminal under `root` one entry and one exit, so a return can go to any of its
    /// callers. This is where the automaton comes to accept too much.
    fn approximate(
        &mut self,
        root: NonterminalId,
        within: Fragment,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        let grammar = self.grammar;
        let mut shared = SharedFragments::default();
        self.add_call(root, within, &mut shared);
        while let Some((head, fragment)) = shared.unbuilt.pop() {
            for &rule in grammar.rules_of(head) {
                self.add_path(
                    grammar.body(rule),
                    fragment,
                    effort,
                    |nfa, callee, gap, _| {
                        nfa.add_call(callee, gap, &mut shared);
                        Ok(())
                    },
                )?;
            }
        }
        Ok(())
    }

    /// Bridges `gap` by a way through the shared fragment of `callee`.
    fn add_call(&mut self, callee: NonterminalId, gap: Fragment, shared: &mut SharedFragments) {
        let fragment = match shared.of.get(&callee) {
            Some(&fragment) => fragment,
            None => {
                let fragment = self.empty_fragment();
                shared.of.insert(callee, fragment);
                shared.unbuilt.push((callee, fragment));
                fragment
            }
        };
        self.add_move(gap.entry, None, fragment.entry);
        self.add_move(fragment.exit, None, gap.exit);
    }

    /// Adds a way through `within` that reads `symbols`. Each nonterminal leaves a gap in it, for
    /// `bridge` to fill.
    fn add_path(
        &mut self,
        symbols: &[SymbolId],
        within: Fragment,
        effort: &mut Effort,
        mut bridge: impl FnMut(&mut Self, NonterminalId, Fragment, &mut Effort) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.bytes += SYMBOL_BYTES * (symbols.len() + 1);
        effort.spend(MOVE_STEPS * (symbols.len() + 1))?;
        effort.hold(self.bytes)?;
        let mut entry = within.entry;
        for &symbol in symbols {
            let exit = self.add_state();
            match symbol {
                SymbolId::Terminal(terminal) => self.add_move(entry, Some(terminal), exit),
                SymbolId::Nonterminal(callee) => {
                    bridge(self, callee, Fragment { entry, exit }, effort)?;
                }
            }
            entry = exit;
        }
        self.add_move(entry, None, within.exit);
        Ok(())
    }

    fn empty_fragment(&mut self) -> Fragment {
        Fragment {
            entry: self.add_state(),
            exit: self.add_state(),
        }
    }

    fn add_state(&mut self) -> usize {
        self.moves.push(Vec::new());
        self.moves.len() - 1
    }

    fn add_move(&mut self, from: usize, reads: Option<TerminalId>, to: usize) {
        self.moves[from].push(Move { reads, to });
    }

    /// The pairs of states that two runs reach while reading the same terminals.
    pub(super) fn run_together(
        &self,
        starts: Vec<StatePair>,
        effort: &mut Effort,
    ) -> Result<FxHashSet<StatePair>, Stop> {
        self.reach(starts, Allowed::AllMoves, effort)
    }

    /// The pairs of states that two runs reach while reading nothing.
    pub(super) fn run_silently(
        &self,
        starts: Vec<StatePair>,
        effort: &mut Effort,
    ) -> Result<FxHashSet<StatePair>, Stop> {
        self.reach(starts, Allowed::SilentMoves, effort)
    }

    /// Where two runs can be after each has made one move, on the same terminal.
    pub(super) fn read_one(&self, (first, second): StatePair) -> impl Iterator<Item = StatePair> {
        let reading = self.moves[first].iter().filter(|own| own.reads.is_some());
        reading.flat_map(move |own| {
            self.moves[second]
                .iter()
                .filter(|other| other.reads == own.reads)
                .map(|other| (own.to, other.to))
        })
    }

    fn silent_successors(&self, state: usize) -> impl Iterator<Item = usize> {
        let silent = self.moves[state].iter().filter(|own| own.reads.is_none());
        silent.map(|own| own.to)
    }

    fn reach(
        &self,
        mut pending: Vec<StatePair>,
        allowed: Allowed,
        effort: &mut Effort,
    ) -> Result<FxHashSet<StatePair>, Stop> {
        let mut reached = FxHashSet::default();
        while let Some(pair @ (first, second)) = pending.pop() {
            effort.spend(MOVE_STEPS)?;
            if !reached.insert(pair) {
                continue;
            }
            effort.spend(
                self.moves[first]
                    .len()
                    .saturating_mul(self.moves[second].len()),
            )?;
            effort.hold((reached.len() + pending.len()) * MOVE_BYTES)?;
            pending.extend(self.silent_successors(first).map(|next| (next, second)));
            pending.extend(self.silent_successors(second).map(|next| (first, next)));
            if allowed == Allowed::AllMoves {
                pending.extend(self.read_one(pair));
            }
        }
        Ok(reached)
    }
}
