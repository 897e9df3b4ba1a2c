//! The report for each of the playground's tabs.

use std::time::Duration;

use serde_json::json;

use super::report::{Report, text_of};
use super::{advice, limits, renderer};
use crate::base::error::Result;
use crate::base::words::counted;
use crate::forest::Parser;
use crate::grammar::Grammar;
use crate::input::SentenceLines;
use crate::language::{Search, Verdict};
use crate::notation::{Notation, Reading};
use crate::render::ambiguity::{write_diagnosis, write_headline};
use crate::render::document::Cell;
use crate::render::info::facts::{self, Detail};
use crate::render::renderer::Format;
use crate::render::textbook::{conflict, table_document};
use crate::render::{conflicts, conversion, info, page, tree};
use crate::textbook::Method;
use crate::transform::{Conversion, Form};

const MOST_SENTENCES: usize = 500;
const SEARCH_TIME: Duration = Duration::from_secs(3);
const MOST_RULES_IN_STEPS: usize = 500;

pub(super) fn sentences(grammar: &Grammar, text: &str) -> Result<Report> {
    let mut lines = SentenceLines::new(limits()).input(grammar.input());
    let mut sentences = lines.feed(text.as_bytes())?;
    sentences.extend(lines.finish()?);
    let parser = Parser::new(grammar).with_limits(limits());
    let mut rows = Vec::new();
    let mut accepted = 0;
    for sentence in sentences.iter().take(MOST_SENTENCES) {
        let forest = parser.parse(sentence)?;
        accepted += usize::from(forest.is_accepted());
        rows.push(json!({
            "sentence": sentence,
            "isAccepted": forest.is_accepted(),
            "verdict": page::verdict(&forest)?,
        }));
    }
    let mut report = Report::default();
    if rows.is_empty() {
        report.paragraph("Type some sentences, one a line, to try them all at once.");
        return Ok(report);
    }
    report.verdict(
        &format!(
            "Accepted: {accepted} of {}.",
            counted(rows.len(), "sentence")
        ),
        None,
    );
    if sentences.len() > MOST_SENTENCES {
        report.paragraph(&format!("Only the first {MOST_SENTENCES} were tried."));
    }
    report.sentences(rows);
    Ok(report)
}

pub(super) fn ambiguity(grammar: &Grammar) -> Result<Report> {
    let verdict = grammar.ambiguity(&Search::default().time(SEARCH_TIME).limits(limits()))?;
    let headline = text_of(|out| write_headline(out, &verdict))?;
    let headline = headline.trim_end();
    let mut report = Report::default();
    match &verdict {
        Verdict::Unambiguous { .. } => report.verdict(headline, Some(true)),
        Verdict::Ambiguous(witness) => {
            report.verdict(headline, Some(false));
            let trees = witness
                .trees()
                .each_ref()
                .map(|tree| (tree.for_drawing().into_owned(), None));
            if trees
                .iter()
                .all(|(tree, _)| tree.nodes().len() <= page::trees::MOST_TREE_NODES)
            {
                report.picture(
                    renderer(Format::Svg)
                        .out()
                        .fill(|out| tree::svg::write(out, &trees))?,
                );
            }
            report.lines(|out| write_diagnosis(out, witness))?;
            report.next = Some("cure");
        }
        Verdict::Unknown { conflicts, .. } => {
            report.verdict(headline, None);
            report.paragraph(
                "The question is undecidable. `cykforest ambiguity --time` can search for longer.",
            );
            if let Some(left) = conflicts {
                report.lines(|out| conflicts::write_text(out, left))?;
            }
        }
    }
    Ok(report)
}

/// The first cure mends one witness. This goes on until there is a proof.
pub(super) fn cure(grammar: &Grammar) -> Result<Report> {
    let mut report = Report::default();
    match grammar.convert(Form::Unambiguous, limits()) {
        Ok(conversion) => {
            report.heading("A grammar without ambiguity");
            add_result(&mut report, &conversion)?;
        }
        // The verdict above it still stands.
        Err(why) => report.paragraph(&format!("No grammar without ambiguity was found: {why}.")),
    }
    Ok(report)
}

pub(super) fn properties(reading: &Reading) -> Result<Report> {
    let properties = reading.grammar().properties(limits())?;
    let grammar = &properties.grammar;
    let detail = Detail::that_suits(grammar);
    let mut rows = Vec::new();
    for fact in facts::of_symbols(grammar, reading.notation(), detail)
        .into_iter()
        .chain(facts::of_properties(&properties, detail))
    {
        rows.push(vec![fact.label.into(), fact.value.into()]);
    }
    let mut report = Report::default();
    report.table(&[] as &[&str], &rows);
    report.heading("FIRST and FOLLOW");
    if detail == Detail::Summary {
        report.paragraph("The grammar is large; `cykforest info --all` lists them.");
        return Ok(report);
    }
    let sets = facts::first_and_follow(&properties).map(|row| row.map(Cell::from).to_vec());
    report.table(&["", "FIRST", "FOLLOW"], &Vec::from_iter(sets));
    report.heading("The rules, as they were read");
    report.lines(|out| info::write_numbered_rules(out, grammar))?;
    Ok(report)
}

pub(super) fn chomsky_form(grammar: &Grammar, recipe: Form) -> Result<Report> {
    let conversion = grammar.convert(recipe, limits())?;
    let mut report = Report::default();
    if conversion
        .stages()
        .all(|(_, grammar)| grammar.rule_count() <= MOST_RULES_IN_STEPS)
    {
        for step in conversion::steps(&conversion) {
            report.heading(&step.title);
            report.lines(|out| step.write(out))?;
        }
    } else {
        report.paragraph(
            "The grammar is large; `cykforest convert --to cnf --steps` shows the steps.",
        );
    }
    report.heading(&conversion::result_title(&conversion));
    add_result(&mut report, &conversion)?;
    Ok(report)
}

pub(super) fn parser(grammar: &Grammar, method: Method) -> Result<Report> {
    let table = grammar.parsing_table(method, limits())?;
    let mut report = Report::default();
    report.verdict(&conflict::verdict(&table), Some(!table.has_conflicts()));
    if method == Method::Ll1 && grammar.applies_precedence() {
        report.paragraph("An LL(1) table knows nothing of precedence.");
    }
    report.document(&table_document(&table, false)?);
    if let Some(remark) = conflict::omission(&table, false) {
        report.paragraph(&remark);
    }
    Ok(report)
}

fn add_result(report: &mut Report, conversion: &Conversion) -> Result<()> {
    let writing = conversion.grammar().write(Notation::Gra)?;
    for sentence in &conversion.conclusion {
        report.paragraph(sentence);
    }
    for warning in conversion.warnings().iter().chain(writing.warnings()) {
        report.paragraph(&format!("Note: {}.", advice(warning)));
    }
    report.grammar(writing.text());
    Ok(())
}
