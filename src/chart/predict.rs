//! The prediction filter (Graham, Harrison and Ruzzo, "An improved context-free recognizer", 1980): a rule may open
//! at a position only if its head is a left corner of something awaited there.

use rustc_hash::FxHashMap;

use super::{Awaited, Compiled, EdgeId, NEXT_TERMINAL};
use crate::base::lists::Lists;
use crate::grammar::{NonterminalId, TerminalId};

#[derive(Debug, Default)]
pub(super) struct Predictor {
    /// The list of openings for each set of awaited nonterminals followed by a terminal, in this sentence.
    known: FxHashMap<Box<[Awaited]>, u32>,
    is_predicted: Vec<bool>,
    predicted: Vec<NonterminalId>,
    openings: Vec<(Awaited, EdgeId)>,
    /// Edges looked at since this was last taken.
    pub(super) work: usize,
}

impl Predictor {
    pub(super) fn prepare(&mut self, compiled: &Compiled) {
        self.known.clear();
        self.is_predicted.resize(compiled.grammar.nonterminal_count(), false);
    }

    /// Finds or adds the list of edges that open a left corner of `awaited` and can start with `next`.
    /// `lookahead` is the column of `next`, if the lookahead filter is on.
    #[inline]
    pub(super) fn predict(
        &mut self,
        compiled: &Compiled,
        awaited: &mut Vec<Awaited>,
        next: TerminalId,
        lookahead: Option<usize>,
        lists: &mut Lists<(Awaited, EdgeId)>,
    ) -> u32 {
        awaited.push(next.0);
        if let Some(&list) = self.known.get(&awaited[..]) {
            return list;
        }
        let roots = awaited[..awaited.len() - 1].iter().map(|&root| NonterminalId(root));
        self.close(compiled, roots, lookahead);
        for &head in &self.predicted {
            self.openings.extend(compiled.terminal_edges(head.into(), next).map(|edge| (NEXT_TERMINAL, edge)));
        }
        self.openings.sort_unstable();
        lists.push(self.openings.iter().copied());
        let list = lists.len() as u32 - 1;
        self.known.insert(awaited[..].into(), list);
        list
    }

    /// `roots` and their left corners, but for those that cannot start with the lookahead.
    pub(super) fn close(
        &mut self,
        compiled: &Compiled,
        roots: impl Iterator<Item = NonterminalId>,
        lookahead: Option<usize>,
    ) -> &[NonterminalId] {
        self.predicted.drain(..).for_each(|earlier| self.is_predicted[earlier] = false);
        self.openings.clear();
        roots.for_each(|root| self.add(root));
        let mut done = 0;
        while let Some(&head) = self.predicted.get(done) {
            done += 1;
            for (corner, edge) in compiled.nonterminal_edges(head.into()) {
                self.work += 1;
                if lookahead.is_none_or(|column| compiled.lookaheads.first.contains(corner.index(), column)) {
                    self.openings.push((corner.0, edge));
                    self.add(corner);
                }
            }
        }
        &self.predicted
    }

    fn add(&mut self, nonterminal: NonterminalId) {
        if !std::mem::replace(&mut self.is_predicted[nonterminal], true) {
            self.predicted.push(nonterminal);
        }
    }
}
