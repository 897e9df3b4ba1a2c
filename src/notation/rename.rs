//! Gives new names to the symbols that a notation cannot hold.

use super::options::Notation;
use super::{bnf, counted, extended, jflap, marks, nltk, plain, yacc};
use crate::base::error::{Error, Result};
use crate::base::words::ticked;
use crate::grammar::{Builder, Grammar, Names};

pub(super) struct Renaming {
    pub(super) old: String,
    pub(super) new: String,
}

/// The grammar with names that fit, and the names that changed.
pub(super) fn fitted(grammar: &Grammar, notation: Notation) -> Result<(Grammar, Vec<Renaming>)> {
    let (nonterminal_naming, terminal_naming) = namings(notation);
    let all_names = grammar.nonterminals().chain(grammar.terminals());
    let mut renamer = Renamer {
        notation,
        taken: all_names.map(Into::into).collect(),
        renamed: 0,
    };
    let mut terminals = Names::default();
    for name in grammar.terminals() {
        terminals.insert(renamer.fitted(name, terminal_naming)?);
    }
    let mut nonterminals = Vec::new();
    for name in grammar.nonterminals() {
        // Only its list tells what a name is in a counted file, so it cannot be in both.
        let clashes = notation == Notation::Counted && terminals.contains(name);
        nonterminals.push(if clashes {
            renamer.fresh(name, nonterminal_naming)?
        } else {
            renamer.fitted(name, nonterminal_naming)?
        });
    }
    let mut fitted = with_names(grammar, &nonterminals, &terminals);
    if notation == Notation::Jflap && !jflap::versions_agree_on_start(&fitted) {
        call_start_s(&mut nonterminals, grammar.start_id().index());
        fitted = with_names(grammar, &nonterminals, &terminals);
    }

    let old_names = grammar.terminals().chain(grammar.nonterminals());
    let mut renamings = Vec::new();
    for (old, new) in old_names.zip(terminals.iter().chain(&nonterminals)) {
        if old != &**new {
            renamings.push(Renaming {
                old: old.to_owned(),
                new: new.to_string(),
            });
        }
    }
    Ok((fitted, renamings))
}

/// A nonterminal that is `S` already gets the start symbol's name, so no letter more is needed.
fn call_start_s(nonterminals: &mut [Box<str>], start: usize) {
    match nonterminals
        .iter()
        .position(|name| &**name == jflap::USUAL_START)
    {
        Some(usual) => nonterminals.swap(start, usual),
        None => nonterminals[start] = jflap::USUAL_START.into(),
    }
}

/// The grammar with other names, given in the order of its own.
fn with_names(grammar: &Grammar, nonterminals: &[Box<str>], terminals: &Names) -> Grammar {
    let mut builder = Builder::default();
    builder.nonterminals = nonterminals.iter().cloned().collect();
    builder.terminals = terminals.clone();
    builder
        .spellings
        .empty_mark
        .clone_from(&grammar.spellings().empty_mark);
    debug_assert_eq!(builder.nonterminals.len(), grammar.nonterminal_count());
    debug_assert_eq!(builder.terminals.len(), grammar.terminal_count());
    for rule in grammar.rule_ids() {
        builder.add(grammar.head(rule), grammar.body(rule));
    }
    builder.probabilities = grammar.probabilities().cloned().unwrap_or_default();
    builder.finish(grammar.start_id())
}

/// How a notation names one kind of symbol.
#[derive(Clone, Copy)]
struct Naming {
    fits: fn(&str) -> bool,
    /// What a new name starts with if nothing of the old one can be kept.
    fallback: &'static str,
}

/// The naming of nonterminals, and that of terminals.
fn namings(notation: Notation) -> (Naming, Naming) {
    type Test = fn(&str) -> bool;
    let any: Test = |_| true;
    let (is_name, is_terminal): (Test, Test) = match notation {
        Notation::Gra => (plain::is_plain_name, any),
        Notation::Counted => (counted::is_name, counted::is_terminal),
        Notation::Jflap | Notation::Jflap8 => (jflap::is_name, jflap::is_terminal),
        Notation::Nltk => (
            |name| nltk::is_name(name) && !marks::is_empty_spelling(name, &[]),
            nltk::is_terminal,
        ),
        Notation::Bnf => (bnf::is_name, any),
        Notation::Yacc => (yacc::is_name, |name| !name.contains('\0')),
        Notation::Json => (any, any),
        Notation::Ebnf | Notation::Abnf | Notation::Gbnf => (extended::is_name, any),
    };
    let naming = |fits, fallback| Naming { fits, fallback };
    (naming(is_name, "N"), naming(is_terminal, "t"))
}

struct Renamer {
    notation: Notation,
    /// The old names and the new ones.
    taken: Names,
    renamed: usize,
}

impl Renamer {
    fn fitted(&mut self, name: &str, naming: Naming) -> Result<Box<str>> {
        if (naming.fits)(name) {
            Ok(name.into())
        } else {
            self.fresh(name, naming)
        }
    }

    /// A name that no symbol has, as like `old` as can be.
    fn fresh(&mut self, old: &str, naming: Naming) -> Result<Box<str>> {
        let is_free = |name: &String| (naming.fits)(name) && !self.taken.contains(name.as_str());
        let new = match self.notation {
            Notation::Jflap | Notation::Jflap8 => letters(old).find(is_free),
            // Counting on from the number of changes keeps many names with one stem from taking
            // quadratic time.
            _ => identifiers(old, naming, self.renamed + 1).find(is_free),
        };
        // There is no end to identifiers.
        let new = new.ok_or_else(|| {
            Error::Refused(format!(
                "JFLAP's symbols are single letters, and none is left for {}; \
                 choose another format",
                ticked(old)
            ))
        })?;
        self.taken.insert(new.as_str().into());
        self.renamed += 1;
        Ok(new.into())
    }
}

/// The letters of `old` in either case, and then all others.
fn letters(old: &str) -> impl Iterator<Item = String> {
    old.chars()
        .flat_map(|c| [c.to_ascii_uppercase(), c.to_ascii_lowercase()])
        .filter(char::is_ascii_alphanumeric)
        .chain('A'..='Z')
        .chain('a'..='z')
        .chain('0'..='9')
        .map(String::from)
}

/// `old` in ASCII, and then that with one number after another.
fn identifiers(old: &str, naming: Naming, first_number: usize) -> impl Iterator<Item = String> {
    let spelled = old
        .replace('\'', "_p")
        .replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let stem = match spelled.trim_matches('_') {
        stem if !stem.is_empty() && (naming.fits)(stem) => stem.to_owned(),
        _ => naming.fallback.to_owned(),
    };
    std::iter::once(stem.clone()).chain((first_number..).map(move |n| format!("{stem}_{n}")))
}
