//! Runs jobs side by side on one coordinator, each with its own limits and checkpoints.
//!
//! A single command, a batch and a server differ only in where their jobs come from.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
    panic::AssertUnwindSafe,
    pin::pin,
    time::{Duration, Instant},
};

use futures::{
    FutureExt,
    channel::oneshot,
    future::{Either, select},
};
use weyl_coordinator::{Coordinator, Error, Job};
use weyl_protocol::resident_bytes;

use crate::{
    answer::Answer,
    args::Process,
    failure::Failure,
    launch::Launcher,
    output, progress,
    question::Question,
    report::{Report, Subject},
    saver::{Place, Saver},
    signals::Signals,
};

/// Large jobs beyond this many, and one for each computing thread, wait: each holds memory.
const LARGE_JOBS: usize = 16;

/// Whether this process is above a memory limit.
pub fn holds_more_than(limit: Option<u64>) -> bool {
    limit.is_some_and(|limit| resident_bytes().is_some_and(|used| used > limit))
}

struct Running {
    job: Job,
    start: Instant,
    time_limit: Option<Duration>,
    stop: Option<oneshot::Sender<Error>>,
    saver: Option<Saver>,
}

pub struct Scheduler<'a> {
    coordinator: Coordinator,
    process: &'a Process,
    signals: Signals,
    running: RefCell<BTreeMap<u64, Running>>,
    stats_file: Cell<Option<std::fs::File>>,
    report: Cell<Option<Report>>,
}

impl<'a> Scheduler<'a> {
    /// Starts the workers. Their processes stay below `memory_limit`, at the cost of their largest job.
    pub fn start(
        launcher: &mut Launcher,
        process: &'a Process,
        memory_limit: Option<u64>,
    ) -> Result<Self, Failure> {
        let stats_file = Cell::new(process.stats.as_deref().map(output::create).transpose()?);
        let report = process.report.as_deref().map(Report::create).transpose()?;
        launcher.signals.catch_stops()?;
        let coordinator = Coordinator::new(launcher.link(process, memory_limit)?);
        if report.is_some() {
            coordinator.record();
        }
        Ok(Self {
            coordinator,
            process,
            signals: launcher.signals.clone(),
            running: RefCell::default(),
            stats_file,
            report: Cell::new(report),
        })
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
            .map(|place| Saver::open(place, identity, self.process.checkpoint_every))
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
            saver.into_iter().for_each(|saver| {
                saver.close(matches!(
                    result,
                    Err(Failure::Limit(_) | Failure::Other(_)) | Ok(Answer { cut_short: true, .. })
                ))
            });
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
    pub fn describe(&self, id: u64) -> String {
        self.running
            .borrow()
            .get(&id)
            .map_or(String::new(), |running| progress::describe(&running.job, running.start))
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
        tick: impl FnMut() -> Result<(), Error>,
    ) -> Result<T, Failure> {
        self.run_about(work, tick, |_| Subject::default())
    }

    /// As [`Self::run`], with what the report should say of the result.
    pub fn run_about<T>(
        &self,
        work: impl Future<Output = Result<T, Failure>>,
        mut tick: impl FnMut() -> Result<(), Error>,
        subject: impl FnOnce(&T) -> Subject,
    ) -> Result<T, Failure> {
        let result = self.coordinator.run(work.map(Ok), || self.supervise().and_then(|()| tick()));
        let result = result.unwrap_or_else(|error| Err(error.into()));
        let savers = self.running.take().into_values().filter_map(|running| running.saver);
        savers.for_each(|saver| saver.close(true));

        let (recording, stats) = (self.coordinator.take_recording(), self.coordinator.stats());
        if let Some(Err(error)) =
            self.stats_file.take().map(|file| serde_json::to_writer_pretty(file, &stats))
        {
            progress::notice(format!("cannot write the statistics: {error}"));
        }
        if let Some((report, recording)) = self.report.take().zip(recording) {
            let subject = result.as_ref().map_or_else(Subject::failed, subject);
            if let Err(error) = report.write(&stats, &recording, &subject) {
                progress::notice(format!("cannot write the report: {error}"));
            }
        }
        result
    }

    fn supervise(&self) -> Result<(), Error> {
        if self.signals.must_stop() {
            return Err(Error::Interrupted);
        }
        let asked = self.signals.take_save();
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
