//! `weyl speedup`.

use std::{
    fs,
    num::NonZero,
    path::{Path, PathBuf},
    time::Instant,
};

use clap::Args;
use weyl_bench::{Experiment, Network, Workers};
use weyl_commands::{Failure, catalog, units};
use weyl_coordinator::{Coordinator, Error, Job};
use weyl_service::{Host, Progress, read_inputs, with_examples};
use weyl_syntax::AnyProblem;

use crate::{
    context::Context,
    launch::{Launcher, allowed_cores},
    output,
    terminal::{self, ProgressLine},
};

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

impl Speedup {
    pub fn run(&self, Context { launcher, settings, process, .. }: Context) -> Result<(), Failure> {
        let problems = self.problems()?;
        let cannot_write =
            |error| Failure::BadInput(format!("cannot write in {}: {error}", self.output.display()));
        fs::create_dir_all(&self.output).map_err(cannot_write)?;
        let counts = self.counts(launcher)?;
        let most = counts.last().copied().unwrap_or(1);
        let workers = if self.simulate {
            Workers::Simulated(Network {
                latency_microseconds: self.latency,
                megabytes_per_second: self.bandwidth,
            })
        } else {
            let real = Coordinator::new(launcher.separate_workers(most, process, settings.memory_limit)?);
            if launcher.worker_ranks().is_some() { Workers::Ranks(real) } else { Workers::Threads(real) }
        };
        launcher.signals.catch_stops()?;
        let (start, mut line) = (Instant::now(), ProgressLine::new());
        let mut watch = |job: &Job| {
            line.show(|_| Progress::of(job).after(start.elapsed()).to_string());
            match settings.time_limit {
                _ if launcher.signals.must_stop() => Err(Error::Interrupted),
                Some(limit) if start.elapsed() > limit => Err(Error::TimeLimit),
                _ => Ok(()),
            }
        };
        let experiment = Experiment { workers, counts, repeat: self.repeat, options: settings.options() };
        let (report, ending) = experiment.run(problems, &mut watch);
        drop(line);
        if report.is_empty() {
            return ending;
        }

        let json = serde_json::to_string(&report).map_err(|error| Failure::Other(error.to_string()))?;
        for (file, content) in weyl_bench::draw(&report)?.into_iter().chain([("results.json", json.clone())])
        {
            fs::write(self.output.join(file), content).map_err(cannot_write)?;
        }
        output::print(|out| {
            if settings.is_json() {
                writeln!(out, "{json}")
            } else {
                out.write_all(report.table().as_bytes())
            }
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
        let inputs = with_examples(read_inputs(&names)?, &names)?;
        let problems =
            titled.into_iter().map(|(title, name)| Ok((title.into(), inputs.problem(name)?))).collect();
        inputs.warnings.list().iter().for_each(terminal::warn);
        problems
    }

    /// The numbers of workers, rising from 1.
    fn counts(&self, launcher: &Launcher) -> Result<Vec<usize>, Failure> {
        let ranks = launcher.worker_ranks().filter(|_| !self.simulate);
        let available = ranks.unwrap_or_else(allowed_cores);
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
}
