//! The shared packed forest of a sentence, and all that can be asked of it.
//!
//! `arena` is the forest itself. On it stand the ways through it (`search`, `alternatives` and
//! `inside`), on those the extractors, and on top `queries`, which is [`Forest`].

mod alternatives;
mod arena;
mod best;
mod best_probabilities;
mod builder;
mod count;
mod cycle;
mod detours;
mod enumerate;
mod index;
mod inside;
mod parse;
mod parser;
mod places;
mod prepared;
mod queries;
mod refine;
mod search;
mod semiring;
mod settled;
mod table;
#[cfg(test)]
mod tests;
mod total;
mod unrank;
mod viterbi;
mod walk;

pub(crate) use alternatives::{Alternative, Child};
pub(crate) use arena::SymbolNode;
pub(crate) use best_probabilities::BestProbabilities;
pub use count::Count;
pub(crate) use cycle::cycle_text;
pub use parser::{Parser, Probability, Recognition};
pub use places::{Parting, Place};
pub use queries::Forest;
pub use semiring::Semiring;
pub(crate) use settled::Settled;
pub use table::Table;
pub(crate) use table::{Filling, Firing};
pub use walk::{ForestNode, PackedAlternative, Walk};
