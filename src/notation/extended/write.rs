//! Writes EBNF as the W3C does: `list ::= item ("," item)*`.

use std::ops::RangeInclusive;

use super::lower::either_case;
use crate::base::characters::CharSet;
use crate::base::words::{EMPTY_MARK, is_unprintable, joined};
use crate::grammar::{Expression, Grammar, Operation, RuleId, SymbolId};
use crate::notation::bnf;

/// Alternatives go on to another line past this width.
const LINE_WIDTH: usize = 100;

/// Whether a nonterminal with this name reads back.
pub(in crate::notation) fn is_name(name: &str) -> bool {
    bnf::is_name(name)
}

/// The rules of a written grammar: with its operators, if it was read with any.
pub(in crate::notation) fn write(grammar: &Grammar) -> String {
    let extension = grammar.extension();
    let mut rules: Vec<(&str, Vec<String>)> = Vec::new();
    if extension.definitions.is_empty() {
        for head in grammar.nonterminal_ids() {
            let bodies = grammar
                .rules_of(head)
                .iter()
                .map(|&rule| body(grammar, rule));
            rules.push((grammar.nonterminal_name(head), bodies.collect()));
        }
    }
    for definition in extension.definitions.iter() {
        let alternatives = definition.alternatives.iter().map(sequence);
        rules.push((&definition.head, alternatives.collect()));
    }
    // The first rule starts.
    rules.sort_by_key(|&(head, _)| head != grammar.start());
    let mut text = String::new();
    for (head, mut alternatives) in rules {
        // Without a rule the name would be a token.
        if alternatives.is_empty() {
            alternatives.push(prose("nothing"));
        }
        let head = name(head);
        let mut line = alternatives.join(" | ");
        if head.len() + line.len() > LINE_WIDTH {
            line = alternatives.join("\n    | ");
        }
        text += &format!("{head} ::= {line}\n");
    }
    text
}

fn body(grammar: &Grammar, rule: RuleId) -> String {
    let symbol = |&symbol: &SymbolId| match grammar.name(symbol) {
        own if !symbol.is_terminal() || grammar.extension().tokens.contains_key(own) => name(own),
        own => literal(own),
    };
    match grammar.body(rule) {
        [] => literal(""),
        symbols => joined(symbols.iter().map(symbol), " "),
    }
}

fn sequence(expression: &Expression) -> String {
    match expression.items() {
        [] => literal(""),
        items => joined(items.iter().map(operand), " "),
    }
}

/// The expression, so that a suffix would apply to all of it.
fn operand(expression: &Expression) -> String {
    match &expression.operation {
        Operation::Name(own) => name(own),
        Operation::Literal(text) => literal(text),
        Operation::Caseless(text) => {
            let letters: Vec<String> = text.chars().map(caseless_letter).collect();
            match &letters[..] {
                [only] => only.clone(),
                _ => format!("({})", letters.join(" ")),
            }
        }
        Operation::Class(set) => class(set),
        Operation::Pattern(_) => format!("({})", expression.text),
        Operation::Prose => prose(&expression.text),
        Operation::Sequence(_) => format!("({})", sequence(expression)),
        Operation::Choice(all) => match &all[..] {
            // These have brackets of their own.
            [only] if is_bracketed(only) => operand(only),
            _ => format!("({})", joined(all.iter().map(sequence), " | ")),
        },
        Operation::Repeat(item, copies) => format!("{}{}", operand(item), copies.suffix()),
        Operation::Except(sides) => format!("({} - {})", operand(&sides[0]), operand(&sides[1])),
    }
}

fn is_bracketed(expression: &Expression) -> bool {
    use Operation::{Except, Pattern, Prose};
    matches!(expression.operation, Except(_) | Pattern(_) | Prose)
}

fn name(name: &str) -> String {
    let is_word = |part: &str| !part.is_empty() && part.chars().all(is_name_char);
    if name.split('-').all(is_word) && name != EMPTY_MARK && !name.starts_with(char::is_numeric) {
        name.to_owned()
    } else {
        format!("<{name}>")
    }
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn literal(text: &str) -> String {
    let quote = if text.contains('"') && !text.contains('\'') {
        '\''
    } else {
        '"'
    };
    let escaped = |c: char| match c {
        '\\' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if c == quote => format!("\\{c}"),
        _ if is_unprintable(c) => format!("\\u{:04X}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("{quote}{}{quote}", joined(text.chars().map(escaped), ""))
}

fn caseless_letter(c: char) -> String {
    match either_case(c) {
        set if set.only().is_none() => class(&set),
        _ => literal(&c.to_string()),
    }
}

fn class(set: &CharSet) -> String {
    let complement = set.complement_if_shorter();
    let (mark, shown) = match &complement {
        Some(complement) => ("^", complement),
        None if set.len() == 0 => ("^", &CharSet::everything()),
        None => ("", set),
    };
    let is_readable =
        |range: &RangeInclusive<char>| range.clone().all(|c| c.is_ascii_alphanumeric());
    // Letters come first, since after a code they would be more of its digits.
    let (readable, others): (Vec<_>, Vec<_>) = shown.ranges().partition(is_readable);
    let range_text = |range: RangeInclusive<char>, end: fn(char) -> String| match range.into_inner()
    {
        (first, last) if first == last => end(first),
        (first, last) => format!("{}-{}", end(first), end(last)),
    };
    let readable = readable
        .into_iter()
        .map(|own| range_text(own, String::from));
    let code = |c| format!("#x{:X}", u32::from(c));
    let others = others.into_iter().map(|own| range_text(own, code));
    format!("[{mark}{}]", joined(readable.chain(others), ""))
}

fn prose(text: &str) -> String {
    let words = text.split(|c: char| c == '?' || c.is_whitespace());
    format!(
        "(? {} ?)",
        joined(words.filter(|word| !word.is_empty()), " ")
    )
}
