//! A regular expression for a token.

use std::collections::VecDeque;
use std::sync::Arc;

use regex_automata::Anchored;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_syntax::hir::{Hir, HirKind, Look};
use rustc_hash::FxHashMap;

use super::error::{Diagnostic, Result};
use super::limits::Meter;
use super::words::ticked;

const LARGEST_AUTOMATON_BYTES: usize = 16 << 20;
const STEPS_A_BYTE: usize = 3;
/// The search for examples goes through a state this often, since the first may be keywords.
const VISITS_A_STATE: usize = 30;
const MOST_VISITS: usize = 50_000;

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) source: String,
    pub(crate) syntax: Hir,
    automaton: Arc<dense::DFA<Vec<u32>>>,
}

impl Pattern {
    pub(crate) fn new(source: &str) -> Result<Self, Diagnostic> {
        let error = |why: &dyn std::fmt::Display| {
            Diagnostic::error(format!("the pattern {} is refused: {why}", ticked(source)))
        };
        let syntax = regex_syntax::parse(source).map_err(|fault| {
            let error = match &fault {
                regex_syntax::Error::Parse(fault) => error(fault.kind()),
                regex_syntax::Error::Translate(fault) => error(fault.kind()),
                _ => error(&fault),
            };
            error.cure("write it as for Rust's `regex`, with a backslash before a literal mark")
        })?;
        let syntax = with_ascii_word_ends(&syntax);
        // Whoever writes `.*?` wants the match to stop early. Any other takes all it can.
        let matches = if is_lazy(&syntax) {
            regex_automata::MatchKind::LeftmostFirst
        } else {
            regex_automata::MatchKind::All
        };
        let too_large = || error(&"its automaton is too large").cure("use smaller counts in it");
        let small = thompson::Config::new()
            .nfa_size_limit(Some(LARGEST_AUTOMATON_BYTES))
            .which_captures(thompson::WhichCaptures::None);
        let nfa = thompson::Compiler::new()
            .configure(small)
            .build_from_hir(&syntax)
            .map_err(|_| too_large())?;
        let config = dense::Config::new()
            .match_kind(matches)
            .start_kind(StartKind::Anchored)
            .dfa_size_limit(Some(LARGEST_AUTOMATON_BYTES))
            .determinize_size_limit(Some(LARGEST_AUTOMATON_BYTES));
        let automaton = dense::Builder::new()
            .configure(config)
            .build_from_nfa(&nfa)
            .map_err(|_| too_large())?;
        Ok(Self {
            source: source.to_owned(),
            syntax,
            automaton: Arc::new(automaton),
        })
    }

    /// The length of the match that starts at `at`; 0 if there is none.
    ///
    /// The automaton is stepped here so that the bytes it reads can be metered: a pattern may read
    /// far and then fail, at every position.
    pub(crate) fn length_at(&self, text: &str, at: usize, meter: &mut Meter) -> Result<usize> {
        let automaton = &*self.automaton;
        let (before, rest) = text.as_bytes().split_at(at);
        let Some(mut state) = self.start(before.last().copied()) else {
            return Ok(0);
        };
        let mut longest = 0;
        let mut read = 0;
        while !automaton.is_dead_state(state) && read <= rest.len() {
            state = match rest.get(read) {
                Some(&byte) => automaton.next_state(state, byte),
                None => automaton.next_eoi_state(state),
            };
            // A match shows one byte late.
            if automaton.is_match_state(state) && text.is_char_boundary(at + read) {
                longest = read;
            }
            read += 1;
        }
        meter.spend(read * STEPS_A_BYTE)?;
        Ok(longest)
    }

    /// Some short texts that match, the most readable first.
    pub(crate) fn examples(&self) -> impl Iterator<Item = String> {
        let automaton = &*self.automaton;
        let mut bytes: Vec<u8> = (0..=u8::MAX).collect();
        bytes.sort_by_key(|byte| match byte {
            b'a'..=b'z' => 0,
            b'0'..=b'9' => 1,
            b'A'..=b'Z' => 2,
            b'!'..=b'~' => 3,
            _ => 4,
        });
        let mut queue = VecDeque::from_iter(self.start(None).map(|state| (state, Vec::new())));
        let mut visits: FxHashMap<StateID, usize> = FxHashMap::default();
        let breadth_first = std::iter::from_fn(move || {
            let (state, text) = queue.pop_front()?;
            for &byte in &bytes {
                let next = automaton.next_state(state, byte);
                let count = visits.entry(next).or_default();
                if *count < VISITS_A_STATE && !automaton.is_dead_state(next) {
                    *count += 1;
                    queue.push_back((next, [&text[..], &[byte]].concat()));
                }
            }
            Some((state, text))
        });
        breadth_first
            .take(MOST_VISITS)
            .filter(|&(state, _)| automaton.is_match_state(automaton.next_eoi_state(state)))
            .filter_map(|(_, text)| String::from_utf8(text).ok())
    }

    fn start(&self, byte_before: Option<u8>) -> Option<StateID> {
        let config = start::Config::new()
            .anchored(Anchored::Yes)
            .look_behind(byte_before);
        self.automaton.start_state(&config).ok()
    }
}

// The parser of patterns bounds their depth, so these two may recurse.

fn is_lazy(syntax: &Hir) -> bool {
    matches!(syntax.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || syntax.kind().subs().iter().any(is_lazy)
}

/// An automaton over bytes cannot tell where a word of any script ends.
fn with_ascii_word_ends(syntax: &Hir) -> Hir {
    let parts = || syntax.kind().subs().iter().map(with_ascii_word_ends);
    match syntax.kind() {
        HirKind::Look(Look::WordUnicode) => Hir::look(Look::WordAscii),
        HirKind::Look(Look::WordUnicodeNegate) => Hir::look(Look::WordAsciiNegate),
        HirKind::Concat(_) | HirKind::Capture(_) => Hir::concat(parts().collect()),
        HirKind::Alternation(_) => Hir::alternation(parts().collect()),
        HirKind::Repetition(own) => Hir::repetition(own.with(with_ascii_word_ends(&own.sub))),
        _ => syntax.clone(),
    }
}
