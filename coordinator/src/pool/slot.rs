//! The right to start a task, and the claim to one.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use crate::account::Account;
use weyl_engine::tuning::SMALL_JOB;

/// The `threads` of a slot on a worker's spare thread, which takes none of the others.
pub(super) const SPARE: usize = 0;

/// For each worker, the number of sheets in its copy of a basis, if it has one.
pub(crate) type Copies = RefCell<Vec<Option<usize>>>;

/// Who asks for a slot.
#[derive(Clone)]
pub(crate) struct Claim {
    pub job: Rc<Account>,
    pub line: Rc<Account>,
    pub copies: Rc<Copies>,
    /// Takes a place behind a running task, if no thread is free.
    pub may_queue: bool,
}

/// The right to start one task on a worker. Dropping it unused gives it back.
pub(crate) struct Slot {
    pub worker: usize,
    /// This slot and its share of the worker's idle ones, or [`SPARE`].
    pub threads: usize,
    /// The slots that it takes: all of its worker's in a team.
    pub(super) held: usize,
    pub(super) is_in_team: bool,
    pub(super) claim: Claim,
    pub(super) taken: Rc<Vec<Cell<usize>>>,
}

impl Slot {
    /// The most work that a task may spend here.
    pub fn budget(&self) -> u64 {
        if self.threads == SPARE { SMALL_JOB } else { u64::MAX }
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.taken[self.worker].update(|taken| taken - self.held);
        self.claim.job.running.update(|running| running - 1);
    }
}
