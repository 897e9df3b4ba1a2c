//! Regular expressions with a difference, and their deterministic automata.
//!
//! The states are derivatives (Brzozowski, "Derivatives of regular expressions", 1964): the
//! derivative of a term by a letter matches what can come after that letter. That of `A - B` is
//! simply the difference of the two derivatives, which no crate of patterns offers.

use indexmap::{IndexMap, IndexSet};
use regex_syntax::hir::{Class, Hir, HirKind};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::characters::{CharSet, Partition};
use crate::base::error::{Error, Result};
use crate::base::graph::Graph;
use crate::base::id;
use crate::base::limits::{Limit, Limits, Meter};
use crate::grammar::Copies;

const SUBJECT: &str = "the automaton of an exception or a pattern";
const TERM_STEPS: usize = 200;
const TERM_BYTES: usize = 400;
/// A derivative recurses no deeper.
const DEEPEST: usize = 600;

id!(Term);

/// What an edge reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Letter {
    Class(CharSet),
    /// A token that is this text.
    Literal(String),
    /// A token by its name.
    Name(String),
}

/// It starts in state 0, and from each other state it can come to one that accepts.
pub(crate) struct Automaton {
    pub(super) states: Vec<State>,
}

pub(super) struct State {
    pub(super) accepts: bool,
    pub(super) edges: Vec<(Letter, usize)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Nothing,
    Empty,
    /// An index into the letters.
    Letter(usize),
    Then(Term, Term),
    /// Sorted, and without repeats. That leaves a term only finitely many derivatives.
    Either(Vec<Term>),
    Star(Term),
    Except(Term, Term),
}

#[derive(Clone, Copy)]
struct Facts {
    is_nullable: bool,
    depth: usize,
}

/// An arena of terms, each stored once.
pub(crate) struct Terms {
    terms: IndexSet<Shape, FxBuildHasher>,
    facts: Vec<Facts>,
    letters: Vec<Letter>,
    /// Each with the number of the letter that was read.
    derivatives: FxHashMap<(Term, usize), Term>,
    meter: Meter,
    limits: Limits,
}

impl Terms {
    pub(crate) const NOTHING: Term = Term(0);
    pub(crate) const EMPTY: Term = Term(1);

    pub(crate) fn new(limits: Limits) -> Self {
        let facts = |is_nullable| Facts {
            is_nullable,
            depth: 0,
        };

        Self {
            terms: [Shape::Nothing, Shape::Empty].into_iter().collect(),
            facts: vec![facts(false), facts(true)],
            letters: Vec::new(),
            derivatives: FxHashMap::default(),
            meter: limits.meter(SUBJECT),
            limits,
        }
    }

    pub(crate) fn letter(&mut self, letter: Letter) -> Result<Term> {
        self.meter.spend(self.letters.len() * 10)?;
        let known = self.letters.iter().position(|own| *own == letter);
        let index = known.unwrap_or(self.letters.len());
        if known.is_none() {
            self.letters.push(letter);
        }
        self.term(Shape::Letter(index))
    }

    pub(crate) fn sequence(&mut self, items: &[Term]) -> Result<Term> {
        let mut rest = Self::EMPTY;
        for &item in items.iter().rev() {
            rest = self.then(item, rest)?;
        }
        Ok(rest)
    }

    pub(crate) fn either(&mut self, alternatives: &[Term]) -> Result<Term> {
        let mut flat = Vec::new();
        for &alternative in alternatives {
            match self.shape(alternative) {
                Shape::Nothing => {}
                Shape::Either(inner) => flat.extend(inner),
                _ => flat.push(alternative),
            }
        }
        self.meter.spend(flat.len() * 10)?;
        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [] => Ok(Self::NOTHING),
            [only] => Ok(only),
            _ => self.term(Shape::Either(flat)),
        }
    }

    pub(crate) fn repeat(&mut self, item: Term, copies: Copies) -> Result<Term> {
        let count = copies.most.unwrap_or(copies.least);
        self.limits.check(Limit::Rules, count, SUBJECT)?;
        let mut rest = match copies.most {
            None => self.term(Shape::Star(item))?,
            Some(_) => Self::EMPTY,
        };
        for copy in (0..count).rev() {
            rest = self.then(item, rest)?;
            if copy >= copies.least {
                rest = self.either(&[Self::EMPTY, rest])?;
            }
        }
        Ok(rest)
    }

    pub(crate) fn except(&mut self, kept: Term, removed: Term) -> Result<Term> {
        match (kept, removed) {
            (Self::NOTHING, _) | (_, Self::NOTHING) => Ok(kept),
            _ => self.term(Shape::Except(kept, removed)),
        }
    }

    pub(crate) fn text(&mut self, text: &str) -> Result<Term> {
        let letter = |c| self.letter(Letter::Class(CharSet::of(c)));
        let letters = text.chars().map(letter).collect::<Result<Vec<_>>>()?;
        self.sequence(&letters)
    }

    pub(crate) fn pattern(&mut self, syntax: &Hir) -> Result<Term> {
        let mut parts = Vec::new();
        for part in syntax.kind().subs() {
            parts.push(self.pattern(part)?);
        }
        match syntax.kind() {
            HirKind::Empty | HirKind::Concat(_) | HirKind::Capture(_) => self.sequence(&parts),
            HirKind::Alternation(_) => self.either(&parts),
            HirKind::Literal(literal) => self.text(&String::from_utf8_lossy(&literal.0)),
            HirKind::Class(Class::Unicode(class)) => {
                self.letter(Letter::Class(class.clone().into()))
            }
            HirKind::Class(Class::Bytes(class)) => {
                let set = class.to_unicode_class().map(CharSet::from);
                self.letter(Letter::Class(set.unwrap_or_default()))
            }
            HirKind::Repetition(repetition) if repetition.greedy => {
                let copies = Copies {
                    least: repetition.min.into(),
                    most: repetition.max.map(u64::from),
                };
                self.repeat(parts[0], copies)
            }
            HirKind::Repetition(_) | HirKind::Look(_) => Err(Error::Refused(
                "a pattern for exact text can have no `^`, `$`, `\\b` or `*?`, since nothing cuts \
                 that text into tokens; leave them out, or add --input tokens"
                    .to_owned(),
            )),
        }
    }

    pub(crate) fn automaton(mut self, whole: Term) -> Result<Automaton> {
        let alphabet = self.disjoint_letters()?;
        let mut terms: IndexSet<Term, FxBuildHasher> = [whole].into_iter().collect();
        // For each state, the letters that lead to each next one.
        let mut rows: Vec<IndexMap<usize, Vec<usize>, FxBuildHasher>> = Vec::new();
        let mut edge_count = 0;
        while let Some(&term) = terms.get_index(rows.len()) {
            let mut row: IndexMap<_, Vec<_>, _> = IndexMap::default();
            for (number, letter) in alphabet.iter().enumerate() {
                let (next, _) = terms.insert_full(self.derivative(term, number, letter)?);
                row.entry(next).or_default().push(number);
            }
            edge_count += row.len();
            self.limits.check(Limit::Rules, edge_count, SUBJECT)?;
            rows.push(row);
        }
        let accepts: Vec<bool> = terms.iter().map(|&term| self.is_nullable(term)).collect();

        // Going backwards from an added vertex finds the states that are no dead ends.
        let end = rows.len();
        let mut backwards = Vec::new();
        for (state, row) in rows.iter().enumerate() {
            backwards.extend(row.keys().map(|&next| (next, state)));
            backwards.extend(accepts[state].then_some((end, state)));
        }
        let is_live = Graph::new(end + 1, backwards).reachable(end);
        let mut states = Vec::new();
        for (row, accepts) in rows.iter().zip(accepts) {
            let mut edges = Vec::new();
            for (&next, numbers) in row.iter().filter(|&(&next, _)| is_live[next]) {
                let letters = joined_letters(numbers.iter().map(|&number| &alphabet[number]));
                edges.extend(letters.into_iter().map(|letter| (letter, next)));
            }
            states.push(State { accepts, edges });
        }
        Ok(Automaton { states })
    }

    /// The letters, with the classes cut into blocks.
    fn disjoint_letters(&self) -> Result<Vec<Letter>> {
        let mut classes = Vec::new();
        let mut letters = Vec::new();
        for letter in &self.letters {
            match letter {
                Letter::Class(set) => classes.push(set),
                token => letters.push(token.clone()),
            }
        }
        let blocks = Partition::new(&classes, self.limits)?.blocks;
        letters.extend(blocks.into_iter().map(Letter::Class));
        Ok(letters)
    }

    /// What `term` matches after `letter`, which is number `number` of the disjoint ones.
    fn derivative(&mut self, term: Term, number: usize, letter: &Letter) -> Result<Term> {
        if let Some(&known) = self.derivatives.get(&(term, number)) {
            return Ok(known);
        }
        let derivative = match self.shape(term).clone() {
            Shape::Letter(own) if covers(&self.letters[own], letter) => Self::EMPTY,
            Shape::Nothing | Shape::Empty | Shape::Letter(_) => Self::NOTHING,
            Shape::Then(first, rest) => {
                let after_first = self.derivative(first, number, letter)?;
                let mut ways = vec![self.then(after_first, rest)?];
                if self.is_nullable(first) {
                    ways.push(self.derivative(rest, number, letter)?);
                }
                self.either(&ways)?
            }
            Shape::Either(mut ways) => {
                for way in &mut ways {
                    *way = self.derivative(*way, number, letter)?;
                }
                self.either(&ways)?
            }
            Shape::Star(item) => {
                let after_item = self.derivative(item, number, letter)?;
                self.then(after_item, term)?
            }
            Shape::Except(kept, removed) => {
                let kept = self.derivative(kept, number, letter)?;
                let removed = self.derivative(removed, number, letter)?;
                self.except(kept, removed)?
            }
        };
        self.derivatives.insert((term, number), derivative);
        self.spend()?;
        Ok(derivative)
    }

    fn then(&mut self, first: Term, rest: Term) -> Result<Term> {
        match (first, rest) {
            (Self::NOTHING, _) | (_, Self::NOTHING) => Ok(Self::NOTHING),
            (Self::EMPTY, other) | (other, Self::EMPTY) => Ok(other),
            _ => self.term(Shape::Then(first, rest)),
        }
    }

    fn term(&mut self, shape: Shape) -> Result<Term> {
        let of = |&term: &Term| self.facts[term];
        let (is_nullable, depth) = match &shape {
            Shape::Nothing | Shape::Letter(_) => (false, 0),
            Shape::Empty => (true, 0),
            Shape::Then(first, rest) if of(first).is_nullable => {
                (of(rest).is_nullable, of(first).depth.max(of(rest).depth))
            }
            Shape::Then(first, _) => (false, of(first).depth),
            Shape::Either(ways) => (
                ways.iter().any(|way| of(way).is_nullable),
                ways.iter().map(|way| of(way).depth).max().unwrap_or(0),
            ),
            Shape::Star(item) => (true, of(item).depth),
            Shape::Except(kept, removed) => (
                of(kept).is_nullable && !of(removed).is_nullable,
                of(kept).depth.max(of(removed).depth),
            ),
        };
        if depth >= DEEPEST {
            let reason = format!("{SUBJECT} is too deeply nested to make; write it as rules");
            return Err(Error::Refused(reason));
        }
        let depth = depth + 1;
        let (index, is_new) = self.terms.insert_full(shape);
        if is_new {
            self.facts.push(Facts { is_nullable, depth });
        }
        self.spend()?;
        Ok(Term::new(index))
    }

    fn spend(&mut self) -> Result<()> {
        let stored = self.terms.len() + self.derivatives.len();
        self.meter.check(Limit::Memory, stored * TERM_BYTES)?;
        self.meter.spend(TERM_STEPS)
    }

    fn shape(&self, term: Term) -> &Shape {
        &self.terms[term.index()]
    }

    fn is_nullable(&self, term: Term) -> bool {
        self.facts[term].is_nullable
    }
}

/// Whether `letter` matches `disjoint`. A block is inside a class or outside it as a whole.
fn covers(letter: &Letter, disjoint: &Letter) -> bool {
    match (letter, disjoint) {
        (Letter::Class(set), Letter::Class(block)) => {
            block.ranges().flatten().take(1).all(|c| set.contains(c))
        }
        _ => letter == disjoint,
    }
}

/// The letters, with all their blocks as one class.
fn joined_letters<'l>(letters: impl Iterator<Item = &'l Letter>) -> Vec<Letter> {
    let mut ranges = Vec::new();
    let mut joined = Vec::new();
    for letter in letters {
        match letter {
            Letter::Class(block) => ranges.extend(block.ranges()),
            token => joined.push(token.clone()),
        }
    }
    if !ranges.is_empty() {
        joined.push(Letter::Class(ranges.into_iter().collect()));
    }
    joined
}
