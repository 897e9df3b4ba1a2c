//! `cykforest check`.

use clap::Args;
use cykforest::{Error, Parser, Renderer};

use crate::cli::batch::{self, Answer, BatchArgs, Origin, Sentence};
use crate::cli::failure::Fallible;
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

const EXAMPLES: &str = "Examples:
  cykforest check grammar.gra baaba baabb
  cykforest check grammar.gra --file sentences.txt";

/// The fuller explanation takes a table, which a file of a million sentences cannot wait for. So
/// only this many get it.
const FULLY_EXPLAINED: usize = 1000;
const LONGEST_EXPLAINED_BYTES: usize = 10_000;

/// Is each sentence in the language? If not, why
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Check {
    #[command(flatten)]
    batch: BatchArgs,
}

impl Check {
    pub(super) fn run(self, session: &mut Session) -> Fallible<Outcome> {
        let all_accepted = batch::run(session, &self.batch, answer)?;
        Ok(all_accepted.into())
    }
}

fn answer(
    parser: &Parser,
    renderer: &Renderer,
    sentence: &Sentence,
    label: &str,
) -> Result<Answer, Error> {
    let recognition = parser.check(&sentence.text)?;
    let mut text = renderer.check(label, recognition.rejection())?;

    if !recognition.is_accepted()
        && sentence.number <= FULLY_EXPLAINED
        && sentence.text.len() <= LONGEST_EXPLAINED_BYTES
        && let Ok(forest) = parser.parse(&sentence.text)
        && let Ok(explanation) = renderer.rejection(&forest)
    {
        text = explanation;
    }
    // A rejection does not show its label, and among several files it must say which it is of.
    if matches!(sentence.origin, Origin::Text(_))
        && label != sentence.text
        && !recognition.is_accepted()
    {
        text = text.replacen("line ", &format!("{label}, line "), 1);
    }
    Ok(Answer {
        text,
        is_accepted: recognition.is_accepted(),
        note: recognition.note().cloned(),
    })
}
