//! What an extended grammar, or one for real text, has beside its plain rules: the map back to what
//! the user wrote. `crate::extended` makes it, and the engine needs none of it.
//!
//! It is kept by name, so it holds for any grammar that is made of some of the same symbols.

use std::fmt;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::Definition;
use super::ids::{NonterminalId, RuleId, TerminalId};
use super::storage::Grammar;
use crate::base::characters::CharSet;
use crate::base::pattern::Pattern;

/// How a text becomes terminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// A literal is one terminal, and white space separates terminals.
    #[default]
    Tokens,
    /// Each character is a terminal. Nothing is skipped, trimmed or normalised.
    Characters,
}

impl fmt::Display for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Tokens => "tokens",
            Self::Characters => "chars",
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Extension {
    pub(crate) input: Input,
    /// Empty unless the file was in an extended notation.
    pub(crate) definitions: Arc<[Definition]>,
    /// The nonterminals that stand for parts of the user's rules.
    pub(crate) helpers: FxHashMap<Box<str>, Helper>,
    /// The terminals that stand for any of several characters.
    pub(crate) classes: FxHashMap<Box<str>, CharSet>,
    /// The terminals that stand for any text that matches, in their order of precedence.
    pub(crate) tokens: IndexMap<Box<str>, Pattern>,
    pub(crate) skips: Vec<Pattern>,
    /// The symbols that were written as names, and have no rules.
    pub(crate) token_names: FxHashSet<Box<str>>,
    /// A text for each terminal whose name is none.
    pub(crate) examples: FxHashMap<Box<str>, String>,
    /// The grammar before it was compiled for text, if that made a difference.
    pub(crate) written: Option<Grammar>,
}

/// What a nonterminal stands for that the user did not name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Helper {
    Group,
    Option,
    /// `R -> ε | R x`.
    Star,
    /// Any other repetition.
    Repetition,
    /// A state of the automaton of an exception or a pattern.
    State,
    /// It has no rules.
    Prose,
    /// This text, spelled out in characters.
    Literal(Box<str>),
    /// A class or a pattern, which is one terminal to the user.
    Leaf,
}

impl Extension {
    /// Whether sentences are cut by patterns or classes, or are exact text.
    pub(crate) fn is_for_text(&self) -> bool {
        self.input == Input::Characters
            || !self.tokens.is_empty()
            || !self.skips.is_empty()
            || !self.classes.is_empty()
            || self.written.is_some()
    }

    pub(crate) fn is_plain(&self) -> bool {
        !self.is_for_text() && self.definitions.is_empty()
    }
}

impl Grammar {
    /// How its sentences become terminals.
    pub fn input(&self) -> Input {
        self.extension().input
    }

    pub(crate) fn extension(&self) -> &Extension {
        &self.spellings().extension
    }

    /// The grammar with each literal, class and pattern as one terminal.
    pub(crate) fn written(&self) -> &Self {
        self.extension().written.as_ref().unwrap_or(self)
    }

    pub(crate) fn has_helpers(&self) -> bool {
        !self.extension().helpers.is_empty()
    }

    /// `None` for a nonterminal of the user's.
    #[inline]
    pub(crate) fn helper(&self, nonterminal: NonterminalId) -> Option<&Helper> {
        let helpers = &self.extension().helpers;
        if helpers.is_empty() {
            return None;
        }
        let by_id = || {
            let names = self.nonterminals();
            names.map(|name| helpers.get(name).cloned()).collect()
        };
        self.0.helpers.get_or_init(by_id)[nonterminal].as_ref()
    }

    /// The user's nonterminals.
    pub(crate) fn own_nonterminals(&self) -> impl Iterator<Item = NonterminalId> + Clone {
        let all = (0..self.nonterminal_count()).map(NonterminalId::new);
        all.filter(|&any| self.helper(any).is_none())
    }

    /// The user's rules, which come before those of the helpers.
    pub(crate) fn own_rules(&self) -> impl Iterator<Item = RuleId> {
        let all = self.rule_ids();
        all.filter(|&rule| self.helper(self.head(rule)).is_none())
    }

    /// For each nonterminal, the first of the user's in whose rules it is a part; or else itself.
    pub(crate) fn owners(&self) -> Vec<NonterminalId> {
        let mut owners: Vec<NonterminalId> = self.nonterminal_ids().collect();
        for owner in self.own_nonterminals() {
            let mut pending = vec![owner];
            while let Some(head) = pending.pop() {
                let rules = self.rules_of(head).iter();
                for part in rules.flat_map(|&rule| self.body_nonterminals(rule)) {
                    if self.helper(part).is_some() && owners[part] == part {
                        owners[part] = owner;
                        pending.push(part);
                    }
                }
            }
        }
        owners
    }

    /// What a helper is called among the terminals that a rejection expects, if it is one of those.
    pub(crate) fn name_as_terminal(&self, nonterminal: NonterminalId) -> Option<&str> {
        match self.helper(nonterminal)? {
            Helper::Literal(text) => Some(text),
            Helper::Leaf => Some(self.nonterminal_name(nonterminal)),
            _ => None,
        }
    }

    /// The characters of a terminal that stands for several.
    pub(crate) fn class(&self, terminal: TerminalId) -> Option<&CharSet> {
        self.extension().classes.get(self.terminal_name(terminal))
    }

    /// A text that is read as the terminal of this name.
    pub(crate) fn example<'a>(&'a self, terminal: &'a str) -> &'a str {
        let example = self.extension().examples.get(terminal);
        example.map_or(terminal, String::as_str)
    }
}
