//! The compiled grammar and the CYK engine.
//!
//! A chart has a column for each position `j` of the sentence. The column holds, for each slot, the starts `i < j`
//! from which that slot derives `w[i..j]`, as runs of non-zero words. Empty spans are never stored: whether a slot
//! derives the empty string does not depend on the sentence.

mod compiled;
mod fill;
mod open_column;
mod predict;
mod rejection;
mod splits;
pub(crate) mod vector;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub(crate) use compiled::{Compiled, EdgeId, Slot, Step};
pub(crate) use fill::{Engine, Mode};
pub use rejection::Rejection;

use crate::base::bits::{self, WORD_BITS};
use crate::base::lists::Lists;
use crate::grammar::NonterminalId;
use crate::notation::Sentence;

/// What an edge waits for: a nonterminal's number, or [`NEXT_TERMINAL`].
pub(crate) type Awaited = u32;
/// The terminal that comes next in the sentence. Edges on other terminals are not kept.
pub(crate) const NEXT_TERMINAL: Awaited = u32::MAX;
/// Below this length, a scan beats a binary search.
const SHORT_LIST: usize = 8;

#[derive(Debug)]
pub(crate) struct Chart {
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) sentence: Arc<Sentence>,
    pub(crate) rejection: Option<Rejection>,
    words: Vec<u64>,
    /// For each column, sorted by slot and then by position. Empty when only recognising.
    runs: Lists<(Slot, Run)>,
    /// For each column, sorted by what is awaited.
    waits: Lists<(Awaited, Wait)>,
    /// For each column, its list in `predictions`.
    prediction_of: Vec<u32>,
    /// Lists of the edges that can open a rule, sorted by what they await. Columns share them.
    predictions: Lists<(Awaited, EdgeId)>,
    reach: OnceLock<Vec<u32>>,
}

/// Consecutive non-zero words of a set of starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    /// The first word's place in the set.
    pub(crate) first_word: u32,
    /// The first word's place in [`Chart::words`].
    pub(crate) offset: u32,
    pub(crate) length: u32,
}

/// Starts of a prefix that `edge` will extend when its symbol is found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wait {
    pub(crate) edge: EdgeId,
    pub(crate) run: Run,
}

impl Run {
    pub(crate) fn offsets(self) -> Range<usize> {
        self.offset as usize..(self.offset + self.length) as usize
    }

    fn end_word(self) -> usize {
        (self.first_word + self.length) as usize
    }
}

impl Chart {
    pub(crate) fn all_words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub(crate) fn words(&self, run: Run) -> &[u64] {
        &self.words[run.offsets()]
    }

    /// The starts in a run, lowest first.
    pub(crate) fn starts(&self, run: Run) -> impl Iterator<Item = usize> {
        bits::members(self.words(run)).map(move |bit| run.first_word as usize * WORD_BITS + bit)
    }

    pub(crate) fn column(&self, to: usize) -> &[(Slot, Run)] {
        &self.runs[to]
    }

    /// The runs of `slot` in column `to` that reach to `from` or beyond.
    #[inline]
    fn runs_from(&self, slot: Slot, from: usize, to: usize) -> impl Iterator<Item = Run> {
        let (column, word) = (self.column(to), from / WORD_BITS);
        let first = column.partition_point(|&(other, run)| (other, run.end_word()) <= (slot, word));
        column[first..].iter().take_while(move |&&(other, _)| other == slot).map(|&(_, run)| run)
    }

    /// The place in [`Self::all_words`] of the word that would hold `slot` over `from..to`, if there is one.
    #[inline]
    pub(crate) fn word_offset(&self, slot: Slot, from: usize, to: usize) -> Option<usize> {
        let run = self.runs_from(slot, from, to).next()?;
        Some(run.offset as usize + (from / WORD_BITS).checked_sub(run.first_word as usize)?)
    }

    /// Whether `slot` derives `w[from..to]`.
    #[inline]
    pub(crate) fn derives(&self, slot: Slot, from: usize, to: usize) -> bool {
        if from == to {
            return self.compiled.nullable[slot];
        }
        self.word_offset(slot, from, to).is_some_and(|offset| self.words[offset] & bits::locate(from).1 != 0)
    }

    /// Each nonterminal that ends at `to`, in grammar order, with each of its starts.
    pub(crate) fn nonterminals_ending(&self, to: usize) -> impl Iterator<Item = (NonterminalId, usize)> {
        let nonterminals =
            self.column(to).iter().map_while(|&(slot, run)| Some((self.compiled.nonterminal(slot)?, run)));
        nonterminals.flat_map(|(nonterminal, run)| self.starts(run).map(move |from| (nonterminal, from)))
    }

    /// The prefixes that end at `position` and go on with `awaited`.
    #[inline]
    pub(crate) fn waits(&self, position: usize, awaited: Awaited) -> impl Iterator<Item = Wait> {
        keyed(&self.waits[position], awaited)
    }

    /// The edges that open, with `awaited`, a rule predicted at `position`.
    #[inline]
    pub(crate) fn openings(&self, position: usize, awaited: Awaited) -> impl Iterator<Item = EdgeId> {
        keyed(&self.predictions[self.prediction_of[position] as usize], awaited)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
            + size_of_val(self.runs.items())
            + size_of_val(self.waits.items())
            + size_of_val(self.predictions.items())
            + 3 * size_of_val(&self.prediction_of[..])
    }
}

/// The values with a key, in a list sorted by key.
#[inline]
fn keyed<T: Copy>(list: &[(Awaited, T)], key: Awaited) -> impl Iterator<Item = T> {
    let skipped = if list.len() > SHORT_LIST { list.partition_point(|entry| entry.0 < key) } else { 0 };
    list[skipped..]
        .iter()
        .take_while(move |entry| entry.0 <= key)
        .filter(move |entry| entry.0 == key)
        .map(|entry| entry.1)
}
