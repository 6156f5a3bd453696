//! The progress line, and notices on standard error.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    time::{Duration, Instant},
};

use weyl_coordinator::Job;
use weyl_protocol::resident_bytes;

const REDRAW: Duration = Duration::from_millis(250);
const ERASE_LINE: &str = "\r\x1b[K";

/// Tells the user something beside the result. A terminal that has gone must not end the job.
pub fn notice(message: impl Display) {
    let erase = if io::stderr().is_terminal() { ERASE_LINE } else { "" };
    let _ = writeln!(io::stderr(), "{erase}weyl: {message}");
}

/// How far a job that started at `start` has come.
pub fn describe(job: &Job, start: Instant) -> String {
    let (standing, seconds) = (job.standing(), start.elapsed().as_secs_f64());
    let primes = if job.primes() > 0 { format!(", {} primes", job.primes()) } else { String::new() };
    let memory = resident_bytes().map_or(String::new(), |bytes| format!(", {} MB", bytes >> 20));
    format!(
        "degree {}, {} pairs left, basis {}{primes}, {seconds:.1} s{memory}",
        standing.degree, standing.pairs, standing.elements
    )
}

/// A line that is redrawn in place, on a terminal only. Dropping it erases it.
pub struct ProgressLine {
    on_terminal: bool,
    due: Instant,
    drawn: bool,
}

impl ProgressLine {
    pub fn new() -> Self {
        Self { on_terminal: io::stderr().is_terminal(), due: Instant::now() + REDRAW, drawn: false }
    }

    pub fn show(&mut self, text: impl FnOnce() -> String) {
        if self.on_terminal && Instant::now() >= self.due {
            (self.due, self.drawn) = (Instant::now() + REDRAW, true);
            let _ = write!(io::stderr(), "{ERASE_LINE}{}", text());
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.drawn {
            let _ = write!(io::stderr(), "{ERASE_LINE}");
        }
    }
}
