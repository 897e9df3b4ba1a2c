//! Cuts real text into terminals: a character at a time, or by the longest match.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexicon::Lexicon;
use super::tokenizer::Tokens;
use crate::base::characters::{CharSet, only_character};
use crate::base::error::Result;
use crate::base::limits::{Limits, Meter};
use crate::base::pattern::Pattern;
use crate::base::words::EMPTY_MARK;
use crate::grammar::{Grammar, Input, TerminalId};

const BYTE_ORDER_MARK: char = '\u{feff}';
/// How many texts are tried as the example of a pattern.
const EXAMPLES_TRIED: usize = 100;

/// What cuts the texts of a compiled grammar that has classes or patterns, or takes exact text.
#[derive(Debug)]
pub(crate) struct Scanner {
    grammar: Grammar,
    /// The terminal of each character that has one, as sorted ranges.
    ranges: Vec<(char, char, TerminalId)>,
    /// The same for ASCII, without a search.
    ascii: Vec<Option<TerminalId>>,
    literals: Lexicon,
    patterns: Vec<(TerminalId, Pattern)>,
}

impl Scanner {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let tokens = &grammar.extension().tokens;
        let mut ranges = Vec::new();
        let mut literals = Vec::new();
        for terminal in grammar.terminal_ids() {
            let name = grammar.terminal_name(terminal);
            if tokens.contains_key(name) {
                continue;
            }
            let text = grammar.alias(name).unwrap_or(name);
            let class = grammar.class(terminal).cloned();
            // A character that only classes have gives way to a pattern, and to white space.
            if class.is_none() && grammar.written().terminal_named(name).is_some() {
                literals.push((text, terminal.0));
            }
            let set = class.or(only_character(text).map(CharSet::of));
            for range in set.unwrap_or_default().ranges() {
                ranges.push((*range.start(), *range.end(), terminal));
            }
        }
        ranges.sort_unstable();
        let patterns = tokens
            .iter()
            .filter_map(|(name, pattern)| Some((grammar.terminal_named(name)?, pattern.clone())));
        Self {
            grammar: grammar.clone(),
            ascii: ('\0'..='\x7f').map(|c| search(&ranges, c)).collect(),
            ranges,
            literals: Lexicon::new(literals),
            patterns: patterns.collect(),
        }
    }

    /// Tells `record` the bytes of each terminal.
    pub(super) fn scan(
        &self,
        text: &str,
        limits: Limits,
        mut record: impl FnMut(Range<usize>),
    ) -> Result<Tokens> {
        let mut tokens = Tokens::default();
        let mut push = |terminal: Option<TerminalId>, bytes: Range<usize>| {
            match terminal {
                Some(terminal) => tokens.terminals.push(terminal),
                None => tokens.push_unknown(&text[bytes.clone()], &self.grammar),
            }
            record(bytes);
        };
        if self.grammar.input() == Input::Characters {
            for (at, c) in text.char_indices() {
                push(self.terminal_of(c), at..at + c.len_utf8());
            }
            return Ok(tokens);
        }
        let subject = "cutting the text into tokens";
        self.literals.check_work(text, limits, subject)?;
        let mut meter = limits.meter(subject);
        let mut at = 0;
        while let Some(first) = text[at..].chars().next() {
            let skipped = self.skipped_at(text, at, first, &mut meter)?;
            let (terminal, length) = match self.longest_at(text, at, &mut meter)? {
                Some((terminal, length)) if length >= skipped => (Some(terminal), length),
                _ if skipped > 0 => {
                    at += skipped;
                    continue;
                }
                _ => match self.terminal_of(first) {
                    Some(terminal) => (Some(terminal), first.len_utf8()),
                    None if text == EMPTY_MARK => break,
                    None => (None, word_length(&text[at..])),
                },
            };
            push(terminal, at..at + length);
            at += length;
        }
        Ok(tokens)
    }

    /// Whether a terminal is one character of a class, so that its name may be another character.
    pub(super) fn is_block(&self, terminal: TerminalId) -> bool {
        self.grammar.input() == Input::Characters
            || (terminal.index() < self.grammar.terminal_count()
                && self.grammar.class(terminal).is_some())
    }

    #[inline]
    fn terminal_of(&self, c: char) -> Option<TerminalId> {
        match self.ascii.get(c as usize) {
            Some(&terminal) => terminal,
            None => search(&self.ranges, c),
        }
    }

    /// A text for each terminal that has an alias or a pattern.
    pub(crate) fn examples(&self, limits: Limits) -> FxHashMap<Box<str>, String> {
        let mut examples = FxHashMap::default();
        for name in self.grammar.terminals() {
            examples.extend(
                self.grammar
                    .alias(name)
                    .map(|text| (name.into(), text.into())),
            );
        }
        for (terminal, pattern) in &self.patterns {
            let reads_back = |text: &String| {
                let tokens = self.scan(text, limits, drop);
                tokens.is_ok_and(|tokens| tokens.terminals == [*terminal])
            };
            let example = pattern.examples().take(EXAMPLES_TRIED).find(reads_back);
            let name = self.grammar.terminal_name(*terminal);
            examples.extend(example.map(|text| (name.into(), text)));
        }
        examples
    }

    /// The longest token and its length. At equal length a literal wins, and then the first
    /// pattern.
    fn longest_at(
        &self,
        text: &str,
        at: usize,
        meter: &mut Meter,
    ) -> Result<Option<(TerminalId, usize)>> {
        let literal = self.literals.matches(text, at).last();
        let mut longest = literal.map(|(end, terminal)| (TerminalId(terminal), end - at));
        for (terminal, pattern) in &self.patterns {
            let length = pattern.length_at(text, at, meter)?;
            if length > longest.map_or(0, |(_, length)| length) {
                longest = Some((*terminal, length));
            }
        }
        Ok(longest)
    }

    /// White space is skipped a character at a time, since a line break may be a terminal.
    fn skipped_at(&self, text: &str, at: usize, first: char, meter: &mut Meter) -> Result<usize> {
        let is_blank = first.is_whitespace() || first == BYTE_ORDER_MARK;
        let mut longest = if is_blank { first.len_utf8() } else { 0 };
        for pattern in &self.grammar.extension().skips {
            longest = longest.max(pattern.length_at(text, at, meter)?);
        }
        Ok(longest)
    }
}

fn search(ranges: &[(char, char, TerminalId)], c: char) -> Option<TerminalId> {
    let &(first, _, terminal) = ranges.get(ranges.partition_point(|&(_, last, _)| last < c))?;
    (first <= c).then_some(terminal)
}

/// That of the word that `text` starts with, or else of its first character.
fn word_length(text: &str) -> usize {
    let word = text.len() - text.trim_start_matches(char::is_alphanumeric).len();
    word.max(text.ceil_char_boundary(1))
}
