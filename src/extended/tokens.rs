//! Settles which names are terminals, once it is known how sentences are read.

use super::helpers::{Rewriting, unused_name};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::grammar::{Grammar, Input, SymbolId};

impl Grammar {
    /// The grammar in which each name with a pattern is a terminal, whatever rules it had. So is a
    /// token without rules, except in exact text: no text is known for it, so it derives nothing.
    pub(crate) fn with_tokens_settled(&self, limits: Limits) -> Result<Self> {
        let extension = self.extension();
        let is_exact = extension.input == Input::Characters;
        let has_pattern = |name: &str| extension.tokens.contains_key(name);
        let mut rewriting = Rewriting::new(self, limits);
        for nonterminal in self.own_nonterminals() {
            let name = self.nonterminal_name(nonterminal);
            let is_token = extension.token_names.contains(name) && !is_exact;
            if !is_token && !has_pattern(name) {
                continue;
            }
            // The keyword `"string"` is not the token `string`.
            if let Some(keyword) = self.terminal_named(name).filter(|_| has_pattern(name)) {
                let builder = &mut rewriting.builder;
                let quoted = unused_name(&builder.terminals, &format!("\"{name}\""));
                let renamed = builder.terminal_symbol(&quoted);
                builder.spellings.aliases.push((name.to_owned(), quoted));
                rewriting.replace(SymbolId::Terminal(keyword), renamed);
            }
            let token = rewriting.builder.terminal_symbol(name);
            rewriting.replace(SymbolId::Nonterminal(nonterminal), token);
        }
        let settled = rewriting.finish();
        if is_exact {
            settled.with_tokens_as_text(limits)
        } else {
            Ok(settled)
        }
    }

    /// A yacc grammar has terminals that are names: `PLUS` with the alias `"+"`, or `NUMBER`.
    fn with_tokens_as_text(&self, limits: Limits) -> Result<Self> {
        let extension = self.extension();
        let mut rewriting = Rewriting::new(self, limits);
        rewriting.builder.spellings.aliases.clear();
        rewriting.extension().token_names.clear();
        for terminal in self.terminal_ids() {
            let name = self.terminal_name(terminal);
            let Rewriting {
                builder, helpers, ..
            } = &mut rewriting;
            let symbol = match self.alias(name) {
                _ if extension.tokens.contains_key(name) => continue,
                Some(text) => helpers.spelled(builder, text)?,
                None if self.is_yacc_token(name) => builder.nonterminal_symbol(name),
                None => continue,
            };
            rewriting.replace(SymbolId::Terminal(terminal), symbol);
        }
        Ok(rewriting.finish())
    }

    /// The tokens of an extended grammar start out as nonterminals, and may share a name with a
    /// literal.
    fn is_yacc_token(&self, terminal: &str) -> bool {
        self.extension().token_names.contains(terminal)
            && self.nonterminal_named(terminal).is_none()
    }
}
