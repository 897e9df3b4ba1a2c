//! A sentence, as the terminals that the parser reads.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::scanner::Scanner;
use super::tokenizer::{Tokenizer, Tokens};
use crate::base::characters::only_character;
use crate::base::error::{Diagnostic, Result};
use crate::base::limits::{Limit, Limits};
use crate::base::normalize::{Changes, composed};
use crate::base::words::joined;
use crate::grammar::{Grammar, Input, Names, TerminalId, terminal_text};

/// Terminals of a grammar in a row. Text that is not a terminal has a number past the grammar's
/// own.
#[derive(Clone, Debug)]
pub(crate) struct Sentence {
    pub(crate) grammar: Grammar,
    pub(crate) terminals: Vec<TerminalId>,
    unknown: Names,
    pub(crate) note: Option<Diagnostic>,
    /// `None` for a sentence that was not cut from a text.
    origin: Option<Origin>,
    /// Whether its terminals are only the labels of a drawing.
    pub(crate) is_labels: bool,
}

/// The text of a sentence. The bytes of its terminals take several times its memory and are seldom
/// wanted, so it is cut once more when they are.
#[derive(Clone, Debug)]
struct Origin {
    tokenizer: Arc<Tokenizer>,
    text: Box<str>,
    bytes: OnceLock<Vec<Range<usize>>>,
}

impl Tokenizer {
    pub(crate) fn tokenize(self: &Arc<Self>, text: &str, limits: Limits) -> Result<Sentence> {
        limits.check(Limit::Input, text.len(), "the sentence")?;
        let tokens = match &self.scanner {
            Some(scanner) => scanner.scan(text, limits, drop)?,
            None => {
                self.check_work(text, limits)?;
                self.tokens(&composed(text))
            }
        };
        let origin = Origin {
            tokenizer: Arc::clone(self),
            text: text.into(),
            bytes: OnceLock::new(),
        };
        Ok(Sentence::of_tokens(&self.grammar, tokens, Some(origin)))
    }
}

impl Origin {
    fn find_bytes(&self) -> Vec<Range<usize>> {
        let mut all_bytes = Vec::new();
        if let Some(scanner) = &self.tokenizer.scanner {
            // It has been within its limits once, so it needs none.
            let unlimited = Limits::default().with(Limit::Work, u64::MAX);
            let _ = scanner.scan(&self.text, unlimited, |bytes| all_bytes.push(bytes));
            return all_bytes;
        }
        let clean = composed(&self.text);
        let tokens = self.tokenizer.scan(&clean, |bytes| all_bytes.push(bytes));
        if let Some(quoted) = self.tokenizer.quoted(&clean, &tokens) {
            all_bytes = quoted.bytes;
        }
        if *clean != *self.text {
            let changes = Changes::of(&self.text);
            for bytes in &mut all_bytes {
                *bytes = changes.written(bytes.clone());
            }
        }
        all_bytes
    }
}

impl Sentence {
    pub(crate) fn new(grammar: &Grammar, terminals: Vec<TerminalId>) -> Self {
        let tokens = Tokens {
            terminals,
            ..Tokens::default()
        };
        Self::of_tokens(grammar, tokens, None)
    }

    pub(crate) fn of_names(
        grammar: &Grammar,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let mut tokens = Tokens::default();
        for name in names {
            let class_member = || {
                let c = only_character(name.as_ref())?;
                let has =
                    |&own: &TerminalId| grammar.class(own).is_some_and(|block| block.contains(c));
                grammar.terminal_ids().find(has)
            };
            let has_classes = !grammar.extension().classes.is_empty();
            let named = grammar.terminal_named(name.as_ref());
            match named.or_else(|| has_classes.then(class_member)?) {
                Some(terminal) => tokens.terminals.push(terminal),
                None => tokens.push_unknown(name.as_ref(), grammar),
            }
        }
        Self::of_tokens(grammar, tokens, None)
    }

    /// A label for each position, whether or not it is a terminal.
    pub(crate) fn of_labels(grammar: &Grammar, labels: &[impl AsRef<str>]) -> Self {
        let mut tokens = Tokens::default();
        for label in labels {
            tokens.push_unknown(label.as_ref(), grammar);
        }
        Self {
            is_labels: true,
            ..Self::of_tokens(grammar, tokens, None)
        }
    }

    fn of_tokens(grammar: &Grammar, tokens: Tokens, origin: Option<Origin>) -> Self {
        Self {
            grammar: grammar.clone(),
            terminals: tokens.terminals,
            unknown: tokens.unknown,
            note: tokens.note,
            origin,
            is_labels: false,
        }
    }

    /// The bytes of the text, exactly as the caller gave it, from the first terminal of `span` to
    /// the last. `None` if the sentence was not cut from a text, or does not have this span.
    ///
    /// An empty span gives the empty range before the next terminal, or else after the last.
    pub(crate) fn bytes(&self, span: Range<usize>) -> Option<Range<usize>> {
        let origin = self.origin.as_ref()?;
        let all_bytes = origin.bytes.get_or_init(|| origin.find_bytes());
        if span.end > self.len() {
            return None;
        }
        // The terminals may have been cut short since, or have been given an end token that has no
        // text.
        let all_bytes = &all_bytes[..self.len().min(all_bytes.len())];
        let in_span =
            all_bytes.get(span.start.min(all_bytes.len())..span.end.min(all_bytes.len()))?;
        if let Some((first, last)) = in_span.first().zip(in_span.last()) {
            return Some(first.start..last.end);
        }
        let at = match all_bytes.get(span.start) {
            Some(next) => next.start,
            None => all_bytes.last().map_or(0, |last| last.end),
        };
        Some(at..at)
    }

    pub(crate) fn len(&self) -> usize {
        self.terminals.len()
    }

    pub(crate) fn is_known(&self, position: usize) -> bool {
        self.terminals[position].index() < self.grammar.terminal_count()
    }

    #[inline]
    pub(crate) fn name(&self, position: usize) -> &str {
        let terminal = self.terminals[position];
        if self.scanner().is_some_and(|own| own.is_block(terminal)) {
            return self.written(position..position + 1).unwrap_or_default();
        }
        match terminal.index().checked_sub(self.grammar.terminal_count()) {
            Some(unknown) => &self.unknown[unknown],
            None => self.grammar.terminal_name(terminal),
        }
    }

    pub(crate) fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len()).map(|position| self.name(position))
    }

    /// The text that the sentence was cut from.
    pub(crate) fn source(&self) -> Option<&str> {
        Some(&self.origin.as_ref()?.text)
    }

    /// The text of a span, in a sentence of real text. If the sentence was made up, it is a text
    /// that would be read as these terminals.
    pub(crate) fn exact(&self, span: Range<usize>) -> Cow<'_, str> {
        if let Some(text) = self.scanner().and_then(|_| self.written(span.clone())) {
            return text.into();
        }
        let example = |position| self.grammar.example(self.name(position));
        match self.grammar.input() {
            _ if span.len() == 1 => example(span.start).into(),
            Input::Characters => joined(span.map(example), "").into(),
            Input::Tokens => joined(span.map(example), " ").into(),
        }
    }

    /// The text of each terminal.
    pub(crate) fn texts(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.len()).map(|position| self.exact(position..position + 1))
    }

    /// A span as people read it.
    pub(crate) fn text(&self, span: Range<usize>) -> String {
        if span.is_empty() {
            return self.grammar.empty_mark().to_owned();
        }
        if self.grammar.input() == Input::Characters {
            return terminal_text(&self.exact(span)).into_owned();
        }
        let text = |at: usize| terminal_text(&self.exact(at..at + 1)).into_owned();
        joined(span.map(text), " ")
    }

    #[inline]
    fn scanner(&self) -> Option<&Scanner> {
        self.origin.as_ref()?.tokenizer.scanner.as_ref()
    }

    fn written(&self, span: Range<usize>) -> Option<&str> {
        Some(&self.source()?[self.bytes(span)?])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sentence(rules: &str, text: &str) -> Sentence {
        let tokenizer = Arc::new(Tokenizer::new(&rules.parse().unwrap()));
        tokenizer.tokenize(text, Limits::default()).unwrap()
    }

    fn assert_written(rules: &str, text: &str, expected: &[&str]) {
        let sentence = sentence(rules, text);
        let written = |at: usize| &text[sentence.bytes(at..at + 1).unwrap()];
        assert_eq!(Vec::from_iter((0..sentence.len()).map(written)), expected);
    }

    #[test]
    fn each_terminal_has_the_bytes_that_were_written() {
        assert_written("S -> a b", "  ab??a\n", &["a", "b", "??", "a"]);
        assert_written("S -> a b", " ab\t ba ", &["a", "b", "b", "a"]);
        assert_written("E -> E + E | id", "id+id + x", &["id", "+", "id", "+", "x"]);
        assert_written("S -> 'a b' ' '", " a b ", &[" ", "a b", " "]);
        assert_written("S -> '//' 'ñ'", " '//'  n\u{303}", &["'//'", "n\u{303}"]);
        assert_written("%token PLUS \"+\"\n%%\ns: PLUS", "+ PLUS", &["+", "PLUS"]);
        assert_written(
            "S -> 'niño' 'a b' 'Ω'",
            "\u{feff}ni\u{ad}n\u{303}o\u{200b}\u{a0}\u{200b}a\u{a0}b \u{2126}",
            &["ni\u{ad}n\u{303}o", "a\u{a0}b", "\u{2126}"],
        );
        assert_written(
            "S -> 'é' 'a'",
            "e\u{301}ae\u{301}",
            &["e\u{301}", "a", "e\u{301}"],
        );
    }

    #[test]
    fn the_bytes_of_spans() {
        let mut spaced = sentence("S -> a b", " a  b a ");
        assert_eq!(spaced.bytes(0..3), Some(1..7));
        assert_eq!(spaced.bytes(1..1), Some(4..4));
        assert_eq!(spaced.bytes(3..3), Some(7..7));
        spaced.terminals.truncate(2);
        assert_eq!(spaced.bytes(0..2), Some(1..5));
        assert_eq!(spaced.bytes(0..3), None);

        assert_eq!(sentence("S -> a", "ε").bytes(0..0), Some(0..0));
        assert_eq!(Sentence::of_names(&spaced.grammar, ["a"]).bytes(0..1), None);
    }
}
