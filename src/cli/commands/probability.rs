//! `cykforest probability`.

use clap::Args;
use cykforest::{Error, Parser, Renderer};

use crate::cli::batch::{self, Answer, BatchArgs, Sentence};
use crate::cli::failure::Fallible;
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

const EXAMPLES: &str = "Example:
  cykforest probability grammar.pcfg \"she saw a man\"";

/// Each sentence's probability: the sum over all its trees
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Probability {
    #[command(flatten)]
    batch: BatchArgs,
}

impl Probability {
    pub(super) fn run(self, session: &mut Session) -> Fallible<Outcome> {
        session.ignores_precedence = true;
        batch::run(session, &self.batch, answer)?;
        // A probability of 0 is an answer like any other.
        Ok(Outcome::Yes)
    }
}

fn answer(
    parser: &Parser,
    renderer: &Renderer,
    sentence: &Sentence,
    label: &str,
) -> Result<Answer, Error> {
    let probability = parser.probability(&sentence.text)?;
    Ok(Answer {
        text: renderer.probability(label, &probability)?,
        is_accepted: probability.recognition().is_accepted(),
        note: probability.recognition().note().cloned(),
    })
}
