//! The signals that save and stop.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::{
        Arc, OnceLock,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread,
    time::{Duration, Instant},
};

use signal_hook::{
    consts::{SIGINT, SIGTERM, SIGUSR1},
    flag, iterator, low_level,
};
use weyl_commands::Failure;
use weyl_service::Host;

use crate::terminal;

/// `timeout` signals both a process and its group. So soon after the first, a signal must not cost the save.
const ECHO: Duration = Duration::from_millis(500);

#[derive(Clone, Default)]
pub struct Signals {
    stop: Arc<AtomicBool>,
    save: Arc<AtomicBool>,
    /// The file by which a script waits for the checkpoints that it has asked for.
    request: Arc<OnceLock<PathBuf>>,
}

pub fn cannot(error: std::io::Error) -> Failure {
    Failure::Other(format!("cannot handle signals: {error}"))
}

/// A terminal or a batch system signals a job's process too, but it must wait for its scheduler's order.
pub fn leave_to_the_scheduler() -> Result<(), Failure> {
    [SIGINT, SIGTERM, SIGUSR1]
        .into_iter()
        .try_for_each(|signal| flag::register(signal, Arc::default()).map(drop).map_err(cannot))
}

impl Signals {
    /// Catches SIGUSR1. A launcher sends it to every rank, and it must kill none.
    pub fn new() -> Result<Self, Failure> {
        let signals = Self::default();
        flag::register(SIGUSR1, signals.save.clone()).map_err(cannot)?;
        Ok(signals)
    }

    /// Says where the checkpoints are.
    pub fn save_in(&self, directory: &Path) {
        self.request.get_or_init(|| directory.join("asked-to-save"));
    }

    /// Catches SIGINT and SIGTERM too. A later SIGINT ends the process at once.
    pub fn catch_stops(&self) -> Result<(), Failure> {
        let (mut signals, stop) =
            (iterator::Signals::new([SIGINT, SIGTERM]).map_err(cannot)?, self.stop.clone());
        let listen = move || {
            let mut first = None;
            for signal in &mut signals {
                stop.store(true, Relaxed);
                if first.get_or_insert_with(Instant::now).elapsed() > ECHO && signal == SIGINT {
                    low_level::exit(Failure::Interrupted.status());
                }
            }
        };
        thread::Builder::new().spawn(listen).map(drop).map_err(cannot)
    }
}

impl Host for Signals {
    fn notice(&self, message: &str) {
        terminal::notice(message);
    }

    fn must_stop(&self) -> bool {
        self.stop.load(Relaxed)
    }

    fn take_save(&self) -> bool {
        self.save.swap(false, Relaxed)
    }

    fn saved(&self) {
        // Usually there is none.
        drop(self.request.get().map(fs::remove_file));
    }
}
