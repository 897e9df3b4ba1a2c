//! Chomsky normal form, by three recipes. They have the same steps in other orders.

use rustc_hash::FxHashMap;

use super::conversion::Working;
use super::converter::Converter;
use super::terminals::{self, Replaced};
use super::weight::Weight;
use super::{empty, unit, useful};
use crate::base::error::Result;
use crate::grammar::{NonterminalId, SymbolId};

/// Long rules are cut before empty ones are removed, which keeps the size quadratic (Lange and
/// Leiß, "To CNF or not to CNF?", 2009). By the books' recipes it can be exponential.
pub(super) fn normalise(converter: &mut Converter) -> Result<()> {
    useful::keep(converter);
    terminals::replace(converter, Replaced::InLongerRules)?;
    binarise(converter)?;
    empty::remove(converter)?;
    unit::remove(converter)?;
    useful::tidy(converter);
    Ok(())
}

/// Sipser, "Introduction to the Theory of Computation", theorem 2.9.
pub(super) fn by_sipser(converter: &mut Converter) -> Result<()> {
    add_start_symbol(converter)?;
    empty::remove(converter)?;
    unit::remove(converter)?;
    binarise(converter)?;
    terminals::replace(converter, Replaced::InLongerRules)
}

/// Hopcroft, Motwani and Ullman, "Introduction to Automata Theory, Languages, and Computation",
/// section 7.1.
pub(super) fn by_hopcroft(converter: &mut Converter) -> Result<()> {
    empty::remove_all(converter)?;
    unit::remove(converter)?;
    useful::keep(converter);
    terminals::replace(converter, Replaced::InLongerRules)?;
    binarise(converter)
}

fn add_start_symbol(converter: &mut Converter) -> Result<()> {
    let grammar = converter.grammar.clone();
    let mut draft = converter.draft();
    for rule in grammar.rule_ids() {
        draft.add_weighted(
            grammar.head(rule),
            grammar.body(rule),
            converter.weights[rule],
        )?;
    }
    draft.start = converter.new_start(&mut draft);
    draft.add_weighted(
        draft.start,
        [SymbolId::Nonterminal(grammar.start_id())],
        Weight::ONE,
    )?;
    converter.end_stage(
        "Add a new start symbol",
        Working::Remarks(Vec::new()),
        draft.finish(),
    );
    Ok(())
}

/// `A -> W X Y Z` becomes `A -> W D1`, `D1 -> X D2` and `D2 -> Y Z`. Rules that end alike share
/// their new nonterminals.
pub(super) fn binarise(converter: &mut Converter) -> Result<()> {
    let grammar = converter.grammar.clone();
    let mut draft = converter.draft();
    // Each new nonterminal, by the body of its one rule.
    let mut helpers: FxHashMap<[SymbolId; 2], NonterminalId> = FxHashMap::default();
    for rule in grammar.rule_ids() {
        let mut body = grammar.body(rule).to_vec();
        while let [_, .., left, right] = body[..]
            && let Some(&helper) = helpers.get(&[left, right])
        {
            body.truncate(body.len() - 2);
            body.push(SymbolId::Nonterminal(helper));
        }
        // The rule's own head may have other rules too, so it cannot stand for a pair.
        let is_helper = |head| head != grammar.head(rule);
        let mut head = grammar.head(rule);
        let mut rest = &body[..];
        // The first piece has the weight of the rule, and the others leave no choice.
        let mut weight = converter.weights[rule];
        while rest.len() > 2 {
            let tail = converter.fresh(&mut draft, &[], "D");
            let pair = [rest[0], SymbolId::Nonterminal(tail)];
            draft.add_weighted(head, pair, weight)?;
            if is_helper(head) {
                helpers.insert(pair, head);
            }
            head = tail;
            weight = Weight::ONE;
            rest = &rest[1..];
        }
        draft.add_weighted(head, rest, weight)?;
        if is_helper(head) {
            debug_assert_eq!(rest.len(), 2);
            helpers.insert([rest[0], rest[1]], head);
        }
    }
    let title = "Cut the long rules into pairs";
    converter.end_stage(title, Working::Remarks(Vec::new()), draft.finish());
    Ok(())
}
