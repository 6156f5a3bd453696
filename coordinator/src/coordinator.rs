//! The event loop.

use std::{
    pin::pin,
    rc::Rc,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    task::{Context, Poll, Wake, Waker},
    thread::{self, Thread},
    time::{Duration, Instant},
};

use weyl_protocol::Link;

use crate::{Job, Options, Recording, Result, Stats, pool::Pool};

/// The longest that the loop goes without calling its watcher.
const TICK: Duration = Duration::from_millis(10);

/// Runs jobs on the workers at the other end of a link.
pub struct Coordinator {
    pool: Rc<Pool>,
}

struct Alarm {
    has_rung: AtomicBool,
    sleeper: Thread,
}

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        self.has_rung.store(true, Relaxed);
        self.sleeper.unpark();
    }
}

impl Coordinator {
    /// A coordinator of the link's workers.
    pub fn new(link: Box<dyn Link>) -> Self {
        Self { pool: Rc::new(Pool::new(link)) }
    }

    /// A handle on which to run algorithms. `input` seeds its random choices, with the options' seed.
    pub fn job(&self, options: Options, input: &[u8]) -> Job {
        Job::new(self.pool.clone(), options, input)
    }

    /// Drives `work` to its end. `watch` is called about every 10 ms, and can stop it with an error.
    pub fn run<T>(
        &self,
        work: impl Future<Output = Result<T>>,
        mut watch: impl FnMut() -> Result<()>,
    ) -> Result<T> {
        let alarm = Arc::new(Alarm { has_rung: AtomicBool::new(true), sleeper: thread::current() });
        let waker = Waker::from(alarm.clone());
        let mut work = pin!(work);
        // Not the link's time, which may be simulated.
        let mut next_tick = Instant::now();
        loop {
            if Instant::now() >= next_tick {
                watch()?;
                next_tick = Instant::now() + TICK;
            }
            if alarm.has_rung.swap(false, Relaxed)
                && let Poll::Ready(result) = work.as_mut().poll(&mut Context::from_waker(&waker))
            {
                return result;
            }
            if self.pool.grant() {
                continue;
            }
            // With no task out, only another thread can bring news, as a server's clients do.
            if self.pool.is_idle() && !alarm.has_rung.load(Relaxed) {
                thread::park_timeout(TICK);
            }
            self.pool.receive(if self.pool.is_idle() || alarm.has_rung.load(Relaxed) {
                Duration::ZERO
            } else {
                TICK
            })?;
        }
    }

    /// The computing threads of all workers.
    pub fn slots(&self) -> usize {
        self.pool.slots()
    }

    /// Between measurements: uses only the first `workers` from now on, and clears the statistics.
    pub fn start_over_with(&self, workers: usize) -> Result<()> {
        self.pool.start_over_with(workers)
    }

    /// Notes the course of the run from now on.
    pub fn record(&self) {
        self.pool.recording.replace(Some(Recording::new(self.pool.workers(), self.pool.now())));
    }

    /// Ends the recording, if there is one.
    pub fn take_recording(&self) -> Option<Recording> {
        self.pool.recording.take().map(|recording| recording.close(self.pool.now()))
    }

    /// What the jobs so far have cost.
    pub fn stats(&self) -> Stats {
        self.pool.stats()
    }
}
