//! The command: arguments, files, colour, progress and exit codes. The library does the rest.
//!
//! [`run`] parses the command line, opens a [`Session`], and hands it to one of the [`commands`].

mod arguments;
mod batch;
mod commands;
mod console;
mod dashes;
mod failure;
mod formats;
mod gallery;
mod graphviz;
mod help;
mod input;
mod limits;
mod outcome;
mod output;
mod progress;
mod session;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

use commands::Command;
use failure::Failure;
use outcome::{ERROR_EXIT, Outcome};
use session::{Common, Session};

pub(crate) fn run() -> ExitCode {
    let Cli { command, common } = parse_command_line();
    let mut session = Session::new(common);
    let result = command.run(&mut session, Cli::command);
    session.console.ticker.stop();
    ExitCode::from(match result {
        Ok(outcome) => outcome as u8,
        Err(Failure::ClosedPipe) => Outcome::Yes as u8,
        Err(failure) => {
            session.console.fail(&failure);
            ERROR_EXIT
        }
    })
}

/// Exits after `--help`, or after a mistake.
fn parse_command_line() -> Cli {
    let definition = help::with_groups(Cli::command());
    let arguments = dashes::disambiguate(&definition, std::env::args_os());
    let matches = definition.get_matches_from(arguments);
    Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
}

/// Every way a context-free grammar derives a sentence
#[derive(Parser)]
#[command(name = "cykforest", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

const AFTER_HELP: &str = "Example:
  cykforest tree grammar.gra \"baaba\"

A grammar is a file of rules such as `S -> a S b | ~`; JFLAP, NLTK, EBNF, ABNF and Yacc work too.
Exit codes: 0 yes or done; 1 no; 2 error; 3 undecided.";

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_arguments_are_consistent_and_every_command_has_an_example_and_a_group() {
        super::Cli::command().debug_assert();
        for command in super::Cli::command().get_subcommands() {
            let example = format!("cykforest {} ", command.get_name());
            let help = command.get_after_help().unwrap().to_string();
            assert!(help.contains(&example), "{example}");
            let mut groups = super::help::GROUPS.iter();
            assert!(
                groups.any(|(_, names)| names.contains(&command.get_name())),
                "{example}"
            );
        }
    }
}
