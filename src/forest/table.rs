//! The textbook's table, and how each of its cells is filled.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::alternatives::{Alternative, AlternativeCursor};
use super::arena::{Arena, SymbolNode};
use super::best_probabilities::BestProbabilities;
use super::builder::NODE_STEPS;
use super::parse::Parse;
use super::prepared::Prepared;
use crate::base::error::{Diagnostic, Result};
use crate::base::limits::{Limit, Meter};
use crate::base::lists::Lists;
use crate::chart::{Engine, Mode, Rejection};
use crate::grammar::{Grammar, NonterminalId};
use crate::input::Sentence;

/// For each span of a sentence, every nonterminal that derives it.
///
/// ```
/// let table = cykforest::Parser::new(&"S -> A B \n A -> a \n B -> b".parse()?).table("ab")?;
/// assert!(table.cell(1..2).eq(["B"]) && table.cell(0..2).eq(["S"]));
/// # Ok::<(), cykforest::Error>(())
/// ```
#[derive(Debug)]
pub struct Table {
    parse: Parse,
    cells: Lists<NonterminalId>,
}

/// The rule applications that fill one cell: those with a split, from left to right, and then those
/// without, each after the one that it builds on.
pub(crate) struct Filling {
    pub(crate) firings: Vec<Firing>,
}

pub(crate) struct Firing {
    pub(crate) alternative: Alternative,
    /// Where the first symbol that is not empty ends, unless it spans the whole cell.
    pub(crate) split: Option<usize>,
    /// Whether this is the first to put its head into the cell.
    pub(crate) adds: bool,
}

impl Table {
    pub(super) fn new(
        engine: &Engine,
        prepared: &Arc<Prepared>,
        sentence: Sentence,
    ) -> Result<Self> {
        let sentence = Arc::new(sentence);
        let length = sentence.len();
        let meter = engine.settings.limits.meter("the textbook's table");
        meter.check(Limit::Nodes, length as u128 * (length as u128 + 1) / 2)?;
        // Without the filters, nothing tells where a sentence goes wrong.
        let rejection = engine.recognise(Arc::clone(&sentence))?;
        let mut chart = engine.fill(sentence, Mode::Table)?;
        chart.rejection = rejection;
        let mut entries = Vec::new();
        for to in 1..=length {
            let is_own = |&(any, _): &(NonterminalId, _)| chart.grammar().helper(any).is_none();
            for (nonterminal, run) in chart.nonterminals_ending(to).filter(is_own) {
                entries.extend(chart.starts(run).map(|from| (index(from, to), nonterminal)));
            }
            meter.check(Limit::Nodes, entries.len())?;
        }
        Ok(Self {
            parse: Parse::of_chart(engine, prepared, chart),
            cells: Lists::grouped(index(0, length + 1), entries),
        })
    }

    /// The terminals that the sentence was cut into.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &str> {
        self.sentence().names()
    }

    /// Whether the sentence is in the language.
    pub fn is_accepted(&self) -> bool {
        self.rejection().is_none()
    }

    /// Why it is not, if it is not.
    pub fn rejection(&self) -> Option<&Rejection> {
        self.parse.rejection()
    }

    /// A note, if the sentence could have been cut in another way.
    pub fn note(&self) -> Option<&Diagnostic> {
        self.sentence().note.as_ref()
    }

    /// The nonterminals that derive the terminals of `span`, counted from 0, in grammar order.
    /// There are none if the span is empty or passes the end.
    pub fn cell(&self, span: Range<usize>) -> impl Iterator<Item = &str> {
        self.entries(span)
            .iter()
            .map(|&entry| self.grammar().nonterminal_name(entry))
    }

    pub(crate) fn entries(&self, span: Range<usize>) -> &[NonterminalId] {
        if span.is_empty() || span.end > self.sentence().len() {
            &[]
        } else {
            &self.cells[index(span.start, span.end)]
        }
    }

    pub(crate) fn sentence(&self) -> &Sentence {
        &self.parse.sentence
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.sentence().grammar
    }

    /// The cells of one length, from left to right.
    pub(crate) fn row(&self, length: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        (length..=self.sentence().len()).map(move |to| to - length..to)
    }

    /// Every cell in the textbook's order: shortest first.
    pub(crate) fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        (1..=self.sentence().len()).flat_map(|length| self.row(length))
    }

    /// Those of the entries within `whole`, and of what derives the empty string.
    pub(crate) fn best_probabilities(&self, whole: Range<usize>) -> Result<BestProbabilities> {
        let grammar = self.grammar();
        let nullable = grammar
            .nonterminal_ids()
            .filter(|&any| grammar.nullable().contains(any));
        let cells = self
            .spans()
            .filter(|cell| whole.start <= cell.start && cell.end <= whole.end);
        let entries = cells.flat_map(|cell| {
            self.entries(cell.clone())
                .iter()
                .map(move |&entry| SymbolNode::new(entry, cell.clone()))
        });
        BestProbabilities::new(
            &Arena::new(&self.parse)?,
            nullable
                .map(|empty| SymbolNode::new(empty, 0..0))
                .chain(entries),
        )
    }

    pub(crate) fn working(&self, meter: Meter) -> Result<Working<'_>> {
        Ok(Working {
            table: self,
            arena: Arena::new(&self.parse)?,
            meter,
        })
    }
}

/// Works out how the cells of a table are filled.
pub(crate) struct Working<'t> {
    table: &'t Table,
    arena: Arena<'t>,
    pub(crate) meter: Meter,
}

impl Working<'_> {
    /// A long rule fires once for each first split, with its shortest later children.
    pub(crate) fn filling(&mut self, cell: Range<usize>) -> Result<Filling> {
        let grammar = self.table.grammar();
        let mut cursor = AlternativeCursor::new();
        let mut ready = Vec::new();
        // Firings with a child as long as the cell, by that child.
        let mut waiting = FxHashMap::<NonterminalId, Vec<Firing>>::default();
        for &head in self.table.entries(cell.clone()) {
            cursor.open(&self.arena, SymbolNode::new(head, cell.clone()));
            loop {
                self.meter.spend(NODE_STEPS + cell.len())?;
                let alternative = cursor.current().clone();
                // The end of the first symbol that is not empty.
                let boundary = alternative
                    .boundaries
                    .partition_point(|&at| at as usize == cell.start);
                let k = alternative.boundaries[boundary] as usize;
                let first = grammar.body(alternative.rule)[boundary - 1];
                let firing = Firing {
                    alternative,
                    split: (k < cell.end).then_some(k),
                    adds: false,
                };
                // No cell has a helper, so nothing waits for one.
                match first
                    .nonterminal()
                    .filter(|&child| grammar.helper(child).is_none())
                {
                    Some(child) if k == cell.end => waiting.entry(child).or_default().push(firing),
                    _ => ready.push(firing),
                }
                if !cursor.advance_within(&self.arena, boundary) {
                    break;
                }
            }
        }
        ready.sort_by_key(|firing| (firing.split, firing.alternative.rule));
        let mut queue = VecDeque::from(ready);
        let mut added = FxHashSet::default();
        let mut firings = Vec::new();
        while let Some(mut firing) = queue.pop_front() {
            let head = grammar.head(firing.alternative.rule);
            firing.adds = added.insert(head);
            queue.extend(waiting.remove(&head).unwrap_or_default());
            firings.push(firing);
        }
        Ok(Filling { firings })
    }
}

impl Filling {
    pub(crate) fn at(&self, split: Option<usize>) -> &[Firing] {
        let key = |split: Option<usize>| split.unwrap_or(usize::MAX);
        let later = &self.firings[self
            .firings
            .partition_point(|firing| key(firing.split) < key(split))..];
        &later[..later.partition_point(|firing| firing.split == split)]
    }
}

/// Cells are stored by their ends, as a triangle.
fn index(from: usize, to: usize) -> usize {
    to * (to - 1) / 2 + from
}
