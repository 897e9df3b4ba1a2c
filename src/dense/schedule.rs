//! What all sweeps over one chart share: the order of its entries, and where values are kept.

use std::cmp::Reverse;

use crate::base::bits::{self, WORD_BITS};
use crate::base::error::Result;
use crate::base::graph::Graph;
use crate::base::limits::{Limit, Meter};
use crate::base::lists::Lists;
use crate::chart::{Chart, Compiled, Run, Slot, SlotSpan};

/// The steps that a sweep spends on an entry.
pub(super) const ENTRY_STEPS: usize = 40;

/// Whose values will be asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    Root,
    Nonterminals,
}

pub(crate) struct Schedule<'c> {
    pub(super) chart: &'c Chart,
    pub(super) meter: Meter,
    /// Every slot, after those that it is made of and that can span as much as it does.
    pub(super) order: Vec<Slot>,
    /// For each column, its entries in an order in which each is complete when it is reached.
    pub(super) entries: Lists<Entry>,
    keep: Keep,
    /// For each word of a kept slot's set, the place of the value of its first bit.
    pub(super) kept_at: Vec<u32>,
    /// The places begin with one for each slot over an empty span.
    pub(super) kept_count: usize,
    /// The most bits that the words of one column have.
    pub(super) widest_column: usize,
    pub(crate) backpointers: usize,
}

/// One bit of the chart.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) slot: Slot,
    pub(super) from: u32,
    /// Its word's place in the chart.
    pub(super) offset: u32,
}

impl<'c> Schedule<'c> {
    pub(crate) fn new(chart: &'c Chart, mut meter: Meter, keep: Keep) -> Result<Self> {
        let entry_count = bits::count(chart.all_words());
        meter.check(Limit::Memory, entry_count * size_of::<Entry>())?;
        meter.spend(entry_count * ENTRY_STEPS)?;
        let order = dependency_order(&chart.compiled);
        let mut rank = vec![0; order.len()];
        for (index, &slot) in order.iter().enumerate() {
            rank[slot] = index;
        }
        let mut schedule = Self {
            chart,
            meter,
            kept_count: order.len(),
            order,
            entries: Lists::default(),
            keep,
            kept_at: vec![0; chart.all_words().len()],
            widest_column: 0,
            backpointers: 0,
        };
        for to in 0..=chart.sentence.len() {
            let mut runs = chart.column(to).to_vec();
            runs.sort_by_key(|&(slot, _)| rank[slot]);
            schedule.add_column(to, &runs)?;
        }
        Ok(schedule)
    }

    fn add_column(&mut self, to: usize, runs: &[(Slot, Run)]) -> Result<()> {
        let chart = self.chart;
        let mut entries = Vec::new();
        let mut backpointers = 0;
        for &(slot, run) in runs {
            for from in chart.starts(run) {
                let offset = run.offset + (from / WORD_BITS) as u32 - run.first_word;
                entries.push(Entry {
                    slot,
                    from: from as u32,
                    offset,
                });
                if chart.compiled.nonterminal(slot).is_some() {
                    let items = chart.active_items(from, slot.0);
                    backpointers += items
                        .map(|item| bits::count(chart.words(item.run)))
                        .sum::<usize>();
                }
            }
            if self.keeps(slot, to) {
                for offset in run.offsets() {
                    self.kept_at[offset] = self.kept_count as u32;
                    self.kept_count += chart.all_words()[offset].count_ones() as usize;
                }
            }
        }
        // Shorter spans first; the sort is stable, so within a span the slots keep their order.
        entries.sort_by_key(|entry| Reverse(entry.from));
        self.entries.push(entries);
        let words: usize = runs.iter().map(|(_, run)| run.length as usize).sum();
        self.widest_column = self.widest_column.max(words * WORD_BITS);
        self.backpointers = self.backpointers.saturating_add(backpointers);
        self.meter.spend(backpointers)
    }

    /// Whether a slot's values in column `to` are kept. A prefix's are, as later columns need them.
    #[inline(always)]
    pub(super) fn keeps(&self, slot: Slot, to: usize) -> bool {
        let compiled = &self.chart.compiled;
        match compiled.nonterminal(slot) {
            Some(_) if self.keep == Keep::Nonterminals => true,
            Some(own) => own == compiled.grammar.start_id() && to == self.chart.sentence.len(),
            None => compiled.is_prefix(slot),
        }
    }

    /// Where the value of a kept entry is.
    #[inline(always)]
    pub(super) fn place(&self, entry: Entry) -> usize {
        let (_, bit) = bits::locate(entry.from as usize);
        let earlier = self.chart.all_words()[entry.offset as usize] & (bit - 1);
        (self.kept_at[entry.offset as usize] + earlier.count_ones()) as usize
    }

    /// Where the value of a kept node is.
    pub(super) fn place_of(&self, SlotSpan { slot, from, to }: SlotSpan) -> usize {
        match self.chart.word_offset(slot, from as usize, to as usize) {
            Some(offset) if from < to => {
                debug_assert!(self.keeps(slot, to as usize));
                self.place(Entry {
                    slot,
                    from,
                    offset: offset as u32,
                })
            }
            _ => slot.index(),
        }
    }

    pub(super) fn root(&self) -> SlotSpan {
        SlotSpan {
            slot: self.chart.grammar().start_id().into(),
            from: 0,
            to: self.chart.sentence.len() as u32,
        }
    }
}

/// A nonterminal on a cycle depends on nothing, as a sweep gives it a fixed value. That cuts every
/// cycle, so the order exists.
fn dependency_order(compiled: &Compiled) -> Vec<Slot> {
    let mut needs = Vec::new();
    for slot in (0..compiled.slot_count()).map(Slot::new) {
        if let Some(head) = compiled.nonterminal(slot) {
            if !compiled.grammar.cycles().contains(head) {
                needs.extend(compiled.rule_slots(head).map(|rule| (slot.index(), rule)));
            }
        } else if let Some(body) = compiled.body(slot)
            && let Some(last) = body.last.nonterminal().map(Slot::from)
        {
            if compiled.has_nullable_prefix(body) {
                needs.push((slot.index(), last.index()));
            }
            if let Some(prefix) = body.prefix
                && compiled.nullable[last]
            {
                needs.push((slot.index(), prefix.index()));
            }
        }
    }
    let components = Graph::new(compiled.slot_count(), needs).components();
    debug_assert!(!components.on_cycle.contains(&true));
    components.order().map(Slot::new).collect()
}
