//! The signals that save and stop.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering::Relaxed},
};

use signal_hook::{
    consts::{SIGINT, SIGTERM, SIGUSR1},
    flag,
};

use crate::failure::Failure;

#[derive(Clone, Default)]
pub struct Signals {
    stop: Arc<AtomicBool>,
    save: Arc<AtomicBool>,
}

fn cannot(error: std::io::Error) -> Failure {
    Failure::Other(format!("cannot handle signals: {error}"))
}

impl Signals {
    /// Catches SIGUSR1. A launcher sends it to every rank, and it must kill none.
    pub fn new() -> Result<Self, Failure> {
        let signals = Self::default();
        flag::register(SIGUSR1, signals.save.clone()).map_err(cannot)?;
        Ok(signals)
    }

    /// Catches SIGINT and SIGTERM too. A second SIGINT ends the process at once.
    pub fn catch_stops(&self) -> Result<(), Failure> {
        flag::register_conditional_shutdown(SIGINT, Failure::Interrupted.status(), self.stop.clone())
            .map_err(cannot)?;
        [SIGINT, SIGTERM]
            .into_iter()
            .try_for_each(|signal| flag::register(signal, self.stop.clone()).map(drop))
            .map_err(cannot)
    }

    pub fn must_stop(&self) -> bool {
        self.stop.load(Relaxed)
    }

    /// Whether a checkpoint has been asked for since the last call.
    pub fn take_save(&self) -> bool {
        self.save.swap(false, Relaxed)
    }
}
