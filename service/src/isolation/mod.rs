//! Gives each job of a batch or a server a process of its own, which can be measured and killed.
//!
//! The job's coordinator runs there, and borrows each slot from the scheduler's. On one machine its worker is
//! in the same process; under MPI its requests and replies are relayed. The two talk over a socket.

mod inside;
mod messages;
mod outside;

pub use inside::serve_scheduler;
pub(crate) use messages::Order;
pub(crate) use outside::{JobProcess, Leash};

/// What a job's process may hold beyond the job's memory limit: the program, and what a small job needs.
pub(crate) const PROCESS_BYTES: u64 = 48 << 20;
