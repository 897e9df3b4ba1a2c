//! The names of formats and notations on the command line, and what a file's extension chooses.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use cykforest::{Format, Method, Notation};

use super::failure::{Failure, Fallible};

const TEXT_OR_JSON: &[Format] = &[Format::Text, Format::Json];
/// What Graphviz makes of DOT for us.
const GRAPHVIZ_EXTENSIONS: [&str; 2] = ["png", "pdf"];

#[derive(Args)]
pub(super) struct OutputArgs {
    /// Write to a file, whole or not at all; its extension chooses the format
    #[arg(id = "output", short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
}

impl OutputArgs {
    /// `None` for standard output.
    pub(super) fn path(&self) -> Option<&Path> {
        self.path.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// The extension, if it asks for a picture that Graphviz is to make.
    pub(super) fn picture(&self) -> Option<String> {
        self.path()
            .and_then(extension)
            .filter(|extension| GRAPHVIZ_EXTENSIONS.contains(&extension.as_str()))
    }

    /// `--format` wins over the extension, and text is the default.
    pub(super) fn format(&self, given: Option<Format>, formats: &[Format]) -> Fallible<Format> {
        let extension = self.path().and_then(extension).unwrap_or_default();
        let implied = match extension.as_str() {
            "json" | "jsonl" => Format::Json,
            "dot" | "gv" | "png" | "pdf" => Format::Dot,
            "svg" => Format::Svg,
            "tex" => Format::Latex,
            "md" => Format::Markdown,
            "csv" if formats.contains(&Format::Csv) => Format::Csv,
            "html" | "jpg" | "jpeg" | "gif" if given.is_none() => {
                return Err(unwritable(&extension, formats));
            }
            _ => Format::Text,
        };
        let format = given.unwrap_or(implied);
        if self.picture().is_some() && format != Format::Dot {
            return Err(Failure::new(
                format!("a .{extension} file cannot hold {format}"),
                "leave out --format",
            ));
        }
        // Every command has text, even one whose `--format` does not list it.
        if format != Format::Text && !formats.contains(&format) {
            return Err(unwritable(&extension, formats));
        }
        Ok(format)
    }

    /// Whether the result can say that the sentence is rejected. JSON and Penn brackets can, and
    /// so can text on standard output; a picture or a file of trees has no place for it.
    pub(super) fn can_hold_rejection(&self, format: Format) -> bool {
        match format {
            Format::Json | Format::Penn => true,
            Format::Text | Format::Ascii | Format::Unicode | Format::Outline => {
                self.path().is_none()
            }
            _ => false,
        }
    }
}

fn unwritable(extension: &str, formats: &[Format]) -> Failure {
    let names: Vec<String> = formats.iter().map(Format::to_string).collect();
    Failure::new(
        format!("this command cannot write a .{extension} file"),
        format!("its formats are {}", names.join(", ")),
    )
}

/// In lower case.
pub(super) fn extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_ascii_lowercase())
}

/// For the commands whose formats are text and JSON.
#[derive(Args)]
pub(super) struct ReportArgs {
    /// The format of the result [default: text]
    #[arg(long, value_parser = format_parser(TEXT_OR_JSON))]
    format: Option<Format>,
    #[command(flatten)]
    pub(super) output: OutputArgs,
}

impl ReportArgs {
    pub(super) fn format(&self) -> Fallible<Format> {
        self.output.format(self.format, TEXT_OR_JSON)
    }
}

/// Clap's parser for a `--format` that is one of `formats`.
pub(super) fn format_parser(formats: &'static [Format]) -> impl TypedValueParser<Value = Format> {
    one_of(formats, Format::to_string)
}

/// The same for a `--method`, where LL(1) is `ll1`.
pub(super) fn method_parser(methods: &'static [Method]) -> impl TypedValueParser<Value = Method> {
    one_of(methods, |method| {
        method.to_string().to_lowercase().replace(['(', ')'], "")
    })
}

fn one_of<T: Copy + Send + Sync>(
    values: &'static [T],
    name_of: fn(&T) -> String,
) -> impl TypedValueParser<Value = T> {
    // Clap has already refused any other name.
    let named = move |name: String| {
        *values
            .iter()
            .find(|value| name_of(value) == name)
            .unwrap_or(&values[0])
    };
    PossibleValuesParser::new(values.iter().map(name_of)).map(named)
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum NotationName {
    Gra,
    Counted,
    #[value(alias = "jflap")]
    Jff,
    Nltk,
    Bnf,
    #[value(alias = "bison")]
    Yacc,
    Json,
    Ebnf,
    Abnf,
    Gbnf,
}

impl From<NotationName> for Notation {
    fn from(name: NotationName) -> Self {
        match name {
            NotationName::Gra => Self::Gra,
            NotationName::Counted => Self::Counted,
            NotationName::Jff => Self::Jflap,
            NotationName::Nltk => Self::Nltk,
            NotationName::Bnf => Self::Bnf,
            NotationName::Yacc => Self::Yacc,
            NotationName::Json => Self::Json,
            NotationName::Ebnf => Self::Ebnf,
            NotationName::Abnf => Self::Abnf,
            NotationName::Gbnf => Self::Gbnf,
        }
    }
}
