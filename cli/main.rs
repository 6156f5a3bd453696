//! The `weyl` command: arguments, files, output, and the choice of role.

mod answer;
mod args;
mod batch;
mod catalog;
mod commands;
mod failure;
mod fresh;
mod inputs;
mod launch;
mod manual;
mod notation;
mod output;
mod progress;
mod question;
mod report;
mod saver;
mod scheduler;
mod service;
mod signals;
mod single;
mod speedup;
mod steps;
mod units;
mod watchdog;

use std::{
    io::{self, Write},
    panic::{AssertUnwindSafe, catch_unwind},
};

use args::{Action, Cli, Process, Settings};
use batch::Batch;
use failure::Failure;
use inputs::Inputs;
use launch::{Launcher, Role};
use notation::Format;
use question::Question;
use steps::Step;

/// The kernel allocates and frees rows of all sizes; glibc would return them to the system each time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let status = match launch::role() {
        Ok(Role::Coordinator(mut launcher)) => {
            // Even after a bug, the other ranks must be released.
            let result = catch_unwind(AssertUnwindSafe(|| coordinate(&mut launcher)));
            let status = conclude(result.unwrap_or_else(|_| Err(Failure::Other("internal error".into()))));
            launcher.finish();
            status
        }
        Ok(Role::Done) => 0,
        Err(failure) => conclude(Err(failure)),
    };
    // Workers may still be winding down, and nothing that they hold needs to be freed.
    std::process::exit(status);
}

/// Reports a failure, and gives the exit status.
fn conclude(result: Result<(), Failure>) -> i32 {
    let Err(failure) = result else { return 0 };
    // There is nowhere left to report a failure to write this.
    let _ = writeln!(io::stderr(), "{failure}");
    failure.status()
}

fn coordinate(launcher: &mut Launcher) -> Result<(), Failure> {
    let (Cli { action, settings, process }, matches) = match Cli::from_words(std::env::args_os()) {
        Ok(parsed) => parsed,
        Err(help) if !help.use_stderr() => return output::print(|out| write!(out, "{help}")),
        Err(error) => return Err(error.into()),
    };
    tracing_subscriber::fmt().with_max_level(process.log).with_writer(io::stderr).with_target(false).init();
    refuse_misplaced(&action, &settings, &process)?;
    process.output.as_deref().map_or(Ok(()), output::redirect)?;
    match action {
        Action::Compute(command) => {
            let inputs = Inputs::read(&command.files())?;
            match process.server {
                Some(_) => service::remote::compute(inputs, &process, &launcher.signals),
                None => {
                    single::compute(Question::new(command, settings, inputs, &matches), launcher, &process)
                }
            }
        }
        Action::Step(step) => single::step(&step, launcher, settings, &process),
        Action::Batch(batch) => batch.run(launcher, &settings, &process),
        Action::Serve(serve) => serve.run(launcher, &settings, &process),
        Action::Remote(remote) => remote.run(&process),
        Action::Speedup(speedup) => speedup.run(launcher, &settings, &process),
        Action::Manual(manual) => manual.print(process.json),
    }
}

/// Every command takes every option, but none may ignore one that asks for an output or a server.
fn refuse_misplaced(action: &Action, settings: &Settings, process: &Process) -> Result<(), Failure> {
    let inputs = match action {
        Action::Compute(command) => command.files(),
        Action::Step(Step { file }) | Action::Batch(Batch { file, .. }) => vec![&**file],
        _ => Vec::new(),
    };
    process
        .outputs()
        .chain(process.output.as_deref())
        .try_for_each(|path| output::spare_inputs(path, &inputs))?;
    let refusal = match action {
        _ if process
            .outputs()
            .any(|path| process.output.iter().any(|output| output::is_same_file(output, path))) =>
        {
            "--output needs another file than --stats and --report"
        }
        Action::Serve(_) if process.output.is_some() => {
            "a server prints no result; give --output to its clients"
        }
        Action::Step(_) | Action::Speedup(_) if process.server.is_some() => {
            "this command uses its own workers, and cannot use --server"
        }
        Action::Compute(_) | Action::Step(_) => return Ok(()),
        _ if !matches!(settings.format, Format::Text | Format::Json) => {
            "this --format goes with a command that computes one result, such as gb; for a server's job, give it there"
        }
        Action::Speedup(_) | Action::Manual(_) if process.outputs().next().is_some() => {
            "--stats and --report are for the commands that compute, and for batch and serve"
        }
        _ => return Ok(()),
    };
    Err(Failure::BadInput(refusal.into()))
}
