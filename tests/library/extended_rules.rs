//! The readers of EBNF, ABNF and GBNF.

use cykforest::{Error, Grammar, Input, Limit, Notation, Parser, ReadOptions, Reading};

use crate::reading::refuses;

fn read_with(text: &str, options: &ReadOptions) -> Reading {
    Grammar::read(text.as_bytes(), options).unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

fn read(text: &str) -> Reading {
    read_with(text, &ReadOptions::default())
}

fn said_of(reading: &Reading) -> String {
    reading.warnings().iter().map(ToString::to_string).collect()
}

fn assert_counts(reading: &Reading, counts: &[(&str, u64)]) {
    let parser = Parser::new(reading.grammar());
    for &(sentence, expected) in counts {
        let count = parser.parse(sentence).unwrap().count().unwrap();
        assert_eq!(
            count.to_u64(),
            Some(expected),
            "{sentence:?} in {:?}",
            reading.grammar()
        );
    }
}

fn check(text: &str, notation: Notation, counts: &[(&str, u64)]) -> Reading {
    let reading = read(text);
    assert_eq!(reading.notation(), notation, "{text}");
    assert_counts(&reading, counts);
    reading
}

#[test]
fn one_list_in_every_dialect_of_ebnf() {
    for text in [
        "the list = '[', [ an item, { ',', an item } ], ']' ; (* ISO (* nested *) *)\nan item = 'x' | the list ;",
        "list = '[', (/ item, (: ',', item :) /), ']' ;\nitem = 'x' / list ;",
        "list = \"[\" [ item { \",\" item } ] \"]\" .\nitem = \"x\" | list .",
        "[1] list ::= '[' ( item ( ',' item )* )? ']' [ VC: none ]\n[2a] item\n  ::= 'x' | list /* W3C */",
        "<list> ::= \"[\" [ <an item> { \",\" <an item> }* ] \"]\"\n<an item> ::= \"x\" | <list>",
        "# Python\nlist: '[' [item (',' item)*] ']'\nitem: ('x'\n  | list)",
        "list → \"[\" ( item ( \",\" item )* )? \"]\" ; // a book\nitem → \"x\"\n     | list ;",
        "```ebnf\nlist = “[” [item {`,` item}] “]”; item = “x” | list;\n```",
    ] {
        let counts = [("[]", 1), ("[x, [x,x], []]", 1), ("[x,]", 0), ("[x x]", 0)];
        let reading = check(text, Notation::Ebnf, &counts);
        assert_eq!(said_of(&reading), "", "{text}");
        assert_eq!(reading.grammar().input(), Input::Tokens);
    }
}

#[test]
fn repetitions_have_a_tree_for_each_number_of_copies() {
    for (rule, counts) in [
        (
            "s = 3 * 'a', 'b' ;",
            [("aaab", 1), ("aab", 0), ("aaaab", 0)],
        ),
        ("s = { 'a' }- ;", [("", 0), ("a", 1), ("aaa", 1)]),
        ("s = { 'a' }+ ;", [("", 0), ("a", 1), ("aaa", 1)]),
        ("s ::= 'a'{2,3} 'a'?", [("a", 0), ("aaa", 2), ("aaaa", 1)]),
        ("s ::= ('a'?){,2}", [("", 3), ("a", 3), ("aa", 1)]),
        ("s ::= 'a'* 'a'+", [("", 0), ("a", 1), ("aaa", 3)]),
    ] {
        check(rule, Notation::Ebnf, &counts);
    }
}

#[test]
fn classes_ranges_and_options_are_told_apart() {
    for text in [
        "n ::= [+-]? [0-9]+ ([eE] [#x30-#x39])?",
        "<n> ::= [ <sign> ] [0-9]+ [ (\"e\" | \"E\") [0-9] ]\n<sign> ::= \"+\" | \"-\"",
        "n = [\"+\"|\"-\"] d {d} [(\"e\"|\"E\") d] .\nd = \"0\" … \"9\" .",
        "n ::= ('+'|'-')? d+ (('e'|'E') d)?\nd ::= '0'-'9'",
    ] {
        let counts = [("-12e3", 1), ("7", 1), ("e3", 0), ("1 2", 0)];
        assert_eq!(said_of(&check(text, Notation::Ebnf, &counts)), "", "{text}");
    }
    let listed = check(
        "<d> ::= 0 | 1 | ... | 9 | <d> + <d>",
        Notation::Ebnf,
        &[("4 + 9", 1)],
    );
    assert_eq!(listed.grammar().input(), Input::Tokens);
    let overlapping = "s = [a-m] | [h-z] | 'k' | [^#x0-#xFF]";
    check(
        overlapping,
        Notation::Ebnf,
        &[("a", 1), ("h", 2), ("k", 3), ("😀", 1), ("A", 0)],
    );
    assert!(said_of(&read("s ::= 'a'* [bc]")).contains("brackets=option"));
    check(
        "%dialect brackets=option\ns ::= 'a'* [bc]",
        Notation::Ebnf,
        &[("a", 1), ("a bc", 1)],
    );
}

#[test]
fn a_backslash_escapes_in_only_some_files() {
    let escaping = check(
        r#"s = "\"" [^"\\\n]* "\"" ;"#,
        Notation::Ebnf,
        &[("\"n\"", 1), ("\"\n\"", 0)],
    );
    assert_eq!(said_of(&escaping), "");
    check(r#"s = '\' [nt\]+"#, Notation::Ebnf, &[(r"\n\", 1)]);
    let doubtful = check(r#"s ::= [a-z] "\n"*"#, Notation::Ebnf, &[("a\n", 1)]);
    assert!(said_of(&doubtful).contains("escapes=none"));
    check(
        "%dialect escapes=none\ns ::= [a-z] \"\\n\"*",
        Notation::Ebnf,
        &[(r"a\n", 1)],
    );
}

#[test]
fn bare_terminals_are_read_with_a_warning() {
    let text = "<e> ::= <t> { (+|-) <t> }\n<t> ::= x | ( <e> ) [ <= x ]";
    let reading = check(
        text,
        Notation::Ebnf,
        &[("x+(x-x)", 1), ("(x) <= x", 1), ("x+", 0)],
    );
    assert!(said_of(&reading).contains("terminals have no quotes"));

    let plain = check("S -> (0?1)*", Notation::Gra, &[("(0?1)*", 1), ("011", 0)]);
    assert!(said_of(&plain).contains("--from ebnf"));
    let told = read_with(
        "S -> (0?1)* | aSb",
        &ReadOptions::default().notation(Notation::Ebnf),
    );
    assert_counts(&told, &[("011", 1), ("a1b", 1), ("00", 0)]);
    assert!(said_of(&read("s ::= 'x' [^x] 'x'")).contains("--from ebnf"));
    for ordinary in ["S -> SS+ | SS* | a", "E -> E + T | T\nT -> T*T | 'id'"] {
        assert_eq!(said_of(&read(ordinary)), "");
    }
}

#[test]
fn an_exception_must_be_regular() {
    let names = "id ::= word - ('if' | word? '_')\nword ::= [a-z_] | word [a-z_]";
    let reading = check(
        names,
        Notation::Ebnf,
        &[("i", 1), ("if", 0), ("iff", 1), ("a_", 0), ("_a", 1)],
    );
    assert_eq!(said_of(&reading), "");
    check(
        "s = op - '<=' ;\nop = '<' | '<=' | '>=' ;",
        Notation::Ebnf,
        &[("<=", 0), (">=", 1)],
    );

    let nested = "s ::= t | 'x'*\nt ::= p - 'ab'\np ::= 'a' p 'b' | ''";
    refuses(nested, &[(2, "`p` is recursive")]);
    assert_counts(
        &read_with(nested, &ReadOptions::default().start("p")),
        &[("ab", 1)],
    );
}

#[test]
fn prose_derives_nothing_and_is_warned_of_if_it_is_reached() {
    for prose in [
        "? any\n  letter ?",
        "/* any letter */",
        "<any letter but \">\">",
    ] {
        let text = format!("s = t | u ;\nt = {prose} ;\nu = {{ \"a\" }} ;");
        let reading = check(&text, Notation::Ebnf, &[("a", 1), ("", 1)]);
        assert!(
            said_of(&reading).contains("prose derives nothing"),
            "{text}"
        );
        assert_eq!(
            said_of(&read_with(&text, &ReadOptions::default().start("u"))),
            ""
        );
    }
    check(
        "s = 'a', { 'b' } | (* empty *) ;",
        Notation::Ebnf,
        &[("", 1)],
    );
}

#[test]
fn abnf() {
    let text = "   Greeting = \"hi\" 1*2SP name [%x21.21] ; a comment\r\n\
                \x20               *1( %s\"X\" / %d49-51 )\r\n\r\n\
                Writer   Standards Track   [Page 3]\r\n\x0cRFC 9999   Greetings   May 2030\r\n\
                \x20  NAME = 2ALPHA\r\n   name =/ %b111111 0<nothing>\r\n";
    let counts = [
        ("Hi ab", 1),
        ("hI  ?!!X", 1),
        ("hi ab2", 1),
        ("hi abx", 0),
        ("hi   ab", 0),
    ];
    assert_eq!(said_of(&check(text, Notation::Abnf, &counts)), "");
    assert_counts(
        &read_with(text, &ReadOptions::default().start("name")),
        &[("ab", 1)],
    );
    check(
        "n = 1*HEXDIG\nDIGIT = \"0\" / \"1\"",
        Notation::Abnf,
        &[("1f", 1), ("2", 0)],
    );
    check("n = 1*DIGIT\nDIGIT =/ \"_\"", Notation::Abnf, &[("9_", 1)]);
    check(
        "a = \"x\" *b | b\nb = \"y\"",
        Notation::Abnf,
        &[("xyy", 1), ("xxy", 0)],
    );

    let tokens = ReadOptions::default().input(Input::Tokens);
    assert_counts(
        &read_with("s = \"get\" 1*DIGIT", &tokens),
        &[("GET 1 2", 1), ("g et 1", 0)],
    );
    let said = said_of(&read("d = %x30-39\npair = 2d\nline = 1*pair\nother = d"));
    assert!(said.contains("one of `line`, `other`"), "{said}");
}

#[test]
fn gbnf() {
    let text = "ws ::= | \" \" [0-9]{0}\nroot ::= ( # several\n  [^\\x00-\\x60\\]] ws\n  ){1, 2} \"\\u00e9\\n\"? .";
    let counts = [
        ("a b!", 1),
        ("a\n", 1),
        ("aé\n!", 1),
        ("A!", 0),
        ("abc!", 0),
    ];
    assert_eq!(said_of(&check(text, Notation::Gbnf, &counts)), "");
    let named = ReadOptions::default().extension("GBNF");
    let replaced = read_with("root ::= \"a\"\nroot ::= \"b\"\n  | \"c\"", &named);
    assert_counts(&replaced, &[("a", 0), ("c", 1)]);
    let said = said_of(&replaced);
    assert!(
        said.contains("replaces") && said.contains("llama.cpp would refuse"),
        "{said}"
    );
    let error = Grammar::read(br#"root ::= "\d""#, &named).unwrap_err();
    assert!(error.to_string().contains("no escape of GBNF"));
}

#[test]
fn faults_are_placed() {
    refuses(
        "a = 'x', { b ;\nb = 'y' ) ;\nc = 'z' ;",
        &[(1, "not closed"), (2, "closes nothing")],
    );
    refuses(
        "a ::= [z-a]+ [0-9]\nb ::= 'x'{3,2}",
        &[(1, "ends before"), (2, "more copies")],
    );
    refuses(
        "a = %x41 b\nb = a %x4G\nc = 1*a /",
        &[(2, "no value"), (3, "blank")],
    );
    let deep = format!("s ::= {}'a'{}*", "(".repeat(100_000), ")".repeat(100_000));
    refuses(deep, &[(1, "nested")]);
    refuses(
        format!("s ::= 'a'* 'b'?{}", "?".repeat(100_000)),
        &[(1, "nested")],
    );
}

#[test]
fn other_notations_are_refused_by_name() {
    refuses(
        "grammar Sums;\ne : e '+' N | N ;\nN : [0-9]+ ;",
        &[(1, "ANTLR")],
    );
    refuses(
        "start: item*\nitem: WORD\n%import common.WORD",
        &[(3, "Lark")],
    );
    refuses("S <- 'a' S / 'b'", &[(1, "PEG")]);
    let error = Grammar::read(b"s: 'a'", &ReadOptions::default().extension("lark")).unwrap_err();
    assert!(error.to_string().contains("Lark"));
}

#[test]
fn what_is_too_large_to_compile_meets_a_limit() {
    for text in [
        "a = 4000000000*4000000001\"x\" / \"y\"",
        "a = *99999999999999999999999\"x\" / \"y\"",
        "a ::= [a-b]* - ([a-b]* 'a' [a-b]{40})",
    ] {
        let limits = cykforest::Limits::default().with(Limit::Work, 10_000_000);
        let result = Grammar::read(text.as_bytes(), &ReadOptions::default().limits(limits));
        assert!(matches!(result, Err(Error::Limit(_))), "{text}: {result:?}");
    }
    check(
        "a = 1*1000%x78",
        Notation::Abnf,
        &[(&"x".repeat(700), 1), (&"x".repeat(1001), 0)],
    );
}
