//! A job's process, as the scheduler sees it.

use std::{
    io::{self, BufReader},
    os::{
        fd::OwnedFd,
        unix::{net::UnixStream, process::ExitStatusExt},
    },
    process::{Child, Command, Stdio},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    time::Duration,
};

use parking_lot::Mutex;
use rustix::process::Signal;
use weyl_commands::Failure;
use weyl_coordinator::{Error, Lender};

use super::messages::{self, FromJob, Order, ToJob};
use crate::{host::Host, outcome::Ending, process::spawn, progress::Progress};

/// Silence is counted in this many waits, so that a suspension of the scheduler costs only one.
const WAITS: u32 = 8;

/// Commands a process from any thread, without ever waiting for it.
#[derive(Clone)]
pub struct Leash {
    outbox: Sender<ToJob>,
    child: Arc<Mutex<Child>>,
    is_saving: Arc<AtomicBool>,
}

impl Leash {
    fn send(&self, message: ToJob) {
        // Whoever waits for the process hears of its end.
        drop(self.outbox.send(message));
    }

    pub fn save(&self) {
        self.is_saving.store(true, Relaxed);
        self.send(ToJob::Save);
    }

    pub fn is_saving(&self) -> bool {
        self.is_saving.load(Relaxed)
    }

    /// Has the job saved, and ended with this error.
    pub fn stop(&self, reason: Error) {
        self.send(ToJob::Stop(reason));
    }

    pub fn kill(&self) {
        drop(self.child.lock().kill());
    }
}

/// Dropping it ends the process.
pub struct JobProcess {
    pub leash: Leash,
    pub memory_limit: Option<u64>,
    pub is_fit: bool,
    heard: Receiver<FromJob>,
}

impl JobProcess {
    pub fn start(mut command: Command, lender: &Lender, memory_limit: Option<u64>) -> Result<Self, Failure> {
        let started = UnixStream::pair().and_then(|(ours, theirs)| {
            io::Result::Ok((
                Arc::new(ours),
                command.stdin(OwnedFd::from(theirs)).stdout(Stdio::null()).spawn()?,
            ))
        });
        // It holds the other end, whose closing tells that the process has gone.
        drop(command);
        let (socket, child) = started
            .map_err(|error| Failure::Other(format!("cannot start a process for the job: {error}")))?;
        let ((outbox, outgoing), (hear, heard)) = (mpsc::channel(), mpsc::channel());
        let leash = Leash { outbox, child: Arc::new(Mutex::new(child)), is_saving: Arc::default() };
        let process = Self { leash: leash.clone(), memory_limit, is_fit: true, heard };
        let (loan, writer) = (lender.lend(move |notice| leash.send(ToJob::Notice(notice))), socket.clone());
        process.leash.send(ToJob::Setup(loan.terms(), memory_limit));
        spawn(move || drop(outgoing.iter().try_for_each(|message| messages::write(&*writer, &message))))?;
        spawn(move || {
            let mut reader = BufReader::new(&*socket);
            while let Ok(message) = messages::read(&mut reader) {
                match message {
                    FromJob::Call(call) => loan.call(call),
                    other => drop(hear.send(other)),
                }
            }
        })?;
        Ok(process)
    }

    /// Whether a process that has no job is still there.
    pub fn is_alive(&self) -> bool {
        matches!(self.leash.child.lock().try_wait(), Ok(None))
    }

    pub fn begin(&self, order: Order) {
        self.leash.send(ToJob::Order(order));
    }

    /// Waits for the job's end. Fails if the process has ended first, or has been silent for `patience`.
    pub fn attend(
        &mut self,
        host: &dyn Host,
        patience: Duration,
        mut watch: impl FnMut(Progress),
    ) -> Result<Ending, Failure> {
        self.is_fit = false;
        let mut waits = 0;
        while waits < WAITS {
            let message = self.heard.recv_timeout(patience / WAITS);
            waits = if message.is_ok() { 0 } else { waits + 1 };
            match message {
                Ok(FromJob::Progress(progress)) => watch(progress),
                Ok(FromJob::Saved) => self.leash.is_saving.store(false, Relaxed),
                Ok(FromJob::Say(message)) => host.notice(&message),
                Ok(FromJob::Ended(json, is_fit)) => {
                    self.is_fit = is_fit;
                    return serde_json::from_str(&json)
                        .map_err(|error| Failure::Other(format!("internal error: {error}")));
                }
                Ok(FromJob::Call(_)) | Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(self.cause_of_death()),
            }
        }
        Err(Failure::Other(format!("the job's process has been silent for {patience:?}")))
    }

    fn cause_of_death(&self) -> Failure {
        self.leash.kill();
        match self.leash.child.lock().wait() {
            Ok(status) if status.code() == Some(3) => Failure::Limit("the job has run out of memory".into()),
            Ok(status) if status.signal() == Some(Signal::KILL.as_raw()) => {
                Failure::Other("the job's process was killed, perhaps for lack of memory".into())
            }
            Ok(status) => Failure::Other(format!("the job's process has crashed ({status})")),
            Err(error) => Failure::Other(format!("the job's process is lost: {error}")),
        }
    }
}

impl Drop for JobProcess {
    fn drop(&mut self) {
        self.leash.kill();
        drop(self.leash.child.lock().wait());
    }
}
