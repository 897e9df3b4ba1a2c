//! Looks for a sentence that one grammar has and another lacks.

mod listing;
mod mark;
mod sampler;
mod side;

pub use mark::Mark;

use web_time::Instant;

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

/// Unless a length is given, the search for a second kind of difference gets only this effort.
const OPPOSITE_STEPS: u64 = 20_000_000;
const OPPOSITE_ROUNDS: usize = 200;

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
    /// One of the other kind.
    opposite: Option<Box<Self>>,
    /// The length up to which all sentences were compared.
    pub(crate) searched_length: usize,
}

impl Comparison {
    /// A sentence that only the first grammar has, if one was found.
    pub fn missing(&self) -> Option<&Difference> {
        self.differences().find(|own| own.is_in_first)
    }

    /// A sentence that only the second has.
    pub fn extra(&self) -> Option<&Difference> {
        self.differences().find(|own| !own.is_in_first)
    }

    fn differences(&self) -> impl Iterator<Item = &Difference> {
        let first = match self {
            Self::Different(difference) => Some(difference),
            Self::NoDifference { .. } => None,
        };
        std::iter::successors(first, |own| own.opposite.as_deref())
    }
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

    /// Whether that grammar is known to have no shorter sentence that the other lacks.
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
        let wanted = search.exhaustive_length(longest);
        let mut listing = Listing::new(&sides)?;
        listing.go_on(wanted, 1, &mut effort)?;
        if !listing.found.is_empty() {
            let steps = if search.max_length.is_some() {
                u64::MAX
            } else {
                OPPOSITE_STEPS
            };
            listing.go_on(wanted, 2, &mut effort.with_steps(steps))?;
        }
        let Listing {
            searched,
            mut found,
            ..
        } = listing;
        // Neither language has a longer sentence, so they are compared up to any length.
        let is_whole = longest.is_some_and(|longest| searched >= longest);
        let searched_length = if is_whole {
            search.max_length.unwrap_or(searched)
        } else {
            searched
        };

        let mut sampled = 0;
        if found.len() < 2 && !is_whole && searched < search.longest_sample() {
            let effort = Effort::new(
                u64::MAX,
                Some(time.saturating_sub(started.elapsed())),
                search.limits,
            );
            let mut sampler =
                Sampler::new(&sides, searched, search.longest_sample(), search.limits)?;
            if found.is_empty() {
                found.extend(sampler.run(&[0, 1], usize::MAX, &effort)?);
            }
            if let [first] = &found[..] {
                found.extend(sampler.run(&[1 - first.side], OPPOSITE_ROUNDS, &effort)?);
            }
            sampled = sampler.sampled;
        }

        let mut first = None;
        for unshared in found.iter().rev() {
            let opposite = first.map(Box::new);
            first = Some(Difference {
                opposite,
                searched_length,
                ..confirm(grammars, unshared, search)?
            });
        }
        Ok(first.map_or(
            Comparison::NoDifference {
                searched_length,
                sampled,
            },
            Comparison::Different,
        ))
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
) -> Result<Difference> {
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
    Ok(Difference {
        is_in_first: unshared.side == 0,
        is_shortest: unshared.is_shortest,
        tree,
        rejection,
        opposite: None,
        searched_length: 0,
    })
}
