//! `weyl serve`.

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
    time::Duration,
};

use clap::Args;
use weyl_commands::{Failure, units};
use weyl_service::{Retention, Server};

use crate::{
    context::Context,
    terminal::{ProgressLine, notice},
};

#[derive(Clone, Debug, Args)]
pub struct Serve {
    /// The Unix socket to listen on [default: the value of --server]
    #[arg(long, value_name = "PATH")]
    socket: Option<PathBuf>,
    /// The directory for jobs, results and checkpoints [default: the socket's path with .state]
    #[arg(long, value_name = "DIR")]
    state: Option<PathBuf>,
    /// The most jobs that may wait or run; further ones are refused
    #[arg(long, default_value_t = 100_000, value_name = "N")]
    max_queue: usize,
    /// Remove the records of a job this long after it has ended [default: never]
    #[arg(long, value_parser = units::duration, value_name = "TIME")]
    keep_for: Option<Duration>,
    /// Remove the oldest records of ended jobs when they take more than this [default: never]
    #[arg(long, value_parser = units::bytes, value_name = "SIZE")]
    keep_size: Option<u64>,
}

impl Serve {
    pub fn run(&self, context: Context) -> Result<(), Failure> {
        let path = self.socket.as_ref().or(context.process.server.as_ref());
        let path = path.ok_or_else(|| Failure::BadInput("serve needs --socket PATH".into()))?;
        let state = self.state.as_ref().or(context.process.checkpoint.as_ref()).cloned();
        let state = state.unwrap_or_else(|| path.with_added_extension("state"));
        let retention = Retention { age: self.keep_for, size: self.keep_size };
        let server = Server::open(path, state, self.max_queue, retention, context.host())?;
        context.schedule(|scheduler| {
            notice(format!("serving on {}", path.display()));
            let (mut line, is_logged) = (ProgressLine::new(), !io::stderr().is_terminal());
            let log = || {
                if is_logged && let Some((id, progress)) = scheduler.oldest() {
                    line.show(|_| format!("job {id}: {}", progress.in_full()));
                }
            };
            server.run(scheduler, context.grammar, context.settings, log, || context.launcher.dismiss())
        })
    }
}
