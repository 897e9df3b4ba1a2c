//! Every way a context-free grammar derives a sentence: counted exactly, listed lazily, drawn and
//! explained.
//!
//! ```
//! let grammar: cykforest::Grammar = "E -> E + E | x".parse()?;
//! let parser = cykforest::Parser::new(&grammar);
//! let forest = parser.parse("x+x+x")?;
//! assert_eq!(forest.count()?.to_string(), "2");
//! assert_eq!(forest.nth(1)?.unwrap().to_string(), "(E (E (E x) + (E x)) + (E x))");
//! # Ok::<(), cykforest::Error>(())
//! ```
//!
//! Read a [`Grammar`] or build one with a [`GrammarBuilder`], make a [`Parser`], parse, and ask the
//! [`Forest`], [walk](Forest::walk) it, or [fold](Forest::fold) it. A grammar also answers
//! questions about its whole language: [`Grammar::properties`], [`Grammar::convert`],
//! [`Grammar::sentences`], [`Grammar::compare`] and [`Grammar::ambiguity`]. A [`Renderer`] writes
//! any result as the `cykforest` command does. All work is held to [`Limits`], and nothing here
//! touches a file or the terminal.
//!
//! Turn off the default `cli` feature to build without the command's dependencies.
//!
//! # Glossary
//!
//! | word | meaning |
//! |---|---|
//! | terminal, nonterminal | the two kinds of *symbol* |
//! | rule | a *head*, which is a nonterminal, and a *body* of symbols |
//! | helper | a nonterminal that stands for a part of an extended rule, and is named by its text |
//! | sentence | terminals in a row |
//! | span | the terminals `from..to` of a sentence, counted from 0 |
//! | chart | the bits that say what derives which span |
//! | table | a chart as the textbook has it: `V[i,j]` has what derives `j` terminals from `i` |
//! | slot | what a chart holds spans of: a nonterminal, a rule, or a rule's prefix |
//! | item | a rule with a dot after a prefix: *predicted* if that is empty, else *active* |
//! | forest | every tree of a sentence, with each nonterminal over a span stored once |
//! | backpointer | a rule, and the *split* between its last symbol and the *prefix* before that |
//! | alternative | a rule, and the *boundaries* between all its symbols |
//! | symbol node | a nonterminal over a span, in which its alternatives are *packed* |
//! | inside pass | a node's value from its children's, in some *semiring* |
//! | place | a node of the forest with more than one alternative |
//! | cycle | a nonterminal that derives just itself, which makes a forest infinite |
//! | witness | a sentence that shows an ambiguity or a difference |

mod base;
mod chart;
mod dense;
mod extended;
mod forest;
mod grammar;
mod input;
mod language;
mod lr;
mod notation;
mod render;
mod textbook;
mod transform;
mod tree;
mod wide;

pub use base::error::{Diagnostic, Error, LimitError, Severity};
pub use base::limits::{Limit, Limits};
pub use base::natural::Natural;
pub use base::progress::Progress;
pub use base::source::Position;
pub use chart::Rejection;
pub use forest::{
    Count, Forest, ForestNode, PackedAlternative, Parser, Parting, Place, Probability, Recognition,
    Semiring, Table, Walk,
};
pub use grammar::{Grammar, GrammarBuilder, Input, Rule, Symbol};
pub use input::SentenceLines;
pub use language::{Comparison, Conflicts, Difference, Mark, Properties, Search, Verdict, Witness};
pub use notation::{Notation, ReadOptions, Reading, Symbols, Writing};
#[cfg(feature = "playground")]
#[doc(hidden)]
pub use render::playground;
pub use render::{Format, Renderer, Selection, TableLayout, TableView};
pub use textbook::{Method, ParsingTable, Trace};
pub use transform::{Conversion, Form};
pub use tree::{Node, Order, Tree};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
