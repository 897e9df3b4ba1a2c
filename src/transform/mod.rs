//! Grammar to grammar, each conversion keeping the language and showing its steps.
//!
//! Each file is one of the textbook's conversions, and the normal forms are sequences of those.

mod acyclic;
mod chomsky;
mod conversion;
mod converter;
mod draft;
mod empty;
mod empty_weights;
mod factor;
mod greibach;
mod left_recursion;
mod linear;
mod polynomial;
mod probabilities;
mod terminals;
#[cfg(test)]
mod tests;
mod unit;
mod unit_paths;
mod useful;
mod weight;
mod weighted;

pub use conversion::{Conversion, Form};
pub(crate) use conversion::{Stage, Working};

use crate::base::error::{Diagnostic, Result};
use crate::base::limits::Limits;
use crate::grammar::Grammar;
use converter::Converter;
use probabilities::{Fitting, Obstacle, Properness};
use weighted::WeightedGrammar;

impl Grammar {
    /// [`Self::convert`], for the forms that need no search.
    pub(crate) fn transformed(&self, form: Form, limits: Limits) -> Result<Conversion> {
        let mut conversion = self.spelled_out(limits)?.convert_plain(form, limits)?;
        conversion.original = conversion.original.compiled(limits)?;
        for stage in &mut conversion.stages {
            stage.result = stage.result.compiled(limits)?;
        }
        Ok(conversion)
    }

    fn convert_plain(&self, form: Form, limits: Limits) -> Result<Conversion> {
        let has_probabilities = self.probabilities().is_some();
        let drops_a_sentence =
            form == Form::ChomskyByHopcroft && self.nullable().contains(self.start_id());
        let mut converter = if has_probabilities && form.keeps_probabilities() && !drops_a_sentence
        {
            Converter::keeping_weights(WeightedGrammar::new(self), limits)
        } else {
            Converter::new(self, limits)
        };
        match form {
            Form::Plain => {}
            Form::Unambiguous => unreachable!("that form needs a search"),
            Form::Useful => useful::keep(&mut converter),
            Form::NoEmpty => empty::remove(&mut converter)?,
            Form::NoUnit => unit::remove(&mut converter)?,
            Form::NoLeftRecursion => left_recursion::remove(&mut converter)?,
            Form::LeftFactored => factor::left(&mut converter)?,
            Form::Chomsky => chomsky::normalise(&mut converter)?,
            Form::ChomskyBySipser => chomsky::by_sipser(&mut converter)?,
            Form::ChomskyByHopcroft => chomsky::by_hopcroft(&mut converter)?,
            Form::Greibach => greibach::normalise(&mut converter)?,
        }
        let mut warnings = Vec::new();
        if drops_a_sentence {
            let also = if has_probabilities {
                ", and with it the probabilities"
            } else {
                ""
            };
            let warning = Diagnostic::warning(format!(
                "the empty sentence is dropped, as this recipe has no empty rule{also}"
            ));
            warnings.push(warning.cure("the other recipes keep it"));
        } else if converter.keeps_weights {
            if let Some(obstacle) = give_probabilities(&mut converter, self)? {
                let message = format!("the probabilities are dropped: {obstacle}");
                warnings.push(Diagnostic::warning(message));
            }
        } else if has_probabilities {
            warnings.push(Diagnostic::warning(
                "the probabilities are dropped: only the conversions to useful, no-empty, no-unit \
                 and cnf work them out",
            ));
        }
        if self.applies_precedence() && !converter.stages.is_empty() {
            let warning =
                Diagnostic::warning("the precedence is dropped: it does not fit the new rules");
            warnings
                .push(warning.cure("convert to unambiguous first, which writes it into the rules"));
        }
        Ok(Conversion {
            form,
            original: self.clone(),
            stages: converter.stages,
            conclusion: Vec::new(),
            warnings,
        })
    }
}

/// Gives probabilities to each stage that can have them. If the last cannot, tells why.
fn give_probabilities(converter: &mut Converter, original: &Grammar) -> Result<Option<Obstacle>> {
    let properness = Properness::of(&WeightedGrammar::new(original));
    let mut meter = converter.limits.meter(draft::SUBJECT);
    let mut last_obstacle = None;
    for (stage, weights) in converter
        .stages
        .iter_mut()
        .zip(converter.stage_weights.drain(..))
    {
        let weighted = WeightedGrammar {
            grammar: stage.result.clone(),
            weights,
        };
        match probabilities::fit(weighted, properness, &mut meter)? {
            Fitting::Probabilities(probabilities) => {
                stage.result.set_probabilities(probabilities);
                last_obstacle = None;
            }
            Fitting::Impossible(obstacle) => last_obstacle = Some(obstacle),
        }
    }
    Ok(last_obstacle)
}
