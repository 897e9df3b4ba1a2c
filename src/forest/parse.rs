//! A parsed sentence: what says which symbols derive which spans.
//!
//! That is usually the chart. Two tuned paths can accept a sentence without it: LR tables, if they
//! parse a sentence without a choice, and the wide pass, under a large weighted grammar. The
//! chart is then filled only when a query needs it. Under precedence the chart is that of a
//! [`Refinement`].

use std::sync::{Arc, OnceLock};

use super::prepared::Prepared;
use super::refine::{Origin, Refinement};
use super::settled::Settled;
use crate::base::error::Result;
use crate::base::limits::{Limit, Limits};
use crate::base::once::get_or_try_init;
use crate::chart::{Chart, Compiled, Engine, Mode, Rejection, SlotSpan};
use crate::grammar::Grammar;
use crate::input::Sentence;
use crate::lr::Tables;
use crate::tree::Tree;
use crate::wide::WideChart;

/// The steps that a shift or a reduction costs.
const LR_STEPS: usize = 5;

#[derive(Debug)]
pub(super) struct Parse {
    pub(super) engine: Engine,
    pub(super) sentence: Arc<Sentence>,
    pub(super) prepared: Arc<Prepared>,
    /// The number of nodes in the only tree, if the LR tables found that there is just one.
    only_tree_size: Option<usize>,
    /// Only of an accepted sentence.
    pub(super) wide: Option<WideChart>,
    chart: OnceLock<Chart>,
    /// The chart again, if the first has shortcuts and a query cannot do with them.
    full_chart: OnceLock<Box<Chart>>,
    /// Only under precedence.
    settled: Option<Arc<Settled>>,
    refinement: OnceLock<Box<Refinement>>,
    /// Only in the parse of a refinement.
    pub(super) origin: Option<Origin>,
}

impl Parse {
    pub(super) fn new(
        engine: &Engine,
        prepared: &Arc<Prepared>,
        sentence: Sentence,
    ) -> Result<Self> {
        let mut parse = Self::unfilled(engine, prepared, Arc::new(sentence));
        parse.settled = prepared.deciding(parse.grammar(), parse.limits())?.cloned();
        if let Some(tables) = parse.lr_tables() {
            parse.only_tree_size = only_tree_size(tables, &parse.sentence, parse.limits())?;
        }
        if parse.is_deterministic() {
            return Ok(parse);
        }
        if parse.settled.is_some() {
            parse.refined()?;
            return Ok(parse);
        }
        if let Some(grammar) = prepared.wide(&engine.compiled) {
            let wide = WideChart::new(grammar, &parse.sentence.terminals, &engine.settings)?;
            parse.wide = wide.filter(|wide| wide.derives(parse.root()));
        }
        // Only the chart can tell where a sentence goes wrong.
        if parse.wide.is_none() {
            parse.chart()?;
        }
        Ok(parse)
    }

    pub(super) fn of_chart(engine: &Engine, prepared: &Arc<Prepared>, chart: Chart) -> Self {
        let parse = Self::unfilled(engine, prepared, Arc::clone(&chart.sentence));
        Self {
            chart: chart.into(),
            ..parse
        }
    }

    fn unfilled(engine: &Engine, prepared: &Arc<Prepared>, sentence: Arc<Sentence>) -> Self {
        Self {
            engine: engine.clone(),
            prepared: Arc::clone(prepared),
            sentence,
            only_tree_size: None,
            wide: None,
            chart: OnceLock::new(),
            full_chart: OnceLock::new(),
            settled: None,
            refinement: OnceLock::new(),
            origin: None,
        }
    }

    /// Whether the sentence is known, without a chart, to have exactly one tree.
    pub(super) fn is_deterministic(&self) -> bool {
        self.only_tree_size.is_some()
    }

    /// The tree of a [deterministic](Self::is_deterministic) sentence. The tables run again for it,
    /// which is quicker than holding their reductions for those who only count.
    pub(super) fn only_tree(&self) -> Option<Result<Tree>> {
        let size = self.only_tree_size?;
        if let Err(error) = self.limits().check(Limit::Nodes, size, "the tree") {
            return Some(Err(error));
        }
        let mut reductions = Vec::with_capacity(size - self.sentence.len());
        self.lr_tables()?
            .run(&self.sentence.terminals, |rule| reductions.push(rule))?;
        Some(Ok(Tree::of_reductions(&self.sentence, reductions)))
    }

    /// The start symbol over the whole sentence.
    fn root(&self) -> SlotSpan {
        SlotSpan {
            slot: self.grammar().start_id().into(),
            from: 0,
            to: self.sentence.len() as u32,
        }
    }

    pub(super) fn rejection(&self) -> Option<&Rejection> {
        match self.refinement.get() {
            Some(refinement) => refinement.rejection.as_ref(),
            None => self.chart.get()?.rejection.as_ref(),
        }
    }

    /// The parse whose forest is the sentence's: this one, unless there is precedence.
    pub(super) fn refined(&self) -> Result<&Self> {
        let Some(settled) = &self.settled else {
            return Ok(self);
        };
        let refine = || Refinement::new(settled, &self.engine, &self.sentence).map(Box::new);
        Ok(&get_or_try_init(&self.refinement, refine)?.parse)
    }

    /// A tree of this parse, in the user's rules.
    pub(super) fn written_tree(&self, tree: Tree) -> Tree {
        match &self.origin {
            Some(origin) => origin.tree(tree),
            None => tree,
        }
    }

    pub(super) fn chart(&self) -> Result<&Chart> {
        get_or_try_init(&self.chart, || self.fill(Mode::Parse))
    }

    /// A chart in which every node of the forest has its bit, as a dense pass needs.
    pub(super) fn full_chart(&self) -> Result<&Chart> {
        let chart = self.chart()?;
        if !chart.has_shortcuts() {
            return Ok(chart);
        }
        let fill = || self.fill(Mode::ParseInFull).map(Box::new);
        Ok(get_or_try_init(&self.full_chart, fill)?)
    }

    pub(super) fn compiled(&self) -> &Compiled {
        &self.engine.compiled
    }

    pub(super) fn grammar(&self) -> &Grammar {
        &self.compiled().grammar
    }

    pub(super) fn limits(&self) -> Limits {
        self.engine.settings.limits
    }

    fn lr_tables(&self) -> Option<&Tables> {
        match &self.settled {
            Some(settled) => Some(&settled.tables),
            None => self.prepared.lr_tables(self.grammar(), self.sentence.len()),
        }
    }

    fn fill(&self, mode: Mode) -> Result<Chart> {
        self.engine.fill(Arc::clone(&self.sentence), mode)
    }
}

/// The number of nodes in the sentence's tree, if the tables find it without a choice.
pub(super) fn only_tree_size(
    tables: &Tables,
    sentence: &Sentence,
    limits: Limits,
) -> Result<Option<usize>> {
    let reductions = tables.run(&sentence.terminals, drop);
    let size = reductions.map(|reductions| reductions + sentence.len());
    limits
        .meter("the table")
        .spend(size.unwrap_or(0) * LR_STEPS)?;
    Ok(size)
}
