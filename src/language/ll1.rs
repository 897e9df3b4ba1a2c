//! LL(1): the next terminal always tells which rule to use.

use crate::base::bits;
use crate::base::words::{ticked, visible};
use crate::grammar::{
    Builder, Grammar, Helper, Lookaheads, NonterminalId, RuleId, SymbolId, TerminalId,
};

/// Rules of one nonterminal that all fit the same next terminal.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    pub(crate) head: NonterminalId,
    /// `None` for the end of the sentence.
    pub(crate) next: Option<TerminalId>,
    pub(crate) rules: Vec<RuleId>,
}

impl Conflict {
    /// Why the first two rules both fit, as a clause.
    pub(crate) fn reason(&self, grammar: &Grammar, exact: &Lookaheads) -> String {
        let [first, second] = [self.rules[0], self.rules[1]];
        let text = |rule| grammar.rule(rule).text();
        let next = self.next.map_or("the end".to_owned(), |own| {
            ticked(grammar.terminal_name(own))
        });
        let head = visible(grammar.nonterminal_name(self.head));
        match [first, second].map(|rule| starts_with(grammar, exact, grammar.body(rule), self.next))
        {
            [true, true] => format!(
                "{} and {} can both start with {next}",
                text(first),
                text(second)
            ),
            [false, false] => format!("{} and {} can both be empty", text(first), text(second)),
            [is_first, _] => {
                let [starting, empty] = if is_first {
                    [first, second]
                } else {
                    [second, first]
                };
                format!(
                    "{} can start with {next}, which can also follow {head} after {}",
                    text(starting),
                    text(empty)
                )
            }
        }
    }
}

/// Whether a terminal is in FIRST of some symbols. The end of the sentence is in none.
pub(crate) fn starts_with(
    grammar: &Grammar,
    exact: &Lookaheads,
    symbols: &[SymbolId],
    next: Option<TerminalId>,
) -> bool {
    let is_start = |terminal: TerminalId, symbol: SymbolId| match symbol {
        SymbolId::Terminal(own) => own == terminal,
        SymbolId::Nonterminal(own) => {
            bits::contains(exact.first.row(own.index()), exact.column(terminal))
        }
    };
    next.is_some_and(|terminal| {
        grammar
            .leading(symbols)
            .iter()
            .any(|&symbol| is_start(terminal, symbol))
    })
}

/// The lookaheads under which a rule is in the table. `None` is the end of the sentence.
pub(crate) fn predicted_on(
    grammar: &Grammar,
    exact: &Lookaheads,
    rule: RuleId,
) -> Vec<Option<TerminalId>> {
    match Predict::of(grammar, exact, rule) {
        Predict::Column(column) => vec![Lookaheads::terminal(column)],
        Predict::Columns(columns) => bits::members(&columns).map(Lookaheads::terminal).collect(),
    }
}

pub(crate) struct Conflicts {
    pub(crate) count: usize,
    /// The first few.
    pub(crate) listed: Vec<Conflict>,
}

/// A predictive parser takes `x*` as a loop, which is `R -> ε | x R` and not left recursion.
pub(crate) fn with_stars_to_the_right(grammar: &Grammar) -> Grammar {
    if !grammar.has_helpers() {
        return grammar.clone();
    }
    let mut builder = Builder::with_names_of(grammar);
    for rule in grammar.rule_ids() {
        let mut body = grammar.body(rule).to_vec();
        if grammar.helper(grammar.head(rule)) == Some(&Helper::Star) && !body.is_empty() {
            body.rotate_left(1);
        }
        builder.add(grammar.head(rule), &body);
    }
    builder.finish(grammar.start_id())
}

/// Counts the conflicts, and lists up to `most` of them.
pub(crate) fn conflicts(grammar: &Grammar, exact: &Lookaheads, most: usize) -> Conflicts {
    let mut count = 0;
    let mut listed = Vec::new();
    for head in grammar.nonterminal_ids() {
        let rules = grammar.rules_of(head);
        if rules.len() < 2 {
            continue;
        }
        let shared = shared_columns(grammar, exact, rules);
        count += bits::members(&shared).count();
        for column in bits::members(&shared).take(most - listed.len()) {
            let fits = |&rule: &RuleId| Predict::of(grammar, exact, rule).contains(column);
            listed.push(Conflict {
                head,
                next: Lookaheads::terminal(column),
                rules: rules.iter().copied().filter(fits).collect(),
            });
        }
    }
    Conflicts { count, listed }
}

/// The columns of the LL(1) table that more than one of `rules` is in.
fn shared_columns(grammar: &Grammar, exact: &Lookaheads, rules: &[RuleId]) -> Vec<u64> {
    let mut seen = vec![0; exact.first.row_words()];
    let mut shared = seen.clone();
    for &rule in rules {
        match Predict::of(grammar, exact, rule) {
            Predict::Column(column) => {
                if bits::contains(&seen, column) {
                    bits::insert(&mut shared, column);
                }
                bits::insert(&mut seen, column);
            }
            Predict::Columns(columns) => {
                bits::union(&mut shared, &bits::intersection(&seen, &columns));
                bits::union(&mut seen, &columns);
            }
        }
    }
    shared
}

/// PREDICT of a rule: FIRST of its body, and FOLLOW of its head if the body can be empty.
enum Predict {
    /// The body starts with a terminal. A lexicon has thousands of such rules, and a whole set for
    /// each would be quadratic.
    Column(usize),
    Columns(Vec<u64>),
}

impl Predict {
    fn of(grammar: &Grammar, exact: &Lookaheads, rule: RuleId) -> Self {
        let body = grammar.body(rule);
        if let &[SymbolId::Terminal(first), ..] = body {
            return Self::Column(exact.column(first));
        }
        let mut columns = vec![0; exact.first.row_words()];
        for &symbol in grammar.leading(body) {
            exact.add_first(symbol, &mut columns);
        }
        if grammar.all_nullable(body) {
            bits::union(&mut columns, exact.follow.row(grammar.head(rule).index()));
        }
        Self::Columns(columns)
    }

    fn contains(&self, column: usize) -> bool {
        match self {
            Self::Column(only) => *only == column,
            Self::Columns(columns) => bits::contains(columns, column),
        }
    }
}

/// The bytes of the exact FIRST and FOLLOW sets.
pub(crate) fn bytes(grammar: &Grammar) -> usize {
    (2 * grammar.nonterminal_count()).saturating_mul(grammar.terminal_count() / 8 + 1)
}
