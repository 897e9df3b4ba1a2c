//! Removes unit rules: a nonterminal gets the other rules of every nonterminal that it reaches
//! through them.

use super::conversion::Working;
use super::converter::Converter;
use super::draft::{Body, Draft};
use super::linear::SUBJECT;
use super::unit_paths::UnitPaths;
use super::useful;
use super::weight::Weight;
use super::weighted::WeightedGrammar;
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::grammar::{NonterminalId, SymbolId};

/// The steps that looking up the weight of a rule costs, beside one for each symbol.
const LOOKUP_STEPS: usize = 30;

pub(super) fn remove(converter: &mut Converter) -> Result<()> {
    let grammar = &converter.grammar;
    let mut draft = converter.draft();
    for rule in grammar.rule_ids().filter(|&rule| !grammar.is_unit(rule)) {
        draft.add_weighted(
            grammar.head(rule),
            grammar.body(rule),
            converter.weights[rule],
        )?;
    }
    // A component comes after all that it reaches, whose rules are therefore complete.
    let units = grammar.unit_graph();
    for members in units.components().members.iter() {
        // The members of a cycle reach the same rules: the first gathers them, and hands them on.
        let leader = NonterminalId(members[0]);
        for &member in members {
            for reached in units.successors(member as usize) {
                draft.add_substituted(leader, NonterminalId::new(reached), &[])?;
            }
        }
        for &member in &members[1..] {
            draft.add_substituted(NonterminalId(member), leader, &[])?;
        }
    }
    if converter.keeps_weights {
        weigh(&mut draft, &converter.weighted(), converter.limits)?;
    }
    converter.end_stage("Remove the unit rules", Working::UnitPairs, draft.finish());
    // A nonterminal that had only a cycle of unit rules is left with nothing.
    useful::tidy_generating(converter);
    Ok(())
}

/// Gives each inherited rule its weight, times the sum over all the paths of unit rules that lead
/// to it. So far `draft` has the weights of only each nonterminal's own rules.
fn weigh(draft: &mut Draft, before: &WeightedGrammar, limits: Limits) -> Result<()> {
    let grammar = &before.grammar;
    let mut meter = limits.meter(SUBJECT);
    let paths = UnitPaths::new(before);
    for members in paths.components.members.iter() {
        let heads = || members.iter().copied().map(NonterminalId);
        // First the paths that leave the component at once, for one whose weights are complete.
        for &rule in heads().flat_map(|head| grammar.rules_of(head)) {
            if let [SymbolId::Nonterminal(target)] = *grammar.body(rule)
                && paths.inner_target(rule).is_none()
            {
                for (body, weight) in draft.weighted_bodies(target) {
                    meter.spend(LOOKUP_STEPS + body.len())?;
                    *draft.weight_mut(grammar.head(rule), &body) += before.weights[rule] * weight;
                }
            }
        }
        let leader = NonterminalId(members[0]);
        if !paths.components.on_cycle[leader] {
            continue;
        }
        // Then those within it. All members have the same bodies, and each is a system to solve.
        let elimination = paths.eliminate(members, &mut meter)?;
        let bodies: Vec<Body> = draft.bodies(leader).cloned().collect();
        for body in bodies {
            meter.spend(
                members
                    .len()
                    .saturating_mul(2 * (LOOKUP_STEPS + body.len())),
            )?;
            let mut weights: Vec<Weight> = heads().map(|head| draft.weight(head, &body)).collect();
            elimination.solve(&mut weights, &mut meter)?;
            for (head, weight) in heads().zip(weights) {
                *draft.weight_mut(head, &body) = weight;
            }
        }
    }
    Ok(())
}
