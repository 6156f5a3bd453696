//! Cancellation and work budgets.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::{Error, Result};

/// The handle through which a computation is measured and stopped.
///
/// Work is counted, not timed, so that a budget cuts a run at the same place on every machine.
/// A unit is about a nanosecond.
#[derive(Debug)]
pub struct Control {
    cancelled: AtomicBool,
    should_yield: AtomicBool,
    work: AtomicU64,
    budget: u64,
    memory_limit: AtomicU64,
}

impl Control {
    /// A handle that only cancellation stops.
    pub const fn unlimited() -> Self {
        Self::with_budget(u64::MAX)
    }

    /// A handle that stops the computation after `budget` units of work.
    pub const fn with_budget(budget: u64) -> Self {
        Self {
            cancelled: AtomicBool::new(false),
            should_yield: AtomicBool::new(false),
            work: AtomicU64::new(0),
            budget,
            memory_limit: AtomicU64::new(u64::MAX),
        }
    }

    /// Makes the computation end soon with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Asks the computation to end where it loses nothing.
    pub fn ask_to_yield(&self) {
        self.should_yield.store(true, Relaxed);
    }

    /// Whether it has been asked to.
    pub fn should_yield(&self) -> bool {
        self.should_yield.load(Relaxed)
    }

    /// Makes the computation end with [`Error::OutOfMemory`] once it holds more; at once for 0.
    pub fn limit_memory(&self, bytes: u64) {
        self.memory_limit.store(bytes, Relaxed);
    }

    /// Fails if the computation may not hold this much.
    pub(crate) fn hold(&self, bytes: u64) -> Result<()> {
        if bytes >= self.memory_limit.load(Relaxed) { Err(Error::OutOfMemory) } else { Ok(()) }
    }

    /// The units spent so far.
    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    /// Records work, and fails if the computation should stop.
    pub fn spend(&self, units: u64) -> Result<()> {
        if self.work.fetch_add(units, Relaxed).saturating_add(units) > self.budget {
            Err(Error::OverBudget)
        } else if self.cancelled.load(Relaxed) {
            Err(Error::Cancelled)
        } else {
            self.hold(0)
        }
    }
}
