//! What we write for other programs, given to those programs. Run with
//! `cargo test -- --include-ignored`.

use std::process::Command;

use cykforest::{
    Form, Format, Grammar, Method, Notation, Parser, Renderer, TableLayout, TableView,
};

use crate::drawings::trees;
use crate::{AWKWARD_TERMINALS, awkward_forest, awkward_grammar, example, forest, grammar};

pub(crate) struct Printed {
    pub(crate) out: String,
    pub(crate) errors: String,
}

/// Runs a program in a new folder that holds `text` as `file`.
pub(crate) fn run(program: &str, arguments: &[&str], file: &str, text: &str) -> Printed {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(file), text).unwrap();
    let output = Command::new(program)
        .args(arguments)
        .arg(file)
        .current_dir(&folder)
        .output()
        .unwrap_or_else(|error| panic!("{program}: {error}"));
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(
        output.status.success(),
        "{program} failed:\n{out}\n{errors}\non\n{text}"
    );
    Printed { out, errors }
}

fn samples() -> Vec<Grammar> {
    let mut grammars = vec![
        awkward_grammar(),
        grammar("S -> a | B\nC -> 'error' 'S' | ~"),
    ];
    for name in [
        "textbook.gra",
        "program.gra",
        "json.gra",
        "english.pcfg",
        "expressions.gra",
        "palindromes.gra",
    ] {
        let conversion = example(name).convert(Form::Greibach, Default::default());
        grammars.push(example(name));
        grammars.push(conversion.unwrap().grammar().clone());
    }
    grammars
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_every_label_and_keeps_the_leaves_in_order() {
    let forest = awkward_forest();
    let renderer = Renderer::new(Format::Dot);
    // Each shows the sentence twice, as it has two trees.
    for dot in [trees(renderer, &forest), renderer.forest(&forest).unwrap()] {
        let Printed { out: svg, errors } = run("dot", &["-Tsvg"], "picture.dot", &dot);
        assert_eq!(errors, "");
        assert_eq!(svg.matches("<svg").count(), 1);
        let document = roxmltree::Document::parse(&svg[svg.find("<svg").unwrap()..]).unwrap();
        let is_leaf = |node: &roxmltree::Node<'_, '_>| {
            node.has_tag_name("text") && node.attribute("fill").is_some()
        };
        let position = |leaf: &roxmltree::Node<'_, '_>| {
            ["y", "x"].map(|axis| leaf.attribute(axis).unwrap().parse::<f64>().unwrap() as i64)
        };
        let mut leaves: Vec<_> = document.descendants().filter(is_leaf).collect();
        // As they are read: the ways of a forest can end at different heights.
        leaves.sort_by_key(position);
        let expected = AWKWARD_TERMINALS
            .repeat(2)
            .into_iter()
            .map(|name| name.replace('\u{1b}', "\\u{1b}"));
        assert_eq!(
            Vec::from_iter(leaves.iter().map(|leaf| leaf.text().unwrap())),
            Vec::from_iter(expected)
        );
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_an_automaton_with_awkward_names() {
    let table = awkward_grammar()
        .parsing_table(Method::Lr1, Default::default())
        .unwrap();
    let dot = Renderer::new(Format::Dot)
        .parsing_table(&table, false)
        .unwrap();
    let Printed { out: svg, errors } = run("dot", &["-Tsvg"], "automaton.dot", &dot);
    assert_eq!(errors, "");
    assert!(svg.contains("&lt;/script&gt;") && svg.contains("State 0"));
}

#[test]
#[ignore = "needs pdfLaTeX with the forest package"]
fn latex_compiles() {
    let renderer = Renderer::new(Format::Latex);
    let table = |grammar: &Grammar, sentence: &str| {
        renderer
            .table(
                &Parser::new(grammar).table(sentence).unwrap(),
                &TableView::Cells,
                true,
            )
            .unwrap()
    };
    let baaba = Parser::new(&example("textbook.gra"))
        .table("baaba")
        .unwrap();
    let laid_out = |layout| {
        renderer
            .layout(layout)
            .table(&baaba, &TableView::Cells, false)
            .unwrap()
    };
    let parsing_table = |method| {
        renderer
            .parsing_table(
                &awkward_grammar()
                    .parsing_table(method, Default::default())
                    .unwrap(),
                true,
            )
            .unwrap()
    };
    let pieces = [
        trees(renderer, &awkward_forest()),
        trees(
            renderer,
            &forest(&grammar("E' -> α S₁ E' | ~\nS₁ -> ~"), "α"),
        ),
        table(&awkward_grammar(), &AWKWARD_TERMINALS.concat()),
        table(&example("textbook.gra"), "baaba"),
        table(&example("anbn.gra"), ""),
        laid_out(TableLayout::Triangle),
        laid_out(TableLayout::Pyramid),
        parsing_table(Method::Ll1),
        parsing_table(Method::Lalr1),
        renderer
            .trace(
                &Parser::new(&example("expressions.gra"))
                    .trace("id*id", Method::Slr1)
                    .unwrap(),
            )
            .unwrap(),
    ];
    let document = format!(
        "\\documentclass{{article}}\n\\usepackage{{forest}}\n\
         \\begin{{document}}\n{}\n\\end{{document}}\n",
        pieces.join("\n")
    );
    let Printed { out: log, .. } = run(
        "pdflatex",
        &["-interaction=nonstopmode", "-halt-on-error"],
        "report.tex",
        &document,
    );
    assert!(log.contains("Output written on report.pdf"), "{log}");
}

#[test]
#[ignore = "needs Bison"]
fn bison_reads_the_same_number_of_rules() {
    for grammar in samples() {
        let Printed { out: report, .. } = run(
            "bison",
            &["--xml=/dev/stdout"],
            "grammar.y",
            grammar.write(Notation::Yacc).unwrap().text(),
        );
        // Bison adds a rule for its own start symbol.
        assert_eq!(
            report.matches("<rule number=").count(),
            grammar.rules().len() + 1,
            "{grammar:?}"
        );
    }
}

#[test]
#[ignore = "needs Python with NLTK"]
fn nltk_reads_the_same_rules() {
    const SCRIPT: &str = "import json, nltk, sys
text = open(sys.argv[1], encoding='utf-8').read()
grammar = (nltk.PCFG if '[1.0]' in text else nltk.CFG).fromstring(text)
symbol = lambda s: {'terminal': s} if isinstance(s, str) else {'symbol': s.symbol()}
rules = [{'head': rule.lhs().symbol(), 'body': list(map(symbol, rule.rhs()))}
         for rule in grammar.productions()]
print(json.dumps({'start': grammar.start().symbol(), 'rules': rules}))";
    for sample in samples() {
        let writing = sample.write(Notation::Nltk).unwrap();
        let Printed { out: json, .. } =
            run("python3", &["-c", SCRIPT], "grammar.cfg", writing.text());
        assert_eq!(
            grammar(&json),
            if writing.warnings().is_empty() {
                sample
            } else {
                grammar(writing.text())
            }
        );
    }
}
