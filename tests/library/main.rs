//! The library, through its public face.

mod ambiguity;
mod bison;
mod conversions;
mod cures;
mod dialects;
mod drawings;
mod extended_oracle;
mod extended_rules;
mod forests;
mod languages;
mod limits;
mod long_sentences;
mod naive_lr;
mod oracle;
mod outside_programs;
mod plain_rules;
mod precedence;
mod probabilities;
mod random_grammars;
mod random_yacc;
mod reading;
mod textbook;
mod writing;

use std::path::{Path, PathBuf};

use cykforest::{Forest, Grammar, Parser};

fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn grammar(text: &str) -> Grammar {
    text.parse()
        .unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

/// One of the grammars in `grammars/`.
fn example(name: &str) -> Grammar {
    grammar(&std::fs::read_to_string(project_file("grammars").join(name)).unwrap())
}

fn forest(grammar: &Grammar, sentence: &str) -> Forest {
    Parser::new(grammar).parse(sentence).unwrap()
}

/// The start symbol and the rules, with each terminal in single quotes.
fn spelled(grammar: &Grammar) -> String {
    let rule = |rule: cykforest::Rule<'_>| {
        let symbol = |symbol| match symbol {
            cykforest::Symbol::Terminal(name) => format!(" '{name}'"),
            cykforest::Symbol::Nonterminal(name) => format!(" {name}"),
        };
        format!(
            "{} ->{}",
            rule.head(),
            rule.body().map(symbol).collect::<String>()
        )
    };
    format!(
        "{}: {}",
        grammar.start(),
        grammar.rules().map(rule).collect::<Vec<_>>().join("; ")
    )
}

/// Symbols that mean something in one format or another.
const AWKWARD_TERMINALS: [&str; 24] = [
    "</script>",
    "<",
    "&",
    "\\",
    "_",
    "\"",
    "'",
    "{",
    "}",
    "[",
    "]",
    "$",
    "%",
    "#",
    "^",
    "~",
    "|",
    ",",
    "=",
    "a b",
    "--",
    "ñ",
    "语",
    "\u{1b}[31m",
];

/// A grammar whose one sentence is all the awkward terminals, with awkward nonterminals too, and
/// two trees.
fn awkward_grammar() -> Grammar {
    let terminals: Vec<_> = AWKWARD_TERMINALS
        .iter()
        .map(|name| serde_json::json!({ "terminal": name }))
        .collect();
    let rules = serde_json::json!([
        { "head": "<!--S_1", "body": [{ "symbol": "a&b\\N" }] },
        { "head": "<!--S_1", "body": terminals },
        { "head": "a&b\\N", "body": terminals },
    ]);
    grammar(&serde_json::json!({ "rules": rules }).to_string())
}

fn awkward_forest() -> Forest {
    Parser::new(&awkward_grammar())
        .parse_terminals(AWKWARD_TERMINALS)
        .unwrap()
}
