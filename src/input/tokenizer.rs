//! Cuts a sentence's text into terminals.

use std::ops::Range;

use super::lexicon::{ANYWHERE, Lexicon, Part, Seam};
use super::scanner::Scanner;
use super::spellings;
use crate::base::error::{Diagnostic, Result};
use crate::base::limits::Limits;
use crate::base::source::span_in;
use crate::base::words::{joined, ticked};
use crate::grammar::{Grammar, Names, TerminalId, terminal_text};

const BETWEEN_WORDS: Seam = |before, after| !(before.is_alphabetic() && after.is_alphabetic());
const SPACE_THEM: &str = "put spaces between the terminals to choose";
/// How many terminals a note on two cuts shows from where they part.
const NOTED_TERMINALS: usize = 12;
const USUAL_TERMINALS: usize = 64;

/// What cuts the sentences of one grammar.
#[derive(Debug)]
pub(crate) struct Tokenizer {
    pub(super) grammar: Grammar,
    /// The terminals and their aliases.
    lexicon: Lexicon,
    /// Whether some terminal has two letters in a row.
    has_words: bool,
    has_spaced_terminal: bool,
    /// If there is one, it does all the cutting.
    pub(super) scanner: Option<Scanner>,
}

/// A text as terminals. Text that is not a terminal has a number past the grammar's own.
#[derive(Default)]
pub(super) struct Tokens {
    pub(super) terminals: Vec<TerminalId>,
    pub(super) unknown: Names,
    pub(super) note: Option<Diagnostic>,
}

impl Tokens {
    pub(super) fn push_unknown(&mut self, text: &str, grammar: &Grammar) {
        let (index, _) = self.unknown.insert_full(text.into());
        self.terminals
            .push(TerminalId::new(grammar.terminal_count() + index));
    }
}

impl Tokenizer {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let mut spellings: Vec<(&str, u32)> = grammar.terminals().zip(0..).collect();
        for (alias, name) in &grammar.spellings().aliases {
            if let Some(terminal) = grammar.terminal_named(name) {
                spellings.push((alias, terminal.0));
            }
        }
        let is_word = |name: &str| {
            let mut neighbours = name.chars().zip(name.chars().skip(1));
            neighbours.any(|(before, after)| !BETWEEN_WORDS(before, after))
        };
        Self {
            grammar: grammar.clone(),
            has_words: grammar.terminals().any(is_word),
            has_spaced_terminal: spellings
                .iter()
                .any(|(name, _)| name.contains(char::is_whitespace)),
            lexicon: Lexicon::new(spellings),
            scanner: grammar
                .extension()
                .is_for_text()
                .then(|| Scanner::new(grammar)),
        }
    }

    /// The terminal that is all of `text`.
    pub(super) fn terminal(&self, text: &str) -> Option<TerminalId> {
        self.lexicon.get(text).map(TerminalId)
    }

    pub(super) fn check_work(&self, text: &str, limits: Limits) -> Result<()> {
        let subject = "cutting the sentence into such long terminals";
        self.lexicon.check_work(text, limits, subject)
    }

    /// Cuts a clean text, and tells `record` the bytes of each token. Where that does nothing, the
    /// compiler drops the work of finding them.
    pub(super) fn scan(&self, text: &str, record: impl FnMut(Range<usize>)) -> Tokens {
        let trimmed = text.trim();
        if self.is_empty_sentence(trimmed) {
            let note = || {
                let message = format!("{} is read as the empty sentence", ticked(trimmed));
                Diagnostic::note(message).cure(SPACE_THEM)
            };
            return Tokens {
                note: self.is_all_terminals(trimmed).then(note),
                ..Tokens::default()
            };
        }
        // The first test is only a quick way to pass over a long unspaced text.
        let is_spaced = !trimmed.bytes().all(|byte| byte.is_ascii_graphic())
            && trimmed.contains(char::is_whitespace);
        let mut scan = Scan {
            tokenizer: self,
            text,
            seam: if is_spaced && self.has_words {
                BETWEEN_WORDS
            } else {
                ANYWHERE
            },
            tokens: Tokens::default(),
            record,
        };
        if self.has_spaced_terminal {
            // White space may be part of a terminal, even at either end of the text.
            scan.by_search(text);
        } else if is_spaced {
            scan.spaced(trimmed);
        } else {
            scan.unspaced(trimmed);
        }
        scan.tokens
    }

    fn is_empty_sentence(&self, text: &str) -> bool {
        let own_spellings = &self.grammar.spellings().empty;
        (spellings::is_empty_spelling(text, own_spellings) && self.terminal(text).is_none())
            || (text == spellings::EMPTY_QUOTES && !self.is_all_terminals(text))
    }

    fn is_all_terminals(&self, text: &str) -> bool {
        let parts = self.lexicon.cut(text, ANYWHERE);
        parts.iter().all(|part| part.name.is_some())
    }
}

/// The cutting of one text. Each method takes a slice of that text.
struct Scan<'s, F> {
    tokenizer: &'s Tokenizer,
    text: &'s str,
    seam: Seam,
    tokens: Tokens,
    record: F,
}

impl<F: FnMut(Range<usize>)> Scan<'_, F> {
    fn spaced(&mut self, text: &str) {
        // Enough for a short sentence, whose list would otherwise grow several times.
        let capacity = text.len().min(USUAL_TERMINALS);
        self.tokens.terminals.reserve(capacity);
        // Splitting bytes is quicker, but knows only some of the white space.
        let is_simple = |byte: u8| byte.is_ascii_graphic() || byte == b' ';
        if text.bytes().all(is_simple) {
            self.chunks(text.split_ascii_whitespace());
        } else {
            self.chunks(text.split_whitespace());
        }
    }

    fn chunks<'t>(&mut self, chunks: impl Iterator<Item = &'t str>) {
        for chunk in chunks {
            match self.tokenizer.terminal(chunk) {
                Some(terminal) => {
                    self.tokens.terminals.push(terminal);
                    self.record_bytes(chunk, 0..chunk.len());
                }
                None if self.tokenizer.has_words => {
                    let first = self.tokens.terminals.len();
                    self.by_search(chunk);
                    self.note_cut_word(chunk, first);
                }
                None => self.unspaced(chunk),
            }
        }
    }

    /// A treebank has so many terminals that an unknown word, such as `99`, is often several of
    /// them. Its terminals are those from `first` on.
    fn note_cut_word(&mut self, word: &str, first: usize) {
        let grammar = &self.tokenizer.grammar;
        let terminals = &self.tokens.terminals[first..];
        let is_known = |terminal: &TerminalId| terminal.index() < grammar.terminal_count();
        if grammar.probabilities().is_none() || !terminals.iter().all(is_known) {
            return;
        }
        let shown = terminals.iter().take(NOTED_TERMINALS);
        let names = joined(
            shown.map(|&own| terminal_text(grammar.terminal_name(own))),
            " ",
        );
        let message = format!(
            "{} is not a terminal, and is read as {}",
            ticked(word),
            ticked(&names)
        );
        self.tokens.note = Some(Diagnostic::note(message).cure("give it a rule if it is one word"));
    }

    /// Most text has just one terminal at each step, and needs no search.
    fn unspaced(&mut self, chunk: &str) {
        let lexicon = &self.tokenizer.lexicon;
        self.tokens.terminals.reserve(chunk.len());
        let mut at = 0;
        while at < chunk.len() {
            let mut matches = lexicon.matches(chunk, at);
            let (Some((end, terminal)), None) = (matches.next(), matches.next()) else {
                return self.by_search(&chunk[at..]);
            };
            self.tokens.terminals.push(TerminalId(terminal));
            self.record_bytes(chunk, at..end);
            at = end;
        }
    }

    fn by_search(&mut self, chunk: &str) {
        let (parts, other) = self.tokenizer.lexicon.cuts(chunk, self.seam);
        if let Some(other) = other
            && self.tokens.note.is_none()
        {
            self.tokens.note = Some(two_cuts(chunk, &parts, &other));
        }
        let grammar = &self.tokenizer.grammar;
        for Part { bytes, name } in parts {
            match name {
                Some(terminal) => self.tokens.terminals.push(TerminalId(terminal)),
                None => self.tokens.push_unknown(&chunk[bytes.clone()], grammar),
            }
            self.record_bytes(chunk, bytes);
        }
    }

    fn record_bytes(&mut self, chunk: &str, bytes: Range<usize>) {
        let offset = span_in(self.text, chunk).start;
        (self.record)(offset + bytes.start..offset + bytes.end);
    }
}

/// The note for a text that has two cuts.
fn two_cuts(text: &str, taken: &[Part], other: &[Part]) -> Diagnostic {
    let shared = taken.iter().zip(other).take_while(|(a, b)| a == b).count();
    let show = |parts: &[Part]| {
        let shown = parts[shared..].iter().take(NOTED_TERMINALS);
        let names = shown.map(|part| terminal_text(&text[part.bytes.clone()]));
        ticked(&joined(names, " "))
    };
    let message = format!(
        "the sentence can be cut in more than one way: {} was taken, not {}",
        show(taken),
        show(other)
    );
    let took_spaced_terminal = taken
        .get(shared)
        .is_some_and(|part| text[part.bytes.clone()].contains(char::is_whitespace));
    Diagnostic::note(message).cure(if took_spaced_terminal {
        "put two spaces between words to keep them apart"
    } else {
        SPACE_THEM
    })
}
