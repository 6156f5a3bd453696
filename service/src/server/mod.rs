//! A queue of jobs behind a Unix socket.
//!
//! Each client and each running job has a thread, which touches only the [`board::Board`] and the files of the
//! [`store::Store`]. The main thread takes jobs from the board and runs the scheduler, so nothing that a client or
//! a job does can hold it up.

mod board;
mod connection;
mod job;
mod records;
mod retention;
mod seats;
mod socket;
mod store;

use std::{
    os::unix::net::UnixListener,
    path::{Path, PathBuf},
    sync::Arc,
};

use weyl_commands::{Failure, Grammar, Settings};

use crate::{host::Host, process::spawn, scheduler::Scheduler};
use board::Board;
pub(crate) use board::STOPPED;
pub use retention::Retention;
use socket::Socket;
use store::Store;

/// A server that has its socket and its state. Dropping it tells the clients that it has stopped.
pub struct Server {
    socket: Option<Socket>,
    listener: Arc<UnixListener>,
    board: Arc<Board>,
    retention: Retention,
}

impl Server {
    /// Claims the socket and the state directory, and takes up the jobs there. At most `capacity` may wait or run.
    pub fn open(
        socket: &Path,
        state: PathBuf,
        capacity: usize,
        retention: Retention,
        host: Arc<dyn Host>,
    ) -> Result<Self, Failure> {
        let (socket, listener) = Socket::bind(socket)?;
        let board = Arc::new(Board::new(Store::open(state)?, capacity, host)?);
        Ok(Self { socket: Some(socket), listener: Arc::new(listener), board, retention })
    }

    /// Serves until a client or the host stops it. Jobs take from `defaults` what they leave open. `tick` is
    /// called many times a second. After a signal, `is_orderly` says whether no worker had been lost.
    pub fn run(
        &self,
        scheduler: &Scheduler,
        grammar: Grammar,
        defaults: &Settings,
        mut tick: impl FnMut(),
        is_orderly: impl FnOnce() -> bool,
    ) -> Result<(), Failure> {
        let (retention, settings) = (self.retention, defaults.before(Vec::new()).join(" "));
        let (clients, pruned, listener) = (self.board.clone(), self.board.clone(), self.listener.clone());
        self.board.waker.get_or_init(|| scheduler.waker());
        spawn(move || connection::accept_all(&listener, &clients, grammar, settings.into()))?;
        spawn(move || retention.enforce(&pruned))?;
        let result = scheduler.run(|| {
            tick();
            self.board.cancellations().into_iter().for_each(|id| scheduler.cancel(id));
            while scheduler.has_room()
                && let Some(id) = self.board.start_next()
            {
                let (seat, board, defaults) = (scheduler.seat(id), self.board.clone(), defaults.clone());
                let perform = move || {
                    job::perform(id, &seat, &board, grammar, &defaults)
                        .into_iter()
                        .for_each(|outcome| board.finish(id, outcome))
                };
                if spawn(perform).is_err() {
                    self.board.put_back(id);
                    break;
                }
            }
            Ok(self.board.is_stopping())
        });
        // A launcher that has lost a rank signals the others.
        if result.is_ok() || result == Err(Failure::Interrupted) && is_orderly() {
            self.board.acquit();
        }
        result
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Whoever hears of the stop may start the next server at once.
        self.socket = None;
        self.board.close();
    }
}
