//! Turns what is not a plain rule into plain rules, and keeps the map back.
//!
//! ```text
//! rules with helpers ─ tokens ─▶ the written grammar ─ compile ─▶ the engine's grammar
//!                                         └─ plain ─▶ rules that any notation can hold
//! ```
//!
//! In the written grammar a helper stands for each option, repetition and group, and each literal,
//! class or pattern is one terminal. The engine needs just one terminal at each position of a text,
//! so `compile` makes the classes disjoint and, for exact text, spells the literals.

mod compile;
mod helpers;
mod plain;
mod regular;
mod tokens;

pub(crate) use helpers::Helpers;
pub(crate) use regular::{Automaton, Letter, Term, Terms};
