//! A grammar as it was read, and its properties.

use std::borrow::Cow;
use std::fmt::Display;

use serde_json::{Value, json};

use super::answer::witness_text;
use super::conflicts;
use super::out::Out;
use super::renderer::Renderer;
use crate::base::error::Result;
use crate::base::words::{abridged, counted, joined, json_text, visible};
use crate::grammar::{Grammar, Rule};
use crate::input::Sentence;
use crate::language::Properties;
use crate::lr::Class;
use crate::notation::{Notation, grammar_json};

/// A grammar with more rules than this is summarised.
const MOST_RULES_LISTED: usize = 60;
/// The most items in a list of a summary, and the most bytes, since long names make lines wrap.
const SUMMARY_ITEMS: usize = 4;
const SUMMARY_BYTES: usize = 60;
/// In terminals.
const LONGEST_SENTENCE_SHOWN: usize = 60;
const LABEL_WIDTH: usize = 19;
/// The end of the sentence, in a FOLLOW set.
const END_MARK: &str = "$";
const NOTHING: &str = "(none)";

impl Renderer {
    /// A grammar and its properties. As text a large grammar is summarised, unless `is_full`.
    /// Formats: text, JSON.
    pub fn info(
        &self,
        properties: &Properties,
        notation: Notation,
        is_full: bool,
    ) -> Result<String> {
        let write_text = if is_full || properties.grammar.own_rules().count() <= MOST_RULES_LISTED {
            write_in_full
        } else {
            write_summary
        };
        self.text_or_json(
            "a grammar's properties",
            |out| write_text(out, properties, notation),
            |out| write_json(out, properties, notation),
        )
    }
}

/// How much of each list is shown.
#[derive(Clone, Copy)]
enum Detail {
    Full,
    Summary,
}

impl Detail {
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

fn write_in_full(out: &mut Out, properties: &Properties, notation: Notation) -> Result<()> {
    write_symbols(out, &properties.grammar, notation, Detail::Full)?;
    out.line("")?;
    write_numbered_rules(out, &properties.grammar)?;
    out.line("")?;
    write_properties(out, properties, Detail::Full)?;
    out.line("")?;
    write_first_and_follow(out, properties)?;
    write_conflicts(out, properties)
}

fn write_summary(out: &mut Out, properties: &Properties, notation: Notation) -> Result<()> {
    write_symbols(out, &properties.grammar, notation, Detail::Summary)?;
    let count = properties.grammar.own_rules().count();
    let rules = format!("{count}; --all lists them, with FIRST and FOLLOW");
    write_fact(out, "Rules", rules)?;
    write_properties(out, properties, Detail::Summary)
}

fn write_fact(out: &mut Out, label: &str, value: impl Display) -> Result<()> {
    out.line(format_args!("{label:LABEL_WIDTH$}{value}"))
}

fn write_symbols(
    out: &mut Out,
    grammar: &Grammar,
    notation: Notation,
    detail: Detail,
) -> Result<()> {
    let count = grammar.own_nonterminals().count();
    let nonterminals = detail.counted_list(count, own_names(grammar).map(visible));
    let terminals = grammar.terminals().map(|name| terminal_text(grammar, name));
    let terminals = detail.counted_list(grammar.terminal_count(), terminals);
    write_fact(out, "Notation", notation)?;
    if let Some(dialect) = &grammar.spellings().dialect {
        write_fact(out, "Dialect", visible(dialect))?;
    }
    let extension = grammar.extension();
    if !extension.is_plain() {
        write_fact(out, "Input", extension.input)?;
    }
    for (name, pattern) in &extension.tokens {
        write_fact(
            out,
            "Token",
            visible(&format!("{name} /{}/", pattern.source)),
        )?;
    }
    for pattern in &extension.skips {
        write_fact(out, "Skipped", visible(&format!("/{}/", pattern.source)))?;
    }
    for level in grammar
        .precedence()
        .levels
        .iter()
        .filter(|_| grammar.applies_precedence())
    {
        let names = detail.list(
            level
                .terminals
                .iter()
                .map(|name| terminal_text(grammar, name)),
        );
        write_fact(out, level.associativity.directive(), names)?;
    }
    write_fact(out, "Start", visible(grammar.start()))?;
    write_fact(out, "Nonterminals", nonterminals)?;
    write_fact(out, "Terminals", terminals)
}

fn own_names(grammar: &Grammar) -> impl Iterator<Item = &str> {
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

fn write_numbered_rules(out: &mut Out, grammar: &Grammar) -> Result<()> {
    let count = grammar.own_rules().count();
    let digits = count.to_string().len();
    for rule in grammar.rules().take(count) {
        let number = rule.index() + 1;
        let prec = rule
            .prec()
            .map_or(String::new(), |name| format!("  %prec {}", visible(name)));
        let probability = match rule.probability() {
            Some(probability) => format!("  [{probability}]"),
            None => String::new(),
        };
        out.line(format_args!(
            "  {number:digits$}. {}{prec}{probability}",
            rule.text()
        ))?;
    }
    Ok(())
}

fn write_properties(out: &mut Out, properties: &Properties, detail: Detail) -> Result<()> {
    let is_regular = properties.is_right_linear() || properties.is_left_linear();
    let regular = if is_regular { ", so regular" } else { "" };
    write_fact(out, "Class", format!("{}{regular}", linearity(properties)))?;
    for (form, offender) in [
        ("Chomsky form", properties.rule_outside_chomsky_form()),
        ("Greibach form", properties.rule_outside_greibach_form()),
    ] {
        write_fact(out, form, form_text(offender))?;
    }
    write_fact(out, "Language", language_text(properties))?;
    write_fact(out, "Shortest sentence", shortest_text(properties))?;
    for (label, names) in [
        ("Nullable", properties.nullable()),
        ("Non-generating", properties.non_generating()),
        ("Unreachable", properties.unreachable()),
        ("On a cycle", properties.cyclic()),
        ("Left-recursive", properties.left_recursive()),
    ] {
        write_fact(out, label, detail.list(names.into_iter().map(visible)))?;
    }
    let ll1 = if properties.is_ll1() {
        "yes".to_owned()
    } else {
        format!(
            "no: {}; see `parser --method ll1`",
            counted(properties.ll1_conflict_count, "conflict")
        )
    };
    write_fact(out, "LL(1)", ll1)?;
    for class in Class::ALL {
        let verdict = match properties.is_in(class) {
            Some(true) => "yes",
            Some(false) => &format!(
                "no: see `parser --method {}`",
                class.name().to_lowercase().replace(['(', ')'], "")
            ),
            None => "not known: the automaton is too large",
        };
        write_fact(out, class.name(), verdict)?;
    }
    if let Some(conflicts) = &properties.conflicts {
        write_fact(
            out,
            "After precedence",
            conflicts::counts_text(conflicts.shift_reduce(), conflicts.reduce_reduce()),
        )?;
    }
    Ok(())
}

fn linearity(properties: &Properties) -> &'static str {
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
            let length = counted(longest as usize, "terminal");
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
            let length = counted(length as usize, "terminal");
            format!("too long to show: at least {length}")
        }
        (_, None) => NOTHING.to_owned(),
    }
}

fn write_first_and_follow(out: &mut Out, properties: &Properties) -> Result<()> {
    let mut rows = vec![["", "FIRST", "FOLLOW"].map(str::to_owned).to_vec()];
    let mut bytes = 0;
    let grammar = &properties.grammar;
    for name in own_names(grammar) {
        let first = set_text(grammar, properties.first(name), grammar.empty_mark());
        let follow = set_text(grammar, properties.follow(name), END_MARK);
        // The rows are held beside the output that is made of them.
        bytes += 2 * (first.len() + follow.len());
        out.expect(bytes)?;
        rows.push(vec![visible(name).into_owned(), first, follow]);
    }
    out.columns("  ", &rows)
}

fn write_conflicts(out: &mut Out, properties: &Properties) -> Result<()> {
    let grammar = &properties.predictive;
    let owners = grammar.owners();
    let listed = &properties.ll1_conflicts;
    if !listed.is_empty() {
        out.line("")?;
        out.heading("LL(1) conflicts")?;
    }
    for conflict in listed {
        let head = visible(grammar.nonterminal_name(owners[conflict.head]));
        let next = conflict.next.map(|next| grammar.terminal_name(next));
        let next = member_text(grammar, next, END_MARK);
        if grammar.helper(conflict.head).is_some() {
            let part = visible(grammar.nonterminal_name(conflict.head));
            out.line(format_args!(
                "  {head} before {next}: its part {part} has a choice"
            ))?;
            continue;
        }
        let rules = joined(conflict.rules.iter().map(|rule| rule.index() + 1), ", ");
        out.line(format_args!("  {head} before {next}: rules {rules}"))?;
    }
    let unlisted = properties.ll1_conflict_count - listed.len();
    if unlisted > 0 {
        out.line(format_args!("  and {unlisted} more"))?;
    }
    Ok(())
}

/// A FIRST or FOLLOW set, with `mark` for its member `None`.
fn set_text(grammar: &Grammar, members: Vec<Option<&str>>, mark: &str) -> String {
    let members = members
        .into_iter()
        .map(|member| member_text(grammar, member, mark));
    format!("{{{}}}", joined(members, ", "))
}

fn member_text(grammar: &Grammar, member: Option<&str>, mark: &str) -> String {
    match member {
        None => mark.to_owned(),
        // Quotes tell a terminal `$` from the mark.
        Some(name) if name == mark => format!("'{name}'"),
        Some(name) => terminal_text(grammar, name).into_owned(),
    }
}

fn write_json(out: &mut Out, properties: &Properties, notation: Notation) -> Result<()> {
    let grammar = &properties.grammar;
    let predictive = &properties.predictive;
    let owners = predictive.owners();
    let conflicts = properties.ll1_conflicts.iter().map(|conflict| {
        let rules: Value = conflict.rules.iter().map(|rule| rule.index()).collect();
        json!({
            "symbol": predictive.nonterminal_name(owners[conflict.head]),
            "next": conflict.next.map(|next| predictive.terminal_name(next)),
            "rules": rules,
        })
    });
    let language = if properties.is_empty() {
        "empty"
    } else if properties.is_finite() {
        "finite"
    } else {
        "infinite"
    };
    let mut facts = json!({
        "notation": notation.to_string(),
        "dialect": grammar.spellings().dialect,
        "nonterminals": own_names(grammar).collect::<Value>(),
        "terminals": grammar.terminals().collect::<Value>(),
        "class": linearity(properties),
        "cnf": properties.rule_outside_chomsky_form().is_none(),
        "gnf": properties.rule_outside_greibach_form().is_none(),
        "language": language,
        "shortest": properties.shortest_sentence(),
        "nullable": properties.nullable(),
        "non_generating": properties.non_generating(),
        "unreachable": properties.unreachable(),
        "cyclic": properties.cyclic(),
        "left_recursive": properties.left_recursive(),
        "ll1": properties.is_ll1(),
        "ll1_conflicts": conflicts.collect::<Value>(),
        "slr1": properties.is_slr1(),
        "lalr1": properties.is_lalr1(),
        "lr1": properties.is_lr1(),
    });
    if let Some(conflicts) = &properties.conflicts {
        facts["conflicts"] = conflicts::json(conflicts);
    }
    let facts = json_text(&facts);
    let without_braces = &facts[1..facts.len() - 1];
    out.put(format_args!("{{{},{without_braces}", grammar_json(grammar)))?;
    write_json_sets(out, grammar, "first", |name| properties.first(name))?;
    write_json_sets(out, grammar, "follow", |name| properties.follow(name))?;
    out.put("}")
}

/// A further key, with a set for each nonterminal. Together the sets can be quadratic in the
/// grammar, so they are written one at a time.
fn write_json_sets<'p>(
    out: &mut Out,
    grammar: &Grammar,
    key: &str,
    set_of: impl Fn(&str) -> Vec<Option<&'p str>>,
) -> Result<()> {
    out.put(format_args!(",\"{key}\":{{"))?;
    for (index, name) in own_names(grammar).enumerate() {
        if index > 0 {
            out.put(",")?;
        }
        out.json(&json!(name))?;
        out.put(":")?;
        out.json(&json!(set_of(name)))?;
    }
    out.put("}")
}
