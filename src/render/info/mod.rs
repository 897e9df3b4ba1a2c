//! A grammar as it was read, and its properties.

pub(super) mod facts;
mod json;

use super::out::Out;
use super::renderer::Renderer;
use crate::base::error::Result;
use crate::base::words::{joined, visible};
use crate::grammar::Grammar;
use crate::language::Properties;
use crate::notation::Notation;
use facts::{Detail, END_MARK, Fact, member_text};

const LABEL_WIDTH: usize = 19;

impl Renderer {
    /// A grammar and its properties. As text a large grammar is summarised, unless `is_full`.
    /// Formats: text, JSON.
    pub fn info(
        &self,
        properties: &Properties,
        notation: Notation,
        is_full: bool,
    ) -> Result<String> {
        let write_text = if is_full || Detail::that_suits(&properties.grammar) == Detail::Full {
            write_in_full
        } else {
            write_summary
        };
        self.text_or_json(
            "a grammar's properties",
            |out| write_text(out, properties, notation),
            |out| json::write(out, properties, notation),
        )
    }
}

fn write_in_full(out: &mut Out, properties: &Properties, notation: Notation) -> Result<()> {
    write_facts(
        out,
        facts::of_symbols(&properties.grammar, notation, Detail::Full),
    )?;
    out.line("")?;
    write_numbered_rules(out, &properties.grammar)?;
    out.line("")?;
    write_facts(out, facts::of_properties(properties, Detail::Full))?;
    out.line("")?;
    write_first_and_follow(out, properties)?;
    write_conflicts(out, properties)
}

fn write_summary(out: &mut Out, properties: &Properties, notation: Notation) -> Result<()> {
    write_facts(
        out,
        facts::of_symbols(&properties.grammar, notation, Detail::Summary),
    )?;
    let count = properties.grammar.own_rules().count();
    let rules = format!("{count}; --all lists them, with FIRST and FOLLOW");
    write_facts(out, vec![Fact::new("Rules", rules)])?;
    write_facts(out, facts::of_properties(properties, Detail::Summary))
}

fn write_facts(out: &mut Out, facts: Vec<Fact>) -> Result<()> {
    for Fact {
        label,
        value,
        pointer,
    } in facts
    {
        out.line(format_args!("{label:LABEL_WIDTH$}{value}{pointer}"))?;
    }
    Ok(())
}

pub(super) fn write_numbered_rules(out: &mut Out, grammar: &Grammar) -> Result<()> {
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

fn write_first_and_follow(out: &mut Out, properties: &Properties) -> Result<()> {
    let mut rows = vec![["", "FIRST", "FOLLOW"].map(str::to_owned).to_vec()];
    let mut bytes = 0;
    for [name, first, follow] in facts::first_and_follow(properties) {
        // The rows are held beside the output that is made of them.
        bytes += 2 * (first.len() + follow.len());
        out.expect(bytes)?;
        rows.push(vec![name, first, follow]);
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
