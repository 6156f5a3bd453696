//! The coordinator owns every pair queue and intermediate basis, and schedules reductions on workers.
//!
//! It runs on one thread. An algorithm is an `async fn` that takes a [`Job`]; where it awaits, a
//! worker is computing. Algorithms that are joined share the workers, and dropping one cancels its tasks.

mod account;
mod basis;
mod buchberger;
mod checkpoint;
mod coordinator;
mod error;
mod exact;
mod f4;
mod job;
mod modular;
mod pool;
mod race;
mod recording;
mod scope;
mod session;
mod stats;

pub use basis::{Basis, Ideal};
pub use checkpoint::{CheckpointDirectory, CheckpointError, Memo, write_atomically};
pub use coordinator::Coordinator;
pub use error::{Error, Result};
pub use job::{Algorithm, Chance, Job, Options};
pub use race::{Contender, race};
pub use recording::Recording;
pub use scope::{Ground, Pipeline, Scope};
pub use stats::{Stats, WorkerStats};
