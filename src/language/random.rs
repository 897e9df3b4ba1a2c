//! Seeded random sentences. Every choice along the way is uniform, which does not make the
//! sentences so.

use fastrand::Rng;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::lengths::Lengths;
use super::pairs::{Part, PartId};
use crate::base::characters::{CharSet, as_str};
use crate::base::effort::{Cancelled, within_limits};
use crate::base::error::Result;
use crate::base::limits::{Limits, Meter};
use crate::grammar::{Grammar, RuleId, Shortest, SymbolId, TerminalId};

const PART_STEPS: usize = 30;
/// Longer sentences are too slow to parse by the thousand.
const LONGEST_AROUND_RULE: u64 = 2_000;

impl Grammar {
    /// Random sentences of exactly `length` terminals, without end; none if the language has none
    /// of that length. The same seed gives the same sentences, and a sentence can come more than
    /// once.
    ///
    /// ```
    /// let grammar: cykforest::Grammar = "S -> a S a | b S b | ~".parse()?;
    /// let sentence = grammar.random_sentences(10, 7, Default::default())?.next().unwrap()?;
    /// assert!(sentence.len() == 10 && sentence.iter().eq(sentence.iter().rev()));
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Limit`](crate::Error::Limit) and [`Error::Cancelled`](crate::Error::Cancelled),
    /// here or in place of a sentence.
    pub fn random_sentences(
        &self,
        length: usize,
        seed: u64,
        limits: Limits,
    ) -> Result<impl Iterator<Item = Result<Vec<&str>>>> {
        let mut lengths = Lengths::new(&self.trimmed());
        lengths.grow(length, &mut Lengths::meter(limits))?;
        let names = self.names_for(&lengths.pairs.grammar);
        let mut random = Rng::with_seed(seed);
        let mut draw = move || {
            // An empty sentence takes no step, so the meter alone would not see the flag.
            limits.check_cancelled()?;
            let mut meter = Lengths::meter(limits);
            let Some(sentence) = of_length(&lengths, length as u32, &mut random, &mut meter)?
            else {
                return Ok(None);
            };
            let name = |terminal| match lengths.pairs.grammar.class(terminal) {
                Some(block) => as_str(random_member(block, &mut random)),
                None => names[terminal],
            };
            Ok(Some(sentence.into_iter().map(name).collect()))
        };
        Ok(std::iter::from_fn(move || draw().transpose()))
    }
}

/// A sentence of a length up to which `lengths` has grown; `None` if the language has none.
pub(super) fn of_length(
    lengths: &Lengths,
    length: u32,
    random: &mut Rng,
    meter: &mut Meter,
) -> Result<Option<Vec<TerminalId>>> {
    let pairs = &lengths.pairs;
    if !lengths.has(pairs.start(), length) {
        return Ok(None);
    }
    if length == 0 {
        return Ok(Some(Vec::new()));
    }
    let mut sentence = Vec::new();
    // The parts still to derive, leftmost on top, each with a length that it has.
    let mut pending = vec![(pairs.start(), length)];
    while let Some((part, length)) = pending.pop() {
        // Choosing among all the included parts at once cannot get lost in a cycle of them.
        let included = all_included(lengths, part, length);
        let makers = included.iter().filter(|&&part| lengths.makes(part, length));
        let Some(&maker) = pick(random, makers.collect()) else {
            unreachable!("a part has a length only if it or one that it includes makes it");
        };
        let splits: Vec<u32> = lengths.splits(maker, length).collect();
        meter.spend(PART_STEPS * (included.len() + splits.len()))?;
        match (pairs.parts[maker], pick(random, splits)) {
            (Part::Terminal(terminal), _) => sentence.push(terminal),
            (Part::Pair(first, rest), Some(split)) => {
                pending.push((rest, length - split));
                pending.push((first, split));
            }
            _ => unreachable!("only a terminal, or a pair with a split, makes a length"),
        }
    }
    Ok(Some(sentence))
}

/// `part`, and the parts with that length that it includes, directly or not.
fn all_included(lengths: &Lengths, part: PartId, length: u32) -> IndexSet<PartId, FxBuildHasher> {
    let mut found = IndexSet::from_iter([part]);
    let mut visited = 0;
    while let Some(&next) = found.get_index(visited) {
        let included = lengths.pairs.included(next);
        found.extend(included.filter(|&other| lengths.has(other, length)));
        visited += 1;
    }
    found
}

/// A sentence of a trimmed grammar that uses `rule` and `expansions` random rules under it, and is
/// otherwise as short as can be. This reaches every corner of a large grammar, which choosing from
/// the start symbol down does not. `None` if the sentence would be too long.
pub(super) fn around_rule(
    trimmed: &Grammar,
    shortest: &Shortest,
    rule: RuleId,
    expansions: u32,
    random: &mut Rng,
) -> Result<Option<Vec<TerminalId>>, Cancelled> {
    let mut form: Vec<SymbolId> = trimmed.body(rule).to_vec();
    for _ in 0..expansions {
        let nonterminals = form
            .iter()
            .enumerate()
            .filter_map(|(position, symbol)| Some((position, symbol.nonterminal()?)));
        let Some((position, head)) = pick(random, nonterminals.collect()) else {
            break;
        };
        let rules = trimmed.rules_of(head);
        let body = trimmed.body(rules[index_below(random, rules.len())]);
        form.splice(position..=position, body.iter().copied());
    }
    let head = trimmed.head(rule);
    if shortest.context_length(head) + shortest.length_of(&form) > LONGEST_AROUND_RULE {
        return Ok(None);
    }
    within_limits(shortest.in_context(head, form))
}

/// One that can be printed and typed, if there is any.
fn random_member(block: &CharSet, random: &mut Rng) -> char {
    let printable = (' '..='~').filter(|&c| block.contains(c));
    pick(random, printable.collect())
        .or(block.example())
        .unwrap_or_default()
}

fn pick<T>(random: &mut Rng, mut items: Vec<T>) -> Option<T> {
    if items.is_empty() {
        return None;
    }
    Some(items.swap_remove(index_below(random, items.len())))
}

fn index_below(random: &mut Rng, count: usize) -> usize {
    // `usize` would draw other numbers on a 32-bit machine.
    random.u32(..count as u32) as usize
}
