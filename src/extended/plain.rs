//! Spells an extended grammar out as plain rules, with a name for each helper.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::helpers::Rewriting;
use crate::base::characters::as_str;
use crate::base::error::{Error, Result};
use crate::base::limits::Limits;
use crate::base::pattern::Pattern;
use crate::base::words::{counted, ticked};
use crate::grammar::{Builder, Extension, Grammar, Helper, Input, Names, SymbolId};

/// A class of more characters gets a pattern, and not a rule for each. Printable ASCII has fewer.
const LARGEST_LISTED_CLASS: usize = 100;

impl Grammar {
    /// A written grammar without helpers or classes, which has the same trees but for the names.
    pub(crate) fn spelled_out(&self, limits: Limits) -> Result<Self> {
        let written = self.written();
        if written.extension().is_plain() {
            return Ok(written.clone());
        }
        Ok(written.without_classes(limits)?.with_helpers_named())
    }

    fn without_classes(&self, limits: Limits) -> Result<Self> {
        let mut rewriting = Rewriting::new(self, limits);
        rewriting.extension().classes.clear();
        for terminal in self.terminal_ids() {
            let Some(class) = self.class(terminal) else {
                continue;
            };
            let name = self.terminal_name(terminal);
            if class.len() <= LARGEST_LISTED_CLASS {
                let Rewriting {
                    builder, helpers, ..
                } = &mut rewriting;
                let members = class.ranges().flatten();
                let bodies = members.map(|c| vec![builder.terminal_symbol(as_str(c))]);
                let bodies = bodies.collect();
                let listed = helpers.with_bodies(builder, name, Helper::Leaf, bodies)?;
                rewriting.replace(SymbolId::Terminal(terminal), listed);
            } else if self.input() == Input::Characters {
                let pattern = Pattern::new(&class.to_string())?;
                rewriting.extension().tokens.insert(name.into(), pattern);
            } else {
                // Of two patterns that match a token only the first counts, but classes may
                // overlap.
                return Err(Error::Refused(format!(
                    "the class {} has {}, too many to list as rules; add --input chars",
                    ticked(name),
                    counted(class.len(), "character")
                )));
            }
        }
        Ok(rewriting.finish())
    }

    /// A helper is named after the rule that it is a part of, as in `list_opt1`.
    fn with_helpers_named(&self) -> Self {
        let old = self.extension();
        let mut namer = Namer {
            taken: self
                .nonterminals()
                .chain(self.terminals())
                .map(Box::from)
                .collect(),
            counts: FxHashMap::default(),
        };
        let mut builder = Builder::default();
        for (nonterminal, owner) in self.nonterminal_ids().zip(self.owners()) {
            let name = match self.helper(nonterminal) {
                None => self.nonterminal_name(nonterminal).to_owned(),
                Some(helper) if owner == nonterminal => namer.fresh(suffix(helper)),
                Some(helper) => {
                    let owner = self.nonterminal_name(owner);
                    namer.fresh(&format!("{owner}_{}", suffix(helper)))
                }
            };
            builder.nonterminal(&name);
        }

        // Plain rules have no aliases, so where patterns cut the text a terminal is its own text.
        let text_of = |name: &str| match self.alias(name) {
            Some(text) if old.is_for_text() && !old.tokens.contains_key(name) => text.to_owned(),
            _ => name.to_owned(),
        };
        let literals = self
            .terminals()
            .filter(|name| !old.tokens.contains_key(*name));
        let literals: Names = literals.map(|name| text_of(name).into()).collect();
        let mut extension = Extension {
            input: old.input,
            skips: old.skips.clone(),
            ..Extension::default()
        };
        let mut token_names = FxHashMap::default();
        for (name, pattern) in &old.tokens {
            let is_word = name
                .chars()
                .all(|c| c.is_alphanumeric() || "_- ".contains(c));
            let new_name = if is_word && !literals.contains(name) {
                name.to_string()
            } else {
                namer.fresh("token")
            };
            extension.tokens.insert((*new_name).into(), pattern.clone());
            token_names.insert(&**name, new_name);
        }
        let new_name = |name: &str| -> Box<str> {
            let token_name = token_names.get(name).cloned();
            token_name.unwrap_or_else(|| text_of(name)).into()
        };
        let terminals: Vec<SymbolId> = self
            .terminals()
            .map(|name| builder.terminal_symbol(&new_name(name)))
            .collect();
        builder.spellings.extension = Arc::new(extension);
        builder
            .spellings
            .empty_mark
            .clone_from(&self.spellings().empty_mark);
        builder.precedence = self.precedence().renamed(new_name);
        for (id, rule) in self.rule_ids().zip(self.rules()) {
            let renamed = |&symbol: &SymbolId| match symbol {
                SymbolId::Terminal(terminal) => terminals[terminal],
                SymbolId::Nonterminal(_) => symbol,
            };
            let body: Vec<SymbolId> = self.body(id).iter().map(renamed).collect();
            builder.add_with_probability(self.head(id), &body, rule.probability());
        }
        builder.finish(self.start_id())
    }
}

fn suffix(helper: &Helper) -> &'static str {
    match helper {
        Helper::Group => "group",
        Helper::Option => "opt",
        Helper::Star | Helper::Repetition => "rep",
        Helper::State => "state",
        Helper::Prose => "prose",
        Helper::Literal(_) => "text",
        Helper::Leaf => "class",
    }
}

struct Namer {
    taken: Names,
    /// The last number after each stem.
    counts: FxHashMap<String, usize>,
}

impl Namer {
    fn fresh(&mut self, stem: &str) -> String {
        let count = self.counts.entry(stem.to_owned()).or_default();
        loop {
            *count += 1;
            let name = format!("{stem}{count}");
            if self.taken.insert((*name).into()) {
                return name;
            }
        }
    }
}
