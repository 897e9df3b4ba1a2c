//! How a grammar is stored: names in sets, and rules in flat lists of ids.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::extension::{Extension, Helper};
use super::facts::{Cycles, Derivers};
use super::ids::{Names, NonterminalId, RuleId, SymbolId, TerminalId};
use super::precedence::Precedence;
use crate::base::lists::Lists;
use crate::base::source::{Position, Source};
use crate::base::words::EMPTY_MARK;

/// A context-free grammar, as written. Cloning it is cheap, and threads can share it.
///
/// An extended grammar is held as plain rules. After the user's own come those of its *helpers*,
/// each of which is named by the part of a rule that it stands for, such as `("," item)*`. No
/// [`Tree`](crate::Tree) has a helper.
///
/// ```
/// let grammar: cykforest::Grammar = "S -> aSb | ~".parse()?;
/// assert_eq!(grammar.start(), "S");
/// assert!(grammar.terminals().eq(["a", "b"]));
/// assert_eq!(grammar.rules().next().unwrap().to_string(), "S -> a S b");
/// # Ok::<(), cykforest::Error>(())
/// ```
#[derive(Clone)]
pub struct Grammar(pub(super) Arc<Parts>);

#[derive(Clone)]
pub(super) struct Parts {
    /// In the order of their first rules; those without rules come last.
    pub(super) nonterminals: Names,
    pub(super) terminals: Names,
    pub(super) start: NonterminalId,
    /// By rule, as are `bodies` and `probabilities`.
    pub(super) heads: Vec<NonterminalId>,
    pub(super) bodies: Lists<SymbolId>,
    pub(super) rules_by_head: Lists<RuleId>,
    pub(super) probabilities: Option<Vec<f64>>,
    pub(super) spellings: Spellings,
    pub(super) precedence: Precedence,
    /// In a grammar of sentential forms, the rules from this one on only stand in for their heads.
    pub(super) first_stand_in: Option<RuleId>,
    /// `None` unless the grammar was read from a text.
    pub(super) sources: Option<RuleSources>,
    /// By nonterminal.
    pub(super) helpers: OnceLock<Vec<Option<Helper>>>,
    pub(super) nullable: OnceLock<Derivers>,
    pub(super) generating: OnceLock<Derivers>,
    pub(super) recursion: OnceLock<Cycles>,
}

/// Where each of the user's rules stands in the text.
#[derive(Clone, Debug)]
pub(crate) struct RuleSources {
    text: Arc<Source>,
    bytes: Vec<Range<usize>>,
    /// Few programs ask for lines and columns, so they are counted on demand.
    positions: OnceLock<Vec<Range<Position>>>,
}

impl RuleSources {
    pub(crate) fn new(text: Arc<Source>, bytes: Vec<Range<usize>>) -> Self {
        Self {
            text,
            bytes,
            positions: OnceLock::new(),
        }
    }
}

/// How the file wrote things, which a sentence may too.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spellings {
    /// `(other spelling, terminal's name)`.
    pub(crate) aliases: Vec<(String, String)>,
    /// The grammar's own spellings of the empty string.
    pub(crate) empty: Vec<String>,
    /// The one that its first empty rule has.
    pub(crate) empty_mark: Option<Box<str>>,
    /// The dialect in which the file was read.
    pub(crate) dialect: Option<String>,
    /// The terminal that is yacc's end of the input, if a rule has it.
    pub(crate) end_token: Option<Box<str>>,
    pub(crate) extension: Arc<Extension>,
}

impl Grammar {
    /// The start symbol.
    pub fn start(&self) -> &str {
        self.nonterminal_name(self.0.start)
    }

    /// The nonterminals, in the order of their first rules.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.nonterminals.iter().map(AsRef::as_ref)
    }

    /// The terminals, in the order in which the rules first use them.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.terminals.iter().map(AsRef::as_ref)
    }

    pub(crate) fn start_id(&self) -> NonterminalId {
        self.0.start
    }

    pub(crate) fn nonterminal_count(&self) -> usize {
        self.0.nonterminals.len()
    }

    pub(crate) fn terminal_count(&self) -> usize {
        self.0.terminals.len()
    }

    pub(crate) fn rule_count(&self) -> usize {
        self.0.heads.len()
    }

    /// The number of rules and of symbols in their bodies.
    pub(crate) fn size(&self) -> usize {
        self.rule_count() + self.0.bodies.items().len()
    }

    pub(crate) fn nonterminal_ids(&self) -> impl DoubleEndedIterator<Item = NonterminalId> + use<> {
        (0..self.nonterminal_count()).map(NonterminalId::new)
    }

    pub(crate) fn terminal_ids(&self) -> impl Iterator<Item = TerminalId> + use<> {
        (0..self.terminal_count()).map(TerminalId::new)
    }

    pub(crate) fn rule_ids(&self) -> impl ExactSizeIterator<Item = RuleId> + use<> {
        (0..self.rule_count()).map(RuleId::new)
    }

    pub(crate) fn head(&self, rule: RuleId) -> NonterminalId {
        self.0.heads[rule]
    }

    pub(crate) fn body(&self, rule: RuleId) -> &[SymbolId] {
        &self.0.bodies[rule.index()]
    }

    pub(crate) fn body_nonterminals(
        &self,
        rule: RuleId,
    ) -> impl Iterator<Item = NonterminalId> + '_ {
        self.body(rule)
            .iter()
            .filter_map(|symbol| symbol.nonterminal())
    }

    pub(crate) fn rules_of(&self, head: NonterminalId) -> &[RuleId] {
        &self.0.rules_by_head[head.index()]
    }

    pub(crate) fn probabilities(&self) -> Option<&Vec<f64>> {
        self.0.probabilities.as_ref()
    }

    /// Gives each rule a probability. A grammar without rules has none, as when it is read.
    pub(crate) fn set_probabilities(&mut self, probabilities: Vec<f64>) {
        debug_assert_eq!(probabilities.len(), self.rule_count());
        if !probabilities.is_empty() {
            Arc::make_mut(&mut self.0).probabilities = Some(probabilities);
        }
    }

    /// A rule's source, as bytes of the clean text.
    pub(crate) fn source_bytes(&self, rule: RuleId) -> Option<Range<usize>> {
        self.0.sources.as_ref()?.bytes.get(rule.index()).cloned()
    }

    /// The sources for a grammar of these rules.
    pub(crate) fn sources_of(&self, rules: &[RuleId]) -> Option<RuleSources> {
        let text = Arc::clone(&self.0.sources.as_ref()?.text);
        let bytes = rules.iter().map_while(|&rule| self.source_bytes(rule));
        Some(RuleSources::new(text, bytes.collect()))
    }

    pub(super) fn source_positions(&self, rule: RuleId) -> Option<Range<Position>> {
        let RuleSources {
            text,
            bytes,
            positions,
        } = self.0.sources.as_ref()?;
        let all = positions.get_or_init(|| text.locate_all(bytes));
        all.get(rule.index()).cloned()
    }

    pub(crate) fn spellings(&self) -> &Spellings {
        &self.0.spellings
    }

    /// Its helpers must stay as they are.
    pub(crate) fn extension_mut(&mut self) -> &mut Extension {
        Arc::make_mut(&mut Arc::make_mut(&mut self.0).spellings.extension)
    }

    /// How the empty string is shown to people: as the file spelled it.
    pub(crate) fn empty_mark(&self) -> &str {
        self.spellings().empty_mark.as_deref().unwrap_or(EMPTY_MARK)
    }

    pub(crate) fn with_empty_mark(mut self, mark: &str) -> Self {
        Arc::make_mut(&mut self.0).spellings.empty_mark = Some(mark.into());
        self
    }

    /// This grammar with the aliases and the end token of another that has the same terminals.
    pub(crate) fn with_tokens_of(mut self, other: &Self) -> Self {
        let spellings = &mut Arc::make_mut(&mut self.0).spellings;
        spellings.aliases.clone_from(&other.spellings().aliases);
        spellings.end_token.clone_from(&other.spellings().end_token);
        self
    }

    /// The text that a terminal stands for, if that is not its name.
    pub(crate) fn alias(&self, terminal: &str) -> Option<&str> {
        let mut aliases = self.spellings().aliases.iter();
        Some(&aliases.find(|(_, name)| name == terminal)?.0)
    }

    pub(crate) fn nonterminal_name(&self, nonterminal: NonterminalId) -> &str {
        &self.0.nonterminals[nonterminal.index()]
    }

    pub(crate) fn terminal_name(&self, terminal: TerminalId) -> &str {
        &self.0.terminals[terminal.index()]
    }

    pub(crate) fn name(&self, symbol: SymbolId) -> &str {
        match symbol {
            SymbolId::Nonterminal(nonterminal) => self.nonterminal_name(nonterminal),
            SymbolId::Terminal(terminal) => self.terminal_name(terminal),
        }
    }

    pub(crate) fn nonterminal_named(&self, name: &str) -> Option<NonterminalId> {
        self.0
            .nonterminals
            .get_index_of(name)
            .map(NonterminalId::new)
    }

    pub(crate) fn terminal_named(&self, name: &str) -> Option<TerminalId> {
        self.0.terminals.get_index_of(name).map(TerminalId::new)
    }

    pub(crate) fn nonterminal_names(&self) -> &Names {
        &self.0.nonterminals
    }

    pub(crate) fn terminal_names(&self) -> &Names {
        &self.0.terminals
    }
}
