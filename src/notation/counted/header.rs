//! Finds the lists above the rules. Their counts are often wrong, and digits can be terminals, so
//! the look of the lines decides.

use crate::notation::marks;

pub(super) struct Header<'t> {
    pub(super) terminals: List<'t>,
    pub(super) nonterminals: List<'t>,
    pub(super) rule_count_line: Option<&'t str>,
}

/// A count line and the names after it.
pub(super) struct List<'t> {
    pub(super) count_line: &'t str,
    pub(super) names: Vec<&'t str>,
}

impl<'t> Header<'t> {
    /// The header, and the lines after it.
    pub(super) fn find<'l>(lines: &'l [&'t str]) -> Option<(Self, &'l [&'t str])> {
        let second_count = second_count(lines)?;
        let end = end_of_second_list(lines, second_count)?;
        let (rule_count_line, rules) = match &lines[end..] {
            [first, rules @ ..] if is_count(first) => (Some(*first), rules),
            rules => (None, rules),
        };
        let header = Self {
            terminals: List::of(&lines[..second_count]),
            nonterminals: List::of(&lines[second_count..end]),
            rule_count_line,
        };
        Some((header, rules))
    }
}

impl<'t> List<'t> {
    fn of(lines: &[&'t str]) -> Self {
        Self {
            count_line: lines[0],
            names: lines[1..].iter().flat_map(|line| names_of(line)).collect(),
        }
    }

    /// A last name that repeats an earlier one is the start symbol.
    pub(super) fn take_start(&mut self) -> Option<&'t str> {
        let (last, earlier) = self.names.split_last()?;
        if earlier.contains(last) {
            self.names.pop()
        } else {
            None
        }
    }
}

/// The line that counts the second list: a number with a name after it. It is looked for where the
/// first count says, then before a capital, then anywhere above the rules.
fn second_count(lines: &[&str]) -> Option<usize> {
    let first_count = count_of(lines.first()?)?;
    let is_rule = |line: &&str| {
        line.split_whitespace().nth(1).is_some()
            && marks::split_at_arrow(line).is_some_and(|(head, ..)| !head.is_empty())
    };
    let first_rule = lines.iter().position(is_rule).unwrap_or(lines.len());
    let starts_name = |c: char| c.is_alphabetic() || "<[{_".contains(c);
    let counts_names = |at: usize| {
        lines
            .get(at + 1)
            .is_some_and(|next| next.starts_with(starts_name))
            && count_of(lines[at]).is_some_and(|count| count > 0)
    };
    let expected = first_count.saturating_add(1);
    if expected < first_rule
        && lines[1..expected]
            .iter()
            .all(|line| names_of(line).len() == 1)
        && counts_names(expected)
    {
        return Some(expected);
    }
    let is_capital = |line: &str| line.trim_start_matches('{').starts_with(char::is_uppercase);
    (1..first_rule)
        .find(|&at| counts_names(at) && is_capital(lines[at + 1]))
        .or_else(|| (1..first_rule).find(|&at| counts_names(at)))
}

/// The line after the list whose count is on line `count_at`.
fn end_of_second_list(lines: &[&str], count_at: usize) -> Option<usize> {
    if marks::split_at_arrow(lines[count_at + 1]).is_some() {
        return None;
    }
    let count = count_of(lines[count_at])?;
    let is_name = |line: &str| {
        !is_count(line) && names_of(line).len() == 1 && marks::split_at_arrow(line).is_none()
    };
    // A number is one of the names, not the number of rules, if the list has room for it and no
    // rule follows.
    let is_listed_number = |at: usize| {
        is_count(lines[at])
            && at - count_at <= count
            && lines
                .get(at + 1)
                .is_some_and(|next| is_name(next) || is_count(next))
    };
    let mut end = count_at + 2;
    while end < lines.len() && (is_name(lines[end]) || is_listed_number(end)) {
        end += 1;
    }
    Some(end)
}

/// The names on a line: `a`, `a b`, `a, b` or `{a, b}`.
pub(super) fn names_of(line: &str) -> Vec<&str> {
    let braced = line
        .strip_prefix('{')
        .and_then(|inside| inside.strip_suffix('}'))
        .filter(|inside| !inside.trim().is_empty());
    let line = braced.unwrap_or(line);
    let items: Vec<&str> = line.split(',').map(str::trim).collect();
    // The comma of `Z(X,Y)` is part of the name.
    let is_item = |item: &&str| {
        !item.is_empty()
            && !item.contains(char::is_whitespace)
            && (item.len() == 1 || !item.contains(['(', '[']))
    };
    if items.iter().all(is_item) {
        items
    } else {
        line.split_whitespace().collect()
    }
}

/// The number that a line holds, perhaps before a comment.
pub(in crate::notation) fn count_of(line: &str) -> Option<usize> {
    let digits = marks::uncommented(line);
    // `parse` alone would also take `+1`.
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    digits.parse().ok()
}

fn is_count(line: &str) -> bool {
    count_of(line).is_some()
}
