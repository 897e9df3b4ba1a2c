//! `tree` and `derive` on a file of sentences, and the threads that answer any such file.

use std::io::{BufRead, BufReader, Read, Write};

use crate::{Desk, finish};

const SENTENCES: [&str; 3] = ["aaa", "ab", "a"];

fn desk() -> Desk {
    Desk::new()
        .with("pairs.gra", "S -> S S | a")
        .with("pairs.pcfg", "S -> S S [0.4] | 'a' [0.6]")
        .with("three.txt", &SENTENCES.join("\n\n"))
}

#[test]
fn each_sentence_has_the_answer_that_it_has_alone() {
    let desk = desk();
    for (command, format, mark) in [
        ("tree", "json", None),
        ("tree", "brackets", None),
        ("tree", "penn", None),
        ("tree", "unicode", Some("==")),
        ("tree", "levels", Some("==")),
        ("tree", "latex", Some("%")),
        ("derive", "json", None),
        ("derive", "text", Some("==")),
    ] {
        let command = format!("{command} pairs.gra --format {format}");
        let mut expected = String::new();
        let mut expected_errors = String::new();
        for (sentence, number) in SENTENCES.into_iter().zip(1..) {
            if let Some(mark) = mark {
                let gap = if number > 1 { "\n" } else { "" };
                let spaced = Vec::from_iter(sentence.chars().map(String::from)).join(" ");
                expected += &format!("{gap}{mark} Sentence {number}: {spaced}\n");
            }
            let alone = desk.run(&format!("{command} {sentence}"));
            expected += &alone.out;
            if !alone.errors.is_empty() {
                expected_errors += &format!("sentence {number}:\n{}", alone.errors);
            }
        }
        for run in [
            desk.run(&format!("{command} --file three.txt --jobs 1")),
            desk.run(&format!("{command} --file three.txt --jobs 3")),
            finish(&mut desk.command(&format!("{command} -")), "aaa\nab\na"),
        ] {
            assert_eq!(run.code, 1);
            assert_eq!(run.out, expected);
            assert_eq!(run.errors, expected_errors);
        }
    }
}

#[test]
fn penn_brackets_keep_one_line_a_sentence() {
    let run = desk().run("tree pairs.pcfg --file three.txt --best --format penn");
    assert_eq!(run.out.lines().skip(1).collect::<Vec<_>>(), ["()", "(S a)"]);
    assert!(run.errors.starts_with("sentence 2:\nrejected  a b"));
}

#[test]
fn a_file_of_answers_holds_its_rejections() {
    let desk = desk();
    let command = "tree pairs.gra --file three.txt";
    desk.run(&format!("{command} -o out.txt")).answers(1);
    assert_eq!(desk.read("out.txt"), desk.run(command).answers(1));
}

#[test]
fn only_verdicts_start_at_the_margin() {
    let printed = Desk::new()
        .run("check grammars/textbook.gra aaabaabaaa baaba")
        .answers(1);
    assert!(printed.contains("longest stretches"));
    let at_margin = printed.lines().filter(|line| !line.starts_with(' '));
    assert!(
        at_margin
            .map(|line| &line[..8])
            .eq(["rejected", "accepted"])
    );
}

#[test]
fn a_picture_takes_one_sentence() {
    let desk = desk().with("none.txt", "// nothing\n");
    for choice in ["--format dot", "--format svg", "-o a.png", "-o a.pdf"] {
        desk.run(&format!("tree pairs.gra --file three.txt {choice}"))
            .fails_with("three.txt has more than one sentence, and a picture shows one");
    }
    desk.run("tree pairs.gra --file none.txt")
        .fails_with("none.txt has no sentence");
}

#[test]
fn an_error_names_its_sentence_and_follows_the_answers_before_it() {
    let desk = desk()
        .with("s.txt", &("aaa\n".repeat(700) + "a\naaa\n"))
        .with("binary.txt", &("aaa\n".repeat(50_000) + "\0\n"));
    let mut answered_before_binary = Vec::new();
    for jobs in [1, 4] {
        let run = desk.run(&format!(
            "tree pairs.gra --file s.txt --nth 2 --format brackets --jobs {jobs}"
        ));
        assert_eq!(run.out.lines().count(), 700);
        run.fails_with("sentence 701: there is no tree 2");

        let run = desk.run(&format!("check pairs.gra --file binary.txt --jobs {jobs}"));
        answered_before_binary.push(run.out.lines().count());
        run.fails_with("binary.txt: this is a binary file");
    }
    assert_eq!(answered_before_binary[0], answered_before_binary[1]);
}

#[test]
fn samples_differ_between_sentences_and_not_between_runs() {
    let desk = desk().with("s.txt", &"aaaaaaaaaaaa\n".repeat(300));
    let sample = |rest: &str| {
        desk.run(&format!("tree pairs.gra --sample 1 --format penn {rest}"))
            .answers(0)
    };
    let trees = sample("--file s.txt --seed 7 --jobs 1");
    assert!(trees == sample("--file s.txt --seed 7 --jobs 5"));
    let trees: Vec<&str> = trees.split_inclusive('\n').collect();
    assert_ne!(trees[0], trees[1]);
    assert_eq!(trees[2], sample("aaaaaaaaaaaa --seed 9"));
}

#[test]
fn notes_are_given_once() {
    let desk = desk().with("s.txt", &format!("a\n{}", "aaaaa\n".repeat(500)));
    let run = desk.run("tree pairs.pcfg --file s.txt --format brackets");
    let notes: Vec<&str> = run.errors.lines().collect();
    assert!(
        matches!(notes[..], [more, best]
            if more.contains("sentence 2: The sentence is ambiguous") && best.contains("--best")),
        "{notes:?}"
    );
}

#[test]
fn best_is_mentioned_only_where_it_helps() {
    let desk = desk();
    assert!(desk.run("tree pairs.pcfg aaa").errors.contains("--best"));
    for arguments in [
        "pairs.gra aaa",
        "pairs.pcfg aa",
        "pairs.pcfg aaa --quiet",
        "pairs.pcfg aaa --best",
        "pairs.pcfg aaa --all",
        "pairs.pcfg aaa --limit 3",
        "pairs.pcfg aaa --nth 1",
        "pairs.pcfg aaa --sample 1",
    ] {
        desk.run(&format!("tree {arguments}")).answers(0);
    }
}

#[test]
fn a_line_format_answers_each_line_as_it_comes() {
    let desk = desk();
    for jobs in [1, 3] {
        let command = format!("tree pairs.gra - --format penn --nth 1 --jobs {jobs}");
        let mut child = desk.command(&command).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        for (sentence, tree) in [("a", "(S a)"), ("b", "()"), ("aa", "(S (S a) (S a))")] {
            writeln!(input, "{sentence}").unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), tree);
        }
        drop(input);
        assert_eq!(child.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn an_error_does_not_wait_for_the_next_line() {
    let desk = desk();
    let command = "tree pairs.gra - --format json --nth 2 --jobs 3";
    let mut child = desk.command(command).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    writeln!(input, "a").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn endless_answers_are_streamed() {
    // Each sentence has more trees than could ever be held.
    let desk = desk().with("s.txt", &format!("{}\n", "a".repeat(40)).repeat(4));
    for jobs in [1, 3] {
        let command = format!("tree pairs.gra --file s.txt --all --format penn --jobs {jobs}");
        let mut child = desk.command(&command).spawn().unwrap();
        let mut trees = child.stdout.take().unwrap();
        trees.read_exact(&mut vec![0; 1 << 20]).unwrap();
        #[cfg(target_os = "linux")]
        if jobs == 1 {
            let threads = std::fs::read_dir(format!("/proc/{}/task", child.id()));
            assert_eq!(threads.unwrap().count(), 1);
        }
        drop(trees);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn long_answers_keep_their_order() {
    // Each answer is many parcels, with characters of several bytes where they are cut.
    let desk = desk().with("s.txt", &"aaaaaaaaa\na\naaaaaaaa\n".repeat(12));
    let trees = |jobs: usize| {
        let command = format!("tree pairs.gra --file s.txt --all --format unicode --jobs {jobs}");
        desk.run(&command).answers(0)
    };
    assert!(trees(1) == trees(4));
}

#[test]
fn probability_answers_each_sentence_even_if_its_sum_diverges() {
    let rules = "S -> 'a' [0.5] | L [0.5]\nL -> L [1.0] | 'b' [0.5]";
    let desk = desk().with("loop.pcfg", rules);
    let text = desk.run("probability loop.pcfg a b c --quiet");
    assert_eq!((text.code, &*text.out), (0, "0.5\ta\ndiverges\tb\n0\tc\n"));

    let json = desk.run("probability loop.pcfg b --quiet --format json");
    let keys = r#""probability":null,"log_probability":null,"diverges":true"#;
    assert!(json.out.ends_with(&format!("\"accepted\":true,{keys}}}\n")));

    let unweighted = desk.run("probability pairs.gra a");
    assert_eq!(unweighted.code, 2);
    assert!(unweighted.errors.contains("no probabilities"));
}
