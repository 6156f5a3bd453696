//! The threads of this process.

use std::thread;

use weyl_commands::Failure;
use weyl_protocol::{ChannelLink, WorkerSettings};

/// Such threads do no mathematics, and under `ulimit -v` their stacks count in full.
const STACK_BYTES: usize = 512 << 10;

/// Starts workers on threads.
pub fn spawn_workers(workers: usize, settings: WorkerSettings) -> Result<ChannelLink, Failure> {
    weyl_worker::spawn(workers, settings)
        .map_err(|error| Failure::Other(format!("cannot start a worker: {error}")))
}

/// Starts a thread that nobody waits for.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> Result<(), Failure> {
    spawn_as(thread::Builder::new().stack_size(STACK_BYTES), work)
}

pub(crate) fn spawn_as(thread: thread::Builder, work: impl FnOnce() + Send + 'static) -> Result<(), Failure> {
    thread.spawn(work).map(drop).map_err(|error| Failure::Other(format!("cannot start a thread: {error}")))
}
