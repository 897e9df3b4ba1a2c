//! The parts of a line that declares something: its label, and the items of its list.

use rustc_hash::FxHashSet;

use crate::notation::marks;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Topic {
    Start,
    Symbols,
    Rules,
}

/// A label has a word that starts like one of these. The first topic that fits is taken.
const LABELS: [(Topic, &[&str]); 3] = [
    (Topic::Start, &["start", "axiom", "initial", "inicial"]),
    (
        Topic::Symbols,
        &[
            "termina",
            "nontermina",
            "variab",
            "variav",
            "variáv",
            "alphabet",
            "alfabet",
            "sigma",
            "token",
        ],
    ),
    (
        Topic::Rules,
        &[
            "produc",
            "produç",
            "rule",
            "regra",
            "regla",
            "règle",
            "lexicon",
            "grammar",
            "gramatica",
            "gramática",
        ],
    ),
];
/// A label has no other words than these and those above.
const FILLERS: [&str; 17] = [
    "non",
    "no",
    "não",
    "nao",
    "symbol",
    "symbols",
    "simbolo",
    "simbolos",
    "símbolo",
    "símbolos",
    "state",
    "set",
    "of",
    "the",
    "de",
    "list",
    "is",
];
/// In bytes.
const LONGEST_LABEL: usize = 64;

/// Whether a line is `Start: S` or `V = {S, A}`, which could pass for a rule with another arrow.
pub(super) fn is_labelled(line: &str) -> bool {
    let Some((label, value)) = line.split_once([':', '=']) else {
        return false;
    };
    let value = value.trim();
    let is_set = value.starts_with(['{', '(']) && value.ends_with(['}', ')']);
    !value.contains(marks::is_bar)
        && match topic(label) {
            Some(Topic::Start) => items(value).len() <= 1,
            Some(Topic::Symbols) => label.trim().ends_with(['s', 'S']) || is_set,
            Some(Topic::Rules) => value.is_empty(),
            None => is_set && line[label.len()..].starts_with('=') && !value.starts_with("( "),
        }
}

/// Whether a line only heads some rules, as `Lexicon` does.
pub(super) fn is_heading(line: &str) -> bool {
    topic(line.trim_end_matches([':', '=', ' '])) == Some(Topic::Rules)
}

/// Whether a line names each of `heads` once, and nothing else.
pub(super) fn lists_all(line: &str, heads: &FxHashSet<&str>) -> bool {
    let items = items(line);
    heads.len() > 1 && items.len() == heads.len() && FxHashSet::from_iter(items) == *heads
}

pub(super) fn topic(label: &str) -> Option<Topic> {
    if label.len() > LONGEST_LABEL {
        return None;
    }
    let label = label.to_lowercase();
    let mut words: Vec<&str> = label.split(|c: char| !c.is_alphabetic()).collect();
    words.retain(|word| !word.is_empty() && !FILLERS.contains(word));
    let topic_of = |word: &str| {
        let fits = |stems: &[&str]| stems.iter().any(|stem| word.starts_with(stem));
        LABELS.iter().position(|(_, stems)| fits(stems))
    };
    let topics: Vec<usize> = words.into_iter().map(topic_of).collect::<Option<_>>()?;
    Some(LABELS[topics.into_iter().min()?].0)
}

/// A label ends at a colon or an equals sign. Without one, it is the line or its first word.
pub(super) fn split_label(line: &str) -> (&str, &str) {
    let (label, value) = match line.split_once([':', '=']) {
        Some(sides) => sides,
        None if topic(line).is_some() && !line.contains(['{', '(']) => (line, ""),
        None => line.split_once(char::is_whitespace).unwrap_or((line, "")),
    };
    (label.trim_end(), value.trim())
}

pub(super) fn is_tuple(value: &str) -> bool {
    let is_bracketed = value.starts_with(['(', '⟨']) || value.starts_with("<{");
    let has_parts = value.contains('{') || (value.ends_with([')', '⟩']) && items(value).len() == 4);
    (is_bracketed && has_parts && value.contains(',')) || value.matches("{").count() > 1
}

/// The names in `a b`, `a, b`, `{a, b}` or `<s> <t>`.
pub(super) fn items(list: &str) -> Vec<&str> {
    let list = list.trim();
    let closed = list.trim_end_matches([',', ';', '.']);
    let inside = [('{', '}'), ('[', ']')]
        .iter()
        .find_map(|&(opening, closing)| closed.strip_prefix(opening)?.strip_suffix(closing));
    // The end of a tuple whose rules have been taken out.
    let tail = list
        .strip_prefix(',')
        .and_then(|tail| tail.strip_suffix(')'));
    let words = inside.or(tail).unwrap_or(list);
    let has_usual_gaps = words.contains(|c: char| c.is_whitespace() || c == ',');
    let gap = if has_usual_gaps || words == ";" {
        ','
    } else {
        ';'
    };
    let words = words.split(|c: char| c.is_whitespace() || c == gap);
    words
        .filter(|word| !word.is_empty())
        .map(unwrapped)
        .collect()
}

fn unwrapped(item: &str) -> &str {
    let inside = |(opening, closing)| {
        item.strip_prefix::<char>(opening)?
            .strip_suffix::<char>(closing)
    };
    let name = [('<', '>'), ('\'', '\''), ('"', '"')]
        .into_iter()
        .find_map(inside);
    name.filter(|name| !name.is_empty()).unwrap_or(item)
}

pub(super) fn without_remark(line: &str) -> &str {
    let is_comment = |&(at, _): &(usize, &str)| {
        line[..at].ends_with(char::is_whitespace) && line[at..].split_whitespace().count() > 3
    };
    let hash = line.match_indices("# ").find(is_comment);
    marks::uncommented(hash.map_or(line, |(at, _)| &line[..at]))
}
