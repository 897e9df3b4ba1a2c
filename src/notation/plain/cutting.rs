//! Decides which symbols unspaced text holds. `docs/notation.md` states the rule.

use rustc_hash::FxHashSet;

use super::super::lexicon::{ANYWHERE, Lexicon, Part, Seam};
use super::super::reader::{Reader, Span};
use super::super::{Symbols, marks};
use super::guesses::{Guess, Guesses};
use super::layout::{Alternative, Document};
use super::pieces::{Kind, Piece};
use crate::base::error::Result;
use crate::grammar::SymbolId;

const BETWEEN_WORDS: Seam = |before, after| !(marks::is_word_char(before) && marks::is_word_char(after));
/// A word of only these letters is an exercise's string, not a name.
const CLASSROOM_LETTERS: &str = "abcxyzABCXYZ01ε";
/// These stay whole even where they touch other symbols.
const OPERATORS: [&str; 18] =
    ["==", "!=", "<=", ">=", "<>", ":=", "&&", "++", "--", "**", "<<", ">>", "+=", "-=", "->", "=>", "::", ".."];
/// BNF's names for the empty string.
const EMPTY_NAMES: [&str; 3] = ["empty", "epsilon", "ε"];
/// These are always symbols of their own.
const SEPARATORS: &str = "()[]{},;";

pub(super) struct Cutting {
    names: Lexicon,
    forced: Option<Symbols>,
    /// Whether the file spells its terminals letter by letter.
    spells: bool,
    /// Whether every nonterminal is a capital with at most a mark, so that other capitals are nonterminals too.
    has_capitals: bool,
    /// The letters and digits that are terminals on their own.
    letters: FxHashSet<char>,
    /// The text that stands alone between spaces somewhere.
    standing: FxHashSet<String>,
    /// Those of [`EMPTY_NAMES`] that have no rules.
    empty_names: Vec<&'static str>,
    packs_names: bool,
    guesses: Guesses,
}

/// What the unspaced words of a file show.
#[derive(Default)]
struct Evidence<'d> {
    /// The stretches of two or more letters that are left when the nonterminals are taken out, and whether each is a
    /// word between spaces.
    stretches: Vec<(&'d str, bool)>,
    has_plain_word: bool,
    has_letter_against_name: bool,
}

impl Cutting {
    pub(super) fn decide(reader: &Reader<'_>, document: &Document<'_>) -> Result<Self> {
        let heads = document.rules.iter().filter_map(|rule| rule.head.bare_text());
        let start = document.start.as_deref().filter(|_| !document.has_brackets);
        let names: Vec<&str> = heads.chain(document.declared.iter().copied()).chain(start).collect();
        let short_capitals =
            !names.is_empty() && names.iter().all(|name| is_short(name) && name.starts_with(char::is_uppercase));
        let mut cutting = Self {
            names: reader.lexicon(names.iter().copied())?,
            forced: reader.options.symbols,
            spells: false,
            has_capitals: short_capitals,
            letters: FxHashSet::default(),
            standing: FxHashSet::default(),
            empty_names: EMPTY_NAMES
                .into_iter()
                .filter(|&name| !document.rules.iter().any(|rule| rule.head.text == name))
                .collect(),
            packs_names: false,
            guesses: Guesses::default(),
        };
        let mut evidence = Evidence::default();
        for alternative in document.alternatives().filter(|alternative| !is_empty(reader, alternative)) {
            for text in alternative.pieces.iter().filter_map(Piece::bare_text) {
                cutting.weigh(text, alternative.pieces.len() > 1, &mut evidence);
            }
        }
        let all_short = !document.has_brackets && names.iter().all(|name| is_short(name));
        let is_string = |&(stretch, is_spaced): &(&str, bool)| {
            let is_letter = |c: char| cutting.letters.contains(&c);
            stretch.chars().all(|c| CLASSROOM_LETTERS.contains(c))
                || ((all_short || !is_spaced) && (stretch.starts_with(is_letter) || stretch.ends_with(is_letter)))
        };
        cutting.spells = match cutting.forced {
            Some(symbols) => symbols == Symbols::Letters,
            None if short_capitals && (evidence.has_letter_against_name || !evidence.has_plain_word) => true,
            None => evidence.stretches.iter().all(is_string),
        };
        Ok(cutting)
    }

    fn weigh<'d>(&mut self, text: &'d str, is_spaced: bool, evidence: &mut Evidence<'d>) {
        if self.names.get(text).is_some() {
            return;
        }
        if (is_spaced || text.starts_with(marks::is_word_char)) && !self.standing.contains(text) {
            self.standing.insert(text.to_owned());
        }
        let outside_names = self.names.cut(text, BETWEEN_WORDS).into_iter().filter(|(_, name)| name.is_none());
        for word in outside_names.flat_map(|(range, _)| text[range].split(|c| !marks::is_word_char(c))) {
            let parts = self.names.cut(word, ANYWHERE);
            let names = || parts.iter().filter(|(_, name)| name.is_some()).map(|(range, _)| &word[range.clone()]);
            let mut rest: Vec<&str> = unknown_texts(word, &parts).collect();
            if rest.is_empty() || self.is_packed_capitals(word, &parts) {
                continue;
            }
            let is_word_shaped = is_word_shaped(word);
            let is_between_letters = !word.starts_with(char::is_uppercase)
                && names().all(|name| name.starts_with(char::is_uppercase))
                && rest.iter().all(|letter| letter.len() == 1);
            let is_mostly_name =
                (is_between_letters || names().all(is_short)) && word.contains(|c: char| !c.is_uppercase() && c != '_');
            if names().next().is_none() || !is_mostly_name {
                evidence.has_plain_word |= word.chars().nth(1).is_some();
                rest = vec![word];
            } else {
                evidence.has_letter_against_name |= !is_word_shaped;
            }
            for stretch in rest {
                match stretch.chars().nth(1) {
                    None => self.letters.extend(stretch.chars()),
                    Some(_) => evidence.stretches.push((stretch, is_spaced && stretch.len() == text.len())),
                }
                if stretch.len() < word.len() && !is_word_shaped {
                    self.guesses.plain_letters.extend(stretch.chars());
                }
            }
        }
    }

    /// Whether `word` is nonterminals in a row, of which at most half lack rules.
    fn is_packed_capitals(&self, word: &str, parts: &[Part]) -> bool {
        let known = parts.iter().filter(|(_, name)| name.is_some()).count();
        let mut unknown = unknown_texts(word, parts).flat_map(str::chars).filter(|&c| !marks::is_prime(c));
        self.has_capitals
            && known > 0
            && unknown.by_ref().take(known).all(char::is_uppercase)
            && unknown.next().is_none()
    }

    pub(super) fn cut(
        &mut self,
        reader: &mut Reader<'_>,
        alternative: &Alternative<'_>,
        body: &mut Vec<SymbolId>,
    ) -> Result<()> {
        if let [piece] = &alternative.pieces[..]
            && is_empty(reader, alternative)
            && self.names.get(&piece.text).is_none()
        {
            return Ok(());
        }
        for piece in &alternative.pieces {
            match piece.kind {
                Kind::Quoted if piece.text.is_empty() => {}
                Kind::Quoted => body.push(reader.builder.terminal_symbol(&piece.text)),
                Kind::Bracketed if self.empty_names.contains(&&*piece.text) => {
                    self.guesses.add(Guess::NameAsEmpty, &piece.text, &piece.span)
                }
                Kind::Bracketed => body.push(reader.builder.nonterminal_symbol(&piece.text)),
                Kind::Bare | Kind::Bar => {
                    reader.check_size(body.len() + piece.text.len())?;
                    let is_spaced = alternative.pieces.len() > 1;
                    for (text, is_nonterminal) in self.symbols(&piece.text, &piece.span, is_spaced) {
                        let builder = &mut reader.builder;
                        body.push(if is_nonterminal {
                            builder.nonterminal_symbol(text)
                        } else {
                            builder.terminal_symbol(text)
                        });
                    }
                }
            }
        }
        Ok(())
    }

    /// The symbols of a bare piece, each with whether it is a nonterminal.
    fn symbols<'p>(&mut self, text: &'p str, span: &Span, is_spaced: bool) -> Vec<(&'p str, bool)> {
        let mut symbols = Vec::new();
        if self.names.get(text).is_some() {
            symbols.push((text, true));
        } else if self.forced == Some(Symbols::Words) {
            symbols.push((text, self.is_lone_capital(text)));
        } else {
            self.around_names(
                text,
                if self.spells { ANYWHERE } else { BETWEEN_WORDS },
                span,
                &mut symbols,
                |cutting, rest, symbols| {
                    cutting.between_names(rest, rest.len() == text.len(), span, is_spaced, symbols);
                },
            );
        }
        symbols
    }

    /// Takes the names out of `text`, and hands what is between them to `between`.
    fn around_names<'p>(
        &mut self,
        text: &'p str,
        seam: Seam,
        span: &Span,
        symbols: &mut Vec<(&'p str, bool)>,
        between: impl Fn(&mut Self, &'p str, &mut Vec<(&'p str, bool)>),
    ) {
        let mut name_start = None;
        let is_one_word = text.chars().all(marks::is_word_char);
        for (mut range, name) in self.names.cut(text, seam) {
            let part = &text[range.clone()];
            if name.is_some() {
                let (stem, last) = part.split_at(part.floor_char_boundary(part.len() - 1));
                if self.names.get(stem).is_some() && last.starts_with(|c| self.letters.contains(&c)) {
                    self.guesses.add(Guess::LongerName, part, span);
                }
                self.packs_names |= is_one_word;
                symbols.push((part, true));
                name_start = Some(range.start);
                continue;
            }
            // A prime or a subscript makes another nonterminal, though one without rules.
            range.start = range.end - part.trim_start_matches(is_mark).len();
            if let Some((start, last)) = name_start.zip(symbols.last_mut()) {
                last.0 = &text[start..range.start];
                between(self, &text[range], symbols);
            } else {
                between(self, part, symbols);
            }
        }
    }

    fn between_names<'p>(
        &mut self,
        text: &'p str,
        is_whole: bool,
        span: &Span,
        is_spaced: bool,
        symbols: &mut Vec<(&'p str, bool)>,
    ) {
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let is_whole = is_whole && rest.len() == text.len();
            let length = if marks::is_word_char(first) {
                self.word_length(rest, is_whole)
            } else {
                self.operator_length(rest, is_whole)
            };
            let (token, after) = rest.split_at(length);
            rest = after;
            if !marks::is_word_char(first) {
                symbols.push((token, false));
            } else if self.spells {
                if token.len() == text.len() && is_whole && self.forced.is_none() {
                    self.guesses.spelled(token, span, &self.letters);
                }
                self.spell(token, symbols);
            } else {
                self.word(token, span, is_spaced, symbols);
            }
        }
    }

    /// A word goes on over `-` and `.` (`e-mail`, `3.14`) unless one of its parts is a symbol elsewhere.
    fn word_length(&self, text: &str, is_whole: bool) -> usize {
        let parts = || text.split(['-', '.']);
        let is_own_part =
            |part: &str| !part.is_empty() && part.chars().all(marks::is_word_char) && !self.standing.contains(part);
        if is_whole && !self.spells && parts().all(is_own_part) && parts().any(|part| part.len() > 1) {
            return text.len();
        }
        text.len() - text.trim_start_matches(marks::is_word_char).len()
    }

    fn operator_length(&self, text: &str, is_whole: bool) -> usize {
        let is_operator = |c| !marks::is_word_char(c) && !SEPARATORS.contains(c);
        let single = text.ceil_char_boundary(1);
        if self.forced.is_some() {
            return single;
        }
        if is_whole && text.chars().all(is_operator) && (self.standing.contains(text) || !self.spells) {
            return text.len();
        }
        let known = OPERATORS.into_iter().find(|operator| text.starts_with(operator));
        known.map_or(single, str::len)
    }

    fn spell<'p>(&self, mut letters: &'p str, symbols: &mut Vec<(&'p str, bool)>) {
        while let Some(first) = letters.chars().next() {
            let is_nonterminal = self.has_capitals && first.is_uppercase();
            let after = &letters[first.len_utf8()..];
            let after = if is_nonterminal { after.trim_start_matches(is_mark) } else { after };
            symbols.push((&letters[..letters.len() - after.len()], is_nonterminal));
            letters = after;
        }
    }

    fn word<'p>(&mut self, word: &'p str, span: &Span, is_spaced: bool, symbols: &mut Vec<(&'p str, bool)>) {
        let parts = self.names.cut(word, ANYWHERE);
        let is_tiled = unknown_texts(word, &parts).next().is_none();
        if (is_tiled && !word.chars().all(char::is_lowercase)) || self.is_packed_capitals(word, &parts) {
            if !self.has_capitals {
                self.guesses.add(Guess::Tiled, word, span);
            }
            return self
                .around_names(word, ANYWHERE, span, symbols, |cutting, rest, symbols| cutting.spell(rest, symbols));
        }
        let has_name = parts.iter().any(|(_, name)| name.is_some());
        let leaves_letters = unknown_texts(word, &parts).all(|rest| rest.chars().nth(1).is_none());
        let is_suspect = (self.has_capitals && !is_spaced && word.contains(char::is_lowercase))
            || (leaves_letters && word.contains(char::is_uppercase));
        let could_be_letters = word.chars().nth(1).is_some() && word.chars().all(|c| self.letters.contains(&c));
        if could_be_letters || (has_name && is_suspect) {
            self.guesses.add(Guess::Word, word, span);
        }
        symbols.push((word, self.is_lone_capital(word)));
    }

    fn is_lone_capital(&self, word: &str) -> bool {
        let after_capital = word.strip_prefix(char::is_uppercase);
        self.has_capitals && after_capital.is_some_and(|after| after.chars().all(|c| is_mark(c) || c.is_numeric()))
    }

    /// Reports what was guessed, and the left sides that this way of cutting makes several symbols.
    pub(super) fn finish(self, reader: &mut Reader<'_>, document: &Document<'_>) {
        if self.spells && self.packs_names {
            let spaced = document.alternatives().filter(|alternative| alternative.pieces.len() > 1);
            let spaced: FxHashSet<&str> =
                spaced.flat_map(|spaced| &spaced.pieces).filter_map(Piece::bare_text).collect();
            for head in document.rules.iter().map(|rule| &rule.head) {
                if head.bare_text().is_some_and(|name| !spaced.contains(name) && self.is_several_symbols(reader, name))
                {
                    reader.not_context_free(head.span.clone(), &head.text);
                }
            }
        }
        self.guesses.report(reader, document);
    }

    fn is_several_symbols(&self, reader: &Reader<'_>, head: &str) -> bool {
        let is_name = |c: char| self.names.get(c.encode_utf8(&mut [0; 4])).is_some();
        let is_terminal = |c: char| reader.builder.terminals.contains(&*c.encode_utf8(&mut [0; 4]));
        !is_short(head)
            && head.chars().all(|c| is_name(c) || is_terminal(c) || c.is_uppercase())
            && head.contains(|c| is_name(c) || is_terminal(c))
    }
}

fn is_empty(reader: &Reader<'_>, alternative: &Alternative<'_>) -> bool {
    matches!(&alternative.pieces[..], [piece] if piece.bare_text().is_some_and(|text| reader.is_empty_spelling(text)))
}

fn unknown_texts<'w>(word: &'w str, parts: &[Part]) -> impl Iterator<Item = &'w str> {
    parts.iter().filter(|(_, name)| name.is_none()).map(move |(range, _)| &word[range.clone()])
}

fn is_mark(c: char) -> bool {
    marks::is_prime(c) || ('₀'..='₉').contains(&c)
}

/// One letter with a mark: `S`, `E'`, `S0`, `C_a`, `Ca`, `D001`.
fn is_short(name: &str) -> bool {
    let Some(mark) = name.strip_prefix(char::is_alphabetic) else { return false };
    let is_letter_mark = name.starts_with(char::is_uppercase) && mark.strip_prefix(char::is_lowercase) == Some("");
    is_letter_mark || mark.starts_with('_') || mark.chars().all(|c| is_mark(c) || c.is_numeric())
}

/// `Sam`, `intLit` and `T_id` are words, whatever capitals they hold.
fn is_word_shaped(word: &str) -> bool {
    let tail = word.trim_start_matches(char::is_lowercase);
    let lead = word.len() - tail.len();
    let capitalised = tail
        .strip_prefix(char::is_uppercase)
        .is_some_and(|rest| rest.len() > 1 && rest.chars().all(char::is_lowercase));
    (capitalised && lead != 1) || word.contains('_') || !word.contains(char::is_uppercase)
}
