//! Standard error: the progress line, notices and failures.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    time::{Duration, Instant},
};

use weyl_commands::Failure;

const REDRAW: Duration = Duration::from_millis(250);
const ERASE_LINE: &str = "\r\x1b[K";

/// Tells the user something beside the result. A terminal that has gone must not end the job.
pub fn notice(message: impl Display) {
    let erase = if io::stderr().is_terminal() { ERASE_LINE } else { "" };
    let _ = writeln!(io::stderr(), "{erase}weyl: {message}");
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

/// Reports a failure, and gives the exit status.
pub fn conclude(result: Result<(), Failure>) -> i32 {
    let Err(failure) = result else { return 0 };
    // There is nowhere left to report a failure to write this.
    let _ = writeln!(io::stderr(), "{failure}");
    failure.status()
}

pub fn warn(warning: impl Display) {
    notice(format!("warning: {warning}"));
}
