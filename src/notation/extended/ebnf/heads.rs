//! Where the rules start, and the names that have spaces in them.

use rustc_hash::FxHashSet;

use super::lexer::{Lexeme, LexemeKind};
use crate::notation::bnf;
use crate::notation::marks::near;

/// Longer marks come before those that they start with.
pub(super) const DEFINING_MARKS: [&str; 13] = [
    "::==", "::=", ":==", ":=", "-->", "->", "==>", "=>", "→", "⟶", "⇒", "=", ":",
];
/// These are so common inside a rule that they define only a name that starts a line.
const WEAK_MARKS: [&str; 2] = ["=", ":"];
const TERMINATORS: [&str; 2] = [";", "."];
/// Of a name such as `decimal digit`.
const MOST_WORDS: usize = 8;

/// The names that lines seem to define. The lexer needs them before the rules are known.
pub(super) fn likely(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines.filter_map(|line| {
        let start = line.as_ptr().addr() - text.as_ptr().addr();
        at_start(without_number(near(&text[start..]).trim_start()))
    })
}

/// The name that `text` starts by defining.
pub(super) fn at_start(text: &str) -> Option<&str> {
    let (name, length) = match bnf::bracketed_at(text) {
        Some((_, length)) => {
            let is_bracket = |c: char| !c.is_alphanumeric() && c != '_' && c != '\'';
            (text[..length].trim_matches(is_bracket), length)
        }
        None => {
            let mut rest = text;
            while let word = word_at(rest, true)
                && !word.is_empty()
            {
                rest = rest[word.len()..].trim_start_matches(' ');
            }
            let name = text[..text.len() - rest.len()].trim_end();
            (name, name.len())
        }
    };
    let after = text[length..].trim_start();
    let is_defined = DEFINING_MARKS.iter().any(|mark| after.starts_with(mark));
    (is_defined && !name.is_empty()).then_some(name)
}

/// A line without the `[12a]`, `(3)` or `4.` before its rule.
pub(super) fn without_number(line: &str) -> &str {
    let digits = line.strip_prefix(['[', '(']).unwrap_or(line);
    let after = digits
        .strip_prefix(|c: char| c.is_ascii_digit())
        .map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric()))
        .and_then(|rest| rest.strip_prefix([']', ')', '.']));
    after.map_or(line, str::trim_start)
}

/// The word that `text` starts with. A hyphen or `::` between letters is a part of it.
pub(super) fn word_at(text: &str, has_primes: bool) -> &str {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let mut rest = text.trim_start_matches(is_letter);
    if rest.len() == text.len() {
        return "";
    }
    while let Some(more) = rest.strip_prefix('-').or(rest.strip_prefix("::"))
        && more.starts_with(is_letter)
    {
        rest = more.trim_start_matches(is_letter);
    }
    if has_primes {
        rest = rest.trim_start_matches('\'');
    }
    &text[..text.len() - rest.len()]
}

/// The lexemes with a head for each name that is defined, and one name for each of several words.
pub(super) fn find<'t>(text: &'t str, lexemes: Vec<Lexeme<'t>>) -> Vec<Lexeme<'t>> {
    let mut found: Vec<Lexeme<'t>> = Vec::new();
    let mut first_mark = None;
    for lexeme in lexemes {
        let LexemeKind::Mark(mark) = lexeme.kind else {
            found.push(lexeme);
            continue;
        };
        // In a file of Python's, `->` and `=` can only be stray terminals.
        let may_define = DEFINING_MARKS.contains(&mark)
            && first_mark.is_none_or(|first| first == mark || !(first == ":" || mark == ":"));
        let is_sure = first_mark.is_none_or(|first| first == mark) && !WEAK_MARKS.contains(&mark);
        match may_define.then(|| head_before(&found, is_sure)).flatten() {
            Some((first, name))
                if first_mark.is_none_or(|own| own == mark) || found[first].indent == Some(0) =>
            {
                first_mark.get_or_insert(mark);
                let span = found[first].span.start..found[found.len() - 1].span.end;
                let indent = found[first].indent;
                found.truncate(first);
                let kind = LexemeKind::Head(name, mark);
                found.push(Lexeme { kind, span, indent });
            }
            _ => found.push(lexeme),
        }
    }
    with_words_joined(text, found)
}

/// Where the name at the end of `lexemes` starts, if it can be a head.
fn head_before(lexemes: &[Lexeme<'_>], is_sure: bool) -> Option<(usize, String)> {
    let starts_rule = |at: usize| {
        lexemes[at].indent.is_some()
            || lexemes[..at].last().is_none_or(|before| {
                before.kind.is_mark(&TERMINATORS) || matches!(before.kind, LexemeKind::Comment(_))
            })
    };
    let last = lexemes.len().checked_sub(1)?;
    if let LexemeKind::Bracketed(name) = &lexemes[last].kind {
        return (is_sure || starts_rule(last)).then(|| (last, name.clone()));
    }
    let mut words = Vec::new();
    for at in (0..=last).rev().take(MOST_WORDS) {
        let LexemeKind::Word(word) = lexemes[at].kind else {
            break;
        };
        words.insert(0, word);
        if starts_rule(at) {
            return Some((at, words.join(" ")));
        }
    }
    let word = words.pop().filter(|_| is_sure)?;
    Some((last, word.to_owned()))
}

/// ISO's names may have spaces in them, since commas part its symbols.
fn with_words_joined<'t>(text: &str, lexemes: Vec<Lexeme<'t>>) -> Vec<Lexeme<'t>> {
    let heads: FxHashSet<&str> = lexemes
        .iter()
        .filter_map(|own| match &own.kind {
            LexemeKind::Head(name, _) if !text[own.span.clone()].ends_with('>') => Some(&**name),
            _ => None,
        })
        .collect();
    if !heads.iter().any(|head| head.contains(' ')) {
        return lexemes;
    }
    let has_commas = lexemes.iter().any(|own| own.kind.is_mark(&[","]));
    let mut joined = Vec::new();
    let mut rest = &lexemes[..];
    while let Some(first) = rest.first() {
        let word = |own: &Lexeme<'t>| match own.kind {
            LexemeKind::Word(word) => Some(word),
            _ => None,
        };
        let words: Vec<&str> = rest.iter().take(MOST_WORDS).map_while(word).collect();
        let is_name = |&count: &usize| heads.contains(&*words[..count].join(" "));
        let is_undefined_name = has_commas && !words.iter().all(|word| heads.contains(word));
        let count = match (2..=words.len()).rfind(is_name) {
            Some(count) => count,
            None if is_undefined_name => words.len(),
            None => 1,
        };
        let mut lexeme = first.clone();
        if count > 1 {
            lexeme.kind = LexemeKind::Bracketed(words[..count].join(" "));
            lexeme.span.end = rest[count - 1].span.end;
        }
        joined.push(lexeme);
        rest = &rest[count..];
    }
    joined
}
