//! Earley's recogniser ("An efficient context-free parsing algorithm", 1970), without lookahead.
//!
//! The set at position `k` has `A -> α . β, i` if `α` derives the terminals from `i` to `k`, and
//! some sentence could go on with an `A` at `i`.

use rustc_hash::FxHashSet;

use crate::base::error::Result;
use crate::base::limits::{Limit, Meter};
use crate::grammar::{Grammar, RuleId, SymbolId, TerminalId};

const ITEM_STEPS: usize = 20;
/// What showing an item costs against the limit on nodes.
const ITEM_NODES: usize = 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct EarleyItem {
    pub(crate) rule: RuleId,
    pub(crate) dot: usize,
    pub(crate) origin: usize,
    /// The first way in which it came.
    pub(crate) how: How,
}

/// Other items are known by their places in their sets.
#[derive(Clone, Copy, Debug)]
pub(crate) enum How {
    Start,
    /// By an item of the same set.
    Predicted {
        by: usize,
    },
    /// From an item of the set before.
    Scanned {
        from: usize,
    },
    /// `complete` is in the same set, and `waiting` in that of its origin.
    Completed {
        complete: usize,
        waiting: usize,
    },
}

/// A set, in the order in which its items came.
#[derive(Default)]
struct Set {
    items: Vec<EarleyItem>,
    known: FxHashSet<(RuleId, usize, usize)>,
}

/// A set for each position. After a terminal that nothing scans they are empty.
pub(super) fn parse(
    grammar: &Grammar,
    sentence: &[TerminalId],
    meter: &mut Meter,
) -> Result<Vec<Vec<EarleyItem>>> {
    let mut sets: Vec<Vec<EarleyItem>> = Vec::new();
    let mut set = Set::default();
    for &rule in grammar.rules_of(grammar.start_id()) {
        set.add(EarleyItem {
            rule,
            dot: 0,
            origin: 0,
            how: How::Start,
        });
    }
    let mut item_count = 0;
    for position in 0..=sentence.len() {
        let mut next_set = Set::default();
        let mut index = 0;
        while let Some(&item) = set.items.get(index) {
            match item.next(grammar) {
                Some(SymbolId::Terminal(terminal)) if sentence.get(position) == Some(&terminal) => {
                    next_set.add(item.advanced(How::Scanned { from: index }));
                }
                Some(SymbolId::Terminal(_)) => {}
                Some(SymbolId::Nonterminal(next)) => {
                    for &rule in grammar.rules_of(next) {
                        set.add(EarleyItem {
                            rule,
                            dot: 0,
                            origin: position,
                            how: How::Predicted { by: index },
                        });
                    }
                    // An empty `next` may have been completed before this item came to wait for it.
                    let is_empty_next = |own: &EarleyItem| {
                        own.origin == position
                            && grammar.head(own.rule) == next
                            && own.next(grammar).is_none()
                    };
                    if let Some(complete) = set.items[..index].iter().position(is_empty_next) {
                        set.add(item.advanced(How::Completed {
                            complete,
                            waiting: index,
                        }));
                    }
                    meter.spend(ITEM_STEPS * grammar.rules_of(next).len() + index)?;
                }
                None => {
                    let head = Some(SymbolId::Nonterminal(grammar.head(item.rule)));
                    let at_origin = sets.get(item.origin).unwrap_or(&set.items).clone();
                    meter.spend(ITEM_STEPS * at_origin.len())?;
                    for (waiting, own) in at_origin
                        .iter()
                        .enumerate()
                        .filter(|(_, own)| own.next(grammar) == head)
                    {
                        set.add(own.advanced(How::Completed {
                            complete: index,
                            waiting,
                        }));
                    }
                }
            }
            index += 1;
        }
        item_count += 1 + set.items.len();
        meter.check(Limit::Nodes, ITEM_NODES * item_count)?;
        sets.push(set.items);
        set = next_set;
    }
    Ok(sets)
}

pub(super) fn accepts(grammar: &Grammar, sets: &[Vec<EarleyItem>]) -> bool {
    let mut last_set = sets.last().into_iter().flatten();
    last_set.any(|item| {
        item.origin == 0
            && grammar.head(item.rule) == grammar.start_id()
            && item.next(grammar).is_none()
    })
}

impl EarleyItem {
    /// The symbol after the dot.
    fn next(self, grammar: &Grammar) -> Option<SymbolId> {
        grammar.body(self.rule).get(self.dot).copied()
    }

    fn advanced(self, how: How) -> Self {
        Self {
            dot: self.dot + 1,
            how,
            ..self
        }
    }
}

impl Set {
    fn add(&mut self, item: EarleyItem) {
        if self.known.insert((item.rule, item.dot, item.origin)) {
            self.items.push(item);
        }
    }
}
