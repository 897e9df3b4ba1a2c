//! Applies cures until the grammar is proved unambiguous. Where one leads to a dead end, the next
//! is tried.

use std::time::Duration;

use super::{Doctor, LARGEST_GRAMMAR, Treatment};
use crate::base::effort::Effort;
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::limits::Limits;
use crate::base::words::{counted, visible};
use crate::grammar::{Extension, Grammar, Input};
use crate::language::ambiguity::{Verdict, Witness};
use crate::language::compare::agree;
use crate::language::search::Search;
use crate::notation::written_empty_mark;
use crate::transform::{Conversion, Form, Stage, Working};

const MOST_CURES: usize = 24;
/// How many grammars are tried in all.
const MOST_TRIES: usize = 100;
const TIME: Duration = Duration::from_secs(10);
/// The time for the verdict on a grammar that a cure has made.
const VERDICT_TIME: Duration = Duration::from_secs(2);
/// The effort for comparing the result with the user's grammar.
const FINAL_COMPARISON_STEPS: u64 = 100_000_000;

/// A grammar on the way, with its witness and the cure that is being tried.
struct Attempt<'d> {
    witness: Box<Witness>,
    treatment: Treatment<'d>,
    stage: Option<Stage>,
}

impl Grammar {
    pub(in crate::language) fn unambiguous(&self, limits: Limits) -> Result<Conversion> {
        let plain = self.spelled_out(limits)?;
        // The cures see terminals, not text.
        let mut tokens = plain.clone();
        *tokens.extension_mut() = Extension::default();
        tokens = tokens.with_empty_mark(written_empty_mark(&plain));
        let (mut stages, conclusion) = cures(&tokens, limits)?;
        for stage in &mut stages {
            stage.result.extension_mut().clone_from(plain.extension());
            stage.result = stage.result.compiled(limits)?;
        }
        let loss = Diagnostic::warning("the probabilities are dropped: a cure takes trees away");
        let loss = Some(loss).filter(|_| self.probabilities().is_some() && !stages.is_empty());
        let conversion = Conversion {
            form: Form::Unambiguous,
            original: plain.compiled(limits)?,
            stages,
            conclusion,
            warnings: Vec::from_iter(loss),
        };
        if conversion.grammar().input() == Input::Characters {
            let verdict = conversion
                .grammar()
                .ambiguity(&Search::default().limits(limits))?;
            if !matches!(verdict, Verdict::Unambiguous { .. }) {
                return Err(refusal(&verdict, 0));
            }
        }
        Ok(conversion)
    }
}

/// A stage for each cure, and what was checked in the end.
fn cures(written: &Grammar, limits: Limits) -> Result<(Vec<Stage>, Vec<String>)> {
    let clock = Effort::new(0, Some(TIME), limits);
    let doctor = Doctor::new(written, limits);
    let mut path: Vec<Attempt<'_>> = Vec::new();
    let mut grammar = written.trimmed();
    let mut first_dead_end = None;
    for _ in 0..MOST_TRIES {
        let time = if path.is_empty() { TIME } else { VERDICT_TIME };
        match grammar.ambiguity(&Search::default().time(time).limits(limits))? {
            Verdict::Unambiguous { reason } => {
                let proof = format!("Unambiguous: {}.", Verdict::reason_as_clause(&reason));
                if path.is_empty() {
                    return Ok((Vec::new(), vec![proof]));
                }
                if let Some(length) = agree([written, &grammar], FINAL_COMPARISON_STEPS, limits)? {
                    let stages = path.into_iter().filter_map(|attempt| attempt.stage);
                    let comparison = format!(
                        "The sentences are the same up to length {length}, and in a sample of longer ones."
                    );
                    return Ok((stages.collect(), vec![proof, comparison]));
                }
                let message =
                    "the cured rules would not have just the sentences that precedence allows";
                first_dead_end.get_or_insert(Error::Refused(message.to_owned()));
            }
            Verdict::Ambiguous(witness)
                if path.len() < MOST_CURES && grammar.size() <= LARGEST_GRAMMAR =>
            {
                let treatment = doctor.treatment(&grammar, witness.terminals())?;
                path.push(Attempt {
                    witness,
                    treatment,
                    stage: None,
                });
            }
            left => _ = first_dead_end.get_or_insert(refusal(&left, path.len())),
        }
        match next_grammar(&mut path, &mut first_dead_end)? {
            Some(next) if !clock.is_late() => grammar = next,
            _ => break,
        }
    }
    let out_of_time = || {
        Error::Refused(
            "the cures that were tried each left another sentence with two trees".to_owned(),
        )
    };
    Err(first_dead_end.unwrap_or_else(out_of_time))
}

/// What the next cure makes of the latest grammar that has one left.
fn next_grammar(
    path: &mut Vec<Attempt<'_>>,
    first_dead_end: &mut Option<Error>,
) -> Result<Option<Grammar>> {
    while let Some(mut attempt) = path.pop() {
        let Some(cure) = attempt.treatment.next_cure()? else {
            first_dead_end.get_or_insert(refusal(&Verdict::Ambiguous(attempt.witness), path.len()));
            continue;
        };
        let mut remarks = vec![format!("Two trees: {}", sentence_text(&attempt.witness))];
        // The witness is of the rules alone, so its cause knows nothing of the declarations.
        if let Some(cause) = &attempt.witness.cause
            && !attempt.treatment.doctor.binding.has_declarations()
        {
            remarks.push(format!("Cause: {}; {}.", cause.name, cause.explanation));
        }
        remarks.push(format!("Cure: {}.", cure.what));
        attempt.stage = Some(Stage {
            title: "Cure an ambiguity",
            working: Working::Remarks(remarks),
            result: cure.after.clone(),
        });
        path.push(attempt);
        return Ok(Some(cure.after));
    }
    Ok(None)
}

fn refusal(left: &Verdict, cure_count: usize) -> Error {
    let after = match cure_count {
        0 => String::new(),
        _ => format!("after {}, ", counted(cure_count, "cure")),
    };
    Error::Refused(match left {
        Verdict::Ambiguous(witness) => format!(
            "{after}no cure is known for the two trees of {}, which part at {}; \
             some languages have no unambiguous grammar",
            sentence_text(witness),
            visible(witness.place().nonterminal())
        ),
        _ => format!("{after}no sentence with two trees was found, but no proof either"),
    })
}

fn sentence_text(witness: &Witness) -> String {
    let sentence = &witness.place().sentence;
    sentence.text(0..sentence.len())
}
