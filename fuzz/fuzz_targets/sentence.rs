//! Cutting a sentence loses no text, a sentence that is written reads back, and a file of
//! sentences reads the same in pieces as whole.
//!
//! The input is a grammar, a NUL, and a sentence file.

#![no_main]

use cykforest::{Format, Grammar, Limits, Parser, ReadOptions, Renderer, SentenceLines};

/// The encoding is told from the first piece, so that one is never split.
const FIRST_PIECE: usize = 512;

/// `None` if the file is refused.
fn sentences(pieces: &[&[u8]]) -> Option<Vec<String>> {
    let mut lines = SentenceLines::new(Limits::default());
    let mut sentences = Vec::new();
    for piece in pieces {
        sentences.extend(lines.feed(piece).ok()?);
    }
    sentences.extend(lines.finish().ok()?);
    Some(sentences)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(divide) = bytes.iter().position(|&byte| byte == 0) else {
        return;
    };
    let rules = &bytes[..divide];
    let file = &bytes[divide + 1..];
    let (first, rest) = file.split_at(file.len().min(FIRST_PIECE));
    let whole = sentences(&[file]);
    if str::from_utf8(file).is_ok() {
        assert_eq!(
            sentences(&Vec::from_iter([first].into_iter().chain(rest.chunks(7)))),
            whole
        );
    }
    let Ok(reading) = Grammar::read(
        rules,
        &ReadOptions::default().notation(cykforest::Notation::Gra),
    ) else {
        return;
    };
    // `real_text` tries the grammars that have patterns or take exact text.
    if rules.contains(&b'%') {
        return;
    }
    let parser = Parser::new(reading.grammar());
    let write = Renderer::new(Format::Text).sentence_writer(reading.grammar());
    for sentence in whole
        .iter()
        .flatten()
        .filter(|sentence| sentence.len() < 100)
    {
        let forest = parser.parse(sentence).unwrap();
        let solid = |text: &str| text.replace(char::is_whitespace, "");
        let cut: String = forest.terminals().collect();
        let may_be_quoted = sentence.contains(['\'', '"', '‘', '“', '«']);
        assert!(
            cut.is_empty() || may_be_quoted || solid(&cut) == solid(sentence),
            "{sentence:?} became {cut:?}"
        );
        assert_eq!(
            parser.check(sentence).unwrap().is_accepted(),
            forest.is_accepted()
        );
        let terminals: Vec<&str> = forest.terminals().collect();
        if let Ok(line) = write(&terminals) {
            let [line] = &sentences(&[line.as_bytes()]).unwrap()[..] else {
                panic!("{line:?} is not one sentence")
            };
            assert!(
                parser.parse(line).unwrap().terminals().eq(terminals),
                "{line:?}"
            );
        }
        Renderer::new(Format::Text)
            .check(sentence, forest.rejection())
            .unwrap();
    }
});
