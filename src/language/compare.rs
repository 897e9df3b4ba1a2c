//! Looks for a sentence that one grammar has and another lacks.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::time::{Duration, Instant};

use fastrand::Rng;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::exhaustive::{Exhaustive, OnRepeat};
use super::lengths::Lengths;
use super::search::Search;
use super::{random, shrink};
use crate::base::effort::{Cancelled, Effort, within_effort, within_limits};
use crate::base::error::{Error, Result};
use crate::chart::Rejection;
use crate::forest::Parser;
use crate::grammar::{Grammar, RuleId, Shortest, TerminalId};
use crate::input::Sentence;
use crate::tree::Tree;

/// How far past the searched length, and with how many rules, random sentences go.
const SAMPLED_LENGTHS: u32 = 48;
/// Sentences of a random length are not worth their tables past this length.
const LONGEST_TABULATED: usize = 200;
const SHRINKING_STEPS: u64 = 500_000_000;
const SHRINKING_TIME: Duration = Duration::from_secs(1);

/// What [`Grammar::compare`] found. Equivalence is undecidable, and is never claimed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Comparison {
    /// The languages differ.
    Different(Difference),
    /// No difference was found.
    #[non_exhaustive]
    NoDifference {
        /// The languages have the same sentences up to this length.
        searched_length: usize,
        /// How many longer sentences were tried at random.
        sampled: usize,
    },
}

/// A sentence that only one of two grammars has.
#[derive(Clone, Debug)]
pub struct Difference {
    is_in_first: bool,
    is_shortest: bool,
    tree: Tree,
    rejection: Rejection,
}

impl Difference {
    /// The sentence.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &str> {
        self.tree.sentence.names()
    }

    /// Whether it is the first grammar that has the sentence.
    pub fn is_in_first(&self) -> bool {
        self.is_in_first
    }

    /// Whether the grammars are known to agree on every shorter sentence.
    pub fn is_shortest(&self) -> bool {
        self.is_shortest
    }

    /// Its tree in the grammar that has it.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// Why the other grammar rejects it.
    pub fn rejection(&self) -> &Rejection {
        &self.rejection
    }
}

impl Grammar {
    /// Compares two languages on every sentence up to some length, and then on longer random ones.
    ///
    /// ```
    /// use cykforest::{Comparison, Grammar, Search};
    ///
    /// let key: Grammar = "S -> a S b | ~".parse()?;
    /// let answer: Grammar = "S -> a S b | a b".parse()?;
    /// let comparison = key.compare(&answer, &Search::default())?;
    /// let Comparison::Different(difference) = comparison else { panic!() };
    /// assert!(difference.is_in_first() && difference.terminals().len() == 0);
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] if the sentence that was found, or its tree, is too large, and
    /// [`Error::Cancelled`].
    pub fn compare(&self, other: &Self, search: &Search) -> Result<Comparison> {
        search.limits.check_cancelled()?;
        let started = Instant::now();
        let time = search.comparison_time();
        let grammars = Self::with_one_alphabet([self, other], search.limits)?;
        let grammars = grammars.each_ref();
        let sides = grammars.map(|grammar| Side::new(grammar, search));
        let longest = match grammars.map(Grammar::longest_sentence) {
            [Some(first), Some(second)] => usize::try_from(first.max(second)).ok(),
            _ => None,
        };

        // A length that the user asked for deserves most of the time.
        let exhaustive_time = match search.max_length {
            Some(_) => time / 5 * 4,
            None => time / 2,
        };
        let mut effort = Effort::new(u64::MAX, Some(exhaustive_time), search.limits);
        let searched = match by_length(&sides, search.exhaustive_length(longest), &mut effort)? {
            Searched::AgreeUpTo(length) => length,
            Searched::Differ(unshared) => return confirm(grammars, &unshared, search),
        };
        if longest.is_some_and(|longest| searched >= longest) {
            // Neither language has a longer sentence, so they agree up to any length.
            return Ok(Comparison::NoDifference {
                searched_length: search.max_length.unwrap_or(searched),
                sampled: 0,
            });
        }

        let mut sampled = 0;
        if searched < search.longest_sample() {
            let time_left = time.saturating_sub(started.elapsed());
            let effort = Effort::new(u64::MAX, Some(time_left), search.limits);
            let mut sampler = Sampler::new(&sides, searched, search)?;
            if let Some(unshared) = sampler.run(&effort)? {
                return confirm(grammars, &unshared, search);
            }
            sampled = sampler.sampled;
        }
        Ok(Comparison::NoDifference {
            searched_length: searched,
            sampled,
        })
    }
}

/// A sentence that only one side has.
struct Unshared<'s> {
    /// Which: 0 or 1.
    side: usize,
    /// Names, because each grammar numbers its terminals in its own way.
    names: Vec<&'s str>,
    is_shortest: bool,
}

/// How the search by length ended.
enum Searched<'s> {
    AgreeUpTo(usize),
    /// The first in the alphabet of the shortest such sentences.
    Differ(Unshared<'s>),
}

/// One of the two grammars.
struct Side {
    trimmed: Grammar,
    shortest: Shortest,
    parser: Parser,
}

impl Side {
    fn new(grammar: &Grammar, search: &Search) -> Self {
        let trimmed = grammar.trimmed();
        Self {
            shortest: Shortest::new(&trimmed, search.limits),
            parser: Parser::new(&trimmed).with_limits(search.limits),
            trimmed,
        }
    }

    fn names(&self, terminals: &[TerminalId]) -> Vec<&str> {
        terminals
            .iter()
            .map(|&terminal| self.trimmed.terminal_name(terminal))
            .collect()
    }

    /// Whether the sentence is known not to be in the language.
    fn rejects(&self, names: &[&str]) -> Result<bool, Cancelled> {
        let answer = self
            .parser
            .recognise(Sentence::of_names(&self.trimmed, names));
        Ok(within_limits(answer)?.is_some_and(|answer| !answer.is_accepted()))
    }
}

/// Lists both languages a length at a time, up to `wanted` or until the effort runs out.
fn by_length<'s>(
    sides: &'s [Side; 2],
    wanted: usize,
    effort: &mut Effort,
) -> Result<Searched<'s>, Cancelled> {
    // A terminal's code is its place in the alphabet of both grammars.
    let names: BTreeSet<&str> = sides
        .iter()
        .flat_map(|side| side.trimmed.terminals())
        .collect();
    let names = Vec::from_iter(names);
    let mut searches = sides.each_ref().map(|side| {
        let codes = side
            .trimmed
            .terminals()
            .map(|name| names.partition_point(|&other| other < name) as u32);
        Exhaustive::new(&side.trimmed, &side.shortest, codes.collect(), names.len())
    });
    let differ = |side, names| {
        Searched::Differ(Unshared {
            side,
            names,
            is_shortest: true,
        })
    };

    // However little time there is, the empty sentence is compared, so that "no difference up to
    // length 0" is true.
    let rejects_empty = [sides[0].rejects(&[])?, sides[1].rejects(&[])?];
    match rejects_empty {
        [false, true] => return Ok(differ(0, Vec::new())),
        [true, false] => return Ok(differ(1, Vec::new())),
        _ => {}
    }
    for length in 0..=wanted {
        for search in &mut searches {
            if within_effort(search.advance(effort, OnRepeat::Ignore))?.is_none() {
                return Ok(Searched::AgreeUpTo(length.saturating_sub(1)));
            }
        }
        let sentences = searches.each_ref().map(|search| search.sentences(length));
        if let Some((sentence, side)) = least_unshared(&sentences, effort)? {
            let codes = searches[side].decode(sentence);
            let names = codes.into_iter().map(|code| names[code as usize]);
            return Ok(differ(side, names.collect()));
        }
    }
    Ok(Searched::AgreeUpTo(wanted))
}

/// The least sentence that is in only one of two lists without repeats, and which list that is.
///
/// Sorting both would be simpler, but a sort of millions cannot be cancelled.
fn least_unshared<'s>(
    [firsts, seconds]: &[Vec<&'s [u8]>; 2],
    effort: &Effort,
) -> Result<Option<(&'s [u8], usize)>, Cancelled> {
    let hash = |sentence: &&[u8]| FxBuildHasher.hash_one(sentence);
    let mut only_first = HashTable::with_capacity(firsts.len());
    for sentence in firsts {
        effort.check_cancelled()?;
        only_first.insert_unique(hash(sentence), *sentence, hash);
    }
    let mut only_second = Vec::new();
    for sentence in seconds {
        effort.check_cancelled()?;
        match only_first.find_entry(hash(sentence), |other| other == sentence) {
            Ok(shared) => _ = shared.remove(),
            Err(_) => only_second.push(*sentence),
        }
    }
    let least_first = only_first.into_iter().min().map(|sentence| (sentence, 0));
    let least_second = only_second.into_iter().min().map(|sentence| (sentence, 1));
    Ok(least_first.into_iter().chain(least_second).min())
}

/// Tries sentences that are longer than those that were searched.
struct Sampler<'s> {
    sides: &'s [Side; 2],
    search: &'s Search,
    searched: usize,
    /// For each side, its table of lengths, if one could be made.
    lengths: [Option<Lengths>; 2],
    random: Rng,
    sampled: usize,
}

impl<'s> Sampler<'s> {
    fn new(sides: &'s [Side; 2], searched: usize, search: &'s Search) -> Result<Self, Cancelled> {
        let mut lengths = [None, None];
        if searched < LONGEST_TABULATED {
            let mut meter = Lengths::meter(search.limits);
            for (index, side) in sides.iter().enumerate() {
                let mut table = Lengths::new(&side.trimmed);
                let grown = table.grow(searched + SAMPLED_LENGTHS as usize, &mut meter);
                if within_limits(grown)?.is_some() {
                    lengths[index] = Some(table);
                }
            }
        }
        Ok(Self {
            sides,
            search,
            searched,
            lengths,
            random: Rng::with_seed(0),
            sampled: 0,
        })
    }

    /// Draws from each side in turn and asks the other, until one says no or the time is up.
    fn run(&mut self, effort: &Effort) -> Result<Option<Unshared<'s>>, Cancelled> {
        let wanted = self.searched + 1..=self.search.longest_sample();
        let mut round = 0;
        while !effort.is_late() {
            effort.check_cancelled()?;
            for side in 0..2 {
                if let Some(sentence) = self.draw(side, round)?
                    && wanted.contains(&sentence.len())
                {
                    self.sampled += 1;
                    if self.other_rejects(side, &sentence)? {
                        return self.shrunk(side, sentence).map(Some);
                    }
                }
            }
            round += 1;
        }
        Ok(None)
    }

    /// In odd rounds, a sentence of a random length. In even rounds, one around each rule in turn:
    /// the shortest on the first pass through the rules, and after that a random one.
    fn draw(&mut self, side: usize, round: usize) -> Result<Option<Vec<TerminalId>>, Cancelled> {
        let Side {
            trimmed, shortest, ..
        } = &self.sides[side];
        let rules = trimmed.rule_count();
        if rules == 0 {
            return Ok(None);
        }
        let size = self.random.u32(1..=SAMPLED_LENGTHS);
        if round % 2 == 1
            && let Some(lengths) = &self.lengths[side]
        {
            let length = self.searched as u32 + size;
            let mut meter = Lengths::meter(self.search.limits);
            let sentence = random::of_length(lengths, length, &mut self.random, &mut meter);
            return Ok(within_limits(sentence)?.flatten());
        }
        let rule = RuleId::new(round / 2 % rules);
        let expansions = if round / 2 < rules { 0 } else { size };
        random::around_rule(trimmed, shortest, rule, expansions, &mut self.random)
    }

    fn other_rejects(&self, side: usize, sentence: &[TerminalId]) -> Result<bool, Cancelled> {
        self.sides[1 - side].rejects(&self.sides[side].names(sentence))
    }

    fn shrunk(&self, side: usize, sentence: Vec<TerminalId>) -> Result<Unshared<'s>, Cancelled> {
        let own = &self.sides[side];
        let sentence = shrink::shrink(
            &own.parser,
            &own.shortest,
            sentence,
            &mut Effort::new(SHRINKING_STEPS, Some(SHRINKING_TIME), self.search.limits),
            |shorter, _| self.other_rejects(side, shorter),
        )?;
        Ok(Unshared {
            side,
            names: own.names(&sentence),
            is_shortest: sentence.len() <= self.searched + 1,
        })
    }
}

/// Parses the sentence again with both grammars as they were written.
fn confirm(
    grammars: [&Grammar; 2],
    unshared: &Unshared<'_>,
    search: &Search,
) -> Result<Comparison> {
    let parse = |side: usize| {
        Parser::new(grammars[side])
            .with_limits(search.limits)
            .parse_terminals(&unshared.names)
    };
    let tree = parse(unshared.side)?.trees().next().transpose()?;
    let rejection = parse(1 - unshared.side)?.rejection().cloned();
    let Some((tree, rejection)) = tree.zip(rejection) else {
        let message = "a difference was found that parsing does not confirm; please report this";
        return Err(Error::Refused(message.to_owned()));
    };
    Ok(Comparison::Different(Difference {
        is_in_first: unshared.side == 0,
        is_shortest: unshared.is_shortest,
        tree,
        rejection,
    }))
}
