//! What a run cost.

use serde::Serialize;

/// Counts and times of everything that a coordinator has done.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Stats {
    /// The time since the workers were started.
    pub seconds: f64,
    /// The time in which the coordinator was not waiting for a worker.
    pub coordinator_busy_seconds: f64,
    /// One entry for each worker.
    pub workers: Vec<WorkerStats>,
}

/// The load on one worker.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct WorkerStats {
    /// Its computing threads.
    pub threads: usize,
    /// The tasks that it was sent. Under `buchberger` these are Leykin's REDUCE requests.
    pub requests: u64,
    /// The work units that it spent.
    pub work: u64,
    /// The duration of its tasks, summed.
    pub busy_seconds: f64,
    /// The time in which it had no task.
    pub idle_seconds: f64,
    /// The bytes sent to it.
    pub bytes_sent: u64,
    /// The bytes received from it.
    pub bytes_received: u64,
}
