//! The notations by name, and what a reader can be told.

use std::fmt;
use std::sync::Arc;

use super::extended::Foreign;
use crate::base::limits::Limits;
use crate::base::normalize::composed;
use crate::grammar::{Extension, Input, Level};

/// A way of writing a grammar in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Plain rules: `S -> a S b | ~`.
    Gra,
    /// Counted lists of terminals and nonterminals, then the rules.
    Counted,
    /// JFLAP's XML. Any version is read. What is written is a `.jff` file, for versions 7 and 8.
    Jflap,
    /// NLTK's `.cfg` and `.pcfg`.
    Nltk,
    /// Backus-Naur form: `<s> ::= "a" <s> "b" | ""`.
    Bnf,
    /// Yacc and Bison.
    Yacc,
    /// The JSON that `cykforest info` prints.
    Json,
    /// For writing a `.jflap` file, which JFLAP 8 wants in a layout of its own. In reading this is
    /// [`Notation::Jflap`], and is reported as that.
    Jflap8,
    /// Extended BNF, in any of its usual dialects: `list = item { "," item } ;`.
    Ebnf,
    /// The Augmented BNF of RFC 5234 and RFC 7405. It is only read.
    Abnf,
    /// The grammars of llama.cpp. They are only read.
    Gbnf,
}

impl Notation {
    /// The notation that files with this extension (without its dot) usually have.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "gra" => Self::Gra,
            "jff" | "jflap" => Self::Jflap,
            "cfg" | "pcfg" | "fcfg" => Self::Nltk,
            "bnf" => Self::Bnf,
            "ebnf" | "wsn" => Self::Ebnf,
            "abnf" => Self::Abnf,
            "gbnf" => Self::Gbnf,
            "y" | "yy" | "ypp" | "yacc" => Self::Yacc,
            "json" => Self::Json,
            _ => return None,
        })
    }

    /// One reader takes both of JFLAP's layouts.
    fn for_reading(self) -> Self {
        match self {
            Self::Jflap8 => Self::Jflap,
            other => other,
        }
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Gra => "gra",
            Self::Counted => "counted",
            Self::Jflap => "jff",
            Self::Nltk => "nltk",
            Self::Bnf => "bnf",
            Self::Yacc => "yacc",
            Self::Json => "json",
            Self::Jflap8 => "jflap",
            Self::Ebnf => "ebnf",
            Self::Abnf => "abnf",
            Self::Gbnf => "gbnf",
        })
    }
}

/// How plain rules are cut into symbols where they have no spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symbols {
    /// Each character that is not part of a nonterminal's name is a symbol.
    Letters,
    /// Only white space separates symbols.
    Words,
}

/// What [`Grammar::read`](crate::Grammar::read) is told instead of guessing it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) notation: Option<Notation>,
    pub(super) hint: Option<Notation>,
    pub(super) start: Option<String>,
    pub(super) empty: Vec<String>,
    pub(super) symbols: Option<Symbols>,
    pub(super) limits: Limits,
    /// The notation that the file's extension names, if it is one that is refused.
    pub(super) foreign: Option<Foreign>,
    pub(super) input: Option<Input>,
    pub(super) tokens: Vec<(String, String)>,
    pub(super) skips: Vec<String>,
    /// Those three and the file's own lines, once the patterns are compiled.
    pub(super) extension: Arc<Extension>,
    pub(super) precedence: Option<bool>,
    /// From the lines such as `%left +` in a file that is not yacc's.
    pub(super) levels: Vec<Level>,
    /// Whether the file's extension is that of Menhir and ocamlyacc.
    pub(super) is_named_ocaml: bool,
}

impl ReadOptions {
    /// Reads this notation, whatever the text looks like.
    pub fn notation(self, notation: impl Into<Option<Notation>>) -> Self {
        Self {
            notation: notation.into().map(Notation::for_reading),
            ..self
        }
    }

    /// Prefers this notation when the text fits several. See [`Notation::from_extension`].
    pub fn hint(self, hint: impl Into<Option<Notation>>) -> Self {
        Self {
            hint: hint.into().map(Notation::for_reading),
            ..self
        }
    }

    /// Takes the [hint](Self::hint) from a file's extension, without its dot. A file of ANTLR, Lark
    /// or a PEG is then refused as such.
    pub fn extension<'a>(self, extension: impl Into<Option<&'a str>>) -> Self {
        let extension = extension.into().unwrap_or_default().to_ascii_lowercase();
        Self {
            foreign: Foreign::of_extension(&extension),
            is_named_ocaml: extension == "mly",
            ..self.hint(Notation::from_extension(&extension))
        }
    }

    /// Reads sentences in this way. The default is [`Input::Characters`] for ABNF, GBNF and a
    /// grammar with a class, unless it has patterns.
    pub fn input(self, input: impl Into<Option<Input>>) -> Self {
        Self {
            input: input.into(),
            ..self
        }
    }

    /// Makes `name` the terminal for any text that matches `pattern`, a regular expression as the
    /// `regex` crate has them. The longest match wins; at equal length a literal, and then the
    /// first pattern. If `name` has rules, the pattern takes their place.
    ///
    /// ```
    /// let options = cykforest::ReadOptions::default().token("n", "[0-9]+").skip("#.*");
    /// let reading = cykforest::Grammar::read(b"E -> E + n | n", &options)?;
    /// assert!(cykforest::Parser::new(reading.grammar()).check("12+7 # a sum")?.is_accepted());
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    pub fn token(mut self, name: &str, pattern: &str) -> Self {
        self.tokens.push((name.to_owned(), pattern.to_owned()));
        self
    }

    /// Passes over what matches `pattern` between tokens, as over white space.
    pub fn skip(mut self, pattern: &str) -> Self {
        self.skips.push(pattern.to_owned());
        self
    }

    /// Whether `%left`, `%right`, `%nonassoc`, `%precedence` and `%prec` rule trees out. By default
    /// they do in any file but yacc's. Where they do not, a warning says so.
    ///
    /// ```
    /// let options = cykforest::ReadOptions::default().precedence(true);
    /// let reading = cykforest::Grammar::read(b"%left '+'\n%%\ne: e '+' e | 'x';", &options)?;
    /// let forest = cykforest::Parser::new(reading.grammar()).parse("x+x+x")?;
    /// assert_eq!(forest.count()?.to_string(), "1");
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    pub fn precedence(self, applies: impl Into<Option<bool>>) -> Self {
        Self {
            precedence: applies.into(),
            ..self
        }
    }

    /// Starts from this nonterminal.
    pub fn start<'a>(self, name: impl Into<Option<&'a str>>) -> Self {
        Self {
            start: name.into().map(|name| composed(name).into_owned()),
            ..self
        }
    }

    /// Takes this as one more spelling of the empty string. Each call adds one.
    pub fn empty<'a>(mut self, spelling: impl Into<Option<&'a str>>) -> Self {
        let spelling = spelling.into().map(|text| composed(text).into_owned());
        self.empty.extend(spelling);
        self
    }

    /// Cuts plain rules in this way.
    pub fn symbols(self, symbols: impl Into<Option<Symbols>>) -> Self {
        Self {
            symbols: symbols.into(),
            ..self
        }
    }

    /// Reads within these limits.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}
