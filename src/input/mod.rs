//! Bytes to text, and text to terminals. Nothing here knows a grammar's notation.
//!
//! `decode` and `lines` turn bytes into text. `tokenizer` cuts a text with the trie of `lexicon`,
//! `round_trip` adds the quoted terminals of `quotes`, and the result is a `sentence`. For a
//! grammar of real text, `scanner` does the cutting.

pub(crate) mod decode;
pub(crate) mod lexicon;
mod lines;
mod quotes;
mod round_trip;
mod scanner;
mod sentence;
pub(crate) mod spellings;
mod tokenizer;

pub use lines::SentenceLines;
pub(crate) use round_trip::{SentenceWriter, usual_line};
pub(crate) use scanner::Scanner;
pub(crate) use sentence::Sentence;
pub(crate) use tokenizer::Tokenizer;
