//! `weyl serve`: a queue of jobs behind a Unix socket, and the commands that talk to it.
//!
//! Each client has a thread, which touches only the [`board::Board`] and the files of the
//! [`store::Store`]. The main thread takes jobs from the board and runs the coordinator, so no client
//! can hold up a computation.

mod board;
mod connection;
pub mod remote;
mod socket;
mod store;

use std::{path::PathBuf, sync::Arc, task::Poll, thread};

use clap::Args;
use futures::{StreamExt, stream::FuturesUnordered};
use weyl_client::{JobId, Outcome};
use weyl_coordinator::Error;

use crate::{
    answer::Answer,
    args::{Process, Settings},
    failure::Failure,
    launch::Launcher,
    notation::Format,
    progress::notice,
    question::Question,
    saver::Place,
    scheduler::Scheduler,
};
use board::Board;
use socket::Socket;
use store::Store;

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

fn outcome(result: Result<(Answer, Format), Failure>) -> Outcome {
    let mut outcome = Outcome::default();
    let ended = result.and_then(|(answer, format)| {
        // The JSON form is there anyway, and `weyl watch` may ask for either.
        let format = if format == Format::Json { Format::Text } else { format };
        let completeness = answer.completeness();
        (outcome.text, outcome.answer) = (Some(answer.to_string(format)), Some(answer.into_json()));
        completeness
    });
    if let Err(failure) = ended {
        (outcome.status, outcome.error) = (failure.status(), Some(failure.message()));
    }
    outcome
}

impl Serve {
    pub fn run(
        &self,
        launcher: &mut Launcher,
        defaults: &Settings,
        process: &Process,
    ) -> Result<(), Failure> {
        let path = self.socket.as_ref().or(process.server.as_ref());
        let path = path.ok_or_else(|| Failure::BadInput("serve needs --socket PATH".into()))?;
        let state = self.state.as_ref().or(process.checkpoint.as_ref()).cloned();
        let (socket, listener) = Socket::bind(path)?;
        let board = Arc::new(Board::new(
            Store::open(state.unwrap_or_else(|| path.with_added_extension("state")))?,
            self.max_queue,
        )?);
        let scheduler = Scheduler::start(launcher, process, defaults.memory_limit)?;
        let clients = board.clone();
        thread::Builder::new()
            .spawn(move || connection::accept_all(&listener, &clients))
            .map_err(|e| Failure::Other(e.to_string()))?;
        notice(format!("serving on {}", path.display()));

        let job = async |id: JobId| {
            let answer = async {
                let mut question = Question::submitted(&board.store.submission(id)?)?;
                question.settings.default_to(defaults);
                let (format, place) = (question.settings.format, Place::Scratch(board.store.checkpoint(id)));
                Ok((scheduler.execute(id, question, Some(place)).await?, format))
            };
            board.finish(id, outcome(answer.await));
        };
        let mut running = FuturesUnordered::new();
        let forever = std::future::poll_fn(|context| {
            board.waker.register(context.waker());
            loop {
                match running.poll_next_unpin(context) {
                    Poll::Ready(Some(())) => {}
                    _ if scheduler.has_room()
                        && let Some(id) = board.start_next() =>
                    {
                        running.push(job(id))
                    }
                    _ => return Poll::<Result<(), Failure>>::Pending,
                }
            }
        });
        let result = scheduler.run(forever, || {
            board.cancellations().into_iter().for_each(|id| scheduler.stop(id, Error::Interrupted));
            board.update_progress(|id| scheduler.describe(id));
            // A job that has grown large makes room without any event.
            board.waker.wake();
            if board.is_stopping() { Err(Error::Interrupted) } else { Ok(()) }
        });
        drop(socket);
        board.close();
        match result {
            Err(Failure::Interrupted) if !launcher.signals.must_stop() => Ok(()),
            other => other,
        }
    }
}
