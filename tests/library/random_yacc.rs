//! Small random yacc files, with precedence, empty rules and actions inside rules.

use cykforest::{Grammar, ReadOptions};
use proptest::collection::{btree_map, vec};
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;

pub(crate) const TOKENS: [&str; 3] = ["X", "P", "M"];
const DIRECTIVES: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];
/// Operators are the likelier, since they are what precedence settles.
const BODIES: [&str; 20] = [
    "e P e", "e M e", "e P e", "M e", "e M", "e e", "P e M e", "P e", "e t e", "t", "t e", "e t",
    "", "P", "M", "X t", "t X", "e P t", "P t M", "e X e",
];

pub(crate) fn files() -> impl Strategy<Value = String> {
    let names = Just(vec!["X", "P", "M", "U"]).prop_shuffle();
    let level = (select(&DIRECTIVES[..]), any::<bool>());
    let marks = (
        weighted(0.2, select(&["P", "M", "U"][..])),
        weighted(0.15, 0..3usize),
    );
    let rule = (select(&["e", "e", "e", "t"][..]), select(&BODIES[..]));
    (names, vec(level, 1..=4), btree_map(rule, marks, 1..=5)).prop_map(|(names, levels, rules)| {
        let mut text = "%token X P M U\n%start e".to_owned();
        for (index, (name, (directive, is_new))) in names.iter().zip(levels).enumerate() {
            if is_new || index == 0 {
                text += &format!("\n{directive}");
            }
            text += &format!(" {name}");
        }
        text += "\n%%\ne: X;\nt: M M;\n";
        for ((head, body), (prec, action)) in rules {
            let mut words: Vec<&str> = body.split_whitespace().collect();
            if let Some(at) = action.filter(|&at| at < words.len()) {
                words.insert(at, "{ act(); }");
            }
            let prec = prec.map_or(String::new(), |name| format!(" %prec {name}"));
            text += &format!("{head}: {}{prec};\n", words.join(" "));
        }
        text
    })
}

pub(crate) fn with_precedence(text: &str) -> Grammar {
    let options = ReadOptions::default().precedence(true);
    let reading = Grammar::read(text.as_bytes(), &options);
    reading
        .unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
        .grammar()
        .clone()
}

/// Every string of up to `longest` tokens.
pub(crate) fn token_strings(longest: u32) -> impl Iterator<Item = Vec<&'static str>> {
    let base = TOKENS.len();
    (0..=longest).flat_map(move |length| {
        let digits = move |number: usize| {
            (0..length)
                .map(|at| TOKENS[number / base.pow(at) % base])
                .collect()
        };
        (0..base.pow(length)).map(digits)
    })
}
