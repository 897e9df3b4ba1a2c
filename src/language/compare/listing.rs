//! Lists both languages, a length at a time.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::side::{Side, Unshared};
use crate::base::effort::{Cancelled, Effort, Stop, within_effort};
use crate::language::exhaustive::{Exhaustive, OnRepeat};

/// The steps that asking the tables about one terminal of a sentence costs.
const CHECK_STEPS: usize = 300;

pub(super) struct Listing<'s> {
    sides: &'s [Side; 2],
    /// A terminal's code is its place in this alphabet of both grammars.
    names: Vec<&'s str>,
    searches: [Exhaustive; 2],
    /// The length up to which all sentences have been compared.
    pub(super) searched: usize,
    /// In the order in which they were found, and at most one for each side. Each is the first in
    /// the alphabet of the shortest that its side has.
    pub(super) found: Vec<Unshared<'s>>,
}

impl<'s> Listing<'s> {
    /// However little time there is, the empty sentence is compared, so that "no difference up to
    /// length 0" is true.
    pub(super) fn new(sides: &'s [Side; 2]) -> Result<Self, Cancelled> {
        let names: BTreeSet<&str> = sides
            .iter()
            .flat_map(|side| side.trimmed.terminals())
            .collect();
        let names = Vec::from_iter(names);
        let searches = sides.each_ref().map(|side| {
            let codes = side
                .trimmed
                .terminals()
                .map(|name| names.partition_point(|&other| other < name) as u32);
            Exhaustive::new(&side.trimmed, &side.shortest, codes.collect(), names.len())
        });
        let has_empty = [!sides[0].rejects(&[])?, !sides[1].rejects(&[])?];
        let only = (0..2).find(|&side| has_empty[side] && !has_empty[1 - side]);
        let empty = only.map(|side| Unshared {
            side,
            names: Vec::new(),
            is_shortest: true,
        });
        Ok(Self {
            sides,
            names,
            searches,
            searched: 0,
            found: Vec::from_iter(empty),
        })
    }

    /// Goes on up to a length, until the effort runs out, or until `enough` sentences are found.
    pub(super) fn go_on(
        &mut self,
        length: usize,
        enough: usize,
        effort: &mut Effort,
    ) -> Result<(), Cancelled> {
        while self.searched < length && self.found.len() < enough {
            if within_effort(self.compare_next_length(effort))?.is_none() {
                break;
            }
        }
        Ok(())
    }

    fn compare_next_length(&mut self, effort: &mut Effort) -> Result<(), Stop> {
        let length = self.searched + 1;
        for search in &mut self.searches {
            while search.searched().is_none_or(|searched| searched < length) {
                search.advance(effort, OnRepeat::Ignore)?;
            }
        }
        let sentences = [
            self.sentences(0, length, effort)?,
            self.sentences(1, length, effort)?,
        ];
        let mut found = Vec::new();
        for (sentence, side) in least_unshared(&sentences, effort)? {
            if self.found.iter().all(|known| known.side != side) {
                found.push(Unshared {
                    side,
                    names: self.decode(side, sentence),
                    is_shortest: true,
                });
            }
        }
        self.found.append(&mut found);
        self.searched = length;
        Ok(())
    }

    fn sentences(
        &self,
        side: usize,
        length: usize,
        effort: &mut Effort,
    ) -> Result<Vec<&[u8]>, Stop> {
        let derived = self.searches[side].sentences(length);
        if !self.sides[side].trimmed.applies_precedence() {
            return Ok(derived);
        }
        let mut kept = Vec::new();
        for sentence in derived {
            effort.spend(CHECK_STEPS * length)?;
            if !self.sides[side].rules_out(&self.decode(side, sentence))? {
                kept.push(sentence);
            }
        }
        Ok(kept)
    }

    fn decode(&self, side: usize, sentence: &[u8]) -> Vec<&'s str> {
        let codes = self.searches[side].decode(sentence);
        codes
            .into_iter()
            .map(|code| self.names[code as usize])
            .collect()
    }
}

/// For each of two lists without repeats, the least sentence that only it has, with the list's
/// number. The lesser comes first.
///
/// Sorting both would be simpler, but a sort of millions cannot be cancelled.
fn least_unshared<'s>(
    [firsts, seconds]: &[Vec<&'s [u8]>; 2],
    effort: &Effort,
) -> Result<BTreeSet<(&'s [u8], usize)>, Cancelled> {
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
    Ok(least_first.into_iter().chain(least_second).collect())
}
