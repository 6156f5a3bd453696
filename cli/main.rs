//! The `weyl` command: arguments, files, output, and the choice of role.

mod answer;
mod args;
mod commands;
mod failure;
mod inputs;
mod launch;
mod roots;
mod speedup;
mod units;
mod watch;

use std::io::{self, Write};

use weyl_coordinator::Coordinator;

use args::{Action, Cli, Process, Settings};
use commands::Command;
use failure::Failure;
use inputs::Inputs;
use launch::{Launcher, Role};
use watch::Watch;

/// The kernel allocates and frees rows of all sizes; glibc would return them to the system each time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let status = match launch::role() {
        Ok(Role::Coordinator(mut launcher)) => {
            let status = report(coordinate(&mut launcher));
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
    let Cli { action, settings, process } = match Cli::from_words(std::env::args_os()) {
        Ok(cli) => cli,
        Err(help) if !help.use_stderr() => return answer::print(|out| write!(out, "{help}")),
        Err(error) => return Err(error.into()),
    };
    tracing_subscriber::fmt().with_max_level(process.log).with_writer(io::stderr).with_target(false).init();
    match action {
        Action::Compute(command) => compute(&command, launcher, &settings, &process),
        Action::Speedup(speedup) => speedup.run(launcher, &settings, &process),
    }
}

fn compute(
    command: &Command,
    launcher: &mut Launcher,
    settings: &Settings,
    process: &Process,
) -> Result<(), Failure> {
    let inputs = Inputs::read(command.files())?;
    let stats_file = process.stats.as_deref().map(inputs::create).transpose()?;

    let coordinator = Coordinator::new(launcher.link(process, settings.memory_limit)?);
    let job = coordinator.job(settings.options(), &inputs.fingerprint(command));
    let mut watch = Watch::new(settings)?;
    let result = coordinator.run(async { Ok(command.answer(&inputs, &job).await) }, || watch.check(&job));
    drop(watch);

    let printed = result.map_err(Failure::from).flatten().and_then(|answer| answer.print(process.json));
    if let Some(file) = stats_file {
        let written = serde_json::to_writer_pretty(file, &coordinator.stats());
        written.map_err(|error| Failure::Other(format!("cannot write the statistics: {error}")))?;
    }
    printed
}
