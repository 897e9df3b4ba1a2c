//! Plain rules, as people type them: the `.gra` notation, and BNF, which only adds angle brackets.
//!
//! An author picks one arrow, one bar and one place for a weight, and keeps to them. Those picks
//! are the file's `dialect`. An `attempt` reads the file under one dialect:
//!
//! ```text
//! text ─ wrapping ─ lines ─ layout, pieces ─ document ─ punctuation, weights ─ cutting ─ grammar
//! ```
//!
//! `clues` looks at an attempt for signs of another dialect, and `choice` reads the file under that
//! one too and keeps whichever makes more sense.

mod attempt;
mod choice;
mod clues;
mod cutting;
mod declarations;
mod dialect;
mod document;
mod ebnf;
mod empties;
mod guesses;
mod labels;
mod latex;
mod layout;
mod lines;
mod pieces;
mod punctuation;
mod style;
mod titles;
mod weight_clues;
mod weights;
mod wrapping;
mod write;

pub(super) use choice::read;
pub(super) use empties::is_sure_spelling;
pub(crate) use write::written_empty_mark;
pub(super) use write::{is_plain_name, write};
