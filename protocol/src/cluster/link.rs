//! Rank 0's side of the transport.

use std::{
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use mpi::Rank;

use super::mailbox::{Mailbox, abort};
use crate::{Link, LinkError, Reply, Request, Traffic, WorkerSettings, codec};

/// The link from rank 0 to the other ranks. Dropping it ends them.
pub struct ClusterLink {
    mailbox: Mailbox,
    threads: Vec<usize>,
    traffic: Vec<Traffic>,
    start: Instant,
}

impl ClusterLink {
    /// Sends each worker its settings.
    pub(super) fn start(
        mut mailbox: Mailbox,
        threads: Vec<usize>,
        memory_limit: Option<u64>,
    ) -> Result<Self, LinkError> {
        for (rank, threads) in (1..).zip(&threads) {
            mailbox
                .send(rank, &Arc::new(codec::encode(&WorkerSettings { threads: *threads, memory_limit })?));
        }
        let traffic = vec![Traffic::default(); threads.len()];
        Ok(Self { mailbox, threads, traffic, start: Instant::now() })
    }
}

impl Link for ClusterLink {
    fn threads(&self) -> Vec<usize> {
        self.threads.clone()
    }

    fn send(&mut self, worker: usize, request: Request) -> Result<(), LinkError> {
        let frame = codec::encode(&Some(request))?;
        self.traffic[worker].sent += frame.len() as u64;
        self.mailbox.send(worker as Rank + 1, &Arc::new(frame));
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<(usize, Reply)>, LinkError> {
        let start = Instant::now();
        loop {
            if let Some((rank, frame)) = self.mailbox.poll()? {
                let worker = rank as usize - 1;
                self.traffic[worker].received += frame.len() as u64;
                return codec::decode::<Option<Reply>>(&frame)?
                    .map(|reply| Some((worker, reply)))
                    .ok_or(LinkError::Disconnected);
            }
            let Some(left) = timeout.checked_sub(start.elapsed()) else { return Ok(None) };
            thread::sleep(self.mailbox.pause().min(left));
        }
    }

    fn now(&self) -> Duration {
        self.start.elapsed()
    }

    fn traffic(&self) -> Vec<Traffic> {
        self.traffic.clone()
    }
}

impl Drop for ClusterLink {
    fn drop(&mut self) {
        let farewell = codec::encode(&None::<Request>).map(Arc::new);
        let workers: Vec<_> = (1..=self.threads.len() as Rank).collect();
        if farewell.and_then(|farewell| self.mailbox.part(&workers, &farewell, 0)).is_err() {
            abort(1);
        }
    }
}
