//! The forms of a grammar that the tuned paths need. Each is made when a sentence first calls for
//! it, and the choice of a path is made here, from the sizes of the grammar and the sentences.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::settled::Settled;
use super::viterbi::Viterbi;
use crate::base::effort::Effort;
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::base::once::get_or_try_init;
use crate::chart::Compiled;
use crate::grammar::Grammar;
use crate::lr::Tables;
use crate::wide::{RoughCost, Score, WideGrammar};

/// LR tables are made once the sentences have had this many terminals for each symbol of the
/// grammar.
const TERMINALS_A_SYMBOL: usize = 30;
/// They may take this many steps for each symbol, which is about what the charts so far have taken.
const TABLE_STEPS_A_SYMBOL: usize = 15_000;

/// A weighted grammar with this many pairs of symbols is wide.
const WIDE_PAIRS: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Prepared {
    lr_tables: OnceLock<Option<Tables>>,
    /// Counted until there are tables.
    terminals_seen: AtomicUsize,
    settled: OnceLock<Arc<Settled>>,
    viterbi: OnceLock<Option<Viterbi>>,
    wide: OnceLock<Option<Arc<WideGrammar<RoughCost>>>>,
}

impl Prepared {
    /// The LR tables, if they are worth making now that a sentence of this length has come.
    #[inline]
    pub(super) fn lr_tables(&self, grammar: &Grammar, length: usize) -> Option<&Tables> {
        if let Some(known) = self.lr_tables.get() {
            return known.as_ref();
        }
        let seen = self.terminals_seen.fetch_add(length, Ordering::Relaxed) + length;
        if seen < TERMINALS_A_SYMBOL * grammar.size() || grammar.is_empty_language() {
            return None;
        }
        let steps = (TABLE_STEPS_A_SYMBOL * grammar.size()) as u64;
        let make =
            || Tables::of_rules(grammar, &mut Effort::new(steps, None, Limits::default())).ok();
        self.lr_tables.get_or_init(make).as_ref()
    }

    /// The language must not be empty.
    pub(super) fn settled(&self, grammar: &Grammar, limits: Limits) -> Result<&Arc<Settled>> {
        get_or_try_init(&self.settled, || {
            Settled::new(grammar, limits).map(Arc::new)
        })
    }

    /// The tables that decide what trees a sentence has, if the rules alone do not.
    pub(super) fn deciding(
        &self,
        grammar: &Grammar,
        limits: Limits,
    ) -> Result<Option<&Arc<Settled>>> {
        let decides = grammar.applies_precedence() && !grammar.is_empty_language();
        decides.then(|| self.settled(grammar, limits)).transpose()
    }

    pub(super) fn wide(&self, compiled: &Compiled) -> Option<&Arc<WideGrammar<RoughCost>>> {
        let make = || wide_grammar(compiled).map(Arc::new);
        self.wide.get_or_init(make).as_ref()
    }

    /// `None` if the grammar has no probabilities.
    pub(super) fn viterbi(&self, compiled: &Compiled) -> Option<&Viterbi> {
        self.viterbi
            .get_or_init(|| Viterbi::new(&compiled.grammar))
            .as_ref()
    }
}

/// `None` unless the grammar is one for the wide pass.
pub(super) fn wide_grammar<S: Score>(compiled: &Compiled) -> Option<WideGrammar<S>> {
    WideGrammar::new(compiled).filter(|wide| wide.pair_count() >= WIDE_PAIRS)
}
