//! The coordinator's side of a transport.

use std::{sync::Arc, thread, time::Duration};

use crate::{Reply, Request, codec::CodecError};

/// Why a transport failed. It is of no further use.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    /// A worker ended without being told to.
    #[error("a worker has gone")]
    Disconnected,
    /// A message could not be written or read.
    #[error(transparent)]
    Codec(#[from] CodecError),
    /// The ranks could not agree to work together.
    #[error("{0}")]
    Handshake(String),
    /// A rank has sent nothing for this long, not even its heartbeat.
    #[error("rank {0} has been silent for {1:?}; it is stopped, or cut off. --heartbeat sets this time")]
    Silent(usize, Duration),
    /// A worker rank was told to stop, and so the job should.
    #[error("interrupted")]
    Interrupted,
}

/// Ends the wait of [`Link::receive`] from another thread.
pub type Bell = Arc<dyn Fn() + Send + Sync>;

/// The bytes that have passed between the coordinator and one worker.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    /// To the worker.
    pub sent: u64,
    /// From the worker.
    pub received: u64,
}

/// Carries requests to workers, numbered from 0, and replies back.
pub trait Link {
    /// The number of computing threads of each worker.
    fn threads(&self) -> Vec<usize>;
    /// Sends without waiting for the worker.
    fn send(&mut self, worker: usize, request: Request) -> Result<(), LinkError>;
    /// The next reply and its worker, or `None` at the latest when `timeout` has passed.
    fn receive(&mut self, timeout: Duration) -> Result<Option<(usize, Reply)>, LinkError>;
    /// The time since the link was made.
    fn now(&self) -> Duration;
    /// The traffic of each worker.
    fn traffic(&self) -> Vec<Traffic>;
    /// The bell for the thread that calls this. By default it suits a link that parks while it waits.
    fn bell(&self) -> Bell {
        let waiter = thread::current();
        Arc::new(move || waiter.unpark())
    }
    /// The resident memory of the largest worker, if the workers are processes of their own.
    fn worker_bytes(&self) -> Option<u64> {
        None
    }
}
