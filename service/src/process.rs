//! The workers and the memory of this process, and the progress of its jobs.

use std::time::Instant;

use weyl_commands::Failure;
use weyl_coordinator::Job;
use weyl_protocol::{ChannelLink, WorkerSettings, resident_bytes};

/// Starts workers on threads.
pub fn spawn_workers(workers: usize, settings: WorkerSettings) -> Result<ChannelLink, Failure> {
    weyl_worker::spawn(workers, settings)
        .map_err(|error| Failure::Other(format!("cannot start a worker: {error}")))
}

/// Whether this process is above a memory limit.
pub fn holds_more_than(limit: Option<u64>) -> bool {
    limit.is_some_and(|limit| resident_bytes().is_some_and(|used| used > limit))
}

/// How far a job that started at `start` has come.
pub fn describe(job: &Job, start: Instant) -> String {
    let (standing, seconds) = (job.standing(), start.elapsed().as_secs_f64());
    let primes = if job.primes() > 0 { format!(", {} primes", job.primes()) } else { String::new() };
    let memory = resident_bytes().map_or(String::new(), |bytes| format!(", {} MB", bytes >> 20));
    format!(
        "degree {}, {} pairs left, basis {}{primes}, {seconds:.1} s{memory}",
        standing.degree, standing.pairs, standing.elements
    )
}
