//! Tests of the whole system, in one binary so that it is linked once.

mod bases;
mod cli;
mod failures;
mod laws;
mod limits;
mod manual;
mod modules;
#[cfg(feature = "mpi")]
mod mpi;
mod orders;
mod parallel;
mod primes;
mod process;
mod support;
mod wire;
