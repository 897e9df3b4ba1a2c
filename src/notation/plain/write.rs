//! Writes plain rules, with no more quotes than they need.

use super::document::NONTERMINALS_DIRECTIVE;
use crate::base::words::joined;
use crate::grammar::{Grammar, Symbol};
use crate::notation::marks::{self, quoted};
use crate::notation::rule_format::RuleFormat;

/// How much a text does to leave its reader in no doubt. Each level adds to the one before.
#[derive(Clone, Copy, PartialEq)]
enum Caution {
    /// Quotes the terminals that look like marks or like nonterminals.
    QuoteAwkward,
    /// Quotes those of several characters, which could be read letter by letter.
    QuoteWords,
    QuoteAll,
    /// Lists the nonterminals that no rule shows to be such.
    Declare,
}

/// The plainest text that reads back, if any does. `guesses` tells whether a text does, and how
/// many guesses its reader has to make.
pub(in crate::notation) fn write(
    grammar: &Grammar,
    guesses: impl Fn(&str) -> Option<usize>,
) -> Option<String> {
    for caution in [
        Caution::QuoteAwkward,
        Caution::QuoteWords,
        Caution::QuoteAll,
    ] {
        let text = rules(grammar, caution);
        if guesses(&text) == Some(0) {
            return Some(text);
        }
    }
    // Nothing is more cautious, so here a right guess will do.
    let text = rules(grammar, Caution::Declare);
    guesses(&text).is_some().then_some(text)
}

fn rules(grammar: &Grammar, caution: Caution) -> String {
    let mut text = String::new();
    if grammar.is_empty_language() {
        text += "// The language is empty: no sentence is derived.\n";
    }
    text += &RuleFormat::start_line(grammar);
    if caution == Caution::Declare {
        let declared = grammar
            .nonterminal_ids()
            .filter(|&id| grammar.rules_of(id).is_empty() || id == grammar.start_id())
            .map(|id| grammar.nonterminal_name(id));
        text += &format!("{NONTERMINALS_DIRECTIVE} {}\n", joined(declared, " "));
    }
    let needs_quotes = |name: &str| match caution {
        Caution::QuoteAwkward => is_awkward(grammar, name),
        Caution::QuoteWords => is_awkward(grammar, name) || name.chars().nth(1).is_some(),
        Caution::QuoteAll | Caution::Declare => true,
    };
    let symbol = |symbol: Symbol<'_>| match symbol {
        Symbol::Terminal(name) if needs_quotes(name) => quoted(name, '\''),
        _ => symbol.name().to_owned(),
    };
    let format = RuleFormat {
        arrow: marks::ARROW,
        empty: written_empty_mark(grammar),
        symbol: &symbol,
        may_wrap: true,
        has_probabilities: true,
    };
    text + &format.rules(grammar.rules())
}

/// The grammar's own spelling of the empty string, if any reader takes that without being told.
pub(crate) fn written_empty_mark(grammar: &Grammar) -> &str {
    let own = grammar.spellings().empty_mark.as_deref();
    let is_fit = |mark: &&str| {
        marks::is_empty_spelling(mark, &[]) && grammar.nonterminal_named(mark).is_none()
    };
    own.filter(is_fit).unwrap_or(marks::EMPTY)
}

fn is_awkward(grammar: &Grammar, terminal: &str) -> bool {
    let is_mark =
        |c: char| "'\"#".contains(c) || c.is_whitespace() || c.is_control() || marks::is_bar(c);
    terminal.contains(is_mark)
        || marks::is_empty_spelling(terminal, &[])
        || super::is_sure_spelling(terminal)
        || grammar.nonterminal_named(terminal).is_some()
}

/// Whether a nonterminal can have this name.
pub(in crate::notation) fn is_plain_name(name: &str) -> bool {
    let is_allowed = |c: char| c.is_alphanumeric() || "_'-./^".contains(c);
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(is_allowed)
        && !name.contains(marks::LINE_COMMENT)
        && !name.ends_with(['.', '-'])
}
