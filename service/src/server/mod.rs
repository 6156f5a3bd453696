//! A queue of jobs behind a Unix socket.
//!
//! Each client has a thread, which touches only the [`board::Board`] and the files of the
//! [`store::Store`]. The main thread takes jobs from the board and runs the coordinator, so no client
//! can hold up a computation.

mod board;
mod connection;
mod socket;
mod store;
pub mod wire;

use std::{
    os::unix::net::UnixListener,
    path::{Path, PathBuf},
    sync::Arc,
    task::Poll,
    thread,
};

use futures::{StreamExt, stream::FuturesUnordered};
use weyl_client::JobId;
use weyl_commands::{Failure, Grammar, Settings};
use weyl_coordinator::Error;

use crate::{host::Host, saver::Place, scheduler::Scheduler};
use board::Board;
use socket::Socket;
use store::Store;

/// A server that has its socket and its state. Dropping it tells the clients that it has stopped.
pub struct Server {
    socket: Option<Socket>,
    listener: Arc<UnixListener>,
    board: Arc<Board>,
    host: Arc<dyn Host>,
}

impl Server {
    /// Claims the socket and the state directory, and takes up the jobs there. At most `capacity` may wait or run.
    pub fn open(
        socket: &Path,
        state: PathBuf,
        capacity: usize,
        host: Arc<dyn Host>,
    ) -> Result<Self, Failure> {
        let (socket, listener) = Socket::bind(socket)?;
        let board = Arc::new(Board::new(Store::open(state)?, capacity, host.clone())?);
        Ok(Self { socket: Some(socket), listener: Arc::new(listener), board, host })
    }

    /// Serves until a client or the host stops it. Jobs take from `defaults` what they leave open.
    pub fn run(&self, scheduler: &Scheduler, grammar: Grammar, defaults: &Settings) -> Result<(), Failure> {
        let (board, clients, listener) = (&self.board, self.board.clone(), self.listener.clone());
        thread::Builder::new()
            .spawn(move || connection::accept_all(&listener, &clients, grammar))
            .map_err(|error| Failure::Other(format!("cannot start a thread: {error}")))?;

        let job = async |id: JobId| {
            let answer = async {
                let mut question = wire::question(grammar, &board.store.submission(id)?)?;
                question.settings.default_to(defaults);
                let (format, place) = (question.settings.format, Place::Scratch(board.store.checkpoint(id)));
                Ok((scheduler.execute(id, question, Some(place)).await?, format))
            };
            board.finish(id, wire::outcome(answer.await));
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
            board.update_progress(|id| scheduler.progress(id));
            // A job that has grown large makes room without any event.
            board.waker.wake();
            if board.is_stopping() { Err(Error::Interrupted) } else { Ok(()) }
        });
        match result {
            Err(Failure::Interrupted) if !self.host.must_stop() => Ok(()),
            other => other,
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Whoever hears of the stop may start the next server at once.
        self.socket = None;
        self.board.close();
    }
}
