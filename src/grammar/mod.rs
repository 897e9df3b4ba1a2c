//! The grammar as the user wrote it, and what can be said of it without a sentence.
//!
//! `storage` has the type, `builder` makes one, and `rule` shows it by name. `expression`,
//! `extension` and `precedence` hold what plain rules do not. Each of the other files adds the
//! methods of one analysis.

mod builder;
mod derives;
mod expression;
mod extension;
mod facts;
mod ids;
mod in_code;
mod lookahead;
mod precedence;
mod recursion;
mod rule;
mod sentential;
mod shape;
mod shortest;
mod storage;

pub(crate) use builder::Builder;
pub(crate) use expression::{Copies, Definition, Expression, Operation};
pub use extension::Input;
pub(crate) use extension::{Extension, Helper};
pub(crate) use ids::{Names, NonterminalId, RuleId, SymbolId, TerminalId};
pub use in_code::GrammarBuilder;
pub(crate) use lookahead::Lookaheads;
pub(crate) use precedence::{
    Associativity, Level, Precedence, Rank, Resolution, RuleMarks, TableGrammar,
};
pub use rule::{Rule, Symbol};
pub(crate) use rule::{cost_of, log_probability_of, quoted_literal, terminal_text};
pub(crate) use shortest::Shortest;
pub use storage::Grammar;
pub(crate) use storage::RuleSources;
