//! The transformations that can take a tree away from a sentence, and which of them are worth a try
//! on a witness.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::binding::Binding;
use super::sketch::Sketch;
use super::{operators, regular};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::base::words::{joined, visible};
use crate::forest::{Parser, Parting, Place};
use crate::grammar::{Grammar, NonterminalId, RuleId, SymbolId};
use crate::input::Sentence;
use crate::transform::Form;
use crate::tree::{Node, Tree};

/// Of the rules in which two trees differ, no more are looked at.
const MOST_SUSPECTS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Remedy {
    /// `S -> S S | a | ~` becomes `S -> a S | ~`.
    List(NonterminalId),
    MergeCycles,
    /// `F -> - E` becomes `F -> - F`: the operand at this position is of the rule's own level.
    Tighten(RuleId, usize),
    Stratify(NonterminalId),
    /// The other rules derive all that this one does.
    Drop(RuleId),
    OrderWrappers(NonterminalId),
    MergeAlike,
    RemoveEmptyRules,
    /// The rules of the second are written into those of the first, where two may prove to be one.
    Unfold(NonterminalId, NonterminalId),
    Determinise(NonterminalId),
}

pub(super) struct Treated {
    pub(super) grammar: Grammar,
    /// What was done, as a clause.
    pub(super) what: String,
    /// Whether it leaves out the sentences that `%nonassoc` forbids.
    pub(super) drops_sentences: bool,
}

impl Treated {
    pub(super) fn new(grammar: Grammar, what: String) -> Self {
        Self {
            grammar,
            what,
            drops_sentences: false,
        }
    }
}

impl Remedy {
    /// Those that change least come first. `place` is where `trees` part.
    pub(super) fn candidates(trees: &[Tree; 2], place: &Place) -> IndexSet<Self> {
        let grammar = &place.sentence.grammar;
        let here = place.node.nonterminal;
        let rules = suspects(trees, place);
        let heads = || std::iter::once(here).chain(rules.iter().map(|&rule| grammar.head(rule)));
        let used = || {
            rules
                .iter()
                .flat_map(|&rule| grammar.body_nonterminals(rule))
        };
        let mut remedies = IndexSet::new();
        if place.parting() == Parting::Cycle {
            remedies.extend([Self::List(here), Self::MergeCycles]);
        }
        for &rule in &rules {
            if let last @ 1.. = grammar.body(rule).len().saturating_sub(1) {
                remedies.extend([Self::Tighten(rule, last), Self::Tighten(rule, 0)]);
            }
        }
        remedies.extend(heads().chain(used()).map(Self::Stratify));
        remedies.extend(rules.iter().copied().map(Self::Drop));
        remedies.extend([
            Self::OrderWrappers(here),
            Self::MergeAlike,
            Self::RemoveEmptyRules,
        ]);
        remedies.extend(used().map(|inner| Self::Unfold(here, inner)));
        remedies.extend([here, grammar.start_id()].map(Self::Determinise));
        remedies
    }

    /// `None` if the grammar is not of the shape for it.
    pub(super) fn apply(
        self,
        grammar: &Grammar,
        binding: &Binding,
        limits: Limits,
    ) -> Result<Option<Treated>> {
        Ok(match self {
            Self::List(head) => list(grammar, head),
            Self::MergeCycles => merge_cycles(grammar),
            Self::Tighten(rule, position) => tighten(grammar, rule, position),
            Self::Stratify(head) => operators::stratify(grammar, head, binding),
            Self::Drop(rule) => drop_if_redundant(grammar, rule, limits)?,
            Self::OrderWrappers(head) => operators::order_wrappers(grammar, head),
            Self::MergeAlike => merge_alike(grammar),
            Self::RemoveEmptyRules => remove_empty_rules(grammar, limits)?,
            Self::Unfold(outer, inner) => unfold(grammar, outer, inner),
            Self::Determinise(head) => regular::determinise(grammar, head).or_else(|| {
                // `S -> a S | S a` is regular too, which shows once the two rules are on two
                // levels.
                let stratified = operators::stratify(grammar, head, binding)
                    .filter(|own| !own.drops_sentences)?
                    .grammar;
                regular::determinise(
                    &stratified,
                    stratified.nonterminal_named(grammar.nonterminal_name(head))?,
                )
            }),
        })
    }
}

/// The rules of the place, and those that only one tree uses over some span.
fn suspects(trees: &[Tree; 2], place: &Place) -> Vec<RuleId> {
    let use_of = |node: Node<'_>| Some((node.rule_id()?, node.span()));
    let uses = trees
        .each_ref()
        .map(|tree| tree.nodes().filter_map(use_of).collect::<FxHashSet<_>>());
    let all = trees.iter().flat_map(Tree::nodes).filter_map(use_of);
    let unshared = all
        .filter(|own| !uses.iter().all(|uses| uses.contains(own)))
        .map(|(rule, _)| rule);
    let of_place = place.alternatives.iter().map(|own| own.rule);
    let rules: IndexSet<RuleId> = of_place.chain(unshared).collect();
    rules.into_iter().take(MOST_SUSPECTS).collect()
}

fn name(grammar: &Grammar, nonterminal: NonterminalId) -> String {
    visible(grammar.nonterminal_name(nonterminal)).into_owned()
}

fn list(grammar: &Grammar, head: NonterminalId) -> Option<Treated> {
    let own = SymbolId::Nonterminal(head);
    let mut sketch = Sketch::new(grammar);
    let bodies = &mut sketch.bodies[head];
    if !bodies.contains(&vec![own, own]) || !bodies.contains(&Vec::new()) {
        return None;
    }
    bodies.retain(|body| body.is_empty() || body.iter().any(|&symbol| symbol != own));
    for body in bodies
        .iter_mut()
        .filter(|body| body.last().is_some_and(|&last| last != own))
    {
        body.push(own);
    }
    let what = format!(
        "{} is a list, so take one item and then the rest",
        name(grammar, head)
    );
    Some(Treated::new(sketch.finish(), what))
}

/// The nonterminals on a cycle of unit rules derive the same sentences.
fn merge_cycles(grammar: &Grammar) -> Option<Treated> {
    let components = grammar.unit_graph().components();
    let mut sketch = Sketch::new(grammar);
    let mut leaders: Vec<NonterminalId> = grammar.nonterminal_ids().collect();
    let mut clauses = Vec::new();
    for members in components
        .members
        .iter()
        .filter(|own| components.on_cycle[own[0] as usize])
    {
        let mut members: Vec<NonterminalId> = members.iter().copied().map(NonterminalId).collect();
        members.sort_by_key(|&own| (own != grammar.start_id(), own));
        let leader = members[0];
        for &member in &members[1..] {
            leaders[member] = leader;
            let moved = std::mem::take(&mut sketch.bodies[member]);
            sketch.bodies[leader].extend(moved);
        }
        clauses.push(match members.len() {
            1 => format!("drop {0} -> {0}", name(grammar, leader)),
            _ => format!(
                "merge {}, which derive one another",
                joined(members.iter().map(|&own| name(grammar, own)), " and ")
            ),
        });
    }
    sketch.replace(|own| leaders[own]);
    for head in grammar.nonterminal_ids() {
        sketch.bodies[head].retain(|body| *body != [SymbolId::Nonterminal(head)]);
    }
    (!clauses.is_empty()).then(|| Treated::new(sketch.finish(), clauses.join("; ")))
}

/// Unlike the others, this can lose sentences. Only the comparison tells whether it does.
fn tighten(grammar: &Grammar, rule: RuleId, position: usize) -> Option<Treated> {
    let head = grammar.head(rule);
    let looser = grammar.body(rule)[position]
        .nonterminal()
        .filter(|&own| own != head)?;
    if !grammar.unit_graph().reachable(looser.index())[head] {
        return None;
    }
    let mut sketch = Sketch::new(grammar);
    let body = sketch.bodies[head]
        .iter_mut()
        .find(|body| *body == grammar.body(rule))?;
    body[position] = SymbolId::Nonterminal(head);
    let what = format!(
        "keep the looser {} out of {}",
        name(grammar, looser),
        grammar.rule(rule)
    );
    Some(Treated::new(sketch.finish(), what))
}

/// A rule adds nothing if the others derive its right side from its left.
fn drop_if_redundant(grammar: &Grammar, rule: RuleId, limits: Limits) -> Result<Option<Treated>> {
    let others = grammar.restricted(grammar.rule_ids().filter(|&other| other != rule));
    let forms = grammar.forms_from(grammar.head(rule));
    let forms = forms.restricted(forms.rule_ids().filter(|&other| other != rule));
    let body = grammar
        .body(rule)
        .iter()
        .map(|&symbol| grammar.name_in_form(symbol));
    let parser = Parser::new(&forms).with_limits(limits);
    let is_redundant = parser
        .recognise(Sentence::of_names(&forms, body))?
        .is_accepted();
    let what = format!(
        "drop {}, which the other rules derive",
        grammar.rule(rule).text()
    );
    Ok(is_redundant.then(|| Treated::new(others.trimmed(), what)))
}

fn merge_alike(grammar: &Grammar) -> Option<Treated> {
    let mut sketch = Sketch::new(grammar);
    let mut all: Vec<NonterminalId> = grammar.nonterminal_ids().collect();
    all.sort_by_key(|&own| own != grammar.start_id());
    sketch.merge_alike(&all);
    let merged = sketch.finish();
    let what = "merge the nonterminals that have the same rules".to_owned();
    (merged != *grammar).then(|| Treated::new(merged, what))
}

/// That can turn a cycle through empty rules into one of unit rules.
fn remove_empty_rules(grammar: &Grammar, limits: Limits) -> Result<Option<Treated>> {
    if !grammar.rule_ids().any(|rule| grammar.body(rule).is_empty()) {
        return Ok(None);
    }
    let without = grammar
        .transformed(Form::NoEmpty, limits)?
        .grammar()
        .trimmed();
    let what = "remove the empty rules";
    Ok(Some(match merge_cycles(&without) {
        Some(merged) => Treated::new(merged.grammar, format!("{what}, and then {}", merged.what)),
        None => Treated::new(without, what.to_owned()),
    }))
}

/// A recursive nonterminal could be unfolded for ever, so it is only as the whole of a rule.
fn unfold(grammar: &Grammar, outer: NonterminalId, inner: NonterminalId) -> Option<Treated> {
    let is_recursive = grammar.use_graph(grammar.rule_ids()).components().on_cycle[inner];
    let mut sketch = Sketch::new(grammar);
    let mut bodies = Vec::new();
    for body in &sketch.bodies[outer] {
        let position = body
            .iter()
            .position(|&symbol| symbol == SymbolId::Nonterminal(inner));
        match position.filter(|_| !is_recursive || body.len() == 1) {
            Some(at) => bodies.extend(
                sketch.bodies[inner]
                    .iter()
                    .map(|own| [&body[..at], own, &body[at + 1..]].concat()),
            ),
            None => bodies.push(body.clone()),
        }
    }
    if inner == outer || bodies == sketch.bodies[outer] {
        return None;
    }
    sketch.bodies[outer] = bodies;
    let what = format!(
        "write the rules of {} into those of {}",
        name(grammar, inner),
        name(grammar, outer)
    );
    Some(Treated::new(sketch.finish(), what))
}
