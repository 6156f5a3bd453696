//! Runs jobs in the test's own process.

use std::time::Instant;

use weyl_coordinator::{Algorithm, Chance, Coordinator, Ground, Ideal, Job, Options, Result, Teams};
use weyl_engine::{Poly, Strategy};
use weyl_protocol::{ChannelLink, WorkerSettings};

use super::PATIENCE;

pub const F4: Options = Options {
    algorithm: Algorithm::F4,
    strategy: None,
    teams: Teams::Auto,
    seed: 0,
    certify: false,
    memory_limit: None,
};
pub const CERTIFY: Options = Options { certify: true, ..F4 };
pub const TEAMS: Options = Options { teams: Teams::Always, ..F4 };
pub const SUGAR: Options =
    Options { algorithm: Algorithm::Buchberger, strategy: Some(Strategy::Sugar), ..F4 };
pub const NORMAL: Options = Options { strategy: Some(Strategy::Normal), ..SUGAR };

/// A link to this many workers of one thread each.
pub fn link(workers: usize) -> ChannelLink {
    weyl_worker::spawn(workers, WorkerSettings { threads: 1, memory_limit: None }).unwrap()
}

pub fn coordinator(workers: usize) -> Coordinator {
    Coordinator::new(Box::new(link(workers)))
}

/// Runs `work` as a job whose random choices depend on the options' seed alone.
pub fn run<T>(on: &Coordinator, options: Options, work: impl AsyncFnOnce(&Job) -> Result<T>) -> Result<T> {
    let (job, start) = (on.job(options, b""), Instant::now());
    on.run(work(&job), || {
        assert!(start.elapsed() < PATIENCE, "the job hangs");
        Ok(())
    })
}

/// The reduced basis, and the random choices on which it rests.
pub fn solve<F: Ground>(
    on: &Coordinator,
    options: Options,
    ideal: &Ideal<F>,
) -> Result<(Vec<Poly<F>>, Vec<Chance>)> {
    run(on, options, async |job| Ok((weyl_ideals::reduced_basis(job, ideal).await?, job.chances())))
}

#[track_caller]
pub fn basis<F: Ground>(on: &Coordinator, options: Options, ideal: &Ideal<F>) -> Vec<Poly<F>> {
    solve(on, options, ideal).unwrap().0
}
