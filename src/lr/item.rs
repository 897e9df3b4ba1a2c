//! The augmented grammar and its items.

use crate::grammar::{Grammar, NonterminalId, RuleId, SymbolId};

/// A grammar with the added rule `S' -> S`. To reduce by that rule is to accept.
#[derive(Debug)]
pub(crate) struct AugmentedGrammar {
    pub(crate) written: Grammar,
    /// The `S` of `S' -> S`.
    start_body: [SymbolId; 1],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum AugmentedRule {
    /// The added `S' -> S`.
    Start,
    Written(RuleId),
}

/// A rule with a dot in it, `A -> α . β`: the parser has seen `α`, and expects `β`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(crate) rule: AugmentedRule,
    /// The length of `α`.
    pub(crate) dot: u32,
}

impl AugmentedGrammar {
    pub(super) fn new(written: &Grammar) -> Self {
        Self {
            written: written.clone(),
            start_body: [SymbolId::Nonterminal(written.start_id())],
        }
    }

    /// The `α` of `A -> α . β`.
    pub(crate) fn before_dot(&self, item: Item) -> &[SymbolId] {
        &self.body(item.rule)[..item.dot as usize]
    }

    /// The `β` of `A -> α . β`.
    pub(crate) fn after_dot(&self, item: Item) -> &[SymbolId] {
        &self.body(item.rule)[item.dot as usize..]
    }

    fn body(&self, rule: AugmentedRule) -> &[SymbolId] {
        match rule {
            AugmentedRule::Start => &self.start_body,
            AugmentedRule::Written(rule) => self.written.body(rule),
        }
    }

    /// `B -> . γ` for each rule of `B`.
    pub(super) fn predicted_items(&self, head: NonterminalId) -> impl Iterator<Item = Item> {
        self.written.rules_of(head).iter().map(|&rule| Item {
            rule: AugmentedRule::Written(rule),
            dot: 0,
        })
    }
}

impl Item {
    /// `S' -> . S`.
    pub(super) const START: Self = Self {
        rule: AugmentedRule::Start,
        dot: 0,
    };

    /// This item with its dot moved over one symbol.
    pub(super) fn advanced(self) -> Self {
        Self {
            dot: self.dot + 1,
            ..self
        }
    }
}
