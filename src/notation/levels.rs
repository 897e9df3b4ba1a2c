//! Precedence outside yacc's files: lines such as `%left + -` above the rules, and `%prec NAME`
//! after an alternative.

use rustc_hash::FxHashSet;

use super::marks::{self, quoted};
use super::options::ReadOptions;
use super::report::Report;
use crate::base::error::{Diagnostic, Result};
use crate::base::normalize::composed;
use crate::base::words::{joined, ticked_list};
use crate::grammar::{Associativity, Grammar, Input, Level, Precedence};
use crate::input::spellings::escape_at;

pub(super) const PREC: &str = "%prec";

/// The level that a line declares, if it is such a line.
pub(super) fn read(line: &str) -> Option<Level> {
    let (word, rest) = line.split_once(char::is_whitespace)?;
    let associativity = Associativity::of_directive(word)?;
    let clean = composed(rest);
    let mut rest = clean.trim_start();
    let mut terminals = Vec::new();
    while let Some(word) = rest.split_whitespace().next() {
        if word.starts_with(marks::LINE_COMMENT) || word.starts_with("/*") {
            break;
        }
        let (name, after) = quotation(rest).unwrap_or((word.to_owned(), &rest[word.len()..]));
        terminals.push(name.into());
        rest = after.trim_start();
    }
    Some(Level {
        associativity,
        terminals,
    })
}

/// What is in the quotes that `text` starts with, and the text after them.
fn quotation(text: &str) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|&c| c == '\'' || c == '"')?;
    let mut rest = &text[1..];
    let mut name = String::new();
    loop {
        if let Some(after) = rest.strip_prefix(quote) {
            return Some((name, after.strip_prefix(',').unwrap_or(after)));
        }
        let first = rest.chars().next()?;
        let (c, after) = escape_at(rest).unwrap_or((first, &rest[first.len_utf8()..]));
        name.push(c);
        rest = after;
    }
}

/// The grammar's precedence with each word of a level cut as the rules were: `+-` and `+,` are
/// terminals in a row, or a terminal in a list, unless they are terminals themselves.
pub(super) fn fitted(grammar: &Grammar, report: &mut Report<'_>) -> Precedence {
    let mut precedence = grammar.precedence().clone();
    let used = used_names(grammar);
    let mut unused = Vec::new();
    for level in &mut precedence.levels {
        for word in std::mem::take(&mut level.terminals) {
            let listed = word.strip_suffix([',', ';']).unwrap_or(&word);
            let letters = || listed.split_inclusive(|_| true);
            if used.contains(&&*word) {
                level.terminals.push(word);
            } else if used.contains(&listed) {
                level.terminals.push(listed.into());
            } else if letters().all(|letter| used.contains(&letter)) {
                level.terminals.extend(letters().map(Box::from));
            } else {
                unused.push(word);
            }
        }
    }
    if !unused.is_empty() {
        let message = format!(
            "{} has a precedence, but is no terminal of the rules",
            ticked_list(unused)
        );
        report.add(
            None,
            Diagnostic::warning(message)
                .cure("spell it as the rules do, with spaces between terminals"),
        );
    }
    precedence
}

/// The faults of a file's precedence, in any notation.
pub(super) fn check(
    grammar: &Grammar,
    options: &ReadOptions,
    report: &mut Report<'_>,
) -> Result<()> {
    let precedence = grammar.precedence();
    if options.precedence == Some(false) && !precedence.levels.is_empty() {
        let warning = Diagnostic::warning(
            "precedence is not applied here: every tree that the rules allow is counted",
        );
        report.add(
            None,
            warning.cure("`convert --to unambiguous` writes it into the rules"),
        );
    }
    if !grammar.applies_precedence() {
        return Ok(());
    }
    if grammar.input() == Input::Characters || !grammar.extension().classes.is_empty() {
        let error =
            Diagnostic::error("precedence is between tokens, and this grammar reads characters");
        return Err(error
            .cure("add --input tokens, and write each class as a line `%token NAME /REGEX/`")
            .into());
    }
    let ranks = precedence.ranks();
    let mut repeated = Vec::new();
    for (tightness, level) in precedence.levels.iter().enumerate() {
        let names = level.terminals.iter().map(|name| &**name);
        repeated.extend(names.filter(|&name| ranks[name].tightness < tightness));
    }
    if !repeated.is_empty() {
        let message = format!(
            "{} has two levels of precedence, and keeps the first",
            ticked_list(repeated)
        );
        report.add(
            None,
            Diagnostic::warning(message).cure("name it in one line only"),
        );
    }
    let named = precedence.marks.values().flat_map(|marks| &marks.prec);
    let mut unranked: Vec<_> = named.filter(|name| !ranks.contains_key(&***name)).collect();
    unranked.dedup();
    if !unranked.is_empty() {
        let message = format!("{PREC} names {}, which has no level", ticked_list(unranked));
        report.add(
            None,
            Diagnostic::warning(message).cure("add it to a line such as %left or %precedence"),
        );
    }
    Ok(())
}

/// The terminals, and the names after `%prec`.
fn used_names(grammar: &Grammar) -> FxHashSet<&str> {
    let named = grammar
        .rule_ids()
        .filter_map(|rule| grammar.precedence().prec(rule));
    grammar.terminals().chain(named).collect()
}

/// The precedence that these lines can hold: no actions, and no name that is not used.
pub(super) fn writable(grammar: &Grammar) -> Precedence {
    let mut precedence = grammar.precedence().clone();
    let used = used_names(grammar);
    for level in &mut precedence.levels {
        level.terminals.retain(|name| used.contains(&**name));
    }
    precedence
        .levels
        .retain(|level| !level.terminals.is_empty());
    for marks in precedence.marks.values_mut() {
        marks.actions.clear();
    }
    precedence.marks.retain(|_, marks| marks.prec.is_some());
    if precedence.levels.is_empty() {
        Precedence::default()
    } else {
        precedence
    }
}

pub(super) fn write(precedence: &Precedence) -> String {
    let line = |level: &Level| {
        let names = level.terminals.iter().map(|name| spelled(name));
        format!(
            "{} {}\n",
            level.associativity.directive(),
            joined(names, " ")
        )
    };
    precedence.levels.iter().map(line).collect()
}

/// A name as it stands in a level or after `%prec`.
pub(super) fn spelled(name: &str) -> String {
    let is_bare = name.chars().all(|c| c.is_alphanumeric() || c == '_')
        || (name.len() == 1 && "+-*/%^<>=!?.".contains(name));
    if is_bare {
        name.to_owned()
    } else {
        quoted(name, '\'')
    }
}
