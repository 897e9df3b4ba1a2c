//! How the `.gra` notation and sentences are cut into symbols.

use cykforest::{Parser, ReadOptions, Symbols};

use crate::reading::{check, check_with, refuses};
use crate::{forest, grammar};

#[test]
fn letters() {
    check("S -> aSb | ab", "S: S -> 'a' S 'b'; S -> 'a' 'b'", &[]);
    check("S->0S1|01", "S: S -> '0' S '1'; S -> '0' '1'", &[]);
    check(
        "S -> S a T | Ta\nT -> ~",
        "S: S -> S 'a' T; S -> T 'a'; T ->",
        &[],
    );
    check(
        "S -> AB\nA -> aa\nB -> bb",
        "S: S -> A B; A -> 'a' 'a'; B -> 'b' 'b'",
        &[],
    );
    check("S -> Spq | r", "S: S -> S 'p' 'q'; S -> 'r'", &[]);
    check("s -> asb | ab", "s: s -> 'a' s 'b'; s -> 'a' 'b'", &[]);
    check(
        "S -> iEtS | iEtSeS | a\nE -> b",
        "S: S -> 'i' E 't' S; S -> 'i' E 't' S 'e' S; S -> 'a'; E -> 'b'",
        &[],
    );
    check(
        "S -> pq | p | qr | r",
        "S: S -> 'p' 'q'; S -> 'p'; S -> 'q' 'r'; S -> 'r'",
        &["`pq`, `qr` are each read letter by letter"],
    );
    check(
        "S -> aSb | id",
        "S: S -> 'a' S 'b'; S -> 'i' 'd'",
        &["`id` is read letter by letter"],
    );
    check(
        "Start -> aStartb | ab",
        "Start: Start -> 'a' Start 'b'; Start -> 'a' 'b'",
        &[],
    );
    check(
        "S -> AB\nA -> abc\nB -> cd",
        "S: S -> A B; A -> 'a' 'b' 'c'; B -> 'c' 'd'",
        &["`abc` is read letter by letter"],
    );
    check("S -> (S)S | ()", "S: S -> '(' S ')' S; S -> '(' ')'", &[]);
}

#[test]
fn words() {
    check("E -> E+E | id", "E: E -> E '+' E; E -> 'id'", &[]);
    check(
        "E -> E+E | id | int",
        "E: E -> E '+' E; E -> 'id'; E -> 'int'",
        &[],
    );
    check(
        "E -> TE'\nE' -> +TE' | ε\nT -> (E) | id",
        "E: E -> T E'; E' -> '+' T E'; E' ->; T -> '(' E ')'; T -> 'id'",
        &[],
    );
    check(
        "S -> D N\nD -> a | the\nN -> cat",
        "S: S -> D N; D -> 'a'; D -> 'the'; N -> 'cat'",
        &[],
    );
    check(
        "S -> IF E THEN S | END\nE -> NUM",
        "S: S -> 'IF' E 'THEN' S; S -> 'END'; E -> 'NUM'",
        &[],
    );
    check(
        "S -> NP runs\nNP -> I | Sam",
        "S: S -> NP 'runs'; NP -> 'I'; NP -> 'Sam'",
        &[],
    );
    check(
        "stmt -> print int\nint -> one",
        "stmt: stmt -> 'print' int; int -> 'one'",
        &[],
    );
    check(
        "E -> E==E | E <=> E | -E | x",
        "E: E -> E '==' E; E -> E '<=>' E; E -> '-' E; E -> 'x'",
        &[],
    );
    check(
        "call -> id(args);\ncall -> id\nargs -> id,id",
        "call: call -> 'id' '(' args ')' ';'; call -> 'id'; args -> 'id' ',' 'id'",
        &[],
    );
    check(
        "noun-phrase -> the e-mail | don't",
        "noun-phrase: noun-phrase -> 'the' 'e-mail'; noun-phrase -> 'don't'",
        &[],
    );
    check(
        "S -> N runs\nN -> Sam | he",
        "S: S -> N 'runs'; N -> 'Sam'; N -> 'he'",
        &["`Sam` is read as one terminal"],
    );
}

#[test]
fn names_with_marks() {
    check(
        "S₀ -> aS₁\nS₁ -> S₀b | b",
        "S₀: S₀ -> 'a' S₁; S₁ -> S₀ 'b'; S₁ -> 'b'",
        &[],
    );
    check(
        "S -> C_aD1\nD1 -> SC_a\nC_a -> a\nS -> b",
        "S: S -> C_a D1; D1 -> S C_a; C_a -> 'a'; S -> 'b'",
        &[],
    );
    check(
        "E → TE′\nE’ → +E | ε\nT → x",
        "E: E -> T E'; E' -> '+' E; E' ->; T -> 'x'",
        &[],
    );
    check(
        "S0 -> S\nS -> 0S0 | 1",
        "S0: S0 -> S; S -> '0' S0; S -> '1'",
        &["`S0` is read as one nonterminal"],
    );
}

#[test]
fn capitals_without_rules() {
    check(
        "S -> AB | a\nA -> a",
        "S: S -> A B; S -> 'a'; A -> 'a'",
        &["`B` has no rules"],
    );
    check(
        "E -> E + T | id",
        "E: E -> E '+' T; E -> 'id'",
        &["`T` has no rules"],
    );
    check(
        "S -> aS' | b",
        "S: S -> 'a' S'; S -> 'b'",
        &["`S'` has no rules"],
    );
    check("name -> A | B", "name: name -> 'A'; name -> 'B'", &[]);
}

#[test]
fn overrides() {
    let cut = |symbols| ReadOptions::default().symbols(symbols);
    check_with(
        "S -> a S b | ab",
        &cut(Symbols::Words),
        "S: S -> 'a' S 'b'; S -> 'ab'",
        &[],
    );
    check_with(
        "E -> E+E | id",
        &cut(Symbols::Letters),
        "E: E -> E '+' E; E -> 'i' 'd'",
        &[],
    );
    check_with(
        "S -> aS | e",
        &ReadOptions::default().empty("e"),
        "S: S -> 'a' S; S ->",
        &[],
    );
    check("S -> aS | e", "S: S -> 'a' S; S -> 'e'", &["--empty e"]);
}

#[test]
fn arrows_and_empty_strings() {
    for arrow in ["->", "→", "-->", "=>", "::=", "−>", "− >", "⟶", "⇒", "–>"] {
        for empty in ["", "~", "˜", "ε", "ϵ", "λ", "&", "eps", "epsilon", "''"] {
            check(
                format!("S {arrow} aS | {empty}"),
                "S: S -> 'a' S; S ->",
                &[],
            );
        }
    }
    check(
        "E -> ~ E | E & E | t",
        "E: E -> '~' E; E -> E '&' E; E -> 't'",
        &[],
    );
    check("S -> '~' S | ~", "S: S -> '~' S; S ->", &[]);
    check(
        "O -> + | &",
        "O: O -> '+'; O ->",
        &["`&` is alone in an alternative"],
    );
    check(
        "S -> aSε | b",
        "S: S -> 'a' S 'ε'; S -> 'b'",
        &["`ε` is among other symbols"],
    );
}

#[test]
fn quotes() {
    check(
        r#"E -> E '|' E | "->" | 'E' | '"' | '\' | 'it\'s' | ‘x’ “y”"#,
        r#"E: E -> E '|' E; E -> '->'; E -> 'E'; E -> '"'; E -> '\'; E -> 'it's'; E -> 'x' 'y'"#,
        &[],
    );
    check("E -> E'+'E | x", "E: E -> E '+' E; E -> 'x'", &[]);
    check(
        "S -> \" S \" | x",
        "S: S -> ' S '; S -> 'x'",
        &["between these quotes"],
    );
    refuses("S -> a\nS -> 'open", &[(2, "never closed")]);
}

#[test]
fn layout() {
    let expected = "S: S -> 'a' S; S -> 'b'";
    for text in [
        "S -> a S\n  | b",
        "S -> a S |\n b",
        "S -> a S\n  -> b",
        "S -> a \\\n S | b",
        "1. S -> a S\n2) S -> b",
        "S -> aS; S -> b",
        "- S -> aS\na) S -> b",
        "S -> aS (1)\nS -> b (2)",
        "S -> a S // more\nS -> b   # the end",
        "/* two\n lines */\nS -> a S /* more */ | b  # the last one",
        "%start S\n# comment\nS -> a S | b",
    ] {
        check(text, expected, &[]);
    }
    check(
        "S -> a\n     S | b",
        expected,
        &["more of the alternative above"],
    );
    check(
        "Exercise 4: a simple grammar\n=====\nS -> aS | b",
        expected,
        &["read as a title"],
    );
    check("Start: S\nT -> t\nS -> T", "S: T -> 't'; S -> T", &[]);
    check("My grammar\nS -> aS | b", expected, &["read as a title"]);
    check(
        "S -> a S ;\nS -> b ;",
        expected,
        &["`;` is read as the end of a rule"],
    );
    check(
        "S -> A;\nA -> B;\nB -> b",
        "S: S -> A ';'; A -> B ';'; B -> 'b'",
        &["`;` is not read as the end of a rule"],
    );
    check("S -> a # b | #", "S: S -> 'a' '#' 'b'; S -> '#'", &[]);
    check("S -> a ; S\nS -> b", "S: S -> 'a' ';' S; S -> 'b'", &[]);
}

#[test]
fn marks_with_two_meanings_are_told() {
    check(
        "E -> x | E // E | y",
        "E: E -> 'x'; E -> E",
        &["`// E | y` is read as a comment"],
    );
    check(
        "E -> x || y",
        "E: E -> 'x'; E ->; E -> 'y'",
        &["`||` is read as two bars"],
    );
    check(
        "S -> aS # 1\nS -> b",
        "S: S -> 'a' S '#' '1'; S -> 'b'",
        &["`#` is read as a terminal"],
    );
    check(
        "S -> aS | b.",
        "S: S -> 'a' S; S -> 'b' '.'",
        &["`.` is read as a terminal"],
    );
    check(
        "S -> a # the end",
        "S: S -> 'a'",
        &["`#` is read as the start"],
    );
    for range in ["D -> 0|1|...|9", "D -> [0-9]", "<d> ::= \"0\"..\"9\""] {
        assert!(forest(&grammar(range), "5").is_accepted(), "{range}");
    }
}

#[test]
fn all_faults_come_at_once() {
    refuses(
        "S -> a\nA b -> c\nno arrow here\nS -> a -> b",
        &[
            (2, "not context-free"),
            (3, "no arrow"),
            (4, "second arrow"),
        ],
    );
    refuses(
        "S -> aSBC | abC\nCB -> BC\nbB -> bb\nC -> c",
        &[(2, "not context-free"), (3, "not context-free")],
    );
    for header in ["x,y", "S aSb", "Epsilon: e", "Start symbol is T"] {
        refuses(
            format!("{header}\nS -> a"),
            &[(1, "not a header that is understood")],
        );
    }
}

#[test]
fn warnings_for_any_notation() {
    check("S -> a | a", "S: S -> 'a'", &["written twice"]);
    check("S -> aS", "S: S -> 'a' S", &["language is empty"]);
    check(
        "S -> a | L\nL -> aL",
        "S: S -> 'a'; S -> L; L -> 'a' L",
        &["`L` is useless"],
    );
    check(
        "D -> 0\nS -> D | S+D",
        "D: D -> '0'; S -> D; S -> S '+' D",
        &["starts from `S`, name it with --start"],
    );
}

#[test]
fn sentences() {
    let check = |rules: &str, sentence: &str, expected: &[&str], has_note: bool| {
        let forest = Parser::new(&grammar(rules)).parse(sentence).unwrap();
        assert_eq!(
            (
                forest.terminals().collect::<Vec<_>>(),
                forest.note().is_some()
            ),
            (expected.to_vec(), has_note),
            "{sentence}"
        );
    };
    check(
        "E -> E + E | id",
        " id+id +\tid ",
        &["id", "+", "id", "+", "id"],
        false,
    );
    check("S -> 'ab' | 'a' | 'bc'", "abc", &["a", "bc"], false);
    check("S -> 'ab' 'c' | 'a' 'bc'", "abc", &["ab", "c"], true);
    check("S -> '==' | '='", "= ==", &["=", "=="], false);
    check("S -> 'go' 'a' 'b'", "go ab", &["go", "ab"], false);
    check("S -> 'go' '9' '9' [1.0]", "go 99", &["go", "9", "9"], true);
    check("S -> 'go' 'a' 'b'", "goab", &["go", "a", "b"], false);
    check("S -> a b", "a??b", &["a", "??", "b"], false);
    check(
        "S -> 'in' 'New York'",
        "in  New York",
        &["in", "New York"],
        false,
    );
    check("S -> 'a' ' ' 'a'", "a a", &["a", " ", "a"], false);
    check("S -> 'niño'", "nin\u{303}o", &["niño"], false);
    check("S -> a | ~", "ε", &[], false);
    check("S -> a | ~", "\"\"", &[], false);
    check("S -> e p s", "eps", &[], true);
    check("S -> '~'", "~", &["~"], false);
}
