//! The way in: a compiled grammar that takes sentences.

use std::sync::{Arc, OnceLock};

use super::parse::{self, Parse};
use super::prepared::Prepared;
use super::queries::Forest;
use super::table::Table;
use super::total::Totals;
use crate::base::error::{Diagnostic, Result};
use crate::base::limits::Limits;
use crate::base::once::get_or_try_init;
use crate::base::progress::Progress;
use crate::chart::{Engine, Rejection};
use crate::grammar::{Grammar, Input};
use crate::input::{Sentence, Tokenizer};

/// A grammar compiled for parsing. Make it once: cloning it is cheap, and threads can share it.
///
/// ```
/// let parser = cykforest::Parser::new(&"S -> a S b | ~".parse()?);
/// std::thread::scope(|threads| {
///     threads.spawn(|| assert!(parser.check("aabb").unwrap().is_accepted()));
///     threads.spawn(|| assert!(!parser.check("aab").unwrap().is_accepted()));
/// });
/// # Ok::<(), cykforest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parser {
    engine: Engine,
    prepared: Arc<Prepared>,
    totals: Arc<OnceLock<Totals>>,
    tokenizer: Arc<Tokenizer>,
}

impl Parser {
    /// Compiles a grammar, in time and memory about linear in its size.
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            engine: Engine::new(grammar),
            prepared: Arc::default(),
            totals: Arc::default(),
            tokenizer: Arc::new(Tokenizer::new(grammar)),
        }
    }

    /// Works within these limits, as do its forests.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.engine.settings.limits = limits;
        self
    }

    /// Reports long work here.
    #[must_use]
    pub fn with_progress(mut self, progress: Progress) -> Self {
        self.engine.settings.progress = progress;
        self
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.engine.compiled.grammar
    }

    /// Cuts a sentence into terminals and finds every way to derive it.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`](crate::Error::Limit). A rejected sentence is not an error.
    pub fn parse(&self, sentence: &str) -> Result<Forest> {
        self.forest(self.tokenize(sentence)?)
    }

    /// Parses terminals that are cut already, as they come from a lexer.
    ///
    /// # Errors
    ///
    /// As for [`Self::parse`].
    pub fn parse_terminals(
        &self,
        terminals: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Forest> {
        if self.grammar().input() == Input::Characters {
            let mut text = String::new();
            for terminal in terminals {
                text += terminal.as_ref();
            }
            return self.parse(&text);
        }
        self.forest(Sentence::of_names(self.grammar(), terminals))
    }

    /// Only tells whether a sentence is in the language, which takes less time and memory than
    /// [`Self::parse`].
    ///
    /// # Errors
    ///
    /// As for [`Self::parse`].
    pub fn check(&self, sentence: &str) -> Result<Recognition> {
        self.recognise(self.tokenize(sentence)?)
    }

    /// The sum of the probabilities of all of a sentence's trees, however many they are.
    ///
    /// ```
    /// let parser = cykforest::Parser::new(&"S -> S [0.5] | 'a' [0.3] | 'b' [0.2]".parse()?);
    /// assert!((parser.probability("a")?.log_probability().exp() - 0.6).abs() < 1e-12);
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`](crate::Error::Refused) if the grammar has no probabilities, or as for
    /// [`Self::parse`].
    pub fn probability(&self, sentence: &str) -> Result<Probability> {
        let totals = get_or_try_init(&self.totals, || Totals::new(&self.engine))?;
        let sentence = self.tokenize(sentence)?;
        let log = totals.log_total(&sentence, &self.engine.settings)?;
        // A sentence of probability zero may be in the language or not.
        let recognition = match log {
            f64::NEG_INFINITY => self.recognise(sentence)?,
            _ => Recognition {
                rejection: None,
                note: sentence.note,
            },
        };
        Ok(Probability { log, recognition })
    }

    /// The textbook's CYK table of a sentence.
    ///
    /// # Errors
    ///
    /// As for [`Self::parse`].
    pub fn table(&self, sentence: &str) -> Result<Table> {
        Table::new(&self.engine, &self.prepared, self.tokenize(sentence)?)
    }

    fn tokenize(&self, sentence: &str) -> Result<Sentence> {
        self.tokenizer
            .tokenize(sentence, self.engine.settings.limits)
    }

    pub(crate) fn forest(&self, sentence: Sentence) -> Result<Forest> {
        Parse::new(&self.engine, &self.prepared, sentence).map(Forest::new)
    }

    pub(crate) fn recognise(&self, sentence: Sentence) -> Result<Recognition> {
        let note = sentence.note.clone();
        if let Some(tables) = self.prepared.lr_tables(self.grammar(), sentence.len())
            && parse::only_tree_size(tables, &sentence, self.engine.settings.limits)?.is_some()
        {
            return Ok(Recognition {
                note,
                rejection: None,
            });
        }
        Ok(Recognition {
            note,
            rejection: self.engine.recognise(Arc::new(sentence))?,
        })
    }
}

/// The answer of [`Parser::check`].
#[derive(Clone, Debug)]
pub struct Recognition {
    rejection: Option<Rejection>,
    note: Option<Diagnostic>,
}

impl Recognition {
    /// Whether the sentence is in the language.
    pub fn is_accepted(&self) -> bool {
        self.rejection.is_none()
    }

    /// Why it is not, if it is not.
    pub fn rejection(&self) -> Option<&Rejection> {
        self.rejection.as_ref()
    }

    /// A note, if the sentence could have been cut in another way.
    pub fn note(&self) -> Option<&Diagnostic> {
        self.note.as_ref()
    }
}

/// The answer of [`Parser::probability`].
#[derive(Clone, Debug)]
pub struct Probability {
    log: f64,
    recognition: Recognition,
}

impl Probability {
    /// The natural logarithm of the sum. It is minus infinity for zero, and plus infinity if the
    /// sum diverges, as it does round a cycle whose probability is 1.
    pub fn log_probability(&self) -> f64 {
        self.log
    }

    /// Whether the sentence is in the language, and if not, why.
    pub fn recognition(&self) -> &Recognition {
        &self.recognition
    }
}
