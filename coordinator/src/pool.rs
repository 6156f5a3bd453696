//! The workers' computing threads as slots, and the fair choice of who gets the next one.

use std::{
    cell::{Cell, LazyCell, RefCell},
    rc::Rc,
    time::Duration,
};

use futures::channel::{mpsc, oneshot};
use rustc_hash::FxHashMap;
use weyl_protocol::{Link, Reply, Request, TaskId, TaskResult, Traffic};

use crate::{
    Error, Recording, Result, Stats, WorkerStats,
    account::{Account, SMALL_JOB},
    recording::Activity,
};

/// When every slot has been busy with one task for this long, a small job gets a spare thread.
const LONG_TASK: Duration = Duration::from_millis(250);

/// The `threads` of a slot on a worker's spare thread, which takes none of the others.
const SPARE: usize = 0;

/// For each worker, the number of sheets in its copy of a basis, if it has one.
pub(crate) type Copies = RefCell<Vec<Option<usize>>>;

/// Who asks for a slot.
#[derive(Clone)]
pub(crate) struct Claim {
    pub job: Rc<Account>,
    pub line: Rc<Account>,
    pub copies: Rc<Copies>,
    /// Takes a place behind a running task, if no thread is free.
    pub may_queue: bool,
}

/// The right to start one task on a worker. Dropping it unused gives it back.
pub(crate) struct Slot {
    pub worker: usize,
    /// This slot and its share of the worker's idle ones, or [`SPARE`].
    pub threads: usize,
    /// The slots that it takes: all of its worker's in a team.
    held: usize,
    is_in_team: bool,
    claim: Claim,
    taken: Rc<Vec<Cell<usize>>>,
}

impl Slot {
    /// The most work that a task may spend here.
    pub fn budget(&self) -> u64 {
        if self.threads == SPARE { SMALL_JOB } else { u64::MAX }
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.taken[self.worker].update(|taken| taken - self.held);
        self.claim.job.running.update(|running| running - 1);
    }
}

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

    /// The workers that have no task.
    pub fn idle_workers(&self) -> Vec<usize> {
        (0..self.workers()).filter(|worker| self.taken[*worker].get() == 0).collect()
    }

    /// Makes a team of at most `most` whole workers, from the first slot's and idle ones, if there can be one.
    pub fn recruit(&self, mut first: Slot, most: usize) -> Vec<Slot> {
        let (mut idle, claim) = (self.idle_workers(), first.claim.clone());
        if most < 2 || idle.is_empty() || first.held != 1 || self.taken[first.worker].get() != 1 {
            return vec![first];
        }
        idle.sort_by_key(|worker| std::cmp::Reverse(claim.copies.borrow()[*worker]));
        idle.truncate(most - 1);
        let whole = |worker: usize| {
            self.taken[worker].set(self.threads[worker]);
            self.threads[worker]
        };
        first.held = whole(first.worker);
        (first.threads, first.is_in_team) = (first.held, true);
        claim.job.running.update(|running| running + idle.len());
        let recruit = |worker| {
            let held = whole(worker);
            Slot {
                worker,
                threads: held,
                held,
                is_in_team: true,
                claim: claim.clone(),
                taken: self.taken.clone(),
            }
        };
        [first].into_iter().chain(idle.into_iter().map(recruit)).collect()
    }

    fn team_members(&self) -> Vec<usize> {
        self.running
            .borrow()
            .values()
            .filter(|task| task.slot.is_in_team)
            .map(|task| task.slot.worker)
            .collect()
    }

    /// Makes every team give its workers back, so that they can be shared out anew.
    fn disband(&self) {
        let leads_a_team = |(task, running): (&TaskId, &Running)| running.listener.is_some().then_some(*task);
        let firsts: Vec<_> = self.running.borrow().iter().filter_map(leads_a_team).collect();
        firsts.into_iter().for_each(|task| self.ask_to_yield(task));
    }

    fn free(&self, worker: usize) -> usize {
        self.threads[worker].saturating_sub(self.taken[worker].get())
    }

    /// Hands out free slots. Returns whether any was.
    ///
    /// The job that holds the fewest goes first, then the one that has had the least work, and within
    /// a job the line that has. It gets the worker whose copy of its basis is the most complete.
    pub fn grant(&self) -> bool {
        let mut waiting = self.waiting.borrow_mut();
        waiting.retain(|(_, sender)| !sender.is_canceled());
        let (mut granted, in_teams) = (Vec::new(), LazyCell::new(|| self.team_members()));
        let precedence = |claim: &Claim| (claim.job.running.get(), claim.job.work.get(), claim.line.debt());
        while let Some(next) = (0..waiting.len()).min_by_key(|i| precedence(&waiting[*i].0)) {
            let Claim { copies, may_queue, .. } = waiting[next].0.clone();
            let room = |worker: usize| match may_queue && !in_teams.contains(&worker) {
                true => (2 * self.threads[worker]).saturating_sub(self.taken[worker].get()),
                false => self.free(worker),
            };
            let free = (0..self.workers()).rev().filter(|worker| room(*worker) > 0);
            let Some(worker) = free.max_by_key(|worker| (room(*worker), copies.borrow()[*worker])) else {
                let claim = &waiting[next].0;
                self.disband();
                let is_starved =
                    granted.is_empty() && claim.job.running.get() == 0 && claim.job.work.get() < SMALL_JOB;
                let Some(worker) = is_starved.then(|| self.spare_thread()).flatten() else { break };
                let (claim, sender) = waiting.remove(next);
                claim.job.running.set(1);
                let _ = sender.send(Slot {
                    worker,
                    threads: SPARE,
                    held: 0,
                    is_in_team: false,
                    claim,
                    taken: self.taken.clone(),
                });
                return true;
            };
            let (claim, sender) = waiting.remove(next);
            self.taken[worker].update(|taken| taken + 1);
            claim.job.running.update(|running| running + 1);
            granted.push((
                Slot { worker, threads: 1, held: 1, is_in_team: false, claim, taken: self.taken.clone() },
                sender,
            ));
        }
        let any = !granted.is_empty();
        for (mut slot, sender) in granted {
            slot.threads += self.free(slot.worker) / self.taken[slot.worker].get();
            // A slot that nobody takes is dropped, and so given back.
            let _ = sender.send(slot);
        }
        any
    }

    /// A worker whose spare thread is free, if no slot can be expected soon.
    fn spare_thread(&self) -> Option<usize> {
        let (running, now) = (self.running.borrow(), self.now());
        let long = running.values().filter(|task| task.slot.threads != SPARE && now - task.since > LONG_TASK);
        let is_free = |worker: &usize| {
            running.values().all(|task| task.slot.threads != SPARE || task.slot.worker != *worker)
        };
        (long.map(|task| task.slot.held).sum::<usize>() >= self.slots())
            .then(|| (0..self.workers()).find(is_free))
            .flatten()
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
