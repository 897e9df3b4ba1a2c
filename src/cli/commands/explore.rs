//! `cykforest explore`.

use std::io::IsTerminal;

use clap::Args;
use cykforest::Format;

use crate::cli::arguments::{ChomskyArgs, GrammarArgs, SentenceArgs};
use crate::cli::failure::{Failure, Fallible};
use crate::cli::formats::OutputArgs;
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

const EXAMPLES: &str = r#"Example:
  cykforest explore grammar.gra "baaba" -o page.html"#;

/// Write an interactive page on which to watch the table fill
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Explore {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    sentence: SentenceArgs,
    #[command(flatten)]
    chomsky: ChomskyArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Explore {
    pub(super) fn run(self, session: &mut Session) -> Fallible<Outcome> {
        let goes_to_terminal = self.output.path().is_none() && std::io::stdout().is_terminal();
        if goes_to_terminal || self.output.picture().is_some() {
            return Err(Failure::new(
                "the page needs an HTML file",
                "add -o page.html, and open that in a browser",
            ));
        }
        session.ignores_precedence = self.chomsky.cnf;
        let grammar = session.grammar(&self.grammar)?;
        let grammar = self.chomsky.convert(grammar, session)?;
        let forest = session.parse(grammar, &self.sentence)?;
        let output = session.open_output(&self.output)?;
        let renderer = session.renderer(Format::Text, &self.output);
        output.finish(&renderer.page(&forest)?)?;
        if self.chomsky.cnf {
            session
                .console
                .note("the page's count and trees are those of the Chomsky form too");
        }
        if !forest.is_accepted() {
            session
                .console
                .note("the sentence is rejected; the page shows where");
        }
        Ok(forest.is_accepted().into())
    }
}
