//! Whether `[x]` is a class or an option. Some files have both, so a pair that shows what it is
//! counts as that, and the pairs that do decide for those that do not.

use rustc_hash::FxHashSet;

use crate::notation::marks::near;

/// `[xyz]` could be a class, but more letters in a row are a word.
const MOST_LETTERS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Look {
    Class,
    Option,
    /// As `[eE]` or `[sign]`, with the better guess.
    Doubtful {
        is_class: bool,
    },
}

/// `text` starts with the opening bracket.
pub(super) fn look(text: &str, heads: &FxHashSet<&str>) -> Look {
    let line = near(text).lines().next().unwrap_or("");
    let Some((inside, after)) = line[1..].split_once(']') else {
        return Look::Option;
    };
    let trimmed = inside.trim();
    let is_word_char = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    let words = || {
        inside
            .split(|c| !is_word_char(c))
            .filter(|word| !word.is_empty())
    };
    if starts_with_literal(trimmed.trim_start_matches(['(', '{', ' '])) || inside.contains(" [") {
        return Look::Option;
    }
    if inside.starts_with('^') || inside.contains("#x") {
        return Look::Class;
    }
    let has_range = words().any(has_range);
    let is_name = |word: &str| heads.contains(word) && (word.len() > 1 || !has_range);
    let has_bracketed_name = trimmed
        .split('<')
        .skip(1)
        .any(|rest| rest.starts_with(char::is_alphabetic) && rest.contains('>'));
    let has_escape = inside.contains('\\');
    if has_bracketed_name || heads.contains(trimmed) || (!has_escape && words().any(is_name)) {
        return Look::Option;
    }
    if has_range || has_escape {
        return Look::Class;
    }
    let has_word = words().any(|word| word.chars().count() > MOST_LETTERS);
    let is_spaced = trimmed.contains(' ') || (trimmed != inside && words().next().is_some());
    let is_class = !is_spaced && (!has_word || after.starts_with(['*', '+']));
    Look::Doubtful { is_class }
}

/// In `["-"]` the quotes make a literal; in `['"]` and `["\\bfnrt]` they are members.
fn starts_with_literal(inside: &str) -> bool {
    let Some(quote) = inside.chars().next().filter(|c| matches!(c, '"' | '\'')) else {
        return false;
    };
    inside.len() > 2 && inside[1..].contains(quote)
}

/// As `a-zA-Z0-9_` has, and `else-part` does not.
fn has_range(word: &str) -> bool {
    let characters: Vec<char> = word.chars().collect();
    let kind = |c: char| (c.is_lowercase(), c.is_uppercase(), c.is_numeric());
    let is_range = |&[first, dash, last]: &[char; 3]| {
        dash == '-' && first < last && first.is_alphanumeric() && kind(first) == kind(last)
    };
    let is_long = |run: &str| run.chars().count() > MOST_LETTERS && run.is_ascii();
    characters.array_windows().any(is_range)
        && !word.split(|c: char| !c.is_lowercase()).any(is_long)
}
