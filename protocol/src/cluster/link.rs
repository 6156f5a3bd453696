//! Rank 0's side of the transport.

use std::{
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use mpi::Rank;
use parking_lot::Mutex;

use super::mailbox::Mailbox;
use crate::{Link, LinkError, Reply, Request, Traffic, codec};

/// Rank 0's mailbox. The end of the run takes it away, whatever the thread with the link is doing.
pub(super) type Shared = Arc<Mutex<Option<Mailbox>>>;

/// The link from rank 0 to the other ranks.
pub struct ClusterLink {
    mailbox: Shared,
    threads: Vec<usize>,
    traffic: Vec<Traffic>,
    start: Instant,
}

impl ClusterLink {
    pub(super) fn new(mailbox: Shared, threads: Vec<usize>) -> Self {
        Self { mailbox, traffic: vec![Traffic::default(); threads.len()], threads, start: Instant::now() }
    }
}

impl Link for ClusterLink {
    fn threads(&self) -> Vec<usize> {
        self.threads.clone()
    }

    fn send(&mut self, worker: usize, request: Request) -> Result<(), LinkError> {
        let frame = codec::encode(&Some(request))?;
        self.traffic[worker].sent += frame.len() as u64;
        self.mailbox
            .lock()
            .as_mut()
            .ok_or(LinkError::Disconnected)?
            .send(worker as Rank + 1, &Arc::new(frame));
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<(usize, Reply)>, LinkError> {
        let (polled, pause) = {
            let mut mailbox = self.mailbox.lock();
            let mailbox = mailbox.as_mut().ok_or(LinkError::Disconnected)?;
            if mailbox.must_stop {
                return Err(LinkError::Interrupted);
            }
            mailbox.check_pulses()?;
            (mailbox.poll()?, mailbox.pause())
        };
        let Some((rank, frame)) = polled else {
            thread::park_timeout(pause.min(timeout));
            return Ok(None);
        };
        let worker = rank as usize - 1;
        self.traffic[worker].received += frame.len() as u64;
        codec::decode::<Option<Reply>>(&frame)?
            .map(|reply| Some((worker, reply)))
            .ok_or(LinkError::Disconnected)
    }

    fn now(&self) -> Duration {
        self.start.elapsed()
    }

    fn traffic(&self) -> Vec<Traffic> {
        self.traffic.clone()
    }

    fn worker_bytes(&self) -> Option<u64> {
        self.mailbox.lock().as_ref()?.worker_bytes
    }
}
