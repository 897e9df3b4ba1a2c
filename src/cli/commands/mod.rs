//! The commands, one file each.

mod ambiguity;
mod check;
mod compare;
mod completions;
mod convert;
mod count;
mod derive;
mod explore;
mod forest;
mod generate;
mod info;
mod man;
mod parser;
mod probability;
mod table;
mod trace;
mod tree;

use clap::Subcommand;

use super::failure::Fallible;
use super::outcome::Outcome;
use super::session::Session;

#[derive(Subcommand)]
pub(super) enum Command {
    Check(check::Check),
    Count(count::Count),
    Probability(probability::Probability),
    Tree(tree::Tree),
    Derive(derive::Derive),
    Forest(forest::Forest),
    Table(table::Table),
    Ambiguity(ambiguity::Ambiguity),
    Info(info::Info),
    Convert(convert::Convert),
    Generate(generate::Generate),
    Compare(compare::Compare),
    Explore(explore::Explore),
    Parser(parser::Parser),
    Trace(trace::Trace),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Command {
    /// `definition` makes that of the whole command line, for the commands that describe it.
    pub(super) fn run(
        self,
        session: &mut Session,
        definition: fn() -> clap::Command,
    ) -> Fallible<Outcome> {
        match self {
            Self::Check(command) => command.run(session),
            Self::Count(command) => command.run(session),
            Self::Probability(command) => command.run(session),
            Self::Tree(command) => command.run(session),
            Self::Derive(command) => command.run(session),
            Self::Forest(command) => command.run(session),
            Self::Table(command) => command.run(session),
            Self::Ambiguity(command) => command.run(session),
            Self::Info(command) => command.run(session),
            Self::Convert(command) => command.run(session),
            Self::Generate(command) => command.run(session),
            Self::Compare(command) => command.run(session),
            Self::Explore(command) => command.run(session),
            Self::Parser(command) => command.run(session),
            Self::Trace(command) => command.run(session),
            Self::Completions(command) => command.run(session, definition()),
            Self::Man(command) => command.run(session, definition()),
        }
    }
}
