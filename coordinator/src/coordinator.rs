//! The event loop.

use std::{
    pin::pin,
    rc::Rc,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::Receiver,
    },
    task::{Context, Poll, Wake, Waker},
    thread::{self, ThreadId},
    time::{Duration, Instant},
};

use weyl_protocol::{Bell, Link};

use crate::{
    Job, Options, Recording, Result, Stats,
    pool::{Caller, Lender, Notice, Pool, Terms, Vacant},
};

/// The longest that the loop goes without calling its watcher.
const TICK: Duration = Duration::from_millis(10);

/// Runs jobs on the workers at the other end of a link.
pub struct Coordinator {
    pool: Rc<Pool>,
}

/// What a coordinator has to lend.
pub enum Workers {
    /// Those at the other end of a link.
    Linked(Box<dyn Link + Send>),
    /// The right to use this many threads. Each borrower brings its own.
    Threads(usize),
}

struct Alarm {
    has_rung: AtomicBool,
    sleeper: ThreadId,
    bell: Bell,
}

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        self.has_rung.store(true, Relaxed);
        if thread::current().id() != self.sleeper {
            (self.bell)();
        }
    }
}

impl Coordinator {
    /// A coordinator of the link's workers.
    pub fn new(link: Box<dyn Link>) -> Self {
        Self { pool: Rc::new(Pool::new(link)) }
    }

    /// A coordinator that only lends.
    pub fn lending(workers: Workers, is_recorded: bool) -> (Self, Lender) {
        let (coordinator, is_relayed) = match workers {
            Workers::Linked(link) => (Self::new(link), true),
            Workers::Threads(threads) => (Self::new(Box::new(Vacant::new(vec![threads]))), false),
        };
        if is_recorded {
            coordinator.record();
        }
        let lender = coordinator.pool.lender(is_relayed);
        (coordinator, lender)
    }

    /// A coordinator that borrows from a [`Lender`]. It needs a worker of its `own` unless the terms relay.
    /// Its [bell](Self::bell) must ring after each notice.
    pub fn borrowing(
        terms: Terms,
        own: Option<Box<dyn Link>>,
        caller: Caller,
        notices: Receiver<Notice>,
    ) -> Self {
        let link = own.unwrap_or_else(|| Box::new(Vacant::new(terms.threads.clone())));
        Self { pool: Rc::new(Pool::borrowing(link, terms, caller, notices)) }
    }

    /// Makes [`Self::run`] look for news at once. It is for the thread that calls this.
    pub fn bell(&self) -> Bell {
        self.pool.bell()
    }

    /// The resident memory of the largest worker rank.
    pub fn worker_bytes(&self) -> Option<u64> {
        self.pool.worker_bytes()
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
        let alarm = Arc::new(Alarm {
            has_rung: AtomicBool::new(true),
            sleeper: thread::current().id(),
            bell: self.bell(),
        });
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
            self.pool.receive(if alarm.has_rung.load(Relaxed) { Duration::ZERO } else { TICK })?;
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
