//! The conflicts that precedence leaves.

use serde_json::{Value, json};

use super::out::Out;
use crate::base::error::Result;
use crate::base::words::{abridged, counted, ticked, visible};
use crate::grammar::{Grammar, RuleId};
use crate::language::{Conflicts, Group};

const GROUPS_SHOWN: usize = 12;
const RULES_SHOWN: usize = 3;
const TERMINALS_SHOWN: usize = 5;

pub(super) fn counts_text(shift_reduce: usize, reduce_reduce: usize) -> String {
    match (shift_reduce, reduce_reduce) {
        (0, 0) => "no conflict".to_owned(),
        (_, 0) => counted(shift_reduce, "shift/reduce conflict"),
        (0, _) => counted(reduce_reduce, "reduce/reduce conflict"),
        _ => format!(
            "{shift_reduce} shift/reduce and {}",
            counted(reduce_reduce, "reduce/reduce conflict")
        ),
    }
}

/// `E -> E • + E`. A full stop could be a terminal.
pub(super) fn item_text(grammar: &Grammar, rule: RuleId, dot: usize) -> String {
    let head = visible(grammar.nonterminal_name(grammar.head(rule)));
    let mut words: Vec<String> = grammar
        .body(rule)
        .iter()
        .map(|&symbol| grammar.symbols_text(&[symbol]))
        .collect();
    words.insert(dot, "•".to_owned());
    format!("{head} -> {}", words.join(" "))
}

pub(super) fn write_text(out: &mut Out, conflicts: &Conflicts) -> Result<()> {
    let groups = &conflicts.groups;
    out.heading(format_args!(
        "\nLeft in the LALR(1) tables: {}, in {}.",
        counts_text(conflicts.shift_reduce(), conflicts.reduce_reduce()),
        counted(groups.len(), "group")
    ))?;
    for group in groups.iter().take(GROUPS_SHOWN) {
        write_group(out, &conflicts.grammar, group)?;
    }
    if groups.len() > GROUPS_SHOWN {
        out.line("  The JSON has the other groups.")?;
    }
    Ok(())
}

fn write_group(out: &mut Out, grammar: &Grammar, group: &Group) -> Result<()> {
    let lookaheads = group.lookaheads.iter().map(|next| match next {
        Some(terminal) => ticked(grammar.terminal_name(*terminal)),
        None => "the end".to_owned(),
    });
    out.line(format_args!(
        "  {} before {}",
        counts_text(group.counts.shift_reduce, group.counts.reduce_reduce),
        abridged(lookaheads, TERMINALS_SHOWN)
    ))?;
    for (action, items) in [
        ("reduce", reduced(grammar, group)),
        ("shift ", shifted(grammar, group)),
    ] {
        for item in items.iter().take(RULES_SHOWN) {
            out.line(format_args!("      {action}  {item}"))?;
        }
        if items.len() > RULES_SHOWN {
            out.line(format_args!(
                "              and {} more",
                items.len() - RULES_SHOWN
            ))?;
        }
    }
    Ok(())
}

fn reduced(grammar: &Grammar, group: &Group) -> Vec<String> {
    let complete = |&rule: &RuleId| item_text(grammar, rule, grammar.body(rule).len());
    group.reduced.iter().map(complete).collect()
}

fn shifted(grammar: &Grammar, group: &Group) -> Vec<String> {
    group
        .shifted
        .iter()
        .map(|&(rule, dot)| item_text(grammar, rule, dot))
        .collect()
}

pub(super) fn json(conflicts: &Conflicts) -> Value {
    let grammar = &conflicts.grammar;
    let group_json = |group: &Group| {
        let lookaheads = group
            .lookaheads
            .iter()
            .map(|next| next.map(|own| grammar.terminal_name(own)));
        json!({
            "shift_reduce": group.counts.shift_reduce,
            "reduce_reduce": group.counts.reduce_reduce,
            "next": lookaheads.collect::<Value>(),
            "reduce": reduced(grammar, group),
            "shift": shifted(grammar, group),
        })
    };
    json!({
        "shift_reduce": conflicts.shift_reduce(),
        "reduce_reduce": conflicts.reduce_reduce(),
        "groups": conflicts.groups.iter().map(group_json).collect::<Value>(),
    })
}
