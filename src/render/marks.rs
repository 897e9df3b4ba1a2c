//! The marks of a class.

use indexmap::IndexMap;
use serde_json::json;

use super::answer::witness_text;
use super::comparison::sentence_json;
use super::out::{MARKED, NO, Out, YES};
use super::renderer::{Format, Renderer};
use crate::base::error::{Error, Result};
use crate::base::words::{EMPTY_MARK, abridged, counted, joined, visible};
use crate::language::{Comparison, Difference, Mark};

const NAMES_SHOWN: usize = 6;
/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];
const BYTE_ORDER_MARK: &str = "\u{feff}";

impl Renderer {
    /// A line for each answer. Text ends with a summary, in which answers with the same fault stand
    /// together. Formats: text, JSON, CSV.
    pub fn marks(&self, marks: &[Mark]) -> Result<String> {
        self.out().fill(|out| match self.format {
            Format::Text => write_text(out, marks),
            Format::Json => marks.iter().try_for_each(|mark| write_json(out, mark)),
            Format::Csv => write_csv(out, marks),
            _ => self.lacks("marks"),
        })
    }
}

fn verdict(mark: &Mark) -> &'static str {
    match mark.comparison {
        Ok(Comparison::Different(_)) => "different",
        Ok(Comparison::NoDifference { .. }) => "no-difference",
        Err(_) => "unreadable",
    }
}

fn searched_length(mark: &Mark) -> Option<usize> {
    Some(match *mark.comparison()? {
        Comparison::Different(ref difference) => difference.searched_length,
        Comparison::NoDifference {
            searched_length, ..
        } => searched_length,
    })
}

/// The missing sentence and the extra one. The grammars may each spell the empty one in their own
/// way.
fn sentences(mark: &Mark, empty: &str) -> [Option<String>; 2] {
    let text = |difference: &Difference| match difference.terminals().len() {
        0 => empty.to_owned(),
        _ => witness_text(&difference.tree().sentence),
    };
    [Comparison::missing, Comparison::extra].map(|kind| mark.comparison().and_then(kind).map(text))
}

/// `missing a b; extra b a`, or the verdict if there is neither.
fn fault(mark: &Mark) -> String {
    let kinds = ["missing", "extra"]
        .into_iter()
        .zip(sentences(mark, EMPTY_MARK));
    let faults = joined(
        kinds.filter_map(|(kind, text)| Some(format!("{kind}: {}", text?))),
        "   ",
    );
    if faults.is_empty() {
        verdict(mark).replace('-', " ")
    } else {
        faults
    }
}

fn write_text(out: &mut Out, marks: &[Mark]) -> Result<()> {
    let mut rows = Vec::new();
    let mut groups = IndexMap::<String, Vec<&str>>::new();
    for mark in marks {
        let (style, text) = match &mark.comparison {
            Ok(Comparison::Different(_)) => (NO, fault(mark)),
            Ok(Comparison::NoDifference {
                searched_length, ..
            }) => (YES, format!("no difference up to length {searched_length}")),
            Err(reason) => (MARKED, format!("unreadable: {}", visible(reason))),
        };
        rows.push(vec![
            visible(&mark.name).into_owned(),
            out.painted(style, text),
        ]);
        for doubt in &mark.doubts {
            rows.push(vec![
                String::new(),
                format!("doubt: {}", visible(&doubt.to_string())),
            ]);
        }
        groups.entry(fault(mark)).or_default().push(&mark.name);
    }
    out.columns("", &rows)?;

    out.heading(format_args!("\n{}", counted(marks.len(), "answer")))?;
    groups.sort_by(|_, a, _, b| b.len().cmp(&a.len()));
    let row = |(fault, names): (String, Vec<&str>)| {
        vec![
            names.len().to_string(),
            fault,
            abridged(names.into_iter().map(visible), NAMES_SHOWN),
        ]
    };
    out.columns("  ", &Vec::from_iter(groups.into_iter().map(row)))
}

fn write_json(out: &mut Out, mark: &Mark) -> Result<()> {
    let mut object = json!({
        "file": mark.name,
        "verdict": verdict(mark),
        "missing": sentence_json(mark.comparison().and_then(Comparison::missing)),
        "extra": sentence_json(mark.comparison().and_then(Comparison::extra)),
        "searched_length": searched_length(mark),
    });
    if let Err(reason) = &mark.comparison {
        object["error"] = reason.as_str().into();
    }
    out.json(&object)?;
    out.line("")
}

fn write_csv(out: &mut Out, marks: &[Mark]) -> Result<()> {
    let mut rows = vec![
        [
            "file",
            "verdict",
            "missing",
            "extra",
            "searched_length",
            "remarks",
        ]
        .map(str::to_owned),
    ];
    for mark in marks {
        let [missing, extra] =
            sentences(mark, "(empty)").map(|text| text.as_deref().map(as_text).unwrap_or_default());
        let remarks = mark
            .comparison
            .as_ref()
            .err()
            .cloned()
            .into_iter()
            .chain(mark.doubts.iter().map(ToString::to_string));
        rows.push([
            as_text(&mark.name),
            verdict(mark).to_owned(),
            missing,
            extra,
            searched_length(mark).map_or(String::new(), |length| length.to_string()),
            as_text(&joined(remarks, "; ")),
        ]);
    }
    let mut writer = csv::Writer::from_writer(Vec::new());
    let written = rows
        .iter()
        .try_for_each(|row| writer.write_record(row))
        .ok()
        .and_then(|()| writer.into_inner().ok());
    let bytes =
        written.ok_or_else(|| Error::Refused("the marks cannot be written as CSV".to_owned()))?;
    // Without the mark, Excel takes the file for one in a legacy code page.
    if !bytes.is_ascii() {
        out.put(BYTE_ORDER_MARK)?;
    }
    out.put(String::from_utf8_lossy(&bytes))
}

/// An apostrophe keeps a spreadsheet from taking a cell for a formula, a number or a date.
fn as_text(text: &str) -> String {
    let is_numeric =
        text.contains(|c: char| c.is_ascii_digit()) && !text.contains(char::is_alphabetic);
    let apostrophe = if text.trim_start().starts_with(FORMULA_STARTS) || is_numeric {
        "'"
    } else {
        ""
    };
    format!("{apostrophe}{}", visible(text))
}
