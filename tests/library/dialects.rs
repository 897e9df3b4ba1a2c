//! Plain rules in other dialects than the usual one, and the rule for doubt.

use cykforest::{Diagnostic, Error, Grammar, ReadOptions, Severity};
use fastrand::Rng;

use crate::reading::{check, check_with, refuses};
use crate::{grammar, spelled};

const NESTED: &str = "S: S -> 'a' S 'b'; S -> 'c'";

fn probabilities(text: &str) -> Vec<f64> {
    let grammar = grammar(text);
    grammar
        .rules()
        .filter_map(|rule| rule.probability())
        .collect()
}

fn said_of(text: &str) -> String {
    let reading = Grammar::read(text.as_bytes(), &ReadOptions::default()).unwrap();
    reading.warnings().iter().map(ToString::to_string).collect()
}

#[test]
fn arrows() {
    for arrow in [":", "::", ":-", "=", "-", ">", "<-", "←"] {
        let note = format!("`{arrow}` is read as the arrow");
        check(format!("S {arrow} a S b | c"), NESTED, &[&note]);
        check(format!("S{arrow}aSb\nS{arrow}c"), NESTED, &[&note]);
    }
    check("S\ta\tS\tb\nS\tc", NESTED, &["first column"]);
    check(
        "S,a,S,b\nS,c,,",
        NESTED,
        &["first column", "`,` is read as a gap"],
    );
    check(
        "E - E-T | T\nT - n",
        "E: E -> E '-' T; E -> T; T -> 'n'",
        &["arrow"],
    );
    check(
        "S : (S) | c ;",
        "S: S -> '(' S ')'; S -> 'c'",
        &["arrow", "the end of a rule"],
    );
    check("D -> id : T\nT -> t", "D: D -> 'id' ':' T; T -> 't'", &[]);
}

#[test]
fn what_is_no_grammar_is_told_so_once() {
    for text in [
        "the cat sat\na dog ran\nit rained",
        "name: x\nversion: 1\nkind: y",
    ] {
        refuses(text, &[(1, "no line is a rule")]);
    }
    refuses("S ↦ aSb | c", &[(1, "as if it were an arrow")]);
    refuses("S : a S\nS : S b", &[(1, "derive no sentence")]);

    assert!(said_of("S -> ID\nID -> /\\w+/").contains("regular expression"));

    let stray = "S -> a\nB b\nC c\nD d\nE e\nS -> b\nS -> c\nS -> d";
    let Err(Error::Invalid(errors)) = stray.parse::<Grammar>() else {
        panic!("not refused")
    };
    assert_eq!(errors.len(), 3);
    assert!(errors[2].message().contains("2 others"));
}

#[test]
fn a_text_with_a_few_rules_in_it_is_refused_once() {
    let text = "hello there\nis some -> prose\nand more\nx y z -> q\nfoo";
    refuses(text, &[(1, "3 of the 5 lines are no rules")]);
}

#[test]
fn doubts_about_one_line_are_warned_of() {
    for (text, warning) in [
        ("S -> N N\nN -> cat dog owl", "not as alternatives"),
        ("S -> V | V V\nV -> runs / sleeps", "not as alternatives"),
        ("S: [A, B]\nA: [a]\nB: [b]", "around every alternative"),
        ("# start: B\nA -> a | a B\nB -> A b", "named in a comment"),
        ("S -> aSb | add", "letter by letter"),
        ("S -> aSb | l", "`l` is not read as the empty string"),
        (
            "S -> x S | lamda",
            "`lamda` is not read as the empty string",
        ),
        ("S -> win 1.0 | draw 0.5", "not read as its weight"),
    ] {
        let said = said_of(text);

        assert!(said.contains(warning), "{text}: {said}");
    }
    for text in [
        "S -> go to label | S S",
        "S -> A\nA -> a b c",
        "B -> [ B ] | [ ]",
    ] {
        assert_eq!(said_of(text), "");
    }
}

#[test]
fn weights() {
    assert_eq!(probabilities("S -> aS 0.5 / b 0.5"), [0.5, 0.5]);
    for text in [
        "S -> a S b 0.25 | c 0.75",
        "S -> aSb[0.25] | c[ 0.75 ]",
        "S -> a S b ; 0.25\nS -> c ; 0.75",
        "S -> a S b:1/4 | c:3/4",
        "S -> a S b, 25% | c, 75%",
        "S -> a S b (0,25) | c (0,75)",
        "S -> a S b [1] | c [3]",
        "0.25 S -> a S b\n0.75 S -> c",
        "[0.25] S -> a S b\nS -> c [0.75]",
        "1\tS\ta S b\n3\tS\tc",
        "S,a,S,b,0.25\nS,c,0.75",
    ] {
        assert_eq!(spelled(&grammar(text)), NESTED, "{text}");
        assert_eq!(probabilities(text), [0.25, 0.75], "{text}");
    }
    check("1 S -> a S b\n2 S -> c", NESTED, &["only count them"]);
    assert!(probabilities("V -> v 0.5 | v 0.25 | v 1").is_empty());
    check(
        "S -> S 0 | S 1 | 1",
        "S: S -> S '0'; S -> S '1'; S -> '1'",
        &[],
    );
    let counts = "S -> b 3 | c 2 | f 2 | g 5";
    assert!(said_of(counts).contains("%dialect weights=after"));
    for stray in [
        "S -> 0.4 a S | 0.6 b",
        "S -> a S (p=0.4) | b (p=0.6)",
        "E -> E * 0.5 | x + 0.5",
    ] {
        assert!(said_of(stray).contains("not read as a weight"), "{stray}");
    }
    refuses("P(S -> a) = 1.0", &[(1, "something other than a rule")]);
    let two_numbers =
        "S -> a # 0.1\nS -> b # 0.1\nS -> c # 0.1\nS -> d # 0.1\nS -> f # 0.1\nS -> g # 0.5 0.2";
    refuses(two_numbers, &[(6, "does not follow a `#`")]);
    refuses(
        "S -> a 0.2 | b 0.2 | c 0.2 | d 0.2\nS -> f",
        &[(2, "no probability")],
    );
    assert!(said_of("S -> a 0.5 | b | c 0.5").contains("not read as its weight"));
    refuses(
        "S -> a S -0.5 | b -1.5",
        &[(1, "not a probability"), (1, "not a probability")],
    );
}

#[test]
fn treebank_symbols() {
    let printed = "Grammar with 4 productions (start state = S)\n  NP|<CD> -> # [1.0]\n  \
                   S -> '' NP|<CD> [1.0]\n  '' -> \"''\" [1.0]\n  # -> '#' [1.0]";
    let expected = "S: NP|<CD> -> #; S -> '' NP|<CD>; '' -> ''''; # -> '#'";
    check(printed, expected, &["part of that word"]);
    let expected = "S: S -> V .; V -> ''re'; V -> ''d'; . -> '.'";
    check(
        "S -> V .\nV -> 're | 'd\n. -> .",
        expected,
        &["part of that word"],
    );
    check(
        "S -> # N\n# -> 'pound'\nN -> '5'",
        "S: S -> # N; # -> 'pound'; N -> '5'",
        &["part of that word"],
    );
    let words = "NP -> U.S. 0.5\nNP -> 1,000 0.5";
    check(words, "NP: NP -> 'U.S.'; NP -> '1,000'", &["its weight"]);
}

#[test]
fn bars_and_separators() {
    check("S -> aSb / c", NESTED, &["`/` is read as the bar"]);
    check(
        "S aSb c",
        NESTED,
        &["first column", "a space is read as the bar"],
    );
    check("S -> aSb, c", NESTED, &["`,` is read as the bar"]);
    let either = "S -> A / b\nA -> a";
    let as_terminal = "S: S -> A '/' 'b'; A -> 'a'";
    check(either, as_terminal, &["add the line `%dialect bar=/`"]);
    check(format!("%dialect bar=|\n{either}"), as_terminal, &[]);
    check(
        format!("%dialect bar=/\n{either}"),
        "S: S -> A; S -> 'b'; A -> 'a'",
        &[],
    );
    refuses("%dialect bar=!\nS -> a", &[(1, "no choice")]);
    check(
        "S -> X, Y | X, Z\nZ -> S, Y\nX -> x\nY -> y",
        "S: S -> X Y; S -> X Z; Z -> S Y; X -> 'x'; Y -> 'y'",
        &["`,` is read as a gap"],
    );
    for ordinary in [
        "E -> E / n\nE -> n",
        "L -> L,x\nL -> x",
        "C -> f ( A , A )\nA -> x",
    ] {
        assert_eq!(said_of(ordinary), "");
    }
}

#[test]
fn empty_strings() {
    let with_empty = "S: S -> 'a' S; S ->";
    for sure in [
        "∈",
        "Λ",
        "lambda",
        "LAMBDA",
        "Epsilon",
        "\\epsilon",
        "%empty",
    ] {
        check(
            format!("S -> aS | {sure}"),
            with_empty,
            &["is read as the empty string"],
        );
    }
    for doubtful in ["#", "$", "^", ".", "є", "€"] {
        let text = format!("S -> aS | {doubtful}");
        check(
            &text,
            &format!("S: S -> 'a' S; S -> '{doubtful}'"),
            &["--empty"],
        );
        check_with(
            &text,
            &ReadOptions::default().empty(doubtful),
            with_empty,
            &[],
        );
        check(
            format!("S : aS | {doubtful}"),
            with_empty,
            &["arrow", "is read as the empty"],
        );
    }
    check(
        "S -> aT | !\nT -> b | !",
        "S: S -> 'a' T; S -> '!'; T -> 'b'; T -> '!'",
        &["--empty '!'"],
    );
    for word in ["E", "vazio"] {
        assert!(
            said_of(&format!("List -> item List | {word}")).contains(&format!("--empty {word}"))
        );
    }
    check("O -> + | ^", "O: O -> '+'; O -> '^'", &[]);
    check("E -> lambda E | x", "E: E -> 'lambda' E; E -> 'x'", &[]);
    let both = ReadOptions::default().empty("#").empty("$");
    check_with(
        "S -> aT | #\nT -> $",
        &both,
        "S: S -> 'a' T; S ->; T ->",
        &[],
    );
}

#[test]
fn declarations() {
    let rules = "T -> b\nS -> aT";
    for header in [
        "Terminals:\na b\nVariables:\nS T\nStart:\nS\nProductions:",
        "S,T\na,b\nS",
        "G = ({S,T}, {a,b}, P, S)",
        "G = (V, Σ, R, S)\nV = {S, T}\nΣ = {a, b}",
        "2\nS ; 1.0",
    ] {
        check(
            format!("{header}\n{rules}"),
            "S: T -> 'b'; S -> 'a' T",
            &["a declaration"],
        );
    }
    check(
        "Terminals: a\nS -> aSb | c",
        NESTED,
        &["lacks `b`, `c`", "a declaration"],
    );
    check("S -> aSb | c\n2\nacb\nend", NESTED, &["below the rules"]);
    refuses("S -> aSb | c\nend\nS -> d", &[(2, "no arrow")]);
    refuses("S -> aB\nB b", &[(2, "no arrow")]);
}

#[test]
fn wrappings() {
    let aligned =
        "\\begin{align*}\nS &\\rightarrow a\\,S\\,b \\\\\n&\\mid \\texttt{c}\n\\end{align*}";
    for (text, wrapping) in [
        ("P = {S -> aSb, S -> c}", "braces"),
        ("P = {\n  S -> aSb,\n  S -> c\n}", "braces"),
        ("[S -> 'a' S 'b', S -> 'c']", "square brackets"),
        ("{ S -> aSb }\n{ S -> c }", "braces"),
        (
            "My answer:\n```text\nS -> aSb | c\n```\nThanks!",
            "Markdown",
        ),
        ("- `S -> aSb`\n- `S -> c`", "backticks"),
        ("$S \\to aSb \\mid c$", "LaTeX"),
        (aligned, "LaTeX"),
        (
            "[ S ] -> [ a ] [ S ] [ b ]\n[ S ] -> [ c ]",
            "square brackets",
        ),
    ] {
        check(text, NESTED, &[wrapping]);
    }
    check("(a) S -> aSb\nR2: S -> c", NESTED, &[]);
    check(
        "$S_{1} \\to aS_1 \\mid \\epsilon$",
        "S_1: S_1 -> 'a' S_1; S_1 ->",
        &["LaTeX"],
    );
    refuses("S \\to a\nS \\to \\alpha", &[(2, "`\\alpha` is not known")]);
}

/// Each head with its alternatives.
type Rules = Vec<(&'static str, Vec<Vec<&'static str>>)>;

/// Every nonterminal is reachable and derives a sentence, and no rule is idle or repeated.
fn random_rules(rng: &mut Rng) -> Rules {
    let (names, terminals) = if rng.bool() {
        (["S", "A", "B", "C"], ["a", "b", "c"])
    } else {
        (["Root", "NP", "VP", "Det"], ["owl", "hunts", "the"])
    };
    let names = &names[..rng.usize(2..=4)];
    let symbols = [names, &terminals].concat();
    let mut rules = Rules::new();
    for (index, &head) in names.iter().enumerate() {
        let mut alternatives = vec![vec![terminals[rng.usize(..3)]]];
        alternatives[0].extend(names.get(index + 1));
        for _ in 0..rng.usize(..3) {
            let body = Vec::from_iter((0..rng.usize(..4)).map(|_| pick(rng, &symbols)));
            if body != [head] && !alternatives.contains(&body) {
                alternatives.push(body);
            }
        }
        rules.push((head, alternatives));
    }
    rules
}

fn pick(rng: &mut Rng, texts: &[&'static str]) -> &'static str {
    texts[rng.usize(..texts.len())]
}

fn in_random_dialect(rules: &Rules, rng: &mut Rng) -> String {
    let arrow = pick(
        rng,
        &[" -> ", "→", " ::= ", " : ", "::", " = ", "-", " > ", "\t"],
    );
    let empty = pick(rng, &["~", "ε", "∈", "Λ", "lambda", "Epsilon", "#", "$"]);
    let weight = pick(
        rng,
        &["", "", "", "", " P", " [P]", " ; P", " : P", "first"],
    );
    let bar = match weight {
        "" if arrow != "\t" => pick(rng, &[" | ", "|", " / ", ", ", "\n"]),
        _ => "\n",
    };
    let is_packed = rules[0].0 == "S" && rng.bool();
    let mut lines = Vec::new();
    for (head, alternatives) in rules {
        let probability = format!("{:.3}", 1.0 / alternatives.len() as f64);
        let body = |symbols: &Vec<&str>| match symbols.len() {
            0 => empty.to_owned(),
            _ => symbols.join(if is_packed { "" } else { " " }),
        };
        let bodies: Vec<String> = alternatives.iter().map(body).collect();
        for right_side in bodies.join(bar).lines() {
            lines.push(match weight {
                "first" => format!("{probability} {head}{arrow}{right_side}"),
                _ => format!(
                    "{head}{arrow}{right_side}{}",
                    weight.replace('P', &probability)
                ),
            });
        }
    }
    let text = lines.join("\n");
    let names = Vec::from_iter(rules.iter().map(|(head, _)| *head)).join(", ");
    match rng.u8(..8) {
        0 => format!("```\n{text}\n```"),
        1 if arrow != "\t" => format!("Nonterminals: {names}\nRules:\n{text}"),
        2 if arrow != "\t" => format!("{}\n{text}", lines.len()),
        _ => text,
    }
}

#[test]
fn a_random_grammar_in_a_random_dialect_is_read_back_or_warned_of() {
    const CASES: u64 = 5_000;
    let mut read_back = 0;
    let mut faults = Vec::new();
    for seed in 0..CASES {
        let mut rng = Rng::with_seed(seed);
        let rules = random_rules(&mut rng);
        let text = in_random_dialect(&rules, &mut rng);
        let reading = match Grammar::read(text.as_bytes(), &ReadOptions::default()) {
            Ok(reading) => reading,
            Err(error) => {
                faults.push(format!("{text:?} is refused: {error}"));
                continue;
            }
        };
        let found = reading.grammar().rules().map(|rule| {
            let body = rule.body().map(|symbol| symbol.name());
            (rule.head(), body.collect::<Vec<_>>())
        });
        let expected = rules
            .iter()
            .flat_map(|(head, alternatives)| alternatives.iter().map(|body| (*head, body.clone())));
        // A note that only names the dialect does not count.
        let is_doubt = |said: &Diagnostic| {
            (said.severity() == Severity::Warning && said.message().contains("is not read as"))
                || said.help().is_some_and(|help| help.contains("--symbols"))
        };
        if found.eq(expected) {
            read_back += 1;
        } else if !reading.warnings().iter().any(is_doubt) {
            faults.push(format!(
                "{text:?} is read as {}",
                spelled(reading.grammar())
            ));
        }
    }
    faults.sort_by_key(String::len);
    let shortest = faults[..faults.len().min(30)].join("\n");
    assert!(faults.is_empty(), "{} faults:\n{shortest}", faults.len());
    assert!(read_back > CASES * 4 / 5, "{read_back}");
}
