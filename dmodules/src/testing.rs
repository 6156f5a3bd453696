//! Runs one pipeline, for tests of a way that a race would hide.

use weyl_coordinator::{AnyPipeline, Coordinator, Ground, Options};
use weyl_engine::{Poly, PrimeField, Rationals};
use weyl_protocol::WorkerSettings;
use weyl_syntax::{Source, read_arguments};

pub fn read(f: &[&str]) -> Vec<Poly<Rationals>> {
    read_arguments(&Vec::from_iter(f.iter().map(|f| Source::new("f", f))), None).unwrap().generators
}

pub fn solve(field: PrimeField, pipeline: &dyn AnyPipeline) -> Vec<Poly<PrimeField>> {
    let link = weyl_worker::spawn(1, WorkerSettings { threads: 2, memory_limit: None }).unwrap();
    let coordinator = Coordinator::new(Box::new(link));
    coordinator.run(field.solve(&coordinator.job(Options::default(), b""), pipeline), || Ok(())).unwrap()
}
