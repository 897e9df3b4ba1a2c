//! The CYK engine: it compiles a grammar, and fills a chart that says what derives which span.
//!
//! `docs/engine.md` leads from the textbook's three loops to this code. The loop over the end `j`
//! of a span is in `fill`, and the loop over the split `k` is in `complete`. There is no loop over
//! the start `i`: a set of starts is a row of bits, and one OR moves 64 of them.

mod backpointers;
mod columns;
mod compiled;
mod complete;
mod engine;
mod fill;
mod filter;
mod open_column;
mod predict;
mod rejection;
mod settings;
mod shortcuts;
pub(crate) mod vector;

pub(crate) use backpointers::Backpointer;
pub(crate) use columns::{ActiveItem, Chart, Run, SlotSpan};
pub(crate) use compiled::{Compiled, NEXT_TERMINAL, NextSymbol, Slot};
pub(crate) use engine::Engine;
pub(crate) use fill::Mode;
pub use rejection::Rejection;
pub(crate) use rejection::RuledOut;
pub(crate) use settings::Settings;
