//! Marks the answers of a class against a reference.

use std::time::Duration;

use rayon::prelude::*;

use super::Comparison;
use crate::base::error::{Diagnostic, Error, Result};
use crate::grammar::Grammar;
use crate::language::search::Search;
use crate::notation::Reading;

/// For each answer, if neither a time nor a length is given.
const DEFAULT_TIME: Duration = Duration::from_millis(200);

/// How one answer compares with the reference. [`Renderer::marks`](crate::Renderer::marks) shows a
/// list of them.
#[derive(Clone, Debug)]
pub struct Mark {
    pub(crate) name: String,
    /// Or why there is none.
    pub(crate) comparison: Result<Comparison, String>,
    pub(crate) doubts: Vec<Diagnostic>,
}

impl Grammar {
    /// Compares each answer with this grammar, on all cores. An answer is its name, and its reading
    /// or why it has none. The bounds of `search` hold for each; with none, each gets a fifth of a
    /// second.
    ///
    /// # Errors
    ///
    /// [`Error::Cancelled`]. Any other fault is that of one answer.
    pub fn mark(
        &self,
        answers: Vec<(String, Result<Reading, String>)>,
        search: &Search,
    ) -> Result<Vec<Mark>> {
        let is_bounded = search.time.is_some() || search.max_length.is_some();
        let search = if is_bounded {
            *search
        } else {
            search.time(DEFAULT_TIME)
        };
        let mark = |(name, reading): (String, Result<Reading, String>)| {
            let doubts = reading
                .as_ref()
                .map_or(Vec::new(), |own| own.doubts().to_vec());
            let comparison = match reading.map(|own| self.compare(own.grammar(), &search)) {
                Ok(Err(Error::Cancelled)) => return Err(Error::Cancelled),
                Ok(compared) => compared.map_err(|error| error.to_string()),
                Err(reason) => Err(reason),
            };
            Ok(Mark {
                name,
                comparison,
                doubts,
            })
        };
        answers.into_par_iter().map(mark).collect()
    }
}

impl Mark {
    /// `None` if the answer could not be read, or compared within the limits.
    pub fn comparison(&self) -> Option<&Comparison> {
        self.comparison.as_ref().ok()
    }

    /// The [doubts](Reading::doubts) about how the answer was read.
    pub fn doubts(&self) -> &[Diagnostic] {
        &self.doubts
    }
}
