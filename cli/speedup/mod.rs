//! `weyl speedup`: the experiments of section 4.4 of Leykin's thesis, on real or simulated workers.

mod plots;
mod simulation;

use std::{
    fs,
    num::NonZero,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use clap::Args;
use serde::Serialize;
use weyl_coordinator::{Algorithm, Coordinator, Error, Ground, Job, Stats};
use weyl_syntax::{AnyProblem, Problem};

use crate::{
    args::{Process, Settings},
    catalog,
    commands::ideal_of,
    failure::Failure,
    inputs::Inputs,
    launch::Launcher,
    output,
    progress::{self, ProgressLine},
    units,
};
use simulation::{Network, SimulatedLink};

const LEYKIN_EXAMPLES: [(&str, &str); 4] = [
    ("I1", "@leykin-i1%2147483647"),
    ("I2", "@leykin-i2%2147483647"),
    ("cyclic6", "@cyclic:6%32003"),
    ("cyclic7", "@cyclic:7%2147483647"),
];

#[derive(Clone, Debug, Args)]
pub struct Speedup {
    /// Problem files, or @NAME [default: Leykin's I1, I2, cyclic6 and cyclic7]
    #[arg(value_name = "FILE")]
    files: Vec<String>,
    /// The numbers of workers to try [default: 1, 2, 4, .. up to the cores or ranks]
    #[arg(long, value_delimiter = ',', value_parser = units::threads, value_name = "N,..")]
    workers: Vec<NonZero<usize>>,
    /// Predict with a simulated clock, by default for 1 to 16 workers
    #[arg(long)]
    simulate: bool,
    /// The simulated latency of a message, in microseconds
    #[arg(long, default_value_t = 50, requires = "simulate", value_name = "US")]
    latency: u32,
    /// The simulated bandwidth of each rank, in megabytes a second
    #[arg(long, default_value = "1000", requires = "simulate", value_name = "MB")]
    bandwidth: NonZero<u32>,
    /// Runs of each measurement; the median is kept
    #[arg(long, default_value = "3", value_name = "N")]
    repeat: NonZero<usize>,
    /// The folder for results.json and the plots
    #[arg(long, default_value = "speedup", value_name = "DIR")]
    output: PathBuf,
}

#[derive(Serialize)]
struct Report {
    /// `threads`, `ranks` or `simulated`.
    workers_are: &'static str,
    algorithm: &'static str,
    latency_microseconds: Option<u32>,
    bandwidth_megabytes_per_second: Option<NonZero<u32>>,
    problems: Vec<Series>,
}

#[derive(Serialize)]
struct Series {
    name: String,
    commutative: bool,
    /// By rising number of workers, from 1.
    runs: Vec<Measurement>,
}

#[derive(Serialize)]
struct Measurement {
    workers: usize,
    speedup: f64,
    requests: u64,
    stats: Stats,
}

impl Speedup {
    pub fn run(
        &self,
        launcher: &mut Launcher,
        settings: &Settings,
        process: &Process,
    ) -> Result<(), Failure> {
        let problems = self.problems()?;
        let cannot_write =
            |error| Failure::BadInput(format!("cannot write in {}: {error}", self.output.display()));
        fs::create_dir_all(&self.output).map_err(cannot_write)?;
        let counts = self.counts(launcher)?;
        let most = counts.last().copied().unwrap_or(1);
        let real = (!self.simulate)
            .then(|| launcher.separate_workers(most, process, settings.memory_limit))
            .transpose()?;
        let real = real.map(Coordinator::new);

        let mut report = Report {
            workers_are: if self.simulate {
                "simulated"
            } else if launcher.worker_ranks().is_some() {
                "ranks"
            } else {
                "threads"
            },
            algorithm: if settings.options().algorithm == Algorithm::F4 { "f4" } else { "buchberger" },
            latency_microseconds: self.simulate.then_some(self.latency),
            bandwidth_megabytes_per_second: self.simulate.then_some(self.bandwidth),
            problems: Vec::new(),
        };
        launcher.signals.catch_stops()?;
        let (start, mut line) = (Instant::now(), ProgressLine::new());
        let mut watch = |job: &Job| {
            line.show(|| progress::describe(job, start));
            match settings.time_limit {
                _ if launcher.signals.must_stop() => Err(Error::Interrupted),
                Some(limit) if start.elapsed() > limit => Err(Error::TimeLimit),
                _ => Ok(()),
            }
        };
        let ending = problems.into_iter().try_for_each(|(name, problem)| {
            // Repeats are interleaved, so that a drift of the machine's speed touches every count alike.
            let mut samples = vec![Vec::new(); counts.len()];
            for index in (0..self.repeat.get()).flat_map(|_| 0..counts.len()) {
                samples[index].push(self.measure(
                    real.as_ref(),
                    counts[index],
                    &problem,
                    settings,
                    &mut watch,
                )?);
            }
            report.problems.push(Series::new(name, &problem, samples));
            Ok(())
        });
        drop(line);
        // A run that is cut short still reports the problems that it finished.
        if report.problems.is_empty() {
            return ending;
        }

        let json = serde_json::to_string(&report).map_err(|error| Failure::Other(error.to_string()))?;
        for (file, content) in plots::draw(&report)?.into_iter().chain([("results.json", json.clone())]) {
            fs::write(self.output.join(file), content).map_err(cannot_write)?;
        }
        output::print(|out| {
            if process.json { writeln!(out, "{json}") } else { out.write_all(report.table().as_bytes()) }
        })?;
        ending
    }

    fn problems<'a>(&'a self) -> Result<Vec<(String, AnyProblem)>, Failure> {
        let title = |file: &'a String| match Path::new(file).file_stem().and_then(|stem| stem.to_str()) {
            Some(stem) if !catalog::is_name(file) => (stem, &**file),
            _ => (&**file, &**file),
        };
        let titled = if self.files.is_empty() {
            LEYKIN_EXAMPLES.into()
        } else {
            self.files.iter().map(title).collect::<Vec<_>>()
        };
        let names: Vec<_> = titled.iter().map(|(_, name)| *name).collect();
        let inputs = Inputs::read(&names)?.with_examples_now(&names)?;
        titled.into_iter().map(|(title, name)| Ok((title.into(), inputs.problem(name)?))).collect()
    }

    /// The numbers of workers, rising from 1.
    fn counts(&self, launcher: &Launcher) -> Result<Vec<usize>, Failure> {
        let ranks = launcher.worker_ranks().filter(|_| !self.simulate);
        let available = ranks.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, NonZero::get));
        let mut counts: Vec<_> = match (&self.workers[..], self.simulate) {
            ([], true) => vec![2, 3, 4, 5, 6, 8, 10, 12, 16],
            ([], false) => (0..=available.ilog2()).map(|power| 1 << power).chain([available]).collect(),
            (chosen, _) => chosen.iter().map(|count| count.get()).collect(),
        };
        counts.push(1);
        counts.sort_unstable();
        counts.dedup();
        match (ranks, counts.last()) {
            (Some(ranks), Some(most)) if *most > ranks => {
                Err(Failure::BadInput(format!("{most} workers need {} ranks", most + 1)))
            }
            _ => Ok(counts),
        }
    }

    fn measure(
        &self,
        real: Option<&Coordinator>,
        workers: usize,
        problem: &AnyProblem,
        settings: &Settings,
        watch: &mut dyn FnMut(&Job) -> Result<(), Error>,
    ) -> Result<Stats, Failure> {
        let network = Network {
            latency: Duration::from_micros(self.latency.into()),
            bytes_per_second: 1e6 * f64::from(self.bandwidth.get()),
        };
        let simulated =
            real.is_none().then(|| Coordinator::new(Box::new(SimulatedLink::new(workers, network))));
        let Some(coordinator) = real.or(simulated.as_ref()) else { unreachable!("one of the two exists") };
        coordinator.start_over_with(workers)?;
        let job = coordinator.job(settings.options(), &[]);
        let basis = async {
            Ok(match problem {
                AnyProblem::Modular(problem) => basis(&job, problem).await,
                AnyProblem::Rational(problem) => basis(&job, problem).await,
            })
        };
        coordinator.run(basis, || watch(&job))??;
        Ok(coordinator.stats())
    }
}

async fn basis<F: Ground>(job: &Job, problem: &Problem<F>) -> Result<(), Failure> {
    Ok(weyl_ideals::reduced_basis(job, &ideal_of(problem)?).await.map(drop)?)
}

impl Series {
    fn new(name: String, problem: &AnyProblem, samples: Vec<Vec<Stats>>) -> Self {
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
        let commutative = match problem {
            AnyProblem::Modular(problem) => problem.algebra.relations().is_empty(),
            AnyProblem::Rational(problem) => problem.algebra.relations().is_empty(),
        };
        Self { name, commutative, runs: medians.into_iter().map(measurement).collect() }
    }
}

impl Report {
    fn title(&self) -> String {
        match (self.latency_microseconds, self.bandwidth_megabytes_per_second) {
            (Some(latency), Some(bandwidth)) => {
                format!("{}, simulated: {latency} µs, {bandwidth} MB/s", self.algorithm)
            }
            _ => format!("{}, measured on {}", self.algorithm, self.workers_are),
        }
    }

    fn table(&self) -> String {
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
