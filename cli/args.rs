//! The command line.

use std::{
    ffi::OsString,
    num::NonZero,
    path::{Path, PathBuf},
    time::Duration,
};

use clap::{
    ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, builder::PossibleValue,
    error::ErrorKind,
};
use tracing::level_filters::LevelFilter;
use weyl_coordinator::{Algorithm, Options, Teams};
use weyl_engine::Strategy;

use crate::{
    batch::Batch,
    commands::Command,
    manual::Manual,
    notation::Format,
    service::{Serve, remote::Remote},
    speedup::Speedup,
    steps::Step,
    units,
};

const OVERVIEW: &str = "\
Examples:
  weyl bfunction 'x^2 + y^3'
  weyl gb @cyclic:6 --format singular --report run.html
  mpirun -n 64 weyl gb problem.weyl

`weyl COMMAND --help` has an example of each. `weyl example gauss` prints a problem file to start from.";

/// Gröbner bases in Weyl and PBW algebras, and D-module algorithms, on all cores or under mpirun
#[derive(Debug, Parser)]
#[command(name = "weyl", version, after_help = OVERVIEW)]
pub struct Cli {
    #[command(subcommand)]
    pub action: Action,
    #[command(flatten)]
    pub settings: Settings,
    #[command(flatten)]
    pub process: Process,
}

#[derive(Debug, Subcommand)]
pub enum Action {
    #[command(flatten)]
    Compute(Command),
    /// Go through Buchberger's algorithm, picking each pair and each reducer yourself
    #[command(after_help = "Example: weyl step @exponential")]
    Step(Step),
    /// Run many jobs from a file, and print one JSON line for each
    #[command(after_help = "Example: echo @reiffen:4,5 | weyl batch -")]
    Batch(Batch),
    /// Keep the workers running, and take jobs on a Unix socket
    #[command(after_help = "Example: mpirun -n 64 weyl serve --socket weyl.socket")]
    Serve(Serve),
    #[command(flatten)]
    Remote(Remote),
    /// Measure or predict the speed-up on more workers, and plot it
    #[command(after_help = "Example: weyl speedup --algorithm buchberger --simulate")]
    Speedup(Speedup),
    #[command(flatten)]
    Manual(Manual),
}

/// The options of one job.
#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Computation")]
pub struct Settings {
    /// Prove the result: rest on no random prime and no random linear algebra
    #[arg(long, global = true)]
    pub certify: bool,
    /// How pairs are scheduled
    #[arg(long, global = true, value_enum, default_value_t = AlgorithmName::Auto)]
    algorithm: AlgorithmName,
    /// Which pair comes next
    #[arg(long, global = true, value_enum, default_value_t = StrategyName::Auto)]
    strategy: StrategyName,
    /// When worker ranks share one basis
    #[arg(long, global = true, value_enum, default_value_t = TeamsName::Auto, value_name = "WHEN")]
    teams: TeamsName,
    /// Vary the random choices, which otherwise follow from the input
    #[arg(long, global = true, default_value_t = 0, value_name = "N")]
    seed: u64,
    /// Stop with status 3 after this long: seconds, or 30m, 12h, 2d
    #[arg(long, global = true, value_parser = units::duration, value_name = "TIME")]
    pub time_limit: Option<Duration>,
    /// Stop with status 3 when a process holds this much memory: 500M, 8G; a bare 500 is megabytes
    #[arg(long, global = true, value_parser = units::bytes, value_name = "SIZE")]
    pub memory_limit: Option<u64>,
    /// The notation of the result; singular and macaulay2 give a script that declares it
    #[arg(long, global = true, value_enum, ignore_case = true, default_value_t, help_heading = "Output")]
    pub format: Format,
}

/// The options of the process.
#[derive(Debug, Args)]
#[command(next_help_heading = "Process")]
pub struct Process {
    /// Print one JSON object instead of text
    #[arg(long, global = true, help_heading = "Output")]
    pub json: bool,
    /// Write the result to FILE, whole or not at all
    #[arg(long, global = true, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// Computing threads in each process [default: the cores that it may use]
    #[arg(long, global = true, value_parser = units::threads, value_name = "N")]
    pub threads: Option<NonZero<usize>>,
    /// Save progress in DIR, and resume from there if it holds any
    #[arg(long, global = true, value_name = "DIR", conflicts_with = "server")]
    pub checkpoint: Option<PathBuf>,
    /// The time between checkpoints
    #[arg(long, global = true, default_value = "300", value_parser = units::duration, value_name = "SECONDS")]
    pub checkpoint_every: Duration,
    /// Run on the server that listens on this socket
    #[arg(long, global = true, value_name = "PATH")]
    pub server: Option<PathBuf>,
    /// Print the job's number, and leave it to the server
    #[arg(long, global = true, requires = "server")]
    pub detach: bool,
    /// Write each worker's requests, bytes and idle time to FILE, as JSON
    #[arg(long, global = true, value_name = "FILE", conflicts_with = "server", help_heading = "Output")]
    pub stats: Option<PathBuf>,
    /// Write a web page that shows the run to FILE
    #[arg(long, global = true, value_name = "FILE", conflicts_with = "server", help_heading = "Output")]
    pub report: Option<PathBuf>,
    /// What to log on standard error: off, error, warn, info, debug or trace
    #[arg(long, global = true, default_value = "warn", value_name = "LEVEL")]
    pub log: LevelFilter,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum AlgorithmName {
    Auto,
    F4,
    Buchberger,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum StrategyName {
    Auto,
    Sugar,
    Normal,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum TeamsName {
    Auto,
    Always,
    Never,
}

impl Cli {
    /// Parses a command line in which a polynomial or a number may begin with `-`.
    pub fn from_words(
        words: impl IntoIterator<Item = impl Into<OsString>>,
    ) -> Result<(Self, ArgMatches), clap::Error> {
        // Every option but help and version is long, so any other word with one dash is a value.
        // The minus sign U+2212 hides it from clap, and every reader of values takes it for `-`.
        let shield = |word: OsString| match word.to_str().and_then(|word| word.strip_prefix('-')) {
            Some(rest) if !matches!(rest, "" | "h" | "V") && !rest.starts_with('-') => {
                format!("−{rest}").into()
            }
            _ => word,
        };
        let matches = Self::command().try_get_matches_from(words.into_iter().map(Into::into).map(shield))?;
        let mut cli = Self::from_arg_matches(&matches)?;
        // The folder of `speedup` has the same name, and clap gives its value to both.
        cli.process.output.take_if(|_| matches!(cli.action, Action::Speedup(_)));
        let (json, format) = (&mut cli.process.json, &mut cli.settings.format);
        if *json && !matches!(format, Format::Text | Format::Json) {
            let conflict = "--json and --format ask for different notations; give one of them";
            return Err(Self::command().error(ErrorKind::ArgumentConflict, conflict));
        } else if *json || *format == Format::Json {
            (*json, *format) = (true, Format::Json);
        }
        Ok((cli, matches))
    }
}

impl Process {
    /// The files that are written beside the result.
    pub fn outputs(&self) -> impl Iterator<Item = &Path> {
        [&self.stats, &self.report].into_iter().filter_map(Option::as_deref)
    }
}

impl Settings {
    pub fn options(&self) -> Options {
        let algorithm = match self.algorithm {
            AlgorithmName::Auto | AlgorithmName::F4 => Algorithm::F4,
            AlgorithmName::Buchberger => Algorithm::Buchberger,
        };
        let strategy = match self.strategy {
            StrategyName::Auto => None,
            StrategyName::Sugar => Some(Strategy::Sugar),
            StrategyName::Normal => Some(Strategy::Normal),
        };
        let teams = match self.teams {
            TeamsName::Auto => Teams::Auto,
            TeamsName::Always => Teams::Always,
            TeamsName::Never => Teams::Never,
        };
        Options {
            teams,
            algorithm,
            strategy,
            seed: self.seed,
            certify: self.certify,
            memory_limit: self.memory_limit,
        }
    }

    /// The options that give these settings.
    pub fn words(&self) -> Vec<String> {
        let name = |value: Option<PossibleValue>| value.map(|value| value.get_name().to_owned());
        let values = [
            ("algorithm", name(self.algorithm.to_possible_value()).filter(|name| name != "auto")),
            ("strategy", name(self.strategy.to_possible_value()).filter(|name| name != "auto")),
            ("teams", name(self.teams.to_possible_value()).filter(|name| name != "auto")),
            ("seed", (self.seed != 0).then(|| self.seed.to_string())),
            ("time-limit", self.time_limit.map(|limit| limit.as_secs_f64().to_string())),
            ("memory-limit", self.memory_limit.map(|limit| format!("{limit}b"))),
        ];
        let values = values.into_iter().filter_map(|(option, value)| Some(format!("--{option}={}", value?)));
        values.chain(self.certify.then(|| "--certify".into())).collect()
    }

    /// Takes from a batch or a server what the job itself leaves open.
    pub fn default_to(&mut self, defaults: &Self) {
        self.certify |= defaults.certify;
        self.time_limit = self.time_limit.or(defaults.time_limit);
        self.memory_limit = self.memory_limit.or(defaults.memory_limit);
        if self.seed == 0 {
            self.seed = defaults.seed;
        }
        if let AlgorithmName::Auto = self.algorithm {
            self.algorithm = defaults.algorithm;
        }
        if let TeamsName::Auto = self.teams {
            self.teams = defaults.teams;
        }
        if let StrategyName::Auto = self.strategy {
            self.strategy = defaults.strategy;
        }
    }
}
