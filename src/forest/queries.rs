//! All that can be asked of a sentence's forest.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use super::arena::Arena;
use super::builder::NODE_STEPS;
use super::count::{self, Count};
use super::enumerate::Trees;
use super::inside::Inside;
use super::parse::Parse;
use super::places::{self, Place};
use super::refine::InUsersRules;
use super::semiring::Semiring;
use super::table::Table;
use super::walk::Walk;
use super::{best, cycle, unrank};
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::limits::{Limit, Limits};
use crate::base::natural::Natural;
use crate::base::once::get_or_try_init;
use crate::chart::Rejection;
use crate::dense::Keep;
use crate::grammar::{Grammar, NonterminalId};
use crate::input::Sentence;
use crate::tree::Tree;

/// The most work for a remark, which nothing should wait for.
const REMARK_STEPS: u64 = 30_000_000;

/// Every way in which a grammar derives one sentence. A rejected sentence has a forest without
/// trees.
///
/// Trees come in one order: by the root's rule in file order, then by the lengths of its children,
/// shorter first children first, then by the children's own trees from left to right.
///
/// ```
/// let parser = cykforest::Parser::new(&"E -> E + E | x".parse()?);
/// let forest = parser.parse("x+x+x")?;
/// assert_eq!(forest.count()?.to_string(), "2");
/// assert_eq!(forest.trees().next().unwrap()?.to_string(), "(E (E x) + (E (E x) + (E x)))");
/// # Ok::<(), cykforest::Error>(())
/// ```
#[doc(alias = "SPPF")]
pub struct Forest {
    parse: Parse,
    cycle: OnceLock<Option<NonterminalId>>,
}

impl Forest {
    /// Whether the sentence is in the language.
    pub fn is_accepted(&self) -> bool {
        self.rejection().is_none()
    }

    /// Why the sentence is not in the language, if it is not.
    pub fn rejection(&self) -> Option<&Rejection> {
        self.parse.rejection()
    }

    /// The terminals that the sentence was cut into.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &str> {
        self.sentence().names()
    }

    /// Where the terminals of `span` stand in the text that was parsed, in bytes. `None` if the
    /// span passes the end, or if the forest was made
    /// [of terminals](crate::Parser::parse_terminals).
    ///
    /// ```
    /// let forest = cykforest::Parser::new(&"S -> 'año' '+' '1'".parse()?).parse(" año +1")?;
    /// assert_eq!((forest.bytes(0..1), forest.bytes(1..3)), (Some(1..5), Some(6..8)));
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    pub fn bytes(&self, span: Range<usize>) -> Option<Range<usize>> {
        self.sentence().bytes(span)
    }

    /// A note, if the sentence could have been cut in another way.
    pub fn note(&self) -> Option<&Diagnostic> {
        self.sentence().note.as_ref()
    }

    /// The number of trees, found without listing them.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn count(&self) -> Result<Count> {
        self.count_within(self.limits())
    }

    /// The trees, made one at a time as they are asked for.
    ///
    /// An infinite forest gives different finite trees without end, those that go round its cycles
    /// least first. After an [`Error::Limit`] the iterator ends.
    pub fn trees(&self) -> impl Iterator<Item = Result<Tree>> + '_ {
        self.trees_with_helpers()
            .map(|tree| tree.map(Tree::spliced))
    }

    pub(crate) fn trees_with_helpers(&self) -> impl Iterator<Item = Result<Tree>> + '_ {
        let mut listed = None;
        let mut failure = None;
        if !self.parse.is_deterministic() {
            match self.arena() {
                Ok(arena) => {
                    let parse = arena.parse;
                    listed = Some(Trees::new(arena).map(|tree| Ok(parse.written_tree(tree?))));
                }
                Err(error) => failure = Some(Err(error)),
            }
        }
        let only = std::iter::once_with(|| self.parse.only_tree()).flatten();
        only.chain(failure).chain(listed.into_iter().flatten())
    }

    /// The tree that [`Self::trees`] gives at `index`, from 0. In a finite forest the trees before
    /// it are not made.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn nth(&self, index: impl Into<Natural>) -> Result<Option<Tree>> {
        let index = index.into().0;
        if self.parse.is_deterministic() {
            return self
                .trees()
                .take(usize::from(index.is_zero()))
                .next()
                .transpose();
        }
        if self.cyclic_nonterminal()?.is_none() {
            return Ok(self.for_users(unrank::nth(&self.arena()?, index)?)?.pop());
        }
        // Infinite counts cannot tell where a tree is, so the trees before it are gone through.
        let index = usize::try_from(index).unwrap_or(usize::MAX);
        let mut meter = self
            .limits()
            .meter("going through the trees of an infinite forest");
        meter.spend(index.saturating_mul(NODE_STEPS))?;
        let mut trees = Trees::new(self.arena()?);
        for _ in 0..index {
            trees.next_tree(&mut meter)?;
        }
        Ok(self.for_users(trees.next_tree(&mut meter)?)?.pop())
    }

    /// `size` trees, drawn uniformly and independently. The same seed gives the same trees.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the forest is infinite, or [`Error::Limit`].
    pub fn sample(&self, size: usize, seed: u64) -> Result<Vec<Tree>> {
        self.require_finite("no sample of them is uniform")?;
        self.for_users(unrank::sample(&self.arena()?, size, seed)?)
    }

    /// The `most` most probable trees, best first. See [`Tree::log_probability`].
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the grammar has no probabilities, or [`Error::Limit`].
    pub fn best(&self, most: usize) -> Result<Vec<Tree>> {
        if self.grammar().probabilities().is_none() {
            let reason = "no tree is best: the grammar has no probabilities, as in S -> A B [0.8]";
            return Err(Error::Refused(reason.to_owned()));
        }
        if self.parse.is_deterministic() {
            return self.trees().take(most).collect();
        }
        let parse = self.parse.refined()?;
        // The refinement of a rejected sentence has no rules, and so no probabilities.
        let Some(viterbi) = parse.prepared.viterbi(parse.compiled()) else {
            return Ok(Vec::new());
        };
        self.for_users(match parse.wide {
            Some(_) => best::find_by_pruning(parse, viterbi, most)?,
            None => best::find(parse, viterbi, self.cyclic_nonterminal()?, most)?,
        })
    }

    /// The first `most` places where trees part, outermost first. There is none if there is at most
    /// one tree.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn places(&self, most: usize) -> Result<Vec<Place>> {
        if self.parse.is_deterministic() {
            return Ok(Vec::new());
        }
        places::find(&self.arena()?, most)
    }

    /// If the forest is infinite, a cycle that makes it so, such as `["P", "Q", "P"]`.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn cycle(&self) -> Result<Option<Vec<&str>>> {
        Ok(self
            .cyclic_nonterminal()?
            .map(|found| cycle::names(self.grammar(), found)))
    }

    /// The forest itself: its nodes, and the alternatives that are packed in each.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`].
    pub fn walk(&self) -> Result<Walk<'_>> {
        Ok(Walk {
            arena: self.arena()?,
        })
    }

    /// The sum of the values of all trees in a [`Semiring`], found without listing them.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the forest is infinite, or [`Error::Limit`].
    pub fn fold<S: Semiring>(&self, semiring: &S) -> Result<S::Value> {
        self.require_finite("they cannot be summed")?;
        let arena = self.arena()?;
        let meter = self.limits().meter("the fold");
        match &arena.parse.origin {
            Some(origin) => {
                Inside::new(&arena, &InUsersRules(semiring, origin), Keep::Root, meter).total()
            }
            None => Inside::new(&arena, semiring, Keep::Root, meter).total(),
        }
    }

    pub(super) fn new(parse: Parse) -> Self {
        Self {
            parse,
            cycle: OnceLock::new(),
        }
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        self.parse.grammar()
    }

    pub(crate) fn sentence(&self) -> &Sentence {
        &self.parse.sentence
    }

    /// The textbook's table of the first `most` terminals.
    pub(crate) fn table(&self, most: usize) -> Result<Table> {
        let mut sentence = self.sentence().clone();
        sentence.terminals.truncate(most);
        Table::new(&self.parse.engine, &self.parse.prepared, sentence)
    }

    /// The first two trees, with their helpers, and the first node at which they differ.
    pub(crate) fn first_parting(&self) -> Result<Option<([Tree; 2], Place)>> {
        let trees: Vec<Tree> = Trees::new(self.arena()?).take(2).collect::<Result<_>>()?;
        let Ok(trees) = <[Tree; 2]>::try_from(trees) else {
            return Ok(None);
        };
        let arena = self.arena()?;
        let place = places::parting_of(&arena, &trees);
        Ok(place.map(|place| (trees.map(|tree| arena.parse.written_tree(tree)), place)))
    }

    /// The count, if it comes at once.
    pub(crate) fn quick_count(&self) -> Option<Count> {
        let steps = self.limits().get(Limit::Work).min(REMARK_STEPS);
        self.count_within(self.limits().with(Limit::Work, steps))
            .ok()
    }

    /// A nonterminal of the forest that derives itself, and so makes the forest infinite.
    pub(crate) fn cyclic_nonterminal(&self) -> Result<Option<NonterminalId>> {
        if self.parse.is_deterministic() || !self.grammar().cycles().any {
            return Ok(None);
        }
        let find = || {
            let arena = self.arena()?;
            let found = cycle::find(&arena, self.limits())?;
            Ok(match &arena.parse.origin {
                Some(origin) => found.map(|refined| origin.nonterminal(refined)),
                None => found,
            })
        };
        get_or_try_init(&self.cycle, find).copied()
    }

    pub(crate) fn require_finite(&self, consequence: &str) -> Result<()> {
        let Some(found) = self.cyclic_nonterminal()? else {
            return Ok(());
        };
        let cycle = cycle::cycle_text(self.grammar(), found);
        Err(Error::Refused(format!(
            "the cycle {cycle} gives this sentence infinitely many trees, so {consequence}"
        )))
    }

    fn count_within(&self, limits: Limits) -> Result<Count> {
        match self.cyclic_nonterminal()? {
            Some(_) => Ok(Count::Infinite),
            None if self.parse.is_deterministic() => Ok(Count::Finite(1.into())),
            None => count::count(&self.arena()?, limits).map(Count::Finite),
        }
    }

    fn arena(&self) -> Result<Arena<'_>> {
        Arena::new(self.parse.refined()?)
    }

    /// Trees of the arena, in the user's rules and without helpers.
    fn for_users(&self, trees: impl IntoIterator<Item = Tree>) -> Result<Vec<Tree>> {
        let parse = self.parse.refined()?;
        let for_user = |tree| parse.written_tree(tree).spliced();
        Ok(trees.into_iter().map(for_user).collect())
    }

    pub(crate) fn limits(&self) -> Limits {
        self.parse.limits()
    }
}

impl fmt::Debug for Forest {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terminals: Vec<&str> = self.terminals().collect();
        out.debug_struct("Forest")
            .field("terminals", &terminals)
            .field("is_accepted", &self.is_accepted())
            .finish()
    }
}
