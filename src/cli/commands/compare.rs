//! `cykforest compare`.

use std::path::PathBuf;

use clap::Args;
use cykforest::{Comparison, Difference, Format, Grammar, Parser};

use crate::cli::arguments::{ReadingArgs, SearchArgs};
use crate::cli::failure::Fallible;
use crate::cli::formats::{OutputArgs, format_parser};
use crate::cli::outcome::Outcome;
use crate::cli::output::JsonWarnings;
use crate::cli::session::Session;

const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Csv];
const EXAMPLES: &str = "Examples:
  cykforest compare key.gra answer.gra --max-length 16
  cykforest compare key.gra answers/*.gra --max-length 12 -o marks.csv";

/// Look for a sentence that one grammar has and another lacks; mark a class
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Compare {
    /// The grammar file to compare with, - for standard input, or the rules themselves
    reference: PathBuf,
    /// The others
    #[arg(value_name = "ANSWER", required = true)]
    answers: Vec<PathBuf>,
    #[command(flatten)]
    search: SearchArgs,
    /// The format of the result [default: text]
    #[arg(long, value_parser = format_parser(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    reading: ReadingArgs,
}

impl Compare {
    pub(super) fn run(self, session: &mut Session) -> Fallible<Outcome> {
        match self.output.format(self.format, FORMATS)? {
            format if self.answers.len() == 1 && format != Format::Csv => {
                self.of_two(session, format)
            }
            format => self.of_class(session, format),
        }
    }

    fn of_two(&self, session: &mut Session, format: Format) -> Fallible<Outcome> {
        let first = session.read(&self.reference, &self.reading)?;
        let second = session.read(&self.answers[0], &self.reading)?;
        let output = session.output(format, &self.output)?;
        let search = self.search.search().limits(session.limits);
        session
            .console
            .ticker
            .follow_clock("comparing", search.comparison_time());
        let comparison = first.grammar().compare(second.grammar(), &search)?;
        let names = [&self.reference, &self.answers[0]].map(|path| path.to_string_lossy());
        let renderer = session.renderer(format, &self.output);
        output.finish(&renderer.comparison(&comparison, [&names[0], &names[1]])?)?;

        if let Comparison::Different(difference) = &comparison {
            let lacking = if difference.is_in_first() {
                second
            } else {
                first
            };
            if accepts_unspaced(lacking.grammar(), difference) {
                session.console.note(
                    "both grammars accept this text without its spaces: \
                     they cut it into different terminals; --symbols letters compares letters",
                );
            }
        }
        Ok(matches!(comparison, Comparison::NoDifference { .. }).into())
    }

    fn of_class(&self, session: &mut Session, format: Format) -> Fallible<Outcome> {
        let reference = session.read(&self.reference, &self.reading)?;
        let mut answers = Vec::new();
        for path in &self.answers {
            let reading = session.read_quietly(path, &self.reading);
            let name = path.to_string_lossy().into_owned();
            answers.push((
                name,
                reading
                    .map(|(reading, _)| reading)
                    .map_err(|failure| failure.in_a_line()),
            ));
        }
        let mut output = session.open_output(&self.output)?;
        let marks = reference
            .grammar()
            .mark(answers, &self.search.search().limits(session.limits))?;
        let text = session.renderer(format, &self.output).marks(&marks)?;
        if format == Format::Json {
            for (line, mark) in text.split_inclusive('\n').zip(&marks) {
                output.warnings =
                    JsonWarnings::new(&[reference.doubts().to_vec(), mark.doubts().to_vec()]);
                output.write(line)?;
            }
            output.finish("")?;
        } else {
            output.finish(&text)?;
        }
        Ok(marks
            .iter()
            .all(|mark| matches!(mark.comparison(), Some(Comparison::NoDifference { .. })))
            .into())
    }
}

/// If so, the grammars differ only in their terminals here, as `go on` does from `g o o n`.
fn accepts_unspaced(lacking: &Grammar, difference: &Difference) -> bool {
    let text: String = difference.terminals().collect();
    let recognition = Parser::new(lacking).check(&text);
    !text.is_empty() && recognition.is_ok_and(|recognition| recognition.is_accepted())
}
