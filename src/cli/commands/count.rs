//! `cykforest count`.

use clap::Args;
use cykforest::{Error, Parser, Renderer};

use crate::cli::batch::{self, Answer, BatchArgs, Sentence};
use crate::cli::failure::Fallible;
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

const EXAMPLES: &str = "Example:
  cykforest count grammar.gra baaba";

/// How many derivation trees each sentence has
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Count {
    #[command(flatten)]
    batch: BatchArgs,
}

impl Count {
    pub(super) fn run(self, session: &mut Session) -> Fallible<Outcome> {
        batch::run(session, &self.batch, answer)?;
        // A count of 0 is an answer like any other.
        Ok(Outcome::Yes)
    }
}

fn answer(
    parser: &Parser,
    renderer: &Renderer,
    sentence: &Sentence,
    label: &str,
) -> Result<Answer, Error> {
    let forest = parser.parse(&sentence.text)?;
    Ok(Answer {
        text: renderer.count(label, &forest.count()?)?,
        is_accepted: forest.is_accepted(),
        note: forest.note().cloned(),
    })
}
