//! Ends a single command whose coordinator is too busy to notice a limit or a signal.
//!
//! The coordinator looks at both between its steps, and a step on a huge input can be long.

use std::{
    sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel},
    thread,
    time::{Duration, Instant},
};

use signal_hook::low_level;
use weyl_commands::{Failure, Settings};
use weyl_coordinator::Error;
use weyl_service::{Host, holds_more_than};

use crate::{signals::Signals, terminal::conclude};

/// How long the coordinator may be silent.
const PATIENCE: Duration = Duration::from_secs(1);

/// It watches until it is dropped.
pub struct Watchdog(SyncSender<()>);

impl Watchdog {
    pub fn start(settings: &Settings, signals: Signals) -> Result<Self, Failure> {
        let (start, time_limit, memory_limit) = (Instant::now(), settings.time_limit, settings.memory_limit);
        let overdue = move || {
            if signals.must_stop() {
                Some(Error::Interrupted)
            } else if holds_more_than(memory_limit) {
                Some(weyl_engine::Error::OutOfMemory.into())
            } else {
                time_limit.filter(|limit| start.elapsed() > *limit + 4 * PATIENCE).map(|_| Error::TimeLimit)
            }
        };
        let (feed, meals) = sync_channel(1);
        let watch = move || {
            loop {
                match meals.recv_timeout(PATIENCE) {
                    Ok(()) => {}
                    Err(RecvTimeoutError::Disconnected) => return,
                    Err(RecvTimeoutError::Timeout) => {
                        if let Some(failure) = overdue().map(Failure::from) {
                            low_level::exit(conclude(Err(failure)));
                        }
                    }
                }
            }
        };
        thread::Builder::new().spawn(watch).map_err(|error| Failure::Other(error.to_string()))?;
        Ok(Self(feed))
    }

    /// Says that the coordinator has just looked.
    pub fn feed(&self) {
        // If the channel is full, it has been said.
        let _ = self.0.try_send(());
    }
}
