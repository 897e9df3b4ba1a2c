//! Results as text, DOT, SVG, LaTeX, Markdown, HTML and JSON.
//!
//! Each kind of result has a file or folder that adds its method to [`Renderer`]. What they share
//! is in `out`, `dot`, `svg` and `latex`.

mod ambiguity;
mod answer;
mod comparison;
mod conflicts;
mod conversion;
mod cure;
mod derivation;
mod diagnostic;
mod document;
mod dot;
mod forest;
mod gallery;
mod handle;
mod hints;
mod info;
mod latex;
mod markdown;
mod marks;
mod out;
mod page;
#[cfg(feature = "playground")]
pub mod playground;
mod probability;
mod rejection;
mod renderer;
mod selection;
mod svg;
mod table;
mod textbook;
mod tree;

pub use renderer::{Format, Renderer};
pub use selection::Selection;
pub use table::{TableLayout, TableView};
