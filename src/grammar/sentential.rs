//! A grammar whose sentences are the sentential forms of another.

use super::builder::Builder;
use super::ids::NonterminalId;
use super::rule::Symbol;
use super::storage::Grammar;

impl Grammar {
    /// Each nonterminal gets one more rule, to a terminal that stands for it.
    pub(crate) fn of_sentential_forms(&self, start: NonterminalId) -> Self {
        let mut builder = Builder::with_names_of(self);
        for rule in self.rule_ids() {
            builder.add(self.head(rule), self.body(rule));
        }
        for own in self.nonterminal_ids() {
            let leaf = builder.terminal_symbol(
                &self.name_in_form(Symbol::Nonterminal(self.nonterminal_name(own))),
            );
            builder.add(own, &[leaf]);
        }
        builder.finish(start)
    }

    /// The terminal that stands for a symbol in a form. No name in a file has a null character.
    pub(crate) fn name_in_form(&self, symbol: Symbol<'_>) -> String {
        match symbol {
            Symbol::Terminal(name) => name.to_owned(),
            Symbol::Nonterminal(name) => format!("\0{name}"),
        }
    }
}
