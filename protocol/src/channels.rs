//! The transport within one process. Messages move by pointer, and are never encoded.

use std::time::{Duration, Instant};

use crossbeam::channel::{self, Receiver, RecvTimeoutError, Sender};

use crate::{Link, LinkError, Reply, Request, Traffic, codec};

/// A worker's side of any transport.
pub struct Port {
    /// The number that the worker puts on its replies.
    pub worker: usize,
    /// From the coordinator.
    pub requests: Receiver<Request>,
    /// To the coordinator.
    pub replies: Sender<(usize, Reply)>,
}

/// Channels to workers in this process. Dropping it ends them.
pub struct ChannelLink {
    threads: usize,
    requests: Vec<Sender<Request>>,
    replies: Receiver<(usize, Reply)>,
    start: Instant,
    traffic: Vec<Traffic>,
    measures_traffic: bool,
}

impl ChannelLink {
    /// A link, and a port for each of its workers, which have `threads` threads each.
    pub fn new(workers: usize, threads: usize) -> (Self, Vec<Port>) {
        let (reply_sender, replies) = channel::unbounded();
        let connect = |worker| {
            let (sender, requests) = channel::unbounded();
            (sender, Port { worker, requests, replies: reply_sender.clone() })
        };
        let (requests, ports) = (0..workers).map(connect).unzip();
        let traffic = vec![Traffic::default(); workers];
        (Self { threads, requests, replies, start: Instant::now(), traffic, measures_traffic: false }, ports)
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
        match self.replies.recv_timeout(timeout) {
            Ok((worker, reply)) => {
                if self.measures_traffic {
                    self.traffic[worker].received += codec::frame_length(&reply) as u64;
                }
                Ok(Some((worker, reply)))
            }
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(LinkError::Disconnected),
        }
    }

    fn now(&self) -> Duration {
        self.start.elapsed()
    }

    fn traffic(&self) -> Vec<Traffic> {
        self.traffic.clone()
    }
}
