//! Reads a file under one dialect, and measures how little sense that makes.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::cutting::Cutting;
use super::dialect::{Arrow, Dialect, Names, Weights};
use super::document::Document;
use super::pieces::PieceKind;
use super::style::is_short;
use super::{ebnf, layout, punctuation, weights};
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::source::{Source, span_in};
use crate::grammar::{Grammar, Symbol};
use crate::notation::marks;
use crate::notation::options::{Notation, ReadOptions, Symbols};
use crate::notation::reader::{Reader, Reading};
use crate::notation::report::Span;

pub(super) struct File<'t> {
    pub(super) source: &'t Arc<Source>,
    /// Without its wrapping.
    pub(super) text: &'t str,
    pub(super) options: &'t ReadOptions,
    pub(super) notation: Notation,
}

pub(super) struct Attempt<'t> {
    pub(super) dialect: Dialect,
    pub(super) document: Document<'t>,
    pub(super) outcome: Result<Reading, Vec<Diagnostic>>,
}

/// Counts of what no author means to have in a grammar.
pub(super) struct Misfit([usize; 5]);

impl<'t> File<'t> {
    /// Where `part`, a slice of the text, lies in it.
    pub(super) fn span(&self, part: &str) -> Span {
        span_in(self.text, part)
    }

    pub(super) fn attempt(&self, dialect: Dialect) -> Result<Attempt<'t>> {
        let mut reader = Reader::new(self.source, self.options);
        reader.text = self.text;
        reader.empty.extend_from_slice(&dialect.empty);
        let mut document = layout::read(&mut reader, self.notation, &dialect)?;
        // A token's name stays whole, as a nonterminal's does.
        let tokens = self.options.extension.tokens.keys();
        document.declared.extend(tokens.map(|name| &**name));
        take_punctuation(&mut reader, &mut document, &dialect);
        // Whoever names the notation says that its brackets are terminals.
        if self.options.notation.is_none() && dialect.names == Names::Usual {
            ebnf::refuse(&mut reader, &document, dialect.arrow);
        }
        if !reader.has_errors() {
            add_rules(&mut reader, &mut document, &dialect)?;
        }
        reader.builder.spellings.dialect = Some(dialect.to_string());
        let notation = if document.has_brackets {
            Notation::Bnf
        } else {
            Notation::Gra
        };
        let outcome = match reader.finish(notation) {
            Ok(reading) => Ok(reading),
            Err(Error::Invalid(errors)) => Err(errors),
            Err(error) => return Err(error),
        };
        Ok(Attempt {
            dialect,
            document,
            outcome,
        })
    }
}

fn take_punctuation<'t>(reader: &mut Reader<'t>, document: &mut Document<'t>, dialect: &Dialect) {
    let text = reader.text;
    punctuation::strip_numbers(text, document);
    if let Some(mark) = dialect.terminator {
        punctuation::strip_terminators(text, document, mark);
    }
    if let Some(bar) = dialect.bar {
        punctuation::divide_alternatives(text, document, bar);
    }
    weights::take(reader, document, dialect);
    if !reader.options.levels.is_empty() {
        for alternative in document.alternatives_mut() {
            alternative.take_prec();
        }
    }
    if let Some(separator) = dialect.separator {
        punctuation::divide_symbols(text, document, separator);
    }
}

fn add_rules<'t>(
    reader: &mut Reader<'t>,
    document: &mut Document<'t>,
    dialect: &Dialect,
) -> Result<()> {
    let mut symbols = reader.options.symbols.or(dialect.symbols);
    if is_of_words(reader, document, dialect) {
        symbols = symbols.or(Some(Symbols::Words));
        quote_tags(document);
    }
    let mut cutting = Cutting::new(reader, document, symbols)?;
    let mut body = Vec::new();
    for rule in &document.rules {
        let head = reader.builder.nonterminal(&rule.head.text);
        for alternative in &rule.alternatives {
            body.clear();
            cutting.cut(reader, alternative, &mut body)?;
            let probability = alternative.weight.map(|weight| weight.value);
            let added = reader.add_rule(head, &body, alternative.span.clone(), probability)?;
            if let Some((rule, prec)) = added.zip(alternative.prec.clone()) {
                reader
                    .builder
                    .precedence
                    .marks
                    .entry(rule)
                    .or_default()
                    .prec = Some(prec);
            }
        }
    }
    cutting.finish(reader, document);
    if let Some(start) = &document.start {
        reader.start = Some(reader.builder.nonterminal(start));
    }
    Ok(())
}

/// Whether the file is one of those that programs for natural language write and read. These split
/// at white space, so that `U.S.` and `1,000` are words.
fn is_of_words(reader: &Reader<'_>, document: &Document<'_>, dialect: &Dialect) -> bool {
    let has_bare_weights = dialect.weights == Weights::Before
        || document
            .alternatives()
            .any(|own| own.weight.is_some() && !reader.text[own.span.clone()].ends_with(']'));
    let has_long_names = document.rules.iter().any(|rule| !is_short(&rule.head.text));
    dialect.names == Names::Verbatim
        || ((has_bare_weights || dialect.arrow == Arrow::Columns)
            && has_long_names
            && !document.has_brackets)
}

/// In `. -> .`, or in `DT -> DT` as the only rule of `DT`, the right side is the word itself.
fn quote_tags(document: &mut Document<'_>) {
    let mut heads_with_other_rules = FxHashSet::default();
    for rule in &document.rules {
        let is_head = |text: &str| text == rule.head.text;
        let mut lone_pieces = rule.alternatives.iter().map(|own| own.lone_piece());
        if !lone_pieces.all(|piece| piece.is_some_and(|piece| is_head(&piece.text))) {
            heads_with_other_rules.insert(rule.head.text.clone());
        }
    }
    for rule in &mut document.rules {
        let head = &rule.head.text;
        if heads_with_other_rules.contains(head) && head.contains(char::is_alphabetic) {
            continue;
        }
        for alternative in &mut rule.alternatives {
            if let [piece] = &mut alternative.pieces[..]
                && piece.text == *head
            {
                piece.kind = PieceKind::Quoted;
            }
        }
    }
}

impl Attempt<'_> {
    pub(super) fn grammar(&self) -> Option<&Grammar> {
        self.outcome.as_ref().ok().map(Reading::grammar)
    }

    /// The terminals that the file's own list lacks. A comma cannot be told in such a list.
    pub(super) fn undeclared(&self) -> Vec<&str> {
        let declared = &self.document.declared_terminals;
        let terminals = self.grammar().into_iter().flat_map(Grammar::terminals);
        terminals
            .filter(|&name| !declared.is_empty() && !declared.contains(name) && name != ",")
            .collect()
    }

    /// `None` if there are errors.
    pub(super) fn misfit(&self) -> Option<Misfit> {
        let grammar = self.grammar()?;
        let barren = grammar
            .nonterminal_ids()
            .filter(|&nonterminal| !grammar.generating().contains(nonterminal));
        let idle = grammar
            .rules()
            .filter(|rule| rule.body().eq([Symbol::Nonterminal(rule.head())]));
        let repeated = self
            .document
            .alternatives()
            .count()
            .saturating_sub(grammar.rule_count());
        let stray_epsilons = grammar
            .terminals()
            .filter(|name| !name.is_ascii() && marks::is_empty_spelling(name, &[]));
        Some(Misfit([
            barren.count(),
            idle.count(),
            repeated,
            stray_epsilons.count(),
            self.undeclared().len(),
        ]))
    }
}

impl Misfit {
    pub(super) fn is_worse_in_any_way(&self, other: &Self) -> bool {
        self.0
            .iter()
            .zip(other.0)
            .any(|(&own, theirs)| own > theirs)
    }
}
