//! What is told of a grammar, a line each.

use std::borrow::Cow;
use std::fmt::Display;

use crate::base::words::{abridged, counted, joined, visible};
use crate::grammar::{Grammar, Rule};
use crate::input::Sentence;
use crate::language::Properties;
use crate::lr::Class;
use crate::notation::Notation;
use crate::render::answer::witness_text;
use crate::render::conflicts;

/// A grammar with more rules than this is summarised.
const MOST_RULES_LISTED: usize = 60;
/// The most items in a list of a summary, and the most bytes, since long names make lines wrap.
const SUMMARY_ITEMS: usize = 4;
const SUMMARY_BYTES: usize = 60;
/// In terminals.
const LONGEST_SENTENCE_SHOWN: usize = 60;
/// The end of the sentence, in a FOLLOW set.
pub(super) const END_MARK: &str = "$";
const NOTHING: &str = "(none)";

pub(in crate::render) struct Fact {
    pub(in crate::render) label: &'static str,
    pub(in crate::render) value: String,
    /// Follows the value, to name the command that tells more.
    pub(super) pointer: String,
}

impl Fact {
    pub(super) fn new(label: &'static str, value: impl Display) -> Self {
        Self {
            label,
            value: value.to_string(),
            pointer: String::new(),
        }
    }

    fn pointing(self, pointer: impl Into<String>) -> Self {
        Self {
            pointer: pointer.into(),
            ..self
        }
    }
}

/// How much of each list is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::render) enum Detail {
    Full,
    Summary,
}

impl Detail {
    pub(in crate::render) fn that_suits(grammar: &Grammar) -> Self {
        if grammar.own_rules().count() <= MOST_RULES_LISTED {
            Self::Full
        } else {
            Self::Summary
        }
    }

    fn list(self, items: impl Iterator<Item = impl Display>) -> String {
        let items: Vec<String> = items.map(|item| item.to_string()).collect();
        if items.is_empty() {
            return NOTHING.to_owned();
        }
        let bytes = |count| -> usize {
            let shown = items.iter().take(count);
            shown.map(|item| item.len() + ", ".len()).sum()
        };
        let shown_count = match self {
            Self::Full => items.len(),
            Self::Summary => (1..=SUMMARY_ITEMS)
                .rfind(|&count| bytes(count) <= SUMMARY_BYTES)
                .unwrap_or(1),
        };
        abridged(items, shown_count)
    }

    /// A list that starts with its length if it may be cut short.
    fn counted_list(self, count: usize, items: impl Iterator<Item = impl Display>) -> String {
        match self {
            Self::Full => self.list(items),
            Self::Summary => format!("{count}: {}", self.list(items)),
        }
    }
}

pub(in crate::render) fn of_symbols(
    grammar: &Grammar,
    notation: Notation,
    detail: Detail,
) -> Vec<Fact> {
    let mut facts = vec![Fact::new("Notation", notation)];
    if let Some(dialect) = &grammar.spellings().dialect {
        facts.push(Fact::new("Dialect", visible(dialect)));
    }
    let extension = grammar.extension();
    if !extension.is_plain() {
        facts.push(Fact::new("Input", extension.input));
    }
    for (name, pattern) in &extension.tokens {
        facts.push(Fact::new(
            "Token",
            visible(&format!("{name} /{}/", pattern.source)),
        ));
    }
    for pattern in &extension.skips {
        facts.push(Fact::new(
            "Skipped",
            visible(&format!("/{}/", pattern.source)),
        ));
    }
    if grammar.applies_precedence() {
        for level in &grammar.precedence().levels {
            let names = level
                .terminals
                .iter()
                .map(|name| terminal_text(grammar, name));
            facts.push(Fact::new(
                level.associativity.directive(),
                detail.list(names),
            ));
        }
    }
    let count = grammar.own_nonterminals().count();
    let nonterminals = detail.counted_list(count, own_names(grammar).map(visible));
    let terminals = grammar.terminals().map(|name| terminal_text(grammar, name));
    let terminals = detail.counted_list(grammar.terminal_count(), terminals);
    facts.extend([
        Fact::new("Start", visible(grammar.start())),
        Fact::new("Nonterminals", nonterminals),
        Fact::new("Terminals", terminals),
    ]);
    facts
}

pub(in crate::render) fn of_properties(properties: &Properties, detail: Detail) -> Vec<Fact> {
    let is_regular = properties.is_right_linear() || properties.is_left_linear();
    let regular = if is_regular { ", so regular" } else { "" };
    let list = |names: Vec<&str>| detail.list(names.into_iter().map(visible));
    let mut facts = vec![
        Fact::new("Class", format!("{}{regular}", linearity(properties))),
        Fact::new(
            "Chomsky form",
            form_text(properties.rule_outside_chomsky_form()),
        ),
        Fact::new(
            "Greibach form",
            form_text(properties.rule_outside_greibach_form()),
        ),
        Fact::new("Language", language_text(properties)),
        Fact::new("Shortest sentence", shortest_text(properties)),
        Fact::new("Nullable", list(properties.nullable())),
        Fact::new("Non-generating", list(properties.non_generating())),
        Fact::new("Unreachable", list(properties.unreachable())),
        Fact::new("On a cycle", list(properties.cyclic())),
        Fact::new("Left-recursive", list(properties.left_recursive())),
    ];
    facts.push(if properties.is_ll1() {
        Fact::new("LL(1)", "yes")
    } else {
        let conflicts = counted(properties.ll1_conflict_count, "conflict");
        Fact::new("LL(1)", format!("no: {conflicts}")).pointing("; see `parser --method ll1`")
    });
    for class in Class::ALL {
        let name = class.name();
        let method = name.to_lowercase().replace(['(', ')'], "");
        facts.push(match properties.is_in(class) {
            Some(true) => Fact::new(name, "yes"),
            Some(false) => {
                Fact::new(name, "no").pointing(format!(": see `parser --method {method}`"))
            }
            None => Fact::new(name, "not known: the automaton is too large"),
        });
    }
    if let Some(left) = &properties.conflicts {
        let counts = conflicts::counts_text(left.shift_reduce(), left.reduce_reduce());
        facts.push(Fact::new("After precedence", counts));
    }
    facts
}

/// Each nonterminal with its FIRST and FOLLOW sets.
pub(in crate::render) fn first_and_follow(
    properties: &Properties,
) -> impl Iterator<Item = [String; 3]> {
    let grammar = &properties.grammar;
    own_names(grammar).map(move |name| {
        let first = set_text(grammar, properties.first(name), grammar.empty_mark());
        let follow = set_text(grammar, properties.follow(name), END_MARK);
        [visible(name).into_owned(), first, follow]
    })
}

pub(super) fn own_names(grammar: &Grammar) -> impl Iterator<Item = &str> {
    grammar
        .own_nonterminals()
        .map(|own| grammar.nonterminal_name(own))
}

/// A terminal as the grammar's rules show it.
fn terminal_text<'g>(grammar: &'g Grammar, name: &'g str) -> Cow<'g, str> {
    match grammar.terminal_named(name) {
        Some(terminal) if !grammar.extension().is_plain() => grammar.terminal_in_rule(terminal),
        _ => crate::grammar::terminal_text(name),
    }
}

pub(super) fn linearity(properties: &Properties) -> &'static str {
    if properties.is_right_linear() {
        "right-linear"
    } else if properties.is_left_linear() {
        "left-linear"
    } else {
        "context-free"
    }
}

/// Whether the grammar is in a normal form, given the first rule that is not.
fn form_text(offender: Option<Rule<'_>>) -> String {
    match offender {
        Some(rule) => format!("no: rule {}, {}", rule.index() + 1, rule.text()),
        None => "yes".to_owned(),
    }
}

fn language_text(properties: &Properties) -> String {
    if properties.is_empty() {
        return "empty".to_owned();
    }
    match properties.longest {
        // The length has overflowed.
        Some(u64::MAX) => "finite".to_owned(),
        Some(longest) => {
            let length = counted(longest, "terminal");
            format!("finite; the longest sentence has {length}")
        }
        None => "infinite".to_owned(),
    }
}

fn shortest_text(properties: &Properties) -> String {
    match (properties.shortest_sentence(), properties.shortest_length) {
        (Some(terminals), _) if terminals.is_empty() => properties.grammar.empty_mark().to_owned(),
        (Some(terminals), _) if terminals.len() <= LONGEST_SENTENCE_SHOWN => {
            witness_text(&Sentence::of_names(&properties.predictive, terminals))
        }
        (_, Some(length)) => {
            let length = counted(length, "terminal");
            format!("too long to show: at least {length}")
        }
        (_, None) => NOTHING.to_owned(),
    }
}

/// A FIRST or FOLLOW set, with `mark` for its member `None`.
fn set_text(grammar: &Grammar, members: Vec<Option<&str>>, mark: &str) -> String {
    let members = members
        .into_iter()
        .map(|member| member_text(grammar, member, mark));
    format!("{{{}}}", joined(members, ", "))
}

pub(super) fn member_text(grammar: &Grammar, member: Option<&str>, mark: &str) -> String {
    match member {
        None => mark.to_owned(),
        // Quotes tell a terminal `$` from the mark.
        Some(name) if name == mark => format!("'{name}'"),
        Some(name) => terminal_text(grammar, name).into_owned(),
    }
}
