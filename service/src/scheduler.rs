//! Runs jobs side by side on one coordinator, each with its own limits and checkpoints.
//!
//! A single command, a batch and a server differ only in where their jobs come from.

use std::{
    cell::RefCell,
    collections::BTreeMap,
    panic::AssertUnwindSafe,
    pin::pin,
    sync::Arc,
    time::{Duration, Instant},
};

use futures::{
    FutureExt,
    channel::oneshot,
    future::{Either, select},
};
use weyl_commands::{Answer, Failure, Question};
use weyl_coordinator::{Coordinator, Error, Job};

use crate::{
    host::Host,
    process::{describe, holds_more_than},
    saver::{Place, Saver},
};

/// Large jobs beyond this many, and one for each computing thread, wait: each holds memory.
const LARGE_JOBS: usize = 16;

struct Running {
    job: Job,
    start: Instant,
    time_limit: Option<Duration>,
    stop: Option<oneshot::Sender<Error>>,
    saver: Option<Saver>,
}

/// Runs jobs side by side.
pub struct Scheduler {
    coordinator: Coordinator,
    host: Arc<dyn Host>,
    checkpoint_every: Duration,
    running: RefCell<BTreeMap<u64, Running>>,
}

impl Scheduler {
    /// A scheduler of the coordinator's workers.
    pub fn new(coordinator: Coordinator, host: Arc<dyn Host>, checkpoint_every: Duration) -> Self {
        Self { coordinator, host, checkpoint_every, running: RefCell::default() }
    }

    /// The coordinator, for its statistics.
    pub fn coordinator(&self) -> &Coordinator {
        &self.coordinator
    }

    /// Whether to start another job. Large ones have a higher limit of their own, so that small ones pass.
    pub fn has_room(&self) -> bool {
        let running = self.running.borrow();
        let small = running.values().filter(|running| running.job.is_small()).count();
        small < 2 * self.coordinator.slots() && running.len() - small < self.coordinator.slots() + LARGE_JOBS
    }

    /// Starts a job under the number `id`, and gives the future of its answer.
    pub fn execute(
        &self,
        id: u64,
        question: Question,
        place: Option<Place>,
    ) -> impl Future<Output = Result<Answer, Failure>> {
        let Question { command, settings, inputs, identity } = question;
        let job = self.coordinator.job(settings.options(), &identity);
        let (stop, stopped) = oneshot::channel();
        let admitted = place
            .map(|place| Saver::open(place, identity, self.checkpoint_every, self.host.clone()))
            .transpose()
            .map(|saver| {
                saver.iter().for_each(|saver| job.remember_in(saver.memo.clone()));
                let running = Running {
                    job: job.clone(),
                    start: Instant::now(),
                    time_limit: settings.time_limit,
                    stop: Some(stop),
                    saver,
                };
                self.running.borrow_mut().insert(id, running);
            });
        async move {
            admitted?;
            let result =
                match select(stopped, pin!(AssertUnwindSafe(command.answer(inputs, &job)).catch_unwind()))
                    .await
                {
                    Either::Left((reason, _)) => Err(reason.unwrap_or(Error::Interrupted).into()),
                    Either::Right((result, _)) => result
                        .unwrap_or_else(|_| Err(Failure::Other("internal error: the job panicked".into()))),
                };
            let saver = self.running.borrow_mut().remove(&id).and_then(|running| running.saver);
            let ending = result.as_ref().map_err(Failure::clone).and_then(Answer::completeness);
            saver
                .into_iter()
                .for_each(|saver| saver.close(matches!(ending, Err(Failure::Limit(_) | Failure::Other(_)))));
            result
        }
    }

    /// Makes a job end with this error.
    pub fn stop(&self, id: u64, reason: Error) {
        if let Some(stop) = self.running.borrow_mut().get_mut(&id).and_then(|running| running.stop.take()) {
            // It may have ended by itself just now.
            let _ = stop.send(reason);
        }
    }

    /// How far a job has come.
    pub fn progress(&self, id: u64) -> String {
        self.running.borrow().get(&id).map_or(String::new(), |running| describe(&running.job, running.start))
    }

    /// Stops the job if this process holds more than `limit`.
    pub fn enforce_memory(&self, id: u64, limit: Option<u64>) {
        if holds_more_than(limit) {
            self.stop(id, weyl_engine::Error::OutOfMemory.into());
        }
    }

    /// Drives `work` to its end, calling `tick` about every 10 ms. If that fails, or a signal or a lost
    /// worker cuts the run short, every running job is saved.
    pub fn run<T>(
        &self,
        work: impl Future<Output = Result<T, Failure>>,
        mut tick: impl FnMut() -> Result<(), Error>,
    ) -> Result<T, Failure> {
        let result = self.coordinator.run(work.map(Ok), || self.supervise().and_then(|()| tick()));
        let savers = self.running.take().into_values().filter_map(|running| running.saver);
        savers.for_each(|saver| saver.close(true));
        result?
    }

    fn supervise(&self) -> Result<(), Error> {
        if self.host.must_stop() {
            return Err(Error::Interrupted);
        }
        let asked = self.host.take_save();
        for running in self.running.borrow_mut().values_mut() {
            running
                .saver
                .iter_mut()
                .for_each(|saver| if asked { saver.save_aloud() } else { saver.save_if_due() });
            if running.time_limit.take_if(|limit| running.start.elapsed() > *limit).is_some()
                && !running.job.wrap_up()
                && let Some(stop) = running.stop.take()
            {
                let _ = stop.send(Error::TimeLimit);
            }
        }
        Ok(())
    }
}
