//! The tuned paths against the plain ones. These tests are here, and not in `tests/`, because only
//! the crate can force a path, and so be sure that it ran.

use std::sync::Arc;

use super::arena::Arena;
use super::count::{Counting, Tally};
use super::cycle;
use super::inside::Inside;
use super::parse::Parse;
use super::queries::Forest;
use super::search::BreadthFirst;
use super::semiring::Semiring;
use super::total::{Totals, Weights};
use super::viterbi::Viterbi;
use crate::base::effort::Effort;
use crate::base::limits::Limits;
use crate::base::scaled::Scaled;
use crate::chart::vector::Vectors;
use crate::chart::{Chart, Engine, Mode};
use crate::dense::{self, DensePass, Keep, Schedule};
use crate::grammar::Grammar;
use crate::input::Sentence;
use crate::lr::Tables;
use crate::tree::Tree;

const DENSE: &str = "S -> S S [0.3] | S A S [0.1] | 'a' [0.4] | 'b' A [0.2]
    A -> 'b' [0.5] | [0.3] | A 'a' [0.2]";

fn random_text(length: usize) -> String {
    let mut random = fastrand::Rng::with_seed(length as u64);
    (0..length)
        .map(|_| if random.bool() { 'a' } else { 'b' })
        .collect()
}

fn chart(grammar: &str, text: &str) -> Chart {
    filled(grammar, text, Mode::Parse).1
}

fn parse(grammar: &str, text: &str, mode: Mode) -> Parse {
    let (engine, chart) = filled(grammar, text, mode);
    Parse::of_chart(&engine, &Arc::default(), chart)
}

fn filled(grammar: &str, text: &str, mode: Mode) -> (Engine, Chart) {
    let grammar: Grammar = grammar.parse().unwrap();
    let sentence = Sentence::of_names(&grammar, text.matches(|_| true));
    let engine = Engine::new(&grammar);
    let chart = engine.fill(sentence.into(), mode).unwrap();
    (engine, chart)
}

fn schedule(chart: &Chart) -> Schedule<'_> {
    Schedule::new(chart, Limits::default().meter("a test"), Keep::Nonterminals).unwrap()
}

/// Compares the two passes at every nonterminal's node.
fn assert_passes_agree<S>(parse: &Parse, semiring: &S, agree: fn(&S::Value, &S::Value) -> bool)
where
    S: Semiring + DensePass<S::Value>,
{
    let meter = Limits::default().meter("a test");
    let arena = Arena::new(parse).unwrap();
    let chart = parse.chart().unwrap();
    let mut plain = Inside::new(&arena, semiring, Keep::Nonterminals, meter.clone());
    let dense = semiring.run(schedule(chart)).unwrap();
    let mut search = BreadthFirst::new(&arena, meter);
    while let Some(node) = search.next_node().unwrap() {
        let id = arena.id(node);
        assert!(
            agree(plain.value(id).unwrap(), &dense(arena.slot_span(id))),
            "{node:?}"
        );
    }
    assert!(search.density.nodes > chart.sentence.len());
}

#[test]
fn the_dense_pass_gives_every_node_the_value_of_the_plain_pass() {
    let (engine, mut portable) = filled(DENSE, &random_text(30), Mode::Parse);
    portable.settings.vectors = Vectors::portable();
    let pairs = "S -> S S [0.5] | 'a' S [0.1] | 'a' [0.4]";
    for parse in [
        Parse::of_chart(&engine, &Arc::default(), portable),
        parse(DENSE, &random_text(66), Mode::Parse),
        parse(pairs, &"a".repeat(190), Mode::Parse),
    ] {
        assert_passes_agree(
            &parse,
            &Counting::within(Limits::default()),
            |a, b| matches!((a, b), (Tally::Exactly(a), Tally::Exactly(b)) if a == b),
        );
        let weights = parse
            .grammar()
            .probabilities()
            .unwrap()
            .iter()
            .copied()
            .map(Scaled::new);
        assert_passes_agree(&parse, &Weights(weights.collect()), |a, b| {
            (a.ln() - b.ln()).abs() < 1e-9
        });
        let viterbi = Viterbi::new(parse.grammar()).unwrap();
        assert_passes_agree(&parse, &viterbi, |a, b| {
            (a.surprisal - b.surprisal).abs() < 1e-9
        });
    }
}

#[test]
fn the_dense_pass_finds_the_cycles_that_the_search_finds() {
    let grammar = "S -> S S | a | C b | b N\nC -> D N | b b\nD -> C\nN -> ~ | a a M\nM -> M | ~";
    let mut infinite = 0;
    for bits in 0..1 << 6 {
        let text: String = (0..6)
            .map(|at| if bits >> at & 1 == 0 { 'a' } else { 'b' })
            .collect();
        let parse = parse(grammar, &text, Mode::Parse);
        let searched = cycle::find(&Arena::new(&parse).unwrap(), Limits::default()).unwrap();
        let swept = dense::cyclic_nonterminal(&schedule(parse.chart().unwrap())).unwrap();
        assert_eq!(swept.is_some(), searched.is_some(), "{text}");
        infinite += usize::from(swept.is_some());
    }
    assert!((1..64).contains(&infinite));
}

#[test]
fn the_portable_recogniser_gives_the_bits_of_the_vector_one() {
    let grammar = DENSE.parse().unwrap();
    let mut portable = Engine::new(&grammar);
    portable.settings.vectors = Vectors::portable();
    // Sets must be over a thousand bits long before the recogniser uses vectors.
    let widest = chart(DENSE, &random_text(1300));
    let plain = portable.fill(widest.sentence.clone(), Mode::Parse).unwrap();
    assert!(widest.rejection.is_none() && widest.all_words() == plain.all_words());
}

#[test]
fn the_chart_of_baaba_is_the_one_in_the_manual() {
    let read = |path: &str| {
        std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    let chart = chart(&read("grammars/textbook.gra"), "baaba");
    let manual = read("docs/engine.md");
    for j in 1..=5 {
        let starts = |(nonterminal, run)| {
            let starts = crate::base::words::joined(chart.starts(run), ",");
            format!(
                "{} {{{starts}}}",
                chart.grammar().nonterminal_name(nonterminal)
            )
        };
        let sets = crate::base::words::joined(chart.nonterminals_ending(j).map(starts), "; ");
        let row = manual
            .lines()
            .find(|line| line.starts_with(&format!("| {j} | `")));
        assert!(
            row.is_some_and(|row| row.contains(&format!("| {sets} |"))),
            "column {j} is {sets}"
        );
    }
}

/// A small grammar over `a` and `b`, with much right recursion. `N` derives only the empty string.
fn random_grammar(random: &mut fastrand::Rng) -> String {
    const SYMBOLS: [&str; 8] = ["'a'", "'a'", "'b'", "'b'", "S", "A", "B", "N"];
    let mut rules = String::new();
    for head in ["S", "A", "B"] {
        for _ in 0..random.usize(1..4) {
            let mut body: Vec<&str> = (0..random.usize(0..3))
                .map(|_| SYMBOLS[random.usize(..8)])
                .collect();
            body.extend(["", "", "S", "A", "B", "A N", "B N N"].get(random.usize(..7)));
            rules += &format!("{head} -> {} [0.{}]\n", body.join(" "), random.u8(1..10));
        }
    }
    rules + "N -> [1.0]"
}

/// Seeded grammars, each with some sentences of its language and some near them.
fn random_cases(
    grammars: u64,
    grammar: fn(&mut fastrand::Rng) -> String,
) -> impl Iterator<Item = (String, String)> {
    (0..grammars).flat_map(move |seed| {
        let rules = grammar(&mut fastrand::Rng::with_seed(seed));
        let grammar: Grammar = rules.parse().unwrap();
        let mut texts = Vec::new();
        for length in [1, 4, 7, 12] {
            let mut sentences = grammar
                .random_sentences(length, seed, Limits::default())
                .unwrap();
            texts.extend(sentences.next().map(|sentence| sentence.unwrap().concat()));
        }
        texts.extend(texts.last().map(|text| text.replacen("ab", "ba", 1)));
        texts.into_iter().map(move |text| (rules.clone(), text))
    })
}

/// All that a forest says, as text.
fn answers(forest: &Forest) -> String {
    let rejection = forest
        .rejection()
        .map(|why| (why.at(), why.could_end(), Vec::from_iter(why.expected())));
    let walk = forest.walk().unwrap();
    let nodes = walk
        .nodes()
        .take(60)
        .map(|node| Vec::from_iter(node.unwrap().alternatives().take(20)));
    let places = forest.places(3).unwrap();
    format!(
        "{rejection:?}\n{:?}\n{:?}\n{:?}\n{:?}\n{:?}\n{:?}\n{:?}\n{:?}\n{:?}",
        forest.count(),
        forest.cycle().map(|cycle| cycle.is_some()),
        Vec::from_iter(forest.trees().take(5)),
        [0, 1, 6].map(|index| forest.nth(index)),
        forest.sample(2, 1).ok(),
        forest.best(1),
        forest.best(7),
        Vec::from_iter(
            places
                .iter()
                .map(|place| (place.span(), &place.alternatives))
        ),
        Vec::from_iter(nodes),
    )
}

#[test]
fn shortcuts_change_no_answer() {
    let mut with_shortcuts = 0;
    for (rules, text) in random_cases(700, random_grammar) {
        let tuned = parse(&rules, &text, Mode::ParseWithEveryShortcut);
        with_shortcuts += usize::from(tuned.chart().unwrap().has_shortcuts());
        let plain = parse(&rules, &text, Mode::ParseInFull);
        assert_eq!(
            answers(&Forest::new(tuned)),
            answers(&Forest::new(plain)),
            "{rules}\n{text}"
        );
    }
    assert!(with_shortcuts > 200, "{with_shortcuts}");
}

fn tuned_parse(rules: &str, text: &str) -> Parse {
    let grammar: Grammar = rules.parse().unwrap();
    let sentence = Sentence::of_names(&grammar, text.matches(|_| true));
    Parse::new(&Engine::new(&grammar), &Arc::default(), sentence).unwrap()
}

#[test]
fn lr_tables_that_meet_no_conflict_find_the_only_tree() {
    let mut deterministic = 0;
    for (rules, text) in random_cases(700, random_grammar) {
        let plain = parse(&rules, &text, Mode::ParseInFull);
        let mut effort = Effort::new(u64::MAX, None, Limits::default());
        let tables = Tables::of_rules(plain.grammar(), &mut effort).unwrap();
        let mut reductions = Vec::new();
        if tables
            .run(&plain.sentence.terminals, |rule| reductions.push(rule))
            .is_some()
        {
            deterministic += 1;
            let tree = Tree::of_reductions(&plain.sentence, reductions);
            let trees: Vec<Tree> = Forest::new(plain).trees().take(2).flatten().collect();
            assert!(
                trees.len() == 1 && trees[0].entries == tree.entries,
                "{rules}\n{text}"
            );
        }
    }
    assert!(deterministic > 200, "{deterministic}");
}

#[test]
fn a_long_deterministic_sentence_changes_no_answer() {
    // The grammar is ambiguous, but only where a `c` comes.
    let rules = "Z -> S [1.0]\nU -> 'u' U [1.0]\nS -> S 'a' T [0.5] | T [0.5] | U [0.0]
        T -> 'b' T [0.4] | [0.4] | 'c' T [0.1] | 'c' [0.1]";
    let text = random_text(900);
    for (ending, is_deterministic) in [("", true), ("c", false), ("d", false)] {
        let text = text.clone() + ending;
        let tuned = tuned_parse(rules, &text);
        assert_eq!(tuned.is_deterministic(), is_deterministic);
        let plain = parse(rules, &text, Mode::ParseInFull);
        assert_eq!(answers(&Forest::new(tuned)), answers(&Forest::new(plain)));
    }
}

/// A grammar of many rules and none empty, with unit cycles, ties and rules of probability zero.
fn random_wide_grammar(random: &mut fastrand::Rng) -> String {
    const SYMBOLS: [&str; 10] = ["S", "A", "B", "C", "D", "E", "F", "G", "'a'", "'b'"];
    const PROBABILITIES: [f64; 8] = [0.0, 0.001, 0.01, 0.01, 0.1, 0.1, 0.3, 1.0];
    let mut rules = String::from("S -> 'a' [0.1]\n");
    for _ in 0..random.usize(70..100) {
        let length = [1, 2, 2, 2, 3, 3, 4, 5][random.usize(..8)];
        let body = Vec::from_iter((0..length).map(|_| SYMBOLS[random.usize(..10)])).join(" ");
        rules += &format!(
            "{} -> {body} [{:?}]\n",
            SYMBOLS[random.usize(..8)],
            PROBABILITIES[random.usize(..8)]
        );
    }
    rules
}

#[test]
fn a_wide_chart_changes_no_answer() {
    let mut wide = 0;
    for (rules, text) in random_cases(40, random_wide_grammar) {
        let tuned = tuned_parse(&rules, &text);
        wide += usize::from(tuned.wide.is_some());
        let plain = parse(&rules, &text, Mode::ParseInFull);
        assert_eq!(
            answers(&Forest::new(tuned)),
            answers(&Forest::new(plain)),
            "{rules}\n{text}"
        );
    }
    assert!(wide > 100, "{wide}");
}

#[test]
fn the_wide_pass_gives_the_total_of_the_inside_pass() {
    let mut lengths = Vec::new();
    let long = [20, 40, 60, 66].map(|length| {
        (
            random_wide_grammar(&mut fastrand::Rng::with_seed(length)),
            random_text(length as usize),
        )
    });
    for (rules, text) in random_cases(40, random_wide_grammar).chain(long) {
        let grammar: Grammar = rules.parse().unwrap();
        let engine = Engine::new(&grammar.without_cycles(Limits::default()).unwrap());
        let totals = Totals::new(&engine).unwrap();
        let sentence = Sentence::of_names(&engine.compiled.grammar, text.matches(|_| true));
        if let Some(tuned) = totals.by_wide_pass(&sentence, &engine.settings).unwrap() {
            lengths.push(text.len());
            let plain = totals.by_inside_pass(sentence, &engine.settings).unwrap();
            assert!(
                (tuned - plain).abs() < 1e-9,
                "{tuned}, not {plain}: {rules}\n{text}"
            );
        }
    }
    assert!(lengths.len() > 80 && lengths.contains(&66), "{lengths:?}");
}
