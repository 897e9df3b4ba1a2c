//! Any bytes are a grammar or an error, and every diagnostic can be shown.
//!
//! The first byte picks the reader and the way of cutting. `FUZZ_READER=N` keeps a run to entry `N`
//! of `READERS`.

#![no_main]

use std::sync::LazyLock;

use cykforest::{Error, Format, Grammar, Limit, Limits, Notation, ReadOptions, Renderer, Symbols};

const READERS: [Option<Notation>; 11] = [
    None,
    Some(Notation::Gra),
    Some(Notation::Counted),
    Some(Notation::Jflap),
    Some(Notation::Nltk),
    Some(Notation::Bnf),
    Some(Notation::Yacc),
    Some(Notation::Json),
    Some(Notation::Ebnf),
    Some(Notation::Abnf),
    Some(Notation::Gbnf),
];
const CUTS: [Option<Symbols>; 4] = [None, None, Some(Symbols::Letters), Some(Symbols::Words)];

static ONLY_READER: LazyLock<Option<usize>> =
    LazyLock::new(|| std::env::var("FUZZ_READER").ok()?.parse().ok());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, text)) = bytes.split_first() else {
        return;
    };
    let choice = usize::from(choice);
    let notation = READERS[ONLY_READER.unwrap_or(choice) % READERS.len()];
    let options = ReadOptions::default()
        .limits(
            Limits::default()
                .with(Limit::Rules, 10_000)
                .with(Limit::Work, 30_000_000)
                .with(Limit::Nodes, 100_000),
        )
        .notation(notation)
        .symbols(CUTS[choice / READERS.len() % CUTS.len()]);
    let diagnostics = match Grammar::read(text, &options) {
        Ok(reading) => reading.warnings().to_vec(),
        Err(Error::Invalid(errors)) => {
            assert!(!errors.is_empty(), "a refusal without a reason");
            errors
        }
        Err(_) => return,
    };
    for diagnostic in diagnostics.iter().take(3) {
        let shown = Renderer::new(Format::Text).diagnostic(diagnostic, Some("file"));
        assert!(
            !shown.contains(|c: char| c.is_control() && c != '\n'),
            "{shown:?}"
        );
    }
});
