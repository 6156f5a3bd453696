//! The messages between the coordinator and its workers, their framing, and the two transports.
//!
//! A worker always sees a [`Port`]: a pair of crossbeam channels. The coordinator sees a [`Link`].
//! In one process the link is the other end of those channels. Under MPI, each worker rank relays
//! between its port and the network.

mod channels;
#[cfg(feature = "mpi")]
pub mod cluster;
pub mod codec;
mod link;
mod message;

pub use channels::{ChannelLink, Port};
pub use link::{Link, LinkError, Traffic};
pub use message::{
    Command, Fault, Outcome, Reply, Request, SessionId, Task, TaskId, TaskResult, Wire, WorkerSettings,
};

/// The resident memory of this process in bytes, where the system tells it.
pub fn resident_bytes() -> Option<u64> {
    memory_stats::memory_stats().map(|stats| stats.physical_mem as u64)
}
