//! The link of a pool whose tasks are done elsewhere.

use std::{
    thread,
    time::{Duration, Instant},
};

use weyl_protocol::{Link, LinkError, Reply, Request, Traffic};

/// Knows the threads of each worker, and carries nothing.
pub(crate) struct Vacant(Vec<usize>, Instant);

impl Vacant {
    pub fn new(threads: Vec<usize>) -> Self {
        Self(threads, Instant::now())
    }
}

impl Link for Vacant {
    fn threads(&self) -> Vec<usize> {
        self.0.clone()
    }

    fn send(&mut self, _: usize, _: Request) -> Result<(), LinkError> {
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<(usize, Reply)>, LinkError> {
        thread::park_timeout(timeout);
        Ok(None)
    }

    fn now(&self) -> Duration {
        self.1.elapsed()
    }

    fn traffic(&self) -> Vec<Traffic> {
        vec![Traffic::default(); self.0.len()]
    }
}
