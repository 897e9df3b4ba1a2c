//! What may help where a list of expected terminals does not.

use std::ops::Range;

use super::answer::span_text;
use super::out::Out;
use super::rejection::write_rejection;
use super::renderer::{Format, Renderer};
use crate::base::error::Result;
use crate::base::words::{abridged, visible};
use crate::chart::Rejection;
use crate::forest::{Forest, Table};
use crate::grammar::Input;

/// Any short word is one slip from many others.
const SHORTEST_MISSPELT: usize = 3;
/// No longer text is compared with every terminal.
const LONGEST_MISSPELT_BYTES: usize = 40;
/// The table of a longer sentence would keep the user waiting for a hint.
const LONGEST_SENTENCE: usize = 200;
const SPANS_SHOWN: usize = 3;
const NONTERMINALS_SHOWN: usize = 4;

impl Renderer {
    /// Why a forest's sentence is rejected; nothing if it is accepted. Where any terminal could
    /// have come next, it also shows the longest parts of the sentence that do parse. Formats:
    /// text.
    pub fn rejection(&self, forest: &Forest) -> Result<String> {
        match self.format {
            Format::Text => self.out().fill(|out| write_explanation(out, forest)),
            _ => self.lacks("an explanation"),
        }
    }
}

pub(super) fn write_explanation(out: &mut Out, forest: &Forest) -> Result<()> {
    let Some(rejection) = forest.rejection() else {
        return Ok(());
    };
    write_rejection(out, rejection)?;
    let sentence = forest.sentence();
    let expects_anything = !sentence.grammar.has_helpers()
        && !sentence.grammar.applies_precedence()
        && rejection.expected().count() == sentence.grammar.terminal_count();
    if !expects_anything || rejection.found().is_some() || sentence.len() > LONGEST_SENTENCE {
        return Ok(());
    }
    // The sentence is rejected whether or not its table is within the limits.
    let Ok(table) = forest.table(LONGEST_SENTENCE) else {
        return Ok(());
    };
    let row = |span: Range<usize>| {
        let names = table
            .cell(span.clone())
            .map(|name| visible(name).into_owned());
        vec![
            span_text(sentence, span.clone()),
            format!("positions {}-{}", span.start + 1, span.end),
            abridged(names.collect::<Vec<_>>(), NONTERMINALS_SHOWN),
        ]
    };
    let rows: Vec<Vec<String>> = longest_spans(&table).into_iter().map(row).collect();
    if !rows.is_empty() {
        // Among many answers, only a verdict starts at the margin.
        out.line("  The longest stretches that do parse:")?;
        out.columns("    ", &rows)?;
    }
    Ok(())
}

/// The longest spans that some nonterminal derives, and that lie in no longer one.
fn longest_spans(table: &Table) -> Vec<Range<usize>> {
    let mut longest: Vec<Range<usize>> = Vec::new();
    for length in (1..=table.sentence().len()).rev() {
        for span in table.row(length) {
            let covers = |other: &Range<usize>| other.start <= span.start && span.end <= other.end;
            if longest.len() < SPANS_SHOWN
                && !table.entries(span.clone()).is_empty()
                && !longest.iter().any(covers)
            {
                longest.push(span);
            }
        }
    }
    longest
}

/// The terminal that was probably meant, and how what was found differs from it.
pub(super) fn near_miss(rejection: &Rejection) -> Option<(&str, &'static str)> {
    let found = rejection.found()?;
    if found.len() > LONGEST_MISSPELT_BYTES
        || rejection.sentence.grammar.input() == Input::Characters
    {
        return None;
    }
    // A terminal in the wrong place is no slip, unless another case of it would fit.
    let is_known = rejection.sentence.is_known(rejection.at());
    let others = rejection.sentence.grammar.terminals().filter(|_| !is_known);
    let mut candidates = rejection.expected().chain(others);
    let is_other_case = |name: &&str| {
        let lowered = name.chars().flat_map(char::to_lowercase);
        lowered.eq(found.chars().flat_map(char::to_lowercase))
    };
    if let Some(name) = candidates.find(is_other_case) {
        return Some((name, "only in case"));
    }
    if is_known || found.chars().count() < SHORTEST_MISSPELT {
        return None;
    }
    let is_one_slip_away = |name: &&str| {
        name.len().abs_diff(found.len()) <= char::MAX_LEN_UTF8
            && strsim::osa_distance(name, found) == 1
    };
    let mut candidates = rejection
        .expected()
        .chain(rejection.sentence.grammar.terminals());
    Some((candidates.find(is_one_slip_away)?, "by one slip"))
}
