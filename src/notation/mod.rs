//! Text to grammar and back.
//!
//! `read` and `write` are the ways in. Below them each notation has a file or a folder of its own.
//! Its reader fills in a `reader::Reader`, which keeps a `report` and ends with the checks of
//! `lint`. Its writer gets a grammar whose names `rename` has made fit.

mod bnf;
mod counted;
mod detect;
mod directives;
mod extended;
mod jflap;
mod json;
mod levels;
mod lint;
mod marks;
mod nltk;
mod options;
mod plain;
mod read;
mod reader;
mod rename;
mod report;
mod rule_format;
mod write;
mod yacc;

pub(crate) use json::grammar_json;
pub use options::{Notation, ReadOptions, Symbols};
pub(crate) use plain::written_empty_mark;
pub use reader::Reading;
pub use write::Writing;
