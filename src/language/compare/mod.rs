//! Looks for a sentence that one grammar has and another lacks.

mod listing;
mod sampler;
mod side;

use std::time::Instant;

use super::search::Search;
use crate::base::effort::{Cancelled, Effort};
use crate::base::error::{Error, Result};
use crate::base::limits::Limits;
use crate::chart::Rejection;
use crate::forest::Parser;
use crate::grammar::Grammar;
use crate::tree::Tree;
use listing::Listing;
use sampler::Sampler;
use side::{Side, Unshared};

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
    /// A sentence that precedence rules out is not in the language.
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
        let sides = grammars.map(|grammar| Side::new(grammar, search.limits));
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
        let mut listing = Listing::new(&sides)?;
        listing.go_on(search.exhaustive_length(longest), 1, &mut effort)?;
        if let Some(unshared) = listing.found.first() {
            return confirm(grammars, unshared, search);
        }
        let searched = listing.searched;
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
            let mut sampler =
                Sampler::new(&sides, searched, search.longest_sample(), search.limits)?;
            if let Some(unshared) = sampler.run(&[0, 1], usize::MAX, &effort)? {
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

/// A comparison that does not depend on the clock, of grammars with the same terminals. Unless they
/// differ, tells the length up to which all sentences were compared. Each rule is in a sample too.
pub(super) fn agree(
    grammars: [&Grammar; 2],
    steps: u64,
    limits: Limits,
) -> Result<Option<usize>, Cancelled> {
    const LONGEST_LISTED: usize = 24;
    const ROUNDS_A_RULE: usize = 8;
    let sides = grammars.map(|grammar| Side::new(grammar, limits));
    let mut effort = Effort::new(steps, None, limits);
    let mut listing = Listing::new(&sides)?;
    listing.go_on(LONGEST_LISTED, 1, &mut effort)?;
    if !listing.found.is_empty() {
        return Ok(None);
    }
    let rounds = ROUNDS_A_RULE * grammars[0].rule_count().max(grammars[1].rule_count());
    let mut sampler = Sampler::new(&sides, listing.searched, usize::MAX, limits)?;
    let unshared = sampler.run(&[0, 1], rounds, &effort)?;
    Ok(unshared.is_none().then_some(listing.searched))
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
