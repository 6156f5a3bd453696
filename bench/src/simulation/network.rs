//! What messages and work cost in simulated time.

use std::{num::NonZero, time::Duration};

use rustix::time::{ClockId, clock_gettime};

/// The processor time that sending or receiving a message takes, and each of its megabytes: one copy.
const MESSAGE: Duration = Duration::from_micros(1);
const MESSAGE_MEGABYTE: Duration = Duration::from_micros(100);

/// The network between any two ranks.
#[derive(Clone, Copy, Debug)]
pub struct Network {
    /// One way.
    pub latency_microseconds: u32,
    /// Of each rank's adapter, in each direction.
    pub megabytes_per_second: NonZero<u32>,
}

impl Network {
    pub(super) fn latency(&self) -> Duration {
        Duration::from_micros(self.latency_microseconds.into())
    }

    pub(super) fn transfer(&self, frame: &[u8]) -> Duration {
        Duration::from_secs_f64(frame.len() as f64 / 1e6 / f64::from(self.megabytes_per_second.get()))
    }

    pub(super) fn handling(&self, frame: &[u8]) -> Duration {
        MESSAGE + MESSAGE_MEGABYTE.mul_f64(frame.len() as f64 / 1e6)
    }
}

/// The processor time of the calling thread.
pub fn thread_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}
