//! Precedence against Bison's own tables. Its GLR parser counts some trees twice when it merges
//! stacks, so each tree that the rules allow is followed through the tables here instead.

use std::collections::{BTreeSet, HashMap, HashSet};

use cykforest::{Count, Format, Method, Node, Notation, Parser, Renderer, Symbol};
use proptest::prelude::*;

use crate::grammar;
use crate::outside_programs::run;
use crate::random_grammars::config;
use crate::random_yacc::{files, token_strings, with_precedence};
use crate::textbook::table_json;

const END: &str = "$end";

struct Tables {
    rules: Vec<(String, Vec<String>)>,
    transitions: HashMap<(usize, String), usize>,
    reductions: HashSet<(usize, String, usize)>,
    state_count: usize,
    /// Shift/reduce, and reduce/reduce. `None` where `%nonassoc` hides a reduction that Bison
    /// counts.
    conflicts: Option<[u64; 2]>,
}

impl Tables {
    fn new(text: &str) -> Self {
        let arguments = ["-Dlr.default-reduction=accepting", "--xml=/dev/stdout"];
        let printed = run("bison", &arguments, "grammar.y", text);
        let report = roxmltree::Document::parse(&printed.out).unwrap();
        let elements = |name| {
            report
                .descendants()
                .filter(move |own| own.has_tag_name(name))
        };
        let text_of = |node: roxmltree::Node<'_, '_>| node.text().unwrap().to_owned();
        let rule = |rule: roxmltree::Node<'_, '_>| {
            let mut names = rule
                .descendants()
                .filter(|own| own.has_tag_name("lhs") || own.has_tag_name("symbol"))
                .map(text_of);
            (names.next().unwrap(), names.collect())
        };
        let count = |kind: &str| {
            let line = printed.errors.lines().find(|line| line.contains(kind));
            line.map_or(0, |line| {
                line.split(' ').find_map(|word| word.parse().ok()).unwrap()
            })
        };
        let mut tables = Self {
            rules: elements("rule").map(rule).collect(),
            transitions: HashMap::new(),
            reductions: HashSet::new(),
            state_count: elements("state").count(),
            conflicts: Some([
                count("shift/reduce conflict"),
                count("reduce/reduce conflict"),
            ]),
        };
        for (state, element) in elements("state").enumerate() {
            let actions = |name| {
                element
                    .descendants()
                    .filter(move |own| own.has_tag_name(name))
            };
            let symbol =
                |action: roxmltree::Node<'_, '_>| action.attribute("symbol").unwrap().to_owned();
            for transition in actions("transition") {
                let next = transition.attribute("state").unwrap().parse().unwrap();
                tables.transitions.insert((state, symbol(transition)), next);
            }
            for reduction in actions("reduction") {
                if actions("error").any(|error| symbol(error) == symbol(reduction)) {
                    tables.conflicts = None;
                } else if let Ok(rule) = reduction.attribute("rule").unwrap().parse() {
                    tables.reductions.insert((state, symbol(reduction), rule));
                }
            }
        }
        tables
    }

    /// The state after a node that begins in `state`, if the tables have every action for it.
    fn after(&self, state: usize, node: Node<'_>, sentence: &[&str]) -> Option<usize> {
        let goto =
            |state: usize, name: &str| self.transitions.get(&(state, name.to_owned())).copied();
        let reduces = |state: usize, at: usize, rule: usize| {
            let next = sentence.get(at).copied().unwrap_or(END);
            self.reductions
                .contains(&(state, next.to_owned(), rule))
                .then_some(())
        };
        let Some(written) = node.rule() else {
            return goto(state, node.symbol().name());
        };
        let is_action = |name: &str| name.starts_with("$@");
        let is_written = |(head, body): &(String, Vec<String>)| {
            head == written.head()
                && body
                    .iter()
                    .filter(|own| !is_action(own))
                    .eq(written.body().map(Symbol::name))
        };
        let rule = self.rules.iter().position(is_written)?;
        let mut children = node.children();
        let mut top = state;
        let mut at = node.span().start;
        for name in &self.rules[rule].1 {
            if is_action(name) {
                reduces(
                    top,
                    at,
                    self.rules.iter().position(|(head, _)| head == name)?,
                )?;
                top = goto(top, name)?;
            } else {
                let child = children.next()?;
                top = self.after(top, child, sentence)?;
                at = child.span().end;
            }
        }
        reduces(top, at, rule)?;
        goto(state, written.head())
    }
}

proptest! {
    #![proptest_config(config(250))]

    #[test]
    #[ignore = "needs Bison"]
    fn the_trees_are_the_ways_through_bisons_tables(text in files()) {
        let tables = Tables::new(&text);
        let rules_alone = Parser::new(&grammar(&text));
        let settled = Parser::new(&with_precedence(&text));
        for sentence in token_strings(5) {
            let all = rules_alone.parse_terminals(&sentence).unwrap();
            if !matches!(all.count().unwrap(), Count::Finite(count) if count < 500u64.into()) {
                continue;
            }
            let allowed = all.trees().map(Result::unwrap).filter(|tree| tables.after(0, tree.root(), &sentence).is_some());
            let expected: BTreeSet<String> = allowed.map(|tree| tree.to_string()).collect();
            let forest = settled.parse_terminals(&sentence).unwrap();
            let found: Vec<String> = forest.trees().map(|tree| tree.unwrap().to_string()).collect();
            prop_assert_eq!(found.len(), expected.len(), "{:?}", sentence);
            prop_assert_eq!(BTreeSet::from_iter(found), expected, "{:?}", sentence);
        }
    }

    #[test]
    #[ignore = "needs Bison"]
    fn conflicts_are_counted_as_bison_counts_them(text in files()) {
        let tables = Tables::new(&text);
        let grammar = with_precedence(&text);
        let properties = grammar.properties(Default::default()).unwrap();
        let info = Renderer::new(Format::Json).info(&properties, Notation::Yacc, false).unwrap();
        let info: serde_json::Value = info.parse().unwrap();
        let counts = ["shift_reduce", "reduce_reduce"].map(|key| info["conflicts"][key].as_u64().unwrap());
        prop_assert!(tables.conflicts.is_none_or(|own| own == counts), "{:?}", counts);

        // Bison has a state more, after the end of the sentence.
let table = table_json(&grammar, Method::Lalr1);
prop_assert_eq!(table["states"].as_array().unwrap().len() + 1, tables.state_count);
prop_assert_eq!([&table["shift_reduce"], &table["reduce_reduce"]], counts);

let rewritten = Tables::new(grammar.write(Notation::Yacc).unwrap().text());
        prop_assert_eq!(rewritten.conflicts, tables.conflicts);
        prop_assert_eq!(rewritten.state_count, tables.state_count);
    }
}
