//! The workers' computing threads as slots, and the tasks that hold them.

mod sharing;
mod slot;

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    time::Duration,
};

use futures::channel::{mpsc, oneshot};
use rustc_hash::FxHashMap;
use weyl_protocol::{Link, Reply, Request, TaskId, TaskResult, Traffic};

use crate::{Error, Recording, Result, Stats, WorkerStats, recording::Activity};
pub(crate) use slot::{Claim, Slot};

struct Running {
    slot: Slot,
    reply: oneshot::Sender<TaskResult>,
    since: Duration,
    /// The work that has been accounted for.
    work: u64,
    /// For the first member of a team: who hears its reports, and whether it has been asked to yield.
    listener: Option<mpsc::UnboundedSender<TaskResult>>,
    is_yielding: bool,
}

impl Running {
    /// Brings the accounts up to this much work.
    fn charge(&mut self, work: u64, stats: &mut WorkerStats) {
        let more = work - std::mem::replace(&mut self.work, work);
        stats.work += more;
        [&self.slot.claim.job, &self.slot.claim.line]
            .iter()
            .for_each(|account| account.work.update(|total| total + more));
    }
}

pub(crate) struct Pool {
    link: RefCell<Box<dyn Link>>,
    threads: Vec<usize>,
    /// The workers in use, which are the first ones.
    active: Cell<usize>,
    /// The time and the traffic at which the statistics start.
    since: RefCell<(Duration, Vec<Traffic>)>,
    taken: Rc<Vec<Cell<usize>>>,
    waiting: RefCell<Vec<(Claim, oneshot::Sender<Slot>)>>,
    running: RefCell<FxHashMap<TaskId, Running>>,
    next_id: Cell<u64>,
    /// The F4 runs under way, over all jobs.
    pub runs: Cell<usize>,
    /// The first failure of the link. Sends cannot report it, since destructors send too.
    failure: RefCell<Option<Error>>,
    stats: RefCell<Vec<WorkerStats>>,
    waited: Cell<Duration>,
    pub recording: RefCell<Option<Recording>>,
}

impl Pool {
    pub fn new(link: Box<dyn Link>) -> Self {
        let threads = link.threads();
        Self {
            active: Cell::new(threads.len()),
            since: RefCell::new((link.now(), link.traffic())),
            link: RefCell::new(link),
            taken: Rc::new(vec![Cell::new(0); threads.len()]),
            stats: RefCell::new(
                threads.iter().map(|&threads| WorkerStats { threads, ..Default::default() }).collect(),
            ),
            threads,
            waiting: RefCell::default(),
            running: RefCell::default(),
            next_id: Cell::new(0),
            runs: Cell::new(0),
            failure: RefCell::default(),
            waited: Cell::default(),
            recording: RefCell::default(),
        }
    }

    /// Waits for cancelled tasks, then uses only the first `workers` and clears the statistics.
    pub fn start_over_with(&self, workers: usize) -> Result<()> {
        while !self.running.borrow().is_empty() {
            self.receive(Duration::from_secs(1))?;
        }
        self.active.set(workers.clamp(1, self.threads.len()));
        self.stats
            .borrow_mut()
            .iter_mut()
            .for_each(|stats| *stats = WorkerStats { threads: stats.threads, ..Default::default() });
        self.since.replace((self.now(), self.link.borrow().traffic()));
        self.waited.take();
        Ok(())
    }

    pub fn workers(&self) -> usize {
        self.active.get()
    }

    pub fn slots(&self) -> usize {
        self.threads[..self.workers()].iter().sum()
    }

    pub fn now(&self) -> Duration {
        self.link.borrow().now()
    }

    /// Notes an event with its time, if the run is being recorded.
    pub fn record(&self, note: impl FnOnce(&mut Recording, Duration)) {
        if let Some(recording) = &mut *self.recording.borrow_mut() {
            note(recording, self.now());
        }
    }

    pub fn fresh_id(&self) -> u64 {
        self.next_id.replace(self.next_id.get() + 1)
    }

    pub fn send(&self, worker: usize, request: Request) {
        if let Err(error) = self.link.borrow_mut().send(worker, request) {
            self.failure.borrow_mut().get_or_insert(error.into());
        }
    }

    /// Waits for a slot.
    pub async fn acquire(&self, claim: Claim) -> Result<Slot> {
        let (sender, receiver) = oneshot::channel();
        self.waiting.borrow_mut().push((claim, sender));
        receiver.await.map_err(|_| Error::Interrupted)
    }

    /// Sends the request that starts task `id`. Dropping the future cancels the task.
    pub fn start(
        self: &Rc<Self>,
        slot: Slot,
        id: TaskId,
        activity: Activity,
        request: Request,
    ) -> impl Future<Output = Result<TaskResult>> + use<> {
        struct CancelOnDrop(Rc<Pool>, TaskId);
        impl Drop for CancelOnDrop {
            fn drop(&mut self) {
                self.0.cancel(self.1);
            }
        }
        let (reply, receiver) = oneshot::channel();
        self.stats.borrow_mut()[slot.worker].requests += 1;
        self.record(|recording, now| {
            let is_ahead = |task: &&Running| task.slot.worker == slot.worker && task.slot.held > 0;
            if slot.held > 0
                && self.running.borrow().values().filter(is_ahead).count() >= self.threads[slot.worker]
            {
                recording.queue(slot.worker, id, activity);
            } else {
                recording.begin(slot.worker, id, activity, slot.threads, now);
            }
        });
        self.send(slot.worker, request);
        self.running.borrow_mut().insert(
            id,
            Running { slot, reply, since: self.now(), work: 0, listener: None, is_yielding: false },
        );
        let guard = CancelOnDrop(self.clone(), id);
        async move {
            let _guard = guard;
            receiver.await.map_err(|_| Error::Interrupted)
        }
    }

    /// Ends a task early, if it still runs.
    pub fn cancel(&self, task: TaskId) {
        if let Some(running) = self.running.borrow().get(&task) {
            self.send(running.slot.worker, Request::Cancel(task));
        }
    }

    /// Passes on the reports of a team's first member.
    pub fn listen_to(&self, task: TaskId, listener: mpsc::UnboundedSender<TaskResult>) {
        self.running.borrow_mut().entry(task).and_modify(|running| running.listener = Some(listener));
    }

    /// Makes the team whose first member has this task stop after its present round.
    pub fn ask_to_yield(&self, task: TaskId) {
        if let Some(running) = self.running.borrow_mut().get_mut(&task).filter(|running| !running.is_yielding)
        {
            running.is_yielding = true;
            self.send(running.slot.worker, Request::Yield(task));
        }
    }

    /// Whether no worker has a task.
    pub fn is_idle(&self) -> bool {
        self.running.borrow().is_empty()
    }

    /// Waits up to `timeout` for a reply, and wakes whoever waits for it.
    pub fn receive(&self, timeout: Duration) -> Result<()> {
        if let Some(failure) = self.failure.borrow().clone() {
            return Err(failure);
        }
        let before = self.now();
        let received = self.link.borrow_mut().receive(timeout)?;
        self.waited.update(|waited| waited + (self.now() - before));
        match received {
            None => {}
            Some((worker, Reply::Lost(fault))) => return Err(Error::from_worker(worker, fault)),
            Some((worker, Reply::Progress { id, work, result })) => {
                if let Some(running) = self.running.borrow_mut().get_mut(&id) {
                    running.charge(work, &mut self.stats.borrow_mut()[worker]);
                    // Nobody listens to a cancelled team.
                    let _ = running.listener.as_ref().map(|listener| listener.unbounded_send(result));
                }
            }
            Some((worker, Reply::Done { id, work, busy, result })) => {
                let running = self.running.borrow_mut().remove(&id);
                let mut running =
                    running.ok_or_else(|| Error::Broken(format!("task {id} was answered twice")))?;
                let stats = &mut self.stats.borrow_mut()[worker];
                running.charge(work, stats);
                stats.busy_seconds += busy.as_secs_f64() * running.slot.held.max(1) as f64;
                // Nobody waits for a cancelled task.
                let is_wanted = running.reply.send(result).is_ok();
                self.record(|recording, now| recording.end(worker, id, busy, is_wanted, now));
            }
        }
        Ok(())
    }

    pub fn stats(&self) -> Stats {
        let (start, earlier) = &*self.since.borrow();
        let seconds = (self.now() - *start).as_secs_f64();
        let mut workers = self.stats.borrow()[..self.workers()].to_vec();
        for (worker, (traffic, earlier)) in
            workers.iter_mut().zip(self.link.borrow().traffic().iter().zip(earlier))
        {
            worker.idle_seconds = (seconds - worker.busy_seconds / worker.threads as f64).max(0.0);
            (worker.bytes_sent, worker.bytes_received) =
                (traffic.sent - earlier.sent, traffic.received - earlier.received);
        }
        Stats { seconds, coordinator_busy_seconds: seconds - self.waited.get().as_secs_f64(), workers }
    }
}
