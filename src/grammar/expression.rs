//! The right side of an extended rule, as it was written.

use std::ops::Range;

use crate::base::characters::CharSet;
use crate::base::pattern::Pattern;

/// A head, and some or all of its alternatives.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) head: String,
    pub(crate) head_span: Range<usize>,
    pub(crate) alternatives: Vec<Expression>,
}

/// Readers bound the depth of an expression, so that a function may recurse on it.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub(crate) operation: Operation,
    /// In the file's own notation, without comments. It names the expression in answers.
    pub(crate) text: String,
    pub(crate) span: Range<usize>,
}

#[derive(Clone, Debug)]
pub(crate) enum Operation {
    Name(String),
    /// The empty string is the literal without characters.
    Literal(String),
    /// A literal whose ASCII letters match in either case.
    Caseless(String),
    Class(CharSet),
    Pattern(Box<Pattern>),
    /// A description in words, which derives nothing.
    Prose,
    Sequence(Vec<Expression>),
    /// A group of alternatives.
    Choice(Vec<Expression>),
    /// An option is a repetition too.
    Repeat(Box<Expression>, Copies),
    /// What the first derives and the second does not.
    Except(Box<[Expression; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Copies {
    pub(crate) least: u64,
    /// `None` for no end.
    pub(crate) most: Option<u64>,
}

impl Copies {
    pub(crate) const NONE: Self = Self::exactly(0);
    pub(crate) const OPTION: Self = Self::up_to(1);
    pub(crate) const STAR: Self = Self::at_least(0);
    pub(crate) const PLUS: Self = Self::at_least(1);

    pub(crate) const fn exactly(count: u64) -> Self {
        Self {
            least: count,
            most: Some(count),
        }
    }

    pub(crate) const fn up_to(most: u64) -> Self {
        Self {
            least: 0,
            most: Some(most),
        }
    }

    const fn at_least(least: u64) -> Self {
        Self { least, most: None }
    }

    /// As it stands after an operand: `?`, `*`, `+`, `{3}`, `{2,}` or `{2,5}`.
    pub(crate) fn suffix(self) -> String {
        match (self, self.most) {
            (Self::OPTION, _) => "?".to_owned(),
            (Self::STAR, _) => "*".to_owned(),
            (Self::PLUS, _) => "+".to_owned(),
            (_, None) => format!("{{{},}}", self.least),
            (_, Some(most)) if most == self.least => format!("{{{most}}}"),
            (_, Some(most)) => format!("{{{},{most}}}", self.least),
        }
    }
}

impl Definition {
    /// Every expression in it that can take part in a sentence.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let mut pending: Vec<&Expression> = self.alternatives.iter().rev().collect();
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.operands().iter().rev());
            Some(next)
        })
    }

    /// The names that it uses.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.expressions().filter_map(Expression::name)
    }
}

impl Expression {
    pub(crate) fn name(&self) -> Option<&str> {
        match &self.operation {
            Operation::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The items of a sequence; anything else is a sequence of one.
    pub(crate) fn items(&self) -> &[Self] {
        match &self.operation {
            Operation::Sequence(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    fn operands(&self) -> &[Self] {
        match &self.operation {
            Operation::Sequence(operands) | Operation::Choice(operands) => operands,
            Operation::Repeat(item, copies) if *copies != Copies::NONE => {
                std::slice::from_ref(item)
            }
            Operation::Except(sides) => &sides[..],
            _ => &[],
        }
    }
}
