//! The cause of an ambiguity, and the rules that cure it.

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::out::{NO, Out, YES};
use crate::base::error::Result;
use crate::base::words::visible;
use crate::grammar::Grammar;
use crate::language::{Cure, Prognosis, Witness};

const RULES_SHOWN: usize = 16;

pub(super) fn write_text(out: &mut Out, witness: &Witness) -> Result<()> {
    out.line("")?;
    if let Some(cause) = &witness.cause {
        out.line(format_args!(
            "Cause: {}; {}.",
            cause.name, cause.explanation
        ))?;
    }
    let prognosis = witness.cure()?;
    out.line(format_args!("Cure: {}.", summary(&prognosis)))?;
    let Prognosis::Cured(Cure { before, after, .. }) = &prognosis else {
        return Ok(());
    };
    for (label, style, rules) in [
        ("removed", NO, only_in(before, after)),
        ("added  ", YES, only_in(after, before)),
    ] {
        for rule in rules.iter().take(RULES_SHOWN) {
            out.line(format_args!("    {}  {rule}", out.painted(style, label)))?;
        }
        if rules.len() > RULES_SHOWN {
            out.line(format_args!(
                "             and {} more",
                rules.len() - RULES_SHOWN
            ))?;
        }
    }
    Ok(())
}

/// The values of the keys `cause` and `cure`.
pub(super) fn json(witness: &Witness) -> Result<[Value; 2]> {
    let prognosis = witness.cure()?;
    let cause = witness.cause.as_ref().map(|cause| {
        json!({ "name": cause.name, "explanation": cause.explanation, "cure": summary(&prognosis) })
    });
    let cure = match &prognosis {
        Prognosis::Cured(Cure {
            before,
            after,
            what,
        }) => json!({
            "text": what,
            "start": after.start(),
            "removed": only_in(before, after),
            "added": only_in(after, before),
        }),
        Prognosis::NoCureKnown | Prognosis::NotSought => Value::Null,
    };
    Ok([cause.into(), cure])
}

fn summary(prognosis: &Prognosis) -> String {
    match prognosis {
        Prognosis::Cured(cure) if cure.after.start() != cure.before.start() => {
            format!("{}; start from {}", cure.what, visible(cure.after.start()))
        }
        Prognosis::Cured(cure) => cure.what.clone(),
        Prognosis::NoCureKnown => "none is known".to_owned(),
        Prognosis::NotSought => "none was sought, as the grammar is extended or large".to_owned(),
    }
}

/// Rules are compared as text, because each grammar numbers its symbols in its own way.
fn only_in(own: &Grammar, other: &Grammar) -> Vec<String> {
    let texts = |grammar: &Grammar| -> IndexSet<String> {
        grammar.rules().map(|rule| rule.text()).collect()
    };
    texts(own).difference(&texts(other)).cloned().collect()
}
