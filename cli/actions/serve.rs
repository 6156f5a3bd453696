//! `weyl serve`.

use std::path::PathBuf;

use clap::Args;
use weyl_commands::Failure;
use weyl_service::Server;
use weyl_watch::Subject;

use crate::{context::Context, terminal::notice};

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
}

impl Serve {
    pub fn run(&self, mut context: Context) -> Result<(), Failure> {
        let path = self.socket.as_ref().or(context.process.server.as_ref());
        let path = path.ok_or_else(|| Failure::BadInput("serve needs --socket PATH".into()))?;
        let state = self.state.as_ref().or(context.process.checkpoint.as_ref()).cloned();
        let state = state.unwrap_or_else(|| path.with_added_extension("state"));
        let server = Server::open(path, state, self.max_queue, context.host())?;
        let mut session = context.start()?;
        notice(format!("serving on {}", path.display()));
        let result = server.run(&session.scheduler, context.grammar, context.settings);
        session.finish(&result, |()| Subject::default());
        // Clients hear of the stop before the workers are waited for.
        drop(server);
        result
    }
}
