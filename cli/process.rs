//! The options that belong to the process, and not to one job.

use std::{
    num::NonZero,
    path::{Path, PathBuf},
    time::Duration,
};

use clap::Args;
use tracing_subscriber::filter::LevelFilter;
use weyl_client::Client;
use weyl_commands::units;

pub const HEARTBEAT: Duration = Duration::from_secs(60);

/// The options of the process.
#[derive(Debug, Args)]
#[command(next_help_heading = "Process")]
pub struct Process {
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
    /// How long a rank, a job's process or a server may be silent [default: 60; 20 for a server]
    #[arg(long, global = true, value_parser = units::duration, value_name = "TIME")]
    pub heartbeat: Option<Duration>,
    /// Run as one process, even as one of a launcher's tasks; so does WEYL_MPI=off
    #[arg(long, global = true)]
    pub no_mpi: bool,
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

impl Process {
    /// A client of the server of `--server`.
    pub fn client(&self) -> Option<Client> {
        self.server
            .as_ref()
            .map(|socket| self.heartbeat.into_iter().fold(Client::new(socket), Client::with_patience))
    }

    /// The files that are written beside the result.
    pub fn outputs(&self) -> impl Iterator<Item = &Path> {
        [&self.stats, &self.report].into_iter().filter_map(Option::as_deref)
    }
}
