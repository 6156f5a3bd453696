//! Measures how one basis gains from more workers, real or simulated. The suites against other systems
//! are the Python beside this crate.
//!
//! An [`Experiment`] gives a [`Report`], and [`draw`] its plots.

mod experiment;
mod plots;
mod report;
mod simulation;

pub use experiment::{Experiment, Watcher, Workers};
pub use plots::draw;
pub use report::Report;
pub use simulation::Network;
