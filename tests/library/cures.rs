//! Causes of ambiguity, and cures.

use cykforest::{
    Error, Form, Format, Grammar, GrammarBuilder, Limits, Parser, Renderer, Search, Symbol, Verdict,
};
use proptest::prelude::*;
use serde_json::Value;

use crate::oracle::{Oracle, language};
use crate::random_grammars::{config, grammars};
use crate::random_yacc::{files, token_strings, with_precedence};
use crate::{example, grammar};

const LONGEST: usize = 6;

fn verdict(grammar: &Grammar, search: Search) -> Value {
    let verdict = grammar.ambiguity(&search).unwrap();
    Renderer::new(Format::Json)
        .verdict(&verdict)
        .unwrap()
        .parse()
        .unwrap()
}

fn cured(grammar: &Grammar) -> Result<Grammar, Error> {
    Ok(grammar
        .convert(Form::Unambiguous, Limits::default())?
        .grammar()
        .clone())
}

/// The useful rules with the changes that a cure lists.
fn changed(grammar: &Grammar, cure: &Value) -> Grammar {
    let listed = |key: &str| {
        cure[key]
            .as_array()
            .unwrap()
            .iter()
            .map(|rule| rule.as_str().unwrap().to_owned())
    };
    let useful = grammar.convert(Form::Useful, Limits::default()).unwrap();
    let old = useful.grammar().rules().map(|rule| rule.to_string());
    let kept = old.filter(|rule| !listed("removed").any(|removed| removed == *rule));
    let mut builder = GrammarBuilder::new(cure["start"].as_str().unwrap());
    for rule in kept.chain(listed("added")) {
        let (head, body) = rule.split_once(" -> ").unwrap();
        let symbols = body
            .split(' ')
            .filter(|&name| name != "ε")
            .map(|name| match name {
                "a" | "b" => Symbol::Terminal(name),
                _ => Symbol::Nonterminal(name),
            });
        builder.rule(head, symbols);
    }
    builder.build().unwrap()
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_cure_keeps_the_language_and_leaves_its_witness_one_tree(grammar in grammars()) {
        let answer = verdict(&grammar, Search::default().max_length(LONGEST));
        if answer["cure"].is_object() {
            let after = changed(&grammar, &answer["cure"]);
            prop_assert_eq!(language(&after, LONGEST), language(&grammar, LONGEST));
            let witness: Vec<&str> = answer["witness"].as_array().unwrap().iter().map(|own| own.as_str().unwrap()).collect();
            prop_assert_eq!(Oracle::new(&after, &witness).count(), Some(1u8.into()));
        }
    }
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn a_cured_grammar_has_the_sentences_that_precedence_leaves(text in files()) {
        let grammar = with_precedence(&text);
        if let Ok(after) = cured(&grammar) {
            let parsers = [Parser::new(&grammar), Parser::new(&after)];
            for sentence in token_strings(5) {
                let [old, new] = parsers.each_ref().map(|parser| parser.parse_terminals(&sentence).unwrap());
                prop_assert_eq!(new.count().unwrap().to_string(), u8::from(old.is_accepted()).to_string());
            }
        }
    }
}

#[test]
fn each_kind_of_cause_and_the_rules_that_cure_it() {
    let check = |grammar: Grammar, name: &str, added: &str| {
        let answer = verdict(&grammar, Search::default());
        assert_eq!(answer["cause"]["name"], name, "{grammar:?}");
        assert!(
            answer["cure"]["added"]
                .as_array()
                .unwrap()
                .contains(&added.into()),
            "{}",
            answer["cure"]
        );
    };
    check(grammar("E -> E - E | n"), "associativity", "E -> E - E1");
    check(grammar("E -> - E | E ! | n"), "precedence", "E1 -> E1 !");
    check(example("expressions-trap.gra"), "precedence", "F -> - F");
    check(
        example("dangling-else.gra"),
        "dangling else",
        "stmt_1 -> if c then stmt_1 else stmt_1",
    );
    check(
        grammar("S -> if c S T | go\nT -> else S | ~"),
        "dangling else",
        "S1 -> if c S1 else S1",
    );
    check(
        grammar("S -> A A b\nA -> a | ~"),
        "two ways to derive nothing",
        "S -> A b",
    );
    check(grammar("S -> A | x\nA -> S | y"), "cycle", "S -> y");
}

#[test]
fn no_cause_is_named_that_the_witness_does_not_show() {
    for text in [
        "S -> A b | a B\nA -> a\nB -> b",
        "S -> P P\nP -> X X | X\nX -> a",
        "S -> a S | a S b S | a c b c | c",
    ] {
        assert_eq!(
            verdict(&grammar(text), Search::default())["cause"],
            Value::Null,
            "{text}"
        );
    }
}

#[test]
fn the_textbooks_answers() {
    let check =
        |text: &str, expected: &str| assert_eq!(cured(&grammar(text)).unwrap(), grammar(expected));
    let levels = "E -> E + E1 | E1\nE1 -> E1 * E2 | E2\nE2 -> ( E ) | id";
    check("E -> E + E | E * E | ( E ) | id", levels);
    check("E -> E * E | E + E | ( E ) | id", levels);
    check(
        "%left *\n%right +\nE -> E + E | E * E | x",
        "E -> E * E1 | E1\nE1 -> E2 + E1 | E2\nE2 -> x",
    );
    check("%nonassoc <\nE -> E < E | x", "E -> E1 < E1 | E1\nE1 -> x");
    check("S -> S S | ( S ) | ~", "S -> ( S ) S | ~");
    check(
        "S -> I | while S | go\nI -> if S | if S else S",
        "S -> if S | if S1 else S | while S | go\nS1 -> if S1 else S1 | while S1 | go",
    );
    check("S -> a S | S a | a", "S -> a S2\nS2 -> a S2 | ~");
}

#[test]
fn an_extended_grammar_is_spelled_out_and_cured() {
    let after = cured(&grammar("list = item* item* ;\nitem = \"x\" ;")).unwrap();
    assert!(matches!(
        after.ambiguity(&Search::default()).unwrap(),
        Verdict::Unambiguous { .. }
    ));
    assert!(Parser::new(&after).check("x x x").unwrap().is_accepted());
}

#[test]
fn an_inherent_ambiguity_is_refused_with_a_witness() {
    let inherent =
        grammar("S -> X C | A Y\nX -> a X b | ~\nY -> b Y c | ~\nA -> a A | ~\nC -> c C | ~");
    let Err(Error::Refused(reason)) = cured(&inherent) else {
        panic!()
    };
    assert!(
        reason.contains("no cure is known for the two trees of a b c"),
        "{reason}"
    );
}
