//! Warns of the doubts that no dialect settles, since they are about one word or one line. There is
//! one message for each kind.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{Alternative, Document};
use super::labels::{self, Topic};
use super::pieces::{Piece, PieceKind};
use crate::base::error::Diagnostic;
use crate::base::words::ticked_list;
use crate::notation::marks;
use crate::notation::reader::Reader;
use crate::notation::report::Span;

/// Two words can be a name or an idiom. With this many, spaces may stand for bars.
const SHORTEST_SPACED_LIST: usize = 3;
/// With fewer, all the alternatives can be in brackets by chance.
const FEWEST_FRAMED: usize = 3;

/// The warnings come in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Guess {
    Spelled,
    Word,
    Tiled,
    LongerName,
    Unquoted,
    Comment,
    NoComment,
    FullStop,
    NoWeight,
    NoPattern,
    NoList,
    NoFrame,
    NoStart,
    SymbolAsEmpty,
    NameAsEmpty,
    EmptyAmongSymbols,
}

impl Guess {
    /// How the text was read.
    fn reading(self) -> &'static str {
        match self {
            Self::Spelled => "read letter by letter",
            Self::Word => "read as one terminal",
            Self::Tiled => "read as several nonterminals",
            Self::LongerName => "read as one nonterminal, not as a shorter one and a terminal",
            Self::Unquoted => "without rules or quotes, and read as a terminal",
            Self::Comment => "read as a comment",
            Self::NoComment | Self::FullStop => "read as a terminal",
            Self::NoWeight => "not read as a weight",
            Self::NoPattern => "not read as a regular expression",
            Self::NoList => "read as terminals in a row, not as alternatives",
            Self::NoFrame => "around every alternative, and read as two terminals",
            Self::NoStart => "named in a comment, and not read as the start symbol",
            Self::SymbolAsEmpty => "alone in an alternative, and read as the empty string",
            Self::NameAsEmpty => "without rules, and read as the empty string",
            Self::EmptyAmongSymbols => "among other symbols, and read as a terminal",
        }
    }

    /// How to settle the doubt.
    fn cure(self) -> &'static str {
        match self {
            Self::Spelled => "quote a word, or add --symbols words",
            Self::Word => "space its symbols, or add --symbols letters; quote it if it is one",
            Self::Tiled => "space them, or quote a terminal",
            Self::LongerName => "space the symbols to choose",
            Self::Unquoted => "quote a terminal, or give a nonterminal rules",
            Self::Comment => "quote '//' if it is a terminal",
            Self::NoComment => "start a comment with //",
            Self::FullStop => "delete it if it only ends the grammar, or quote it",
            Self::NoWeight => "end every alternative with a weight such as [0.5], or quote it",
            Self::NoPattern => "delete a token's rule to make its name a terminal",
            Self::NoList => "put | between alternatives, or quote terminals that come in a row",
            Self::NoFrame => "delete the brackets, or quote them",
            Self::NoStart => "name the start symbol with `%start`, or with --start",
            Self::SymbolAsEmpty => "quote it if it is a terminal",
            Self::NameAsEmpty => "write \"\" instead",
            Self::EmptyAmongSymbols => "delete it if it means the empty string",
        }
    }
}

#[derive(Default)]
pub(super) struct Guesses {
    made: BTreeMap<Guess, Occurrences>,
}

struct Occurrences {
    first: Span,
    texts: IndexSet<String>,
}

impl Guesses {
    pub(super) fn add(&mut self, guess: Guess, text: &str, span: &Span) {
        let occurrences = self.made.entry(guess).or_insert_with(|| Occurrences {
            first: span.clone(),
            texts: IndexSet::new(),
        });
        occurrences.texts.insert(text.to_owned());
    }

    /// Adds the doubts that show only when all the symbols are known, and reports everything.
    pub(super) fn report(mut self, reader: &mut Reader<'_>, document: &Document<'_>) {
        self.find_unquoted(reader, document);
        self.find_doubtful_comments(reader, document);
        self.find_doubtful_hashes(reader, document);
        self.find_full_stop(document);
        self.find_patterns(reader, document);
        self.find_stray_fractions(document);
        self.find_lists(reader, document);
        self.find_frame(reader, document);
        self.find_start_in_comment(reader, document);
        self.find_doubtful_empties(reader, document);
        self.find_epsilons_among_symbols(reader, document);
        for (guess, Occurrences { first, texts }) in self.made {
            let verb = if texts.len() == 1 { "is" } else { "are each" };
            let message = format!("{} {verb} {}", ticked_list(&texts), guess.reading());
            reader.report(first, Diagnostic::warning(message).cure(guess.cure()));
        }
    }

    /// Where most words are quoted, a bare word without rules may be a misspelt nonterminal.
    fn find_unquoted(&mut self, reader: &Reader<'_>, document: &Document<'_>) {
        let is_word = |text: &str| text.chars().filter(|c| c.is_alphabetic()).nth(1).is_some();
        let words = || document.pieces().filter(|piece| is_word(&piece.text));
        let quoted = words()
            .filter(|piece| piece.kind == PieceKind::Quoted)
            .count();
        let is_bare_terminal = |piece: &&Piece<'_>| {
            piece.kind == PieceKind::Bare
                && reader.builder.terminals.contains(&*piece.text)
                && !reader.builder.nonterminals.contains(&*piece.text)
        };
        if words().filter(is_bare_terminal).count() <= quoted {
            for piece in words().filter(is_bare_terminal) {
                self.add(Guess::Unquoted, &piece.text, &piece.span);
            }
        }
    }

    /// A comment that could be more symbols, as in `E -> E // E`.
    fn find_doubtful_comments(&mut self, reader: &Reader<'_>, document: &Document<'_>) {
        for comment in &document.comments {
            let remark = &comment[marks::LINE_COMMENT.len()..];
            let first_alternative = remark.split(marks::is_bar).next().unwrap_or(remark);
            let mut words = first_alternative.split_whitespace();
            if !remark.trim().is_empty()
                && words.all(|word| is_symbol(reader, word.trim_matches(['<', '>'])))
            {
                self.add(Guess::Comment, comment, &reader.span(comment));
            }
        }
    }

    /// A `#` that could start a comment: it stands inside an alternative that is not just symbols
    /// with spaces between them.
    fn find_doubtful_hashes(&mut self, reader: &Reader<'_>, document: &Document<'_>) {
        let is_plain_symbol = |piece: &Piece<'_>| {
            piece.kind != PieceKind::Quoted
                && is_symbol(reader, &piece.text)
                && !reader.is_empty_spelling(&piece.text)
        };
        for Alternative { pieces, .. } in document.alternatives() {
            if let [_, inner @ .., _] = &pieces[..]
                && let Some(hash) = inner.iter().find(|piece| piece.bare_text() == Some("#"))
                && !pieces.iter().all(is_plain_symbol)
            {
                self.add(Guess::NoComment, "#", &hash.span);
            }
        }
    }

    /// A number such as `0.5` in a place, or on so few rules, that no dialect takes it.
    fn find_stray_fractions(&mut self, document: &Document<'_>) {
        if document.weights().next().is_some() {
            return;
        }
        let is_fraction = |number: &str| {
            let decimals = number.strip_prefix("0.").or(number.strip_prefix("1."));
            decimals.is_some_and(|decimals| !decimals.is_empty())
                && number.parse().is_ok_and(|value: f64| value <= 1.0)
        };
        for piece in document.pieces() {
            let text = piece.bare_text().unwrap_or("");
            if text
                .split(|c: char| !c.is_alphanumeric() && c != '.')
                .any(is_fraction)
            {
                self.add(Guess::NoWeight, text, &piece.span);
            }
        }
    }

    /// A token's definition, as in `ID -> /[a-z]+/`.
    fn find_patterns(&mut self, reader: &Reader<'_>, document: &Document<'_>) {
        for Alternative { span, .. } in document.alternatives() {
            let text = &reader.text[span.clone()];
            let inside = text
                .strip_prefix('/')
                .and_then(|rest| rest.strip_suffix('/'));
            if inside.is_some_and(|inside| !inside.is_empty() && !inside.contains(' ')) {
                self.add(Guess::NoPattern, text, span);
            }
        }
    }

    /// A nonterminal whose only alternative could be a list of them: `N -> cat dog owl`, or
    /// `V -> runs / sleeps` in a file that has another bar.
    fn find_lists(&mut self, reader: &Reader<'_>, document: &Document<'_>) {
        let mut alternative_counts: FxHashMap<&str, usize> = FxHashMap::default();
        for rule in &document.rules {
            *alternative_counts.entry(&rule.head.text).or_default() += rule.alternatives.len();
        }
        let is_entry = |text: &&str| {
            reader.builder.terminals.contains(*text) && text.chars().all(char::is_alphanumeric)
        };
        for rule in &document.rules {
            let only = &rule.alternatives[0];
            if alternative_counts[&*rule.head.text] > 1 || only.weight.is_some() {
                continue;
            }
            let text = &reader.text[only.span.clone()];
            let is_list = |entries: Vec<&str>, fewest: usize| {
                let distinct: FxHashSet<&str> = entries.iter().copied().filter(is_entry).collect();
                entries.len() >= fewest && distinct.len() == entries.len()
            };
            let words: Vec<&str> = text.split_whitespace().collect();
            let are_words = words.iter().filter(|word| word.len() > 1).count() > 1;
            if (are_words && is_list(words, SHORTEST_SPACED_LIST))
                || is_list(text.split([',', '/']).map(str::trim).collect(), 2)
            {
                self.add(Guess::NoList, text, &only.span);
            }
        }
    }

    /// Brackets around every right side, as in `S: [A B]`.
    fn find_frame(&mut self, reader: &Reader<'_>, document: &Document<'_>) {
        let text_of = |alternative: &Alternative<'_>| &reader.text[alternative.span.clone()];
        for frame in ["[]", "()", "{}"] {
            let (opening, closing) = frame.split_at(1);
            let is_framed = |text: &str| text.starts_with(opening) && text.ends_with(closing);
            if document.alternatives().map(text_of).all(is_framed)
                && let Some(last) = document.alternatives().nth(FEWEST_FRAMED - 1)
            {
                self.add(Guess::NoFrame, frame, &last.span);
            }
        }
    }

    /// A comment such as `# start symbol: B`, where the first rule is not for `B`.
    fn find_start_in_comment(&mut self, reader: &Reader<'_>, document: &Document<'_>) {
        let Some(first) = document.rules.first() else {
            return;
        };
        if document.start.is_some() || reader.options.start.is_some() {
            return;
        }
        let above = &reader.text[..first.head.span.start];
        for line in above.lines().filter(|line| marks::is_comment_line(line)) {
            let (label, name) = labels::split_label(line.trim_start_matches(['#', '/', ' ']));
            if labels::topic(label) == Some(Topic::Start)
                && name != first.head.text
                && reader.builder.nonterminals.contains(name)
            {
                self.add(Guess::NoStart, name, &reader.span(name));
            }
        }
    }

    /// The grammar's only full stop, if it is glued to the very end.
    fn find_full_stop(&mut self, document: &Document<'_>) {
        let first_dotted = document.pieces().find(|piece| piece.text.contains('.'));
        if let Some(dotted) = first_dotted
            && document
                .pieces()
                .last()
                .is_some_and(|last| last.span == dotted.span)
            && let Some(text) = dotted.bare_text()
            && text.len() > 1
            && text.find('.') == Some(text.len() - 1)
        {
            self.add(Guess::FullStop, ".", &dotted.span);
        }
    }

    /// A usual spelling of the empty string that is also a terminal, or is in a list of operators.
    fn find_doubtful_empties(&mut self, reader: &Reader<'_>, document: &Document<'_>) {
        let is_terminal = |text: &str| reader.builder.terminals.contains(text);
        let quoted: FxHashSet<&str> = document
            .pieces()
            .filter(|piece| piece.kind == PieceKind::Quoted)
            .map(|piece| &*piece.text)
            .collect();
        for rule in &document.rules {
            let lone_pieces = || rule.alternatives.iter().filter_map(Alternative::lone_piece);
            let lone_texts = || lone_pieces().map(|piece| &*piece.text);
            let is_operator =
                |text: &str| is_terminal(text) && !text.starts_with(char::is_alphanumeric);
            let entries =
                lone_texts().filter(|text| is_terminal(text) || reader.is_empty_spelling(text));
            let lists_operators =
                entries.count() == rule.alternatives.len() && lone_texts().any(is_operator);
            for piece in lone_pieces() {
                let text = &*piece.text;
                if matches!(text, "~" | "&" | "λ")
                    && !quoted.contains(text)
                    && (is_terminal(text) || (lists_operators && text == "&"))
                {
                    self.add(Guess::SymbolAsEmpty, text, &piece.span);
                }
            }
        }
    }

    /// An `ε` that became a terminal because it is not alone, as in `aε`.
    fn find_epsilons_among_symbols(&mut self, reader: &Reader<'_>, document: &Document<'_>) {
        let epsilon_in = |text: &str| {
            let is_there =
                |mark: &&str| text.contains(mark) && reader.builder.terminals.contains(*mark);
            ["ε", "ϵ", "epsilon"].into_iter().find(is_there)
        };
        for alternative in document.alternatives() {
            if alternative
                .lone_piece()
                .is_some_and(|lone| reader.is_empty_spelling(&lone.text))
            {
                continue;
            }
            for piece in &alternative.pieces {
                if let Some(mark) = piece.bare_text().and_then(epsilon_in) {
                    self.add(Guess::EmptyAmongSymbols, mark, &piece.span);
                }
            }
        }
    }
}

fn is_symbol(reader: &Reader<'_>, text: &str) -> bool {
    reader.builder.terminals.contains(text) || reader.builder.nonterminals.contains(text)
}
