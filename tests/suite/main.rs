//! Tests of the whole system, in one binary so that it is linked once.

mod bases;
mod batch;
mod bfunctions;
mod checkpoints;
mod cli;
#[cfg(feature = "mpi")]
mod cluster;
mod failures;
mod families;
mod laws;
mod limits;
mod local;
mod manual;
mod modules;
mod orders;
mod parallel;
mod primes;
mod process;
mod service;
mod speedup;
mod support;
mod toolbox;
mod wire;
