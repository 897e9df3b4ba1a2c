//! The bounds that keep any input from exhausting time or memory.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

use super::error::{Error, LimitError, Result};

pub(crate) const MEBIBYTE: u64 = 1 << 20;

/// One of the things that [`Limits`] bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes of one grammar or one sentence.
    Input,
    /// Bytes of one table, forest, search or rendered result.
    Memory,
    /// Steps of one computation, each about a nanosecond.
    Work,
    /// Decimal digits of a count.
    Digits,
    /// Nodes of a tree or a listed forest, entries of a table, symbols of a grammar or a generated
    /// sentence.
    Nodes,
    /// Rules of a converted grammar.
    Rules,
}

/// A value for each [`Limit`]. Past one, the work stops with [`Error::Limit`].
///
/// ```
/// use cykforest::{Error, Limit, Limits, Parser};
///
/// let limits = Limits::default().with(Limit::Digits, 10);
/// let parser = Parser::new(&"S -> S S | a".parse()?).with_limits(limits);
/// let count = parser.parse(&"a".repeat(40))?.count();
/// assert!(matches!(count, Err(Error::Limit(passed)) if passed.limit() == Limit::Digits));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    values: [u64; 6],
    cancel_flag: Option<CancelFlag>,
}

/// A reference, where an `Arc` would be usual, because [`Limits`] is `Copy`.
#[derive(Clone, Copy, Debug)]
struct CancelFlag(&'static AtomicBool);

impl PartialEq for CancelFlag {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for CancelFlag {}

impl Default for Limits {
    fn default() -> Self {
        let nothing = Self {
            values: [0; 6],
            cancel_flag: None,
        };
        nothing
            .with(Limit::Input, 32 * MEBIBYTE)
            .with(Limit::Memory, 1024 * MEBIBYTE)
            .with(Limit::Work, 5_000_000_000)
            .with(Limit::Digits, 1_000_000)
            .with(Limit::Nodes, 10_000_000)
            .with(Limit::Rules, 1_000_000)
    }
}

impl Limits {
    /// These limits with one of them changed.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: u64) -> Self {
        self.values[limit as usize] = value;
        self
    }

    /// The most that is allowed.
    pub fn get(&self, limit: Limit) -> u64 {
        self.values[limit as usize]
    }

    /// These limits with a flag that cancels: once any thread sets it, all work under them stops
    /// with [`Error::Cancelled`]. Clear it to work again.
    ///
    /// The flag is a `static`, or for a flag of each job's own, `Box::leak(Box::default())`.
    ///
    /// ```
    /// use std::sync::atomic::{AtomicBool, Ordering};
    /// use cykforest::{Error, Limit, Limits, Parser};
    ///
    /// static STOP: AtomicBool = AtomicBool::new(false);
    /// let limits = Limits::default().with(Limit::Work, u64::MAX).cancelled_by(&STOP);
    /// let parser = Parser::new(&"S -> S S | a".parse()?).with_limits(limits);
    /// let hours_of_work = std::thread::spawn(move || parser.check(&"a".repeat(1_000_000)));
    /// STOP.store(true, Ordering::Relaxed);
    /// assert!(matches!(hours_of_work.join().unwrap(), Err(Error::Cancelled)));
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn cancelled_by(mut self, flag: &'static AtomicBool) -> Self {
        self.cancel_flag = Some(CancelFlag(flag));
        self
    }

    #[inline]
    pub(crate) fn check_cancelled(&self) -> Result<()> {
        match self.cancel_flag {
            Some(CancelFlag(flag)) if flag.load(Ordering::Relaxed) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    /// Refuses `subject` (a phrase such as "the table") if it needs more than is allowed.
    ///
    /// Every long loop comes here, so this is also where work is cancelled.
    #[inline]
    pub(crate) fn check(
        &self,
        limit: Limit,
        needed: impl TryInto<u64>,
        subject: &'static str,
    ) -> Result<()> {
        let needed = needed.try_into().unwrap_or(u64::MAX);
        if needed > self.get(limit) {
            return Err(self.passed(limit, needed, subject));
        }
        self.check_cancelled()
    }

    #[cold]
    pub(crate) fn passed(&self, limit: Limit, needed: u64, subject: &'static str) -> Error {
        Error::Limit(LimitError {
            limit,
            needed,
            allowed: self.get(limit),
            subject,
            is_forecast: false,
        })
    }

    /// As [`Self::check`], for a size that was worked out before any of the work.
    pub(crate) fn check_forecast(
        &self,
        limit: Limit,
        size: u64,
        subject: &'static str,
    ) -> Result<()> {
        self.check(limit, size, subject)
            .map_err(|error| match error {
                Error::Limit(passed) => Error::Limit(LimitError {
                    is_forecast: true,
                    ..passed
                }),
                other => other,
            })
    }

    pub(crate) fn meter(self, subject: &'static str) -> Meter {
        Meter {
            limits: self,
            subject,
            work: 0,
        }
    }
}

impl Limit {
    pub(crate) fn unit(self) -> &'static str {
        match self {
            Self::Input | Self::Memory => "bytes",
            Self::Work => "steps",
            Self::Digits => "digits",
            Self::Nodes => "nodes",
            Self::Rules => "rules",
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Input => "input",
            Self::Memory => "memory",
            Self::Work => "work",
            Self::Digits => "digits",
            Self::Nodes => "nodes",
            Self::Rules => "rules",
        })
    }
}

/// A product of two sizes can overflow a `usize` of 32 bits, so callers saturate it. The largest
/// `usize` then stands for any number, though there it is less than the limit on work.
#[inline]
pub(super) fn widened(steps: usize) -> u64 {
    if steps == usize::MAX {
        u64::MAX
    } else {
        steps as u64
    }
}

/// Holds one computation to the limits.
#[derive(Clone, Debug)]
pub(crate) struct Meter {
    limits: Limits,
    subject: &'static str,
    work: u64,
}

impl Meter {
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<()> {
        self.work = self.work.saturating_add(widened(steps));
        self.check(Limit::Work, self.work)
    }

    /// Begins another computation of the same kind.
    pub(crate) fn restart(&mut self) {
        self.work = 0;
    }

    /// Refuses early when `done` of `total` parts have taken much of the allowance, and the whole
    /// would take it many times over.
    pub(crate) fn foresee(&self, done: usize, total: usize) -> Result<()> {
        const TRIAL_SHARE: u64 = 5;
        const HOPELESS_FACTOR: u64 = 10;
        let allowed = self.limits.get(Limit::Work);
        let forecast = (self.work / done.max(1) as u64).saturating_mul(total as u64);
        let is_hopeless = self.work > allowed / TRIAL_SHARE && forecast / HOPELESS_FACTOR > allowed;
        if is_hopeless {
            self.limits
                .check_forecast(Limit::Work, forecast, self.subject)
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(crate) fn check(&self, limit: Limit, needed: impl TryInto<u64>) -> Result<()> {
        self.limits.check(limit, needed, self.subject)
    }
}
