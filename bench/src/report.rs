//! The figures of an experiment.

use std::num::NonZero;

use serde::Serialize;
use weyl_coordinator::Stats;
use weyl_syntax::{AnyProblem, over_its_field};

/// What an experiment has found. Serialized, it is `results.json`.
#[derive(Serialize)]
pub struct Report {
    /// `threads`, `ranks` or `simulated`.
    pub(crate) workers_are: &'static str,
    pub(crate) algorithm: &'static str,
    pub(crate) latency_microseconds: Option<u32>,
    pub(crate) bandwidth_megabytes_per_second: Option<NonZero<u32>>,
    pub(crate) problems: Vec<Series>,
}

#[derive(Serialize)]
pub(crate) struct Series {
    pub(crate) name: String,
    pub(crate) commutative: bool,
    /// By rising number of workers, from 1.
    pub(crate) runs: Vec<Measurement>,
}

#[derive(Serialize)]
pub(crate) struct Measurement {
    pub(crate) workers: usize,
    pub(crate) speedup: f64,
    pub(crate) requests: u64,
    pub(crate) stats: Stats,
}

impl Series {
    pub(crate) fn new(name: String, problem: &AnyProblem, samples: Vec<Vec<Stats>>) -> Self {
        let median = |mut samples: Vec<Stats>| {
            samples.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
            samples.swap_remove(samples.len() / 2)
        };
        let medians: Vec<_> = samples.into_iter().map(median).collect();
        let alone = medians[0].seconds;
        let measurement = |stats: Stats| Measurement {
            workers: stats.workers.len(),
            speedup: alone / stats.seconds,
            requests: stats.workers.iter().map(|worker| worker.requests).sum(),
            stats,
        };
        let commutative = over_its_field!(problem, problem => problem.algebra.relations().is_empty());
        Self { name, commutative, runs: medians.into_iter().map(measurement).collect() }
    }
}

impl Report {
    /// Whether no problem was finished.
    pub fn is_empty(&self) -> bool {
        self.problems.is_empty()
    }

    pub(crate) fn title(&self) -> String {
        match (self.latency_microseconds, self.bandwidth_megabytes_per_second) {
            (Some(latency), Some(bandwidth)) => {
                format!("{}, simulated: {latency} µs, {bandwidth} MB/s", self.algorithm)
            }
            _ => format!("{}, measured on {}", self.algorithm, self.workers_are),
        }
    }

    /// A line for each problem and number of workers.
    pub fn table(&self) -> String {
        let mut table = format!(
            "# {}\n{:<20} workers   seconds  speed-up  requests   MB sent  coordinator busy\n",
            self.title(),
            "problem"
        );
        for (series, run) in
            self.problems.iter().flat_map(|series| series.runs.iter().map(move |run| (series, run)))
        {
            let Measurement { workers, speedup, requests, stats } = run;
            let sent = stats.workers.iter().map(|worker| worker.bytes_sent).sum::<u64>() as f64 / 1e6;
            let (name, seconds, busy) =
                (&series.name, stats.seconds, 100.0 * stats.coordinator_busy_seconds / stats.seconds);
            table += &format!(
                "{name:<20} {workers:>7} {seconds:>9.3} {speedup:>9.2} {requests:>9} {sent:>9.1} {busy:>16.0}%\n"
            );
        }
        table
    }
}
