//! Verdicts on whole grammars.

use std::time::Duration;

use cykforest::{Grammar, Search, Verdict};
use proptest::prelude::*;

use crate::forests::assert_is_derivation;
use crate::languages::assert_is_cancelled;
use crate::oracle::{Oracle, language};
use crate::random_grammars::{config, grammars};
use crate::{example, grammar};

/// Bounded by length, so that no result depends on the machine's speed.
const LONGEST: usize = 7;

fn has_two_trees(grammar: &Grammar, sentence: &[&str]) -> bool {
    Oracle::new(grammar, sentence)
        .count()
        .is_none_or(|count| count > 1u8.into())
}

fn first_with_two_trees(grammar: &Grammar, longest: usize) -> Option<Vec<&str>> {
    let mut sentences = language(grammar, longest).into_iter();
    sentences.find(|sentence| has_two_trees(grammar, sentence))
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn no_verdict_contradicts_brute_force(grammar in grammars()) {
        let first = first_with_two_trees(&grammar, LONGEST);
        match grammar
            .ambiguity(&Search::default().max_length(LONGEST))
            .unwrap()
        {
            Verdict::Ambiguous(witness) => {
                let sentence: Vec<&str> = witness.terminals().collect();
                prop_assert!(has_two_trees(&grammar, &sentence));
                prop_assert!(witness.trees()[0] != witness.trees()[1]);
                for tree in witness.trees() {
                    assert_is_derivation(tree, &sentence);
                }
                prop_assert!(witness.is_shortest());
                prop_assert_eq!(Some(sentence.len()), first.map(|first| first.len()));
            }
            Verdict::Unambiguous { .. } => prop_assert_eq!(first, None),
            Verdict::Unknown {
                searched_length, ..
            } => {
                prop_assert_eq!(first, None);
                prop_assert_eq!(searched_length, LONGEST);
            }
        }
    }

    /// With no length to search, every verdict but "unknown" comes from a proof.
    #[test]
    fn no_proof_holds_for_an_ambiguous_grammar(grammar in grammars()) {
        let verdict = grammar.ambiguity(&Search::default().max_length(0)).unwrap();
        if let Verdict::Unambiguous { reason, .. } = verdict {
            prop_assert_eq!(
                first_with_two_trees(&grammar, LONGEST + 1),
                None,
                "{}",
                reason
            );
        }
    }
}

fn patiently(grammar: &Grammar) -> Verdict {
    grammar
        .ambiguity(&Search::default().time(Duration::from_secs(600)))
        .unwrap()
}

#[test]
fn each_kind_of_proof() {
    let check = |grammar: Grammar, expected: &str| match patiently(&grammar) {
        Verdict::Unambiguous { reason, .. } => {
            assert!(reason.starts_with(expected), "{grammar:?}: {reason}")
        }
        other => panic!("{grammar:?}: {other:?}"),
    };
    check(grammar("S -> a S"), "the language is empty");
    check(example("anbn.gra"), "LL(1)");
    check(grammar("S -> a | U\nU -> U U\nV -> V V | v"), "LL(1)");
    check(example("dangling-else-cured.gra"), "LR(1)");
    check(
        grammar("S -> a A d S | b B d | a B e | b A e\nA -> c\nB -> c"),
        "LR(1)",
    );
    check(grammar("S -> A x y S | B x z\nA -> a\nB -> a"), "LR(2)");
    check(grammar("S -> A x x y S | B x x z\nA -> a\nB -> a"), "LR(3)");
    check(
        grammar("S -> A x x x y | B x x x z\nA -> a\nB -> a"),
        "the language is finite",
    );
    check(
        example("palindromes.gra"),
        "no two alternatives share a sentence",
    );
    check(
        grammar("S -> Even N | Odd N )\nEven -> x\nOdd -> x\nN -> ( N ) | y"),
        "LR(1) when read from right to left",
    );
}

/// After `a x` and after `b x` a parser has the same items, `A -> x .` and `B -> x . t`. Each state
/// can tell them apart, but merged they both reduce and shift on `t c`.
#[test]
fn a_shift_reduce_conflict_that_only_merging_makes_is_no_obstacle() {
    for (k, shared) in [(2, "t"), (3, "t t")] {
        let rules = [
            ("S", format!("a A {shared} c")),
            ("S", format!("b A {shared} d")),
            ("S", "a B d".to_owned()),
            ("S", "b B c".to_owned()),
            ("A", "x".to_owned()),
            ("B", format!("x {shared}")),
            // These need unbounded lookahead from the other end, and make the language infinite.
            ("S", "m U".to_owned()),
            ("S", "n V".to_owned()),
            ("U", "u U".to_owned()),
            ("U", "w".to_owned()),
            ("V", "u V".to_owned()),
            ("V", "w".to_owned()),
            // These are too much for the test on finite automata.
            ("S", "e Z e".to_owned()),
            ("Z", "p X q Z".to_owned()),
            ("Z", "q Y p Z".to_owned()),
            ("Z", "~".to_owned()),
            ("X", "p X q X".to_owned()),
            ("X", "~".to_owned()),
            ("Y", "q Y p Y".to_owned()),
            ("Y", "~".to_owned()),
        ];
        let (mut forwards, mut backwards) = (String::new(), String::new());
        for (head, body) in rules {
            let mirrored = Vec::from_iter(body.rsplit(' ')).join(" ");
            forwards += &format!("{head} -> {body}\n");
            backwards += &format!("{head} -> {mirrored}\n");
        }
        assert_eq!(proof_of(&grammar(&forwards)), format!("LR({k})"));
        assert_eq!(
            proof_of(&grammar(&backwards)),
            format!("LR({k}) when read from right to left")
        );
    }
}

fn proof_of(grammar: &Grammar) -> String {
    let search = Search::default().max_length(0);
    match grammar.ambiguity(&search).unwrap() {
        Verdict::Unambiguous { reason, .. } => reason,
        other => panic!("{grammar:?}: {other:?}"),
    }
}

#[test]
fn an_endless_search_is_cancelled() {
    // A Post correspondence problem with no solution, which no method can prove.
    let post = grammar(
        "S -> A | B
         A -> 0Aa | 01Ab | 110Ac | 0a | 01b | 110c
         B -> 00Ba | 100Bb | 1Bc | 00a | 100b | 1c",
    );
    let endless = Search::default().time(Duration::MAX);
    for search in [endless, endless.max_length(2)] {
        assert_is_cancelled(|limits| post.ambiguity(&search.limits(limits)));
    }
}

#[test]
fn a_long_witness_among_many_terminals() {
    // Far more sentences than can be listed come before the only ambiguous ones.
    let digits: Vec<String> = (0..30).map(|n| format!("d{n}")).collect();
    let grammar = grammar(&format!(
        "Top -> Stmt\nStmt -> if Cond Stmt | if Cond Stmt else Stmt | go\nCond -> {}\nDigit -> {}",
        ["Digit"; 12].join(" "),
        digits.join(" | ")
    ));
    let Verdict::Ambiguous(witness) = patiently(&grammar) else {
        panic!("not found")
    };
    assert_eq!(
        (witness.terminals().len(), witness.is_shortest()),
        (29, false)
    );
}
