//! How two languages differ.

use serde_json::{Value, json};

use super::answer::witness_text;
use super::out::{NO, Out, TERMINAL, YES};
use super::rejection::reason;
use super::renderer::Renderer;
use super::{derivation, tree};
use crate::base::error::Result;
use crate::base::words::{counted, visible};
use crate::language::{Comparison, Difference};
use crate::tree::Order;

impl Renderer {
    /// A comparison of the grammars that have these names. Formats: text, JSON.
    pub fn comparison(&self, comparison: &Comparison, names: [&str; 2]) -> Result<String> {
        self.text_or_json(
            "a comparison",
            |out| write_text(out, comparison, names),
            |out| write_json(out, comparison),
        )
    }
}

fn write_text(out: &mut Out, comparison: &Comparison, names: [&str; 2]) -> Result<()> {
    match *comparison {
        Comparison::Different(ref difference) => {
            let opposite = if difference.is_in_first() {
                comparison.extra()
            } else {
                comparison.missing()
            };
            write_difference(out, difference, opposite, names)
        }
        Comparison::NoDifference {
            searched_length,
            sampled,
        } => {
            let verdict = out.painted(YES, "No difference");
            let beyond = if sampled == 0 {
                String::new()
            } else {
                format!(", nor in {}", counted(sampled, "longer random sentence"))
            };
            out.line(format_args!(
                "{verdict} up to length {searched_length}{beyond}."
            ))
        }
    }
}

/// The witness, how one grammar derives it, and why the other rejects it.
fn write_difference(
    out: &mut Out,
    difference: &Difference,
    opposite: Option<&Difference>,
    names: [&str; 2],
) -> Result<()> {
    let [first, second] = names.map(visible);
    let [having, lacking] = if difference.is_in_first() {
        [first, second]
    } else {
        [second, first]
    };
    let which = if difference.is_shortest() {
        "A shortest sentence"
    } else {
        "A sentence"
    };
    let verdict = out.painted(NO, "Different");
    let sentence = &difference.tree().sentence;
    let witness = out.painted(TERMINAL, witness_text(sentence));
    out.line(format_args!(
        "{verdict}. {which} that only {having} has: {witness}\n"
    ))?;
    derivation::write_text(out, difference.tree(), Order::Leftmost)?;
    let reason = reason(difference.rejection());
    out.line(format_args!("\n{lacking} rejects it: {reason}."))?;
    let Some(opposite) = opposite else {
        return Ok(());
    };
    let witness = out.painted(TERMINAL, witness_text(&opposite.tree().sentence));
    out.line(format_args!("And only {lacking} has: {witness}"))
}

fn write_json(out: &mut Out, comparison: &Comparison) -> Result<()> {
    match comparison {
        Comparison::Different(difference) => {
            out.json_opening(&json!({
                "verdict": "different",
                "witness": sentence_json(Some(difference)),
                "only_in": if difference.is_in_first() { 1 } else { 2 },
                "shortest": difference.is_shortest(),
            "missing": sentence_json(comparison.missing()),
            "extra": sentence_json(comparison.extra()),
            }))?;
            out.put(",\"tree\":")?;
            tree::write_json(out, difference.tree())?;
            out.put("}")
        }
        Comparison::NoDifference {
            searched_length,
            sampled,
        } => out.json(&json!({
            "verdict": "no-difference",
            "searched_length": searched_length,
            "sampled": sampled,
        "missing": null,
        "extra": null,
        })),
    }
}

pub(super) fn sentence_json(difference: Option<&Difference>) -> Value {
    difference
        .map(|own| own.tree().sentence.texts().collect::<Value>())
        .into()
}
