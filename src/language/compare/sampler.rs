//! Tries random sentences that are longer than those that were listed.

use std::ops::RangeInclusive;
use std::time::Duration;

use fastrand::Rng;

use super::side::{Side, Unshared};
use crate::base::effort::{Cancelled, Effort, within_limits};
use crate::base::limits::Limits;
use crate::grammar::{RuleId, TerminalId};
use crate::language::lengths::Lengths;
use crate::language::{random, shrink};

/// How far past the searched length, and with how many rules, random sentences go.
const SAMPLED_LENGTHS: u32 = 48;
/// Sentences of a random length are not worth their tables past this length.
const LONGEST_TABULATED: usize = 200;
const SHRINKING_STEPS: u64 = 500_000_000;
const SHRINKING_TIME: Duration = Duration::from_secs(1);

pub(super) struct Sampler<'s> {
    sides: &'s [Side; 2],
    limits: Limits,
    searched: usize,
    wanted: RangeInclusive<usize>,
    /// For each side, its table of lengths, if one could be made.
    lengths: [Option<Lengths>; 2],
    random: Rng,
    pub(super) sampled: usize,
}

impl<'s> Sampler<'s> {
    pub(super) fn new(
        sides: &'s [Side; 2],
        searched: usize,
        longest: usize,
        limits: Limits,
    ) -> Result<Self, Cancelled> {
        let mut lengths = [None, None];
        if searched < LONGEST_TABULATED {
            let mut meter = Lengths::meter(limits);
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
            limits,
            searched,
            wanted: searched + 1..=longest,
            lengths,
            random: Rng::with_seed(0),
            sampled: 0,
        })
    }

    /// Draws from each of `sides` in turn and asks the other, until one says no, or the rounds or
    /// the time are up.
    pub(super) fn run(
        &mut self,
        sides: &[usize],
        rounds: usize,
        effort: &Effort,
    ) -> Result<Option<Unshared<'s>>, Cancelled> {
        for round in (0..rounds).take_while(|_| !effort.is_late()) {
            effort.check_cancelled()?;
            for &side in sides {
                if let Some(sentence) = self.draw(side, round)?
                    && self.wanted.contains(&sentence.len())
                {
                    self.sampled += 1;
                    if self.is_unshared(side, &sentence)? {
                        return self.shrunk(side, sentence).map(Some);
                    }
                }
            }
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
            let mut meter = Lengths::meter(self.limits);
            let sentence = random::of_length(lengths, length, &mut self.random, &mut meter);
            return Ok(within_limits(sentence)?.flatten());
        }
        let rule = RuleId::new(round / 2 % rules);
        let expansions = if round / 2 < rules { 0 } else { size };
        random::around_rule(trimmed, shortest, rule, expansions, &mut self.random)
    }

    fn is_unshared(&self, side: usize, sentence: &[TerminalId]) -> Result<bool, Cancelled> {
        let names = self.sides[side].names(sentence);
        Ok(self.sides[1 - side].rejects(&names)? && !self.sides[side].rules_out(&names)?)
    }

    fn shrunk(&self, side: usize, sentence: Vec<TerminalId>) -> Result<Unshared<'s>, Cancelled> {
        let own = &self.sides[side];
        let sentence = shrink::shrink(
            &own.parser,
            &own.shortest,
            sentence,
            &mut Effort::new(SHRINKING_STEPS, Some(SHRINKING_TIME), self.limits),
            |shorter, _| self.is_unshared(side, shorter),
        )?;
        Ok(Unshared {
            side,
            names: own.names(&sentence),
            is_shortest: sentence.len() <= self.searched + 1,
        })
    }
}
