//! `weyl batch`.

use std::{
    io::{self, Write},
    path::PathBuf,
    sync::mpsc,
    time::Duration,
};

use clap::Args;
use weyl_commands::{Failure, shown_name};
use weyl_service::{Journal, Tally, Venue};
use weyl_syntax::Source;

use crate::{
    context::Context,
    output,
    terminal::{ProgressLine, notice},
};

/// How long a batch waits for its server to come back.
const FOR_A_RESTART: Duration = Duration::from_secs(300);

#[derive(Clone, Debug, Args)]
pub struct Batch {
    /// One job a line: a command, a JSON list of its words, or a polynomial for its b-function
    pub file: String,
    /// Where finished jobs are recorded, so that a second run skips them [default: FILE.results]
    #[arg(long, value_name = "PATH")]
    results: Option<PathBuf>,
}

impl Batch {
    pub fn run(&self, context: Context) -> Result<(), Failure> {
        let process = context.process;
        if process.detach {
            return Err(Failure::BadInput("a batch waits for its jobs, and cannot use --detach".into()));
        }
        let lines = Source::decode_lines(shown_name(&self.file), &context.launcher.read(&self.file)?)?;
        let path = self
            .results
            .clone()
            .or_else(|| (self.file != "-").then(|| format!("{}.results", self.file).into()));
        if path.iter().zip(&process.output).any(|(results, output)| output::is_same_file(results, output)) {
            return Err(Failure::BadInput(
                "--output needs another file than the one for the batch's results".into(),
            ));
        }
        let journal = Journal::open(path, context.host()).map_err(|error| {
            Failure::BadInput(format!("cannot open the results file: {error}; name another with --results"))
        })?;
        match process.client() {
            Some(client) => {
                let venue =
                    Venue::server(client, process.heartbeat.unwrap_or(FOR_A_RESTART), context.host())?;
                print_results(lines, &venue, journal, &context)
            }
            None => {
                context.schedule(|scheduler| print_results(lines, &Venue::Here(scheduler), journal, &context))
            }
        }
    }
}

fn print_results(
    lines: Vec<(String, Option<&'static str>)>,
    venue: &Venue,
    journal: Journal,
    context: &Context,
) -> Result<(), Failure> {
    // The file of `--output` is written when all lines are there.
    let (hold, held) = mpsc::channel();
    let emit = move |line: &str| {
        if output::is_redirected() {
            return hold.send(line.to_owned()).map_err(|_| Failure::Interrupted);
        }
        io::stdout()
            .write_all(line.as_bytes())
            .map_err(|error| Failure::Other(format!("cannot write a result: {error}")))
    };
    let batch = weyl_service::Batch {
        host: context.host(),
        grammar: context.grammar,
        defaults: context.settings.clone(),
        checkpoints: context.process.checkpoint.clone(),
    };
    let mut line = ProgressLine::new();
    let mut show = |Tally { ended, jobs, .. }| {
        line.show(|is_logged| {
            let oldest = if let Venue::Here(scheduler) = venue {
                scheduler.oldest().filter(|_| is_logged)
            } else {
                None
            };
            let oldest = oldest.map(|(line, progress)| format!("; line {line}: {}", progress.in_full()));
            format!("{ended} of {jobs} jobs have ended{}", oldest.unwrap_or_default())
        })
    };
    let tally = batch.run(lines, venue, journal, Box::new(emit), &mut show)?;
    if output::is_redirected() {
        output::print(|out| held.try_iter().try_for_each(|line| out.write_all(line.as_bytes())))?;
    }
    if tally.skipped > 0 {
        notice(format!("skipped {} of {} jobs: they were done already", tally.skipped, tally.jobs));
    }
    tally.ending()
}
