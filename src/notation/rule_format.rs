//! Rules as lines with arrows and bars, for the notations that have them.

use super::levels;
use crate::base::words::joined;
use crate::grammar::{Grammar, Rule, Symbol};

/// Alternatives go on to another line past this width.
const LINE_WIDTH: usize = 100;

/// The look of a notation with arrows and bars.
pub(super) struct RuleFormat<'l> {
    pub(super) arrow: &'l str,
    pub(super) empty: &'l str,
    pub(super) symbol: &'l dyn Fn(Symbol<'_>) -> String,
    /// Whether a line may start with a bar; if not, a long rule repeats its head.
    pub(super) may_wrap: bool,
    pub(super) has_probabilities: bool,
}

impl RuleFormat<'_> {
    /// A `%start` line, unless the first rule says the same.
    pub(super) fn start_line(grammar: &Grammar) -> String {
        if starts_at_first_rule(grammar) {
            String::new()
        } else {
            format!("%start {}\n", grammar.start())
        }
    }

    /// The lines of some rules. Those in a row with the same head are joined by bars.
    pub(super) fn rules<'g>(&self, rules: impl Iterator<Item = Rule<'g>>) -> String {
        let mut lines: Vec<String> = Vec::new();
        let mut last_head = None;
        for rule in rules {
            let head = (self.symbol)(Symbol::Nonterminal(rule.head()));
            let body = self.body(rule);
            let continues = last_head == Some(rule.head());
            last_head = Some(rule.head());
            match lines.last_mut() {
                Some(line) if continues && line.len() + body.len() < LINE_WIDTH => {
                    *line = format!("{} | {body}", line.trim_end());
                }
                _ if continues && self.may_wrap => {
                    let indent = " ".repeat(head.chars().count() + self.arrow.len());
                    lines.push(format!("{indent}| {body}"));
                }
                _ => lines.push(format!("{head} {} {body}", self.arrow)),
            }
        }
        lines
            .iter()
            .flat_map(|line| [line.trim_end(), "\n"])
            .collect()
    }

    fn body(&self, rule: Rule<'_>) -> String {
        let mut body = match rule.body().len() {
            0 => self.empty.to_owned(),
            _ => joined(rule.body().map(self.symbol), " "),
        };
        if let Some(name) = rule.prec() {
            body += &format!(" {} {}", levels::PREC, levels::spelled(name));
        }
        if self.has_probabilities
            && let Some(probability) = rule.probability()
        {
            // Without a point, `[1]` would read as three terminals.
            let point = if probability.fract() == 0.0 { ".0" } else { "" };
            body += &format!(" [{probability}{point}]");
        }
        body
    }
}

/// The rules for a notation in which the first rule starts: in their own order if that will do,
/// and otherwise with the start symbol's in front.
pub(super) fn start_first(grammar: &Grammar) -> impl Iterator<Item = Rule<'_>> {
    let must_move = !starts_at_first_rule(grammar);
    let is_moved = move |rule: &Rule<'_>| must_move && rule.head() == grammar.start();
    let others = grammar.rules().filter(move |rule| !is_moved(rule));
    grammar.rules().filter(is_moved).chain(others)
}

fn starts_at_first_rule(grammar: &Grammar) -> bool {
    let first = grammar.rules().next();
    first.is_some_and(|first| first.head() == grammar.start())
}
