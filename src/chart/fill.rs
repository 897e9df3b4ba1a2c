//! Fills the chart from left to right.
//!
//! For a nonterminal `C` over `k..j` and an edge `P -C-> Q`, the starts of `P` in column `k` are ORed into the starts
//! of `Q` in column `j`. Earlier columns never change, so the order of that work within a column does not matter.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::compiled::Edge;
use super::open_column::OpenColumn;
use super::predict::Predictor;
use super::vector::Vectors;
use super::{Awaited, Chart, Compiled, EdgeId, NEXT_TERMINAL, Rejection, Slot, Wait};
use crate::base::bits::{self, WORD_BITS};
use crate::base::error::Result;
use crate::base::limits::{Limit, Limits, Meter};
use crate::base::lists::Lists;
use crate::base::progress::Progress;
use crate::grammar::{Grammar, Lookaheads, TerminalId};
use crate::notation::Sentence;

/// The steps that following one edge costs, beside one for every few words that it carries.
const EDGE_STEPS: usize = 6;
const WORDS_A_STEP: usize = 4;
/// Offsets into a chart are 32 bits, whatever the user allows.
const LARGEST_CHART: u64 = (u32::MAX as u64) * 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Keeps only what later columns need.
    Recognise,
    /// Keeps all that the forest needs.
    Parse,
    /// Turns the filters off, as the textbook's table lists every nonterminal.
    Table,
}

/// A compiled grammar with the means to fill its charts.
#[derive(Clone, Debug)]
pub(crate) struct Engine {
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) limits: Limits,
    pub(crate) progress: Progress,
    pub(crate) vectors: Vectors,
    /// Scratch space is as large as the grammar, so sentences take turns with it.
    workspaces: Arc<Mutex<Vec<Workspace>>>,
}

#[derive(Debug, Default)]
struct Workspace {
    column: OpenColumn,
    predictor: Predictor,
    edges: Vec<(Awaited, EdgeId)>,
    waits: Vec<(Awaited, Wait)>,
    awaited: Vec<Awaited>,
}

impl Engine {
    pub(crate) fn new(grammar: &Grammar, limits: Limits) -> Self {
        let compiled = Arc::new(Compiled::new(grammar));
        Self { compiled, limits, progress: Progress::default(), vectors: Vectors::widest(), workspaces: Arc::default() }
    }

    pub(crate) fn fill(&self, sentence: Sentence, mode: Mode) -> Result<Chart> {
        let pool = || self.workspaces.lock().unwrap_or_else(PoisonError::into_inner);
        let mut workspace = pool().pop().unwrap_or_default();
        workspace.column.prepare(self.compiled.slot_count(), sentence.len().div_ceil(WORD_BITS));
        workspace.predictor.prepare(&self.compiled);
        let limits = self.limits.with(Limit::Memory, self.limits.get(Limit::Memory).min(LARGEST_CHART));
        let sentence = Arc::new(sentence);
        let mut chart = Chart {
            compiled: Arc::clone(&self.compiled),
            sentence: Arc::clone(&sentence),
            rejection: None,
            words: Vec::new(),
            runs: Lists::default(),
            waits: Lists::default(),
            prediction_of: Vec::with_capacity(sentence.len()),
            predictions: Lists::default(),
            reach: OnceLock::new(),
        };
        chart.predictions.push([]);
        let mut filler = Filler {
            compiled: &self.compiled,
            sentence: &sentence,
            space: &mut workspace,
            meter: limits.meter("the table"),
            vectors: self.vectors,
            mode,
            lookahead: None,
            lookahead_bit: u64::MAX,
            work: 0,
        };
        chart.rejection = filler.fill(&mut chart, &self.progress)?;
        pool().push(workspace);
        Ok(chart)
    }
}

/// The list of openings that is empty.
const NOTHING_PREDICTED: u32 = 0;

struct Filler<'f> {
    compiled: &'f Compiled,
    sentence: &'f Sentence,
    space: &'f mut Workspace,
    meter: Meter,
    vectors: Vectors,
    mode: Mode,
    /// The lookahead column of what follows the open column; `None` lets everything through.
    lookahead: Option<usize>,
    lookahead_bit: u64,
    work: usize,
}

impl Filler<'_> {
    fn fill(&mut self, chart: &mut Chart, progress: &Progress) -> Result<Option<Rejection>> {
        const REPORT_EVERY: usize = 64;
        let length = self.sentence.len();
        for to in 0..=length {
            let next = self.sentence.terminals.get(to).copied();
            self.look_ahead(match next {
                _ if self.mode == Mode::Table => None,
                None => Some(Lookaheads::END),
                Some(next) => self.sentence.is_known(to).then(|| self.compiled.lookaheads.column(next)),
            });
            self.close_column(chart, to)?;
            self.store_column(chart, next, to == 0);
            self.meter.check(Limit::Memory, chart.bytes())?;
            let goes_on = match next {
                Some(_) => {
                    chart.waits(to, NEXT_TERMINAL).next().is_some()
                        || chart.openings(to, NEXT_TERMINAL).next().is_some()
                }
                None => self.is_sentence(to),
            };
            if !goes_on && self.mode != Mode::Table {
                return self.reject(chart, to).map(Some);
            }
            if to % REPORT_EVERY == REPORT_EVERY - 1 {
                progress.report(to, length);
            }
        }
        Ok(None)
    }

    fn look_ahead(&mut self, lookahead: Option<usize>) {
        self.lookahead = lookahead;
        self.lookahead_bit = lookahead.map_or(u64::MAX, |column| 1 << (column % WORD_BITS));
    }

    fn is_sentence(&self, to: usize) -> bool {
        let start = Slot::from(self.compiled.grammar.start_id());
        if to == 0 { self.compiled.nullable[start] } else { self.space.column.has_start_zero(start) }
    }

    /// Finds all that ends at `to`.
    #[inline(always)]
    fn close_column(&mut self, chart: &Chart, to: usize) -> Result<()> {
        self.space.column.clear();
        if let Some(last) = to.checked_sub(1) {
            let (word, bit) = bits::locate(last);
            self.complete(chart, NEXT_TERMINAL, word as u32, bit);
        }
        let compiled = self.compiled;
        while let Some((slot, word, starts)) = self.space.column.agenda.pop() {
            if compiled.is_prefix(slot) {
                compiled.skips(slot).for_each(|(_, edge)| self.follow(edge, word, &[starts]));
            } else {
                self.complete(chart, slot.0, word, starts);
            }
            self.meter.check(Limit::Memory, self.space.column.bytes())?;
        }
        self.meter.spend(std::mem::take(&mut self.work) + std::mem::take(&mut self.space.predictor.work))
    }

    /// Follows every edge that awaits `found` at one of its `starts`.
    #[inline(always)]
    fn complete(&mut self, chart: &Chart, found: Awaited, word: u32, starts: u64) {
        let edges = &self.compiled.edges;
        for bit in bits::ones(starts) {
            let split = word as usize * WORD_BITS + bit;
            for Wait { edge, run } in chart.waits(split, found) {
                self.follow(&edges[edge], run.first_word, chart.words(run));
            }
            for edge in chart.openings(split, found) {
                self.follow(&edges[edge], word, &[1 << bit]);
            }
        }
    }

    #[inline(always)]
    fn follow(&mut self, edge: &Edge, first_word: u32, starts: &[u64]) {
        self.work += EDGE_STEPS + starts.len() / WORDS_A_STEP;
        let column = &mut self.space.column;
        if let Some(prefix) =
            edge.prefix.filter(|_| self.lookahead.is_none() || edge.continuations & self.lookahead_bit != 0)
        {
            column.add(prefix, first_word, starts, edge.prefix_can_skip, self.vectors);
        }
        let follows = |next| self.compiled.lookaheads.follow.contains(edge.head.index(), next);
        if let Some(rule) = edge.rule.filter(|_| self.lookahead.is_none_or(follows)) {
            if self.mode != Mode::Recognise {
                column.add(rule, first_word, starts, false, self.vectors);
            }
            column.add(edge.head.into(), first_word, starts, true, self.vectors);
        }
    }

    /// Moves the open column into the chart, with the edges that can go on over `next` and the rules that it can open.
    #[inline(always)]
    fn store_column(&mut self, chart: &mut Chart, next: Option<TerminalId>, is_first: bool) {
        let Workspace { column, predictor, edges, waits, awaited } = &mut *self.space;
        let (compiled, lookahead, keeps_all) = (self.compiled, self.lookahead, self.mode != Mode::Recognise);
        if keeps_all {
            column.active.sort_unstable();
        }
        for index in 0..column.active.len() {
            let slot = column.active[index];
            edges.clear();
            if let Some(next) = next.filter(|_| compiled.is_prefix(slot)) {
                for (wanted, edge) in compiled.nonterminal_edges(slot) {
                    self.work += 1;
                    if lookahead.is_none_or(|column| compiled.lookaheads.first.contains(wanted.index(), column)) {
                        edges.push((wanted.0, edge));
                    }
                }
                edges.extend(compiled.terminal_edges(slot, next).map(|edge| (NEXT_TERMINAL, edge)));
            }
            if keeps_all || !edges.is_empty() {
                column.store(slot, &mut chart.words, |run| {
                    waits.extend(edges.iter().map(|&(wanted, edge)| (wanted, Wait { edge, run })));
                    if keeps_all {
                        chart.runs.push_item((slot, run));
                    }
                });
            }
        }
        if keeps_all {
            chart.runs.end_list();
        }
        if waits.len() > 1 {
            waits.sort_unstable_by_key(|&(wanted, _)| wanted);
        }
        awaited.clear();
        match self.mode {
            Mode::Table => awaited.extend(compiled.grammar.nonterminal_ids().map(|any| any.0)),
            _ if is_first => awaited.push(compiled.grammar.start_id().0),
            _ => awaited.extend(waits.iter().map(|&(wanted, _)| wanted).take_while(|&wanted| wanted != NEXT_TERMINAL)),
        }
        awaited.dedup();
        self.work += awaited.len();
        chart.waits.push(waits.drain(..));
        chart.prediction_of.push(match next.filter(|_| !awaited.is_empty()) {
            Some(next) => predictor.predict(compiled, awaited, next, lookahead, &mut chart.predictions),
            None => NOTHING_PREDICTED,
        });
    }

    /// Fills column `at` again without the lookahead filter, to see all that could have come next.
    #[cold]
    fn reject(&mut self, chart: &Chart, at: usize) -> Result<Rejection> {
        self.look_ahead(None);
        self.close_column(chart, at)?;
        let (compiled, could_end) = (self.compiled, self.is_sentence(at));
        let prefixes: Vec<Slot> =
            self.space.column.active.iter().copied().filter(|&slot| compiled.is_prefix(slot)).collect();
        let awaited = prefixes.iter().flat_map(|&prefix| compiled.nonterminal_edges(prefix)).map(|(wanted, _)| wanted);
        let predicted =
            self.space.predictor.close(compiled, awaited.chain((at == 0).then(|| compiled.grammar.start_id())), None);
        let sources = prefixes.iter().copied().chain(predicted.iter().map(|&head| head.into()));
        let expected = sources.flat_map(|slot| compiled.outgoing(slot)).map(|&(symbol, _)| symbol);
        Ok(Rejection::new(&chart.sentence, at, expected, could_end))
    }
}
