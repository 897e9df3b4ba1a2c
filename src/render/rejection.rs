//! Why a sentence is rejected, in words.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::answer::{ECHOED_CHARS, NEARBY_TERMINALS, is_printable_ascii};
use super::hints::near_miss;
use super::out::{NO, Out, is_plain_word};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::base::source::Position;
use crate::base::words::{thousands, ticked, visible};
use crate::chart::{Rejection, RuledOut};
use crate::grammar::{Input, terminal_text};

const VERDICT: &str = "rejected";
const GAP: &str = "  ";
/// How many bytes of a long line are shown on each side of the place.
const NEARBY_BYTES: usize = 60;
const EXPECTED_LISTED: usize = 12;
const CHARACTERS_LISTED: usize = 24;
/// No message cuts a name of this length short.
const SHORT_NAME_BYTES: usize = 16;

/// Two lines: the terminals around the place, and under them carets and the reason.
pub(super) fn write_rejection(out: &mut Out, rejection: &Rejection) -> Result<()> {
    let sentence = &rejection.sentence;
    if let Some(text) = sentence.source()
        && (sentence.grammar.extension().is_for_text() || text.contains('\n'))
        && let Some((bytes, position)) = rejection.bytes().zip(rejection.position())
    {
        return write_in_text(out, rejection, text, bytes, position);
    }
    let at = rejection.at();
    let shown = at.saturating_sub(NEARBY_TERMINALS)..sentence.len().min(at + 1 + NEARBY_TERMINALS);
    out.push_painted(NO, VERDICT);
    out.push(GAP);
    let before_width = push_measured(out, |out| {
        if shown.start > 0 {
            out.push("... ");
        }
        for position in shown.start..at {
            push_terminal(out, sentence.name(position));
            out.push(" ");
        }
    });
    let found_width = push_measured(out, |out| match rejection.found() {
        Some(found) => push_terminal(out, found),
        None if at == 0 => out.push(sentence.grammar.empty_mark()),
        // Nothing is found where the sentence ends too soon, and the caret points past it.
        None => {}
    });
    for position in at + 1..shown.end {
        out.push(" ");
        push_terminal(out, sentence.name(position));
    }
    if shown.end < sentence.len() {
        out.push(" ...");
    }
    let line = out.text_mut();
    line.truncate(line.trim_end().len());
    out.push("\n");

    let indent = VERDICT.len() + GAP.len() + before_width;
    out.expect(indent)?;
    out.push_repeated(' ', indent);
    let carets = found_width.clamp(1, ECHOED_CHARS);
    out.push_styled(NO, |out| out.push_repeated('^', carets));
    out.push(" ");
    push_reason(out, rejection, Naming::ByPosition);
    out.push("\n");
    out.expect(0)
}

/// The place and the reason, and under them the line of `text` with `bytes` marked.
fn write_in_text(
    out: &mut Out,
    rejection: &Rejection,
    text: &str,
    bytes: Range<usize>,
    position: Position,
) -> Result<()> {
    let line_start = text[..bytes.start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = text[bytes.start..]
        .find('\n')
        .map_or(text.len(), |at| bytes.start + at);
    let from = text.ceil_char_boundary(line_start.max(bytes.start.saturating_sub(NEARBY_BYTES)));
    let to = text.floor_char_boundary(line_end.min(bytes.start + NEARBY_BYTES));
    let shown = |part: &str| visible(&part.replace('\t', " ")).into_owned();
    let dots = |is_cut: bool| if is_cut { "..." } else { "" };
    let before = format!(
        "{}{}",
        dots(from > line_start),
        shown(&text[from..bytes.start])
    );
    let marked = shown(&text[bytes.start..bytes.end.min(to)]);
    let after = shown(text[bytes.end.min(to)..to].trim_end_matches('\r'));

    out.push_painted(NO, VERDICT);
    out.put(format_args!(
        "{GAP}line {}, column {}: ",
        position.line(),
        position.column()
    ))?;
    push_reason(out, rejection, Naming::ByText);
    let indent = " ".repeat(VERDICT.len() + GAP.len());
    let line = format!("\n{indent}{before}{marked}{after}{}", dots(to < line_end));
    out.line(line.trim_end_matches(' '))?;
    let carets = out.painted(NO, "^".repeat(marked.width().max(1)));
    out.line(format_args!(
        "{indent}{}{carets}",
        " ".repeat(before.width())
    ))
}

/// How a reason speaks of what was found.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    /// As a terminal, with its position.
    ByPosition,
    /// As the text has it. The place has been told.
    ByText,
}

/// Returns the columns that the text of `push` takes.
fn push_measured(out: &mut Out, push: impl FnOnce(&mut Out)) -> usize {
    let start = out.text_mut().len();
    push(out);
    let text = &out.text_mut()[start..];
    if is_printable_ascii(text) {
        text.len()
    } else {
        text.width()
    }
}

fn push_terminal(out: &mut Out, name: &str) {
    if is_plain_word(name) {
        out.push(name);
    } else {
        out.push(&terminal_text(name));
    }
}

/// What was found and what was expected, as a clause.
pub(super) fn reason(rejection: &Rejection) -> String {
    let mut out = Out::new(false, Limits::default());
    push_reason(&mut out, rejection, Naming::ByPosition);
    std::mem::take(out.text_mut())
}

fn push_reason(out: &mut Out, rejection: &Rejection, naming: Naming) {
    let expects_nothing = rejection.expected().next().is_none() && !rejection.could_end();
    let is_forbidden = matches!(rejection.ruled_out, Some(RuledOut::ByNonassoc(_)));
    if let Some(reason) = precedence_reason(rejection).filter(|_| is_forbidden || expects_nothing) {
        return out.push(&reason);
    }
    if expects_nothing {
        return out.push(if rejection.sentence.grammar.is_empty_language() {
            "the language is empty"
        } else {
            "precedence lets no sentence go on from here"
        });
    }
    match rejection.found() {
        None => out.push("the sentence ends too soon:"),
        Some(_)
            if naming == Naming::ByText || rejection.sentence.grammar.extension().is_for_text() =>
        {
            out.push("found ");
            push_ticked(
                out,
                &rejection.sentence.exact(rejection.at()..rejection.at() + 1),
            );
            out.push(",");
        }
        Some(found) if rejection.sentence.is_known(rejection.at()) => {
            out.push("found ");
            push_ticked(out, found);
            out.push(" at position ");
            out.push_number(rejection.at() + 1);
            out.push(",");
        }
        Some(found) => {
            push_ticked(out, found);
            out.push(" at position ");
            out.push_number(rejection.at() + 1);
            out.push(" is not a terminal of the grammar;");
        }
    }
    out.push(" expected ");
    push_expected(out, rejection);
    if let Some(reason) = precedence_reason(rejection) {
        out.push("; ");
        out.push(&reason);
    } else if let Some((meant, difference)) = near_miss(rejection) {
        out.push("; it differs from ");
        push_ticked(out, meant);
        out.push(" ");
        out.push(difference);
    }
    // Such a grammar is read as exact text only because it has a class.
    let grammar = &rejection.sentence.grammar;
    if grammar.input() == Input::Characters
        && rejection.found() == Some(" ")
        && !rejection.sentence.is_known(rejection.at())
    {
        out.push("; no rule has a space, and only --input tokens skips one");
    }
}

/// The part that precedence has in a rejection, as a clause.
pub(super) fn precedence_reason(rejection: &Rejection) -> Option<String> {
    Some(match rejection.ruled_out? {
        RuledOut::ByNonassoc(rule) => format!(
            "%nonassoc forbids {} after {}",
            ticked(rejection.found()?),
            rejection.sentence.grammar.rule(rule)
        ),
        RuledOut::Otherwise => {
            "the rules derive the sentence, but precedence rules out every tree".to_owned()
        }
    })
}

/// `a, b or c`; of many, `one of a, b and 20 more`.
fn push_expected(out: &mut Out, rejection: &Rejection) {
    let count = rejection.expected().count() + usize::from(rejection.could_end());
    let is_exact = rejection.sentence.grammar.input() == Input::Characters;
    let listed = count.min(if is_exact {
        CHARACTERS_LISTED
    } else {
        EXPECTED_LISTED
    });
    if listed < count {
        out.push("one of ");
    }
    let mut names = rejection.expected();
    for number in 1..=listed {
        if number > 1 {
            out.push(if number == count { " or " } else { ", " });
        }
        // The end comes last, but not so late that a long list would leave it out.
        let is_end = number == listed && rejection.could_end();
        match names.next() {
            Some(name) if !is_end => push_ticked(out, name),
            _ => out.push("the end of the sentence"),
        }
    }
    if listed < count {
        out.push(&format!(" and {} more", thousands((count - listed) as u64)));
    }
}

fn push_ticked(out: &mut Out, name: &str) {
    if name.len() <= SHORT_NAME_BYTES && is_plain_word(name) {
        out.push("`");
        out.push(name);
        out.push("`");
    } else {
        out.push(&ticked(name));
    }
}
