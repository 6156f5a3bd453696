//! Watches a running job: limits, interrupts and the progress line.

use std::{
    io::{self, IsTerminal, Write},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use signal_hook::{consts::SIGINT, flag};
use weyl_coordinator::{Error, Job};
use weyl_protocol::resident_bytes;

use crate::{args::Settings, failure::Failure};

const REDRAW: Duration = Duration::from_millis(250);
const ERASE_LINE: &str = "\r\x1b[K";

pub struct Watch {
    start: Instant,
    time_limit: Option<Duration>,
    memory_limit: Option<u64>,
    interrupted: Arc<AtomicBool>,
    on_terminal: bool,
    /// When the progress line was last drawn.
    drawn: Option<Instant>,
}

impl Watch {
    pub fn new(settings: &Settings) -> Result<Self, Failure> {
        let interrupted = Arc::new(AtomicBool::new(false));
        // A second interrupt ends the process at once, in case the first finds nobody looking.
        flag::register_conditional_shutdown(SIGINT, Failure::Interrupted.status(), interrupted.clone())
            .and_then(|_| flag::register(SIGINT, interrupted.clone()))
            .map_err(|error| Failure::Other(format!("cannot handle signals: {error}")))?;
        let Settings { time_limit, memory_limit, .. } = *settings;
        Ok(Self {
            start: Instant::now(),
            time_limit,
            memory_limit,
            interrupted,
            on_terminal: io::stderr().is_terminal(),
            drawn: None,
        })
    }

    /// Fails if the job must stop.
    pub fn check(&mut self, job: &Job) -> Result<(), Error> {
        if self.interrupted.load(Relaxed) {
            return Err(Error::Interrupted);
        }
        if self.time_limit.is_some_and(|limit| self.start.elapsed() > limit) {
            return Err(Error::TimeLimit);
        }
        if self.memory_limit.is_some_and(|limit| resident_bytes().is_some_and(|used| used > limit)) {
            return Err(weyl_engine::Error::OutOfMemory.into());
        }
        if self.on_terminal && self.drawn.unwrap_or(self.start).elapsed() > REDRAW {
            self.drawn = Some(Instant::now());
            // Progress is a courtesy: a terminal that has gone must not end the job.
            let _ = write!(io::stderr(), "{ERASE_LINE}{}", self.progress(job));
        }
        Ok(())
    }

    fn progress(&self, job: &Job) -> String {
        let standing = job.standing();
        let primes = if job.primes() > 0 { format!(", {} primes", job.primes()) } else { String::new() };
        let memory = resident_bytes().map_or(String::new(), |bytes| format!(", {} MB", bytes >> 20));
        let seconds = self.start.elapsed().as_secs_f64();
        format!(
            "degree {}, {} pairs left, basis {}{primes}, {seconds:.1} s{memory}",
            standing.degree, standing.pairs, standing.elements
        )
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        if self.drawn.is_some() {
            let _ = write!(io::stderr(), "{ERASE_LINE}");
        }
    }
}
