//! A conversion as a student hands it in: each stage, its sets round by round, and the rules that
//! come and go.

use indexmap::{IndexMap, IndexSet};

use super::out::{NO, Out, YES};
use super::probability::probability_text;
use super::renderer::Renderer;
use crate::base::error::Result;
use crate::base::lists::Lists;
use crate::base::words::{counted, joined, visible};
use crate::grammar::{Grammar, NonterminalId, Rule};
use crate::notation::written_empty_mark;
use crate::transform::{Conversion, Working};

/// A set that has grown past this is shown by what each round adds.
const LARGEST_SET_SHOWN: usize = 40;
/// The steps that showing one unit pair costs.
const PAIR_STEPS: usize = 200;

impl Renderer {
    /// The work of a conversion, as text in any format.
    pub fn conversion(&self, conversion: &Conversion) -> Result<String> {
        self.out().fill(|out| {
            out.heading("The grammar")?;
            write_rules(out, &shown(conversion, &conversion.original), "  ")?;
            for step in steps(conversion) {
                out.line("")?;
                out.heading(&step.title)?;
                step.write(out)?;
            }
            out.line("")?;
            for sentence in &conversion.conclusion {
                out.line(sentence)?;
            }
            out.heading(result_title(conversion))
        })
    }
}

pub(super) fn result_title(conversion: &Conversion) -> String {
    let rules = counted(conversion.grammar().written().rule_count(), "rule");
    format!("The grammar {}: {rules}", conversion.form)
}

/// A stage, as it is shown.
pub(super) struct ConversionStep<'c> {
    pub(super) title: String,
    working: &'c Working,
    before: Grammar,
    after: Grammar,
}

impl ConversionStep<'_> {
    pub(super) fn write(&self, out: &mut Out) -> Result<()> {
        write_working(out, &self.before, self.working)?;
        write_changes(out, &self.before, &self.after)
    }
}

pub(super) fn steps(conversion: &Conversion) -> impl Iterator<Item = ConversionStep<'_>> {
    let mut latest = shown(conversion, &conversion.original);
    conversion
        .stages
        .iter()
        .zip(1..)
        .map(move |(stage, number)| {
            let after = shown(conversion, &stage.result);
            ConversionStep {
                title: format!("Step {number}. {}", stage.title),
                working: &stage.working,
                before: std::mem::replace(&mut latest, after.clone()),
                after,
            }
        })
}

/// The work stands above the grammar that is written, and spells the empty string as that does.
fn shown(conversion: &Conversion, grammar: &Grammar) -> Grammar {
    let mark = written_empty_mark(&conversion.original);
    grammar.written().clone().with_empty_mark(mark)
}

/// A line for each nonterminal that has rules.
pub(super) fn write_rules(out: &mut Out, grammar: &Grammar, indent: &str) -> Result<()> {
    let grammar = grammar.written();
    if grammar.rule_count() == 0 {
        return out.line(format_args!("{indent}(no rules: the language is empty)"));
    }
    for head in grammar.nonterminal_ids() {
        let rules = grammar.rules_of(head);
        if rules.is_empty() {
            continue;
        }
        let name = visible(grammar.nonterminal_name(head));
        let bodies = rules.iter().map(|&rule| {
            grammar.symbols_text(grammar.body(rule)) + &probability_suffix(grammar.rule(rule))
        });
        out.line(format_args!("{indent}{name} -> {}", joined(bodies, " | ")))?;
    }
    Ok(())
}

/// What follows a rule: ` [0.25]`, or nothing.
fn probability_suffix(rule: Rule<'_>) -> String {
    match rule.probability() {
        Some(probability) => format!(" [{}]", probability_text(probability.ln())),
        None => String::new(),
    }
}

fn write_working(out: &mut Out, before: &Grammar, working: &Working) -> Result<()> {
    match working {
        Working::Generating => write_rounds(out, before, "generating", |head| {
            before.generating().round(head)
        }),
        Working::Nullable => write_rounds(out, before, "nullable", |head| {
            before.nullable().round(head)
        }),
        Working::Reachable => {
            let mut rounds = vec![None; before.nonterminal_count()];
            let uses = before.use_graph(before.rule_ids());
            for (head, distance) in uses.distances_from(before.start_id().index()) {
                rounds[head] = Some(distance as u32 + 1);
            }
            write_rounds(out, before, "reachable", |head| rounds[head])
        }
        Working::UnitPairs => write_unit_pairs(out, before),
        Working::Remarks(remarks) => {
            // Several rules may have called for the same remark.
            for remark in remarks.iter().collect::<IndexSet<_>>() {
                out.line(format_args!("  {remark}"))?;
            }
            Ok(())
        }
    }
}

fn write_changes(out: &mut Out, before: &Grammar, after: &Grammar) -> Result<()> {
    // Rules are compared as text, because each grammar numbers its symbols in its own way.
    let rule_texts = |grammar: &Grammar| -> IndexMap<String, String> {
        grammar
            .rules()
            .map(|rule| (rule.text(), probability_suffix(rule)))
            .collect()
    };
    let old = rule_texts(before);
    let new = rule_texts(after);
    // A stage that drops the probabilities is told of in a warning.
    let is_kept = |(rule, suffix): (_, &String)| {
        old.get(rule)
            .is_some_and(|was| was == suffix || suffix.is_empty())
    };
    if old.len() == new.len() && new.iter().all(is_kept) {
        return out.line("  Nothing changes.");
    }
    if after.start() != before.start() {
        let keeps = if after.nullable().contains(after.start_id()) {
            "keeps the empty sentence, and "
        } else {
            ""
        };
        out.line(format_args!(
            "  {} is the new start symbol: it {keeps}is on no right side.",
            visible(after.start())
        ))?;
    }
    for (rule, suffix) in old.iter().filter(|&(rule, _)| !new.contains_key(rule)) {
        out.line(format_args!(
            "  {}  {rule}{suffix}",
            out.painted(NO, "removed")
        ))?;
    }
    for (rule, suffix) in new.iter().filter(|&(rule, _)| !old.contains_key(rule)) {
        out.line(format_args!(
            "  {}    {rule}{suffix}",
            out.painted(YES, "added")
        ))?;
    }
    out.line("  Now:")?;
    write_rules(out, after, "    ")
}

/// How the set called `name` grows to its fixed point. `round_of` tells in which round, from 1, a
/// nonterminal joins it.
fn write_rounds(
    out: &mut Out,
    grammar: &Grammar,
    name: &str,
    round_of: impl Fn(NonterminalId) -> Option<u32>,
) -> Result<()> {
    let members = grammar
        .nonterminal_ids()
        .filter_map(|head| Some((round_of(head)? as usize - 1, head)));
    let round_count = grammar
        .nonterminal_ids()
        .filter_map(&round_of)
        .max()
        .unwrap_or(1);
    let rounds = Lists::grouped(round_count as usize, members);
    let mut set = Vec::new();
    for (added, round) in rounds.iter().zip(1..) {
        set.extend(added);
        let change = if set.len() <= LARGEST_SET_SHOWN {
            format!("= {}", set_text(grammar, &set))
        } else {
            format!("gains {}", set_text(grammar, added))
        };
        out.line(format_args!("  round {round}: {name} {change}"))?;
    }
    if !set.is_empty() {
        out.line(format_args!("  round {}: no more", rounds.len() + 1))?;
    }
    Ok(())
}

/// What each nonterminal reaches by unit rules: by none, then by one, and so on.
fn write_unit_pairs(out: &mut Out, grammar: &Grammar) -> Result<()> {
    let units = grammar.unit_graph();
    let mut meter = out.limits.meter("the working of the conversion");
    for head in grammar.nonterminal_ids() {
        if units.successors(head.index()).next().is_none() {
            continue;
        }
        let (reached, distances): (Vec<_>, Vec<_>) = units
            .distances_from(head.index())
            .map(|(member, distance)| (NonterminalId::new(member), distance))
            .unzip();
        meter.spend(PAIR_STEPS * reached.len())?;
        let mut sets = Vec::new();
        if reached.len() <= LARGEST_SET_SHOWN {
            for size in 1..reached.len() {
                if distances[size] > distances[size - 1] {
                    sets.push(set_text(grammar, &reached[..size]));
                }
            }
        }
        sets.push(set_text(grammar, &reached));
        out.line(format_args!(
            "  by unit rules {} reaches {}",
            visible(grammar.nonterminal_name(head)),
            sets.join(", then ")
        ))?;
    }
    Ok(())
}

fn set_text(grammar: &Grammar, members: &[NonterminalId]) -> String {
    let name = |&member| visible(grammar.nonterminal_name(member));
    format!("{{{}}}", joined(members.iter().map(name), ", "))
}
