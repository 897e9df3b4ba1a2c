//! The arguments that several commands have.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use cykforest::{Form, Grammar, Input, Natural, Notation, ReadOptions, Search, Selection, Symbols};

use super::dashes::{SentenceArgument, sentence_argument};
use super::failure::Fallible;
use super::formats::NotationName;
use super::session::Session;

const DEFAULT_TREES: usize = 3;

// Headings in `--help`.
const READING: &str = "Reading the grammar";
const TEXT: &str = "Reading real text";
const CHOOSING: &str = "Choosing trees";

#[derive(Args)]
pub(super) struct GrammarArgs {
    /// The grammar file, - for standard input, or the rules themselves
    #[arg(value_name = "GRAMMAR")]
    pub(super) path: PathBuf,
    #[command(flatten)]
    pub(super) reading: ReadingArgs,
}

#[derive(Args)]
pub(super) struct ReadingArgs {
    /// Start from this nonterminal
    #[arg(long, value_name = "SYMBOL", help_heading = READING)]
    start: Option<String>,
    /// The grammar's notation [default: told from the content]
    #[arg(long, value_name = "NOTATION", help_heading = READING)]
    from: Option<NotationName>,
    /// How unspaced rules are cut [default: told from the whole file]
    #[arg(long, value_name = "CUT", help_heading = READING)]
    symbols: Option<SymbolsName>,
    /// Another spelling of the empty string; may be repeated
    #[arg(long, value_name = "X", help_heading = READING)]
    empty: Vec<String>,
    /// Apply a yacc file's %left, %right, %nonassoc, %precedence and %prec
    #[arg(long, help_heading = READING)]
    precedence: bool,
    /// How a sentence becomes terminals [default: chars for ABNF, GBNF and a grammar with a class]
    #[arg(long, value_name = "KIND", help_heading = TEXT)]
    input: Option<InputName>,
    /// The terminal NAME is any text that matches; may be repeated
    #[arg(long, value_name = "NAME=REGEX", value_parser = name_and_pattern, help_heading = TEXT)]
    token: Vec<(String, String)>,
    /// Pass over such text between tokens; may be repeated
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true, help_heading = TEXT)]
    skip: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum InputName {
    Tokens,
    Chars,
}

fn name_and_pattern(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some((name, pattern)) if !name.is_empty() && !pattern.is_empty() => {
            Ok((name.to_owned(), pattern.to_owned()))
        }
        _ => Err("give a name and a pattern, as in 'number=[0-9]+'"),
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum SymbolsName {
    Letters,
    Words,
}

impl ReadingArgs {
    pub(super) fn options(&self) -> ReadOptions {
        let symbols = self.symbols.map(|name| match name {
            SymbolsName::Letters => Symbols::Letters,
            SymbolsName::Words => Symbols::Words,
        });
        let input = self.input.map(|name| match name {
            InputName::Tokens => Input::Tokens,
            InputName::Chars => Input::Characters,
        });
        let mut options = ReadOptions::default()
            .notation(self.from.map(Notation::from))
            .start(self.start.as_deref())
            .symbols(symbols)
            .precedence(self.precedence.then_some(true))
            .input(input);
        for spelling in &self.empty {
            options = options.empty(spelling.as_str());
        }
        for (name, pattern) in &self.token {
            options = options.token(name, pattern);
        }
        for pattern in &self.skip {
            options = options.skip(pattern);
        }
        options
    }
}

/// Whose steps lead to Chomsky normal form.
#[derive(Clone, Copy, Default, ValueEnum)]
pub(super) enum Recipe {
    /// Long rules first, which keeps the result small
    #[default]
    Compact,
    /// A new start symbol, empty rules, unit rules, long rules, terminals
    Sipser,
    /// Empty rules, unit rules, useless symbols, terminals, long rules; drops the empty sentence
    Hopcroft,
}

impl From<Recipe> for Form {
    fn from(recipe: Recipe) -> Self {
        match recipe {
            Recipe::Compact => Self::Chomsky,
            Recipe::Sipser => Self::ChomskyBySipser,
            Recipe::Hopcroft => Self::ChomskyByHopcroft,
        }
    }
}

#[derive(Args)]
pub(super) struct ChomskyArgs {
    /// Use the grammar's Chomsky normal form, and show it
    #[arg(long)]
    pub(super) cnf: bool,
    /// The steps that lead to it [default: compact]
    #[arg(long, requires = "cnf")]
    recipe: Option<Recipe>,
}

impl ChomskyArgs {
    pub(super) fn convert(&self, grammar: Grammar, session: &Session) -> Fallible<Grammar> {
        if !self.cnf {
            return Ok(grammar);
        }
        let conversion = grammar.convert(self.recipe.unwrap_or_default().into(), session.limits)?;
        session.console.warn(conversion.warnings(), None);
        Ok(conversion.grammar().clone())
    }
}

#[derive(Args)]
pub(super) struct SentenceArgs {
    /// The sentence: "" for the empty one, - for standard input
    #[arg(value_parser = sentence_argument)]
    pub(super) sentence: Option<SentenceArgument>,
    /// Read the sentence from a file
    #[arg(long, value_name = "F", conflicts_with = "sentence")]
    pub(super) file: Option<PathBuf>,
    /// Take all of a file as the sentence
    #[arg(long, value_name = "FILE", conflicts_with_all = ["sentence", "file"])]
    pub(super) text: Option<PathBuf>,
    /// Let the sentence hold nonterminals too
    #[arg(long)]
    pub(super) sentential: bool,
}

impl SentenceArgs {
    pub(super) fn is_given(&self) -> bool {
        self.sentence.is_some() || self.file.is_some() || self.text.is_some()
    }
}

#[derive(Args)]
pub(super) struct SentencesArgs {
    /// The sentences [default: standard input, one a line]
    #[arg(value_name = "SENTENCE", value_parser = sentence_argument)]
    pub(super) sentences: Vec<SentenceArgument>,
    /// Read sentences from a file, one a line
    #[arg(long, value_name = "F")]
    pub(super) file: Option<PathBuf>,
    /// Take all of a file as one sentence; may be repeated
    #[arg(long, value_name = "FILE")]
    pub(super) text: Vec<PathBuf>,
    /// Let the sentence hold nonterminals too
    #[arg(long)]
    pub(super) sentential: bool,
}

#[derive(Args)]
pub(super) struct SelectionArgs {
    /// Every tree
    #[arg(long, help_heading = CHOOSING, conflicts_with_all = ["limit", "nth", "sample", "best"])]
    all: bool,
    /// Up to N trees [default: 3]
    #[arg(long, value_name = "N", help_heading = CHOOSING, conflicts_with_all = ["nth", "sample"])]
    limit: Option<usize>,
    /// Tree number K, from 1, of any size
    #[arg(long, value_name = "K", help_heading = CHOOSING, value_parser = index_of_number)]
    #[arg(conflicts_with_all = ["sample", "best"])]
    nth: Option<Natural>,
    /// N trees, drawn uniformly at random
    #[arg(long, value_name = "N", help_heading = CHOOSING, conflicts_with = "best")]
    sample: Option<usize>,
    /// Makes --sample repeatable
    #[arg(long, value_name = "S", help_heading = CHOOSING, requires = "sample")]
    seed: Option<u64>,
    /// The most probable tree; with --limit, the N most probable
    #[arg(long, help_heading = CHOOSING)]
    best: bool,
}

impl SelectionArgs {
    pub(super) fn is_given(&self) -> bool {
        self.all || self.best || self.limit.is_some() || self.nth.is_some() || self.sample.is_some()
    }

    pub(super) fn selection(&self) -> Selection {
        if let Some(index) = &self.nth {
            Selection::Nth(index.clone())
        } else if let Some(size) = self.sample {
            let seed = seed_or_random(self.seed);
            Selection::Sample { size, seed }
        } else if self.all {
            Selection::All
        } else if self.best {
            Selection::Best(self.limit.unwrap_or(1))
        } else {
            Selection::First(self.limit.unwrap_or(DEFAULT_TREES))
        }
    }
}

pub(super) fn seed_or_random(seed: Option<u64>) -> u64 {
    seed.unwrap_or_else(|| fastrand::u64(..))
}

/// The command counts trees from 1, and the library from 0.
fn index_of_number(digits: &str) -> Result<Natural, String> {
    let number: Natural = digits
        .parse()
        .map_err(|error: cykforest::Error| error.to_string())?;
    number
        .predecessor()
        .ok_or_else(|| "trees are counted from 1".to_owned())
}

#[derive(Args)]
pub(super) struct SearchArgs {
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(super) time: Option<Duration>,
    /// Try every sentence only up to this length; longer ones are sampled only if --time is given
    /// too
    #[arg(long, value_name = "N")]
    pub(super) max_length: Option<usize>,
}

impl SearchArgs {
    pub(super) fn search(&self) -> Search {
        Search::default()
            .time(self.time)
            .max_length(self.max_length)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds, such as 2.5")
}
