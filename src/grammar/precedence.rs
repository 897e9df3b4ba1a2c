//! What a grammar says to an LR parser beside its rules: the precedence of its terminals, and where
//! its rules have actions.
//!
//! ```text
//!     %left + -                       the first level binds least
//!     %left * /
//!     %precedence minus               a name that only `%prec` uses
//!     E -> E + E | - E %prec minus    a rule has the level of its last terminal, or of its `%prec`
//! ```

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::builder::Builder;
use super::ids::{RuleId, SymbolId};
use super::storage::Grammar;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Precedence {
    /// From the loosest to the tightest.
    pub(crate) levels: Vec<Level>,
    /// Only for the rules that have any.
    pub(crate) marks: BTreeMap<RuleId, RuleMarks>,
    /// Bison's `%no-default-prec`: a rule has a level only by its `%prec`.
    pub(crate) needs_prec: bool,
    /// If not, every tree that the rules allow counts.
    pub(crate) is_applied: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Level {
    pub(crate) associativity: Associativity,
    pub(crate) terminals: Vec<Box<str>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    /// Two in a row are an error.
    Nonassoc,
    /// Two in a row are a conflict.
    Unstated,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RuleMarks {
    /// The name after `%prec`.
    pub(crate) prec: Option<Box<str>>,
    /// For each action inside the rule, how many symbols come before it.
    pub(crate) actions: Vec<usize>,
}

/// A level's place among the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rank {
    pub(crate) tightness: usize,
    pub(crate) associativity: Associativity,
}

/// What becomes of a choice between reducing by a rule and shifting a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resolution {
    Reduce,
    Shift,
    Neither,
    Unsettled,
}

impl Associativity {
    pub(crate) const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Unstated];

    pub(crate) fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::Nonassoc => "%nonassoc",
            Self::Unstated => "%precedence",
        }
    }

    pub(crate) fn of_directive(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|own| own.directive() == word)
    }
}

impl Resolution {
    /// After the Bison manual's "How Precedence Works".
    pub(crate) fn between(rule: Option<Rank>, terminal: Option<Rank>) -> Self {
        let Some((rule, terminal)) = rule.zip(terminal) else {
            return Self::Unsettled;
        };
        match (
            rule.tightness.cmp(&terminal.tightness),
            terminal.associativity,
        ) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Self::Reduce,
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Self::Shift,
            (Ordering::Equal, Associativity::Nonassoc) => Self::Neither,
            (Ordering::Equal, Associativity::Unstated) => Self::Unsettled,
        }
    }
}

impl Precedence {
    /// Each name that has a level.
    pub(crate) fn ranks(&self) -> BTreeMap<&str, Rank> {
        let mut ranks = BTreeMap::new();
        for (tightness, level) in self.levels.iter().enumerate() {
            let rank = Rank {
                tightness,
                associativity: level.associativity,
            };
            for name in &level.terminals {
                ranks.entry(&**name).or_insert(rank);
            }
        }
        ranks
    }

    /// The same for a grammar of only these rules, in this order.
    pub(crate) fn of_rules(&self, rules: &[RuleId]) -> Self {
        let marks = rules
            .iter()
            .enumerate()
            .filter_map(|(index, old)| Some((RuleId::new(index), self.marks.get(old)?.clone())));
        Self {
            marks: marks.collect(),
            ..self.clone()
        }
    }

    pub(crate) fn renamed(&self, new_name: impl Fn(&str) -> Box<str>) -> Self {
        let mut renamed = self.clone();
        let in_levels = renamed
            .levels
            .iter_mut()
            .flat_map(|level| &mut level.terminals);
        let in_marks = renamed.marks.values_mut().flat_map(|marks| &mut marks.prec);
        for name in in_levels.chain(in_marks) {
            *name = new_name(name);
        }
        renamed
    }

    pub(crate) fn prec(&self, rule: RuleId) -> Option<&str> {
        self.marks.get(&rule)?.prec.as_deref()
    }

    pub(crate) fn actions(&self, rule: RuleId) -> &[usize] {
        self.marks.get(&rule).map_or(&[], |marks| &marks.actions)
    }

    pub(crate) fn has_actions(&self) -> bool {
        self.marks.values().any(|marks| !marks.actions.is_empty())
    }
}

/// The rules that LR tables are made of.
#[derive(Clone, Debug)]
pub(crate) struct TableGrammar {
    pub(crate) grammar: Grammar,
    /// For each rule, the one that it stands for; `None` for that of an action.
    pub(crate) written_rules: Vec<Option<RuleId>>,
}

impl Grammar {
    pub(crate) fn precedence(&self) -> &Precedence {
        &self.0.precedence
    }

    pub(crate) fn with_precedence(mut self, precedence: Precedence) -> Self {
        Arc::make_mut(&mut self.0).precedence = precedence;
        self
    }

    /// Whether precedence rules some of its trees out, or may: it has levels, and they apply.
    pub(crate) fn applies_precedence(&self) -> bool {
        self.precedence().is_applied && !self.precedence().levels.is_empty()
    }

    /// The name whose level a rule has. That is its last terminal even if it has no level.
    pub(crate) fn ranking_name(&self, rule: RuleId) -> Option<&str> {
        let last_terminal = || {
            let last = self
                .body(rule)
                .iter()
                .rfind(|symbol| symbol.is_terminal())?;
            (!self.precedence().needs_prec).then(|| self.name(*last))
        };
        self.precedence().prec(rule).or_else(last_terminal)
    }

    /// The useful rules alone.
    pub(crate) fn for_tables(&self) -> TableGrammar {
        let rules = self.useful_rules();
        TableGrammar {
            grammar: self.restricted(rules.iter().copied()),
            written_rules: rules.into_iter().map(Some).collect(),
        }
    }

    /// The useful rules with their precedence, and with a nonterminal that derives the empty string
    /// for each action inside one. These are named and placed as Bison has them.
    pub(crate) fn for_tables_with_actions(&self) -> TableGrammar {
        let mut builder = Builder::with_names_of(self);
        let mut written_rules = Vec::new();
        let mut marks = BTreeMap::new();
        let mut names = (1..).map(|number| format!("$@{number}"));
        for rule in self.useful_rules() {
            let mut body = self.body(rule).to_vec();
            for (earlier, position) in self.precedence().actions(rule).iter().enumerate() {
                let name = names.find(|name| self.nonterminal_named(name).is_none());
                let action = builder.nonterminal(&name.unwrap_or_default());
                builder.add(action, &[]);
                written_rules.push(None);
                body.insert(position + earlier, SymbolId::Nonterminal(action));
            }
            if let Some(prec) = self.precedence().prec(rule) {
                let own = RuleMarks {
                    prec: Some(prec.into()),
                    actions: Vec::new(),
                };
                marks.insert(RuleId::new(builder.rule_count()), own);
            }
            builder.add(self.head(rule), &body);
            written_rules.push(Some(rule));
        }
        builder.precedence = Precedence {
            marks,
            ..self.precedence().clone()
        };
        TableGrammar {
            grammar: builder.finish(self.start_id()),
            written_rules,
        }
    }
}
