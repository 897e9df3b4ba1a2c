//! The way in to every conversion. Most are in `transform`, but one needs the search for ambiguity.

use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::grammar::Grammar;
use crate::transform::{Conversion, Form};

impl Grammar {
    /// A grammar of the same language in another form. New nonterminals have names that this
    /// grammar does not use. An extended grammar is first spelled out as plain rules.
    ///
    /// [`Form::Useful`], [`Form::NoEmpty`], [`Form::NoUnit`] and [`Form::Chomsky`] keep each
    /// sentence's probability, the sum over its trees. Where that cannot be done, and in the other
    /// forms, the result has no probabilities, and [`Conversion::warnings`] says why.
    ///
    /// ```
    /// use cykforest::{Form, Grammar, Limits};
    ///
    /// let grammar: Grammar = "E -> E + x | x".parse()?;
    /// let converted = grammar.convert(Form::NoLeftRecursion, Limits::default())?;
    /// assert_eq!(*converted.grammar(), "E -> x E' \n E' -> + x E' | ~".parse()?);
    /// # Ok::<(), cykforest::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Limit`](crate::Error::Limit) if the result would be too large, or its
    /// probabilities too much work. [`Error::Refused`](crate::Error::Refused) if no cure is
    /// known that makes it [`Form::Unambiguous`].
    pub fn convert(&self, form: Form, limits: Limits) -> Result<Conversion> {
        match form {
            Form::Unambiguous => self.unambiguous(limits),
            _ => self.transformed(form, limits),
        }
    }
}
