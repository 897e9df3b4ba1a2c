//! The page's list of rules.

use serde_json::{Value, json};

use crate::base::words::counted;
use crate::grammar::{Grammar, RuleId};
use crate::render::document::arrowed;

/// A grammar with more rules than this lists only those that fire in the page's table.
const MOST_RULES: usize = 200;

pub(super) struct RuleList<'g> {
    grammar: &'g Grammar,
    is_listed: Vec<bool>,
}

impl<'g> RuleList<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let lists_all = grammar.rule_count() <= MOST_RULES;
        Self {
            grammar,
            is_listed: vec![lists_all; grammar.rule_count()],
        }
    }

    pub(super) fn include(&mut self, rule: RuleId) {
        self.is_listed[rule.index()] = true;
    }

    pub(super) fn data(&self, notes: &mut Vec<String>) -> Value {
        if self.is_listed.contains(&false) {
            notes.push(format!(
                "The grammar has {}; only those that fire are listed.",
                counted(self.grammar.rule_count(), "rule")
            ));
        }
        self.grammar
            .rules()
            .filter(|rule| self.is_listed[rule.index()])
            .map(|rule| json!({ "index": rule.index(), "text": arrowed(&rule.text()) }))
            .collect()
    }
}
