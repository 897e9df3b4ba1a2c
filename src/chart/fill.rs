//! Fills the chart from left to right: CYK's loop over the end `j` of a span.
//!
//! The textbook goes by the lengths of spans. Any order will do in which both halves of a span come
//! before it, and in this one, which is Earley's, all that lies to the left is known, so that rules
//! which cannot fit are never tried.

use std::sync::Arc;

use super::columns::{ActiveItem, Chart, Column, Extent, Prediction};
use super::compiled::{Compiled, EdgeId, NEXT_TERMINAL, NextSymbol, Slot};
use super::complete::Completer;
use super::filter::Filter;
use super::open_column::OpenColumn;
use super::predict::Predictor;
use super::rejection::Rejection;
use super::shortcuts::Shortcuts;
use super::vector::Vectors;
use crate::base::bits::WORD_BITS;
use crate::base::error::Result;
use crate::base::limits::{Limit, Meter};
use crate::grammar::{Lookaheads, NonterminalId, TerminalId};

/// The limits are checked, and progress is reported, whenever this many steps have added up.
const STEPS_A_CHECK: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Keeps only what later columns need.
    Recognise,
    /// Keeps all that the forest needs.
    Parse,
    /// The same without shortcuts, so that every node of the forest has its bit.
    ParseInFull,
    /// The same with every shortcut there is, to test them.
    #[cfg(test)]
    ParseWithEveryShortcut,
    /// Turns the filters off, as the textbook's table lists every nonterminal.
    Table,
}

/// Fills an empty chart, as far as the sentence can be continued.
pub(super) fn fill(
    compiled: &Compiled,
    chart: &mut Chart,
    space: &mut Workspace,
    mode: Mode,
) -> Result<Option<Rejection>> {
    match mode {
        Mode::Recognise => Filler::<false>::new(compiled, chart, space, mode).fill(chart),
        _ => Filler::<true>::new(compiled, chart, space, mode).fill(chart),
    }
}

#[derive(Debug, Default)]
pub(super) struct Workspace {
    column: OpenColumn,
    predictor: Predictor,
    continuations: Vec<Continuation>,
    /// The nonterminals that stand after a dot in the open column.
    wanted: Vec<NextSymbol>,
}

impl Workspace {
    pub(super) fn prediction_bytes(&self) -> usize {
        self.predictor.bytes()
    }
}

/// An edge by which a prefix of the open column can go on. Storing it makes an active item.
#[derive(Clone, Copy, Debug)]
struct Continuation {
    prefix: Slot,
    next: NextSymbol,
    edge: EdgeId,
}

struct Filler<'f, const KEEPS_RULES: bool> {
    compiled: &'f Compiled,
    space: &'f mut Workspace,
    mode: Mode,
    shortcuts: Option<Shortcuts>,
    meter: Meter,
    vectors: Vectors,
    /// For the terminal after the open column.
    filter: Filter,
    /// Steps that the meter has yet to be told of.
    work: usize,
}

impl<'f, const KEEPS_RULES: bool> Filler<'f, KEEPS_RULES> {
    #[inline(never)]
    fn fill(&mut self, chart: &mut Chart) -> Result<Option<Rejection>> {
        let sentence = Arc::clone(&chart.sentence);
        let known_terminals = sentence.grammar.terminal_count();
        for j in 0..=sentence.len() {
            let next = sentence.terminals.get(j).copied();
            self.filter = self.filter_for(next, known_terminals);
            self.complete_column(chart)?;
            let (prediction, goes_on) = match next {
                Some(next) => self.predict(chart, j, next),
                None => {
                    self.space.continuations.clear();
                    (Prediction::default(), self.is_sentence(j))
                }
            };
            if !goes_on && self.mode != Mode::Table {
                return self.reject(chart, j).map(Some);
            }
            self.store_column(chart, prediction);
            if self.work >= STEPS_A_CHECK || next.is_none() {
                self.check_limits(chart)?;
            }
        }
        if let Some(shortcuts) = self.shortcuts.take() {
            chart.shortcuts = shortcuts.taken;
        }
        Ok(None)
    }

    fn new(compiled: &'f Compiled, chart: &Chart, space: &'f mut Workspace, mode: Mode) -> Self {
        let row_words = chart.sentence.len().div_ceil(WORD_BITS);
        space.column.prepare(compiled.slot_count(), row_words);
        space.predictor.prepare(compiled, &chart.predicted_items);
        let shortcuts = match mode {
            Mode::Recognise | Mode::Parse => Shortcuts::new(chart.sentence.len()),
            Mode::ParseInFull | Mode::Table => None,
            #[cfg(test)]
            Mode::ParseWithEveryShortcut => Some(Shortcuts::eager()),
        };
        Self {
            compiled,
            space,
            mode,
            shortcuts,
            meter: chart.settings.table_meter(),
            vectors: chart.settings.vectors,
            filter: Filter::OFF,
            work: 0,
        }
    }

    #[inline(always)]
    fn filter_for(&self, next: Option<TerminalId>, known_terminals: usize) -> Filter {
        let lookaheads = &self.compiled.lookaheads;
        match next {
            _ if self.mode == Mode::Table => Filter::OFF,
            Some(next) if next.index() < known_terminals => {
                Filter::new(lookaheads, lookaheads.column(next))
            }
            Some(_) => Filter::OFF,
            None => Filter::new(lookaheads, Lookaheads::END),
        }
    }

    /// Puts into the open column all that ends at its position.
    #[inline(always)]
    fn complete_column(&mut self, chart: &Chart) -> Result<()> {
        self.space.column.clear();
        if let Some(shortcuts) = &mut self.shortcuts {
            shortcuts.begin_column();
        }
        let mut completer = self.completer(chart);
        completer.scan();
        self.work = completer.work;
        // One column of a dense table can be long work, so it stops now and then for the limits.
        loop {
            let mut completer = self.completer(chart);
            completer.work_through_agenda(STEPS_A_CHECK);
            self.work = completer.work;
            if self.space.column.agenda.is_empty() {
                return Ok(());
            }
            self.check_limits(chart)?;
        }
    }

    #[inline(always)]
    fn completer<'c>(&'c mut self, chart: &'c Chart) -> Completer<'c, KEEPS_RULES> {
        Completer {
            compiled: self.compiled,
            chart,
            column: &mut self.space.column,
            shortcuts: self.shortcuts.as_mut(),
            filter: self.filter,
            vectors: self.vectors,
            work: self.work,
        }
    }

    /// Earley's predictor: finds how the open column's prefixes can go on over `next`, and which
    /// rules can open at `j`. Also tells whether any item takes `next`.
    #[inline(always)]
    fn predict(&mut self, chart: &mut Chart, j: usize, next: TerminalId) -> (Prediction, bool) {
        let compiled = self.compiled;
        let Workspace {
            column,
            predictor,
            continuations,
            wanted,
        } = &mut *self.space;
        let mut takes_next = false;
        continuations.clear();
        wanted.clear();
        for &prefix in column
            .filled
            .iter()
            .filter(|&&slot| compiled.is_prefix(slot))
        {
            self.work += compiled.edges_before(prefix, next, self.filter, |next, edge| {
                continuations.push(Continuation { prefix, next, edge });
                if next == NEXT_TERMINAL {
                    takes_next = true;
                } else if wanted.last() != Some(&next) {
                    wanted.push(next);
                }
            });
        }
        if self.mode == Mode::Table {
            wanted.extend(compiled.grammar.nonterminal_ids().map(|any| any.0));
            self.work += wanted.len();
        } else if j == 0 {
            wanted.push(compiled.grammar.start_id().0);
        }
        let prediction = predictor.predict(
            compiled,
            wanted,
            next,
            self.filter,
            &mut chart.predicted_items,
        );
        let opens_rule = !prediction
            .by_next_terminal
            .of(&chart.predicted_items)
            .is_empty();
        (prediction, takes_next || opens_rule)
    }

    #[inline(always)]
    fn store_column(&mut self, chart: &mut Chart, prediction: Prediction) {
        if !KEEPS_RULES {
            self.forget_dead_columns(chart);
        }
        let first_item = chart.active_items.len();
        if KEEPS_RULES {
            self.store_every_set(chart);
        } else {
            self.store_active_items(chart);
        }
        if chart.active_items.len() > first_item + 1 {
            chart.active_items[first_item..].sort_unstable_by_key(|&(next, _)| next);
        }
        chart.column_of.push(chart.columns.len() as u32);
        chart.columns.push(Column {
            active_items: Extent::new(first_item..chart.active_items.len()),
            prediction,
            words_end: chart.words.len() as u32,
        });
    }

    /// Every later span starts here or where an active item does, so the columns between the last
    /// such start and here are never looked at again.
    #[inline(always)]
    fn forget_dead_columns(&self, chart: &mut Chart) {
        let mut last_start = 0;
        for continuation in &self.space.continuations {
            last_start = last_start.max(self.space.column.last_start(continuation.prefix));
        }
        chart.forget_after(last_start);
    }

    #[inline(always)]
    fn store_active_items(&mut self, chart: &mut Chart) {
        for &Continuation { prefix, next, edge } in &self.space.continuations {
            self.space.column.store(
                prefix,
                &mut chart.words,
                #[inline(always)]
                |run| chart.active_items.push((next, ActiveItem { edge, run })),
            );
        }
    }

    /// Stores the sets in the order of their slots. An active item shares its prefix's words.
    #[inline(always)]
    fn store_every_set(&mut self, chart: &mut Chart) {
        let Workspace {
            column,
            continuations,
            ..
        } = &mut *self.space;
        column.filled.sort_unstable();
        continuations.sort_by_key(|continuation| continuation.prefix);
        let mut later = &continuations[..];
        for index in 0..column.filled.len() {
            let slot = column.filled[index];
            let own_count = later
                .iter()
                .take_while(|continuation| continuation.prefix == slot)
                .count();
            let own = &later[..own_count];
            later = &later[own_count..];
            column.store(slot, &mut chart.words, |run| {
                for &Continuation { next, edge, .. } in own {
                    chart.active_items.push((next, ActiveItem { edge, run }));
                }
                chart.runs.push_item((slot, run));
            });
        }
        debug_assert!(later.is_empty(), "a continuation's prefix has a set");
        chart.runs.end_list();
    }

    /// Whether the start symbol derives the terminals before the open column, which is at `j`.
    fn is_sentence(&self, j: usize) -> bool {
        let start = Slot::from(self.compiled.grammar.start_id());
        if j == 0 {
            self.compiled.nullable[start]
        } else {
            self.space.column.has_start_zero(start)
        }
    }

    #[cold]
    fn check_limits(&mut self, chart: &Chart) -> Result<()> {
        let done = chart.column_of.len();
        // Threads share the report, so a short sentence leaves it alone.
        if self.work >= STEPS_A_CHECK {
            chart.settings.progress.report(done, chart.sentence.len());
        }
        self.meter.foresee(done, chart.sentence.len())?;
        let shortcut_bytes = self.shortcuts.as_ref().map_or(0, Shortcuts::bytes);
        self.meter.check(
            Limit::Memory,
            chart.bytes() + self.space.column.bytes() + shortcut_bytes,
        )?;
        let steps = self.work + self.space.predictor.work;
        self.work = 0;
        self.space.predictor.work = 0;
        self.meter.spend(steps)
    }

    /// Fills column `j` again without the lookahead filter, to see all that could have come next.
    #[cold]
    fn reject(&mut self, chart: &Chart, j: usize) -> Result<Rejection> {
        self.filter = Filter::OFF;
        self.complete_column(chart)?;
        let compiled = self.compiled;
        let could_end = self.is_sentence(j);
        let Workspace {
            column,
            predictor,
            wanted,
            ..
        } = &mut *self.space;
        let filled = column.filled.iter().copied();
        let prefixes = filled.filter(|&slot| compiled.is_prefix(slot));
        wanted.clear();
        for prefix in prefixes.clone() {
            wanted.extend(compiled.nonterminal_edges(prefix).map(|(next, _)| next.0));
        }
        if j == 0 {
            wanted.push(compiled.grammar.start_id().0);
        }
        let any_terminal = TerminalId::default();
        let predicted = predictor.left_corners(compiled, wanted, any_terminal, Filter::OFF, drop);
        // A class or a literal is expected as a whole, and not by its first characters.
        let is_opened = |head: &&NonterminalId| compiled.grammar.name_as_terminal(**head).is_none();
        let sources = prefixes.chain(predicted.iter().filter(is_opened).map(|&head| head.into()));
        let expected = sources
            .flat_map(|slot| compiled.outgoing(slot))
            .map(|&(symbol, _)| symbol);
        Ok(Rejection::new(&chart.sentence, j, expected, could_end))
    }
}
