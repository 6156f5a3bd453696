//! What the clients' threads and the main thread share. Only jobs that have not ended are in memory.

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    sync::Arc,
    time::Duration,
};

use futures::task::AtomicWaker;
use parking_lot::{Condvar, Mutex};
use weyl_client::{JobId, Outcome, Response, State, Status, Submission};
use weyl_commands::Failure;

use super::{store::Store, wire};
use crate::host::Host;

/// How many ended jobs a listing shows.
const LISTED: usize = 100;
const COMMAND_LENGTH: usize = 80;
const PROGRESS_EVERY: Duration = Duration::from_millis(250);

#[derive(Default)]
struct Jobs {
    last_id: JobId,
    /// Being written to the store.
    arriving: usize,
    queued: BTreeSet<JobId>,
    /// With their progress.
    running: BTreeMap<JobId, String>,
    ended: VecDeque<JobId>,
    /// Results that the disk had no room for. Their jobs run again after a restart.
    unsaved: BTreeMap<JobId, Outcome>,
    /// Each stays until its job has ended: the scheduler may not know the job yet.
    cancellations: BTreeSet<JobId>,
    /// The clients that wait to hear that the server has stopped.
    stoppers: usize,
    stopping: bool,
    closed: bool,
}

pub struct Board {
    pub store: Store,
    /// Wakes the main thread's loop.
    pub waker: AtomicWaker,
    capacity: usize,
    jobs: Mutex<Jobs>,
    changed: Condvar,
    host: Arc<dyn Host>,
}

fn stopped_before_the_end(id: JobId) -> Failure {
    Failure::Other(format!("the server has stopped; job {id} goes on when it is started again"))
}

impl Jobs {
    fn note_ended(&mut self, id: JobId) {
        self.ended.push_back(id);
        self.ended.drain(..self.ended.len().saturating_sub(LISTED));
    }
}

impl Board {
    /// Takes up the jobs that an earlier server left.
    pub fn new(store: Store, capacity: usize, host: Arc<dyn Host>) -> Result<Self, Failure> {
        let mut jobs = Jobs::default();
        for (id, has_ended) in store
            .scan()
            .map_err(|error| Failure::Other(format!("cannot read the state directory: {error}")))?
        {
            jobs.last_id = id;
            if has_ended {
                jobs.note_ended(id);
            } else {
                jobs.queued.insert(id);
            }
        }
        if !jobs.queued.is_empty() {
            host.notice(&format!("took up {} unfinished jobs", jobs.queued.len()));
        }
        Ok(Self {
            store,
            waker: AtomicWaker::new(),
            capacity,
            jobs: Mutex::new(jobs),
            changed: Condvar::new(),
            host,
        })
    }

    pub fn submit(&self, submission: &Submission) -> Result<JobId, Failure> {
        let mut jobs = self.jobs.lock();
        if jobs.stopping || jobs.closed {
            return Err(Failure::Other("the server is stopping".into()));
        }
        if jobs.arriving + jobs.queued.len() + jobs.running.len() >= self.capacity {
            return Err(Failure::Limit(format!(
                "the queue is full: {} jobs wait or run; try again later",
                self.capacity
            )));
        }
        jobs.last_id += 1;
        jobs.arriving += 1;
        let id = jobs.last_id;
        let stored = parking_lot::MutexGuard::unlocked(&mut jobs, || self.store.accept(id, submission));
        jobs.arriving -= 1;
        stored?;
        jobs.queued.insert(id);
        self.waker.wake();
        Ok(id)
    }

    pub fn start_next(&self) -> Option<JobId> {
        let mut jobs = self.jobs.lock();
        jobs.queued.pop_first().inspect(|id| drop(jobs.running.insert(*id, String::new())))
    }

    pub fn finish(&self, id: JobId, outcome: Outcome) {
        let stored = self.store.finish(id, &outcome);
        let mut jobs = self.jobs.lock();
        if let Err(failure) = stored {
            self.host.notice(&format!("{}; it is kept in memory", failure.message()));
            jobs.unsaved.insert(id, outcome);
        }
        jobs.running.remove(&id);
        jobs.cancellations.remove(&id);
        jobs.note_ended(id);
        self.changed.notify_all();
    }

    pub fn cancel(&self, id: JobId) -> Result<(), Failure> {
        let mut jobs = self.jobs.lock();
        if jobs.queued.remove(&id) {
            jobs.running.insert(id, String::new());
            drop(jobs);
            self.finish(id, wire::outcome(Err(Failure::Interrupted)));
        } else if jobs.running.contains_key(&id) {
            jobs.cancellations.insert(id);
            self.changed.wait_while(&mut jobs, |jobs| jobs.running.contains_key(&id) && !jobs.closed);
            if jobs.running.contains_key(&id) {
                return Err(stopped_before_the_end(id));
            }
        } else {
            self.store.submission(id)?;
            return Err(Failure::BadInput(format!("job {id} has already ended")));
        }
        Ok(())
    }

    pub fn cancellations(&self) -> BTreeSet<JobId> {
        self.jobs.lock().cancellations.clone()
    }

    pub fn update_progress(&self, describe: impl Fn(JobId) -> String) {
        self.jobs.lock().running.iter_mut().for_each(|(id, progress)| *progress = describe(*id));
    }

    /// Waits briefly for the job to end. Gives its outcome, or else its progress.
    pub fn poll(&self, id: JobId) -> Result<Response, Failure> {
        let is_active = |jobs: &mut Jobs| jobs.queued.contains(&id) || jobs.running.contains_key(&id);
        let mut jobs = self.jobs.lock();
        self.changed.wait_while_for(&mut jobs, |jobs| is_active(jobs) && !jobs.closed, PROGRESS_EVERY);
        let (active, closed, unsaved) = (is_active(&mut jobs), jobs.closed, jobs.unsaved.get(&id).cloned());
        drop(jobs);
        match (active, closed) {
            (true, true) => Err(stopped_before_the_end(id)),
            (true, false) => Ok(Response::Progress(self.status(id))),
            (false, _) => unsaved.map_or_else(|| self.store.outcome(id), Ok).map(Response::Ended),
        }
    }

    fn status(&self, id: JobId) -> Status {
        let mut status = Status::default();
        let jobs = self.jobs.lock();
        let (queued, progress, unsaved) = (
            jobs.queued.contains(&id),
            jobs.running.get(&id).cloned(),
            jobs.unsaved.get(&id).map(|o| o.status),
        );
        drop(jobs);
        status.id = id;
        status.state = match (queued, &progress) {
            (true, _) => State::Queued,
            (_, Some(_)) => State::Running,
            _ => match unsaved.or_else(|| self.store.status(id).ok()) {
                Some(0) => State::Done,
                Some(code) if code == Failure::Interrupted.status() => State::Cancelled,
                _ => State::Failed,
            },
        };
        status.progress = progress.unwrap_or_default();
        let words = self.store.submission(id).map_or(String::new(), |submission| submission.args.join(" "));
        status.command =
            words.chars().map(|c| if c.is_control() { ' ' } else { c }).take(COMMAND_LENGTH).collect();
        status
    }

    pub fn list(&self) -> Vec<Status> {
        let jobs = self.jobs.lock();
        let ids: BTreeSet<_> =
            jobs.ended.iter().chain(jobs.running.keys()).chain(&jobs.queued).copied().collect();
        drop(jobs);
        ids.into_iter().map(|id| self.status(id)).collect()
    }

    /// Asks the server to stop, and calls `confirm` once its jobs are saved and before it exits.
    pub fn stop<T>(&self, confirm: impl FnOnce() -> T) -> T {
        let mut jobs = self.jobs.lock();
        jobs.stopping = true;
        jobs.stoppers += 1;
        self.changed.wait_while(&mut jobs, |jobs| !jobs.closed);
        let confirmed = parking_lot::MutexGuard::unlocked(&mut jobs, confirm);
        jobs.stoppers -= 1;
        self.changed.notify_all();
        confirmed
    }

    pub fn is_stopping(&self) -> bool {
        self.jobs.lock().stopping
    }

    /// The jobs are saved: tells those who wait.
    pub fn close(&self) {
        self.store.release();
        let mut jobs = self.jobs.lock();
        jobs.closed = true;
        self.changed.notify_all();
        self.changed.wait_while_for(&mut jobs, |jobs| jobs.stoppers > 0, Duration::from_secs(1));
    }
}
