//! Options, exit codes and the JSON that scripts read.

use serde_json::{Value, json};

use crate::{Desk, finish};

fn desk() -> Desk {
    Desk::new()
        .with("pairs.gra", "S -> S S | a")
        .with("loop.gra", "S -> S | a")
        .with("xyz.gra", "S -> x y z")
}

/// The keys of `expected` have those values.
#[track_caller]
fn check(arguments: &str, code: i32, expected: Value) {
    let answer: Value = desk()
        .run(&format!("{arguments} --format json"))
        .answers(code)
        .parse()
        .unwrap();
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(answer[key], *value, "{key} of {answer}");
    }
}

#[test]
fn json_keys_and_exit_codes() {
    let leaf = json!({ "terminal": "a", "span": [0, 1], "bytes": [0, 1] });
    let tree = json!({ "symbol": "S", "span": [0, 1], "children": [leaf] });
    let rejection = json!({ "at": 1, "found": "z", "line": 1, "column": 2, "expected": ["y"], "could_end": false });
    check(
        "check xyz.gra xz",
        1,
        json!({ "sentence": "xz", "accepted": false, "rejection": rejection }),
    );
    check(
        "count xyz.gra xz",
        0,
        json!({ "sentence": "xz", "accepted": false, "count": "0" }),
    );
    check(
        "count loop.gra a",
        0,
        json!({ "accepted": true, "count": "infinite" }),
    );
    check(
        "tree pairs.gra a",
        0,
        json!({ "accepted": true, "trees": [tree], "more": false }),
    );
    check(
        "tree loop.gra a --limit 1",
        0,
        json!({ "trees": [tree], "more": true, "cycle": ["S", "S"] }),
    );
    check("tree pairs.gra aaa --nth 2", 0, json!({ "more": false }));
    check(
        "tree xyz.gra xz",
        1,
        json!({ "accepted": false, "trees": [], "more": false, "rejection": rejection }),
    );
    check(
        "derive pairs.gra aa --rightmost",
        0,
        json!({ "derivations": [[["S"], ["S", "S"], ["S", "a"], ["a", "a"]]] }),
    );
    check(
        "forest xyz.gra xz",
        1,
        json!({ "accepted": false, "root": null, "nodes": [] }),
    );
    check(
        "table pairs.gra aa",
        0,
        json!({ "accepted": true, "tokens": ["a", "a"], "rows": [[["S"], ["S"]], [["S"]]] }),
    );
    check(
        "ambiguity pairs.gra aa",
        0,
        json!({ "verdict": "unambiguous", "count": "1", "places": [] }),
    );
    check(
        "ambiguity pairs.gra b",
        1,
        json!({ "verdict": "rejected", "count": "0" }),
    );
    check(
        "ambiguity pairs.gra",
        1,
        json!({ "verdict": "ambiguous", "witness": ["a", "a", "a"], "shortest": true }),
    );
    check(
        "ambiguity pairs.gra --max-length 2",
        3,
        json!({ "verdict": "unknown", "searched_length": 2 }),
    );
    check(
        "ambiguity grammars/expressions.gra",
        0,
        json!({ "verdict": "unambiguous", "reason": "LR(1)" }),
    );
    check(
        "generate grammars/anbn.gra --limit 2",
        0,
        json!({ "sentences": [[], ["a", "b"]] }),
    );
    check(
        "generate xyz.gra --max-length 2",
        0,
        json!({ "sentences": [] }),
    );
    check(
        "generate pairs.gra --random 1 --length 2 --seed 5",
        0,
        json!({ "sentences": [["a", "a"]] }),
    );
    check(
        "compare loop.gra pairs.gra",
        1,
        json!({ "verdict": "different", "witness": ["a", "a"], "only_in": 2 }),
    );
    check(
        "compare pairs.gra pairs.gra --max-length 12",
        0,
        json!({ "verdict": "no-difference", "searched_length": 12 }),
    );
    let rules = json!([
        { "head": "S", "body": [{ "symbol": "S" }] },
        { "head": "S", "body": [{ "terminal": "a" }] },
    ]);
    check(
        "info loop.gra",
        0,
        json!({
            "start": "S",
            "rules": rules,
            "cyclic": ["S"],
            "language": "finite",
            "lr1": false,
        }),
    );
    check(
        "convert loop.gra --to no-unit",
        0,
        json!({ "start": "S", "rules": [rules[1]] }),
    );
}

#[test]
fn an_infinite_forest_refuses_all_and_sample() {
    for choice in ["--all", "--sample 2"] {
        desk()
            .run(&format!("tree loop.gra a {choice}"))
            .fails_with("the cycle S => S");
    }
}

#[test]
fn the_extension_chooses_the_format() {
    let desk = desk();
    for (arguments, name, start) in [
        ("tree pairs.gra a", "a.svg", "<svg"),
        ("tree pairs.gra a", "a.dot", "digraph"),
        ("tree pairs.gra a", "a.tex", "% Needs"),
        ("tree pairs.gra a --format brackets", "b.svg", "(S a)"),
        ("table pairs.gra a", "a.md", "| |"),
        ("count pairs.gra a", "a.json", "{"),
        ("convert pairs.gra", "a.y", "%start"),
        ("explore pairs.gra a", "a.html", "<!doctype"),
    ] {
        desk.run(&format!("{arguments} -o {name}")).answers(0);
        assert!(desk.read(name).starts_with(start), "{name}");
    }
    desk.run("info pairs.gra -o c.svg")
        .fails_with("cannot write a .svg file");
}

#[test]
fn sentences_from_files_and_standard_input() {
    let desk = desk()
        .with("one.txt", "// note\naa\n")
        .with("two.txt", "a\naa\n")
        .with("minus.gra", "S -> - S | -");
    assert_eq!(
        desk.run("tree pairs.gra --file one.txt --format brackets")
            .answers(0),
        "(S (S a) (S a))\n"
    );
    assert_eq!(
        finish(
            &mut desk.command("tree pairs.gra - --format brackets"),
            "a\n"
        )
        .answers(0),
        "(S a)\n"
    );
    assert_eq!(
        finish(&mut desk.command("count - aaa"), "S -> SS | a").answers(0),
        "2\taaa\n"
    );
    assert_eq!(
        desk.run("count minus.gra '- -' -- - ---").answers(0),
        "1\t- -\n1\t-\n1\t---\n"
    );
    desk.run("forest pairs.gra --file two.txt")
        .fails_with("more than one sentence");
    assert!(
        desk.run("check pairs.gra two.txt")
            .errors
            .contains("use --file two.txt")
    );
}

#[test]
fn a_difference_that_is_only_in_the_cut_is_pointed_out() {
    let desk = desk()
        .with("words.gra", "S -> go on")
        .with("letters.gra", "S -> g o o n");
    assert!(
        desk.run("compare words.gra letters.gra")
            .errors
            .contains("--symbols letters")
    );
    desk.run("compare words.gra letters.gra --symbols letters")
        .answers(0);
}

#[test]
fn quiet_drops_warnings_but_not_errors() {
    let desk = desk().with("twice.gra", "S -> a | a");
    assert!(desk.run("check twice.gra a").errors.contains("twice"));
    desk.run("check twice.gra a --quiet").answers(0);
    desk.run("check twice.gra a --quiet --from yacc")
        .fails_with("has no place here");
}

#[test]
fn a_narrow_terminal_gets_an_outline_unless_a_drawing_is_asked_for() {
    let desk = desk();
    let narrow = |arguments: &str| {
        finish(
            desk.command(&format!("tree grammars/anbn.gra aabb {arguments}"))
                .env("COLUMNS", "10"),
            "",
        )
    };
    assert!(narrow("").errors.contains("outline") && narrow("").out.starts_with("S\n+- a"));
    assert!(narrow("--format ascii").answers(0).starts_with("        S"));
}

#[test]
fn a_limit_names_its_flag_and_the_flag_raises_it() {
    let count = format!("count pairs.gra {}", "a".repeat(60));
    desk()
        .run(&format!("{count} --max-digits 10"))
        .fails_with("--max-digits");
    desk().run(&format!("{count} --max-digits 1k")).answers(0);
}

#[test]
fn completions_and_manual_pages() {
    assert!(
        desk()
            .run("completions bash")
            .answers(0)
            .contains("--rightmost")
    );
    assert!(desk().run("man").answers(0).contains(".TH cykforest 1"));
    assert!(desk().run("man derive").answers(0).contains("rightmost"));
}
