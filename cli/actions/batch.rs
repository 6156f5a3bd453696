//! `weyl batch`.

use std::{
    cell::RefCell,
    io::{self, Write},
    path::PathBuf,
};

use clap::Args;
use weyl_commands::Failure;
use weyl_service::{Journal, Venue, read_text};
use weyl_watch::Subject;

use crate::{
    context::Context,
    output,
    terminal::{ProgressLine, notice},
};

#[derive(Clone, Debug, Args)]
pub struct Batch {
    /// One job a line: a command, a JSON list of its words, or a polynomial for its b-function
    pub file: String,
    /// Where finished jobs are recorded, so that a second run skips them [default: FILE.results]
    #[arg(long, value_name = "PATH")]
    results: Option<PathBuf>,
}

impl Batch {
    pub fn run(&self, mut context: Context) -> Result<(), Failure> {
        let process = context.process;
        if process.detach {
            return Err(Failure::BadInput("a batch waits for its jobs, and cannot use --detach".into()));
        }
        let text = read_text(&self.file)?;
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
        if let Some(socket) = &process.server {
            return print_results(&text, Venue::server(socket)?, journal, &context);
        }
        let mut session = context.start()?;
        let result = print_results(&text, Venue::Here(&session.scheduler), journal, &context);
        session.finish(&result, |()| Subject::default());
        result
    }
}

fn print_results(text: &str, venue: Venue, journal: Journal, context: &Context) -> Result<(), Failure> {
    // The file of `--output` is written when all lines are there.
    let held = output::is_redirected().then(RefCell::<String>::default);
    let emit = |line: &str| match &held {
        Some(lines) => {
            lines.borrow_mut().push_str(line);
            Ok(())
        }
        None => io::stdout()
            .write_all(line.as_bytes())
            .map_err(|error| Failure::Other(format!("cannot write a result: {error}"))),
    };
    let batch = weyl_service::Batch {
        venue,
        journal: journal.into(),
        host: context.host(),
        grammar: context.grammar,
        defaults: context.settings,
        checkpoints: context.process.checkpoint.as_deref(),
        emit: &emit,
    };
    let mut line = ProgressLine::new();
    let tally = batch.run(text, &mut |ended, jobs| line.show(|| format!("{ended} of {jobs} jobs")))?;
    held.iter().try_for_each(|lines| output::print(|out| out.write_all(lines.borrow().as_bytes())))?;
    if tally.skipped > 0 {
        notice(format!("skipped {} of {} jobs: they were done already", tally.skipped, tally.jobs));
    }
    tally.ending()
}
