//! Names the well-known kinds of ambiguity. A kind is named only if the two trees show it.

use crate::base::words::visible;
use crate::forest::{Parting, Place, cycle_text};
use crate::grammar::{Grammar, Helper, Input, Resolution, RuleId, SymbolId};
use crate::tree::{Node, Tree};

#[derive(Clone, Debug)]
pub(crate) struct Cause {
    pub(crate) name: &'static str,
    pub(crate) explanation: String,
}

impl Cause {
    /// `place` is where `trees` part. They have their helpers.
    pub(super) fn of(place: &Place, trees: &[Tree; 2]) -> Option<Self> {
        if place.parting() == Parting::Cycle {
            return Some(cycle(place));
        }
        if differs_only_in_empty_children(place) {
            return Some(empty_twice(place));
        }
        // The other causes are told in the user's plain rules over tokens.
        let grammar = &place.sentence.grammar;
        let tops = parting_nodes(trees)?.map(below_unit_rules);
        let has_helper = |rule: RuleId| {
            let mut symbols = grammar.body_nonterminals(rule).chain([grammar.head(rule)]);
            symbols.any(|symbol| grammar.helper(symbol).is_some())
        };
        if grammar.input() == Input::Characters
            || tops.iter().filter_map(|top| top.rule_id()).any(has_helper)
        {
            return None;
        }
        let [first, second] = tops;
        dangling_else(grammar, first, second)
            .or_else(|| dangling_else(grammar, second, first))
            .or_else(|| rotation(grammar, first, second))
            .or_else(|| rotation(grammar, second, first))
    }
}

/// `S -> A` with `A -> S`, or `x*` where `x` can be empty.
fn cycle(place: &Place) -> Cause {
    let grammar = &place.sentence.grammar;
    let explanation = match grammar.helper(place.node.nonterminal) {
        Some(Helper::Star) => format!(
            "{} can take any number of empty copies",
            visible(place.part().unwrap_or_default())
        ),
        _ => format!(
            "{} derives itself: {}",
            visible(place.nonterminal()),
            cycle_text(grammar, place.node.nonterminal)
        ),
    };
    Cause {
        name: "cycle",
        explanation,
    }
}

fn differs_only_in_empty_children(place: &Place) -> bool {
    let grammar = &place.sentence.grammar;
    let nonempty_children = |alternative: usize| {
        place.alternatives[alternative]
            .children(grammar)
            .filter(|child| !child.span().is_empty())
    };
    (1..place.alternatives.len()).all(|other| nonempty_children(other).eq(nonempty_children(0)))
}

/// `A -> B | ~` with `B -> ~`.
fn empty_twice(place: &Place) -> Cause {
    let name = visible(place.nonterminal());
    Cause {
        name: "two ways to derive nothing",
        explanation: format!(
            "the readings of {name} differ only in how the empty string is derived"
        ),
    }
}

fn parting_nodes(trees: &[Tree; 2]) -> Option<[Node<'_>; 2]> {
    let mut pairs = trees[0].nodes().zip(trees[1].nodes());
    pairs
        .find(|&(a, b)| !a.has_alternative_of(b))
        .map(<[_; 2]>::from)
}

fn below_unit_rules(top: Node<'_>) -> Node<'_> {
    let only_child = |node: &Node<'_>| node.children().nth(1).is_none();
    let mut node = top;
    while let Some(child) = node
        .children()
        .next()
        .filter(|child| only_child(&node) && child.rule_id().is_some())
    {
        node = child;
    }
    node
}

/// The node, its first child, that one's first child, and so on.
fn left_spine(top: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    std::iter::successors(Some(top), |node| node.children().next())
}

fn right_spine(top: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    std::iter::successors(Some(top), |node| node.children().last())
}

/// Where a node's child of this number starts.
fn start_of(node: Node<'_>, child: usize) -> Option<usize> {
    Some(node.children().nth(child)?.span().start)
}

/// Two operators that each have the other in an operand, in one of the trees:
///
/// ```text
///       earlier                 later
///      /   |   \               /  |  \
///     a    +   later     earlier  *   c
///             /  |  \    /  |  \
///            b   *   c  a   +   b
/// ```
fn rotation(grammar: &Grammar, earlier: Node<'_>, later: Node<'_>) -> Option<Cause> {
    let rules = [earlier.rule_id()?, later.rule_id()?];
    let last = grammar
        .body(rules[0])
        .len()
        .checked_sub(1)
        .filter(|&last| last > 0)?;
    let is_later =
        |own: Node<'_>| own.rule_id() == later.rule_id() && start_of(own, 1) == start_of(later, 1);
    let is_earlier = |own: Node<'_>| {
        own.rule_id() == earlier.rule_id() && start_of(own, last) == start_of(earlier, last)
    };
    let is_rotated = grammar.body(rules[1]).len() > 1
        && left_spine(earlier.children().last()?).any(is_later)
        && right_spine(later.children().next()?).any(is_earlier);
    if !is_rotated {
        return None;
    }
    let [first, second] =
        [rules[0].min(rules[1]), rules[0].max(rules[1])].map(|rule| grammar.rule(rule));
    let is_declared = is_settled_by_declarations(grammar, rules[0], grammar.body(rules[1])[1]);
    let (name, explanation) = match (rules[0] == rules[1], is_declared) {
        (true, false) => (
            "associativity",
            format!("{first} can group to the left or to the right"),
        ),
        (true, true) => (
            "associativity",
            format!("only a declaration says how {first} groups{ADD_THE_FLAG}"),
        ),
        (false, false) => (
            "precedence",
            format!("nothing says whether {first} or {second} binds tighter"),
        ),
        (false, true) => (
            "precedence",
            format!(
                "only a declaration says whether {first} or {second} binds tighter{ADD_THE_FLAG}"
            ),
        ),
    };
    Some(Cause { name, explanation })
}

const ADD_THE_FLAG: &str = ", and --precedence applies it";

/// Whether the file has precedence that is not applied, and that would choose between these.
fn is_settled_by_declarations(grammar: &Grammar, reduced: RuleId, shifted: SymbolId) -> bool {
    let ranks = grammar.precedence().ranks();
    let of_rule = grammar
        .ranking_name(reduced)
        .and_then(|name| ranks.get(name));
    let of_terminal = ranks.get(grammar.name(shifted));
    !grammar.applies_precedence()
        && Resolution::between(of_rule.copied(), of_terminal.copied()) != Resolution::Unsettled
}

/// `outer` has a tail such as `else S`. In the other tree, whose top is `other`, the same tail
/// belongs to a node further in.
fn dangling_else(grammar: &Grammar, outer: Node<'_>, other: Node<'_>) -> Option<Cause> {
    //     S -> if c     S       else S               or        S -> if c S T,  T -> else S | ~
    //          opening  inner   tail
    let rule = outer.rule_id()?;
    let body = grammar.body(rule);
    let is_without_tail = |own: Node<'_>, tail: usize| match own.rule_id() {
        Some(same) if same == rule => own
            .children()
            .skip(tail)
            .all(|child| child.span().is_empty()),
        Some(shorter) => grammar.body(shorter) == &body[..tail],
        None => false,
    };
    let dangles = |&tail: &usize| {
        let Some(inner) = outer
            .children()
            .nth(tail - 1)
            .filter(|own| own.rule_id().is_some())
        else {
            return false;
        };
        let has_tail = |own: Node<'_>| {
            own.rule_id() == Some(rule)
                && start_of(own, tail) == start_of(outer, tail)
                && own.span().start > outer.span().start
        };
        inner.span().end < outer.span().end
            && right_spine(inner).any(|own| is_without_tail(own, tail))
            && is_without_tail(other, tail)
            && other.descendants().any(has_tail)
    };
    let tail = (2..body.len())
        .filter(|_| body[0].is_terminal())
        .find(dangles)?;
    let keyword = outer
        .descendants()
        .find(|own| own.rule_id().is_none() && Some(own.span().start) == start_of(outer, tail))?;
    let opening = grammar.symbols_text(&body[..tail - 1]);
    Some(Cause {
        name: "dangling else",
        explanation: format!(
            "`{}` can belong to either `{opening}`",
            visible(keyword.name())
        ),
    })
}
