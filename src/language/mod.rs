//! Questions about a whole language: its sentences, its properties, its ambiguity, its difference
//! from another.

mod ambiguity;
mod compare;
mod convert;
mod cure;
mod exhaustive;
mod generate;
mod lengths;
mod ll1;
mod pairs;
mod properties;
mod random;
mod search;
mod shrink;

pub(crate) use ambiguity::Group;
pub use ambiguity::{Conflicts, Verdict, Witness};
pub use compare::{Comparison, Difference};
pub(crate) use cure::{Cure, Prognosis};
pub use properties::Properties;
pub use search::Search;
