//! Text to grammar: finds the notation, and hands the text to its reader.

use std::str::FromStr;
use std::sync::Arc;

use super::extended::{Document, Evidence, Foreign};
use super::marks::{LOOKS_EXTENDED, doubt_of_ebnf};
use super::options::{Notation, ReadOptions};
use super::reader::{Reader, Reading};
use super::report::placed;
use super::{counted, detect, directives, jflap, json, nltk, plain, yacc};
use crate::base::error::{Error, Result};
use crate::base::limits::Limit;
use crate::base::source::{Source, span_in};
use crate::grammar::Grammar;
use crate::input::decode;

impl Grammar {
    /// Reads the bytes of a grammar file, finding their encoding and notation.
    ///
    /// [`str::parse`] does the same with default options, and drops the warnings.
    ///
    /// ```
    /// use cykforest::{Grammar, Notation, ReadOptions};
    ///
    /// let text = "<bit> ::= 0 | 1\n<bits> ::= <bit> | <bits> <bit>";
    /// let reading = Grammar::read(text.as_bytes(), &ReadOptions::default().start("bits"))?;
    /// assert_eq!((reading.notation(), reading.grammar().start()), (Notation::Bnf, "bits"));
    /// assert!(reading.warnings().is_empty());
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] with every fault found, or [`Error::Limit`].
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading> {
        options
            .limits
            .check(Limit::Input, bytes.len(), "the grammar")?;
        let (text, options) = directives::take(decode::decode(bytes)?, options)?;
        let mut reading = read(&Arc::new(Source::new(text)), &options)?;
        reading.grammar = reading.grammar.compiled(options.limits)?;
        Ok(reading)
    }
}

/// A file that reads as plain rules with the usual arrow is that. Any other may be extended.
fn read(source: &Arc<Source>, options: &ReadOptions) -> Result<Reading> {
    let verbatim = || Arc::new(Source::verbatim(source.written().to_owned()));
    let named = match (options.notation, options.foreign, options.hint) {
        (None, Some(foreign), _) => return Err(foreign.refusal().into()),
        (None, _, hint @ Some(Notation::Abnf | Notation::Gbnf)) => hint,
        (notation, ..) => notation,
    };
    if let Some(notation @ (Notation::Ebnf | Notation::Abnf | Notation::Gbnf)) = named {
        return Document::parse(source.written(), notation).read(&verbatim(), options, notation);
    }
    let is_named_ebnf = options.hint == Some(Notation::Ebnf);
    let hint = if is_named_ebnf {
        Some(Notation::Bnf)
    } else {
        options.hint
    };
    let notation = named.unwrap_or_else(|| detect::notation(source.text(), hint));
    let unextended_options = options.clone().hint(hint);
    // NLTK's rules are plain rules too, and only reading them tells which meaning fits.
    if notation == Notation::Gra && named.is_none() && options.symbols.is_none() {
        let mut reader = Reader::new(source, &unextended_options);
        if nltk::read_if_meant(&mut reader)? {
            return reader.finish(Notation::Nltk);
        }
    }
    let unextended = read_unextended(source, &unextended_options, notation);
    let may_be_extended = named.is_none()
        && match notation {
            Notation::Gra | Notation::Bnf => true,
            Notation::Yacc => !source.text().contains("%%"),
            _ => is_named_ebnf,
        };
    let evidence = match &unextended {
        _ if !may_be_extended => return unextended,
        Ok(reading) if reading.has_usual_arrow => {
            return unextended.map(|own| with_doubt_of_ebnf(own, source));
        }
        Ok(_) | Err(Error::Invalid(_)) if is_named_ebnf => Evidence::Extended,
        Ok(_) => Evidence::MayBePlain,
        Err(Error::Invalid(errors)) if errors.iter().any(|own| own.message() == LOOKS_EXTENDED) => {
            Evidence::Extended
        }
        Err(Error::Invalid(_)) => Evidence::NotPlain,
        Err(_) => return unextended,
    };
    if let Some((foreign, line)) = Foreign::of_text(source.text()) {
        return Err(placed(source, span_in(source.text(), line), foreign.refusal()).into());
    }
    match Document::detect(source.written(), evidence, is_named_ebnf) {
        Some((notation, document)) => document.read(&verbatim(), options, notation),
        None => unextended,
    }
}

/// The marks of a class, such as `^` and `\`, can hide from the reader of plain rules that the file
/// is EBNF.
fn with_doubt_of_ebnf(mut reading: Reading, source: &Source) -> Reading {
    let grammar = reading.grammar();
    let has_marks = matches!(reading.notation(), Notation::Gra | Notation::Bnf)
        && grammar.probabilities().is_none()
        && grammar
            .terminals()
            .any(|name| name.contains(['*', '+', '?', '[']));
    let doubt = doubt_of_ebnf();
    let is_told = reading
        .warnings()
        .iter()
        .any(|own| own.message() == doubt.message());
    if has_marks
        && !is_told
        && let Some(span) = Document::sign_of_ebnf(source.text())
    {
        reading.add_guesses(vec![placed(source, span, doubt)]);
    }
    reading
}

fn read_unextended(
    source: &Arc<Source>,
    options: &ReadOptions,
    notation: Notation,
) -> Result<Reading> {
    let mut reader = Reader::new(source, options);
    match notation {
        Notation::Counted => counted::read(&mut reader),
        Notation::Jflap | Notation::Jflap8 => jflap::read(&mut reader),
        Notation::Nltk => nltk::read(&mut reader),
        Notation::Yacc => yacc::read(&mut reader),
        Notation::Json => json::read(&mut reader),
        _ => {
            drop(reader);
            return plain::read(source, options, notation);
        }
    }?;
    // `S : a | b ;` is Yacc, unless it has marks that only plain rules allow.
    let is_told_how = options.notation.is_some() || options.symbols.is_some();
    let may_be_plain = notation == Notation::Yacc && !is_told_how && !source.text().contains("%%");
    if may_be_plain
        && reader.has_errors()
        && options.hint != Some(Notation::Yacc)
        && let Ok(reading) = plain::read(source, options, Notation::Gra)
    {
        return Ok(reading);
    }
    reader.finish(notation)
}

impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self::read(text.as_bytes(), &ReadOptions::default())?.grammar)
    }
}
