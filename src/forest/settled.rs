//! A grammar's LALR(1) tables once its precedence has settled what it can. A sentence's trees are
//! the ways through them.

use std::sync::Arc;

use crate::base::effort::{Effort, Stop, within_limits};
use crate::base::error::Result;
use crate::base::limits::{Limit, Limits};
use crate::chart::{Engine, Rejection, RuledOut};
use crate::grammar::{Grammar, SymbolId, TableGrammar, TerminalId};
use crate::input::Sentence;
use crate::lr::{self, Automaton, Glr, Merging, Observer, Tables};

/// The most work for asking whether the rules alone derive a sentence that is rejected.
const REMARK_STEPS: u64 = 30_000_000;

#[derive(Debug)]
pub(crate) struct Settled {
    pub(crate) useful: TableGrammar,
    pub(crate) automaton: Automaton,
    pub(super) tables: Tables,
    /// For each of the written grammar's terminals, that of the tables, if it is of any use.
    terminals: Vec<Option<TerminalId>>,
}

impl Settled {
    pub(crate) fn new(written: &Grammar, limits: Limits) -> Result<Self> {
        let make = |effort: &mut Effort| -> Result<Self, Stop> {
            let useful = written.for_tables_with_actions();
            let mut automaton = lr::build(&useful.grammar, 1, Merging::ByCore, effort)?;
            automaton.settle();
            let terminals = written
                .terminals()
                .map(|name| useful.grammar.terminal_named(name));
            Ok(Self {
                tables: Tables::new(written, &useful, &automaton, effort)?,
                terminals: terminals.collect(),
                useful,
                automaton,
            })
        };
        make(&mut Effort::full(limits))
            .map_err(|stop| stop.into_error(limits, "applying precedence"))
    }

    /// The tables' own terminal at a position; `None` at the end, or if they lack it.
    pub(super) fn terminal_at(&self, sentence: &Sentence, position: usize) -> Option<TerminalId> {
        *self
            .terminals
            .get(sentence.terminals.get(position)?.index())?
    }

    /// Takes every way through the tables. Tells where the last of them ends, unless one accepts.
    pub(super) fn run(
        &self,
        engine: &Engine,
        sentence: &Arc<Sentence>,
        observer: &mut impl Observer,
    ) -> Result<Option<Rejection>> {
        let mut parser = Glr::new(&self.automaton, engine.settings.limits.meter("the table"));
        for at in 0..=sentence.len() {
            let next = self.terminal_at(sentence, at);
            let is_unknown = next.is_none() && at < sentence.len();
            if is_unknown || !parser.take(next, observer)? {
                return self.rejection(parser, engine, sentence, at).map(Some);
            }
        }
        Ok(None)
    }

    fn rejection(
        &self,
        mut parser: Glr<'_>,
        engine: &Engine,
        sentence: &Arc<Sentence>,
        at: usize,
    ) -> Result<Rejection> {
        let forbidden = self
            .terminal_at(sentence, at)
            .and_then(|next| parser.forbidden(next));
        let ruled_out = match forbidden.and_then(|own| self.useful.written_rules[own.rule]) {
            Some(rule) => Some(RuledOut::ByNonassoc(rule)),
            None => rules_derive(engine, sentence)?.then_some(RuledOut::Otherwise),
        };
        let mut expected = Vec::new();
        for (written, &own) in sentence.grammar.terminal_ids().zip(&self.terminals) {
            if own.is_some() && parser.could_take(own)? {
                expected.push(SymbolId::Terminal(written));
            }
        }
        let could_end = parser.could_take(None)?;
        let mut rejection = Rejection::new(sentence, at, expected.into_iter(), could_end);
        rejection.ruled_out = ruled_out;
        Ok(rejection)
    }
}

/// Whether the rules alone are soon found to derive a sentence.
fn rules_derive(engine: &Engine, sentence: &Arc<Sentence>) -> Result<bool> {
    let mut hurried = engine.clone();
    let limits = &mut hurried.settings.limits;
    *limits = limits.with(Limit::Work, limits.get(Limit::Work).min(REMARK_STEPS));
    let answer = within_limits(hurried.recognise(Arc::clone(sentence)))?;
    Ok(answer.is_some_and(|rejection| rejection.is_none()))
}
