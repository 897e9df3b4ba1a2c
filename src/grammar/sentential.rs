//! A grammar whose sentences are the sentential forms of another. Each nonterminal gets one more
//! rule, to a terminal that stands in for it.

use super::builder::Builder;
use super::ids::{NonterminalId, RuleId, SymbolId};
use super::storage::Grammar;
use crate::base::error::{Error, Result};

impl Grammar {
    /// A grammar whose sentences may hold this one's nonterminals too. In a tree each of those is a
    /// leaf. One whose name is also a terminal's is written in angle brackets.
    ///
    /// ```
    /// let grammar: cykforest::Grammar = "S -> 0S1 | 01".parse()?;
    /// let forest = cykforest::Parser::new(&grammar.sentential_forms()?).parse("00S11")?;
    /// assert_eq!(forest.nth(0)?.unwrap().to_string(), "(S 0 (S 0 S 1) 1)");
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if sentences are real text.
    pub fn sentential_forms(&self) -> Result<Self> {
        if self.extension().is_for_text() {
            let reason = "a sentential form is made of symbols, and this grammar reads real text";
            return Err(Error::Refused(reason.to_owned()));
        }
        Ok(self.forms_from(self.start_id()))
    }

    pub(crate) fn forms_from(&self, start: NonterminalId) -> Self {
        let mut builder = Builder::with_names_of(self);
        builder.precedence = self.precedence().clone();
        for (id, rule) in self.rule_ids().zip(self.rules()) {
            builder.add_with_probability(self.head(id), self.body(id), rule.probability());
        }
        builder.first_stand_in = Some(RuleId::new(self.rule_count()));
        let certain = self.probabilities().map(|_| 1.0);
        for own in self.own_nonterminals() {
            let leaf = builder.terminal_symbol(&self.name_in_form(SymbolId::Nonterminal(own)));
            builder.add_with_probability(own, &[leaf], certain);
        }
        builder.finish(start)
    }

    /// The terminal that a symbol is in this grammar's sentential forms.
    pub(crate) fn name_in_form(&self, symbol: SymbolId) -> String {
        let mut name = self.name(symbol).to_owned();
        while !symbol.is_terminal() && self.terminal_named(&name).is_some() {
            name = format!("<{name}>");
        }
        name
    }

    pub(crate) fn is_of_forms(&self) -> bool {
        self.0.first_stand_in.is_some()
    }

    pub(crate) fn is_stand_in(&self, rule: RuleId) -> bool {
        self.0.first_stand_in.is_some_and(|first| rule >= first)
    }
}
