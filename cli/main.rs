//! The `weyl` command: arguments, files, output, and the choice of role.

mod answer;
mod args;
mod batch;
mod commands;
mod failure;
mod inputs;
mod launch;
mod progress;
mod question;
mod roots;
mod saver;
mod scheduler;
mod service;
mod signals;
mod speedup;
mod units;
mod watchdog;

use std::{
    io::{self, Write},
    panic::{AssertUnwindSafe, catch_unwind},
};

use args::{Action, Cli, Process};
use failure::Failure;
use inputs::Inputs;
use launch::{Launcher, Role};
use progress::ProgressLine;
use question::Question;
use saver::Place;
use scheduler::Scheduler;

/// The kernel allocates and frees rows of all sizes; glibc would return them to the system each time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let status = match launch::role() {
        Ok(Role::Coordinator(mut launcher)) => {
            // Even after a bug, the other ranks must be released.
            let result = catch_unwind(AssertUnwindSafe(|| coordinate(&mut launcher)));
            let status = report(result.unwrap_or_else(|_| Err(Failure::Other("internal error".into()))));
            launcher.finish();
            status
        }
        Ok(Role::Done) => 0,
        Err(failure) => report(Err(failure)),
    };
    // Workers may still be winding down, and nothing that they hold needs to be freed.
    std::process::exit(status);
}

fn report(result: Result<(), Failure>) -> i32 {
    let Err(failure) = result else { return 0 };
    // There is nowhere left to report a failure to write this.
    let _ = writeln!(io::stderr(), "{failure}");
    failure.status()
}

fn coordinate(launcher: &mut Launcher) -> Result<(), Failure> {
    let (Cli { action, settings, process }, matches) = match Cli::from_words(std::env::args_os()) {
        Ok(parsed) => parsed,
        Err(help) if !help.use_stderr() => return answer::print(|out| write!(out, "{help}")),
        Err(error) => return Err(error.into()),
    };
    tracing_subscriber::fmt().with_max_level(process.log).with_writer(io::stderr).with_target(false).init();
    match action {
        Action::Compute(command) => {
            let inputs = Inputs::read(command.files())?;
            match process.server {
                Some(_) => service::remote::compute(inputs, &process, &launcher.signals),
                None => compute(Question::new(command, settings, inputs, &matches), launcher, &process),
            }
        }
        Action::Batch(batch) => batch.run(launcher, &settings, &process),
        Action::Serve(serve) => serve.run(launcher, &settings, &process),
        Action::Remote(remote) => remote.run(&process),
        Action::Speedup(_) if process.server.is_some() => {
            Err(Failure::BadInput("speedup measures its own workers, and cannot use --server".into()))
        }
        Action::Speedup(speedup) => speedup.run(launcher, &settings, &process),
    }
}

fn compute(question: Question, launcher: &mut Launcher, process: &Process) -> Result<(), Failure> {
    const ONLY_JOB: u64 = 0;
    let memory_limit = question.settings.memory_limit;
    let scheduler = Scheduler::start(launcher, process, memory_limit)?;
    // A run that saves is left to end by itself, so that the last save is not lost.
    let watch = || watchdog::Watchdog::start(&question.settings, launcher.signals.clone());
    let watchdog = process.checkpoint.is_none().then(watch).transpose()?;
    let work = scheduler.execute(ONLY_JOB, question, process.checkpoint.clone().map(Place::Named));
    let mut line = ProgressLine::new();
    let answer = scheduler.run(work, || {
        scheduler.enforce_memory(ONLY_JOB, memory_limit);
        watchdog.iter().for_each(watchdog::Watchdog::feed);
        line.show(|| scheduler.describe(ONLY_JOB));
        Ok(())
    });
    drop((line, watchdog));
    answer?.print(process.json)
}
