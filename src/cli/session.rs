//! What one run of a command has: its common options, its inputs, and the console.

use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::path::Path;

use anstream::AutoStream;
use clap::Args;
use cykforest::{
    Diagnostic, Forest, Format, Grammar, Input, Limits, Parser, Progress, Reading, Renderer,
};

use super::arguments::{GrammarArgs, ReadingArgs, SentenceArgs};
use super::console::{self, Console, Verbosity};
use super::dashes::SentenceArgument;
use super::failure::{Failure, Fallible};
use super::formats::{self, OutputArgs, ReportArgs};
use super::input::{self, Inputs, Sentences};
use super::limits::LimitArgs;
use super::output::{JsonWarnings, Output};

const GENERAL: &str = "General";
/// More threads than this only use up memory.
const MOST_JOBS: usize = 1024;

// The options of every command.
#[derive(Args)]
pub(super) struct Common {
    /// When to use colour; NO_COLOR is honoured
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", help_heading = GENERAL)]
    color: clap::ColorChoice,
    /// No warnings, notes or progress
    #[arg(short, long, global = true, help_heading = GENERAL)]
    quiet: bool,
    /// Threads for many sentences and for large counts [default: all cores]
    #[arg(short, long, global = true, value_name = "N", help_heading = GENERAL)]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(super) struct Session {
    pub(super) console: Console,
    inputs: Inputs,
    /// For each grammar that has been read.
    warnings: Vec<Vec<Diagnostic>>,
    /// That of the last grammar that was read.
    pub(super) input: Input,
    pub(super) limits: Limits,
    /// Set by a command that works on the rules alone, before it reads them.
    pub(super) ignores_precedence: bool,
    color: clap::ColorChoice,
    /// `None` for all cores.
    jobs: Option<usize>,
}

impl Session {
    pub(super) fn new(common: Common) -> Self {
        let jobs = common.jobs.map(|jobs| jobs.get().min(MOST_JOBS));
        if let Some(jobs) = jobs {
            let mut pool = rayon::ThreadPoolBuilder::new().num_threads(jobs);
            if jobs == 1 {
                pool = pool.use_current_thread();
            }
            // If the threads cannot be had, the default pool does the work.
            let _ = pool.build_global();
        }
        let verbosity = if common.quiet {
            Verbosity::Quiet
        } else {
            Verbosity::Normal
        };
        Self {
            console: Console::new(common.color, verbosity),
            inputs: Inputs::default(),
            warnings: Vec::new(),
            input: Input::default(),
            limits: common.limits.limits(),
            ignores_precedence: false,
            color: common.color,
            jobs,
        }
    }

    /// How many threads may work at once.
    pub(super) fn jobs(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        self.jobs.unwrap_or_else(cores)
    }

    /// Reads a grammar file, and shows its warnings.
    pub(super) fn read(&mut self, path: &Path, how: &ReadingArgs) -> Fallible<Reading> {
        let (reading, name) = self.read_quietly(path, how)?;
        self.console.warn(reading.warnings(), Some(&name));
        self.warnings.push(reading.doubts().to_vec());
        self.input = reading.grammar().input();
        Ok(reading)
    }

    /// Returns what messages call the file too.
    pub(super) fn read_quietly(
        &mut self,
        path: &Path,
        how: &ReadingArgs,
    ) -> Fallible<(Reading, String)> {
        let mut input = self.inputs.open_grammar(path)?;
        let bytes = self.console.ticker.aside(|| input.bytes(self.limits))?;
        let extension = formats::extension(path).filter(|_| input::grammar_in(path).is_none());
        let mut options = how
            .options()
            .extension(extension.as_deref())
            .limits(self.limits);
        if self.ignores_precedence {
            options = options.precedence(false);
        }
        let reading = Grammar::read(&bytes, &options)
            .map_err(|error| Failure::in_file(&input.name, error))?;
        Ok((reading, input.name))
    }

    pub(super) fn grammar(&mut self, grammar: &GrammarArgs) -> Fallible<Grammar> {
        let reading = self.read(&grammar.path, &grammar.reading)?;
        Ok(reading.grammar().clone())
    }

    /// A parser that keeps to the limits and moves the progress bar.
    pub(super) fn parser(&self, grammar: &Grammar) -> Parser {
        self.parser_with(grammar, &Progress::default())
    }

    /// The same, for a caller that watches the progress too.
    pub(super) fn parser_with(&self, grammar: &Grammar, progress: &Progress) -> Parser {
        let watched = progress.clone();
        let ticker = &self.console.ticker;
        ticker.follow("working", move || watched.fraction());
        Parser::new(grammar)
            .with_limits(self.limits)
            .with_progress(progress.clone())
    }

    pub(super) fn sentences(&mut self, path: &Path) -> Fallible<Sentences> {
        Ok(self.inputs.open(path)?.sentences(self.limits, self.input))
    }

    /// All of a file, exactly as it is.
    pub(super) fn text(&mut self, path: &Path) -> Fallible<String> {
        let mut input = self.inputs.open(path)?;
        self.console.ticker.aside(|| input.text(self.limits))
    }

    /// The one sentence of a command that takes just one.
    pub(super) fn sentence(&mut self, arguments: &SentenceArgs) -> Fallible<String> {
        match (&arguments.sentence, &arguments.file) {
            (Some(SentenceArgument::Text(text)), _) => Ok(text.clone()),
            (Some(SentenceArgument::StandardInput), _) => self.only_sentence_in(Path::new("-")),
            (None, Some(path)) => self.only_sentence_in(path),
            (None, None) => match &arguments.text {
                Some(path) => self.text(path),
                None => Err(Failure::no_sentence_given()),
            },
        }
    }

    fn only_sentence_in(&mut self, path: &Path) -> Fallible<String> {
        let mut source = self.sentences(path)?;
        let mut sentences = Vec::new();
        while let Some(more) = self.console.ticker.aside(|| source.more())? {
            if sentences.len() > 1 {
                break;
            }
            sentences.extend(more);
        }
        let name = &source.input.name;
        match sentences.len() {
            0 => Err(Failure::no_sentence_in(name)),
            1 => Ok(sentences.remove(0)),
            _ => Err(Failure::new(
                format!("{name} has more than one sentence, and this command takes one"),
                "write it on one line, or give the file with --text; \
                 `check`, `count`, `probability`, `tree` and `derive` take many",
            )),
        }
    }

    /// Reads the grammar and the sentence, and parses.
    pub(super) fn forest(
        &mut self,
        grammar: &GrammarArgs,
        arguments: &SentenceArgs,
    ) -> Fallible<Forest> {
        let grammar = self.grammar(grammar)?;
        self.parse(grammar, arguments)
    }

    /// Reads the sentence, and parses.
    pub(super) fn parse(&mut self, grammar: Grammar, arguments: &SentenceArgs) -> Fallible<Forest> {
        let grammar = of_forms_if(arguments.sentential, grammar)?;
        let sentence = self.sentence(arguments)?;
        let forest = self.parser(&grammar).parse(&sentence)?;
        self.console.warn(forest.note(), None);
        if !forest.is_accepted() {
            self.suggest_file(&sentence);
        }
        Ok(forest)
    }

    /// A rejected sentence may be a path that was given without `--file`.
    pub(super) fn suggest_file(&self, rejected: &str) {
        if Path::new(rejected).is_file() {
            self.console.note(&format!(
                "`{rejected}` is the name of a file; \
                 to read sentences from it, use --file {rejected}, or --text for all of it"
            ));
        }
    }

    /// The output of an answer, which in JSON carries the grammar's warnings.
    pub(super) fn output(&self, format: Format, arguments: &OutputArgs) -> Fallible<Output> {
        let mut output = self.open_output(arguments)?;
        if format == Format::Json {
            output.warnings = JsonWarnings::new(&self.warnings);
        }
        Ok(output)
    }

    /// Call this after opening every input, so that none of them can be overwritten.
    pub(super) fn open_output(&self, output: &OutputArgs) -> Fallible<Output> {
        match output.path() {
            None => Ok(Output::standard(&self.console.ticker)),
            Some(path) if self.inputs.contains(path) => Err(Failure::new(
                format!(
                    "{} is an input of this command, and is not overwritten",
                    path.display()
                ),
                "give -o another name",
            )),
            Some(path) => Output::file(path, output.picture()),
        }
    }

    pub(super) fn renderer(&self, format: Format, output: &OutputArgs) -> Renderer {
        let is_standard = output.path().is_none();
        let automatic = || {
            if is_standard {
                AutoStream::choice(&std::io::stdout())
            } else {
                anstream::ColorChoice::Never
            }
        };
        let renderer = Renderer::new(format)
            .limits(self.limits)
            .color(console::has_color(self.color, automatic));
        match terminal_columns() {
            Some(columns) if is_standard => renderer.width(columns),
            _ => renderer,
        }
    }

    /// The renderer and the output of a command whose formats are text and JSON.
    pub(super) fn report(&self, report: &ReportArgs) -> Fallible<(Renderer, Output)> {
        let renderer = self.renderer(report.format()?, &report.output);
        let output = self.output(report.format()?, &report.output)?;
        Ok((renderer, output))
    }

    /// Shows why the sentence is rejected on standard error.
    pub(super) fn explain_rejection(&self, forest: &Forest) -> Fallible<()> {
        let explanation = self.console.renderer().rejection(forest)?;
        self.console.write(&explanation);
        Ok(())
    }
}

/// The grammar for `--sentential`.
pub(super) fn of_forms_if(is_sentential: bool, grammar: Grammar) -> Fallible<Grammar> {
    Ok(if is_sentential {
        grammar.sentential_forms()?
    } else {
        grammar
    })
}

/// `COLUMNS` wins over what the terminal says.
fn terminal_columns() -> Option<usize> {
    let given = std::env::var("COLUMNS").ok();
    let columns = match given.and_then(|columns| columns.parse().ok()) {
        Some(columns) => columns,
        None if std::io::stdout().is_terminal() => {
            let (width, _) = terminal_size::terminal_size()?;
            usize::from(width.0)
        }
        None => return None,
    };
    (columns > 0).then_some(columns)
}
