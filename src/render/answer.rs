//! The one-line answers about a sentence, and why one is rejected.

use std::borrow::Cow;
use std::ops::Range;

use serde_json::json;

use super::out::{Out, YES};
use super::rejection::write_rejection;
use super::renderer::Renderer;
use crate::base::error::Result;
use crate::base::words::{EMPTY_MARK, is_unprintable, joined, visible};
use crate::chart::Rejection;
use crate::forest::Count;
use crate::grammar::{Grammar, Input};
use crate::input::{Sentence, SentenceWriter, usual_line};

/// How many terminals are shown on each side of a place, and at each end of a long span.
pub(super) const NEARBY_TERMINALS: usize = 10;
pub(super) const ECHOED_CHARS: usize = 160;

impl Renderer {
    /// Whether a sentence is accepted and, if not, why. Formats: text, JSON.
    pub fn check(&self, sentence: &str, rejection: Option<&Rejection>) -> Result<String> {
        let text = |out: &mut Out| match rejection {
            Some(rejection) => write_rejection(out, rejection),
            None => {
                out.push_painted(YES, "accepted");
                out.push("  ");
                out.push(&echoed(sentence));
                out.push("\n");
                out.expect(0)
            }
        };
        let json = |out: &mut Out| {
            open_answer(out, sentence);
            push_acceptance(out, rejection);
            out.push("}");
            Ok(())
        };
        self.text_or_json("a check", text, json)
    }

    /// A sentence's number of trees. Formats: text, JSON.
    pub fn count(&self, sentence: &str, count: &Count) -> Result<String> {
        let text = |out: &mut Out| out.line(format_args!("{count}\t{}", echoed(sentence)));
        let json = |out: &mut Out| {
            let is_accepted = count.to_u64() != Some(0);
            open_answer(out, sentence);
            out.put(format_args!(
                "\"accepted\":{is_accepted},\"count\":\"{count}\"}}"
            ))
        };
        self.text_or_json("a count", text, json)
    }

    /// One sentence, as a line of spaced terminals or as a JSON array. Formats: text, JSON.
    ///
    /// Terminals are quoted where a sentence file could not hold them otherwise. Whether the line
    /// has another reading depends on the grammar: [`Self::sentence_writer`] makes sure.
    pub fn sentence(&self, terminals: &[&str]) -> Result<String> {
        self.sentence_as(terminals, || Ok(usual_line(terminals)))
    }

    /// A function like [`Self::sentence`] for the sentences of `grammar`. Each line of text that it
    /// returns reads back as the same terminals, through [`SentenceLines`](crate::SentenceLines)
    /// and a [`Parser`](crate::Parser) of that grammar.
    ///
    /// The function returns [`Error::Refused`](crate::Error::Refused) if there is no such line,
    /// as when a name is not a terminal of the grammar.
    ///
    /// A terminal with a pattern is written as a text that matches. No line can hold exact text
    /// with a line break or another control character, so that is written as a shell has it:
    /// `$'a\n'`.
    ///
    /// ```
    /// use cykforest::{Format, Renderer};
    ///
    /// let write = Renderer::new(Format::Text).sentence_writer(&"S -> 'a b' | a b".parse()?);
    /// assert_eq!(write(&["a b"])?, "a b\n");
    /// assert_eq!(write(&["a", "b"])?, "'a' 'b'\n");
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    pub fn sentence_writer(&self, grammar: &Grammar) -> impl Fn(&[&str]) -> Result<String> + use<> {
        let renderer = *self;
        let writer = SentenceWriter::new(grammar);
        let grammar = grammar.clone();
        move |terminals| {
            if !grammar.extension().is_for_text() {
                return renderer.sentence_as(terminals, || writer.line(terminals, renderer.limits));
            }
            let texts: Vec<&str> = terminals.iter().map(|own| grammar.example(own)).collect();
            renderer.sentence_as(&texts, || Ok(text_line(grammar.input(), &texts)))
        }
    }

    fn sentence_as(
        &self,
        terminals: &[&str],
        line: impl FnOnce() -> Result<String>,
    ) -> Result<String> {
        self.text_or_json(
            "a sentence",
            |out| out.line(line()?),
            |out| out.json(&json!(terminals)),
        )
    }
}

/// The line for a sentence of real text.
fn text_line(input: Input, texts: &[&str]) -> String {
    let line = match input {
        Input::Characters => texts.concat(),
        Input::Tokens if texts.is_empty() => EMPTY_MARK.to_owned(),
        Input::Tokens => texts.join(" "),
    };
    if line.contains(is_unprintable) {
        shell_word(&line)
    } else {
        line
    }
}

/// A whole sentence. One of real text is quoted so that it can be pasted into a shell.
pub(super) fn witness_text(sentence: &Sentence) -> String {
    let whole = 0..sentence.len();
    if sentence.grammar.extension().is_for_text() {
        shell_word(&sentence.exact(whole))
    } else {
        sentence.text(whole)
    }
}

fn shell_word(text: &str) -> String {
    if !text.contains(|c| c == '\'' || is_unprintable(c)) {
        return format!("'{text}'");
    }
    let escaped = |c: char| match c {
        '\\' | '\'' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if is_unprintable(c) => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("$'{}'", joined(text.chars().map(escaped), ""))
}

/// The sentence as it was given, cut short if it is long.
pub(super) fn echoed(sentence: &str) -> Cow<'_, str> {
    let text = sentence.trim();
    if text.is_empty() {
        return EMPTY_MARK.into();
    }
    if text.len() <= ECHOED_CHARS && is_printable_ascii(text) {
        return text.into();
    }
    match text.char_indices().nth(ECHOED_CHARS) {
        Some((end, _)) => format!("{} ...", visible(&text[..end])).into(),
        None => visible(text),
    }
}

/// Such text needs no escapes, and takes a column a byte.
pub(super) fn is_printable_ascii(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
}

/// The start of the JSON object about a sentence, up to its second key.
pub(super) fn open_answer(out: &mut Out, sentence: &str) {
    out.push("{\"sentence\":");
    out.push_json_string(sentence);
    out.push(",");
}

/// The key `accepted` and, if it is not, `rejection`. They are written as text, since building a
/// `Value` takes longer than parsing a short sentence.
pub(super) fn push_acceptance(out: &mut Out, rejection: Option<&Rejection>) {
    let Some(why) = rejection else {
        return out.push("\"accepted\":true");
    };
    out.push("\"accepted\":false,\"rejection\":{\"at\":");
    out.push_number(why.at());
    out.push(",\"found\":");
    match why.found() {
        Some(found) => out.push_json_string(found),
        None => out.push("null"),
    }
    if let Some(position) = why.position() {
        out.push(",\"line\":");
        out.push_number(position.line());
        out.push(",\"column\":");
        out.push_number(position.column());
    }
    if let Some(reason) = super::rejection::precedence_reason(why) {
        out.push(",\"reason\":");
        out.push_json_string(&reason);
    }
    out.push(",\"expected\":[");
    for (index, name) in why.expected().enumerate() {
        if index > 0 {
            out.push(",");
        }
        out.push_json_string(name);
    }
    out.push("],\"could_end\":");
    out.push(if why.could_end() { "true}" } else { "false}" });
}

/// A span of a sentence, with the middle of a long one left out.
pub(super) fn span_text(sentence: &Sentence, span: Range<usize>) -> String {
    if span.len() <= 2 * NEARBY_TERMINALS + 1 {
        return sentence.text(span);
    }
    let Range { start, end } = span;
    format!(
        "{} ... {}",
        sentence.text(start..start + NEARBY_TERMINALS),
        sentence.text(end - NEARBY_TERMINALS..end)
    )
}

/// `2 trees`, with a count that is too long to read cut short.
pub(super) fn trees_text(count: &Count) -> String {
    const MOST_DIGITS: usize = 60;
    if matches!(count, Count::Infinite) {
        return "infinitely many trees".to_owned();
    }
    let digits = count.to_string();
    if digits == "1" {
        "1 tree".to_owned()
    } else if digits.len() <= MOST_DIGITS {
        format!("{digits} trees")
    } else {
        let exponent = digits.len() - 1;
        format!("about {}.{}e{exponent} trees", &digits[..1], &digits[1..4])
    }
}
