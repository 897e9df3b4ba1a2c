//! Grammar to text. Whatever is written has been read back and compared first.

use super::json::grammar_json;
use super::marks::DIALECT_DIRECTIVE;
use super::options::{Notation, ReadOptions};
use super::reader::Reading;
use super::rename::Renaming;
use super::{bnf, counted, directives, extended, jflap, levels, nltk, plain, rename, yacc};
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::limits::{Limit, Limits};
use crate::base::words::{joined, ticked};
use crate::grammar::{Grammar, Input, Precedence};

/// A grammar as text, with what had to change for the notation to hold it.
#[derive(Clone, Debug)]
pub struct Writing {
    text: String,
    warnings: Vec<Diagnostic>,
}

impl Writing {
    /// The text of the file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Symbols that were renamed, and probabilities or precedence that were dropped.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Grammar {
    /// Writes the grammar in a notation. The text reads back as the same grammar, but for the
    /// reported renamings. Only EBNF keeps the operators of an extended grammar: for any other
    /// notation they are spelled out as rules.
    ///
    /// ```
    /// let grammar: cykforest::Grammar = "S -> aSb | ~".parse()?;
    /// let writing = grammar.write(cykforest::Notation::Bnf)?;
    /// assert_eq!(writing.text(), "<S> ::= \"a\" <S> \"b\" | \"\"\n");
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the notation cannot hold the grammar.
    pub fn write(&self, notation: Notation) -> Result<Writing> {
        let cannot_hold = |why: &str| {
            Error::Refused(format!(
                "the {notation} notation cannot hold this grammar{why}; choose gra or json"
            ))
        };
        let limits = Limits::default();
        let is_extended = !self.extension().definitions.is_empty();
        let plain = match notation {
            Notation::Abnf | Notation::Gbnf => {
                return Err(Error::Refused(format!(
                    "the {notation} notation is only read; choose ebnf"
                )));
            }
            Notation::Ebnf if is_extended => self.written().clone(),
            _ => self.spelled_out(limits)?,
        };
        let is_too_empty = match notation {
            Notation::Jflap | Notation::Jflap8 | Notation::Nltk | Notation::Bnf => {
                plain.rules_of(plain.start_id()).is_empty()
            }
            Notation::Yacc => plain.is_empty_language(),
            _ => false,
        };
        if is_too_empty {
            return Err(cannot_hold(", whose language is empty"));
        }
        let (mut grammar, renamings) = match notation {
            Notation::Ebnf if is_extended => (plain.clone(), Vec::new()),
            _ => rename::fitted(&plain, notation)?,
        };
        let keeps_input = matches!(notation, Notation::Gra | Notation::Ebnf | Notation::Json);
        if keeps_input {
            grammar.extension_mut().clone_from(plain.extension());
        }
        let (precedence, loss) = held_precedence(&plain, notation);
        grammar = grammar.with_precedence(precedence);
        if notation == Notation::Yacc {
            grammar = grammar.with_tokens_of(&plain);
        }
        let text = checked_text(&grammar, notation)
            .ok_or_else(|| cannot_hold(" so that it reads back the same"))?;

        let mut warnings = Vec::from_iter(loss);
        if !renamings.is_empty() {
            let told =
                |Renaming { old, new }: &_| format!("{} is now {}", ticked(old), ticked(new));
            let changes = joined(renamings.iter().map(told), ", ");
            let message = format!("renamed to fit the {notation} notation: {changes}");
            warnings.push(Diagnostic::warning(message));
        }
        if plain.extension().is_for_text() && !keeps_input {
            let message =
                format!("the {notation} notation cannot say how a text becomes terminals");
            let cure =
                "give --input, --token and --skip again when you use it, or choose gra or ebnf";
            warnings.push(Diagnostic::warning(message).cure(cure));
        }
        let keeps_probabilities =
            matches!(notation, Notation::Gra | Notation::Nltk | Notation::Json);
        if self.probabilities().is_some() && !keeps_probabilities {
            let message =
                format!("the probabilities are dropped: the {notation} notation has none");
            warnings.push(Diagnostic::warning(message));
        }
        Ok(Writing { text, warnings })
    }
}

/// As much of a grammar's precedence as a notation holds, and a warning of what that changes. The
/// notations that hold any rename no terminal.
fn held_precedence(grammar: &Grammar, notation: Notation) -> (Precedence, Option<Diagnostic>) {
    let own = grammar.precedence();
    let warning = |message: &str, cure: &str| Some(Diagnostic::warning(message).cure(cure));
    match notation {
        Notation::Yacc => (own.clone(), None),
        // Plain rules would apply it, and the reader has said that it is not applied.
        _ if !grammar.applies_precedence() => (Precedence::default(), None),
        Notation::Gra if !own.needs_prec => {
            let loss = warning(
                "the actions inside rules are dropped, which can change what precedence settles",
                "choose yacc to keep them",
            );
            (
                levels::writable(grammar),
                loss.filter(|_| own.has_actions()),
            )
        }
        _ => {
            let message =
                format!("the precedence is dropped: the {notation} notation cannot hold it");
            (
                Precedence::default(),
                warning(&message, "choose yacc, or add --to unambiguous"),
            )
        }
    }
}

/// The text of a grammar whose names fit the notation; `None` if it would not read back.
fn checked_text(grammar: &Grammar, notation: Notation) -> Option<String> {
    let text = match notation {
        // Plain rules can be written in several ways, and their writer tries one after another.
        Notation::Gra => {
            let lines = directives::write(grammar.extension(), Input::Tokens)
                + &levels::write(grammar.precedence());
            let rules = plain::write(grammar, |rules| {
                plain_guesses(&format!("{lines}{rules}"), grammar)
            })?;
            return Some(lines + &rules);
        }
        Notation::Ebnf | Notation::Abnf | Notation::Gbnf => return checked_ebnf(grammar),
        // JSON holds any name, and reading it involves no guess.
        Notation::Json => return Some(format!("{{{}}}\n", grammar_json(grammar))),
        Notation::Counted => counted::write(grammar),
        Notation::Jflap => jflap::write_jff(grammar),
        Notation::Jflap8 => jflap::write_version_8(grammar),
        Notation::Nltk => nltk::write(grammar),
        Notation::Bnf => bnf::write(grammar),
        Notation::Yacc => yacc::write(grammar),
    };
    read_back(&text, Some(notation), grammar)?;
    Some(text)
}

/// The rules with the fewest lines before them with which they read back.
fn checked_ebnf(grammar: &Grammar) -> Option<String> {
    let rules = extended::write(grammar);
    let told = format!("{DIALECT_DIRECTIVE} escapes=backslash brackets=class terminals=quoted\n");
    let other_input = match grammar.input() {
        Input::Tokens => Input::Characters,
        Input::Characters => Input::Tokens,
    };
    let reads_back = |text: &String| {
        let Ok(reading) = Grammar::read(text.as_bytes(), &unlimited().hint(Notation::Ebnf)) else {
            return false;
        };
        let read = reading.grammar().written();
        let is_sure = reading.guess_count == 0 || text.starts_with(&told) || rules.contains("(?");
        is_sure && read.input() == grammar.input() && extended::write(read) == rules
    };
    let inputs = [grammar.input(), other_input];
    let lines = inputs.map(|assumed| directives::write(grammar.extension(), assumed));
    let mut texts = ["", &told]
        .into_iter()
        .flat_map(|dialect| lines.iter().map(move |lines| format!("{dialect}{lines}")));
    texts.by_ref().map(|lines| lines + &rules).find(reads_back)
}

/// If plain rules read as `grammar`, whether or not their file's name hints at the notation: how
/// many guesses that takes.
fn plain_guesses(text: &str, grammar: &Grammar) -> Option<usize> {
    let mut guesses = 0;
    for hint in [Some(Notation::Gra), None] {
        let reading = read_back(text, hint, grammar)?;
        // Grammars are equal whatever their probabilities.
        if reading.grammar().probabilities().is_some() != grammar.probabilities().is_some() {
            return None;
        }
        guesses += reading.guess_count;
    }
    Some(guesses)
}

/// The reading of `text`, if it is `grammar`.
fn read_back(text: &str, hint: Option<Notation>, grammar: &Grammar) -> Option<Reading> {
    let reading = Grammar::read(text.as_bytes(), &unlimited().hint(hint)).ok()?;
    let read = reading.grammar().written();
    let has_same_precedence = read.precedence().levels == grammar.precedence().levels
        && read.precedence().marks == grammar.precedence().marks;
    (read == grammar && has_same_precedence).then_some(reading)
}

/// The grammar is in memory already, so its size is no reason to refuse it.
fn unlimited() -> ReadOptions {
    let limits = Limits::default()
        .with(Limit::Input, u64::MAX)
        .with(Limit::Nodes, u64::MAX)
        .with(Limit::Work, u64::MAX);
    ReadOptions::default().limits(limits)
}
