//! Makes the grammar that the engine runs on a text, in which a position has just one terminal.
//!
//! ```text
//!     name -> [a-z] "if"          name   -> [a-z] "if"       `a` stands for every letter
//!                                 [a-z]  -> a | f | i        but `f` and `i`
//!                                 "if"   -> i f
//! ```
//!
//! So a class costs a rule for each block of characters that the grammar tells apart, and one
//! character has one way through it.

use super::helpers::Rewriting;
use super::regular::Terms;
use crate::base::characters::{CharSet, Partition, as_str, only_character};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::grammar::{Grammar, Helper, Input, SymbolId};
use crate::input::Scanner;

impl Grammar {
    /// The engine's grammar for a written one.
    pub(crate) fn compiled(&self, limits: Limits) -> Result<Self> {
        if !self.extension().is_for_text() {
            return Ok(self.clone());
        }
        let spelled = self.spelled(limits)?;
        spelled.with_disjoint_classes(self, &[], limits)
    }

    /// The two grammars with the same terminals for the same characters.
    pub(crate) fn with_one_alphabet(grammars: [&Self; 2], limits: Limits) -> Result<[Self; 2]> {
        if !grammars.iter().any(|own| own.extension().is_for_text()) {
            return Ok(grammars.map(Self::clone));
        }
        let is_exact = grammars.iter().any(|own| own.input() == Input::Characters);
        let prepared = |grammar: &Self| -> Result<(Self, Self)> {
            let mut written = grammar.written().clone();
            if is_exact && written.input() != Input::Characters {
                written.extension_mut().input = Input::Characters;
                written = written.with_tokens_settled(limits)?;
            }
            Ok((written.spelled(limits)?, written))
        };
        let (first, first_written) = prepared(grammars[0])?;
        let (second, second_written) = prepared(grammars[1])?;
        Ok([
            first.with_disjoint_classes(&first_written, &second.character_sets(), limits)?,
            second.with_disjoint_classes(&second_written, &first.character_sets(), limits)?,
        ])
    }

    /// For exact text, the grammar whose terminals are all characters and classes.
    fn spelled(&self, limits: Limits) -> Result<Self> {
        if self.input() != Input::Characters {
            return Ok(self.clone());
        }
        let mut rewriting = Rewriting::new(self, limits);
        rewriting.extension().tokens.clear();
        rewriting.extension().skips.clear();
        for terminal in self.terminal_ids() {
            let name = self.terminal_name(terminal);
            let Rewriting {
                builder, helpers, ..
            } = &mut rewriting;
            let helper = if let Some(pattern) = self.extension().tokens.get(name) {
                let mut terms = Terms::new(limits);
                let whole = terms.pattern(&pattern.syntax)?;
                helpers.with_automaton(builder, name, Helper::Leaf, &terms.automaton(whole)?)?
            } else if self.class(terminal).is_none() && only_character(name).is_none() {
                helpers.spelled(builder, name)?
            } else {
                continue;
            };
            rewriting.replace(SymbolId::Terminal(terminal), helper);
        }
        Ok(rewriting.finish())
    }

    /// What each terminal matches, if it is a class or one character.
    fn character_sets(&self) -> Vec<CharSet> {
        let set_of = |terminal| match self.class(terminal) {
            Some(class) => Some(class.clone()),
            None => only_character(self.terminal_name(terminal)).map(CharSet::of),
        };
        self.terminal_ids().filter_map(set_of).collect()
    }

    /// Each class becomes a helper with a rule for each of its blocks. The terminal of a block is
    /// named by one of its characters, so that a sentence of terminals is a text. The blocks also
    /// tell `other_sets` apart.
    fn with_disjoint_classes(
        &self,
        written: &Self,
        other_sets: &[CharSet],
        limits: Limits,
    ) -> Result<Self> {
        let classes: Vec<_> = self
            .terminal_ids()
            .filter_map(|terminal| Some((terminal, self.class(terminal)?)))
            .collect();
        let all_own = self.character_sets();
        let mut sets: Vec<&CharSet> = classes.iter().map(|&(_, class)| class).collect();
        sets.extend(all_own.iter().filter(|set| set.only().is_some()));
        sets.extend(other_sets);
        let Partition { blocks, blocks_of } = Partition::new(&sets, limits)?;
        let names: Vec<&str> = blocks
            .iter()
            .map(|block| block.example().map_or("", as_str))
            .collect();

        let mut rewriting = Rewriting::new(self, limits);
        for (&(terminal, _), own_blocks) in classes.iter().zip(&blocks_of) {
            let Rewriting {
                builder, helpers, ..
            } = &mut rewriting;
            let class = helpers.fresh(builder, self.terminal_name(terminal), Helper::Leaf)?;
            for &block in own_blocks {
                helpers.add_rule(class, vec![builder.terminal_symbol(names[block])])?;
            }
            rewriting.replace(SymbolId::Terminal(terminal), SymbolId::Nonterminal(class));
        }
        let named_blocks = names.into_iter().map(Box::from).zip(blocks);
        let extension = rewriting.extension();
        extension.classes = named_blocks
            .filter(|(_, own)| own.only().is_none())
            .collect();
        extension.written = Some(written.clone());
        let mut compiled = rewriting.finish();
        let examples = Scanner::new(&compiled).examples(limits);
        compiled.extension_mut().examples = examples;
        Ok(compiled)
    }
}
