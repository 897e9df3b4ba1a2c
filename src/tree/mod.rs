//! One derivation tree, and the derivations that it stands for.

mod derivation;
mod node;
mod splice;

pub use derivation::Order;
pub(crate) use node::Entry;
pub use node::{Node, Tree};
