//! Each notation's reader, the bytes of files, and grammars built in code.

use std::ops::Range;

use cykforest::Symbol::{Nonterminal, Terminal};
use cykforest::{
    Error, Form, Format, Grammar, GrammarBuilder, Limits, Notation, Parser, Position, ReadOptions,
    Renderer, SentenceLines,
};

use crate::{grammar, project_file, spelled};

/// `warnings` has a part of each message, in order.
pub(crate) fn check_with(
    text: impl AsRef<[u8]>,
    options: &ReadOptions,
    expected: &str,
    warnings: &[&str],
) {
    let shown = String::from_utf8_lossy(text.as_ref());
    let reading = Grammar::read(text.as_ref(), options)
        .unwrap_or_else(|error| panic!("{error}\nin\n{shown}"));
    assert_eq!(spelled(reading.grammar()), expected, "in\n{shown}");
    let said: Vec<String> = reading.warnings().iter().map(ToString::to_string).collect();
    assert!(
        said.len() == warnings.len()
            && said
                .iter()
                .zip(warnings)
                .all(|(said, part)| said.contains(part)),
        "{said:#?}\nin\n{shown}"
    );
}

pub(crate) fn check(text: impl AsRef<[u8]>, expected: &str, warnings: &[&str]) {
    check_with(text, &ReadOptions::default(), expected, warnings);
}

/// `errors` has each error's line (0 for none) and a part of its message.
pub(crate) fn refuses(text: impl AsRef<[u8]>, errors: &[(usize, &str)]) {
    let shown = String::from_utf8_lossy(text.as_ref());
    let Err(Error::Invalid(found)) = Grammar::read(text.as_ref(), &ReadOptions::default()) else {
        panic!("not refused:\n{shown}")
    };
    let fits = found.iter().zip(errors).all(|(error, (line, part))| {
        error.line().unwrap_or(0) == *line
            && error.message().contains(part)
            && error.help().is_some()
    });
    assert!(
        fits && found.len() == errors.len(),
        "{found:#?}\nin\n{shown}"
    );
}

fn file(name: &str) -> Vec<u8> {
    std::fs::read(project_file("tests/files").join(name)).unwrap()
}

#[test]
fn one_grammar_in_every_notation_is_told_from_its_content() {
    let expected = grammar("S -> L | S , L\nL -> x | ( S ) | ~");
    for (name, notation) in [
        ("list.gra", Notation::Gra),
        ("list-counted.gra", Notation::Counted),
        ("list.jff", Notation::Jflap),
        ("list.jflap", Notation::Jflap),
        ("list.cfg", Notation::Nltk),
        ("list.bnf", Notation::Bnf),
        ("list.y", Notation::Yacc),
        ("list.json", Notation::Json),
    ] {
        let reading = Grammar::read(&file(name), &ReadOptions::default())
            .unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(
            (reading.grammar(), reading.notation(), reading.warnings()),
            (&expected, notation, &[][..]),
            "{name}"
        );
    }
}

#[test]
fn counted() {
    let expected = "S: S -> '0' S; S -> A; A -> '1'; A ->";
    for text in [
        "2\n0\n1\n2\nS\nA\nS\n4\nS -> 0S\nS -> A\nA -> 1\nA -> ~",
        "// comment\n2\n0\n1\n2\nS\nA\n4\nS 0S\nS A\nA 1\nA &",
        "2\n0 1\n2\nS A\nS -> 0S | A\nA -> 1 | ~",
        "2\n{0, 1}\n2\nS, A\n2\nS -> 0 S | A\nA -> 1 | ε",
        "3\n0\n1\n~\n2\nA\nS\nS\n4\nS --> 0S\nS --> A\nA --> 1\nA --> ~",
    ] {
        check(text, expected, &[]);
    }
    check(
        "3\n0\n1\n2\nS\nA\n5\nS 0S\nS A\nA 1\nA &",
        expected,
        &[
            "line 1: 3 terminals declared, and 2 found",
            "line 7: 5 rules declared, and 4 found",
        ],
    );
    check(
        "2\n0\n1\n1\nS\n4\nS 0S\nS A\nA 1\nA &",
        expected,
        &["line 9: `A` is not declared"],
    );
    check(
        "1\n0\n2\nS\nA\n4\nS 0S\nS A\nA 1\nA &",
        expected,
        &["line 9: `1` is not declared"],
    );
    check(
        "2\n0\n1\n2\nS\nA\n4\nS 0S\nS A\nthe rest is easy\nA 1\nA &",
        expected,
        &["line 10: this line is not a rule"],
    );
    check(
        "1\nS\n1\na\n1\nS a",
        "S: S -> 'a'",
        &["listed before the terminals"],
    );
    check(
        "1\na\n3\nS\nZ(X,Y)\nZa\n3\nS -> ZaZ(X,Y)\nZ(X,Y) -> a\nZa -> a",
        "S: S -> Za Z(X,Y); Z(X,Y) -> 'a'; Za -> 'a'",
        &[],
    );
    refuses("1\na\n1\nS\n1\nS -> aQR", &[(6, "`QR` is not declared")]);
    refuses("1\na\n1\nS\n2\nS -> a\naS -> a", &[(7, "not context-free")]);
    let told = ReadOptions::default().notation(Notation::Counted);
    let error = Grammar::read(b"3\nS -> a", &told).unwrap_err();
    assert!(error.to_string().contains("lists of symbols are missing"));
}

#[test]
fn jflap() {
    let file = |productions: &[(&str, &str)]| {
        let rules: String = productions
            .iter()
            .map(|(left, right)| {
                format!("<production><left>{left}</left><right>{right}</right></production>\n")
            })
            .collect();
        format!("<structure><type>grammar</type>\n{rules}</structure>")
    };
    check(
        file(&[("E", "&lt;E&amp;"), ("E", "")]),
        "E: E -> '<' E '&'; E ->",
        &[],
    );
    let disputed = file(&[("P", "S"), ("S", "a")]);
    let note = "line 2: the start symbol is `P`, as in JFLAP 7; JFLAP 8 starts this file at `S`";
    check(&disputed, "P: P -> S; S -> 'a'", &[note]);
    let chosen = ReadOptions::default().start("P");
    check_with(&disputed, &chosen, "P: P -> S; S -> 'a'", &[]);
    check(file(&[("S", "λ")]), "S: S ->", &["line 2: the typed `λ`"]);
    refuses(
        file(&[("S", "a"), ("aS", "b"), ("b", "c")]),
        &[(3, "not context-free"), (4, "not context-free")],
    );
    refuses(
        "<?xml version=\"1.0\"?>\n<structure><type>pda</type></structure>",
        &[(2, "pushdown automaton")],
    );
    refuses(
        "<structure>\n<type>grammar</typo>",
        &[(2, "not well-formed")],
    );
}

#[test]
fn nltk() {
    check(
        "%start S\nb -> 'b'\nS -> b \"it's\" \\\n | NP/x |\nNP/x -> 'S'",
        "S: b -> 'b'; S -> b 'it's'; S -> NP/x; S ->; NP/x -> 'S'",
        &[],
    );
    check(
        "S -> NP VP | NP\nNP -> 'she'",
        "S: S -> NP VP; S -> NP; NP -> 'she'",
        &["`VP` has no rules"],
    );
    check("S -> 'a' S | epsilon", "S: S -> 'a' S; S ->", &[]);
    check(
        "S -> 'a' [0.2] | 'b' [0.2]",
        "S: S -> 'a'; S -> 'b'",
        &["do not add up to 1"],
    );
    assert!(
        grammar("S -> a S [0.25] | ~ [0.75]")
            .rules()
            .map(|rule| rule.probability())
            .eq([Some(0.25), Some(0.75)])
    );
    refuses("S -> 'a' [0.5]\nS -> 'b'", &[(2, "no probability")]);
    refuses("S -> 'a' [1.5]", &[(1, "not a probability")]);
    refuses(
        "% start S\nS -> NP[NUM=?n] VP[NUM=?n]",
        &[(2, "feature grammar")],
    );
}

#[test]
fn bnf() {
    check(
        "<a b> ::= <c> '|'\n   <c>\n | \"\"\n<c>\n  ::= if <c> then | x",
        "a b: a b -> c '|' c; a b ->; c -> 'if' c 'then'; c -> 'x'",
        &[],
    );
    check(
        "<e> ::= <e><<e> | <e> <= <e> | (<e>) | n",
        "e: e -> e '<' e; e -> e '<=' e; e -> '(' e ')'; e -> 'n'",
        &[],
    );
    check("<s> ::= a<s>b | ab", "s: s -> 'a' s 'b'; s -> 'a' 'b'", &[]);
    check(
        "<s> ::= a <s> | <empty>",
        "s: s -> 'a' s; s ->",
        &["`empty` is without rules"],
    );
    check(
        "<b> ::= { <b> } | x",
        "b: b -> '{' b '}'; b -> 'x'",
        &["read as terminals, not as EBNF"],
    );
    refuses("<s> ::= x\n<s> <t> ::= y", &[(2, "not context-free")]);
}

#[test]
fn ebnf_is_never_misread() {
    for text in [
        "list = \"x\", { \",\", \"x\" } ;",
        "list ::= 'x' (',' 'x')*",
        "list -> item+\nitem -> 'x'",
        "number ::= [ '-' ] digit\ndigit ::= '0'",
        "sum ::= 'x' ( '+' | '-' ) 'x'",
        "<list> ::= <item> { , <item> }",
        "<if> ::= if <c> then <s> [ else <s> ]",
        "<word> ::= <letter>+",
        "E -> T { + T }\nT -> x",
        "E -> T (+ T)*\nT -> x",
        "list: item* ;",
        "list : item*\nitem : x",
        "D -> 0|1|...|9",
        "list ::= item { item }\nitem ::= x",
    ] {
        let reading = Grammar::read(text.as_bytes(), &ReadOptions::default()).unwrap();
        assert_eq!(reading.notation(), Notation::Ebnf, "{text}");
    }
    check_with(
        "<v> ::= x [ <v> ] | x",
        &ReadOptions::default().notation(Notation::Bnf),
        "v: v -> 'x' '[' v ']'; v -> 'x'",
        &[],
    );
    check("S -> S{S} | ~", "S: S -> S '{' S '}'; S ->", &[]);
    check(
        "R -> R* | (R) | [R] | a",
        "R: R -> R '*'; R -> '(' R ')'; R -> '[' R ']'; R -> 'a'",
        &[],
    );
}

#[test]
fn yacc() {
    let expected = "input: input ->; input -> input line; line -> '\\n'; line -> sum '\\n'; \
                    line -> 'error' '\\n'; \
                    sum -> 'NUMBER'; sum -> sum 'PLUS' sum; sum -> '-' sum; \
                    sum -> '{' sum '}'";
    check(
        file("calculator.y"),
        expected,
        &["precedence declarations are not applied"],
    );
    let parser = Parser::new(&grammar(str::from_utf8(&file("calculator.y")).unwrap()));
    assert!(
        parser
            .check("NUMBER + NUMBER PLUS NUMBER \\n")
            .unwrap()
            .is_accepted()
    );
    check(
        "%token a\n%%\ns: a | 'a' | B c",
        "s: s -> 'a'; s -> ''a''; s -> 'B' c",
        &["not declared", "`c` has no rules"],
    );
    refuses("%%\ns: 'a' { if (x) { \n", &[(2, "never closed")]);
    check("s : a s | ;", "s: s -> 'a' s; s ->", &["not declared"]);
    refuses("%token s\n%%\ns: 'a';", &[(3, "declared as a token")]);
}

#[test]
fn json() {
    refuses(
        "{\"rules\": [\n{\"head\": \"S\", \"body\": [\"a\"]}]}",
        &[(2, "wrong shape")],
    );
    refuses("{\"rules\": [\n}", &[(2, "not well-formed")]);
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into(),
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\u{a0}").into(),
        text.replace('ñ', "n\u{303}").into(),
    ]
}

#[test]
fn every_encoding_gives_the_same_grammar_and_sentences() {
    for bytes in encodings("S -> el N\nN -> niño\n") {
        check(bytes, "S: S -> 'el' N; N -> 'niño'", &[]);
    }
    for bytes in encodings("el niño\n\n// skipped\nniño") {
        for chunk_size in [4, 5, 1000] {
            let mut lines = SentenceLines::new(Limits::default());
            let mut sentences: Vec<String> = bytes
                .chunks(chunk_size)
                .flat_map(|chunk| lines.feed(chunk).unwrap())
                .collect();
            sentences.extend(lines.finish().unwrap());
            assert_eq!(sentences, ["el niño", "niño"], "{bytes:?}");
        }
    }
}

#[test]
fn binary_and_empty_files() {
    refuses(
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01",
        &[(0, "binary file")],
    );
    refuses("// nothing\n", &[(0, "no rules")]);
}

#[test]
fn a_built_grammar_is_as_one_that_is_read() {
    let built = GrammarBuilder::new("nin\u{303}o")
        .rule_with_probability("A", [Terminal("a\u{a0}b"), Terminal("A")], 0.75)
        .rule_with_probability("niño", [Nonterminal("A\u{200b}")], 0.25)
        .rule_with_probability("niño", [], 0.5)
        .rule_with_probability("niño", [Nonterminal("A")], 0.25)
        .rule_with_probability("A", [Terminal("a b"), Terminal("A")], 0.75)
        .build()
        .unwrap();
    assert_eq!(spelled(&built), "niño: A -> 'a b' 'A'; niño -> A; niño ->");
    let probabilities: Vec<_> = built.rules().map(|rule| rule.probability()).collect();
    assert_eq!(probabilities, [Some(1.0), Some(0.5), Some(0.5)]);

    let without_rules = GrammarBuilder::new("S").build().unwrap();
    assert_eq!(without_rules, grammar(r#"{"start":"S","rules":[]}"#));
}

#[test]
fn a_built_grammar_is_refused_with_every_fault() {
    let result = GrammarBuilder::new("")
        .rule_with_probability("\u{200b}", [], 0.5)
        .rule("S", [Terminal("")])
        .rule_with_probability("S", [], 1.5)
        .rule_with_probability("S", [Terminal("a")], f64::NAN)
        .build();
    let Err(Error::Invalid(errors)) = result else {
        panic!("{result:?}")
    };
    let messages: Vec<&str> = errors.iter().map(|error| error.message()).collect();
    assert_eq!(
        messages,
        [
            "the start symbol's name is empty",
            "rule 1 has a head with an empty name",
            "rule 2 has a symbol with an empty name",
            "rule 3 has 1.5, which is not a probability",
            "rule 4 has NaN, which is not a probability",
            "rule 2 has no probability, and others do",
        ]
    );
    assert!(errors.iter().all(|error| error.help().is_some()));
}

/// The text of a range that lies in one line.
fn text_at(text: &str, source: Range<Position>) -> String {
    assert_eq!(source.start.line(), source.end.line());
    let line = text.lines().nth(source.start.line() - 1).unwrap();
    let through_end = line.chars().take(source.end.column() - 1);
    through_end.skip(source.start.column() - 1).collect()
}

#[test]
fn rules_know_their_source_in_every_notation() {
    let first = r#"{"body": [{"terminal": "head"}, {"terminal": "\"],:"}], "head": "S"}"#;
    let second = r#"{"head": "S", "body": []}"#;
    let json = format!("{{\"rules\": [1], \"rul\\u0065s\": [ {first} ,\n\t{second}\n]}}");
    let xml = "<structure><type>grammar</type>\n\
               <production><left>S</left><right>a</right></production></structure>";
    let cases: [(&str, &[&str]); 8] = [
        ("S → a S b | ε\r\n\t| 语 | ε", &["a S b", "ε", "语"]),
        (
            "S ->\u{a0}'n\u{303}' \u{200b}S\u{ad} | b",
            &["'n\u{303}' \u{200b}S", "b"],
        ),
        ("1\na\n1\nS\nS -> aS | a", &["aS", "a"]),
        (
            "S -> 'a' S [0.5] | 'b' [0.5]",
            &["'a' S [0.5]", "'b' [0.5]"],
        ),
        ("<s> ::= a <s> | b", &["a <s>", "b"]),
        ("%%\ns: 'a' s { f(); }\n | 'b' | ;", &["'a' s", "'b'", "s"]),
        (xml, &["<right>a</right>"]),
        (&json, &[first, second]),
    ];
    for (text, expected) in cases {
        let found: Vec<String> = grammar(text)
            .rules()
            .map(|rule| text_at(text, rule.source().unwrap()))
            .collect();
        assert_eq!(found, expected, "{text}");
    }
}

#[test]
fn built_and_converted_rules_have_no_source() {
    let built = GrammarBuilder::new("S").rule("S", []).build().unwrap();
    assert!(built.rules().all(|rule| rule.source().is_none()));
    for form in [Form::Useful, Form::NoUnit, Form::Chomsky] {
        let conversion = grammar("S -> a").convert(form, Limits::default()).unwrap();
        assert!(
            conversion
                .grammar()
                .rules()
                .all(|rule| rule.source().is_none())
        );
    }
}

#[test]
fn a_long_line_has_true_columns() {
    let rule =
        |head: &str, name: &str| format!(r#"{{"head":"{head}","body":[{{"terminal":"{name}"}}]}}"#);
    let mut rules: Vec<String> = (0..50_000).map(|n| rule("S", &format!("é{n}"))).collect();
    rules.push(rule("Lost", "x"));
    let text = format!(r#"{{"rules":[{}]}}"#, rules.join(","));
    let reading = Grammar::read(text.as_bytes(), &ReadOptions::default()).unwrap();

    let mut column = r#"{"rules":["#.len() + 1;
    for (rule, written) in reading.grammar().rules().zip(&rules) {
        assert_eq!(rule.source().unwrap().start.column(), column);
        column += written.chars().count() + 1;
    }
    let lost = reading.grammar().rules().last().unwrap().source();
    let warning = &reading.warnings()[0];
    assert_eq!(warning.source(), lost);
    let place = format!("g.json:{}", lost.unwrap().start);
    for has_color in [false, true] {
        let renderer = Renderer::new(Format::Text).color(has_color);
        let shown = renderer.diagnostic(warning, Some("g.json"));
        assert!(shown.contains(&place) && shown.len() < 1000, "{shown}");
    }
}
