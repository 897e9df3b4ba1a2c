//! `cykforest trace`.

use clap::Args;
use cykforest::{Format, Method};

use crate::cli::arguments::{GrammarArgs, SentenceArgs};
use crate::cli::failure::Fallible;
use crate::cli::formats::{OutputArgs, format_parser, method_parser};
use crate::cli::outcome::Outcome;
use crate::cli::session::{Session, of_forms_if};

const FORMATS: &[Format] = &[Format::Text, Format::Markdown, Format::Latex, Format::Json];
const METHODS: &[Method] = &[
    Method::Earley,
    Method::Ll1,
    Method::Lr0,
    Method::Slr1,
    Method::Lalr1,
    Method::Lr1,
    Method::Glr,
];
const EXAMPLES: &str = r#"Example:
  cykforest trace grammar.gra "id * id + id" --method slr1"#;

/// Follow an Earley, predictive, shift-reduce or GLR parser step by step
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Trace {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    sentence: SentenceArgs,
    /// The parser
    #[arg(long, value_parser = method_parser(METHODS), default_value = "earley")]
    method: Method,
    /// The format [default: text]
    #[arg(long, value_parser = format_parser(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Trace {
    pub(super) fn run(self, session: &mut Session) -> Fallible<Outcome> {
        let format = self.output.format(self.format, FORMATS)?;
        session.ignores_precedence = matches!(self.method, Method::Earley | Method::Ll1);
        let grammar = of_forms_if(self.sentence.sentential, session.grammar(&self.grammar)?)?;
        let sentence = session.sentence(&self.sentence)?;
        let output = session.output(format, &self.output)?;
        let trace = session.parser(&grammar).trace(&sentence, self.method)?;
        session.console.warn(trace.note(), None);
        output.finish(&session.renderer(format, &self.output).trace(&trace)?)?;
        Ok(trace.is_accepted().into())
    }
}
