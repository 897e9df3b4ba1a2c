//! Each grammar in `grammars/` does what its comment says.

use std::fs;

use crate::{Desk, project_file};

/// The exit codes of `ambiguity`.
const UNAMBIGUOUS: i32 = 0;
const AMBIGUOUS: i32 = 1;

/// A grammar, its verdict, and some sentences with their counts.
type Example = (&'static str, i32, &'static [(&'static str, u32)]);

const EXAMPLES: [Example; 16] = [
    ("anbn.gra", UNAMBIGUOUS, &[("", 1), ("aabb", 1), ("aab", 0)]),
    (
        "calculator.ebnf",
        UNAMBIGUOUS,
        &[("let x = -(1.5 + y); # sum", 1), ("let let = 1;", 0)],
    ),
    (
        "dangling-else-cured.gra",
        UNAMBIGUOUS,
        &[("if c then if c then other else other", 1)],
    ),
    (
        "dangling-else.gra",
        AMBIGUOUS,
        &[("if c then if c then other else other", 2)],
    ),
    (
        "english.gra",
        AMBIGUOUS,
        &[
            ("she saw the man with the telescope", 2),
            ("she saw the man on a hill with a telescope", 5),
        ],
    ),
    (
        "english.pcfg",
        AMBIGUOUS,
        &[("she saw the man with the telescope", 2)],
    ),
    (
        "equal-ab.gra",
        AMBIGUOUS,
        &[("ba", 1), ("aabbab", 2), ("aab", 0)],
    ),
    (
        "expressions-ambiguous.gra",
        AMBIGUOUS,
        &[("id + id * id", 2), ("(id+id)*id", 1)],
    ),
    (
        "expressions-trap.gra",
        AMBIGUOUS,
        &[("- id + id", 2), ("id + id * id", 1)],
    ),
    (
        "expressions.gra",
        UNAMBIGUOUS,
        &[("id + id * id", 1), ("id id", 0)],
    ),
    (
        "json.gra",
        UNAMBIGUOUS,
        &[
            ("{string: [number, null], string: {}}", 1),
            ("[number,]", 0),
        ],
    ),
    ("palindromes.gra", UNAMBIGUOUS, &[("abaaba", 1), ("ab", 0)]),
    (
        "program.gra",
        UNAMBIGUOUS,
        &[
            ("PROGRAM A. BEGIN B=1. A=0 END.", 1),
            ("PROGRAM A. BEGIN B=1. END.", 0),
        ],
    ),
    (
        "quest.gra",
        AMBIGUOUS,
        &[("xqxex", 1), ("rxl", 0), ("nxox", 2)],
    ),
    (
        "settings.abnf",
        AMBIGUOUS,
        &[("a=1", 2), ("a= ", 2), ("a-b=[x,-1]", 1)],
    ),
    ("textbook.gra", AMBIGUOUS, &[("baaba", 2), ("baabb", 0)]),
];

#[test]
fn counts_and_verdicts() {
    let desk = Desk::new();
    assert_eq!(
        fs::read_dir(project_file("grammars")).unwrap().count(),
        EXAMPLES.len(),
        "a grammar has no test"
    );
    for (name, verdict, sentences) in EXAMPLES {
        desk.run(&format!("ambiguity grammars/{name}"))
            .answers(verdict);
        for (sentence, count) in sentences {
            let answer = desk
                .run(&format!("count grammars/{name} '{sentence}'"))
                .answers(0);
            assert!(
                answer.starts_with(&format!("{count}\t")),
                "{name}: {answer}"
            );
        }
    }
}

#[test]
fn a_cure_keeps_the_language() {
    for (first, second) in [
        ("dangling-else", "dangling-else-cured"),
        ("expressions-ambiguous", "expressions"),
    ] {
        let answer = Desk::new()
            .run(&format!(
                "compare grammars/{first}.gra grammars/{second}.gra --max-length 13"
            ))
            .answers(0);
        assert_eq!(answer, "No difference up to length 13.\n");
    }
}
