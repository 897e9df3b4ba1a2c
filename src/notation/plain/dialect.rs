//! The choices that the author of a file has made, and their names.

use std::fmt;

use crate::base::words::ticked;
pub(super) use crate::notation::marks::DIALECT_DIRECTIVE;
use crate::notation::options::Symbols;

/// The default is the usual dialect: `S -> a S b | ~`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Dialect {
    pub(super) arrow: Arrow,
    /// What stands between alternatives, beside `|`.
    pub(super) bar: Option<char>,
    /// What stands between symbols, beside white space.
    pub(super) separator: Option<char>,
    /// What ends a rule.
    pub(super) terminator: Option<char>,
    pub(super) weights: Weights,
    pub(super) names: Names,
    /// `None` leaves it to the file's style.
    pub(super) symbols: Option<Symbols>,
    /// Spellings of the empty string, beside the usual ones.
    pub(super) empty: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Arrow {
    /// `->`, or any of its lookalikes.
    #[default]
    Usual,
    /// A mark that is an arrow only right after the left side.
    Mark(&'static str),
    /// None: the first column is the left side.
    Columns,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Weights {
    #[default]
    None,
    Before,
    After,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Names {
    #[default]
    Usual,
    /// As in a treebank, where `''`, `'s` and `NP|<JJ>` are symbols: only white space ends one.
    Verbatim,
}

/// One part of a dialect.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Choice {
    Arrow(Arrow),
    Bar(Option<char>),
    Separator(Option<char>),
    Terminator(Option<char>),
    Weights(Weights),
    Names(Names),
    Symbols(Option<Symbols>),
    Empty(String),
}

/// Each choice as `%dialect` and `info` write it. Of two arrows that fit as many lines, the first
/// is tried first.
pub(super) static CHOICES: [(&str, Choice); 28] = [
    ("arrow=->", Choice::Arrow(Arrow::Usual)),
    ("arrow=::", Choice::Arrow(Arrow::Mark("::"))),
    ("arrow=:-", Choice::Arrow(Arrow::Mark(":-"))),
    ("arrow=:", Choice::Arrow(Arrow::Mark(":"))),
    ("arrow==", Choice::Arrow(Arrow::Mark("="))),
    ("arrow=>", Choice::Arrow(Arrow::Mark(">"))),
    ("arrow=-", Choice::Arrow(Arrow::Mark("-"))),
    ("arrow=<-", Choice::Arrow(Arrow::Mark("<-"))),
    ("arrow=←", Choice::Arrow(Arrow::Mark("←"))),
    ("arrow=none", Choice::Arrow(Arrow::Columns)),
    ("bar=|", Choice::Bar(None)),
    ("bar=/", Choice::Bar(Some('/'))),
    ("bar=,", Choice::Bar(Some(','))),
    ("bar=;", Choice::Bar(Some(';'))),
    ("bar=space", Choice::Bar(Some(' '))),
    ("separator=space", Choice::Separator(None)),
    ("separator=,", Choice::Separator(Some(','))),
    ("end=none", Choice::Terminator(None)),
    ("end=;", Choice::Terminator(Some(';'))),
    ("end=.", Choice::Terminator(Some('.'))),
    ("end=,", Choice::Terminator(Some(','))),
    ("weights=none", Choice::Weights(Weights::None)),
    ("weights=before", Choice::Weights(Weights::Before)),
    ("weights=after", Choice::Weights(Weights::After)),
    ("names=usual", Choice::Names(Names::Usual)),
    ("names=verbatim", Choice::Names(Names::Verbatim)),
    ("symbols=letters", Choice::Symbols(Some(Symbols::Letters))),
    ("symbols=words", Choice::Symbols(Some(Symbols::Words))),
];
const EMPTY_KEY: &str = "empty=";

impl Dialect {
    pub(super) fn with(&self, choice: &Choice) -> Self {
        let mut dialect = self.clone();
        match *choice {
            Choice::Arrow(arrow) => dialect.arrow = arrow,
            Choice::Bar(bar) => dialect.bar = bar,
            Choice::Separator(separator) => dialect.separator = separator,
            Choice::Terminator(terminator) => dialect.terminator = terminator,
            Choice::Weights(weights) => dialect.weights = weights,
            Choice::Names(names) => dialect.names = names,
            Choice::Symbols(symbols) => dialect.symbols = symbols,
            Choice::Empty(ref spelling) => dialect.empty.push(spelling.clone()),
        }
        dialect
    }
}

/// The choices that differ from the usual ones, as `%dialect` takes them.
impl fmt::Display for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names: Vec<String> = Vec::new();
        for (name, choice) in &CHOICES {
            if self.with(choice) == *self && !choice.is_usual() {
                names.push((*name).to_owned());
            }
        }
        names.extend(self.empty.iter().map(|mark| format!("{EMPTY_KEY}{mark}")));
        if names.is_empty() {
            return out.write_str("usual");
        }
        out.write_str(&names.join(" "))
    }
}

impl Choice {
    pub(super) fn named(name: &str) -> Option<Self> {
        if let Some(spelling) = name.strip_prefix(EMPTY_KEY) {
            return Some(Self::Empty(spelling.to_owned()));
        }
        let (_, choice) = CHOICES.iter().find(|(known, _)| *known == name)?;
        Some(choice.clone())
    }

    pub(super) fn is_usual(&self) -> bool {
        Dialect::default().with(self) == Dialect::default()
    }

    /// Whether a dialect can have only one of the two.
    pub(super) fn is_rival_of(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    /// The mark that it is about, and what it makes of that.
    pub(super) fn meaning(&self) -> (String, &'static str) {
        let shown = |mark: Option<char>| match mark {
            Some(' ') | None => "a space".to_owned(),
            Some(mark) => ticked(&mark.to_string()),
        };
        match self {
            Self::Arrow(Arrow::Mark(mark)) => (ticked(mark), "the arrow"),
            Self::Arrow(_) => ("the first column".to_owned(), "the left side"),
            &Self::Bar(mark) => (shown(mark), "the bar between alternatives"),
            &Self::Separator(mark) => (shown(mark), "a gap between symbols"),
            &Self::Terminator(mark) => (shown(mark), "the end of a rule"),
            Self::Weights(Weights::Before) => ("the number before a rule".to_owned(), "its weight"),
            Self::Weights(_) => ("the number after a rule".to_owned(), "its weight"),
            Self::Names(_) => ("a quote or a bar in a word".to_owned(), "part of that word"),
            Self::Symbols(Some(Symbols::Words)) => ("each word".to_owned(), "one symbol"),
            Self::Symbols(_) => ("each letter".to_owned(), "one symbol"),
            Self::Empty(spelling) => (ticked(spelling), "the empty string"),
        }
    }

    /// What to do to have it.
    pub(super) fn how_to_make(&self) -> String {
        match self {
            Self::Empty(word) if word.chars().all(char::is_alphanumeric) => {
                format!("add --empty {word}")
            }
            Self::Empty(mark) => format!("add --empty '{mark}'"),
            Self::Symbols(Some(Symbols::Words)) => "add --symbols words".to_owned(),
            Self::Symbols(_) => "add --symbols letters".to_owned(),
            _ => {
                let named = CHOICES.iter().find(|(_, choice)| choice == self);
                let name = named.map_or("", |(name, _)| name);
                format!("add the line `{DIALECT_DIRECTIVE} {name}`")
            }
        }
    }

    /// What to do to have the usual choice instead.
    pub(super) fn how_to_undo(&self) -> String {
        let is_usual_rival = |other: &&Self| other.is_rival_of(self) && other.is_usual();
        let mut choices = CHOICES.iter().map(|(_, choice)| choice);
        match (self, choices.find(is_usual_rival)) {
            (Self::Arrow(_), _) => "write the rules with ->".to_owned(),
            (_, Some(usual)) => usual.how_to_make(),
            (_, None) => "put the terminal in quotes".to_owned(),
        }
    }
}
