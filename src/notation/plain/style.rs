//! Tells from the whole file whether it spells its terminals or writes words. `docs/notation.md`
//! states the rule.

use rustc_hash::FxHashSet;

use super::document::{Alternative, Document};
use super::pieces::Piece;
use crate::base::error::Result;
use crate::input::lexicon::{ANYWHERE, Lexicon, Part, Seam};
use crate::notation::marks;
use crate::notation::options::Symbols;
use crate::notation::reader::Reader;

pub(super) const BETWEEN_WORDS: Seam =
    |before, after| !(marks::is_word_char(before) && marks::is_word_char(after));
/// A word of only these letters is an exercise's string, not a name.
const CLASSROOM_LETTERS: &str = "abcdexyzABCXYZ01ε";

pub(super) struct Style {
    /// The nonterminals that are written bare.
    pub(super) names: Lexicon,
    /// The user's or the dialect's choice, if there is one.
    pub(super) forced: Option<Symbols>,
    /// Whether the file spells its terminals letter by letter.
    pub(super) spells: bool,
    /// Whether every nonterminal is a capital with at most a mark, so that other capitals are
    /// nonterminals too.
    pub(super) has_capitals: bool,
    /// The letters and digits that are terminals on their own.
    pub(super) letters: FxHashSet<char>,
    /// The text that stands alone between spaces somewhere.
    pub(super) standing: FxHashSet<String>,
    /// The letters that touch a nonterminal, and so are surely terminals too.
    plain_letters: FxHashSet<char>,
}

/// What the unspaced words of a file show.
#[derive(Default)]
struct Evidence<'d> {
    runs: Vec<Run<'d>>,
    /// Such as `id`.
    has_plain_word: bool,
    /// Such as `aSb`.
    has_letter_against_name: bool,
}

/// Two or more letters that are left when the nonterminals are taken out.
struct Run<'d> {
    text: &'d str,
    is_between_spaces: bool,
}

impl Style {
    pub(super) fn of(
        reader: &Reader<'_>,
        document: &Document<'_>,
        forced: Option<Symbols>,
    ) -> Result<Self> {
        let heads = document
            .rules
            .iter()
            .filter_map(|rule| rule.head.bare_text());
        let start = if document.has_brackets {
            None
        } else {
            document.start.as_deref()
        };
        let names: Vec<&str> = heads
            .chain(document.declared.iter().copied())
            .chain(start)
            .collect();
        let short_capitals = !names.is_empty()
            && names
                .iter()
                .all(|name| is_short(name) && name.starts_with(char::is_uppercase));
        let mut style = Self {
            names: reader.lexicon(names.iter().copied())?,
            forced,
            spells: false,
            has_capitals: short_capitals,
            letters: FxHashSet::default(),
            standing: FxHashSet::default(),
            plain_letters: FxHashSet::default(),
        };
        let mut evidence = Evidence::default();
        for alternative in document.alternatives() {
            if is_empty(reader, alternative) {
                continue;
            }
            for text in alternative.pieces.iter().filter_map(Piece::bare_text) {
                style.weigh(text, alternative, &mut evidence);
            }
        }
        let all_short = !document.has_brackets && names.iter().all(|name| is_short(name));
        let is_string_of_letters = |run: &Run<'_>| {
            let is_letter = |c: char| style.letters.contains(&c);
            let has_letter_at_an_end =
                run.text.starts_with(is_letter) || run.text.ends_with(is_letter);
            run.text.chars().all(|c| CLASSROOM_LETTERS.contains(c))
                || ((all_short || !run.is_between_spaces) && has_letter_at_an_end)
        };
        let looks_like_an_exercise =
            short_capitals && (evidence.has_letter_against_name || !evidence.has_plain_word);
        style.spells = match style.forced {
            Some(symbols) => symbols == Symbols::Letters,
            None => looks_like_an_exercise || evidence.runs.iter().all(is_string_of_letters),
        };
        Ok(style)
    }

    /// Takes note of `text`, a bare piece of `alternative`.
    fn weigh<'d>(
        &mut self,
        text: &'d str,
        alternative: &Alternative<'_>,
        evidence: &mut Evidence<'d>,
    ) {
        if self.names.get(text).is_some() {
            return;
        }
        let is_spaced = alternative.is_spaced();
        if (is_spaced || text.starts_with(marks::is_word_char)) && !self.standing.contains(text) {
            self.standing.insert(text.to_owned());
        }
        let parts = self.names.cut(text, BETWEEN_WORDS);
        for outside_names in unknown_texts(text, &parts) {
            for word in outside_names.split(|c| !marks::is_word_char(c)) {
                for letters in self.weigh_word(word, evidence) {
                    if letters.chars().nth(1).is_none() {
                        self.letters.extend(letters.chars());
                    } else {
                        evidence.runs.push(Run {
                            text: letters,
                            is_between_spaces: is_spaced && letters.len() == text.len(),
                        });
                    }
                }
            }
        }
    }

    /// Takes note of a word, and returns the parts of it that are not nonterminals.
    fn weigh_word<'d>(&mut self, word: &'d str, evidence: &mut Evidence<'d>) -> Vec<&'d str> {
        let parts = self.names.cut(word, ANYWHERE);
        let rest: Vec<&str> = unknown_texts(word, &parts).collect();
        if rest.is_empty() || self.is_packed_capitals(word, &parts) {
            return Vec::new();
        }
        let names = || {
            let named = parts.iter().filter(|part| part.name.is_some());
            named.map(|part| &word[part.bytes.clone()])
        };
        // A name counts in `aSb` and in `aExprb`, but is there by chance in `BEGIN`.
        let is_between_letters = !word.starts_with(char::is_uppercase)
            && names().all(|name| name.starts_with(char::is_uppercase))
            && rest.iter().all(|letter| letter.len() == 1);
        let has_names = names().next().is_some()
            && (is_between_letters || names().all(is_short))
            && word.contains(|c: char| !c.is_uppercase() && c != '_');
        if !has_names {
            evidence.has_plain_word |= word.chars().nth(1).is_some();
            return vec![word];
        }
        // The underscore of `T_id` makes a word, but that of `aS_1` belongs to a name.
        let has_own_underscore = rest.iter().any(|letters| letters.contains('_'));
        if !has_own_underscore && !is_word_shaped(word) {
            evidence.has_letter_against_name = true;
            self.plain_letters
                .extend(rest.iter().flat_map(|letters| letters.chars()));
        }
        rest
    }

    /// Whether `word` is nonterminals in a row, of which at most half lack rules.
    pub(super) fn is_packed_capitals(&self, word: &str, parts: &[Part]) -> bool {
        let known = parts.iter().filter(|part| part.name.is_some()).count();
        let unknown = || {
            let characters = unknown_texts(word, parts).flat_map(str::chars);
            characters.filter(|&c| !marks::is_prime(c))
        };
        self.has_capitals
            && known > 0
            && unknown().count() <= known
            && unknown().all(char::is_uppercase)
    }

    /// Whether `word` is a nonterminal by its look alone, as `B` or `B1` can be.
    pub(super) fn is_lone_capital(&self, word: &str) -> bool {
        let after_capital = word.strip_prefix(char::is_uppercase);
        self.has_capitals && after_capital.is_some_and(is_marks_and_digits)
    }

    /// Spelling out a word is a guess unless the file has its letters as terminals anyway.
    pub(super) fn is_surely_spelled(&self, word: &str, is_between_spaces: bool) -> bool {
        let is_sure = |c: char| {
            self.letters.contains(&c) || self.plain_letters.contains(&c) || c.is_uppercase()
        };
        let repeats_one_letter = word.chars().all(|c| word.starts_with(c));
        // Whoever puts spaces around `add` but not inside it may mean one symbol.
        let could_be_word = is_between_spaces && word.len() > 2;
        let is_classroom_pair =
            word.len() == 2 && word.chars().all(|c| CLASSROOM_LETTERS.contains(c));
        repeats_one_letter || is_classroom_pair || (word.chars().all(is_sure) && !could_be_word)
    }
}

/// Whether an alternative is just a spelling of the empty string.
pub(super) fn is_empty(reader: &Reader<'_>, alternative: &Alternative<'_>) -> bool {
    alternative
        .lone_piece()
        .is_some_and(|piece| reader.is_empty_spelling(&piece.text))
}

/// What no name covers in the cut of `word`.
pub(super) fn unknown_texts<'w>(word: &'w str, parts: &[Part]) -> impl Iterator<Item = &'w str> {
    let unknown = parts.iter().filter(|part| part.name.is_none());
    unknown.map(move |part| &word[part.bytes.clone()])
}

/// A prime or a subscript.
pub(super) fn is_mark(c: char) -> bool {
    marks::is_prime(c) || ('₀'..='₉').contains(&c)
}

fn is_marks_and_digits(text: &str) -> bool {
    text.chars().all(|c| is_mark(c) || c.is_numeric())
}

/// One letter with a mark: `S`, `E'`, `S0`, `C_a`, `Ca`, `D001`.
pub(super) fn is_short(name: &str) -> bool {
    let Some(mark) = name.strip_prefix(char::is_alphabetic) else {
        return false;
    };
    let is_letter_mark =
        name.starts_with(char::is_uppercase) && mark.strip_prefix(char::is_lowercase) == Some("");
    is_letter_mark || mark.starts_with('_') || is_marks_and_digits(mark)
}

/// `Sam` and `intLit` are words, whatever capitals they hold.
fn is_word_shaped(word: &str) -> bool {
    let tail = word.trim_start_matches(char::is_lowercase);
    let lead = word.len() - tail.len();
    let capitalised = tail
        .strip_prefix(char::is_uppercase)
        .is_some_and(|rest| rest.len() > 1 && rest.chars().all(char::is_lowercase));
    (capitalised && lead != 1) || !word.contains(char::is_uppercase)
}
