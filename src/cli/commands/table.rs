//! `cykforest table`.

use std::ops::Range;

use clap::Args;
use cykforest::{Format, TableLayout, TableView};

use crate::cli::arguments::{ChomskyArgs, GrammarArgs, SentenceArgs};
use crate::cli::failure::{Failure, Fallible};
use crate::cli::formats::{OutputArgs, format_parser};
use crate::cli::outcome::Outcome;
use crate::cli::session::{Session, of_forms_if};

const FORMATS: &[Format] = &[
    Format::Text,
    Format::Pyramid,
    Format::Markdown,
    Format::Latex,
    Format::Svg,
    Format::Json,
];

const EXAMPLES: &str = r#"Examples:
  cykforest table grammar.gra "baaba"
  cykforest table grammar.gra "baaba" --cell 1,5
  cykforest table grammar.gra "baaba" --layout triangle -o table.svg"#;

/// Show the CYK table of a sentence
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Table {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    sentence: SentenceArgs,
    /// Explain one cell, split by split: the J terminals from position I, or in the triangle those
    /// between the fenceposts I and J
    #[arg(long, value_name = "I,J", value_parser = indices, conflicts_with = "steps")]
    cell: Option<(usize, usize)>,
    /// Explain every cell, in the textbook's order
    #[arg(long)]
    steps: bool,
    #[command(flatten)]
    chomsky: ChomskyArgs,
    /// How the cells are arranged and named [default: grid]
    #[arg(long)]
    layout: Option<LayoutName>,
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
        let grammar = session.grammar(&self.grammar)?;
        let sentence = session.sentence(&self.sentence)?;
        let grammar = of_forms_if(
            self.sentence.sentential,
            self.chomsky.convert(grammar, session)?,
        )?;
        let layout = match self.layout {
            Some(LayoutName::Triangle) => TableLayout::Triangle,
            Some(LayoutName::Pyramid) => TableLayout::Pyramid,
            None if format == Format::Pyramid => TableLayout::Pyramid,
            Some(LayoutName::Grid) | None => TableLayout::Grid,
        };
        let table = session.parser(&grammar).table(&sentence)?;
        session.console.warn(table.note(), None);
        if !table.is_accepted() {
            session.suggest_file(&sentence);
        }
        let view = match self.cell {
            Some(indices) => TableView::Cell(cell_span(indices, layout)?),
            None if self.steps => TableView::Steps,
            None => TableView::Cells,
        };
        let output = session.output(format, &self.output)?;
        let renderer = session.renderer(format, &self.output).layout(layout);
        output.finish(&renderer.table(&table, &view, self.chomsky.cnf)?)?;
        Ok(table.is_accepted().into())
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum LayoutName {
    /// V[i,j] in column i and row j
    Grid,
    /// The whole sentence on top
    Pyramid,
    /// The upper triangle, by fenceposts
    Triangle,
}

fn indices(text: &str) -> Result<(usize, usize), &'static str> {
    let number = |digits: &str| digits.trim().parse().ok();
    let pair = text
        .split_once(',')
        .and_then(|(i, j)| number(i).zip(number(j)));
    pair.ok_or("give two numbers, as in 2,3")
}

/// The span, counted from 0, of the cell that a layout calls so.
fn cell_span((i, j): (usize, usize), layout: TableLayout) -> Fallible<Range<usize>> {
    if layout == TableLayout::Triangle {
        return Ok(i..j);
    }
    let start = i.checked_sub(1).filter(|_| j > 0);
    let span = start.and_then(|start| Some(start..start.checked_add(j)?));
    span.ok_or_else(|| {
        Failure::new(
            format!("there is no cell V[{i},{j}]"),
            "give the start and the length, each from 1, as in 2,3",
        )
    })
}
