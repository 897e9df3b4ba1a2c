//! LL(1): the next terminal always tells which rule to use.

use crate::base::bits;
use crate::grammar::{Grammar, Lookaheads, NonterminalId, RuleId, TerminalId};

/// Rules of one nonterminal that all fit the same next terminal.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    pub(crate) head: NonterminalId,
    /// `None` for the end of the sentence.
    pub(crate) next: Option<TerminalId>,
    pub(crate) rules: Vec<RuleId>,
}

/// How many conflicts there are, and the first `most` of them.
pub(super) fn conflicts(grammar: &Grammar, exact: &Lookaheads, most: usize) -> (usize, Vec<Conflict>) {
    let selectors = |rule: RuleId| {
        let mut set = vec![0; exact.first.row_words()];
        grammar.leading(grammar.body(rule)).iter().for_each(|&symbol| exact.add_first(symbol, &mut set));
        if grammar.all_nullable(grammar.body(rule)) {
            bits::union(&mut set, exact.follow.row(grammar.head(rule).index()));
        }
        set
    };
    let (mut count, mut listed) = (0, Vec::new());
    for head in grammar.nonterminal_ids().filter(|&head| grammar.rules_of(head).len() > 1) {
        let rules = grammar.rules_of(head);
        let [mut seen, mut shared] = [(); 2].map(|()| vec![0; exact.first.row_words()]);
        for set in rules.iter().map(|&rule| selectors(rule)) {
            shared.iter_mut().zip(seen.iter().zip(&set)).for_each(|(shared, (seen, own))| *shared |= seen & own);
            bits::union(&mut seen, &set);
        }
        count += bits::members(&shared).count();
        for column in bits::members(&shared).take(most - listed.len()) {
            let rules = rules.iter().copied().filter(|&rule| bits::contains(&selectors(rule), column)).collect();
            listed.push(Conflict { head, next: Lookaheads::terminal(column), rules });
        }
    }
    (count, listed)
}

/// The bytes of the exact FIRST and FOLLOW sets, and of the sets that [`conflicts`] goes through.
pub(super) fn bytes(grammar: &Grammar) -> usize {
    (2 * grammar.nonterminal_count() + grammar.rule_count()).saturating_mul(grammar.terminal_count() / 8 + 1)
}
