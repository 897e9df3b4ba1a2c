//! `cykforest info`.

use clap::Args;

use crate::cli::Outcome;
use crate::cli::arguments::GrammarArgs;
use crate::cli::failure::Fallible;
use crate::cli::formats::ReportArgs;
use crate::cli::session::Session;

/// Show the grammar as it was read, and its properties
#[derive(Args)]
#[command(after_help = "Example:\n  cykforest info grammar.gra")]
pub(crate) struct Info {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Show all of a large grammar, not a summary
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    report: ReportArgs,
}

impl Info {
    pub(super) fn run(self, session: &mut Session) -> Fallible<Outcome> {
        let reading = session.read(&self.grammar.path, &self.grammar.reading)?;
        let (renderer, output) = session.report(&self.report)?;
        output.finish(&renderer.info(
            &reading.grammar().properties(session.limits)?,
            reading.notation(),
            self.all,
        )?)?;
        Ok(Outcome::Yes)
    }
}
