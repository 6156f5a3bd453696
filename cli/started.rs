//! Reads from the command line what the choice of a role needs, even if it does not parse.

use std::env;

use clap::{ArgMatches, Args, FromArgMatches, parser::ValueSource};
use weyl_commands::{Settings, catalog};

use crate::{
    args::{Action, Cli},
    launch::{Need, Started},
    process::{HEARTBEAT, Process},
};

const COMMAND: &str = "the command or its arguments";

impl Started {
    pub fn of(parsed: &Result<(Cli, ArgMatches), clap::Error>) -> Self {
        let (cli, matches) = match parsed {
            Ok(parsed) => parsed,
            Err(error) => {
                return Self::without_a_command(if error.use_stderr() {
                    Need::Workers
                } else {
                    Need::Nothing
                });
            }
        };
        let need = match cli.action {
            Action::Manual(_) | Action::Remote(_) => Need::OneCopy,
            Action::Compute(_) | Action::Batch(_) if cli.process.server.is_some() => Need::OneCopy,
            _ => Need::Workers,
        };
        let mut problem = vec![(COMMAND, format!("{:?}", cli.action))];
        problem.extend(cli.process.output.iter().map(|output| ("--output", format!("{output:?}"))));
        if matches.value_source("seed") == Some(ValueSource::CommandLine) {
            problem.push(("--seed", cli.settings.options().seed.to_string()));
        }
        let files =
            cli.files().into_iter().filter(|name| !catalog::is_name(name)).map(String::from).collect();
        Self { problem, files, ..Self::with(need, Some(&cli.process), Some(&cli.settings)) }
    }

    /// A worker rank may be given nothing but options.
    fn without_a_command(need: Need) -> Self {
        let options =
            Process::augment_args(Settings::augment_args(clap::Command::new("weyl"))).try_get_matches().ok();
        let process = options.as_ref().and_then(|options| Process::from_arg_matches(options).ok());
        let settings = options.as_ref().and_then(|options| Settings::from_matches(options).ok());
        let words = || (COMMAND, format!("{:?}", env::args_os().skip(1).collect::<Vec<_>>()));
        Self {
            problem: options.is_none().then(words).into_iter().collect(),
            ..Self::with(need, process.as_ref(), settings.as_ref())
        }
    }

    fn with(need: Need, process: Option<&Process>, settings: Option<&Settings>) -> Self {
        Self {
            need,
            problem: Vec::new(),
            files: Vec::new(),
            threads: process.and_then(|process| process.threads),
            memory_limit: settings.and_then(|settings| settings.memory_limit),
            heartbeat: process.and_then(|process| process.heartbeat).unwrap_or(HEARTBEAT),
        }
    }
}
