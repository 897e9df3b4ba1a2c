//! The textbook's parsers: their tables, their conflicts, and their traces.

pub(super) mod conflict;
mod earley;
mod generalised;
mod ll;
mod lr;
mod lr_graph;
mod moves;
mod words;

use serde_json::{Value, json};

use super::answer::trees_text;
use super::document::Document;
use super::out::Out;
use super::renderer::{Format, Renderer};
use crate::base::error::Result;
use crate::textbook::{Action, Kind, ParsingTable, Trace, Work};

impl Renderer {
    /// A parser's table and its conflicts; for an LR method its item sets too. Of a large grammar
    /// there is only a summary beside the conflicts, unless `is_full`. Formats: text, Markdown,
    /// LaTeX, JSON; for an LR automaton also DOT.
    pub fn parsing_table(&self, table: &ParsingTable, is_full: bool) -> Result<String> {
        match (self.format, &table.kind) {
            (Format::Json, Kind::Ll(ll)) => self.json_line(|out| ll::write_json(out, table, ll)),
            (Format::Json, Kind::Lr(lr)) => {
                self.json_line(|out| lr::write_json(out, table, lr, is_full))
            }
            (Format::Dot, Kind::Lr(lr)) => self.out().fill(|out| lr_graph::write(out, table, lr)),
            _ => {
                let mut document = table_document(table, is_full)?;
                document.heading(conflict::verdict(table));
                if let Some(remark) = conflict::omission(table, is_full) {
                    document.paragraph(remark);
                }
                self.document(&document, &format!("an {} table", table.method))
            }
        }
    }

    /// Each step of a parser. Formats: text, Markdown, LaTeX, JSON.
    pub fn trace(&self, trace: &Trace) -> Result<String> {
        if self.format == Format::Json {
            return self.json_line(|out| out.json(&trace_json(trace)?));
        }
        let mut document = Document::default();
        match &trace.work {
            Work::Earley(sets) => earley::add(&mut document, trace, sets),
            Work::Predictive(table, list) => {
                moves::add_predictive(&mut document, trace, table, list)
            }
            Work::ShiftReduce(table, list) => {
                moves::add_shift_reduce(&mut document, trace, table, list)
            }
            Work::Generalised(table, rounds) => {
                generalised::add(&mut document, trace, table, rounds)
            }
        }
        document.heading(outcome(trace));
        self.document(&document, "a trace")
    }

    fn json_line(&self, write: impl FnOnce(&mut Out) -> Result<()>) -> Result<String> {
        self.text_or_json("", |_| Ok(()), write)
    }
}

pub(super) fn table_document(table: &ParsingTable, is_full: bool) -> Result<Document> {
    let mut document = Document::default();
    match &table.kind {
        Kind::Ll(ll) => ll::add(&mut document, ll, is_full),
        Kind::Lr(lr) => lr::add(&mut document, table, lr, is_full)?,
    }
    conflict::add_all(&mut document, table, is_full);
    Ok(document)
}

fn outcome(trace: &Trace) -> String {
    let is_at_conflict = match &trace.work {
        Work::Predictive(_, moves) | Work::ShiftReduce(_, moves) => moves
            .last()
            .is_some_and(|last| matches!(last.action, Action::Conflict(_))),
        Work::Earley(_) | Work::Generalised(..) => false,
    };
    let trees = || {
        trace
            .forest
            .quick_count()
            .map_or("many trees".to_owned(), |count| trees_text(&count))
    };
    match (
        trace.is_accepted(),
        is_at_conflict,
        trace.forest.is_accepted(),
    ) {
        (true, _, true) => format!("Accepted; the sentence has {}.", trees()),
        (true, _, false) => {
            "Accepted, though precedence in the LALR(1) tables rules the sentence out.".to_owned()
        }
        (false, true, true) => format!(
            "Stopped at a conflict; the sentence is in the language, and has {}.",
            trees()
        ),
        (false, true, false) => {
            "Stopped at a conflict; the sentence is not in the language.".to_owned()
        }
        (false, false, _) => "Rejected.".to_owned(),
    }
}

fn trace_json(trace: &Trace) -> Result<Value> {
    let mut object = json!({
        "accepted": trace.is_accepted(),
        "in_language": trace.forest.is_accepted(),
        "tokens": trace.forest.terminals().collect::<Value>(),
    });
    match &trace.work {
        Work::Earley(sets) => object["sets"] = earley::json(sets),
        Work::Predictive(table, list) => object["steps"] = moves::json(&table.grammar, None, list),
        Work::ShiftReduce(table, list) => {
            object["steps"] = moves::json(table.grammar(), Some(table), list)
        }
        Work::Generalised(table, rounds) => {
            object["count"] = trace.forest.count()?.to_string().into();
            object["steps"] = generalised::json(table, rounds);
        }
    }
    Ok(object)
}
