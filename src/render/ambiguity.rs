//! Where a sentence's trees part, and the verdict on a grammar.

use std::ops::Range;

use serde_json::{Value, json};

use super::answer::{push_acceptance, span_text, trees_text, witness_text};
use super::hints::write_explanation;
use super::out::{MARKED, NO, NONTERMINAL, Out, TERMINAL, YES};
use super::renderer::Renderer;
use super::{conflicts, cure, tree};
use crate::base::error::Result;
use crate::base::words::{EMPTY_MARK, counted, joined, visible};
use crate::forest::{Alternative, Child, Count, Forest, Parting, Place, cycle_text};
use crate::language::{Conflicts, Verdict, Witness};
use crate::tree::Tree;

impl Renderer {
    /// How many trees a sentence has, and the first `most` places where they part. Formats: text,
    /// JSON.
    pub fn places(&self, forest: &Forest, most: usize) -> Result<String> {
        let findings = Findings::new(forest, most)?;
        self.text_or_json(
            "ambiguity",
            |out| findings.write_text(out),
            |out| findings.write_json(out),
        )
    }

    /// Whether a grammar is ambiguous. Formats: text, JSON.
    pub fn verdict(&self, verdict: &Verdict) -> Result<String> {
        self.text_or_json(
            "a verdict",
            |out| self.write_verdict_text(out, verdict),
            |out| write_verdict_json(out, verdict),
        )
    }

    fn write_verdict_text(&self, out: &mut Out, verdict: &Verdict) -> Result<()> {
        write_headline(out, verdict)?;
        match verdict {
            Verdict::Ambiguous(witness) => {
                for (tree, number) in witness.trees().iter().zip(1..) {
                    out.heading(format_args!("\nTree {number}"))?;
                    self.write_tree(out, tree)?;
                }
                out.line("")?;
                write_diagnosis(out, witness)
            }
            Verdict::Unambiguous { .. } => Ok(()),
            Verdict::Unknown { conflicts, .. } => {
                out.line("To search further, raise --time, and --max-length if it is set.")?;
                conflicts
                    .as_ref()
                    .map_or(Ok(()), |own| conflicts::write_text(out, own))
            }
        }
    }
}

/// The verdict in one line.
pub(super) fn write_headline(out: &mut Out, verdict: &Verdict) -> Result<()> {
    match verdict {
        Verdict::Ambiguous(witness) => {
            let which = if witness.is_shortest() {
                "A shortest sentence"
            } else {
                "A sentence"
            };
            out.line(format_args!(
                "{}. {which} with two trees: {}",
                out.painted(NO, "Ambiguous"),
                out.painted(TERMINAL, witness_text(&witness.place().sentence))
            ))
        }
        Verdict::Unambiguous { reason } => out.line(format_args!(
            "{}: {}.",
            out.painted(YES, "Unambiguous"),
            Verdict::reason_as_clause(reason)
        )),
        Verdict::Unknown {
            searched_length, ..
        } => out.line(format_args!(
            "{}: no sentence of up to {} has two trees, and no proof was found.",
            out.painted(MARKED, "Unknown"),
            counted(*searched_length, "terminal")
        )),
    }
}

/// Where the two trees part, why, and the cure.
pub(super) fn write_diagnosis(out: &mut Out, witness: &Witness) -> Result<()> {
    write_place(out, witness.place())?;
    cure::write_text(out, witness)?;
    witness
        .conflicts()
        .map_or(Ok(()), |own| conflicts::write_text(out, own))
}

/// What is reported on one sentence.
struct Findings<'f> {
    forest: &'f Forest,
    is_ambiguous: bool,
    /// `None` if the trees are too many to count.
    count: Option<Count>,
    places: Vec<Place>,
    has_more_places: bool,
}

impl<'f> Findings<'f> {
    fn new(forest: &'f Forest, most: usize) -> Result<Self> {
        // One place more than is shown tells whether there are more.
        let mut places = forest.places(most.max(1).saturating_add(1))?;
        let is_ambiguous = !places.is_empty();
        let has_more_places = places.len() > most;
        places.truncate(most);
        let count = if is_ambiguous {
            // The places are worth showing even where the trees are too many to count.
            forest.count().ok()
        } else {
            let one_or_none = u64::from(forest.is_accepted());
            Some(Count::Finite(one_or_none.into()))
        };
        Ok(Self {
            forest,
            is_ambiguous,
            count,
            places,
            has_more_places,
        })
    }

    fn write_text(&self, out: &mut Out) -> Result<()> {
        if !self.forest.is_accepted() {
            return write_explanation(out, self.forest);
        }
        let verdict = if self.is_ambiguous {
            out.painted(NO, "Ambiguous")
        } else {
            out.painted(YES, "Not ambiguous")
        };
        let trees = match &self.count {
            Some(count) => trees_text(count),
            None => "too many trees to count here".to_owned(),
        };
        out.line(format_args!("{verdict}: the sentence has {trees}."))?;
        for place in &self.places {
            out.line("")?;
            write_place(out, place)?;
        }
        if self.has_more_places {
            out.line("\nThe trees part in more places; --limit shows more.")?;
        }
        Ok(())
    }

    fn write_json(&self, out: &mut Out) -> Result<()> {
        let verdict = if self.is_ambiguous {
            "ambiguous"
        } else if self.forest.is_accepted() {
            "unambiguous"
        } else {
            "rejected"
        };
        out.put(format_args!("{{\"verdict\":\"{verdict}\","))?;
        push_acceptance(out, self.forest.rejection());
        out.put(",\"count\":")?;
        out.json(&json!(self.count.as_ref().map(Count::to_string)))?;
        out.put(format_args!(",\"more\":{}", self.has_more_places))?;
        out.put(",\"places\":")?;
        out.json_list(&self.places, |out, place| out.json(&place_json(place)))?;
        if self.is_ambiguous {
            let trees: Vec<Tree> = self.forest.trees().take(2).collect::<Result<_>>()?;
            write_witness_keys(out, &trees)?;
        }
        out.put("}")
    }
}

fn write_verdict_json(out: &mut Out, verdict: &Verdict) -> Result<()> {
    match verdict {
        Verdict::Ambiguous(witness) => {
            let [cause, cure] = cure::json(witness)?;
            let keys = json!({
                "verdict": "ambiguous",
                "shortest": witness.is_shortest(),
                "place": place_json(witness.place()),
                "cause": cause,
                "cure": cure,
            });
            out.json_opening(&with_conflicts(keys, witness.conflicts()))?;
            write_witness_keys(out, witness.trees())?;
            out.put("}")
        }
        Verdict::Unambiguous { reason } => {
            out.json(&json!({ "verdict": "unambiguous", "reason": reason }))
        }
        Verdict::Unknown {
            searched_length,
            conflicts,
        } => {
            let keys = json!({ "verdict": "unknown", "searched_length": searched_length });
            out.json(&with_conflicts(keys, conflicts.as_ref()))
        }
    }
}

fn with_conflicts(mut keys: Value, left: Option<&Conflicts>) -> Value {
    if let Some(left) = left {
        keys["conflicts"] = conflicts::json(left);
    }
    keys
}

/// Adds some trees, and the sentence that they share, to an open JSON object.
fn write_witness_keys(out: &mut Out, trees: &[Tree]) -> Result<()> {
    let terminals = match trees.first() {
        Some(tree) => tree.sentence.texts().collect(),
        None => json!([]),
    };
    out.put(",\"witness\":")?;
    out.json(&terminals)?;
    out.put(",\"trees\":")?;
    out.json_list(trees, tree::write_json)
}

fn write_place(out: &mut Out, place: &Place) -> Result<()> {
    let grammar = &place.sentence.grammar;
    let name = out.painted(NONTERMINAL, visible(place.nonterminal()));
    let terminals = out.painted(TERMINAL, span_text(&place.sentence, place.span()));
    let position = position_text(place.span());
    let parting = match (place.parting(), place.part()) {
        (Parting::Cycle, _) => format!("a cycle, {}", cycle_text(grammar, place.node.nonterminal)),
        (_, Some(part)) => format!(
            "its part {} takes {} in two ways",
            visible(part),
            span_text(&place.sentence, place.node.span())
        ),
        (Parting::Rules, None) => "two rules for one span".to_owned(),
        (Parting::Splits, None) => "one rule split in two ways".to_owned(),
    };
    out.line(format_args!(
        "{name} over {terminals} ({position}): {parting}"
    ))?;
    let rule_of = |alternative: &Alternative| grammar.rule(alternative.rule).text();
    // An extended rule is long, so it is not repeated, and a helper's is not the user's.
    let is_one_extended_rule = grammar.has_helpers() && place.parting() == Parting::Splits;
    let shows_rules = place.part().is_none() && !is_one_extended_rule;
    if place.part().is_none() && is_one_extended_rule {
        out.line(format_args!("  {}", rule_of(&place.alternatives[0])))?;
    }
    let mut rows = Vec::new();
    for alternative in &place.alternatives {
        let rule = shows_rules.then(|| rule_of(alternative));
        rows.push(
            rule.into_iter()
                .chain([reading_text(place, alternative, grammar.empty_mark())])
                .collect(),
        );
    }
    out.columns("    ", &rows)?;
    if place.has_more {
        out.line("    ... and more")?;
    }
    Ok(())
}

/// Positions are counted from 1, as in the textbook.
pub(super) fn position_text(span: Range<usize>) -> String {
    match span.len() {
        0 if span.start == 0 => "at the start".to_owned(),
        0 => format!("after position {}", span.start),
        1 => format!("position {}", span.end),
        _ => format!("positions {}-{}", span.start + 1, span.end),
    }
}

fn reading_text(place: &Place, alternative: &Alternative, empty: &str) -> String {
    let sentence = &place.sentence;
    let grammar = &sentence.grammar;
    let text = |child: Child| match child.span().len() {
        0 => empty.to_owned(),
        _ => span_text(sentence, child.span()),
    };
    let children = alternative.children(grammar);
    match grammar.body(alternative.rule) {
        [] if place.part().is_some() => "no copy".to_owned(),
        [] => empty.to_owned(),
        // Which part of an extended rule takes what: `"a"* takes aa; "a"* takes ε`.
        _ if grammar.has_helpers() => {
            let share = |child: Child| {
                format!(
                    "{} takes {}",
                    grammar.symbols_text(&[child.symbol]),
                    text(child)
                )
            };
            joined(children.map(share), "; ")
        }
        // The terminals, grouped as the alternative groups them: `(id + id) * id`.
        _ => {
            let (opening, closing) = unused_brackets(place);
            let grouped = |child: Child| match child.span().len() {
                0 | 1 => text(child),
                _ => format!("{opening}{}{closing}", text(child)),
            };
            joined(children.map(grouped), " ")
        }
    }
}

/// Brackets that cannot be taken for terminals of the place.
fn unused_brackets(place: &Place) -> (&'static str, &'static str) {
    let is_used = |bracket: &str| place.span().any(|at| place.sentence.name(at) == bracket);
    [("(", ")"), ("[", "]"), ("{", "}")]
        .into_iter()
        .find(|(opening, closing)| !is_used(opening) && !is_used(closing))
        .unwrap_or(("⟨", "⟩"))
}

fn place_json(place: &Place) -> Value {
    let kind = match place.parting() {
        Parting::Rules => "rules",
        Parting::Splits => "splits",
        Parting::Cycle => "cycle",
    };
    let alternative_json = |alternative: &Alternative| {
        json!({
            "rule": alternative.rule.index(),
            "splits": alternative.splits(),
            "text": reading_text(place, alternative, EMPTY_MARK),
        })
    };
    let readings: Value = place.alternatives.iter().map(alternative_json).collect();
    let mut object = json!({ "symbol": place.nonterminal(),
        "span": [place.span().start, place.span().end],
        "kind": kind,
        "readings": readings, });
    if let Some(part) = place.part() {
        let span = place.node.span();
        object["part"] = json!({ "text": part, "span": [span.start, span.end] });
    }
    object
}
