//! Signs that the numbers which end a file's alternatives are weights.

use super::attempt::{Attempt, File};
use super::clues::{Clue, Strength, clue};
use super::dialect::{Arrow, Choice, Weights};
use super::weights::{self, Trailing};
use crate::notation::lint::PROBABILITY_SLACK;
use rustc_hash::FxHashSet;

/// With this many, an alternative that has none is a slip.
const MANY_WEIGHTS: usize = 4;

pub(super) fn final_weights(file: &File<'_>, attempt: &Attempt<'_>) -> Vec<Clue> {
    let Attempt {
        dialect, document, ..
    } = attempt;
    if dialect.weights != Weights::None {
        return Vec::new();
    }
    let mut found = Vec::new();
    for rule in &document.rules {
        let after = |alternative| weights::after(file.text, alternative);
        found.extend(
            rule.alternatives
                .iter()
                .filter_map(after)
                .map(|own| (&*rule.head.text, own)),
        );
    }
    let Some((_, first)) = found.first() else {
        return Vec::new();
    };
    let span = file.span(first.written);
    match strength_of_weights(file, attempt, &found) {
        Some(strength) => clue(Choice::Weights(Weights::After), strength, span),
        None => Vec::new(),
    }
}

/// `found` has each number that ends an alternative, with the head of its rule.
fn strength_of_weights(
    file: &File<'_>,
    attempt: &Attempt<'_>,
    found: &[(&str, Trailing<'_>)],
) -> Option<Strength> {
    let all = || found.iter().map(|(_, own)| own);
    let is_tight = |own: &Trailing<'_>| own.written.starts_with('[') && !own.written.contains(' ');
    let stands_apart = |own: &Trailing<'_>| {
        let before = &file.text[..file.span(own.written).start];
        own.before.is_empty() || before.ends_with(|c: char| c.is_whitespace() || "'\"".contains(c))
    };
    if all().any(|own| is_tight(own) && own.written.contains('.') && stands_apart(own)) {
        return Some(Strength::Usual);
    }
    // Numbers that alone tell rules apart are terminals, as are operands, and those that also stand
    // inside rules.
    let total = attempt.document.alternatives().count();
    let with_bodies = found.iter().filter(|(_, own)| !own.before.is_empty());
    let distinct: FxHashSet<_> = with_bodies.map(|(head, own)| (head, own.before)).collect();
    let has_fraction_inside = |own: &&Trailing<'_>| {
        let is_fraction = |word: &str| word.contains('.') && word.parse::<f64>().is_ok();
        own.before.split_whitespace().any(is_fraction)
    };
    let are_operands = all().all(|own| own.before.ends_with(['+', '*', '-', '<']));
    if are_operands
        || 2 * distinct.len() <= total
        || 4 * all().filter(has_fraction_inside).count() > total
    {
        return None;
    }
    let has_fraction = all().any(|own| !own.weight.is_whole);
    let passes_one = all().any(|own| own.weight.value > 1.0);
    let is_marked = all().all(is_tight) || (has_fraction && weights::common_mark(all()).is_some());
    let are_on_all = found.len() == total && total > 1;
    let are_probabilities = has_fraction && !passes_one;
    let are_few = found.len() < total.min(MANY_WEIGHTS) && attempt.dialect.arrow == Arrow::Usual;
    let are_bare_ratios = !is_marked && all().all(|own| own.written.contains('/'));
    // The alternatives of one left side are a distribution only if they sum to one.
    let sum: f64 = all().map(|own| own.weight.value).sum();
    let is_lone_list = attempt.document.heads().len() == 1
        && attempt.dialect.arrow == Arrow::Usual
        && total < MANY_WEIGHTS
        && sum > 0.0
        && (sum - 1.0).abs() > PROBABILITY_SLACK;
    if are_probabilities && (are_few || are_bare_ratios || (is_lone_list && !is_marked)) {
        Some(Strength::Possible)
    } else if are_probabilities || (are_on_all && is_marked) {
        Some(Strength::Sure)
    } else if !are_on_all || !passes_one {
        None
    } else if attempt.dialect.arrow == Arrow::Columns {
        Some(Strength::Likely)
    } else {
        (total >= MANY_WEIGHTS).then_some(Strength::Possible)
    }
}
