//! What the clients' threads and the main thread share. Only jobs that have not ended are in memory.

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    io::{Cursor, Read},
    sync::{Arc, OnceLock},
    time::{Duration, Instant},
};

use futures::task::AtomicWaker;
use parking_lot::{Condvar, Mutex};
use weyl_client::{JobId, State, Status, Submission};
use weyl_commands::Failure;

use super::store::{NoResult, Store};
use crate::{
    host::Host,
    outcome::{self, Ending},
};

/// How many ended jobs a listing shows.
const LISTED: usize = 100;
const COMMAND_LENGTH: usize = 80;
const PROGRESS_EVERY: Duration = Duration::from_millis(250);
/// Jobs that were running when a server died start this far apart, so that another death is seldom blamed on two.
const SUSPECTS_APART: Duration = Duration::from_secs(3);
/// How the refusals begin that a restart will mend.
pub const STOPPED: &str = "the server has stopped";

/// An outcome, to be read.
pub type Json = Box<dyn Read>;

#[derive(Default)]
struct Jobs {
    last_id: JobId,
    /// Being written to the store.
    arriving: usize,
    /// The tokens among them.
    tokens: BTreeSet<String>,
    queued: BTreeSet<JobId>,
    /// Those that were running when a server died, and the last to start again.
    suspects: BTreeSet<JobId>,
    on_trial: Option<(JobId, Instant)>,
    /// Those whose garbled results have been computed again.
    repeated: BTreeSet<JobId>,
    /// With their progress.
    running: BTreeMap<JobId, String>,
    ended: VecDeque<JobId>,
    /// The status and the JSON of results that the disk had no room for. Their jobs run again after a restart.
    unsaved: BTreeMap<JobId, (i32, Arc<[u8]>)>,
    /// Each stays until its job has ended: the scheduler may not know the job yet.
    cancellations: BTreeSet<JobId>,
    /// The clients that wait to hear that the server has stopped.
    stoppers: usize,
    stopping: bool,
    closed: bool,
}

pub struct Board {
    pub store: Store,
    /// Wakes the main thread's loop, once that runs.
    pub waker: OnceLock<Arc<AtomicWaker>>,
    capacity: usize,
    jobs: Mutex<Jobs>,
    changed: Condvar,
    host: Arc<dyn Host>,
}

fn stopped_before_the_end(id: JobId) -> Failure {
    Failure::Other(format!("{STOPPED}; job {id} goes on when it is started again"))
}

impl Jobs {
    fn is_active(&self, id: JobId) -> bool {
        self.queued.contains(&id) || self.running.contains_key(&id)
    }

    fn note_ended(&mut self, id: JobId) {
        self.ended.push_back(id);
        self.ended.drain(..self.ended.len().saturating_sub(LISTED));
    }
}

impl Board {
    /// Takes up the jobs that an earlier server left.
    pub fn new(store: Store, capacity: usize, host: Arc<dyn Host>) -> Result<Self, Failure> {
        let mut jobs = Jobs { last_id: store.last_number(), ..Jobs::default() };
        for (id, has_ended) in store
            .scan()
            .map_err(|error| Failure::Other(format!("cannot read the state directory: {error}")))?
        {
            if has_ended {
                jobs.note_ended(id);
            } else {
                jobs.queued.insert(id);
                jobs.suspects.extend((store.starts(id) > 0).then_some(id));
            }
        }
        if !jobs.queued.is_empty() {
            host.notice(&format!("took up {} unfinished jobs", jobs.queued.len()));
        }
        Ok(Self {
            store,
            waker: OnceLock::new(),
            capacity,
            jobs: Mutex::new(jobs),
            changed: Condvar::new(),
            host,
        })
    }

    fn wake(&self) {
        self.waker.get().into_iter().for_each(|waker| waker.wake());
    }

    /// Under other `settings` of the server, a token names another job.
    pub fn submit(&self, submission: &Submission, settings: &str) -> Result<JobId, Failure> {
        let Some(token) = &submission.token else { return self.enqueue(submission, None) };
        let token = &format!("{settings}\n{token}");
        self.changed.wait_while(&mut self.jobs.lock(), |jobs| !jobs.tokens.insert(token.clone()));
        let has_not_failed = |id: &JobId| !matches!(self.state(*id).0, State::Failed | State::Cancelled);
        let id = self
            .store
            .twin(submission, token)
            .filter(has_not_failed)
            .map_or_else(|| self.enqueue(submission, Some(token)), Ok);
        self.jobs.lock().tokens.remove(token);
        self.changed.notify_all();
        id
    }

    fn enqueue(&self, submission: &Submission, token: Option<&str>) -> Result<JobId, Failure> {
        let mut jobs = self.jobs.lock();
        if jobs.stopping || jobs.closed {
            return Err(Failure::Other(format!("{STOPPED} taking jobs")));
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
        let stored =
            parking_lot::MutexGuard::unlocked(&mut jobs, || self.store.accept(id, submission, token));
        jobs.arriving -= 1;
        stored?;
        jobs.queued.insert(id);
        self.wake();
        Ok(id)
    }

    pub fn start_next(&self) -> Option<JobId> {
        let mut jobs = self.jobs.lock();
        let is_trying =
            jobs.on_trial.is_some_and(|(id, since)| jobs.is_active(id) && since.elapsed() < SUSPECTS_APART);
        let id = *jobs.queued.iter().find(|id| !(is_trying && jobs.suspects.contains(id)))?;
        if jobs.suspects.remove(&id) {
            jobs.on_trial = Some((id, Instant::now()));
        }
        jobs.queued.remove(&id);
        jobs.running.insert(id, String::new());
        Some(id)
    }

    /// Leaves a job that has no thread for later.
    pub fn put_back(&self, id: JobId) {
        let mut jobs = self.jobs.lock();
        jobs.running.remove(&id);
        jobs.queued.insert(id);
    }

    pub fn finish(&self, id: JobId, outcome: Ending) {
        let unsaved = self.store.finish(id, &outcome).err().map(|failure| {
            self.host.notice(&format!("{}; it is kept in memory", failure.message()));
            (id, (outcome.status, serde_json::to_vec(&outcome).unwrap_or_default().into()))
        });
        let mut jobs = self.jobs.lock();
        jobs.unsaved.extend(unsaved);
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
            self.finish(id, outcome::failed(Failure::Interrupted));
        } else if jobs.running.contains_key(&id) {
            jobs.cancellations.insert(id);
            self.wake();
            self.changed.wait_while(&mut jobs, |jobs| jobs.running.contains_key(&id) && !jobs.closed);
            if jobs.running.contains_key(&id) {
                return Err(stopped_before_the_end(id));
            }
        } else {
            drop(jobs);
            self.store.submission(id)?;
            return Err(Failure::BadInput(format!("job {id} has already ended")));
        }
        Ok(())
    }

    pub fn cancellations(&self) -> BTreeSet<JobId> {
        self.jobs.lock().cancellations.clone()
    }

    pub fn note_progress(&self, id: JobId, progress: String) {
        self.jobs.lock().running.entry(id).and_modify(|noted| *noted = progress);
    }

    /// Drops a job from the listing, unless it is active. Returns whether its files may go.
    pub fn forget(&self, id: JobId) -> bool {
        let mut jobs = self.jobs.lock();
        jobs.ended.retain(|ended| *ended != id);
        !jobs.is_active(id) && !jobs.closed
    }

    /// The status and the JSON of an ended job; or `None` if its result is garbled, and is now computed again.
    fn result(&self, id: JobId) -> Result<Option<(i32, Json)>, Failure> {
        if let Some((status, json)) = self.jobs.lock().unsaved.get(&id).cloned() {
            return Ok(Some((status, Box::new(Cursor::new(json)))));
        }
        match self.store.result(id) {
            Ok((status, json)) => Ok(Some((status, Box::new(json)))),
            Err(NoResult::Failed(failure)) => Err(failure),
            Err(NoResult::Garbled(failure)) => {
                let mut jobs = self.jobs.lock();
                if jobs.is_active(id) {
                    return Ok(None);
                } else if !jobs.repeated.insert(id) {
                    return Err(failure);
                }
                jobs.ended.retain(|ended| *ended != id);
                jobs.queued.insert(id);
                drop(jobs);
                self.host.notice(&format!("{}; it is computed again", failure.message()));
                Ok(None)
            }
        }
    }

    /// Waits briefly for the job to end, and gives its outcome as JSON if it has.
    pub fn poll(&self, id: JobId) -> Result<Option<Json>, Failure> {
        let mut jobs = self.jobs.lock();
        self.changed.wait_while_for(&mut jobs, |jobs| jobs.is_active(id) && !jobs.closed, PROGRESS_EVERY);
        let (active, closed) = (jobs.is_active(id), jobs.closed);
        drop(jobs);
        match (active, closed) {
            (true, true) => Err(stopped_before_the_end(id)),
            (true, false) => Ok(None),
            (false, _) => Ok(self.result(id)?.map(|(_, json)| json)),
        }
    }

    /// The state of a job, and its progress.
    fn state(&self, id: JobId) -> (State, String) {
        let jobs = self.jobs.lock();
        if let Some(progress) = jobs.running.get(&id) {
            return (State::Running, progress.clone());
        }
        let is_queued = jobs.queued.contains(&id);
        drop(jobs);
        let state = match if is_queued { Ok(None) } else { self.result(id) } {
            Ok(None) => State::Queued,
            Ok(Some((0, _))) => State::Done,
            Ok(Some((status, _))) if status == Failure::Interrupted.status() => State::Cancelled,
            _ => State::Failed,
        };
        (state, String::new())
    }

    pub fn status(&self, id: JobId) -> Status {
        let mut status = Status::default();
        (status.id, (status.state, status.progress)) = (id, self.state(id));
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

    /// Asks the server to stop, and calls `confirm` once its jobs are saved and before it exits. Until then it
    /// calls `meanwhile` a few times a second.
    pub fn stop<T>(&self, meanwhile: impl Fn(), confirm: impl FnOnce() -> T) -> T {
        let mut jobs = self.jobs.lock();
        jobs.stopping = true;
        jobs.stoppers += 1;
        while self.changed.wait_while_for(&mut jobs, |jobs| !jobs.closed, PROGRESS_EVERY).timed_out() {
            parking_lot::MutexGuard::unlocked(&mut jobs, &meanwhile);
        }
        let confirmed = parking_lot::MutexGuard::unlocked(&mut jobs, confirm);
        jobs.stoppers -= 1;
        self.changed.notify_all();
        confirmed
    }

    /// Notes that the jobs which were running are not why the server ends.
    pub fn acquit(&self) {
        let running: Vec<_> = self.jobs.lock().running.keys().copied().collect();
        running.into_iter().for_each(|id| self.store.note_starts(id, 0));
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
