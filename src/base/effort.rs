//! What a search may spend, and the ways in which it stops short.

use std::time::Duration;

// That of the standard library panics in a browser.
use web_time::Instant;

use crate::base::error::{Error, Result};
use crate::base::limits::{Limit, Limits, widened};

/// The clock and the flag that cancels are read once in this many steps.
const STEPS_A_GLANCE: u64 = 200_000;

/// Steps to spend before a deadline. Work is shared out in steps, so that only the end depends on
/// the clock.
#[derive(Clone, Debug)]
pub(crate) struct Effort {
    steps: u64,
    since_glance: u64,
    deadline: Option<Instant>,
    limits: Limits,
}

impl Effort {
    pub(crate) fn new(steps: u64, time: Option<Duration>, limits: Limits) -> Self {
        let deadline = time.and_then(|time| Instant::now().checked_add(time));
        Self {
            steps,
            since_glance: 0,
            deadline,
            limits,
        }
    }

    /// All the work that `limits` allow.
    pub(crate) fn full(limits: Limits) -> Self {
        Self::new(limits.get(Limit::Work), None, limits)
    }

    /// A fresh allowance of steps, under the same deadline.
    pub(crate) fn with_steps(&self, steps: u64) -> Self {
        Self {
            steps,
            ..self.clone()
        }
    }

    pub(crate) fn is_late(&self) -> bool {
        self.deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn check_cancelled(&self) -> Result<(), Cancelled> {
        self.limits.check_cancelled().map_err(|_| Cancelled)
    }

    pub(crate) fn can_afford(&self, steps: usize) -> bool {
        widened(steps) <= self.steps
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps = self.steps.checked_sub(widened(steps)).ok_or(Stop::Spent)?;
        self.since_glance += steps as u64;
        if self.since_glance >= STEPS_A_GLANCE {
            self.check_cancelled()?;
            if self.is_late() {
                return Err(Stop::Spent);
            }
            self.since_glance = 0;
        }
        Ok(())
    }

    /// Refuses to keep this many bytes at once, if they are too many.
    pub(crate) fn hold(&self, bytes: usize) -> Result<(), Stop> {
        // Several methods hold their memory at once, and arrays grow by doubling.
        if bytes as u64 > self.limits.get(Limit::Memory) / 2 {
            Err(Stop::TooLarge)
        } else {
            Ok(())
        }
    }
}

/// Why a piece of work stopped short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// Its steps or the time ran out; with more it could go on.
    Spent,
    /// It would not fit in memory.
    TooLarge,
    /// The whole search must end, with no answer.
    Cancelled,
}

impl Stop {
    /// The error for work that had all that `limits` allow. `subject` is as for [`Limits::check`].
    pub(crate) fn into_error(self, limits: Limits, subject: &'static str) -> Error {
        let passed = |limit| limits.passed(limit, limits.get(limit).saturating_add(1), subject);
        match self {
            Self::Spent => passed(Limit::Work),
            Self::TooLarge => passed(Limit::Memory),
            Self::Cancelled => Error::Cancelled,
        }
    }
}

/// The one failure that a search may not shrug off to try something else.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cancelled;

impl From<Cancelled> for Stop {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// The value, or `None` if it would pass a limit. Searches use this where `.ok()` would hide that
/// they were cancelled.
pub(crate) fn within_limits<T>(result: Result<T>) -> Result<Option<T>, Cancelled> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Error::Cancelled) => Err(Cancelled),
        Err(_) => Ok(None),
    }
}

/// The value, or `None` if it took too much effort or memory.
pub(crate) fn within_effort<T>(result: Result<T, Stop>) -> Result<Option<T>, Cancelled> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Cancelled) => Err(Cancelled),
        Err(Stop::Spent | Stop::TooLarge) => Ok(None),
    }
}
