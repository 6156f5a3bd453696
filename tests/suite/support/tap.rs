//! A link that records its messages, and can delay and reorder the replies.

use std::{cell::RefCell, rc::Rc, time::Duration};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use weyl_coordinator::Coordinator;
use weyl_protocol::{ChannelLink, Link, LinkError, Reply, Request, Traffic};

/// Every message with its worker, in the order in which the coordinator saw them.
#[derive(Default)]
pub struct Log {
    pub requests: Vec<(usize, Request)>,
    pub replies: Vec<(usize, Reply)>,
    /// The replies that passed an earlier one.
    pub overtakes: usize,
}

struct Tap {
    inner: ChannelLink,
    log: Rc<RefCell<Log>>,
    shuffle: Option<ChaCha8Rng>,
    held: Vec<(usize, Reply)>,
}

/// A coordinator behind a tap. With a seed, replies are held back and released at random.
pub fn tapped(workers: usize, shuffle: Option<u64>) -> (Coordinator, Rc<RefCell<Log>>) {
    let (log, shuffle) = (Rc::default(), shuffle.map(ChaCha8Rng::seed_from_u64));
    let tap = Tap { inner: super::jobs::link(workers), log: Rc::clone(&log), shuffle, held: Vec::new() };
    (Coordinator::new(Box::new(tap)), log)
}

impl Link for Tap {
    fn threads(&self) -> Vec<usize> {
        self.inner.threads()
    }

    fn send(&mut self, worker: usize, request: Request) -> Result<(), LinkError> {
        self.log.borrow_mut().requests.push((worker, request.clone()));
        self.inner.send(worker, request)
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<(usize, Reply)>, LinkError> {
        let wait = if self.held.is_empty() { timeout } else { Duration::from_micros(50) };
        self.held.extend(self.inner.receive(wait)?);
        // An index past the end releases nothing, which is the delay.
        let index = self.shuffle.as_mut().map_or(0, |rng| rng.random_range(0..self.held.len() + 2));
        let reply = (index < self.held.len()).then(|| self.held.remove(index));
        let mut log = self.log.borrow_mut();
        log.overtakes += usize::from(reply.is_some() && index > 0);
        log.replies.extend(reply.clone());
        Ok(reply)
    }

    fn now(&self) -> Duration {
        self.inner.now()
    }

    fn traffic(&self) -> Vec<Traffic> {
        self.inner.traffic()
    }
}
