//! `cykforest convert`.

use clap::Args;
use cykforest::{Form, Format, Notation};

use crate::cli::arguments::{GrammarArgs, Recipe};
use crate::cli::failure::{Failure, Fallible};
use crate::cli::formats::{NotationName, OutputArgs, extension};
use crate::cli::outcome::Outcome;
use crate::cli::session::Session;

const EXAMPLES: &str = "\
Examples:
  cykforest convert grammar.gra --to cnf --recipe sipser --steps
  cykforest convert grammar.gra --to no-left-recursion,left-factored
  cykforest convert grammar.gra -o grammar.jff";

/// Write the grammar in another form, another notation, or both
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Convert {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The form, or several in a row with commas between them; the language stays the same
    #[arg(long, value_name = "FORM", value_delimiter = ',')]
    to: Vec<FormName>,
    /// The steps that lead to cnf [default: compact]
    #[arg(long)]
    recipe: Option<Recipe>,
    /// Show the work, stage by stage, before the result
    #[arg(long, requires = "to")]
    steps: bool,
    /// The notation [default: gra]
    #[arg(long, value_name = "NOTATION")]
    format: Option<NotationName>,
    #[command(flatten)]
    output: OutputArgs,
}

impl Convert {
    pub(super) fn run(self, session: &mut Session) -> Fallible<Outcome> {
        let notation = self.notation();
        if let Some(kind) = self.output.picture() {
            return Err(Failure::new(
                format!("a grammar cannot be written as a .{kind} file"),
                "try .gra, .jff, .cfg, .bnf, .ebnf, .y or .json",
            ));
        }
        if self.recipe.is_some() && !self.to.contains(&FormName::Cnf) {
            return Err(Failure::new(
                "--recipe is for Chomsky normal form",
                "add --to cnf",
            ));
        }
        let mut grammar = session.grammar(&self.grammar)?;
        let format = if notation == Notation::Json {
            Format::Json
        } else {
            Format::Text
        };
        let mut output = session.output(format, &self.output)?;
        let mut work = String::new();
        let mut forms = self
            .to
            .iter()
            .map(|name| name.form(self.recipe.unwrap_or_default()));
        if let Some(first) = forms.next() {
            let mut conversion = grammar.convert(first, session.limits)?;
            for form in forms {
                conversion = conversion.then(form, session.limits)?;
            }
            session.console.warn(conversion.warnings(), None);
            if self.steps {
                work = session
                    .renderer(Format::Text, &self.output)
                    .conversion(&conversion)?;
            }
            grammar = conversion.grammar().clone();
        }
        let writing = grammar.write(notation)?;
        session.console.warn(writing.warnings(), None);
        // As comments, the work leaves the output a grammar file. Other notations have no room for
        // it.
        if notation == Notation::Gra {
            for line in work.lines() {
                let comment = format!("// {line}");
                output.write(&format!("{}\n", comment.trim_end()))?;
            }
        } else {
            session.console.write(&work);
        }
        output.finish(writing.text())?;
        Ok(Outcome::Yes)
    }

    /// `--format` wins over the extension of the output.
    fn notation(&self) -> Notation {
        let extension = self.output.path().and_then(extension).unwrap_or_default();
        let implied = Notation::from_extension(&extension);
        match self.format.map(Notation::from).or(implied) {
            // JFLAP 8 tells the layout of a file by its name alone.
            Some(Notation::Jflap) if extension == "jflap" => Notation::Jflap8,
            Some(notation) => notation,
            None => Notation::Gra,
        }
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum FormName {
    Plain,
    Useful,
    NoEmpty,
    NoUnit,
    NoLeftRecursion,
    LeftFactored,
    Cnf,
    Gnf,
    Unambiguous,
}

impl FormName {
    fn form(self, recipe: Recipe) -> Form {
        match self {
            Self::Plain => Form::Plain,
            Self::Useful => Form::Useful,
            Self::NoEmpty => Form::NoEmpty,
            Self::NoUnit => Form::NoUnit,
            Self::NoLeftRecursion => Form::NoLeftRecursion,
            Self::LeftFactored => Form::LeftFactored,
            Self::Cnf => recipe.into(),
            Self::Gnf => Form::Greibach,
            Self::Unambiguous => Form::Unambiguous,
        }
    }
}
