//! `A - B`. The difference of two context-free languages need not be context-free, so both sides
//! must be regular. They are written out as one term, which becomes an automaton.

use rustc_hash::FxHashMap;

use super::lower::{Rules, either_case};
use crate::base::characters::only_character;
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::extended::{Automaton, Letter, Term, Terms};
use crate::grammar::{Copies, Expression, Extension, Input, Operation};

/// How far operators and rules may be inside one another.
const DEEPEST: usize = 300;

pub(super) enum Irregular {
    /// The rule of this name is, in a way that need not be regular.
    Recursive(String),
    Failed(Error),
}

impl From<Error> for Irregular {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) fn automaton(
    exception: &Expression,
    rules: &Rules<'_>,
    extension: &Extension,
    limits: Limits,
) -> Result<Automaton, Irregular> {
    let mut inliner = Inliner {
        terms: Terms::new(limits),
        rules,
        extension,
        named: FxHashMap::default(),
        depth: 0,
    };
    let whole = inliner.term(exception)?;
    Ok(inliner.terms.automaton(whole)?)
}

struct Inliner<'i> {
    terms: Terms,
    rules: &'i Rules<'i>,
    extension: &'i Extension,
    /// The term of each rule; `None` while that is being made.
    named: FxHashMap<&'i str, Option<Term>>,
    depth: usize,
}

impl<'i> Inliner<'i> {
    fn term(&mut self, expression: &'i Expression) -> Result<Term, Irregular> {
        self.depth += 1;
        if self.depth > DEEPEST {
            let reason = "the rules in an exception are too deeply nested; write out what is left";
            return Err(Error::Refused(reason.to_owned()).into());
        }
        let is_exact = self.extension.input == Input::Characters;
        let is_spelled = |text: &str| is_exact || text.is_empty() || only_character(text).is_some();
        let term = match &expression.operation {
            Operation::Name(name) => self.named(name)?,
            Operation::Literal(text) if is_spelled(text) => self.terms.text(text)?,
            Operation::Caseless(text) if is_spelled(text) => {
                let letter = |c| self.terms.letter(Letter::Class(either_case(c)));
                let letters = text.chars().map(letter).collect::<Result<Vec<_>, _>>()?;
                self.terms.sequence(&letters)?
            }
            Operation::Literal(text) | Operation::Caseless(text) => {
                self.terms.letter(Letter::Literal(text.clone()))?
            }
            Operation::Class(set) => self.terms.letter(Letter::Class(set.clone()))?,
            Operation::Pattern(pattern) => self.terms.pattern(&pattern.syntax)?,
            Operation::Prose => Terms::NOTHING,
            Operation::Repeat(_, Copies::NONE) => Terms::EMPTY,
            Operation::Sequence(items) => self.sequence(items)?,
            Operation::Choice(alternatives) => {
                let alternatives = self.each(alternatives)?;
                self.terms.either(&alternatives)?
            }
            Operation::Repeat(item, copies) => {
                let item = self.term(item)?;
                self.terms.repeat(item, *copies)?
            }
            Operation::Except(sides) => {
                let sides = self.each(&sides[..])?;
                self.terms.except(sides[0], sides[1])?
            }
        };
        self.depth -= 1;
        Ok(term)
    }

    fn each(&mut self, expressions: &'i [Expression]) -> Result<Vec<Term>, Irregular> {
        expressions.iter().map(|own| self.term(own)).collect()
    }

    fn sequence(&mut self, items: &'i [Expression]) -> Result<Term, Irregular> {
        let items = self.each(items)?;
        Ok(self.terms.sequence(&items)?)
    }

    /// A rule may use itself at either end: `N -> a N | N b | c` is `a* c b*` (Arden's rule).
    fn named(&mut self, name: &'i str) -> Result<Term, Irregular> {
        let definitions = match (self.extension.tokens.get(name), self.rules.get(name)) {
            (Some(pattern), _) if self.extension.input == Input::Characters => {
                return Ok(self.terms.pattern(&pattern.syntax)?);
            }
            (None, Some(definitions)) => definitions,
            _ => return Ok(self.terms.letter(Letter::Name(name.to_owned()))?),
        };
        if let Some(&known) = self.named.get(name) {
            return known.ok_or_else(|| Irregular::Recursive(name.to_owned()));
        }
        self.named.insert(name, None);
        let mut before = Vec::new();
        let mut middle = Vec::new();
        let mut after = Vec::new();
        for alternative in definitions.iter().flat_map(|own| &own.alternatives) {
            match alternative.items() {
                [first, rest @ ..] if first.name() == Some(name) => {
                    after.push(self.sequence(rest)?)
                }
                [rest @ .., last] if last.name() == Some(name) => before.push(self.sequence(rest)?),
                items => middle.push(self.sequence(items)?),
            }
        }
        let parts = [
            self.star(&before)?,
            self.terms.either(&middle)?,
            self.star(&after)?,
        ];
        let term = self.terms.sequence(&parts)?;
        self.named.insert(name, Some(term));
        Ok(term)
    }

    fn star(&mut self, alternatives: &[Term]) -> Result<Term, Error> {
        if alternatives.is_empty() {
            return Ok(Terms::EMPTY);
        }
        let item = self.terms.either(alternatives)?;
        self.terms.repeat(item, Copies::STAR)
    }
}
