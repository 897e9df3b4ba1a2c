//! What the editor shows of a grammar: its size, and the messages at their lines.

use serde_json::{Value, json};

use crate::base::error::{Diagnostic, Error, Result, Severity};
use crate::base::words::{counted, visible};
use crate::notation::{Notation, Reading};

const MOST_MESSAGES: usize = 30;

pub(super) fn data(outcome: &Result<Reading>) -> Value {
    let (summary, mut diagnostics) = match outcome {
        Ok(reading) => (summary(reading), reading.warnings().to_vec()),
        Err(Error::Invalid(faults)) => (String::new(), faults.clone()),
        Err(other) => (String::new(), vec![Diagnostic::error(other.to_string())]),
    };
    if diagnostics.len() > MOST_MESSAGES {
        let rest = diagnostics.split_off(MOST_MESSAGES).len();
        diagnostics.push(Diagnostic::note(format!("and {rest} more")));
    }
    json!({
        "isValid": outcome.is_ok(),
        "summary": summary,
        "messages": diagnostics.iter().map(message).collect::<Value>(),
    })
}

fn summary(reading: &Reading) -> String {
    let rules = counted(reading.grammar().own_rules().count(), "rule");
    match reading.notation() {
        Notation::Gra => rules,
        other => format!("{rules}, read as {other}"),
    }
}

fn message(diagnostic: &Diagnostic) -> Value {
    let severity = match diagnostic.severity() {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    let place = diagnostic
        .source()
        .map(|place| [place.start, place.end].map(|own| [own.line(), own.column()]));
    json!({
        "severity": severity,
        "text": visible(diagnostic.message()),
        "help": diagnostic.help().map(visible),
        "place": place,
    })
}
