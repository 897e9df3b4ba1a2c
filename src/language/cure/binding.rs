//! How tightly operators bind: as the file declares, and otherwise by default.

use rustc_hash::FxHashMap;

use crate::grammar::{Associativity, Grammar, Rank, Resolution, SymbolId};

/// The infix operators that people expect an order of, from the loosest.
const USUAL_LEVELS: [(Associativity, &[&str]); 13] = [
    (Associativity::Left, &[";"]),
    (Associativity::Left, &[","]),
    (Associativity::Right, &[":=", "+=", "-=", "<->", "↔", "⇔"]),
    (Associativity::Right, &["?", "->", "→", "=>", "⇒"]),
    (Associativity::Left, &["or", "||", "∨", "|", "∪"]),
    (Associativity::Left, &["and", "&&", "∧", "&", "∩"]),
    (Associativity::Right, &["not"]),
    (Associativity::Left, &["=", "==", "!=", "<>", "≠"]),
    (Associativity::Left, &["<", ">", "<=", ">=", "≤", "≥"]),
    (Associativity::Left, &["<<", ">>"]),
    (Associativity::Left, &["+", "-", "−", "plus", "minus"]),
    (
        Associativity::Left,
        &["*", "/", "%", "×", "÷", "·", "times", "div", "mod"],
    ),
    (Associativity::Right, &["^", "**", "↑"]),
];

/// The classes of the default, from the loosest. Each has room for many levels.
#[derive(Clone, Copy)]
enum Class {
    /// Such as `if c S`, which takes all that it can.
    Opening,
    Usual,
    /// In the order of their rules.
    OtherInfix,
    /// `E E`.
    Juxtaposition,
    Prefix,
    Postfix,
}

const LEVELS_A_CLASS: usize = 1 << 20;

/// A rule of `E` that starts or ends with `E`.
#[derive(Clone, Copy)]
pub(super) struct Operator<'b> {
    /// Its place among the rules of `E`.
    pub(super) index: usize,
    pub(super) body: &'b [SymbolId],
    pub(super) has_left_operand: bool,
    pub(super) has_right_operand: bool,
}

/// The declarations of the grammar that is being cured. They are kept by name, as the rules change.
pub(super) struct Binding {
    ranks: FxHashMap<Box<str>, Rank>,
    /// The name that ranks each right side.
    ranking_names: FxHashMap<String, Box<str>>,
    /// If not, `%nonassoc` forbids no sentence.
    is_applied: bool,
}

impl Operator<'_> {
    /// Its symbols without those operands.
    pub(super) fn marks(&self) -> &[SymbolId] {
        &self.body[usize::from(self.has_left_operand)
            ..self.body.len() - usize::from(self.has_right_operand)]
    }

    pub(super) fn default_rank(&self, grammar: &Grammar) -> Rank {
        let mark = self
            .marks()
            .first()
            .map(|&symbol| grammar.name(symbol).to_lowercase());
        let usual = USUAL_LEVELS
            .iter()
            .position(|(_, marks)| mark.as_deref().is_some_and(|own| marks.contains(&own)));
        let is_sign = self.marks().len() == 1 && self.marks()[0].is_terminal();
        let (class, level) = match (self.has_left_operand, self.has_right_operand, usual) {
            (true, false, _) => (Class::Postfix, 0),
            (false, _, Some(level)) if is_sign && mark.as_deref() == Some("not") => {
                (Class::Usual, level)
            }
            (false, ..) if is_sign => (Class::Prefix, 0),
            (false, ..) => (Class::Opening, 0),
            (.., Some(level)) => (Class::Usual, level),
            _ if mark.is_none() => (Class::Juxtaposition, 0),
            _ => (Class::OtherInfix, self.index),
        };
        Rank {
            tightness: class as usize * LEVELS_A_CLASS + level,
            associativity: usual.map_or(Associativity::Left, |level| USUAL_LEVELS[level].0),
        }
    }
}

impl Binding {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let ranks = grammar.precedence().ranks().into_iter();
        let ranked = |rule| {
            Some((
                grammar.symbols_text(grammar.body(rule)),
                grammar.ranking_name(rule)?.into(),
            ))
        };
        Self {
            ranks: ranks.map(|(name, rank)| (name.into(), rank)).collect(),
            ranking_names: grammar.rule_ids().filter_map(ranked).collect(),
            is_applied: grammar.applies_precedence(),
        }
    }

    pub(super) fn has_declarations(&self) -> bool {
        !self.ranks.is_empty()
    }

    /// What the declarations say to `earlier` and `later` with an operand between them.
    pub(super) fn declared(
        &self,
        grammar: &Grammar,
        earlier: Operator<'_>,
        later: Operator<'_>,
    ) -> Resolution {
        let name = self.ranking_names.get(&grammar.symbols_text(earlier.body));
        let of_rule = name.and_then(|name| self.ranks.get(name));
        let of_terminal = self.ranks.get(grammar.name(later.body[1]));
        match Resolution::between(of_rule.copied(), of_terminal.copied()) {
            Resolution::Neither if !self.is_applied => Resolution::Reduce,
            other => other,
        }
    }
}
