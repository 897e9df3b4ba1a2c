//! Questions about a whole language: its sentences, its properties, its ambiguity, its difference
//! from another.

mod ambiguity;
mod compare;
mod convert;
mod cure;
mod exhaustive;
mod generate;
mod lengths;
pub(crate) mod ll1;
mod pairs;
mod properties;
mod random;
mod search;
mod shrink;

pub(crate) use ambiguity::{CellSearch, Group};
pub use ambiguity::{Conflicts, Verdict, Witness};
pub use compare::{Comparison, Difference, Mark};
pub(crate) use cure::{Cure, Prognosis};
pub use properties::Properties;
pub use search::Search;
