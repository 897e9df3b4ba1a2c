//! The way in to every conversion. Most are in `transform`, but one needs the search for ambiguity.

use super::ll1;
use crate::base::error::{Diagnostic, Result, Severity};
use crate::base::limits::{Limit, Limits};
use crate::base::words::ticked;
use crate::grammar::{Grammar, Lookaheads};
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
            _ => {
                let mut conversion = self.transformed(form, limits)?;
                if form == Form::LeftFactored {
                    conversion
                        .warnings
                        .extend(why_not_ll1(conversion.grammar(), limits));
                }
                Ok(conversion)
            }
        }
    }
}

impl Conversion {
    /// Goes on from the converted grammar to another form. The stages and the warnings add up.
    ///
    /// # Errors
    ///
    /// As for [`Grammar::convert`].
    pub fn then(mut self, form: Form, limits: Limits) -> Result<Self> {
        let mut next = self.grammar().convert(form, limits)?;
        self.stages.append(&mut next.stages);
        // A note is about a grammar that is no longer the result.
        self.warnings.retain(|own| own.severity() != Severity::Note);
        self.warnings.append(&mut next.warnings);
        Ok(Self {
            form,
            conclusion: next.conclusion,
            ..self
        })
    }
}

/// People factor a grammar to make it LL(1), and that is not always enough.
fn why_not_ll1(factored: &Grammar, limits: Limits) -> Option<Diagnostic> {
    limits
        .check(Limit::Memory, ll1::bytes(factored), "FIRST and FOLLOW")
        .ok()?;
    let sets = Lookaheads::exact(factored);
    let conflict = ll1::conflicts(factored, &sets, 1).listed.pop()?;
    let note = |why: String| Diagnostic::note(format!("the result is not LL(1): {why}"));
    let on_cycle = factored.left_corner_graph().components().on_cycle;
    if let Some(recursive) = factored.nonterminal_ids().find(|&own| on_cycle[own]) {
        let why = format!(
            "{} is left-recursive",
            ticked(factored.nonterminal_name(recursive))
        );
        return Some(
            note(why).cure("remove that first, with --to no-left-recursion,left-factored"),
        );
    }
    Some(
        note(conflict.reason(factored, &sets))
            .cure("`cykforest parser --method ll1` shows each conflict"),
    )
}
