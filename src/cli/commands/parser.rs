//! `cykforest parser`.

use clap::Args;
use cykforest::{Format, Method};

use crate::cli::arguments::GrammarArgs;
use crate::cli::failure::Fallible;
use crate::cli::formats::{OutputArgs, format_parser, method_parser};
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

const FORMATS: &[Format] = &[
    Format::Text,
    Format::Markdown,
    Format::Latex,
    Format::Dot,
    Format::Json,
];
const METHODS: &[Method] = &[
    Method::Ll1,
    Method::Lr0,
    Method::Slr1,
    Method::Lalr1,
    Method::Lr1,
];
const EXAMPLES: &str = "Examples:
  cykforest parser grammar.gra --method ll1
  cykforest parser grammar.gra --method slr1 -o automaton.dot";

/// Show an LL(1) or LR parser's items, table and conflicts
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Parser {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The kind of table
    #[arg(long, value_parser = method_parser(METHODS), default_value = "lalr1")]
    method: Method,
    /// Show all of a large grammar, not a summary
    #[arg(long)]
    all: bool,
    /// The format; dot draws an LR automaton [default: text]
    #[arg(long, value_parser = format_parser(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Parser {
    pub(super) fn run(self, session: &mut Session) -> Fallible<Outcome> {
        let format = self.output.format(self.format, FORMATS)?;
        session.ignores_precedence = self.method == Method::Ll1;
        let grammar = session.grammar(&self.grammar)?;
        let output = session.output(format, &self.output)?;
        let table = grammar.parsing_table(self.method, session.limits)?;
        output.finish(
            &session
                .renderer(format, &self.output)
                .parsing_table(&table, self.all)?,
        )?;
        Ok((!table.has_conflicts()).into())
    }
}
