//! Drawings, tested as drawings.

use cykforest::{
    Error, Forest, Format, Grammar, GrammarBuilder, Limit, Limits, Parser, Renderer, Selection,
    Symbol, TableView,
};
use insta::assert_snapshot;
use proptest::prelude::*;

use crate::random_grammars::{config, grammars};
use crate::{AWKWARD_TERMINALS, awkward_forest, awkward_grammar, example, forest, grammar};

pub(crate) fn trees(renderer: Renderer, forest: &Forest) -> String {
    let mut text = String::new();
    let collect = |piece: &str| {
        text += piece;
        Ok::<(), Error>(())
    };
    let notes = renderer
        .trees(forest, &Selection::First(3), collect)
        .unwrap();
    for note in notes {
        text += &format!("({note})\n");
    }
    text
}

fn in_each(formats: &[Format], draw: impl Fn(Renderer) -> String) -> String {
    formats
        .iter()
        .map(|&format| format!("=== {format}\n{}", draw(Renderer::new(format))))
        .collect()
}

#[test]
fn a_tree_with_wide_characters_and_an_empty_rule() {
    let forest = forest(
        &grammar("句子 -> 名词 Opt '喜欢' 名词\n名词 -> '猫' | 'café'\nOpt -> ~"),
        "猫喜欢café",
    );
    let formats = [
        Format::Ascii,
        Format::Unicode,
        Format::Outline,
        Format::Levels,
        Format::Brackets,
        Format::Latex,
        Format::Json,
    ];
    assert_snapshot!(in_each(&formats, |renderer| trees(renderer, &forest)));
}

#[test]
fn two_trees_as_pictures() {
    let forest = forest(&grammar("S -> a | A\nA -> a N\nN -> ~"), "a");
    assert_snapshot!(in_each(&[Format::Dot, Format::Svg], |renderer| trees(
        renderer, &forest
    )));
}

#[test]
fn an_infinite_forest() {
    let forest = forest(&grammar("S -> A | x\nA -> S"), "x");
    let listed = in_each(&[Format::Text, Format::Dot, Format::Json], |renderer| {
        renderer.forest(&forest).unwrap()
    });
    assert_snapshot!(
        in_each(&[Format::Text, Format::Brackets], |renderer| trees(
            renderer, &forest
        )) + &listed
    );
}

#[test]
fn a_forest_with_a_place_within_a_place_and_a_shared_part() {
    let rules = "S -> P T | P U\nP -> a Q\nQ -> b\nT -> U | c\nU -> c";
    let forest = forest(&grammar(rules), "abc");
    assert_snapshot!(in_each(&[Format::Svg, Format::Dot], |renderer| {
        renderer.forest(&forest).unwrap()
    }));
}

#[test]
fn too_wide_a_tree_becomes_an_outline() {
    assert_snapshot!(trees(
        Renderer::new(Format::Text).width(12),
        &forest(&example("anbn.gra"), "aabb")
    ));
}

#[test]
fn a_table_with_long_and_empty_rules() {
    let table = Parser::new(&grammar("S -> a S b N | T\nT -> c\nN -> ~"))
        .table("acb")
        .unwrap();
    let cells = in_each(
        &[Format::Pyramid, Format::Markdown, Format::Latex],
        |renderer| renderer.table(&table, &TableView::Cells, true).unwrap(),
    );
    assert_snapshot!(
        cells
            + &in_each(&[Format::Text, Format::Json], |renderer| renderer
                .table(&table, &TableView::Steps, false)
                .unwrap())
    );
}

/// A label of a picture, and its box.
struct Label {
    text: String,
    left: i64,
    right: i64,
    top: i64,
    is_terminal: bool,
}

fn labels(svg: &str) -> Vec<Label> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let label = |group: roxmltree::Node<'_, '_>| {
        let rectangle = group.first_child().unwrap();
        let number = |name| rectangle.attribute(name).unwrap().parse::<i64>().unwrap();
        Label {
            text: group.last_child().unwrap().text().unwrap().to_owned(),
            left: number("x"),
            right: number("x") + number("width"),
            top: number("y"),
            is_terminal: group.attribute("class") == Some("node terminal"),
        }
    };
    let labels: Vec<_> = document
        .descendants()
        .filter(|node| node.has_tag_name("g"))
        .map(label)
        .collect();
    let width: i64 = document
        .root_element()
        .attribute("width")
        .unwrap()
        .parse()
        .unwrap();
    assert!(
        labels
            .iter()
            .all(|label| 0 <= label.left && label.right <= width),
        "a label is cut off"
    );
    labels
}

fn leaves(svg: &str) -> Vec<String> {
    let mut terminals: Vec<_> = labels(svg)
        .into_iter()
        .filter(|label| label.is_terminal)
        .collect();
    terminals.sort_by_key(|label| label.left);
    terminals.into_iter().map(|label| label.text).collect()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn pictures_have_no_overlaps_and_leaves_in_order(grammar in grammars()) {
        let Some(sentence) = grammar.sentences(6, Default::default()).last() else {
            return Ok(());
        };
        let sentence = sentence.unwrap();
        let forest = Parser::new(&grammar).parse_terminals(&sentence).unwrap();
        let tree = forest.nth(0).unwrap().unwrap();
        let renderer = Renderer::new(Format::Svg);
        let tree_svg = renderer.tree(&tree).unwrap();
        prop_assert_eq!(leaves(&tree_svg), &*sentence);
        let forest_svg = renderer.forest(&forest).unwrap();
        // An ambiguous sentence is drawn once for each way.
        if forest.count().unwrap().to_u64() == Some(1) {
            prop_assert_eq!(leaves(&forest_svg), &*sentence);
        }
        for svg in [tree_svg, forest_svg] {
            let mut labels = labels(&svg);
            labels.sort_by_key(|label| (label.top, label.left));
            for pair in labels.windows(2) {
                prop_assert!(
                    pair[0].top != pair[1].top || pair[0].right <= pair[1].left,
                    "{svg}"
                );
            }
        }
    }
}

/// Only the text, without the escapes that colour it.
fn uncoloured(text: &str) -> String {
    let mut parts = text.split('\u{1b}');
    let first = parts.next().unwrap();
    let rest = parts.map(|part| part.split_once('m').unwrap().1);
    [first].into_iter().chain(rest).collect()
}

/// The first trees in a row, which copy from each other, are those trees as each is written alone.
/// A drawing in colour is made a line at a time, and one without on a canvas.
fn assert_shortcuts_change_nothing(forest: &Forest) {
    const MOST: usize = 30;
    let trees: Vec<_> = forest.trees().take(MOST).map(Result::unwrap).collect();
    for format in [Format::Brackets, Format::Penn, Format::Json] {
        let renderer = Renderer::new(format);
        let mut alone = trees.iter().map(|tree| renderer.tree(tree).unwrap());
        let compare = |piece: &str| {
            if let Some(expected) = alone.next() {
                assert!(piece.trim_end().ends_with(expected.trim_end()), "{piece}");
            }
            Ok::<(), Error>(())
        };
        renderer
            .trees(forest, &Selection::First(MOST), compare)
            .unwrap();
        assert_eq!(alone.next(), None);
    }
    for tree in &trees {
        let ascii = Renderer::new(Format::Ascii);
        let coloured = ascii.color(true).tree(tree).unwrap();
        assert_eq!(ascii.tree(tree).unwrap(), uncoloured(&coloured));
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn shortcuts_change_no_tree(grammar in grammars()) {
        if let Some(sentence) = grammar.sentences(5, Default::default()).last() {
            let forest = Parser::new(&grammar)
                .parse_terminals(sentence.unwrap())
                .unwrap();
            assert_shortcuts_change_nothing(&forest);
        }
    }
}

#[test]
fn shortcuts_keep_each_tree_its_probability_and_its_labels() {
    let rules = "Sum -> Sum Sum [0.3] | Sum '+' Sum [0.1] | 'id' [0.5] | 'id' '+' [0.1]";
    assert_shortcuts_change_nothing(&forest(&grammar(rules), "id + id + id id + id"));
}

#[test]
fn symbols_stay_text() {
    let forest = awkward_forest();
    let tree = forest.nth(1).unwrap().unwrap();
    let shown = AWKWARD_TERMINALS.map(|name| name.replace('\u{1b}', "\\u{1b}"));
    assert_eq!(
        leaves(&Renderer::new(Format::Svg).tree(&tree).unwrap()),
        shown
    );
    // The forest has one way below the other.
    let twice = Vec::from_iter(shown.iter().flat_map(|name| [name.clone(), name.clone()]));
    assert_eq!(
        leaves(&Renderer::new(Format::Svg).forest(&forest).unwrap()),
        twice
    );
    let json: serde_json::Value = Renderer::new(Format::Json)
        .tree(&tree)
        .unwrap()
        .parse()
        .unwrap();
    assert!(
        json["children"]
            .as_array()
            .unwrap()
            .iter()
            .map(|child| &child["terminal"])
            .eq(AWKWARD_TERMINALS)
    );

    let page = Renderer::new(Format::Text).page(&forest).unwrap();
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("<!--"));

    let table = Parser::new(&awkward_grammar())
        .table(&AWKWARD_TERMINALS.concat())
        .unwrap();
    let text = Renderer::new(Format::Text);
    let properties = awkward_grammar().properties(Default::default()).unwrap();
    let all = [
        in_each(
            &[
                Format::Ascii,
                Format::Outline,
                Format::Levels,
                Format::Brackets,
                Format::Dot,
                Format::Latex,
            ],
            |renderer| trees(renderer, &forest),
        ),
        in_each(
            &[Format::Text, Format::Pyramid, Format::Markdown],
            |renderer| renderer.table(&table, &TableView::Cells, true).unwrap(),
        ),
        text.forest(&forest).unwrap()
            + &text.places(&forest, 5).unwrap()
            + &text
                .info(&properties, cykforest::Notation::Json, true)
                .unwrap(),
        page,
    ];
    assert!(
        !all.concat().contains('\u{1b}'),
        "an escape character would reach the terminal"
    );
}

#[test]
fn a_page_is_written_even_if_the_search_for_a_cycle_passes_a_limit() {
    // The cycle lies at the far end of a long chain of nodes.
    let grammar = grammar("S -> a S | C\nC -> C | b");
    let sentence = "a".repeat(3_000) + "b";
    let page = |forest: &Forest| Renderer::new(Format::Text).page(forest).unwrap();

    let limits = Limits::default().with(Limit::Work, 300_000);
    let parser = Parser::new(&grammar).with_limits(limits);
    let limited = parser.parse(&sentence).unwrap();
    assert!(matches!(limited.cycle(), Err(Error::Limit(_))));
    assert!(page(&limited).contains(r#""verdict":"Accepted.""#));

    let with_cycle = "Accepted, with infinitely many trees, through the cycle C => C.";
    assert!(page(&forest(&grammar, &sentence)).contains(with_cycle));
}

#[test]
fn penn_brackets_have_no_quotes_and_no_probability() {
    let penn = |grammar: &Grammar, terminals: &[&str]| {
        let forest = Parser::new(grammar).parse_terminals(terminals).unwrap();
        trees(Renderer::new(Format::Penn), &forest)
    };
    let names = ["f(x)", "a b\u{2003}c", "\"", "\u{1b}", "\\"];
    let mut body = vec![Symbol::Nonterminal("(no thing)")];
    body.extend(names.map(Symbol::Terminal));
    let awkward = GrammarBuilder::new("S")
        .rule_with_probability("S", body, 1.0)
        .rule_with_probability("(no thing)", [], 1.0)
        .build()
        .unwrap();
    assert_eq!(
        penn(&awkward, &names),
        "(S (-LRB-no_thing-RRB-) f-LRB-x-RRB- a_b_c \" \\u{1b} \\ )\n"
    );
    assert_eq!(penn(&awkward, &["\""]), "()\n");
}

#[test]
fn a_rejection_is_the_same_json_in_every_result() {
    let parser = Parser::new(&awkward_grammar());
    let renderer = Renderer::new(Format::Json);
    for length in 0..AWKWARD_TERMINALS.len() {
        for last in [None, Some("\"é\\\u{7f}\n")] {
            let terminals = AWKWARD_TERMINALS[..length].iter().copied().chain(last);
            let forest = parser.parse_terminals(terminals).unwrap();
            let rejection = |text: String| {
                assert!(!text.trim_end().contains(char::is_control));
                text.parse::<serde_json::Value>().unwrap()["rejection"].take()
            };
            let in_forest = rejection(renderer.forest(&forest).unwrap());
            let in_check = rejection(renderer.check("", forest.rejection()).unwrap());
            assert_eq!(in_forest.is_null(), forest.is_accepted());
            assert_eq!(in_check, in_forest);
            assert_eq!(rejection(trees(renderer, &forest)), in_forest);
        }
    }
}
