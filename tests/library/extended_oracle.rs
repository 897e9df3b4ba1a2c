//! Random extended grammars in each notation, against a matcher that follows the operators
//! themselves and knows nothing of helpers.

use cykforest::{
    Comparison, Form, Grammar, Input, Limits, Node, Notation, Parser, ReadOptions, Search, Symbol,
    Verdict,
};
use fastrand::Rng;

const LETTERS: [char; 3] = ['a', 'b', 'c'];
const LONGEST: usize = 4;
const RULES: usize = 3;
const NOTATIONS: [Notation; 3] = [Notation::Ebnf, Notation::Abnf, Notation::Gbnf];

#[derive(Clone)]
enum Part {
    Text(String),
    Class(char, char),
    Rule(usize),
    Sequence(Vec<Part>),
    Choice(Vec<Part>),
    Repeat(Box<Part>, usize, Option<usize>),
    Except(Box<Part>, Box<Part>),
}

/// Each way in which `part` matches all of `text`, as the children that it gives its rule.
fn ways(rules: &[Part], part: &Part, text: &str) -> Vec<String> {
    let leaves = || text.chars().map(|c| format!(" {c}")).collect();
    let one_if = |matches: bool| Vec::from_iter(matches.then(leaves));
    match part {
        Part::Text(own) => one_if(own == text),
        &Part::Class(first, last) => {
            one_if(text.len() == 1 && text.contains(|c| (first..=last).contains(&c)))
        }
        &Part::Rule(rule) => {
            let node = |children| format!(" (r{rule}{children})");
            ways(rules, &rules[rule], text)
                .into_iter()
                .map(node)
                .collect()
        }
        Part::Sequence(items) => in_a_row(rules, items, text),
        Part::Choice(all) => all.iter().flat_map(|own| ways(rules, own, text)).collect(),
        Part::Repeat(item, least, most) => (*least..=most.unwrap_or(text.len()))
            .flat_map(|count| in_a_row(rules, &vec![(**item).clone(); count], text))
            .collect(),
        Part::Except(kept, removed) => {
            one_if(!ways(rules, kept, text).is_empty() && ways(rules, removed, text).is_empty())
        }
    }
}

fn in_a_row(rules: &[Part], items: &[Part], text: &str) -> Vec<String> {
    let Some((first, rest)) = items.split_first() else {
        return Vec::from_iter(text.is_empty().then(String::new));
    };
    let mut all = Vec::new();
    for split in 0..=text.len() {
        for left in ways(rules, first, &text[..split]) {
            let rights = in_a_row(rules, rest, &text[split..]);
            all.extend(rights.iter().map(|right| format!("{left}{right}")));
        }
    }
    all
}

/// A rule comes only after a character and a star repeats nothing empty, so every count is finite.
fn random_part(rng: &mut Rng, depth: usize, has_rules: bool, has_exceptions: bool) -> Part {
    let letter = |rng: &mut Rng| LETTERS[rng.usize(..LETTERS.len())];
    let inner = |rng: &mut Rng| random_part(rng, depth - 1, has_rules, has_exceptions);
    let class = Part::Class(LETTERS[rng.usize(..2)], LETTERS[rng.usize(1..3)]);
    match rng.usize(..if depth == 0 { 3 } else { 10 }) {
        0 => Part::Text((0..rng.usize(0..3)).map(|_| letter(rng)).collect()),
        2 if has_rules => Part::Sequence(vec![class, Part::Rule(rng.usize(..RULES))]),
        1 | 2 => class,
        3 | 4 => Part::Sequence(vec![inner(rng), inner(rng)]),
        5 | 6 => Part::Choice(vec![inner(rng), inner(rng)]),
        7 => Part::Repeat(
            Box::new(Part::Sequence(vec![class, inner(rng)])),
            rng.usize(..3),
            None,
        ),
        8 if has_exceptions => {
            let [kept, removed] = [2, 1].map(|depth| random_part(rng, depth, false, depth == 1));
            Part::Except(
                Box::new(Part::Repeat(Box::new(kept), 0, Some(2))),
                Box::new(Part::Choice(vec![removed])),
            )
        }
        _ => {
            let least = rng.usize(..2);
            Part::Repeat(Box::new(inner(rng)), least, Some(least + rng.usize(..3)))
        }
    }
}

fn written(part: &Part, notation: Notation) -> String {
    let is_abnf = notation == Notation::Abnf;
    let each = |parts: &[Part]| Vec::from_iter(parts.iter().map(|own| written(own, notation)));
    match part {
        Part::Text(text) if is_abnf => format!("%s\"{text}\""),
        Part::Text(text) => format!("\"{text}\""),
        &Part::Class(first, last) if is_abnf => format!("%x{:x}-{:x}", first as u8, last as u8),
        Part::Class(first, last) if notation == Notation::Ebnf => {
            format!("(\"{first}\" .. \"{last}\")")
        }
        Part::Class(first, last) => format!("[{first}-{last}]"),
        Part::Rule(rule) => format!("r{rule}"),
        Part::Sequence(items) => format!("({})", each(items).join(" ")),
        Part::Choice(all) => format!("({})", each(all).join(if is_abnf { " / " } else { " | " })),
        Part::Except(kept, removed) => format!(
            "({} - {})",
            written(kept, notation),
            written(removed, notation)
        ),
        Part::Repeat(item, least, most) => {
            let item = written(item, notation);
            let top = most.map_or(String::new(), |most| most.to_string());
            match (notation, least, most) {
                (Notation::Abnf, ..) => format!("({least}*{top}{item})"),
                (Notation::Ebnf, 0, None) => format!("({{ {item} }})"),
                (Notation::Ebnf, 0, Some(1)) => format!("([ {item} ])"),
                _ => format!("{item}{{{least},{top}}}"),
            }
        }
    }
}

struct Case {
    rules: Vec<Part>,
    text: String,
    grammar: Grammar,
}

impl Case {
    fn trees(&self, sentence: &str) -> Vec<String> {
        ways(&self.rules, &Part::Rule(0), sentence)
    }
}

/// Those with two equal alternatives are left out, since these count once.
fn cases(count: u64) -> impl Iterator<Item = Case> {
    (0..count).filter_map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let notation = NOTATIONS[seed as usize % NOTATIONS.len()];
        let rules: Vec<Part> = (0..RULES)
            .map(|_| random_part(&mut rng, 3, true, notation == Notation::Ebnf))
            .collect();
        let mark = if notation == Notation::Abnf {
            "="
        } else {
            "::="
        };
        let line = |(number, part)| format!("r{number} {mark} {}\n", written(part, notation));
        let text: String = rules.iter().enumerate().map(line).collect();
        let options = ReadOptions::default()
            .notation(notation)
            .input(Input::Characters);
        let reading = Grammar::read(text.as_bytes(), &options)
            .unwrap_or_else(|error| panic!("{error}\n{text}"));
        let has_twins = reading
            .warnings()
            .iter()
            .any(|own| own.message().contains("twice"));
        let grammar = reading.grammar().clone();
        (!has_twins).then_some(Case {
            rules,
            text,
            grammar,
        })
    })
}

/// Shortest first, and then in the order of the alphabet.
fn sentences() -> Vec<String> {
    let mut all = vec![String::new()];
    let mut done = 0;
    while all[done].len() < LONGEST {
        all.extend(LETTERS.map(|c| format!("{}{c}", all[done])));
        done += 1;
    }
    all
}

fn count(grammar: &Grammar, sentence: &str) -> usize {
    let forest = Parser::new(grammar).parse(sentence).unwrap();
    forest.count().unwrap().to_u64().unwrap() as usize
}

#[test]
fn counts_and_trees_are_those_of_the_operators() {
    let mut ambiguous = 0;
    for case in cases(300) {
        let parser = Parser::new(&case.grammar);
        for sentence in sentences() {
            let mut expected = case.trees(&sentence);
            let forest = parser.parse(&sentence).unwrap();
            let context = format!("{sentence:?} in\n{}", case.text);
            assert_eq!(
                forest.count().unwrap().to_u64(),
                Some(expected.len() as u64),
                "{context}"
            );
            let show = |node: Node<'_>, children: Vec<String>| match node.symbol() {
                Symbol::Terminal(_) => format!(" {}", &sentence[node.bytes().unwrap()]),
                Symbol::Nonterminal(name) => format!(" ({name}{})", children.concat()),
            };
            let mut trees: Vec<String> = forest
                .trees()
                .map(|tree| tree.unwrap().fold(show))
                .collect();
            trees.sort();
            expected.sort();
            assert_eq!(trees, expected, "{context}");
            let places = forest.places(usize::MAX).unwrap();
            assert_eq!(places.is_empty(), trees.len() < 2, "{context}");
            assert!(
                places.iter().all(|place| place.nonterminal().len() == 2),
                "{context}"
            );
            ambiguous += usize::from(trees.len() > 1);
        }
    }
    assert!(ambiguous > 100, "only {ambiguous}");
}

#[test]
fn what_is_written_or_converted_has_the_same_sentences() {
    for case in cases(60) {
        let reread = |notation| {
            let writing = case
                .grammar
                .write(notation)
                .unwrap_or_else(|error| panic!("{error}\n{}", case.text));
            let options = ReadOptions::default().hint(notation);
            Grammar::read(writing.text().as_bytes(), &options)
                .unwrap()
                .grammar()
                .clone()
        };
        let copies = [Notation::Ebnf, Notation::Gra, Notation::Json].map(reread);
        let chomsky = case
            .grammar
            .convert(Form::Chomsky, Limits::default())
            .unwrap();
        for sentence in sentences().iter().step_by(3) {
            let expected = case.trees(sentence).len();
            for copy in &copies {
                assert_eq!(
                    count(copy, sentence),
                    expected,
                    "{sentence:?} in\n{}",
                    case.text
                );
            }
            assert_eq!(count(chomsky.grammar(), sentence) > 0, expected > 0);
        }
    }
}

#[test]
fn whole_languages_are_those_of_the_operators() {
    let search = Search::default().max_length(LONGEST);
    let all: Vec<Case> = cases(60).collect();
    for [case, other] in all.array_windows() {
        let has = |case: &Case, sentence: &str| !case.trees(sentence).is_empty();
        let expected: Vec<String> = sentences()
            .into_iter()
            .filter(|own| has(case, own))
            .collect();
        let listed = case.grammar.sentences(LONGEST, Limits::default());
        let listed: Vec<String> = listed.map(|own| own.unwrap().concat()).collect();
        assert_eq!(listed, expected, "{}", case.text);

        let shortest = sentences()
            .into_iter()
            .find(|own| case.trees(own).len() > 1);
        match case.grammar.ambiguity(&search).unwrap() {
            Verdict::Ambiguous(witness) => {
                let text: String = witness.terminals().collect();
                assert!(case.trees(&text).len() > 1, "{text:?} in\n{}", case.text);
                assert!(
                    shortest.is_none_or(|own| own.len() == text.len()),
                    "{}",
                    case.text
                );
            }
            _ => assert_eq!(shortest, None, "{}", case.text),
        }

        let shortest = sentences()
            .into_iter()
            .find(|own| has(case, own) != has(other, own));
        let found = match case.grammar.compare(&other.grammar, &search).unwrap() {
            Comparison::Different(difference) => Some(difference.terminals().collect::<String>()),
            _ => None,
        };
        assert_eq!(found, shortest, "{}\n{}", case.text, other.text);
    }
}
