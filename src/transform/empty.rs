//! Removes empty rules: each rule is written again with every choice of its nullable symbols left
//! out. With `A` nullable, `S -> A b A` has the variants `A b A`, `A b`, `b A` and `b`.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::conversion::Working;
use super::converter::Converter;
use super::draft::{Draft, SUBJECT};
use super::{empty_weights, useful};
use crate::base::error::Result;
use crate::base::limits::{Limit, Limits};
use crate::grammar::{Grammar, SymbolId};

#[derive(Clone, Copy, PartialEq)]
enum EmptySentence {
    Kept,
    Dropped,
}

pub(super) fn remove(converter: &mut Converter) -> Result<()> {
    rewrite(converter, EmptySentence::Kept)
}

/// The language loses the empty sentence, so no weights can be kept if it has that.
pub(super) fn remove_all(converter: &mut Converter) -> Result<()> {
    rewrite(converter, EmptySentence::Dropped)
}

fn rewrite(converter: &mut Converter, empty_sentence: EmptySentence) -> Result<()> {
    let grammar = converter.grammar.clone();
    check_size(&grammar, converter.limits)?;
    let mut draft = converter.draft();
    for rule in grammar.rule_ids() {
        let head = grammar.head(rule);
        for body in variants(&grammar, grammar.body(rule)) {
            // `A -> A` derives nothing new.
            if !body.is_empty() && body != [SymbolId::Nonterminal(head)] {
                draft.add(head, body)?;
            }
        }
    }
    if empty_sentence == EmptySentence::Kept && grammar.nullable().contains(grammar.start_id()) {
        keep_empty_sentence(converter, &mut draft)?;
    }
    if converter.keeps_weights {
        let variants = |body: &[SymbolId]| variants(&grammar, body);
        empty_weights::weigh(
            &mut draft,
            &converter.weighted(),
            variants,
            converter.limits,
        )?;
    }
    converter.end_stage("Remove the empty rules", Working::Nullable, draft.finish());
    // A nonterminal that derived only the empty string is left with nothing.
    useful::tidy_generating(converter);
    Ok(())
}

/// Gives the start symbol an empty rule. If other rules could use that, a new start symbol gets it.
fn keep_empty_sentence(converter: &mut Converter, draft: &mut Draft) -> Result<()> {
    if converter.grammar.start_is_on_a_right_side() {
        let old_start = draft.start;
        draft.start = converter.new_start(draft);
        draft.add(draft.start, [SymbolId::Nonterminal(old_start)])?;
    }
    draft.add(draft.start, [])
}

/// A rule with n nullable symbols has up to 2^n variants, so they are counted before any is made.
fn check_size(grammar: &Grammar, limits: Limits) -> Result<()> {
    let mut rule_count: u64 = 0;
    let mut symbol_count: u64 = 0;
    for rule in grammar.rule_ids() {
        let body = grammar.body(rule);
        let variant_count = runs(grammar, body)
            .filter(|run| run.is_nullable)
            .map(|run| subsequence_count(run.symbols))
            .fold(1, u64::saturating_mul);
        // The empty variant is dropped; but a count that has overflowed stays "too many".
        let dropped = u64::from(grammar.all_nullable(body) && variant_count < u64::MAX);
        rule_count = rule_count.saturating_add(variant_count - dropped);
        // On average a variant keeps at least half of the body.
        let symbols = variant_count.saturating_mul(body.len() as u64) / 2;
        symbol_count = symbol_count.saturating_add(symbols);
    }
    limits.check_forecast(Limit::Rules, rule_count, SUBJECT)?;
    limits.check_forecast(Limit::Nodes, symbol_count, SUBJECT)
}

/// Neighbours in a body that are all nullable, or all not.
struct Run<'b> {
    symbols: &'b [SymbolId],
    is_nullable: bool,
}

fn runs<'b>(grammar: &Grammar, body: &'b [SymbolId]) -> impl Iterator<Item = Run<'b>> {
    body.chunk_by(|&a, &b| grammar.is_nullable(a) == grammar.is_nullable(b))
        .map(|symbols| Run {
            symbols,
            is_nullable: grammar.is_nullable(symbols[0]),
        })
}

/// Goes by runs and not by symbols, so that `A A A` gives its 4 different variants and not 8.
fn variants(grammar: &Grammar, body: &[SymbolId]) -> Vec<Vec<SymbolId>> {
    let mut variants = vec![Vec::new()];
    for run in runs(grammar, body) {
        if run.is_nullable {
            let choices = subsequences(run.symbols);
            let mut longer = Vec::new();
            for prefix in &variants {
                for choice in &choices {
                    longer.push([&prefix[..], choice].concat());
                }
            }
            variants = longer;
        } else {
            for variant in &mut variants {
                variant.extend(run.symbols);
            }
        }
    }
    variants
}

/// Each different subsequence once, longest first.
fn subsequences(symbols: &[SymbolId]) -> Vec<Vec<SymbolId>> {
    #[derive(Clone, Default)]
    struct Subsequence {
        chosen: Vec<SymbolId>,
        /// The position after the last symbol chosen.
        end: usize,
    }

    // Breadth first: those from `next` on are yet to be extended.
    let mut found = vec![Subsequence::default()];
    let mut next = 0;
    while let Some(shorter) = found.get(next).cloned() {
        next += 1;
        let mut seen = FxHashSet::default();
        for (position, &symbol) in symbols.iter().enumerate().skip(shorter.end) {
            // A later occurrence of the symbol would give the same subsequence again.
            if seen.insert(symbol) {
                found.push(Subsequence {
                    chosen: [&shorter.chosen[..], &[symbol]].concat(),
                    end: position + 1,
                });
            }
        }
    }
    found.sort_by_key(|subsequence| Reverse(subsequence.chosen.len()));
    found.into_iter().map(|found| found.chosen).collect()
}

/// How many [`subsequences`] there are.
fn subsequence_count(symbols: &[SymbolId]) -> u64 {
    let mut count: u64 = 1;
    let mut count_before_last_use = FxHashMap::default();
    for symbol in symbols {
        // The symbol extends every subsequence so far, but its last use has extended some already.
        let repeated = count_before_last_use.insert(symbol, count).unwrap_or(0);
        count = count.saturating_add(count - repeated);
    }
    count
}
