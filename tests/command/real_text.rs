//! Sentences that are text: `--input`, `--text`, `--token` and `--skip`.

use serde_json::{Value, json};

use crate::Desk;

const YACC: &str = "%token NUM \"number\" PLUS \"+\" ID\n%%\n\
                    lines : %empty | lines sum '\\n' ;\nsum : sum PLUS atom | atom ;\n\
                    atom : NUM | ID | \"nil\" ;\n";

fn json_of(desk: &Desk, arguments: &str) -> Value {
    let run = desk.run(&format!("{arguments} --format json"));
    run.out.parse().unwrap_or_else(|_| panic!("{run:?}"))
}

#[test]
fn a_yacc_grammar_reads_a_program() {
    let desk = Desk::new()
        .with("g.y", YACC)
        .with("good", "1 + nil /* a */ + /* b */ nile\r\nnumber\n")
        .with("bad", "é + 1\n  1 2\n");
    let lexer = r"--token 'NUM=[0-9]+|[0-9]+\.[0-9]+' --token 'ID=\w+' --skip '/\*.*?\*/'";
    let tree = desk
        .run(&format!("tree g.y {lexer} --text good --format brackets"))
        .out;
    let first = r#"(sum (sum (sum (atom NUM:1)) + (atom nil)) + (atom ID:nile)) "\n""#;
    assert!(tree.contains(first) && tree.contains("ID:number"), "{tree}");
    assert_eq!(
        json_of(&desk, &format!("count g.y {lexer} '2.5\n'"))["count"],
        "1"
    );

    let run = desk.run(&format!("check g.y {lexer} --text good --text bad"));
    assert_eq!(run.code, 1);
    insta::assert_snapshot!(run.out, @r"
    accepted  good
    rejected  bad, line 2, column 5: found `2`, expected `\n` or `PLUS`
                1 2
                  ^
    ");
}

#[test]
fn a_leaf_has_its_terminal_its_text_and_its_bytes() {
    let desk = Desk::new().with("g.ebnf", "s ::= [à-ÿ] 'ab'");
    let leaves = json!([
        { "terminal": "[à-ÿ]", "span": [0, 1], "text": "é", "bytes": [0, 2] },
        { "terminal": "a", "span": [1, 2], "bytes": [2, 3] },
        { "terminal": "b", "span": [2, 3], "bytes": [3, 4] },
    ]);
    assert_eq!(
        json_of(&desk, "tree g.ebnf éab")["trees"][0]["children"],
        leaves
    );
    assert_eq!(
        desk.run("tree g.ebnf éab --format brackets").out,
        "(s éab)\n"
    );
    assert_eq!(
        json_of(&desk, "check g.ebnf x")["rejection"]["expected"],
        json!(["[à-ÿ]"])
    );
    assert_eq!(
        json_of(&desk, "check g.ebnf é")["rejection"]["expected"],
        json!(["ab"])
    );
    // Nothing is normalised.
    assert_eq!(desk.run("check g.ebnf e\u{301}ab").code, 1);
}

#[test]
fn a_keyword_and_a_token_may_share_a_name() {
    let rules = "s = 'string' name | string ;\nstring = letter { letter } ;\nletter = 'z' ;";
    let desk = Desk::new().with("g.ebnf", rules);
    let lexer = r#"--token 'string="[^"]*"' --token 'name=[a-z]+'"#;
    let plain = desk.run(&format!("convert g.ebnf {lexer}"));
    assert_eq!(plain.errors, "");
    let desk = desk.with("plain.gra", &plain.out);
    for grammar in [&format!("g.ebnf {lexer}"), "plain.gra"] {
        let run = desk.run(&format!(r#"count {grammar} 'string x' '"string"' string"#));
        assert!(
            run.out.lines().map(|line| &line[..1]).eq(["1", "1", "0"]),
            "{run:?}"
        );
    }
}

#[test]
fn plain_rules_can_take_exact_text() {
    let desk = Desk::new()
        .with("g.gra", "S -> 'go' ' ' N | '//' | ~")
        .with("lines", "go 12\r\n\r\n//\ngo  1\n");
    let run = desk.run("count g.gra --input chars --token 'N=[0-9]+' --file lines");
    assert_eq!(run.out, "1\tgo 12\n1\tε\n1\t//\n0\tgo  1\n");
    let weighted = "'S -> \"ab\" S [0.5] | \"a\" [0.5]' --input chars aba";
    assert_eq!(
        json_of(&desk, &format!("probability {weighted}"))["probability"],
        0.25
    );
    assert_eq!(
        json_of(&desk, &format!("tree --best {weighted}"))["trees"][0]["probability"],
        0.25
    );
}

#[test]
fn a_witness_is_a_text() {
    let desk = Desk::new().with("g.gra", "%token id /[a-z]+/\nE -> E 'a' E | id");
    let witness = &json_of(&desk, "ambiguity g.gra")["witness"];
    assert_eq!(*witness, json!(["b", "a", "b", "a", "b"]));
    assert_eq!(desk.run("generate g.gra --limit 2").out, "b\nb a b\n");
    let report = desk.run("ambiguity 's = *LF *LF'").out;
    assert!(
        report.contains(r"two trees: $'\n'") && report.contains(r"*LF takes ε; *LF takes '\n'"),
        "{report}"
    );
    let different = json_of(
        &desk,
        "compare 's ::= [a-z]+' 's ::= [a-km-z]+' --from ebnf",
    );
    assert_eq!(different["witness"], json!(["l"]));
    assert_eq!(
        desk.run("compare 's ::= [0-1] \"ab\"' 'S -> 0ab | 1ab'")
            .code,
        0
    );
}

#[test]
fn info_prints_a_grammar_that_reads_back() {
    let desk = Desk::new();
    for example in ["grammars/settings.abnf", "grammars/calculator.ebnf"] {
        let info = desk.run(&format!("info {example} --format json")).out;
        std::fs::write(desk.path("info.json"), info).unwrap();
        let run = desk.run(&format!("compare {example} info.json --max-length 5"));
        assert_eq!((run.code, &*run.errors), (0, ""));
    }
    let info = json_of(&desk, "info grammars/calculator.ebnf");
    assert_eq!(
        (&info["ll1"], &info["left_recursive"]),
        (&json!(true), &json!([]))
    );
    assert_eq!(
        info["nonterminals"],
        json!(["program", "statement", "expression", "term", "factor"])
    );
}

#[test]
fn what_cannot_be_used_is_named() {
    let desk = Desk::new()
        .with("g.gra", "S -> a n\n%skip /(/")
        .with("long", &"a".repeat(100_000));
    std::fs::write(desk.path("latin"), b"a\ncaf\xe9").unwrap();
    for (arguments, message) in [
        ("check g.gra a", "g.gra:2:8"),
        ("check 'S -> a n' a --token n", "a name and a pattern"),
        (
            "check 'S -> a n' a --token 'n=[a'",
            "unclosed character class",
        ),
        (
            "check 'S -> a n' a --input chars --skip x",
            "nothing is skipped",
        ),
        ("check 'S -> a n' --text latin", "not UTF-8 in line 2"),
        (
            "check 'S -> a n' --token 'n=a*b' --text long --max-work 1M",
            "--max-work",
        ),
        ("convert 'S -> a' --format abnf", "only read"),
    ] {
        let run = desk.run(arguments);
        assert!(
            run.code == 2 && run.errors.contains(message),
            "{arguments}: {run:?}"
        );
    }
    assert!(
        desk.run("check 'S -> a' a --token nmae=x")
            .errors
            .contains("no rule uses")
    );
}
