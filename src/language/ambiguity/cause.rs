//! Names the well-known kinds of ambiguity, with the usual cure in the user's symbols.

use rustc_hash::FxHashSet;

use crate::base::words::{joined, visible};
use crate::forest::{Parting, Place, cycle_text};
use crate::grammar::{Grammar, Helper, Input, NonterminalId, RuleId, SymbolId};
use crate::tree::Tree;

#[derive(Clone, Debug)]
pub(crate) struct Cause {
    pub(crate) name: &'static str,
    pub(crate) explanation: String,
    pub(crate) cure: String,
}

impl Cause {
    /// `place` is where `trees` part.
    pub(super) fn of(place: &Place, trees: &[Tree; 2]) -> Option<Self> {
        let grammar = &place.sentence.grammar;
        if place.parting() == Parting::Cycle {
            return Some(match grammar.helper(place.node.nonterminal) {
                Some(Helper::Star) => empty_copies(place),
                _ => cycle(place),
            });
        }
        if differs_only_in_empty_children(place) {
            return Some(empty_twice(place));
        }
        let rules = differing_rules(place, trees);
        // The other causes are told from the shapes of plain rules over tokens.
        let has_helper = |&rule: &RuleId| {
            let mut symbols = grammar.body_nonterminals(rule).chain([grammar.head(rule)]);
            symbols.any(|symbol| grammar.helper(symbol).is_some())
        };
        if grammar.input() == Input::Characters || rules.iter().any(has_helper) {
            return None;
        }
        for &short in &rules {
            for &long in &rules {
                if let Some(cause) = dangling_else(grammar, short, long) {
                    return Some(cause);
                }
            }
        }
        match rules[..] {
            [only] => associativity(grammar, only),
            [first, second] => precedence(grammar, first, second),
            _ => None,
        }
    }
}

/// `S -> A` with `A -> S`.
fn cycle(place: &Place) -> Cause {
    let name = visible(place.nonterminal());
    let cycle = cycle_text(&place.sentence.grammar, place.node.nonterminal);
    Cause {
        name: "cycle",
        explanation: format!("{name} derives itself: {cycle}"),
        cure: "break the cycle; `convert --to no-empty` and then `--to no-unit` do so".to_owned(),
    }
}

/// `x*`, where `x` can be empty.
fn empty_copies(place: &Place) -> Cause {
    let part = visible(place.part().unwrap_or_default());
    Cause {
        name: "cycle",
        explanation: format!("{part} can take any number of empty copies"),
        cure: "repeat only what cannot be empty".to_owned(),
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
        cure: "keep one way to derive it; `convert --to no-empty` does so".to_owned(),
    }
}

/// The rules, other than unit rules, that the two trees apply over different spans within the
/// place.
fn differing_rules(place: &Place, trees: &[Tree; 2]) -> Vec<RuleId> {
    let grammar = &place.sentence.grammar;
    let uses = trees.each_ref().map(|tree| {
        let branching = tree.nodes().filter(|node| {
            node.rule_id()
                .is_some_and(|rule| grammar.body(rule).len() > 1)
        });
        branching
            .map(|node| (node.rule_id(), node.span()))
            .collect::<FxHashSet<_>>()
    });
    let mut rules: Vec<RuleId> = uses[0]
        .symmetric_difference(&uses[1])
        .filter_map(|&(rule, _)| rule)
        .collect();
    rules.sort_unstable();
    rules.dedup();
    rules
}

/// `S -> if c S | if c S else S`, or `S -> if c S T` with `T -> else S | ~`.
fn dangling_else(grammar: &Grammar, short: RuleId, long: RuleId) -> Option<Cause> {
    //     S -> if c     S       else S
    //          opening  inner   tail
    let (without_tail, tail) = optional_tail(grammar, short, long)?;
    let (&inner, opening) = without_tail.split_last()?;
    let opening = grammar.symbols_text(opening);
    let keyword = grammar.symbols_text(&tail[..1]);
    let inner_name = visible(grammar.name(inner));
    let closed = format!("{inner_name}_closed");
    let closed_tail = match tail.strip_suffix(&[inner]) {
        Some(before_inner) => format!("{} {closed}", grammar.symbols_text(before_inner)),
        None => grammar.symbols_text(tail),
    };
    Some(Cause {
        name: "dangling else",
        explanation: format!("`{keyword}` can belong to either `{opening}`"),
        cure: format!(
            "give it to the nearest: before `{keyword}` allow only {closed}, which has \
             {closed} -> {opening} {closed} {closed_tail} and the rules of {inner_name} that do \
             not start with `{opening}`"
        ),
    })
}

/// Symbols like `if c S`, and a tail like `else S` that the rules allow after them.
fn optional_tail(
    grammar: &Grammar,
    short: RuleId,
    long: RuleId,
) -> Option<(&[SymbolId], &[SymbolId])> {
    use SymbolId::{Nonterminal, Terminal};
    let body = grammar.body(short);

    //     S -> if c S | if c S else S
    if let [Terminal(_), .., Nonterminal(_)] = body
        && let Some(tail @ [Terminal(_), ..]) = grammar.body(long).strip_prefix(body)
    {
        return Some((body, tail));
    }

    //     S -> if c S option
    //     option -> else S | ~
    if let &[Terminal(_), .., Nonterminal(_), Nonterminal(option)] = body
        && grammar.nullable().contains(option)
    {
        let mut tails = grammar
            .rules_of(option)
            .iter()
            .map(|&rule| grammar.body(rule));
        let tail = tails.find(|tail| matches!(tail, [Terminal(_), ..]))?;
        return Some((&body[..body.len() - 1], tail));
    }
    None
}

/// `E -> E + E`.
fn associativity(grammar: &Grammar, rule: RuleId) -> Option<Cause> {
    let &[first, ref middle @ .., last] = grammar.body(rule) else {
        return None;
    };
    if first != last || first.is_terminal() {
        return None;
    }
    let head = visible(grammar.nonterminal_name(grammar.head(rule)));
    let operand = visible(grammar.name(first));
    let operator = if middle.is_empty() {
        " ".to_owned()
    } else {
        format!(" {} ", grammar.symbols_text(middle))
    };
    let lower = format!("{operand}_operand");
    Some(Cause {
        name: "associativity",
        explanation: format!(
            "{} can group to the left or to the right",
            grammar.rule(rule)
        ),
        cure: format!(
            "recurse on one side only: {head} -> {operand}{operator}{lower} | {lower} groups to \
             the left, where {lower} has the other rules of {operand}"
        ),
    })
}

/// One rule that ends in an operand and another that starts with one.
fn precedence(grammar: &Grammar, first: RuleId, second: RuleId) -> Option<Cause> {
    let is_operator = |rule: RuleId| grammar.body(rule).iter().any(|symbol| symbol.is_terminal());
    let is_operand = |symbol: Option<&SymbolId>| symbol.is_some_and(|symbol| !symbol.is_terminal());
    let can_share_operand = |left: RuleId, right: RuleId| {
        is_operand(grammar.body(left).last()) && is_operand(grammar.body(right).first())
    };
    let competes = can_share_operand(first, second) || can_share_operand(second, first);
    if !competes || !(is_operator(first) || is_operator(second)) {
        return None;
    }
    let explanation = format!(
        "nothing says whether {} or {} binds tighter",
        grammar.rule(first),
        grammar.rule(second)
    );
    let cure = tightened(grammar, second, first).or_else(|| tightened(grammar, first, second));
    let advice = "give each level its own nonterminal, and keep the looser out of the tighter";
    Some(Cause {
        name: "precedence",
        explanation,
        cure: cure.map_or(advice.to_owned(), |rules| format!("{advice}: {rules}")),
    })
}

/// The rule `tight` with operands that can no longer be made by `loose`, if some can now.
fn tightened(grammar: &Grammar, tight: RuleId, loose: RuleId) -> Option<String> {
    let head = grammar.head(tight);
    let body = grammar.body(tight);
    let name = visible(grammar.nonterminal_name(head));
    // Two rules of one nonterminal need a new one for the tighter level.
    let shares_level = head == grammar.head(loose);
    let level = if shares_level {
        format!("{name}_tight")
    } else {
        name.to_string()
    };
    let units = grammar.unit_graph();
    let leads_to = |from: NonterminalId, to: NonterminalId| units.reachable(from.index())[to];
    let is_loose = |position: usize| {
        // An operand between two other symbols is bracketed by them.
        let is_at_an_end = position == 0 || position + 1 == body.len();
        let operand = body[position].nonterminal();
        is_at_an_end && operand.is_some_and(|operand| leads_to(operand, grammar.head(loose)))
    };
    let loose_operands = Vec::from_iter((0..body.len()).filter(|&position| is_loose(position)));
    if loose_operands.is_empty() || !leads_to(grammar.head(loose), head) {
        return None;
    }
    let symbol = |position: usize| {
        if loose_operands.contains(&position) {
            level.clone()
        } else {
            grammar.symbols_text(&body[position..=position])
        }
    };
    let lead_in = if shares_level {
        format!(", with {name} -> {level} and the operands under {level}")
    } else {
        String::new()
    };
    let new_body = joined((0..body.len()).map(symbol), " ");
    Some(format!("{level} -> {new_body}{lead_in}"))
}
