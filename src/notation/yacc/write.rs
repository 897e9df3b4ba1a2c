//! Writes a file that Bison accepts.

use super::tokens::{END_TOKEN, ERROR_TOKEN};
use crate::base::words::{is_unprintable, joined};
use crate::grammar::{Grammar, RuleId, SymbolId};

pub(in crate::notation) fn write(grammar: &Grammar) -> String {
    let mut text = String::new();
    for name in grammar
        .terminals()
        .filter(|name| is_token_name(grammar, name))
    {
        text += &format!("%token {name}");
        if grammar.spellings().end_token.as_deref() == Some(name) {
            text += " 0";
        }
        if let Some(alias) = grammar.alias(name) {
            text += &format!(" {}", literal(alias, '"'));
        }
        text += "\n";
    }
    for undefined in grammar
        .nonterminal_ids()
        .filter(|&name| grammar.rules_of(name).is_empty())
    {
        text += &format!("%nterm {}\n", grammar.nonterminal_name(undefined));
    }
    for level in &grammar.precedence().levels {
        let names = level.terminals.iter().map(|name| terminal(grammar, name));
        text += &format!(
            "{} {}\n",
            level.associativity.directive(),
            joined(names, " ")
        );
    }
    if grammar.precedence().needs_prec {
        text += "%no-default-prec\n";
    }
    text += &format!("%start {}\n%%\n", grammar.start());

    let rules: Vec<RuleId> = grammar.rule_ids().collect();
    for group in rules.chunk_by(|&a, &b| grammar.head(a) == grammar.head(b)) {
        text += &format!(
            "\n{}\n  : {}\n  ;\n",
            grammar.nonterminal_name(grammar.head(group[0])),
            joined(group.iter().map(|&rule| body(grammar, rule)), "\n  | ")
        );
    }
    text
}

/// An action inside the rule is written as an empty one, since the tables depend on it.
fn body(grammar: &Grammar, rule: RuleId) -> String {
    const ACTION: &str = "{}";
    let spelled = |&symbol: &SymbolId| match symbol {
        SymbolId::Terminal(_) => terminal(grammar, grammar.name(symbol)),
        SymbolId::Nonterminal(_) => grammar.name(symbol).to_owned(),
    };
    let mut words: Vec<String> = grammar.body(rule).iter().map(spelled).collect();
    let actions = grammar.precedence().actions(rule);
    if actions.last() == Some(&words.len()) {
        words.push(ACTION.to_owned());
    }
    for &position in actions.iter().rev() {
        words.insert(position, ACTION.to_owned());
    }
    if words.is_empty() {
        words.push("%empty".to_owned());
    }
    if let Some(name) = grammar.precedence().prec(rule) {
        words.push(format!("%prec {}", terminal(grammar, name)));
    }
    words.join(" ")
}

fn terminal(grammar: &Grammar, name: &str) -> String {
    let is_bisons_own =
        [ERROR_TOKEN, END_TOKEN].contains(&name) && grammar.nonterminal_named(name).is_none();
    match grammar.alias(name) {
        _ if is_bisons_own || is_token_name(grammar, name) => name.to_owned(),
        // The terminal of a line break is named by its escape.
        Some("\n" | "\r" | "\t") => format!("'{name}'"),
        _ if name.len() == 1 && !name.contains(is_unprintable) => literal(name, '\''),
        _ => literal(name, '"'),
    }
}

fn is_token_name(grammar: &Grammar, name: &str) -> bool {
    (name.len() > 1 || grammar.alias(name).is_some())
        && is_name(name)
        && grammar.nonterminal_named(name).is_none()
}

pub(in crate::notation) fn is_name(name: &str) -> bool {
    // Bison's own tokens, such as `YYEOF`, start with `YY`.
    let is_reserved = name == ERROR_TOKEN || name.starts_with("YY");
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !is_reserved
        && name != "_"
}

fn literal(name: &str, quote: char) -> String {
    let escape = |c: char| match c {
        _ if c == quote || c == '\\' => format!("\\{c}"),
        _ if is_unprintable(c) => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    let escaped: String = name.chars().map(escape).collect();
    format!("{quote}{escaped}{quote}")
}
