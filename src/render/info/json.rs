//! A grammar and its properties, for scripts.

use serde_json::{Value, json};

use super::facts::{linearity, own_names};
use crate::base::error::Result;
use crate::base::words::json_text;
use crate::grammar::Grammar;
use crate::language::Properties;
use crate::notation::{Notation, grammar_json};
use crate::render::conflicts;
use crate::render::out::Out;

pub(super) fn write(out: &mut Out, properties: &Properties, notation: Notation) -> Result<()> {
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
    write_sets(out, grammar, "first", |name| properties.first(name))?;
    write_sets(out, grammar, "follow", |name| properties.follow(name))?;
    out.put("}")
}

/// A further key, with a set for each nonterminal. Together the sets can be quadratic in the
/// grammar, so they are written one at a time.
fn write_sets<'p>(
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
