//! Why a sentence is not in the language.

use std::ops::Range;
use std::sync::Arc;

use crate::base::bits::{self, WORD_BITS};
use crate::base::source::Position;
use crate::grammar::{NonterminalId, RuleId, SymbolId, TerminalId};
use crate::input::Sentence;

/// Where a sentence goes wrong: the first terminal with which no sentence of the language
/// continues.
///
/// ```
/// let parser = cykforest::Parser::new(&"S -> x y z".parse()?);
/// let answer = parser.check("xz")?;
/// let rejection = answer.rejection().unwrap();
/// assert_eq!((rejection.at(), rejection.found()), (1, Some("z")));
/// assert!(rejection.expected().eq(["y"]));
/// # Ok::<(), cykforest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rejection {
    pub(crate) sentence: Arc<Sentence>,
    at: usize,
    /// A set of terminals.
    expected: Vec<u64>,
    /// The classes and literals, which are helpers to the engine.
    expected_helpers: Vec<NonterminalId>,
    could_end: bool,
    pub(crate) ruled_out: Option<RuledOut>,
}

/// How precedence has a part in a rejection.
#[derive(Clone, Copy, Debug)]
pub(crate) enum RuledOut {
    /// What was found may not follow this rule.
    ByNonassoc(RuleId),
    /// The rules alone derive the sentence.
    Otherwise,
}

impl Rejection {
    pub(crate) fn new(
        sentence: &Arc<Sentence>,
        at: usize,
        next: impl Iterator<Item = SymbolId>,
        could_end: bool,
    ) -> Self {
        let mut expected = vec![0; sentence.grammar.terminal_count().div_ceil(WORD_BITS)];
        let mut expected_helpers = Vec::new();
        for symbol in next {
            match symbol {
                SymbolId::Terminal(terminal) => bits::insert(&mut expected, terminal.index()),
                SymbolId::Nonterminal(own) if sentence.grammar.name_as_terminal(own).is_some() => {
                    expected_helpers.push(own)
                }
                SymbolId::Nonterminal(_) => {}
            }
        }
        expected_helpers.sort_unstable();
        expected_helpers.dedup();
        Self {
            sentence: Arc::clone(sentence),
            at,
            expected,
            expected_helpers,
            could_end,
            ruled_out: None,
        }
    }

    /// The position, in terminals from 0.
    pub fn at(&self) -> usize {
        self.at
    }

    /// What stands there; `None` if the sentence ends too soon.
    pub fn found(&self) -> Option<&str> {
        (self.at < self.sentence.len()).then(|| self.sentence.name(self.at))
    }

    /// The line and column in the text; `None` if the sentence was not cut from one.
    pub fn position(&self) -> Option<Position> {
        Some(Position::in_text(
            self.sentence.source()?,
            self.bytes()?.start,
        ))
    }

    /// Those of what was found.
    pub(crate) fn bytes(&self) -> Option<Range<usize>> {
        self.sentence
            .bytes(self.at..self.sentence.len().min(self.at + 1))
    }

    /// Every terminal that could stand there, in grammar order. A class is named as it was written.
    pub fn expected(&self) -> impl Iterator<Item = &str> {
        let grammar = &self.sentence.grammar;
        let terminals = bits::members(&self.expected).map(TerminalId::new);
        let helpers = self.expected_helpers.iter();
        terminals
            .map(|own| grammar.terminal_name(own))
            .chain(helpers.filter_map(|&own| grammar.name_as_terminal(own)))
    }

    /// Whether the terminals before that position are a sentence by themselves.
    pub fn could_end(&self) -> bool {
        self.could_end
    }
}
