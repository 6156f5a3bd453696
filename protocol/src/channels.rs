//! The transport within one process. Requests and replies move by pointer, and are never encoded.

use std::{
    sync::{Arc, Weak},
    time::{Duration, Instant},
};

use crossbeam::channel::{self, Receiver, RecvTimeoutError, Sender};
use weyl_engine::Meanwhile;

use crate::{Bell, Frame, Inbox, Link, LinkError, Port, Post, Reply, Request, TeamId, Traffic, codec};

/// A worker and its reply, or `None` from the bell.
type Delivery = Option<(usize, Reply)>;

struct ChannelPost {
    worker: usize,
    replies: Arc<Sender<Delivery>>,
    inboxes: Arc<[Inbox<Frame>]>,
}

impl Post for ChannelPost {
    fn reply(&self, reply: Reply) {
        // The coordinator may have gone while the task ran.
        let _ = self.replies.send(Some((self.worker, reply)));
    }

    fn send(&self, team: TeamId, to: &[usize], frame: Frame) {
        to.iter().for_each(|worker| self.inboxes[*worker].deliver(team, self.worker, frame.clone()));
    }

    fn receive(
        &self,
        team: TeamId,
        from: &[usize],
        timeout: Duration,
        meanwhile: Meanwhile,
    ) -> Option<Vec<Frame>> {
        let (inbox, start) = (&self.inboxes[self.worker], Instant::now());
        loop {
            let frames = inbox.take(team, from, Duration::ZERO);
            if frames.is_some() || start.elapsed() > timeout {
                return frames;
            } else if !meanwhile() {
                return inbox.take(team, from, timeout);
            }
        }
    }

    fn leave(&self, team: TeamId) {
        self.inboxes[self.worker].leave(team);
    }
}

/// Channels to workers in this process. Dropping it ends them.
pub struct ChannelLink {
    threads: usize,
    requests: Vec<Sender<Request>>,
    replies: Receiver<Delivery>,
    /// Weak, so that the end of the workers is noticed.
    bell: Weak<Sender<Delivery>>,
    start: Instant,
    traffic: Vec<Traffic>,
    measures_traffic: bool,
}

impl ChannelLink {
    /// A link, and a port for each of its workers, which have `threads` threads each.
    pub fn new(workers: usize, threads: usize) -> (Self, Vec<Port>) {
        let (reply_sender, replies) = channel::unbounded();
        let reply_sender = Arc::new(reply_sender);
        let inboxes: Arc<[_]> = (0..workers).map(|_| Inbox::default()).collect();
        let connect = |worker| {
            let (sender, requests) = channel::unbounded();
            let post =
                Arc::new(ChannelPost { worker, replies: reply_sender.clone(), inboxes: inboxes.clone() });
            (sender, Port { requests, post, neighbours: workers })
        };
        let (requests, ports) = (0..workers).map(connect).unzip();
        let (traffic, bell) = (vec![Traffic::default(); workers], Arc::downgrade(&reply_sender));
        (
            Self {
                threads,
                requests,
                replies,
                bell,
                start: Instant::now(),
                traffic,
                measures_traffic: false,
            },
            ports,
        )
    }

    /// Counts the bytes that each message would take on a network.
    pub fn measure_traffic(&mut self) {
        self.measures_traffic = true;
    }
}

impl Link for ChannelLink {
    fn threads(&self) -> Vec<usize> {
        vec![self.threads; self.requests.len()]
    }

    fn send(&mut self, worker: usize, request: Request) -> Result<(), LinkError> {
        if self.measures_traffic {
            self.traffic[worker].sent += codec::frame_length(&request) as u64;
        }
        self.requests[worker].send(request).map_err(|_| LinkError::Disconnected)
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<(usize, Reply)>, LinkError> {
        // Even without a timeout the channel yields the core first, which on a busy machine costs milliseconds.
        if timeout.is_zero() && self.replies.is_empty() {
            return Ok(None);
        }
        match self.replies.recv_timeout(timeout) {
            Ok(Some((worker, reply))) => {
                if self.measures_traffic {
                    self.traffic[worker].received += codec::frame_length(&reply) as u64;
                }
                Ok(Some((worker, reply)))
            }
            Ok(None) | Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(LinkError::Disconnected),
        }
    }

    fn now(&self) -> Duration {
        self.start.elapsed()
    }

    fn traffic(&self) -> Vec<Traffic> {
        self.traffic.clone()
    }

    fn bell(&self) -> Bell {
        let bell = self.bell.clone();
        Arc::new(move || drop(bell.upgrade().map(|bell| bell.send(None))))
    }
}
