//! `cykforest generate`.

use clap::Args;
use cykforest::Format;

use crate::cli::arguments::{GrammarArgs, seed_or_random};
use crate::cli::failure::Fallible;
use crate::cli::formats::ReportArgs;
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

const DEFAULT_SENTENCES: usize = 20;
const JSON_OPENING: &str = "{\"sentences\":[";
const JSON_CLOSING: &str = "]}\n";
const EXAMPLES: &str = "\
Examples:
  cykforest generate grammar.gra --max-length 4
  cykforest generate grammar.gra --random 5 --length 12 --seed 1";

/// List the sentences of the language, shortest first, or random ones
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Generate {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Every sentence of up to N terminals
    #[arg(long, value_name = "N", conflicts_with = "random")]
    max_length: Option<usize>,
    /// At most N sentences [default: 20, or all with --max-length]
    #[arg(long, value_name = "N", conflicts_with = "random")]
    limit: Option<usize>,
    /// N random sentences
    #[arg(long, value_name = "N", requires = "length")]
    random: Option<usize>,
    /// How many terminals each random sentence has
    #[arg(long, value_name = "L", requires = "random")]
    length: Option<usize>,
    /// Makes --random repeatable
    #[arg(long, value_name = "S", requires = "random")]
    seed: Option<u64>,
    #[command(flatten)]
    report: ReportArgs,
}

impl Generate {
    pub(super) fn run(self, session: &mut Session) -> Fallible<Outcome> {
        session.ignores_precedence = true;
        let grammar = session.grammar(&self.grammar)?;
        let (renderer, mut output) = session.report(&self.report)?;
        let is_json = self.report.format()? == Format::Json;
        let asked_for = self.random.or(self.limit);
        let is_bounded = asked_for.is_some() || self.max_length.is_some();
        let most = match asked_for {
            Some(count) => count,
            None if is_bounded => usize::MAX,
            None => DEFAULT_SENTENCES,
        };
        let mut sentences: Box<dyn Iterator<Item = _>> = match self.length {
            Some(length) => {
                let seed = seed_or_random(self.seed);
                Box::new(grammar.random_sentences(length, seed, session.limits)?)
            }
            None => Box::new(grammar.sentences(self.max_length, session.limits)),
        };

        // The list can be endless, so JSON too is written a sentence at a time. It opens only with
        // the first, so that a failure before that prints nothing.
        let write = renderer.sentence_writer(&grammar);
        let mut written = 0;
        for sentence in sentences.by_ref().take(most) {
            let line = write(&sentence?)?;
            if is_json {
                let before = if written == 0 { JSON_OPENING } else { "," };
                output.write(&format!("{before}{}", line.trim_end()))?;
            } else {
                output.write(&line)?;
            }
            written += 1;
        }
        if is_json && written == 0 {
            output.write(JSON_OPENING)?;
        }
        output.finish(if is_json { JSON_CLOSING } else { "" })?;

        if let Some(length) = self.length {
            if written < most {
                let note = format!("the language has no sentence of length {length}");
                session.console.note(&note);
            }
        } else if !is_bounded && sentences.next().is_some() {
            let note = "there are more sentences; --limit or --max-length says how many";
            session.console.note(note);
        }
        Ok(Outcome::Yes)
    }
}
