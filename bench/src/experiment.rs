//! Times bases on rising numbers of workers.

use std::num::NonZero;

use weyl_commands::{Failure, ideal_of};
use weyl_coordinator::{Algorithm, Coordinator, Error, Job, Options, Stats};
use weyl_ideals::reduced_basis;
use weyl_syntax::{AnyProblem, over_its_field};

use crate::{
    report::{Report, Series},
    simulation::{Network, SimulatedLink},
};

/// What an experiment runs on.
pub enum Workers {
    /// Workers of this process that share nothing.
    Threads(Coordinator),
    /// The other ranks.
    Ranks(Coordinator),
    /// Real workers on a simulated clock.
    Simulated(Network),
}

/// The experiment of section 4.4 of Leykin's thesis.
pub struct Experiment {
    /// What it runs on.
    pub workers: Workers,
    /// The numbers of workers to try, rising from 1.
    pub counts: Vec<usize>,
    /// The runs of each measurement. The median is kept.
    pub repeat: NonZero<usize>,
    /// Those of every job.
    pub options: Options,
}

/// Is shown the running job many times a second, and can stop the experiment.
pub type Watcher<'a> = &'a mut dyn FnMut(&Job) -> Result<(), Error>;

impl Experiment {
    /// Measures each named problem. If that is cut short, the report still has those that were finished.
    pub fn run(&self, problems: Vec<(String, AnyProblem)>, watch: Watcher) -> (Report, Result<(), Failure>) {
        let (workers_are, network) = match self.workers {
            Workers::Threads(_) => ("threads", None),
            Workers::Ranks(_) => ("ranks", None),
            Workers::Simulated(network) => ("simulated", Some(network)),
        };
        let mut report = Report {
            workers_are,
            algorithm: if self.options.algorithm == Algorithm::F4 { "f4" } else { "buchberger" },
            latency_microseconds: network.map(|network| network.latency_microseconds),
            bandwidth_megabytes_per_second: network.map(|network| network.megabytes_per_second),
            problems: Vec::new(),
        };
        let ending = problems.into_iter().try_for_each(|(name, problem)| {
            // Repeats are interleaved, so that a drift of the machine's speed touches every count alike.
            let mut samples = vec![Vec::new(); self.counts.len()];
            for index in (0..self.repeat.get()).flat_map(|_| 0..self.counts.len()) {
                samples[index].push(self.measure(self.counts[index], &problem, watch)?);
            }
            report.problems.push(Series::new(name, &problem, samples));
            Ok(())
        });
        (report, ending)
    }

    fn measure(&self, workers: usize, problem: &AnyProblem, watch: Watcher) -> Result<Stats, Failure> {
        let coordinator = match &self.workers {
            Workers::Threads(real) | Workers::Ranks(real) => real,
            Workers::Simulated(network) => &Coordinator::new(Box::new(SimulatedLink::new(workers, *network))),
        };
        coordinator.start_over_with(workers)?;
        let job = coordinator.job(self.options, &[]);
        over_its_field!(problem, problem => {
            coordinator.run(reduced_basis(&job, &ideal_of(problem)?), || watch(&job))?;
        });
        Ok(coordinator.stats())
    }
}
