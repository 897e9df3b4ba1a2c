//! `cykforest table`.

use std::num::NonZeroUsize;
use std::ops::Range;

use clap::Args;
use cykforest::{Form, Format, TableView};

use crate::cli::arguments::{GrammarArgs, SentenceArgs};
use crate::cli::failure::Fallible;
use crate::cli::formats::{OutputArgs, format_parser};
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

const FORMATS: &[Format] = &[
    Format::Text,
    Format::Pyramid,
    Format::Markdown,
    Format::Latex,
    Format::Json,
];

const EXAMPLES: &str = r#"Examples:
  cykforest table grammar.gra "baaba"
  cykforest table grammar.gra "baaba" --cell 1,5"#;

/// Show the CYK table of a sentence
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Table {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    sentence: SentenceArgs,
    /// Explain the cell of the J terminals from position I, split by split
    #[arg(long, value_name = "I,J", value_parser = cell_span, conflicts_with = "steps")]
    cell: Option<Range<usize>>,
    /// Explain every cell, in the textbook's order
    #[arg(long)]
    steps: bool,
    /// Use the grammar's Chomsky normal form, and show it
    #[arg(long)]
    cnf: bool,
    /// The format [default: text]
    #[arg(long, value_parser = format_parser(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Table {
    pub(super) fn run(self, session: &mut Session) -> Fallible<Outcome> {
        let format = self.output.format(self.format, FORMATS)?;
        session.ignores_precedence = true;
        let mut grammar = session.grammar(&self.grammar)?;
        let sentence = session.sentence(&self.sentence)?;
        if self.cnf {
            let conversion = grammar.convert(Form::Chomsky, session.limits)?;
            grammar = conversion.grammar().clone();
        }
        let table = session.parser(&grammar).table(&sentence)?;
        session.console.warn(table.note(), None);
        if !table.is_accepted() {
            session.suggest_file(&sentence);
        }
        let view = match self.cell {
            Some(span) => TableView::Cell(span),
            None if self.steps => TableView::Steps,
            None => TableView::Cells,
        };
        let output = session.output(format, &self.output)?;
        let renderer = session.renderer(format, &self.output);
        output.finish(&renderer.table(&table, &view, self.cnf)?)?;
        Ok(table.is_accepted().into())
    }
}

/// The span, counted from 0, of the textbook's `V[i,j]`.
fn cell_span(text: &str) -> Result<Range<usize>, &'static str> {
    const CURE: &str = "give the start and the length, each from 1, as in 2,3";
    let positive = |digits: &str| digits.trim().parse::<NonZeroUsize>().map_err(|_| CURE);
    let (i, j) = text.split_once(',').ok_or(CURE)?;
    let start = positive(i)?.get() - 1;
    let end = start.checked_add(positive(j)?.get()).ok_or(CURE)?;
    Ok(start..end)
}
