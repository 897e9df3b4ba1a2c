//! Writes precedence into the rules, by keeping some rules off the edges of an operand.
//!
//! If `*` binds tighter than `+`, then `E + E` may not be at the right edge of the left operand of
//! `*`, however deep (Afroozeh, van den Brand, Johnstone, Scott and Vinju, "Safe specification of
//! operator precedence rules", 2013). Nor may `if c S` be at the right edge of what comes before an
//! `else`. A copy of the nonterminal is made for each set of such bans, and the copies that come
//! out alike are merged:
//!
//! ```text
//!     E -> E + E | E * E | x        E -> E + E1 | E1        E1 -> E1 * E2 | E2        E2 -> x
//! ```
//!
//! A banned tree can always be rotated into one that is allowed, so no sentence is lost.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::binding::{Binding, Operator};
use super::remedy::Treated;
use super::sketch::{Body, Sketch};
use crate::base::words::{abridged, joined, ticked};
use crate::grammar::{Associativity, Grammar, NonterminalId, Resolution, SymbolId};

const MOST_COPIES: usize = 1_000;
const MOST_OPERATORS: usize = 200;
const LEVELS_SHOWN: usize = 12;
/// So many plain operands are worth a nonterminal of their own.
const MANY_OPERANDS: usize = 3;

/// Rules, by their places among those of the nonterminal, that may not be used.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Bans {
    at_left_edge: BTreeSet<usize>,
    at_right_edge: BTreeSet<usize>,
    at_top: BTreeSet<usize>,
}

/// The rules of one nonterminal, with the bans that each puts on each of its symbols.
struct Banning {
    operand: SymbolId,
    bodies: Vec<Body>,
    bans: Vec<Vec<Bans>>,
}

/// Settles all the operators of `head` at once, and gives each `else` to the nearest `if`.
pub(super) fn stratify(
    grammar: &Grammar,
    head: NonterminalId,
    binding: &Binding,
) -> Option<Treated> {
    let mut banning = Banning::new(head, operator_rules(grammar, head))?;
    let bodies = banning.bodies.clone();
    let operators = operators_among(&bodies, banning.operand);
    let mut resolutions = Vec::new();
    let mut by_default = Vec::new();
    for &earlier in operators.iter().filter(|own| own.has_right_operand) {
        for &later in operators.iter().filter(|own| own.has_left_operand) {
            let mut resolution = binding.declared(grammar, earlier, later);
            resolutions.push(resolution);
            if resolution == Resolution::Unsettled {
                by_default.extend([earlier, later]);
                let [rule, terminal] = [earlier, later].map(|own| Some(own.default_rank(grammar)));
                resolution = Resolution::between(rule, terminal);
            }
            if resolution != Resolution::Shift {
                banning.bans[earlier.index][earlier.body.len() - 1]
                    .at_left_edge
                    .insert(later.index);
            }
            if resolution != Resolution::Reduce {
                banning.bans[later.index][0]
                    .at_right_edge
                    .insert(earlier.index);
            }
        }
    }

    let mut clauses = Vec::new();
    if resolutions.iter().any(|&own| own != Resolution::Unsettled) {
        clauses.push("write the declared precedence into the rules".to_owned());
    }
    if !by_default.is_empty() {
        clauses.push(default_text(grammar, by_default));
    }
    for short in operators.iter().filter(|own| own.has_right_operand) {
        for (index, long) in bodies.iter().enumerate() {
            if let Some([keyword, ..]) = long.strip_prefix(short.body) {
                banning.bans[index][short.body.len() - 1]
                    .at_right_edge
                    .insert(short.index);
                let opening = grammar.symbols_text(&short.body[..short.body.len() - 1]);
                clauses.push(format!(
                    "give each {} to the nearest {}",
                    ticked(grammar.name(*keyword)),
                    ticked(&opening)
                ));
            }
        }
    }
    clauses.dedup();
    if clauses.is_empty() {
        return None;
    }
    Some(Treated {
        grammar: banning.write(grammar, head)?,
        what: clauses.join("; "),
        drops_sentences: resolutions.contains(&Resolution::Neither),
    })
}

/// `S -> a S b` and `S -> a S b b` make the same sentence in either order, so one is kept outside.
pub(super) fn order_wrappers(grammar: &Grammar, head: NonterminalId) -> Option<Treated> {
    let rules = grammar.rules_of(head);
    let mut banning = Banning::new(
        head,
        rules
            .iter()
            .map(|&rule| grammar.body(rule).to_vec())
            .collect(),
    )?;
    let sides = |index: usize| {
        let mut parts = grammar
            .body(rules[index])
            .split(|&symbol| symbol == SymbolId::Nonterminal(head));
        let sides = (parts.next()?, parts.next()?);
        parts.next().is_none().then_some(sides)
    };
    let commute = |a: &[SymbolId], b: &[SymbolId]| [a, b].concat() == [b, a].concat();
    let mut clauses = Vec::new();
    for inner in 0..rules.len() {
        for outer in 0..inner {
            if let Some((own, other)) = sides(inner).zip(sides(outer))
                && commute(own.0, other.0)
                && commute(own.1, other.1)
            {
                banning.bans[inner][own.0.len()].at_top.insert(outer);
                clauses.push(format!(
                    "use {} before {}",
                    grammar.rule(rules[outer]),
                    grammar.rule(rules[inner])
                ));
            }
        }
    }
    if clauses.is_empty() {
        return None;
    }
    Some(Treated::new(
        banning.write(grammar, head)?,
        clauses.join("; "),
    ))
}

/// The bodies of `head`, with those that it has through unit rules in their place if they have
/// `head` as an operand. An optional tail is spelled out: `if c S T` with `T -> else S | ~` becomes
/// two bodies.
fn operator_rules(grammar: &Grammar, head: NonterminalId) -> Vec<Body> {
    let operand = SymbolId::Nonterminal(head);
    let bodies_of = |own| grammar.rules_of(own).iter().map(|&rule| grammar.body(rule));
    let optional_tail = |body: &[SymbolId]| match *body {
        [_, .., inner, SymbolId::Nonterminal(tail)] if inner == operand && tail != head => {
            bodies_of(tail).any(<[_]>::is_empty).then_some(tail)
        }
        _ => None,
    };
    let is_open = |body: &[SymbolId]| {
        body.len() > 1
            && (body[0] == operand || body.ends_with(&[operand]) || optional_tail(body).is_some())
    };
    let units = grammar.unit_graph();
    let leads_to_operator = |own: NonterminalId| {
        units
            .distances_from(own.index())
            .any(|(reached, _)| bodies_of(NonterminalId::new(reached)).any(is_open))
    };

    let mut bodies = Vec::new();
    let mut unfolded = BTreeSet::from([head]);
    let mut pending: Vec<&[SymbolId]> = bodies_of(head).rev().collect();
    while let Some(body) = pending.pop() {
        match *body {
            [SymbolId::Nonterminal(own)] if leads_to_operator(own) => {
                if unfolded.insert(own) {
                    pending.extend(bodies_of(own).rev());
                }
            }
            _ if let Some(tail) = optional_tail(body) => {
                bodies.extend(bodies_of(tail).map(|own| [&body[..body.len() - 1], own].concat()));
            }
            _ => bodies.push(body.to_vec()),
        }
    }
    bodies
}

fn operators_among(bodies: &[Body], operand: SymbolId) -> Vec<Operator<'_>> {
    let as_operator = |index: usize| Operator {
        index,
        body: &bodies[index],
        has_left_operand: bodies[index].starts_with(&[operand]),
        has_right_operand: bodies[index].ends_with(&[operand]),
    };
    let all = (0..bodies.len()).map(as_operator);
    all.filter(|own| own.body.len() > 1 && (own.has_left_operand || own.has_right_operand))
        .collect()
}

/// States the default, level by level.
fn default_text(grammar: &Grammar, mut operators: Vec<Operator<'_>>) -> String {
    let rank = |own: &Operator<'_>| own.default_rank(grammar);
    operators.sort_by_key(|own| (rank(own).tightness, own.index));
    operators.dedup_by_key(|own| own.index);
    let level_text = |level: &[Operator<'_>]| {
        let is_infix = level[0].has_left_operand && level[0].has_right_operand;
        let grouping = match rank(&level[0]).associativity {
            _ if !is_infix => "",
            Associativity::Right => " to the right",
            _ => " to the left",
        };
        let bodies = level
            .iter()
            .map(|own| ticked(&grammar.symbols_text(own.body)));
        format!("{}{grouping}", joined(bodies, " and "))
    };
    let levels: Vec<String> = operators
        .chunk_by(|a, b| rank(a).tightness == rank(b).tightness)
        .map(level_text)
        .collect();
    match &levels[..] {
        [only] => format!("by default, group {only}"),
        _ => format!(
            "give each level a nonterminal; by default they are, loosest first, {}",
            abridged(levels, LEVELS_SHOWN)
        ),
    }
}

impl Banning {
    fn new(head: NonterminalId, bodies: Vec<Body>) -> Option<Self> {
        let bans = bodies
            .iter()
            .map(|body| vec![Bans::default(); body.len()])
            .collect();
        (bodies.len() <= MOST_OPERATORS).then_some(Self {
            operand: SymbolId::Nonterminal(head),
            bodies,
            bans,
        })
    }

    /// `None` if it takes too many copies.
    fn write(&self, grammar: &Grammar, head: NonterminalId) -> Option<Grammar> {
        let mut sketch = Sketch::new(grammar);
        let mut copies = IndexMap::from([(Bans::default(), head)]);
        let mut done = 0;
        while let Some((outer, &copy)) = copies.get_index(done) {
            let outer = outer.clone();
            let mut bodies = Vec::new();
            for rule in (0..self.bodies.len()).filter(|&rule| outer.allow(rule)) {
                let mut body = self.bodies[rule].clone();
                for (position, symbol) in body
                    .iter_mut()
                    .enumerate()
                    .filter(|(_, own)| **own == self.operand)
                {
                    let inner = copies.entry(self.bans_on(rule, position, &outer));
                    *symbol = SymbolId::Nonterminal(
                        *inner.or_insert_with(|| sketch.add_nonterminal(head)),
                    );
                }
                bodies.push(body);
            }
            sketch.bodies[copy] = bodies;
            done += 1;
            if copies.len() > MOST_COPIES {
                return None;
            }
        }

        let is_everywhere = |body: &&Body| {
            copies
                .values()
                .all(|&copy| sketch.bodies[copy].contains(body))
        };
        let operands: Vec<Body> = sketch.bodies[head]
            .iter()
            .filter(is_everywhere)
            .cloned()
            .collect();
        if operands.len() >= MANY_OPERANDS {
            let primary = sketch.add_nonterminal(head);
            sketch.bodies[primary] = operands;
        }
        let family = sketch.family(head);
        sketch.merge_alike(&family);
        share_by_unit_rules(&mut sketch, &family);
        Some(sketch.finish())
    }

    /// A symbol at an edge of its rule is at that edge of the whole too.
    fn bans_on(&self, rule: usize, position: usize, outer: &Bans) -> Bans {
        let mut bans = self.bans[rule][position].clone();
        if position == 0 {
            bans.at_left_edge.extend(&outer.at_left_edge);
        }
        if position + 1 == self.bodies[rule].len() {
            bans.at_right_edge.extend(&outer.at_right_edge);
        }
        bans
    }
}

impl Bans {
    fn allow(&self, rule: usize) -> bool {
        ![&self.at_left_edge, &self.at_right_edge, &self.at_top]
            .iter()
            .any(|banned| banned.contains(&rule))
    }
}

/// Where one copy has all the rules of another, it gets a unit rule in their place, as in the
/// textbook.
fn share_by_unit_rules(sketch: &mut Sketch<'_>, family: &[NonterminalId]) {
    let whole = sketch.bodies.clone();
    let family: Vec<NonterminalId> = family
        .iter()
        .copied()
        .filter(|&own| !whole[own].is_empty())
        .collect();
    for &larger in &family {
        let is_inside = |&&other: &&NonterminalId| {
            whole[other].len() < whole[larger].len()
                && whole[other].iter().all(|body| whole[larger].contains(body))
        };
        if let Some(&smaller) = family
            .iter()
            .filter(is_inside)
            .max_by_key(|&&other| whole[other].len())
        {
            sketch.bodies[larger].retain(|body| !whole[smaller].contains(body));
            sketch.bodies[larger].push(vec![SymbolId::Nonterminal(smaller)]);
        }
    }
}
