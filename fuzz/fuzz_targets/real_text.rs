//! An extended grammar, or one with patterns, answers any text: its terminals lie in the text in
//! order, and every tree and rejection can be shown.
//!
//! The input is a grammar, a NUL, and the text.

#![no_main]

use cykforest::{Format, Grammar, Input, Limit, Limits, Parser, ReadOptions, Renderer};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let Some((rules, text)) = input.split_once('\0') else {
        return;
    };
    let limits = Limits::default()
        .with(Limit::Work, 3_000_000)
        .with(Limit::Rules, 2_000)
        .with(Limit::Nodes, 20_000);
    let Ok(reading) = Grammar::read(rules.as_bytes(), &ReadOptions::default().limits(limits))
    else {
        return;
    };
    let Ok(forest) = Parser::new(reading.grammar())
        .with_limits(limits)
        .parse(text)
    else {
        return;
    };
    let mut end = 0;
    for position in 0..forest.terminals().len() {
        let bytes = forest.bytes(position..position + 1).unwrap();
        assert!(end <= bytes.end && text.get(bytes.clone()).is_some());
        end = bytes.end;
    }
    if reading.grammar().input() == Input::Characters {
        assert_eq!(forest.terminals().collect::<String>(), text);
    }
    for format in [Format::Text, Format::Json] {
        let renderer = Renderer::new(format).limits(limits);
        let _ = renderer.check(text, forest.rejection());
        let _ = renderer.places(&forest, 3);
        if let Some(Ok(tree)) = forest.trees().next() {
            let _ = renderer.tree(&tree);
        }
    }
});
