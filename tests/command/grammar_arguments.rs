//! A grammar given as an argument, and what is said of a grammar in JSON.

use serde_json::{Value, json};

use crate::Desk;

#[test]
fn an_argument_with_an_arrow_is_the_grammar_unless_it_is_a_file() {
    let desk = Desk::new();
    assert_eq!(
        desk.run("count 'S -> aS | T; T -> b.y' ab.y").out,
        "1\tab.y\n"
    );
    assert_eq!(desk.run(r"count 'S -> aT\nT -> b' ab").out, "1\tab\n");
    assert_eq!(desk.run("count 'S:aS|b' ab").out, "1\tab\n");
    assert_eq!(desk.run("compare 'S -> a' 'S -> a | b'").code, 1);
    assert!(
        desk.run("check missing.gra a")
            .errors
            .contains("cannot read")
    );
    if cfg!(unix) {
        let desk = desk.with("S->a", "S -> b");
        assert_eq!(desk.run("count 'S->a' b").out, "1\tb\n");
    }
}

#[test]
fn every_json_answer_has_the_warnings_of_its_grammar() {
    let desk = Desk::new()
        .with("doubtful.gra", "// {\nS -> aS | #")
        .with("plain.gra", "S -> aS | ~\nU -> a")
        .with("two.txt", "a#\nb");
    let warning = json!({ "message": "`#` is not read as the empty string", "line": 2 });
    for (command, objects) in [
        ("check G --file two.txt", 2),
        ("count G --file two.txt --quiet", 2),
        ("tree G --file two.txt", 2),
        ("derive G --file two.txt", 2),
        ("forest G a", 1),
        ("table G a", 1),
        ("ambiguity G", 1),
        ("info G", 1),
        ("convert G --to cnf", 1),
        ("generate G", 1),
    ] {
        for (file, expected) in [
            ("doubtful.gra", json!([warning])),
            ("plain.gra", Value::Null),
        ] {
            let run = desk.run(&format!("{} --format json", command.replace('G', file)));
            let warnings = |line: &str| line.parse::<Value>().unwrap()["warnings"].take();
            let found: Vec<Value> = run.out.lines().map(warnings).collect();
            assert_eq!(found, vec![expected; objects], "{command}");
        }
    }
    let compared = desk.run("compare plain.gra doubtful.gra --format json").out;
    assert_eq!(
        compared.parse::<Value>().unwrap()["warnings"][0]["grammar"],
        2
    );
}
