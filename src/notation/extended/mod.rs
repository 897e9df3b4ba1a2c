//! EBNF, ABNF and GBNF: rules with options, repetitions, groups and classes.
//!
//! The three differ in their marks and not in their structure. So each has a lexer of its own, and
//! they share the rest:
//!
//! ```text
//! text ─ ebnf, abnf or gbnf ─▶ tokens ─ parser ─▶ definitions ─ lower, exceptions ─▶ rules
//! ```

mod abnf;
mod classes;
mod ebnf;
mod exceptions;
mod foreign;
mod gbnf;
mod lower;
mod parser;
mod tokens;
mod write;

pub(super) use foreign::Foreign;
pub(super) use write::{is_name, write};

use std::sync::Arc;

use super::options::{Notation, ReadOptions};
use super::reader::{Reader, Reading};
use super::report::Span;
use crate::base::error::{Diagnostic, Result, Severity};
use crate::base::source::Source;
use crate::grammar::{Definition, Operation};

/// A file that has been parsed, with or without faults.
#[derive(Default)]
pub(super) struct Document {
    definitions: Vec<Definition>,
    remarks: Vec<Remark>,
    /// The start symbol, if the file names one.
    start: Option<String>,
    /// The choices that were made, as `%dialect` takes them.
    dialect: Option<String>,
    /// Whether its marks are those of this notation, and hardly those of any other.
    is_typical: bool,
    /// Where it has a mark that plain rules hardly have.
    telltale: Option<Span>,
}

/// What is known of a file that is not plain rules in the usual dialect.
#[derive(Clone, Copy)]
pub(super) enum Evidence {
    MayBePlain,
    NotPlain,
    /// By its name, or by its marks.
    Extended,
}

/// An error, a warning or a note, and its place.
struct Remark(Span, Diagnostic);

impl Remark {
    fn error(span: Span, message: impl Into<String>, cure: impl Into<String>) -> Self {
        Self(span, Diagnostic::error(message).cure(cure))
    }

    fn warning(span: Span, message: impl Into<String>, cure: impl Into<String>) -> Self {
        Self(span, Diagnostic::warning(message).cure(cure))
    }
}

impl Document {
    pub(super) fn parse(text: &str, notation: Notation) -> Self {
        match notation {
            Notation::Abnf => abnf::parse(text),
            Notation::Gbnf => gbnf::parse(text),
            _ => ebnf::parse(text),
        }
    }

    /// The file in the extended notation that fits it best, if one fits well enough.
    pub(super) fn detect(
        text: &str,
        evidence: Evidence,
        is_named_ebnf: bool,
    ) -> Option<(Notation, Self)> {
        // Much ABNF and GBNF also reads as EBNF, with another meaning.
        let mut notations = [Notation::Abnf, Notation::Gbnf, Notation::Ebnf];
        if is_named_ebnf {
            notations.rotate_right(1);
        }
        let fits = |(notation, document): &(Notation, Self)| match evidence {
            Evidence::Extended => document.is_typical || *notation == Notation::Ebnf,
            Evidence::NotPlain => {
                document.is_typical && document.error_count() < document.definitions.len()
            }
            Evidence::MayBePlain => document.is_typical && document.error_count() == 0,
        };
        let documents = notations
            .into_iter()
            .map(|own| (own, Self::parse(text, own)));
        documents
            .filter(fits)
            .min_by_key(|(_, document)| (!document.is_typical, document.error_count()))
    }

    /// Where a file that reads as plain rules shows that it is EBNF, if it is that too.
    pub(super) fn sign_of_ebnf(text: &str) -> Option<Span> {
        let document = ebnf::parse(text);
        let fits = document.is_typical && document.error_count() == 0;
        document.telltale.filter(|_| fits)
    }

    fn error_count(&self) -> usize {
        let is_error = |Remark(_, own): &&Remark| own.severity() == Severity::Error;
        self.remarks.iter().filter(is_error).count()
    }

    /// `source` has the text that was parsed.
    pub(super) fn read(
        self,
        source: &Arc<Source>,
        options: &ReadOptions,
        notation: Notation,
    ) -> Result<Reading> {
        let mut options = options.clone();
        if notation == Notation::Abnf
            && let Some(start) = &mut options.start
            && let Some(same) = self.heads().find(|head| head.eq_ignore_ascii_case(start))
        {
            same.clone_into(start);
        }
        let expressions = || self.definitions.iter().flat_map(Definition::expressions);
        let has_class = expressions().any(|own| matches!(own.operation, Operation::Class(_)));
        let has_pattern = expressions().any(|own| matches!(own.operation, Operation::Pattern(_)));
        let mut reader = Reader::new(source, &options);
        if (notation != Notation::Ebnf || has_class) && !has_pattern {
            reader.prefer_characters();
        }
        for Remark(span, diagnostic) in self.remarks {
            reader.report(span, diagnostic);
        }
        reader.builder.spellings.dialect = self.dialect;
        if !reader.has_errors() {
            lower::add_rules(&mut reader, self.definitions, self.start)?;
        }
        reader.finish(notation)
    }

    fn heads(&self) -> impl Iterator<Item = &str> {
        self.definitions.iter().map(|own| &*own.head)
    }
}
