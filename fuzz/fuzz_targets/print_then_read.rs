//! What is printed reads back as the same grammar, but for reported renamings; `gra` and JSON hold
//! every grammar.

#![no_main]

use cykforest::{Grammar, Notation, ReadOptions};

const NOTATIONS: [Notation; 8] = [
    Notation::Gra,
    Notation::Counted,
    Notation::Jflap,
    Notation::Nltk,
    Notation::Bnf,
    Notation::Yacc,
    Notation::Json,
    Notation::Jflap8,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(reading) = Grammar::read(bytes, &ReadOptions::default()) else {
        return;
    };
    let grammar = reading.grammar();
    // Most notations spell out the operators and lose the patterns, so only the reading back is
    // checked.
    let is_extended = matches!(
        reading.notation(),
        Notation::Ebnf | Notation::Abnf | Notation::Gbnf
    );
    if is_extended || bytes.contains(&b'%') && reading.notation() != Notation::Yacc {
        for notation in [Notation::Ebnf, Notation::Gra, Notation::Json] {
            if let Ok(writing) = grammar.write(notation) {
                Grammar::read(
                    writing.text().as_bytes(),
                    &ReadOptions::default().hint(notation),
                )
                .unwrap();
            }
        }
        return;
    }
    for notation in NOTATIONS {
        let writing = match grammar.write(notation) {
            Ok(writing) => writing,
            Err(error) if matches!(notation, Notation::Gra | Notation::Json) => {
                panic!("{error}: {grammar:?}")
            }
            Err(_) => continue,
        };
        let read = Grammar::read(
            writing.text().as_bytes(),
            &ReadOptions::default().hint(notation),
        )
        .unwrap();
        let is_renamed = writing
            .warnings()
            .iter()
            .any(|warning| warning.message().starts_with("renamed"));
        assert_eq!(
            read.grammar().rules().len(),
            grammar.rules().len(),
            "{}",
            writing.text()
        );
        assert_eq!(read.grammar() == grammar, !is_renamed, "{}", writing.text());
    }
});
