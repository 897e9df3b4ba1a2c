//! The textbook's parsers, its recipes for Chomsky form, and sentential forms.

use std::collections::BTreeSet;

use cykforest::{
    Form, Format, Grammar, Limits, Method, Parser, Renderer, Selection, TableLayout, TableView,
};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::naive_lr::{self, Core, State};
use crate::oracle::{Oracle, language};
use crate::random_grammars::{config, grammars, strings};
use crate::{example, forest, grammar};

const LR_METHODS: [Method; 4] = [Method::Lr0, Method::Slr1, Method::Lalr1, Method::Lr1];

pub(crate) fn table_json(grammar: &Grammar, method: Method) -> Value {
    let table = grammar.parsing_table(method, Limits::default()).unwrap();
    Renderer::new(Format::Json)
        .parsing_table(&table, true)
        .unwrap()
        .parse()
        .unwrap()
}

fn trace_json(parser: &Parser, sentence: &[&str], method: Method) -> Value {
    let trace = parser.trace(&sentence.join(" "), method).unwrap();
    Renderer::new(Format::Json)
        .trace(&trace)
        .unwrap()
        .parse()
        .unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn names(value: &Value) -> Vec<&str> {
    list(value)
        .iter()
        .map(|name| name.as_str().unwrap())
        .collect()
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn useful_grammars() -> impl Strategy<Value = Grammar> {
    let useful = |grammar: Grammar| {
        grammar
            .convert(Form::Useful, Limits::default())
            .unwrap()
            .grammar()
            .clone()
    };
    grammars()
        .prop_map(useful)
        .prop_filter("the language is empty", |own| own.rules().len() > 0)
}

fn states(table: &Value) -> Vec<State> {
    let item = |item: &Value| {
        (
            item["rule"].as_u64().map(|rule| rule as usize),
            number(&item["dot"]),
        )
    };
    let core = |state: &Value| -> Core { list(&state["items"]).iter().map(item).collect() };
    let name = |value: &Value| value.as_str().unwrap_or("$").to_owned();
    let state = |state: &Value| {
        let mut own = State {
            core: core(state),
            reductions: BTreeSet::new(),
            successors: Default::default(),
        };
        for cell in list(&state["actions"]) {
            own.reductions.extend(
                list(&cell["reduce"])
                    .iter()
                    .map(|rule| (name(&cell["next"]), number(rule))),
            );
            if !cell["shift"].is_null() {
                own.successors.insert(
                    name(&cell["next"]),
                    core(&table["states"][number(&cell["shift"])]),
                );
            }
        }
        for goto in list(&state["gotos"]) {
            own.successors.insert(
                name(&goto["symbol"]),
                core(&table["states"][number(&goto["state"])]),
            );
        }
        own
    };
    let mut states: Vec<State> = list(&table["states"]).iter().map(state).collect();
    states.sort();
    states
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn the_automata_are_the_naive_ones(grammar in useful_grammars()) {
        for method in LR_METHODS {
            let table = table_json(&grammar, method);
            prop_assert_eq!(states(&table), naive_lr::states(&grammar, method), "{}", method);
            for conflict in list(&table["conflicts"]).iter().filter(|own| own["ambiguous"] == true) {
                prop_assert_ne!(Oracle::new(&grammar, &names(&conflict["witness"])).count(), Some(1u8.into()));
            }
        }
    }

    #[test]
    fn each_trace_agrees_with_the_oracle(grammar in useful_grammars()) {
        let parser = Parser::new(&grammar);
        for sentence in strings(4) {
            let count = Oracle::new(&grammar, &sentence).count();
            let is_in_language = count != Some(0u8.into());
            for method in [Method::Earley, Method::Glr, Method::Ll1].into_iter().chain(LR_METHODS) {
                let trace = trace_json(&parser, &sentence, method);
                if list(&trace["steps"]).last().is_some_and(|last| last["conflict"].is_object()) {
                    prop_assert_eq!(&trace["accepted"], false);
                    continue;
                }
                prop_assert_eq!(&trace["accepted"], is_in_language, "{} on {:?}", method, sentence);
                // A parser that met no choice has found the only tree.
                let has_choice = method == Method::Earley || list(&trace["steps"]).iter().any(|step| step["action"] == "fork");
                prop_assert!(has_choice || !is_in_language || count == Some(1u8.into()));
            }
        }
    }

    #[test]
    fn an_input_reaches_its_ll1_conflict(grammar in useful_grammars()) {
        let table = table_json(&grammar, Method::Ll1);
        if let [conflict] = list(&table["conflicts"]) {
            let mut input = names(&conflict["input"]);
            input.extend(conflict["next"].as_str());
            let trace = trace_json(&Parser::new(&grammar), &input, Method::Ll1);
            prop_assert_eq!(&list(&trace["steps"]).last().unwrap()["conflict"]["rules"], &conflict["rules"]);
        }
    }

    #[test]
    fn the_books_recipes_reach_chomsky_form(grammar in grammars()) {
        for form in [Form::ChomskyBySipser, Form::ChomskyByHopcroft] {
            let conversion = grammar.convert(form, Limits::default()).unwrap();
            let normal = conversion.grammar();
            prop_assert!(normal.properties(Limits::default()).unwrap().rule_outside_chomsky_form().is_none());
            let mut expected = language(&grammar, 5);
            let drops = form == Form::ChomskyByHopcroft && expected.contains(&Vec::new());
            expected.retain(|sentence| !(drops && sentence.is_empty()));
            prop_assert_eq!(language(normal, 5), expected);
            prop_assert_eq!(conversion.warnings().len(), usize::from(drops));
        }
    }
}

#[test]
fn the_dragon_books_numbers() {
    let table = Renderer::new(Format::Text).parsing_table(
        &example("expressions.gra")
            .parsing_table(Method::Slr1, Limits::default())
            .unwrap(),
        false,
    );
    insta::assert_snapshot!(table.unwrap());
    let assignments = table_json(
        &grammar("S -> L = R | R\nL -> * R | id\nR -> L"),
        Method::Slr1,
    );
    let conflict = &assignments["conflicts"][0];
    assert_eq!(
        [
            &conflict["state"],
            &conflict["shift"],
            &conflict["input"],
            &conflict["ambiguous"]
        ],
        [&json!(2), &json!(6), &json!(["id"]), &json!(false)]
    );
}

#[test]
fn the_dangling_else_is_an_ambiguity_in_either_table() {
    let factored = grammar("S -> i S T | a\nT -> e S | ~");
    for method in [Method::Ll1, Method::Lalr1] {
        let conflict = &table_json(&factored, method)["conflicts"][0];
        assert_eq!(conflict["ambiguous"], true, "{method}");
        assert_eq!(conflict["next"], "e");
    }
}

#[test]
fn factoring_says_why_it_is_not_enough() {
    let why = |text: &str| {
        grammar(text)
            .convert(Form::LeftFactored, Limits::default())
            .unwrap()
            .warnings()
            .first()
            .map(ToString::to_string)
    };
    assert!(
        why("E -> E + x | x")
            .unwrap()
            .contains("`E` is left-recursive")
    );
    assert!(
        why("S -> A b | a c\nA -> a")
            .unwrap()
            .contains("can both start with `a`")
    );
    assert!(
        why("S -> i S | i S e S | x")
            .unwrap()
            .contains("can also follow")
    );
    assert_eq!(why("S -> a b | a c"), None);
}

#[test]
fn a_sentential_form_has_trees_and_a_handle() {
    let forms = example("expressions.gra").sentential_forms().unwrap();
    let shown = |form: &str| {
        let mut text = String::new();
        let emit = |piece: &str| {
            text += piece;
            Ok::<(), cykforest::Error>(())
        };
        Renderer::new(Format::Text)
            .trees(&forest(&forms, form), &Selection::All, emit)
            .unwrap();
        text
    };
    assert!(shown("E + T * F").contains("Handle: T * F (positions 3-5), for T -> T * F."));
    assert!(shown("id + T").contains("No handle: no rightmost"));
    assert!(shown("E").contains("the form is the start symbol"));
    assert!(shown("T + E").contains("rejected"));
    let clashing = grammar("S -> 'S' S | x").sentential_forms().unwrap();
    assert_eq!(
        forest(&clashing, "S <S>")
            .nth(0)
            .unwrap()
            .unwrap()
            .to_string(),
        "(S S S)"
    );
}

#[test]
fn the_empty_string_is_shown_as_the_grammar_spells_it() {
    for mark in ["λ", "~", "ε", "eps"] {
        let own = grammar(&format!("S -> A A b\nA -> a | {mark}"));
        let renderer = Renderer::new(Format::Text);
        let conversion = own.convert(Form::NoUnit, Limits::default()).unwrap();
        let text = renderer
            .verdict(&own.ambiguity(&Default::default()).unwrap())
            .unwrap()
            + &renderer.forest(&forest(&own, "b")).unwrap()
            + &renderer.conversion(&conversion).unwrap()
            + own.write(cykforest::Notation::Gra).unwrap().text();
        let marks = BTreeSet::from_iter(
            text.split_whitespace()
                .filter(|word| ["λ", "~", "ε", "eps"].contains(word)),
        );
        assert_eq!(marks, [mark].into());
    }
}

#[test]
fn the_triangle_is_indexed_by_fenceposts() {
    let table = Parser::new(&example("textbook.gra"))
        .table("baaba")
        .unwrap();
    let shown = |format, view| {
        Renderer::new(format)
            .layout(TableLayout::Triangle)
            .table(&table, &view, false)
            .unwrap()
    };
    let views = [
        (Format::Text, TableView::Cells),
        (Format::Text, TableView::Cell(1..4)),
        (Format::Markdown, TableView::Cells),
        (Format::Latex, TableView::Cells),
    ];
    insta::assert_snapshot!(views.map(|(format, view)| shown(format, view)).join("\n"));
}
