//! Runs jobs on one set of workers, each under its own limits and with its own checkpoints.
//!
//! A [`Scheduler`] does that for any front end, which it knows only as a [`Host`]. A [`Batch`] feeds it from
//! a text, and a [`Server`] from a socket.
//!
//! # Example
//!
//! ```
//! use std::{sync::Arc, time::Duration};
//!
//! use weyl_commands::Grammar;
//! use weyl_coordinator::Coordinator;
//! use weyl_protocol::WorkerSettings;
//! use weyl_service::{Host, Scheduler, read_inputs, spawn_workers};
//!
//! struct Quiet;
//!
//! impl Host for Quiet {
//!     fn notice(&self, _: &str) {}
//!     fn must_stop(&self) -> bool { false }
//!     fn take_save(&self) -> bool { false }
//! }
//!
//! let link = spawn_workers(1, WorkerSettings { threads: 2, memory_limit: None })?;
//! let scheduler = Scheduler::new(Coordinator::new(Box::new(link)), Arc::new(Quiet), Duration::MAX);
//! let words = ["dimension", "@gauss", "--time-limit=60"].map(String::from);
//! let job = scheduler.execute(1, Grammar::default().question(&words, &read_inputs)?, None);
//! assert_eq!(scheduler.run(job, || Ok(()))?.into_json()["rank"], 2);
//! # Ok::<(), weyl_commands::Failure>(())
//! ```

mod batch;
mod files;
mod host;
mod process;
mod saver;
mod scheduler;
mod server;

pub use batch::{Batch, Journal, Tally, Venue};
pub use files::{read_inputs, read_text, with_examples};
pub use host::Host;
pub use process::{describe, holds_more_than, spawn_workers};
pub use saver::Place;
pub use scheduler::Scheduler;
pub use server::{Server, wire::client_failure};
