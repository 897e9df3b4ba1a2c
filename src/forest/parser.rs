//! The way in: a compiled grammar that takes sentences.

use std::sync::{Arc, OnceLock};

use super::parse::{self, Parse};
use super::prepared::Prepared;
use super::queries::Forest;
use super::settled::Settled;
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
        self.with_end_token(self.tokenize(sentence)?, Self::forest, Forest::rejection)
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
        let sentence = Sentence::of_names(self.grammar(), terminals);
        self.with_end_token(sentence, Self::forest, Forest::rejection)
    }

    /// Only tells whether a sentence is in the language, which takes less time and memory than
    /// [`Self::parse`].
    ///
    /// # Errors
    ///
    /// As for [`Self::parse`].
    pub fn check(&self, sentence: &str) -> Result<Recognition> {
        self.with_end_token(
            self.tokenize(sentence)?,
            Self::recognise,
            Recognition::rejection,
        )
    }

    /// The sum of the probabilities of all of a sentence's trees, however many they are. Precedence
    /// rules none out.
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

    /// The textbook's CYK table of a sentence. It knows nothing of precedence.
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
        let limits = self.engine.settings.limits;
        let settled = self.prepared.deciding(self.grammar(), limits)?;
        let tables = match settled {
            Some(settled) => Some(&settled.tables),
            None => self.prepared.lr_tables(self.grammar(), sentence.len()),
        };
        if let Some(tables) = tables
            && parse::only_tree_size(tables, &sentence, limits)?.is_some()
        {
            return Ok(Recognition {
                note,
                rejection: None,
            });
        }
        let sentence = Arc::new(sentence);
        let rejection = match settled {
            Some(settled) => settled.run(&self.engine, &sentence, &mut ())?,
            None => self.engine.recognise(sentence)?,
        };
        Ok(Recognition { note, rejection })
    }

    /// The LALR(1) automaton, after precedence. The language must not be empty.
    pub(crate) fn settled(&self) -> Result<&Arc<Settled>> {
        self.prepared
            .settled(self.grammar(), self.engine.settings.limits)
    }

    /// A yacc rule may ask for the end of the input as a token, which nobody types. So a sentence
    /// that ends where that is expected is tried again with it.
    fn with_end_token<T>(
        &self,
        sentence: Sentence,
        parse: fn(&Self, Sentence) -> Result<T>,
        rejection: fn(&T) -> Option<&Rejection>,
    ) -> Result<T> {
        let Some(end) = self.grammar().spellings().end_token.as_deref() else {
            return parse(self, sentence);
        };
        let mut ended = sentence.clone();
        ended.terminals.extend(self.grammar().terminal_named(end));
        let answer = parse(self, sentence)?;
        let wants_end =
            |why: &Rejection| why.found().is_none() && why.expected().any(|own| own == end);
        if rejection(&answer).is_some_and(wants_end) {
            return parse(self, ended);
        }
        Ok(answer)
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
