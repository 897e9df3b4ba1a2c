//! Clues to a file's own spelling of the empty string.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::attempt::{Attempt, File};
use super::clues::{Clue, Strength};
use super::dialect::{Arrow, Choice, Weights};
use super::document::Alternative;
use crate::grammar::Symbol;
use crate::notation::marks;
use crate::notation::report::Span;

/// Alone in an alternative, these mean nothing else, in any case.
const SURE: [&str; 10] = [
    "$\\epsilon$",
    "$\\varepsilon$",
    "$\\lambda$",
    "epsilon",
    "\\epsilon",
    "\\varepsilon",
    "\\lambda",
    "%empty",
    "<empty>",
    "(empty)",
];
/// These do too, in a file with no other empty rule.
const NEARLY_SURE: [&str; 4] = ["∈", "ɛ", "λ", "lambda"];
/// These look like a spelling, and are seldom terminals.
const LOOKALIKES: [&str; 7] = ["eps", "<eps>", "\\e", "є", "∅", "ø", "€"];
/// These are often terminals.
const ORDINARY: [&str; 17] = [
    "#", "$", "^", ".", "_", "@", "!", "∧", "e", "l", "empty", "none", "null", "nil", "vacio",
    "vacío", "vazio",
];

/// Whether `text` is a spelling that is taken without `--empty`.
pub(in crate::notation) fn is_sure_spelling(text: &str) -> bool {
    let text = text.to_lowercase();
    SURE.contains(&&*text) || NEARLY_SURE.contains(&&*text)
}

/// A text that stands alone in an alternative, and seldom or never among other symbols.
#[derive(Default)]
struct Loner<'a> {
    span: Span,
    heads: FxHashSet<&'a str>,
    /// The heads that have it beside other alternatives, unlike the `.` of `Stop -> .`.
    heads_with_others: FxHashSet<&'a str>,
    /// Those of these in which it is no entry in a list of its kind, such as `Op -> + | ^`.
    heads_without_list: FxHashSet<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Letter,
    Word,
    Mark,
}

pub(super) fn sure(_: &File<'_>, attempt: &Attempt<'_>) -> Vec<Clue> {
    let mut clues = Vec::new();
    for (text, loner) in loners(attempt, is_sure_spelling) {
        let is_doubtful = !SURE.contains(&&*text.to_lowercase())
            && (has_empty_rule(attempt) || could_be_keyword(attempt, text, &loner));
        let strength = if is_doubtful {
            Strength::Possible
        } else {
            Strength::Sure
        };
        clues.push(clue(text, loner, strength));
    }
    clues
}

/// As `lambda` is in `Keyword -> if | lambda`, and `LAMBDA` among a lexer's tokens.
fn could_be_keyword(attempt: &Attempt<'_>, text: &str, loner: &Loner<'_>) -> bool {
    let terminals = || {
        attempt
            .grammar()
            .into_iter()
            .flat_map(|own| own.terminals())
    };
    let is_token = |name: &str| shape(name) == Shape::Word && !name.contains(char::is_lowercase);
    let is_among_tokens = is_token(text) && terminals().filter(|name| is_token(name)).count() > 1;
    shape(text) == Shape::Word
        && terminals().any(|name| name == text)
        && (loner.heads_without_list.is_empty() || is_among_tokens)
}

pub(super) fn doubtful(_: &File<'_>, attempt: &Attempt<'_>) -> Vec<Clue> {
    let Attempt {
        dialect, document, ..
    } = attempt;
    let undeclared = FxHashSet::from_iter(attempt.undeclared());

    let is_terminal = |text| {
        attempt
            .grammar()
            .is_some_and(|own| own.terminal_named(text).is_some())
    };
    // A nonterminal `E` without rules has a warning of its own.
    let is_ordinary =
        |text: &str| (text != "E" || is_terminal("E")) && ORDINARY.contains(&&*text.to_lowercase());
    let is_mark = |text: &str| text.chars().count() == 1 && shape(text) == Shape::Mark;
    let is_candidate = |text: &str| {
        !document.declared_terminals.contains(text)
            && (is_mark(text) || is_ordinary(text) || is_lookalike(text))
    };
    let mut found = loners(attempt, is_candidate);
    let has_empty_rule = has_empty_rule(attempt);
    // As a terminal, `e` comes after `d`.
    let has_d = is_terminal("d");
    found.retain(|&text, loner| {
        let odd_places = loner.heads_without_list.len();
        let is_out_of_place = if is_ordinary(text) {
            let is_stray_e = text == "e" && !has_d && !loner.heads_with_others.is_empty();
            odd_places > 0 || loner.heads.len() > 1 || is_stray_e
        } else {
            odd_places > 1 || (odd_places > 0 && undeclared.contains(text))
        };
        is_lookalike(text) || (is_out_of_place && !has_empty_rule)
    });
    if found.len() > 1 {
        found.retain(|&text, _| text != "e" && text != "l");
    }
    // A file that was typed for some other program has that program's spelling, and no usual one.
    let is_for_a_program = dialect.arrow != Arrow::Usual || document.has_declarations;
    let is_only_spelling = found.len() == 1 && !has_empty_rule && dialect.weights == Weights::None;
    let strength = if is_for_a_program && is_only_spelling {
        Strength::Likely
    } else {
        Strength::Possible
    };
    let clues = found.into_iter();
    clues
        .map(|(text, loner)| clue(text, loner, strength))
        .collect()
}

/// One of [`LOOKALIKES`], or a slip such as `lamda`.
fn is_lookalike(text: &str) -> bool {
    let text = text.to_lowercase();
    let is_slip_for =
        |word: &str| text.len().abs_diff(word.len()) <= 1 && strsim::osa_distance(word, &text) == 1;
    LOOKALIKES.contains(&&*text) || is_slip_for("epsilon") || is_slip_for("lambda")
}

fn clue(text: &str, loner: Loner<'_>, strength: Strength) -> Clue {
    Clue {
        choice: Choice::Empty(text.to_owned()),
        strength,
        span: loner.span,
    }
}

fn has_empty_rule(attempt: &Attempt<'_>) -> bool {
    let mut rules = attempt.grammar().into_iter().flat_map(|own| own.rules());
    rules.any(|rule| rule.body().len() == 0)
}

fn loners<'a>(
    attempt: &'a Attempt<'_>,
    is_candidate: impl Fn(&str) -> bool,
) -> IndexMap<&'a str, Loner<'a>> {
    let mut loners: IndexMap<&str, Loner<'_>> = IndexMap::new();
    let document = &attempt.document;
    let mut lone_pieces = document.alternatives().filter_map(Alternative::lone_piece);
    let Some(grammar) = attempt.grammar() else {
        return loners;
    };
    if !lone_pieces.any(|piece| is_candidate(&piece.text)) {
        return loners;
    }
    let heads = document.heads();
    let mut among_others: FxHashMap<&str, usize> = FxHashMap::default();
    let mut entries: FxHashMap<(&str, Shape), FxHashSet<&str>> = FxHashMap::default();
    let mut rule_counts: FxHashMap<&str, usize> = FxHashMap::default();
    for rule in grammar.rules() {
        *rule_counts.entry(rule.head()).or_default() += 1;
        for symbol in rule.body() {
            let Symbol::Terminal(name) = symbol else {
                continue;
            };
            if rule.body().len() > 1 {
                *among_others.entry(name).or_default() += 1;
            } else {
                entries
                    .entry((rule.head(), shape(name)))
                    .or_default()
                    .insert(name);
            }
        }
    }
    for rule in &document.rules {
        let head = &*rule.head.text;
        for piece in rule.alternatives.iter().filter_map(Alternative::lone_piece) {
            let text = &*piece.text;
            let is_taken = marks::is_empty_spelling(text, &grammar.spellings().empty);
            if !is_candidate(text) || is_taken || heads.contains(text) {
                continue;
            }
            let loner = loners.entry(text).or_insert_with(|| Loner {
                span: piece.span.clone(),
                ..Loner::default()
            });
            loner.heads.insert(head);
            if rule_counts[head] > 1 {
                loner.heads_with_others.insert(head);
                let mut of_its_kind = entries.get(&(head, shape(text))).into_iter().flatten();
                if of_its_kind.all(|&entry| entry == text) {
                    loner.heads_without_list.insert(head);
                }
            }
        }
    }
    loners.retain(|text, loner| 2 * among_others.get(text).unwrap_or(&0) < loner.heads.len());
    loners
}

fn shape(text: &str) -> Shape {
    match text.chars().filter(char::is_ascii_alphanumeric).count() {
        0 => Shape::Mark,
        1 => Shape::Letter,
        _ => Shape::Word,
    }
}
