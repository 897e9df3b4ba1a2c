//! Cures: transformations that leave a witness one tree, and keep the sentences.
//!
//! No remedy is trusted. Each is applied, the witness is parsed again, and the two languages are
//! compared.

mod binding;
mod operators;
mod regular;
mod remedy;
mod sketch;
mod unambiguous;

use super::ambiguity::Witness;
use super::compare::agree;
use crate::base::effort::within_limits;
use crate::base::error::Result;
use crate::base::limits::{Limit, Limits};
use crate::forest::{Count, Forest, Parser};
use crate::grammar::{Grammar, Input};
use crate::input::Sentence;
use binding::Binding;
use remedy::{Remedy, Treated};

/// A witness with several faults may need several remedies.
const MOST_REMEDIES: usize = 4;
/// In rules and symbols. No cure is sought for a larger grammar.
const LARGEST_GRAMMAR: usize = 4_000;
/// The effort for comparing the languages after each remedy.
const COMPARISON_STEPS: u64 = 5_000_000;
/// The work that one parse or one conversion may take.
const TRIAL_STEPS: u64 = 50_000_000;

pub(crate) struct Cure {
    /// Useful rules alone, as `after` is.
    pub(crate) before: Grammar,
    pub(crate) after: Grammar,
    /// What was done, as a clause.
    pub(crate) what: String,
}

/// What came of looking for a cure.
pub(crate) enum Prognosis {
    Cured(Cure),
    NoCureKnown,
    /// The grammar is extended, for exact text, or too large.
    NotSought,
}

impl Witness {
    pub(crate) fn cure(&self) -> Result<Prognosis> {
        let written = self.trees()[0].grammar();
        if written.has_helpers()
            || written.input() == Input::Characters
            || written.size() > LARGEST_GRAMMAR
        {
            return Ok(Prognosis::NotSought);
        }
        let doctor = Doctor::new(written, self.limits);
        let mut treatment = doctor.treatment(&written.trimmed(), self.terminals())?;
        while let Some(cure) = treatment.next_cure()? {
            let keeps_sentences = !written.applies_precedence()
                || agree([written, &cure.after], COMPARISON_STEPS, doctor.limits)?.is_some();
            if keeps_sentences {
                return Ok(Prognosis::Cured(cure));
            }
        }
        Ok(Prognosis::NoCureKnown)
    }
}

/// What stays the same from cure to cure.
struct Doctor {
    binding: Binding,
    limits: Limits,
}

/// The remedies that are left to try on one witness.
struct Treatment<'d> {
    doctor: &'d Doctor,
    grammar: Grammar,
    witness: Vec<String>,
    tree_count: TreeCount,
    remedies: indexmap::set::IntoIter<Remedy>,
}

/// `u64::MAX` stands for all that are more.
type TreeCount = u64;

impl Doctor {
    fn new(written: &Grammar, limits: Limits) -> Self {
        let limits = limits.with(Limit::Work, limits.get(Limit::Work).min(TRIAL_STEPS));
        let most_rules = limits.get(Limit::Rules).min(LARGEST_GRAMMAR as u64);
        Self {
            binding: Binding::new(written),
            limits: limits.with(Limit::Rules, most_rules),
        }
    }

    fn treatment(
        &self,
        grammar: &Grammar,
        witness: impl IntoIterator<Item = impl ToString>,
    ) -> Result<Treatment<'_>> {
        let witness: Vec<String> = witness.into_iter().map(|name| name.to_string()).collect();
        let examined = self
            .parse(grammar, &witness)
            .and_then(|forest| Ok((tree_count(&forest)?, forest.first_parting()?)));
        let (tree_count, parting) = within_limits(examined)?.unwrap_or((TreeCount::MAX, None));
        let remedies = parting.map(|(trees, place)| Remedy::candidates(&trees, &place));
        Ok(Treatment {
            doctor: self,
            grammar: grammar.clone(),
            witness,
            tree_count,
            remedies: remedies.unwrap_or_default().into_iter(),
        })
    }

    fn parse(&self, grammar: &Grammar, witness: &[String]) -> Result<Forest> {
        Parser::new(grammar)
            .with_limits(self.limits)
            .forest(Sentence::of_names(grammar, witness))
    }
}

impl Treatment<'_> {
    /// Each remedy that helps starts a cure. Further remedies are the first that help.
    fn next_cure(&mut self) -> Result<Option<Cure>> {
        while let Some((
            Treated {
                mut grammar,
                mut what,
                ..
            },
            mut tree_count,
        )) = self.next_help()?
        {
            for _ in 1..MOST_REMEDIES {
                if tree_count <= 1 {
                    break;
                }
                let Some((more, fewer)) = self
                    .doctor
                    .treatment(&grammar, &self.witness)?
                    .next_help()?
                else {
                    break;
                };
                grammar = more.grammar;
                what = format!("{what}; then {}", more.what);
                tree_count = fewer;
            }
            if tree_count <= 1 {
                return Ok(Some(Cure {
                    before: self.grammar.clone(),
                    after: grammar,
                    what,
                }));
            }
        }
        Ok(None)
    }

    /// The next remedy that keeps the language and leaves the witness fewer trees, and how many.
    fn next_help(&mut self) -> Result<Option<(Treated, TreeCount)>> {
        let Doctor { binding, limits } = self.doctor;
        for remedy in self.remedies.by_ref() {
            let Some(treated) =
                within_limits(remedy.apply(&self.grammar, binding, *limits))?.flatten()
            else {
                continue;
            };
            if treated.grammar.size() > LARGEST_GRAMMAR {
                continue;
            }
            let forest = self.doctor.parse(&treated.grammar, &self.witness);
            let left =
                within_limits(forest.and_then(|own| tree_count(&own)))?.unwrap_or(TreeCount::MAX);
            // What `%nonassoc` forbids is compared with the tables in the end.
            if left < self.tree_count
                && (treated.drops_sentences
                    || left > 0
                        && agree([&self.grammar, &treated.grammar], COMPARISON_STEPS, *limits)?
                            .is_some())
            {
                return Ok(Some((treated, left)));
            }
        }
        Ok(None)
    }
}

fn tree_count(forest: &Forest) -> Result<TreeCount> {
    Ok(match forest.count()? {
        Count::Finite(count) => u64::try_from(count.0).unwrap_or(TreeCount::MAX),
        Count::Infinite => TreeCount::MAX,
    })
}
