//! Removes left recursion, one group of mutually left-recursive nonterminals at a time.
//!
//! The textbook's method (Paull's) can grow exponentially. When it starts to, the left-corner
//! transform takes over (Moore, "Removing left recursion from context-free grammars", 2000), which
//! is quadratic. A body's *left corner* is its first symbol.

use super::conversion::Working;
use super::converter::Converter;
use super::draft::{Body, Draft, SUBJECT};
use super::{empty, unit, useful};
use crate::base::error::Result;
use crate::base::limits::Limit;
use crate::base::words::{joined, visible};
use crate::grammar::{Grammar, NonterminalId, SymbolId};

/// The textbook's method may make this many rules for each that a group has.
const TEXTBOOK_GROWTH: usize = 4;

pub(super) fn remove(converter: &mut Converter) -> Result<()> {
    useful::tidy_generating(converter);
    if is_hidden(&converter.grammar) {
        empty::remove(converter)?;
        unit::remove(converter)?;
    }
    let grammar = converter.grammar.clone();
    let mut draft = converter.draft();
    let components = grammar.left_corner_graph().components();
    let mut remarks = Vec::new();
    for rule in grammar.rule_ids() {
        if !components.on_cycle[grammar.head(rule)] {
            draft.add(grammar.head(rule), grammar.body(rule))?;
        }
    }
    let mut groups: Vec<Group<'_>> = components
        .members
        .iter()
        .filter(|members| components.on_cycle[members[0] as usize])
        .map(|members| Group::new(&grammar, members))
        .collect();
    groups.sort_by_key(|group| group.members[0]);
    for group in groups {
        if group.stays_small_by_substitution() {
            group.by_substitution(converter, &mut draft, &mut remarks)?;
        } else {
            group.by_left_corners(converter, &mut draft, &mut remarks)?;
        }
    }
    converter.end_stage(
        "Remove the left recursion",
        Working::Remarks(remarks),
        draft.finish(),
    );
    Ok(())
}

/// Whether empty or unit rules take part in the left recursion in a way that defeats both methods.
fn is_hidden(grammar: &Grammar) -> bool {
    let components = grammar.left_corner_graph().components();
    let group_of = |nonterminal: NonterminalId| components.of[nonterminal] as usize;
    // As in `A -> N A x` with `N` nullable: the recursion is not in the first symbol.
    let is_behind_nullable = |rule| {
        let mut later = grammar
            .leading(grammar.body(rule))
            .iter()
            .skip(1)
            .filter_map(|symbol| symbol.nonterminal());
        later.any(|corner| group_of(corner) == group_of(grammar.head(rule)))
    };
    // Substituting an empty rule would bring a later symbol to the front.
    let is_nullable_among_others =
        |head| grammar.nullable().contains(head) && components.members[group_of(head)].len() > 1;
    grammar.cycles().any
        || grammar.rule_ids().any(is_behind_nullable)
        || grammar.nonterminal_ids().any(is_nullable_among_others)
}

/// Nonterminals that all start with one another, directly or not.
struct Group<'g> {
    grammar: &'g Grammar,
    /// In grammar order.
    members: Vec<NonterminalId>,
}

impl<'g> Group<'g> {
    fn new(grammar: &'g Grammar, members: &[u32]) -> Self {
        let mut members: Vec<_> = members.iter().copied().map(NonterminalId).collect();
        members.sort_unstable();
        Self { grammar, members }
    }

    /// The index of the member that a body starts with, if it starts with one.
    fn corner(&self, body: &[SymbolId]) -> Option<usize> {
        let first = body.first()?.nonterminal()?;
        self.members.binary_search(&first).ok()
    }

    fn bodies(&self, member: NonterminalId) -> impl DoubleEndedIterator<Item = &'g [SymbolId]> {
        self.grammar
            .rules_of(member)
            .iter()
            .map(|&rule| self.grammar.body(rule))
    }

    fn rule_count(&self) -> usize {
        self.members
            .iter()
            .map(|&member| self.grammar.rules_of(member).len())
            .sum()
    }

    /// Tries the textbook's method on first symbols alone, which decide its growth.
    fn stays_small_by_substitution(&self) -> bool {
        let most = TEXTBOOK_GROWTH * self.rule_count();
        let mut size = 0;
        // For each member that is done, the corners of its new rules.
        let mut corners: Vec<Vec<Option<usize>>> = Vec::new();
        for (index, &member) in self.members.iter().enumerate() {
            let mut pending: Vec<_> = self.bodies(member).map(|body| self.corner(body)).collect();
            let mut own = Vec::new();
            while let Some(corner) = pending.pop() {
                size += 1;
                if size > most {
                    return false;
                }
                match corner {
                    Some(earlier) if earlier < index => pending.extend(&corners[earlier]),
                    Some(same) if same == index => {}
                    _ => own.push(corner),
                }
            }
            corners.push(own);
        }
        true
    }

    /// Paull's method. Once a member is done, its rules start only with later members, so putting
    /// them in place of earlier ones leaves each member with direct left recursion alone.
    fn by_substitution(
        &self,
        converter: &mut Converter,
        draft: &mut Draft,
        remarks: &mut Vec<String>,
    ) -> Result<()> {
        for (index, &member) in self.members.iter().enumerate() {
            let name = visible(self.grammar.nonterminal_name(member));
            // A stack, filled in reverse so that the rules keep their order.
            let mut pending: Vec<Body> = self.bodies(member).rev().map(Into::into).collect();
            let mut recursive = Vec::new();
            let mut others = Vec::new();
            while let Some(body) = pending.pop() {
                match self.corner(&body) {
                    Some(earlier) if earlier < index => {
                        let earlier = self.members[earlier];
                        remarks.push(format!(
                            "a rule of {name} starts with {0}: put {0}'s rules in its place",
                            visible(draft.name(earlier))
                        ));
                        for start in draft.bodies(earlier).rev() {
                            pending.push([start, &body[1..]].concat().into());
                        }
                    }
                    Some(same) if same == index => recursive.push(body),
                    _ => others.push(body),
                }
            }
            if recursive.is_empty() {
                for body in others {
                    draft.add(member, body)?;
                }
                continue;
            }
            let tail = converter.primed(draft, member);
            let tail_name = visible(draft.name(tail));
            remarks.push(format!(
                "{name} -> {name} α | β becomes {name} -> β {tail_name} \
                 and {tail_name} -> α {tail_name} | ε"
            ));
            for beta in &others {
                draft.add(member, followed_by(beta, tail))?;
            }
            for body in &recursive {
                let alpha = &body[1..];
                debug_assert!(!alpha.is_empty(), "cycles were removed first");
                draft.add(tail, followed_by(alpha, tail))?;
            }
            draft.add(tail, [])?;
        }
        Ok(())
    }

    /// The left-corner transform. `A_B` derives the rest of an `A` that starts with a `B`. For each
    /// member `A`, the goal:
    ///
    /// ```text
    /// B -> β      gives   A   -> β A_B     where β starts with no member
    /// B -> C γ    gives   A_C -> γ A_B     where C is a member
    ///                     A_A -> ε
    /// ```
    fn by_left_corners(
        &self,
        converter: &mut Converter,
        draft: &mut Draft,
        remarks: &mut Vec<String>,
    ) -> Result<()> {
        let added = self.members.len().saturating_mul(self.rule_count() + 1);
        let size = added.saturating_add(draft.rule_count);
        converter
            .limits
            .check_forecast(Limit::Rules, size as u64, SUBJECT)?;
        let name = |member| self.grammar.nonterminal_name(member);
        let names = self.members.iter().map(|&member| visible(name(member)));
        remarks.push(format!(
            "{} start with one another; by the left-corner transform, \
             A_B derives the rest of an A that starts with a B",
            joined(names, ", ")
        ));
        for (goal_index, &goal) in self.members.iter().enumerate() {
            let stem = format!("{}_", name(goal));
            // `A_B`, by the index of `B`.
            let mut rests = Vec::new();
            for &corner in &self.members {
                let preferred = format!("{stem}{}", name(corner));
                rests.push(converter.fresh(draft, &[preferred], &stem));
            }
            for (&head, &rest) in self.members.iter().zip(&rests) {
                for body in self.bodies(head) {
                    match self.corner(body) {
                        None => draft.add(goal, followed_by(body, rest))?,
                        Some(corner) => draft.add(rests[corner], followed_by(&body[1..], rest))?,
                    }
                }
            }
            draft.add(rests[goal_index], [])?;
        }
        Ok(())
    }
}

fn followed_by(symbols: &[SymbolId], last: NonterminalId) -> Vec<SymbolId> {
    [symbols, &[SymbolId::Nonterminal(last)]].concat()
}
