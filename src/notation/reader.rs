//! What every notation's reader fills in: the rules, where they stand, and the diagnostics.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::options::{Notation, ReadOptions};
use super::report::{Report, Span};
use super::{levels, lint, marks};
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::limits::Limit;
use crate::base::source::{Source, span_in};
use crate::base::words::{is_unprintable, ticked, ticked_list};
use crate::grammar::{Builder, Grammar, Input, NonterminalId, RuleId, RuleSources, SymbolId};
use crate::input::lexicon::Lexicon;

pub(super) struct Reader<'t> {
    /// The clean text, to which all spans refer, or a copy with parts blanked out.
    pub(super) text: &'t str,
    pub(super) options: &'t ReadOptions,
    /// Spellings of the empty string, beside the usual ones.
    pub(super) empty: Vec<String>,
    pub(super) builder: Builder,
    /// The start symbol, if the file names one.
    pub(super) start: Option<NonterminalId>,
    pub(super) has_other_starts: bool,
    /// Nonterminals that are of use, though no plain rule may lead to them.
    pub(super) in_use: FxHashSet<String>,
    source: &'t Arc<Source>,
    report: Report<'t>,
    rule_spans: Vec<Span>,
    /// Where a rule is written again.
    repeated: Vec<Span>,
    /// The first rule that has none.
    without_probability: Option<Span>,
    first_empty_rule: Option<Span>,
}

impl<'t> Reader<'t> {
    pub(super) fn new(source: &'t Arc<Source>, options: &'t ReadOptions) -> Self {
        let mut builder = Builder::default();
        builder.spellings.extension = Arc::clone(&options.extension);
        builder.precedence.levels.clone_from(&options.levels);
        builder.precedence.is_applied =
            !options.levels.is_empty() && options.precedence != Some(false);
        Self {
            text: source.text(),
            source,
            options,
            empty: options.empty.clone(),
            builder,
            start: None,
            has_other_starts: false,
            in_use: FxHashSet::default(),
            report: Report::new(source),
            rule_spans: Vec::new(),
            repeated: Vec::new(),
            without_probability: None,
            first_empty_rule: None,
        }
    }

    /// Where `part`, a slice of the text, lies in it.
    pub(super) fn span(&self, part: &str) -> Span {
        span_in(self.text, part)
    }

    pub(super) fn report(&mut self, span: Span, diagnostic: Diagnostic) {
        self.report.add(Some(span), diagnostic);
    }

    /// Reports on `part`, a slice of the text.
    pub(super) fn report_on(&mut self, part: &str, diagnostic: Diagnostic) {
        self.report(self.span(part), diagnostic);
    }

    pub(super) fn report_on_first_rule(&mut self, diagnostic: Diagnostic) {
        self.report
            .add(self.rule_spans.first().cloned(), diagnostic);
    }

    pub(super) fn report_on_file(&mut self, diagnostic: Diagnostic) {
        self.report.add(None, diagnostic);
    }

    pub(super) fn not_context_free(&mut self, span: Span, head: &str) {
        let message = format!(
            "the rule is not context-free: its left side {} is not one nonterminal",
            ticked(head)
        );
        let cure = "a context-free rule has exactly one nonterminal on its left";
        self.report(span, Diagnostic::error(message).cure(cure));
    }

    /// Makes exact text the input, unless the user has chosen or has given patterns.
    pub(super) fn prefer_characters(&mut self) {
        let extension = self.builder.extension();
        if self.options.input.is_none() && !extension.is_for_text() {
            extension.input = Input::Characters;
        }
    }

    /// Takes note of an alternative that is written again.
    pub(super) fn repeats(&mut self, span: Span) {
        self.repeated.push(span);
    }

    pub(super) fn has_errors(&self) -> bool {
        self.report.has_errors()
    }

    pub(super) fn is_empty_spelling(&self, text: &str) -> bool {
        marks::is_empty_spelling(text, &self.empty)
    }

    /// Names numbered from 0, with which to cut parts of the text.
    pub(super) fn lexicon<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> Result<Lexicon> {
        let lexicon = Lexicon::new(names.into_iter().zip(0..));
        let subject = "cutting the rules into such long names";
        lexicon.check_work(self.text, self.options.limits, subject)?;
        Ok(lexicon)
    }

    /// Refuses a text that holds too many symbols, before they are all stored.
    pub(super) fn check_size(&self, symbols: usize) -> Result<()> {
        self.options
            .limits
            .check(Limit::Nodes, symbols, "the grammar")
    }

    /// Returns the rule, unless the grammar had it already.
    pub(super) fn add_rule(
        &mut self,
        head: NonterminalId,
        body: &[SymbolId],
        span: Span,
        probability: Option<f64>,
    ) -> Result<Option<RuleId>> {
        match probability {
            None => {
                self.without_probability.get_or_insert(span.clone());
            }
            Some(0.0..=1.0) => {}
            Some(other) => {
                let error = Diagnostic::error(format!("{other} is not a probability"))
                    .cure("give a number from 0 to 1");
                self.report(span.clone(), error);
            }
        }
        if body.is_empty() {
            self.first_empty_rule.get_or_insert(span.clone());
        }
        let earlier = self.builder.add_with_probability(head, body, probability);
        match earlier {
            Some(_) => self.repeats(span),
            None => self.rule_spans.push(span),
        }
        self.check_size(self.builder.rule_count() + self.builder.symbol_count())?;
        Ok(earlier
            .is_none()
            .then(|| RuleId::new(self.builder.rule_count() - 1)))
    }

    /// The grammar with its warnings, or else all the errors.
    pub(super) fn finish(mut self, notation: Notation) -> Result<Reading> {
        if let Some(span) = self.without_probability.clone()
            && !self.builder.probabilities.is_empty()
        {
            let error = Diagnostic::error("this rule has no probability, and others do");
            self.report(
                span,
                error.cure("give every alternative a probability such as [0.5], or none"),
            );
        }
        let start = if self.has_errors() {
            None
        } else {
            self.chosen_start()
        };
        let Some(start) = start else {
            return Err(Error::Invalid(self.report.into_errors()));
        };
        self.builder.spellings.empty_mark = self.empty_mark();
        self.builder.spellings.empty = self.empty;
        self.builder.sources = Some(RuleSources::new(Arc::clone(self.source), self.rule_spans));
        let mut grammar = self.builder.finish(start);
        if !grammar.extension().is_plain() {
            lint::check_patterns(&grammar, &mut self.report);
            // A pattern may take the place of the only rule that uses another.
            let reachable = grammar.reachable();
            let used = grammar.own_nonterminals().filter(|&any| reachable[any]);
            self.in_use
                .extend(used.map(|own| grammar.nonterminal_name(own).to_owned()));
            grammar = grammar.with_tokens_settled(self.options.limits)?;
        }
        if !self.options.levels.is_empty() {
            let precedence = levels::fitted(&grammar, &mut self.report);
            grammar = grammar.with_precedence(precedence);
        }
        let guess_count = self.report.warning_count();
        levels::check(&grammar, self.options, &mut self.report)?;
        lint::check(&grammar, &self.repeated, &mut self.report);
        let doubt_count = self.report.warning_count();
        // Whoever names another start symbol means to use only a part of the grammar.
        if self.options.start.is_none() && !self.has_other_starts {
            lint::check_reach(&grammar, &self.in_use, &mut self.report);
        }
        let warnings = self.report.into_warnings();
        Ok(Reading {
            grammar,
            notation,
            warnings,
            guess_count,
            doubt_count,
            has_usual_arrow: true,
        })
    }

    /// How the first empty rule spells the empty string, unless that is markup or could be taken
    /// for a symbol.
    fn empty_mark(&self) -> Option<Box<str>> {
        let rule = self.text.get(self.first_empty_rule.clone()?)?;
        let is_mark = |word: &&str| {
            self.is_empty_spelling(word)
                && (word.chars().count() == 1 || word.chars().all(char::is_alphabetic))
                && !word.contains(is_unprintable)
                && !self.builder.terminals.contains(*word)
                && !self.builder.nonterminals.contains(*word)
        };
        rule.split_whitespace().find(is_mark).map(Box::from)
    }

    /// The user's choice, the file's, or the first head. `None` comes with an error in the report.
    fn chosen_start(&mut self) -> Option<NonterminalId> {
        let Some(in_file) = self.start.or(self.builder.first_head()) else {
            self.report_on_file(
                Diagnostic::error("the file has no rules").cure("write a rule as `S -> a S b | ~`"),
            );
            return None;
        };
        let Some(name) = &self.options.start else {
            return Some(in_file);
        };
        let names = &self.builder.nonterminals;
        let unbracketed = name.trim_start_matches('<').trim_end_matches('>');
        let start = names
            .get_index_of(name.as_str())
            .or_else(|| names.get_index_of(unbracketed));
        if start.is_none() {
            let helpers = &self.builder.spellings.extension.helpers;
            let names = names.iter().filter(|name| !helpers.contains_key(*name));
            let error = Diagnostic::error(format!(
                "the start symbol {} is not a nonterminal of this grammar",
                ticked(name)
            ));
            self.report_on_file(error.cure(format!("its nonterminals are {}", ticked_list(names))));
        }
        start.map(NonterminalId::new)
    }
}

/// A grammar that was read, with what the reader has to say of it.
#[derive(Clone, Debug)]
pub struct Reading {
    pub(super) grammar: Grammar,
    notation: Notation,
    warnings: Vec<Diagnostic>,
    /// How many of the warnings are about how the text was read, and not about the grammar.
    pub(super) guess_count: usize,
    doubt_count: usize,
    /// False for plain rules with an arrow such as `=`, which extended rules have too.
    pub(super) has_usual_arrow: bool,
}

impl Reading {
    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The notation that it was in.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// Warnings and notes, among them every guess that could change an answer.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The [warnings](Self::warnings) that belong beside an answer: all but that of unreachable
    /// rules, which take part in none.
    pub fn doubts(&self) -> &[Diagnostic] {
        &self.warnings[..self.doubt_count]
    }

    /// They go first, since they explain the rest.
    pub(super) fn add_guesses(&mut self, guesses: Vec<Diagnostic>) {
        self.guess_count += guesses.len();
        self.doubt_count += guesses.len();
        self.warnings.splice(..0, guesses);
    }
}
