//! The `weyl` command: arguments, files, output, and the choice of role.

mod actions;
mod args;
mod context;
mod launch;
mod output;
mod process;
mod signals;
mod terminal;
mod watchdog;

use std::{
    io,
    panic::{AssertUnwindSafe, catch_unwind},
};

use weyl_commands::{Failure, Question};
use weyl_service::read_inputs;

use actions::{remote, single};
use args::{Action, Cli, GRAMMAR};
use context::Context;
use launch::{Launcher, Role};
use terminal::conclude;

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

fn coordinate(launcher: &mut Launcher) -> Result<(), Failure> {
    let (cli, matches) = match Cli::of_this_process() {
        Ok(parsed) => parsed,
        Err(help) if !help.use_stderr() => return output::print(|out| write!(out, "{help}")),
        Err(error) => return Err(error.into()),
    };
    tracing_subscriber::fmt()
        .with_max_level(cli.process.log)
        .with_writer(io::stderr)
        .with_target(false)
        .init();
    cli.refuse_misplaced()?;
    let idle = cli.idle_options(&matches);
    if !matches!(cli.action, Action::Compute(_)) {
        idle.iter().for_each(terminal::warn);
    }
    let Cli { action, settings, process } = cli;
    process.output.as_deref().map_or(Ok(()), output::redirect)?;
    let context = Context { launcher, settings: &settings, process: &process, grammar: GRAMMAR };
    match action {
        Action::Compute(command) => {
            let inputs = read_inputs(&command.files())?;
            idle.into_iter().for_each(|warning| inputs.warnings.add(warning));
            match process.server {
                Some(_) => remote::compute(inputs, context),
                None => single::compute(Question::new(command, settings.clone(), inputs, &matches), context),
            }
        }
        Action::Step(step) => step.run(context),
        Action::Batch(batch) => batch.run(context),
        Action::Serve(serve) => serve.run(context),
        Action::Remote(remote) => remote.run(context),
        Action::Speedup(speedup) => speedup.run(context),
        Action::Manual(manual) => manual.print((GRAMMAR.definition)(), settings.is_json()),
    }
}
