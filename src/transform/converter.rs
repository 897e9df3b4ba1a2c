//! A conversion under way: its stages so far, and the names that are used up.

use rustc_hash::FxHashMap;

use super::conversion::{Stage, Working};
use super::draft::Draft;
use super::weight::Weight;
use super::weighted::WeightedGrammar;
use crate::base::limits::Limits;
use crate::grammar::{Grammar, Names, NonterminalId};

/// A stage reads [`Self::grammar`], fills a [`Self::draft`], and calls [`Self::end_stage`].
pub(super) struct Converter {
    /// The grammar after the last stage.
    pub(super) grammar: Grammar,
    /// The weights of its rules, which mean something only if [`Self::keeps_weights`].
    pub(super) weights: Vec<Weight>,
    /// Whether each stage must keep the weight of every sentence.
    pub(super) keeps_weights: bool,
    pub(super) stages: Vec<Stage>,
    /// The weights after each stage.
    pub(super) stage_weights: Vec<Vec<Weight>>,
    pub(super) limits: Limits,
    /// Every name that any stage has had, so that none comes back with another meaning.
    taken: Names,
    /// For each stem, the last number that was tried after it.
    last_numbers: FxHashMap<String, usize>,
}

impl Converter {
    pub(super) fn new(grammar: &Grammar, limits: Limits) -> Self {
        let names = grammar.nonterminals().chain(grammar.terminals());
        Self {
            grammar: grammar.clone(),
            weights: vec![Weight::ZERO; grammar.rule_count()],
            keeps_weights: false,
            stages: Vec::new(),
            stage_weights: Vec::new(),
            limits,
            taken: names.map(Into::into).collect(),
            last_numbers: FxHashMap::default(),
        }
    }

    pub(super) fn keeping_weights(weighted: WeightedGrammar, limits: Limits) -> Self {
        Self {
            weights: weighted.weights,
            keeps_weights: true,
            ..Self::new(&weighted.grammar, limits)
        }
    }

    /// The present grammar with its weights.
    pub(super) fn weighted(&self) -> WeightedGrammar {
        WeightedGrammar {
            grammar: self.grammar.clone(),
            weights: self.weights.clone(),
        }
    }

    /// A draft with the present grammar's symbols and no rules.
    pub(super) fn draft(&self) -> Draft {
        Draft::new(&self.grammar, self.limits)
    }

    pub(super) fn end_stage(
        &mut self,
        title: &'static str,
        working: Working,
        result: WeightedGrammar,
    ) {
        self.grammar = result.grammar.clone();
        self.weights = result.weights.clone();
        self.stage_weights.push(result.weights);
        self.stages.push(Stage {
            title,
            working,
            result: result.grammar,
        });
    }

    /// A new nonterminal with the first free name among `preferred`, or else `stem` and a number.
    pub(super) fn fresh(
        &mut self,
        draft: &mut Draft,
        preferred: &[String],
        stem: &str,
    ) -> NonterminalId {
        let is_free = |name: &&String| !self.taken.contains(name.as_str());
        let name = match preferred.iter().find(is_free) {
            Some(name) => name.clone(),
            None => self.numbered(stem),
        };
        self.taken.insert(name.as_str().into());
        draft.add_nonterminal(&name)
    }

    /// A new nonterminal named after `model`: `A'`, then `A''`, then `A_1`.
    pub(super) fn primed(&mut self, draft: &mut Draft, model: NonterminalId) -> NonterminalId {
        let name = self.grammar.nonterminal_name(model).trim_end_matches('\'');
        let preferred = [format!("{name}'"), format!("{name}''")];
        let stem = format!("{name}_");
        self.fresh(draft, &preferred, &stem)
    }

    /// A new nonterminal named after the start symbol: `S0`.
    pub(super) fn new_start(&mut self, draft: &mut Draft) -> NonterminalId {
        let name = self.grammar.start();
        let preferred = [format!("{name}0"), format!("{name}'")];
        let stem = format!("{name}_");
        self.fresh(draft, &preferred, &stem)
    }

    fn numbered(&mut self, stem: &str) -> String {
        let number = self.last_numbers.entry(stem.to_owned()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}{number}");
            if !self.taken.contains(name.as_str()) {
                return name;
            }
        }
    }
}
