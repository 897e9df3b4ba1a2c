//! What the playground asks of the library. Questions and replies are JSON, with the types of
//! `playground/page/types.d.ts`.
//!
//! This is for the `playground` crate alone, and may change in any release.

mod question;
mod reading;
mod report;
mod reports;

use serde_json::{Value, json};

pub use super::page::Additions;
use super::renderer::{Format, Renderer};
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::limits::{Limit, Limits, MEBIBYTE};
use crate::base::words::joined;
use crate::forest::Parser;
use crate::input::decode;
use question::Question;

/// In bytes. A browser's text field is too slow for more.
pub const LARGEST_FILE: u64 = 2 * MEBIBYTE;
/// Less than the command's, as it may run on a phone.
const MEMORY: u64 = 256 * MEBIBYTE;
/// In bytes. The page's own thread has to read and draw it.
const LARGEST_REPLY: usize = 12 << 20;

/// The page that `explore` writes, with other additions.
///
/// # Errors
///
/// [`Error::Limit`] if they are huge.
pub fn page(additions: &Additions<'_>) -> Result<String> {
    Renderer::new(Format::Text)
        .out()
        .fill(|out| additions.write_page(out))
}

/// The reply to a question, which is the page's state with the key `about`.
pub fn answer(question: &str) -> String {
    reply(Question::parse(question).and_then(|question| answer_to(&question)))
}

/// A reply with the text of a file.
pub fn decode(bytes: &[u8]) -> String {
    let fits = limits().check(Limit::Input, bytes.len(), "the file");
    reply(fits.and_then(|()| decode::decode(bytes)).map(Value::from))
}

fn answer_to(question: &Question) -> Result<Value> {
    let outcome = question.read_grammar();
    if question.about() == "reading" {
        return Ok(reading::data(&outcome));
    }
    let reading = outcome?;
    let grammar = reading.grammar();
    let report = match question.about() {
        "parse" => {
            let forest = Parser::new(grammar)
                .with_limits(limits())
                .parse(question.field("sentence"))?;
            return renderer(Format::Svg).page_data(&forest);
        }
        "sentences" => reports::sentences(grammar, question.field("sentences")),
        "ambiguity" => reports::ambiguity(grammar),
        "cure" => reports::cure(grammar),
        "properties" => reports::properties(&reading),
        "chomsky" => reports::chomsky_form(grammar, question.recipe()),
        "parser" => reports::parser(grammar, question.method()),
        other => Err(Error::Refused(format!(
            "there is no question about `{other}`"
        ))),
    };
    report?.into_data()
}

fn reply(outcome: Result<Value>) -> String {
    match outcome.map(|answer| json!({ "answer": answer }).to_string()) {
        Ok(text) if text.len() <= LARGEST_REPLY => text,
        Ok(_) => reply(Err(too_large_to_show())),
        Err(error) => json!({ "failure": failure_text(&error) }).to_string(),
    }
}

fn too_large_to_show() -> Error {
    Error::Refused(
        "it is too large to show here; the cykforest command can write it to a file".to_owned(),
    )
}

fn failure_text(error: &Error) -> String {
    match error {
        Error::Limit(passed) => {
            format!("No answer: {passed}. The cykforest command can go further.")
        }
        Error::Invalid(faults) => {
            format!("No answer: {}.", joined(faults.iter().map(advice), "; "))
        }
        other => format!("No answer: {other}."),
    }
}

/// A message and its cure, as one clause.
fn advice(diagnostic: &Diagnostic) -> String {
    joined(
        std::iter::once(diagnostic.message()).chain(diagnostic.help()),
        "; ",
    )
}

fn limits() -> Limits {
    Limits::default()
        .with(Limit::Input, LARGEST_FILE)
        .with(Limit::Memory, MEMORY)
}

fn renderer(format: Format) -> Renderer {
    Renderer::new(format).limits(limits())
}
