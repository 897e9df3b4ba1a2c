//! The parsers of a compiler course, written to be read: their tables, and their work on a
//! sentence.
//!
//! Nothing else depends on them. The tests hold each against the forest.

mod earley;
mod generalised;
mod ll_table;
mod lr_table;
mod method;
mod predictive;
mod shift_reduce;
mod table;
mod trace;

pub(crate) use earley::{EarleyItem, How};
pub(crate) use generalised::{Event, Round};
pub(crate) use ll_table::LlTable;
pub(crate) use lr_table::LrTable;
pub use method::Method;
pub use table::ParsingTable;
pub(crate) use table::{Explained, Judgement, Kind, Rivals};
pub use trace::Trace;
pub(crate) use trace::{Action, Move, Work};
