//! Precedence, and the rest of what a Bison file says.

use std::ops::Range;

use cykforest::{
    Count, Error, Form, Format, Grammar, Notation, Parser, ReadOptions, Renderer, Rule, Search,
    Semiring, Verdict,
};
use proptest::prelude::*;

use crate::random_grammars::config;
use crate::random_yacc::{files, token_strings, with_precedence};
use crate::reading::check_with;
use crate::{forest, grammar};

const CALCULATOR: &str = "%nonassoc <\n%left + -\n%left *\n%precedence minus\n%right ^\n\
                          E -> E < E | E + E | E - E | E * E | E ^ E | - E %prec minus | x";

fn trees(grammar: &Grammar, sentence: &str) -> Vec<String> {
    let forest = forest(grammar, sentence);
    let bracketed = |tree: Result<cykforest::Tree, _>| {
        tree.unwrap()
            .to_string()
            .replace("(E x)", "x")
            .replace("(E ", "(")
    };
    forest.trees().map(bracketed).collect()
}

fn count(grammar: &Grammar, sentence: &str) -> String {
    forest(grammar, sentence).count().unwrap().to_string()
}

/// Counts the trees whose rules are all the user's.
struct OwnRules<'g>(&'g Grammar);

impl Semiring for OwnRules<'_> {
    type Value = usize;
    fn zero(&self) -> usize {
        0
    }
    fn one(&self) -> usize {
        1
    }
    fn add(&self, left: usize, right: usize) -> usize {
        left + right
    }
    fn multiply(&self, left: usize, right: &usize) -> usize {
        left * right
    }
    fn rule(&self, rule: Rule<'_>, _: Range<usize>) -> usize {
        self.0
            .rules()
            .nth(rule.index())
            .is_some_and(|own| own.to_string() == rule.to_string())
            .into()
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn every_query_sees_the_same_trees(text in files()) {
        let grammar = with_precedence(&text);
        let parser = Parser::new(&grammar);
        let verdict = grammar.ambiguity(&Search::default().max_length(4)).unwrap();
        for sentence in token_strings(4) {
            let forest = parser.parse_terminals(&sentence).unwrap();
            prop_assert_eq!(parser.check(&sentence.join(" ")).unwrap().is_accepted(), forest.is_accepted());
            let is_ambiguous = !forest.places(1).unwrap().is_empty();
            prop_assert!(!is_ambiguous || matches!(verdict, Verdict::Ambiguous(_)), "{:?}", sentence);
            let Count::Finite(count) = forest.count().unwrap() else {
                prop_assert!(is_ambiguous && forest.cycle().unwrap().is_some());
                continue;
            };
            let trees: Vec<_> = forest.trees().map(Result::unwrap).collect();
            prop_assert_eq!(count.to_string(), trees.len().to_string());
            prop_assert_eq!(is_ambiguous, trees.len() > 1);
            prop_assert_eq!(forest.fold(&OwnRules(&grammar)).unwrap(), trees.len());
            prop_assert_eq!(forest.nth(trees.len().saturating_sub(1) as u64).unwrap(), trees.last().cloned());
            let walk = forest.walk().unwrap();
            prop_assert!(walk.nodes().all(|node| ["e", "t"].contains(&node.unwrap().symbol().name())));
        }
    }
}

#[test]
fn plain_rules_always_apply_their_levels() {
    let calculator = grammar(CALCULATOR);
    assert_eq!(trees(&calculator, "x-x-x*x"), ["((x - x) - (x * x))"]);
    assert_eq!(trees(&calculator, "-x^x^x*x"), ["((- (x ^ (x ^ x))) * x)"]);
    assert_eq!(count(&grammar("%left +*\nE->E+E|E*E|x"), "x+x*x"), "1");
    assert_eq!(
        trees(&grammar("%left '+', '*'\nE->E+E|E*E|x"), "x+x*x"),
        ["((x + x) * x)"]
    );
    assert_eq!(
        count(&grammar("%precedence +\nE -> E + E | x"), "x+x+x+x"),
        "5"
    );
    let with_patterns = grammar("%token x /[0-9]+/\n%left +\nE -> E + E | x");
    assert_eq!(count(&with_patterns, "1+22+333"), "1");
}

#[test]
fn a_long_sentence_with_one_conflict_left() {
    let statements = grammar("%left +\nS -> if S | if S else S | E\nE -> E + E | x");
    assert_eq!(
        count(
            &statements,
            &format!("if if x else x{}", "+x".repeat(20_000))
        ),
        "2"
    );
}

#[test]
fn a_rejection_tells_what_precedence_did() {
    let reason = |rules: &str, sentence: &str| {
        Renderer::new(Format::Text)
            .rejection(&forest(&grammar(rules), sentence))
            .unwrap()
    };
    assert!(reason(CALCULATOR, "x<x+x<x").contains("%nonassoc forbids `<` after E -> E < E"));
    assert!(reason(CALCULATOR, "x+*").ends_with("expected `-` or `x`\n"));
    let eager = "%left a\nS -> A a b | a a c\nA -> a";
    assert!(reason(eager, "a a c").contains("precedence rules out every tree"));
    let rejected = forest(&grammar(CALCULATOR), "x<x<x");
    let rejection = rejected.rejection().unwrap();
    assert!(
        rejection.at() == 3
            && rejection.could_end()
            && rejection.expected().eq(["+", "-", "*", "^"])
    );
}

#[test]
fn writing_keeps_precedence_or_says_that_it_does_not() {
    let calculator = grammar(CALCULATOR);
    for notation in [Notation::Gra, Notation::Yacc] {
        let writing = calculator.write(notation).unwrap();
        assert!(writing.warnings().is_empty());
        assert_eq!(
            trees(&with_precedence(writing.text()), "-x*x<x"),
            trees(&calculator, "-x*x<x")
        );
    }
    assert!(
        calculator.write(Notation::Bnf).unwrap().warnings()[0]
            .message()
            .contains("precedence is dropped")
    );
    let normal = calculator
        .convert(Form::Chomsky, Default::default())
        .unwrap();
    assert!(
        normal.warnings()[0]
            .message()
            .contains("precedence is dropped")
    );

    let aliased = grammar("%token N PLUS \"+\"\n%left PLUS\n%%\ne: e \"+\" e | N;");
    assert_eq!(
        count(
            &with_precedence(aliased.write(Notation::Yacc).unwrap().text()),
            "N + N + N"
        ),
        "1"
    );
    assert_eq!(
        count(
            &grammar(aliased.write(Notation::Gra).unwrap().text()),
            "N PLUS N PLUS N"
        ),
        "2"
    );
}

#[test]
fn faulty_levels_are_told() {
    let check = |text: &str, warnings: &[&str]| {
        check_with(
            text,
            &ReadOptions::default(),
            "E: E -> E '+' E; E -> 'x'",
            warnings,
        )
    };
    check(
        "%left plus\nE -> E + E | x",
        &["`plus` has a precedence, but is no terminal"],
    );
    check("%left +\n%right +\nE -> E + E | x", &["two levels"]);
    check(
        "%left +\nE -> E + E %prec high | x",
        &["`high`, which has no level"],
    );
    assert!(matches!(
        "%input chars\n%left +\nE -> E + E | x".parse::<Grammar>(),
        Err(Error::Invalid(_))
    ));
}

#[test]
fn what_bison_takes() {
    let check = |text: &str, expected: &str, warnings: &[&str]| {
        check_with(text, &ReadOptions::default(), expected, warnings)
    };
    check(
        "%{\n%}\n%expect 0\n%name_prefix=\"x\"\n%%\ns: 'a';",
        "s: s -> 'a'",
        &[],
    );
    check(
        "%token A, B\n%%\n#line 3 \"x.y\"\ns[ r ]: A, B[ b ] | YYerror;",
        "s: s -> 'A' 'B'; s -> 'error'",
        &[],
    );
    check(
        "%token '+' \"plus\"\n%%\ns: \"plus\" '\\x0041';",
        "s: s -> '+' 'A'",
        &[],
    );
    check(
        "%start a b\n%%\na: 'a'; b: 'b';",
        "a: a -> 'a'; b -> 'b'",
        &["several start symbols"],
    );
    check(
        "%tokens A\n%%\ns: 'a';",
        "s: s -> 'a'",
        &["no directive of Bison's"],
    );
    check(
        "%token A\n%start <unit> s\n%%\ns:\n | A { () }\n | { () }",
        "s: s -> 'A'; s ->",
        &[],
    );
    let menhir = "%token A\n%start <unit> s\n%%\ns: x = list(A) { x }".parse::<Grammar>();
    assert!(menhir.unwrap_err().to_string().contains("Menhir"));
}

#[test]
fn the_end_token_need_not_be_typed() {
    for text in [
        "%%\ns: 'a' YYEOF;",
        "%token END 0\n%%\ns: 'a' END | 'b' YYEOF;",
    ] {
        let forest = forest(&grammar(text), "a");
        assert!(forest.is_accepted());
        assert_eq!(forest.bytes(1..2), Some(1..1));
    }
    assert_eq!(
        count(&grammar("%token END 0\n%%\ns: 'a' END;"), "a END"),
        "1"
    );
}

#[test]
fn rules_that_differ_only_in_their_actions_are_two() {
    let different = grammar("%%\ns: 'a' { one(); } | 'a' { two(); };");
    assert_eq!(trees(&different, "a"), ["(s a)", "(s a)"]);
    let same = "%left '+'\n%%\ne: e '+' e | e '+' e | 'x';";
    assert_eq!(count(&grammar(same), "x+x"), "1");
    assert_eq!(count(&with_precedence(same), "x+x+x"), "4");
}

#[test]
fn an_action_inside_a_rule_counts_in_the_lr_verdicts() {
    let early = grammar("%%\ns: { x(); } 'a' 'b' | 'a' 'c' { y(); };");
    assert_eq!(
        early.properties(Default::default()).unwrap().is_lalr1(),
        Some(false)
    );
    assert_eq!(trees(&early, "ab"), ["(s a b)"]);
    let Verdict::Unambiguous { reason, .. } = early.ambiguity(&Search::default()).unwrap() else {
        panic!()
    };
    assert!(reason.contains("but for the actions"), "{reason}");
}

#[test]
fn the_conflicts_that_are_left_come_in_groups() {
    let unranked =
        grammar("%left + -\nE -> E + E | E - E | E * E | if E | if E else E %prec + | x");
    let Verdict::Ambiguous(witness) = unranked.ambiguity(&Search::default()).unwrap() else {
        panic!()
    };
    let sentence: Vec<&str> = witness.terminals().collect();
    assert_eq!(count(&unranked, &sentence.join(" ")), "2");
    assert!(witness.conflicts().unwrap().shift_reduce() > 1);
    let text = Renderer::new(Format::Text)
        .verdict(&Verdict::Ambiguous(witness))
        .unwrap();
    assert!(text.contains("in 1 group."), "{text}");
}
