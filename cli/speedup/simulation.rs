//! A cluster with a simulated clock, behind the link that the real coordinator drives.
//!
//! Each simulated worker is a real one with its own copy of the basis and its own cache. Its tasks run
//! one at a time while the clock stands still, and their measured durations are then laid side by
//! side. The clock also runs while the coordinator computes, encodes and decodes.

use std::time::{Duration, Instant};

use weyl_protocol::{
    ChannelLink, Command, Link, LinkError, Reply, Request, TaskId, Traffic, WorkerSettings, codec,
};

/// The network between the coordinator and the workers.
#[derive(Clone, Copy, Debug)]
pub struct Network {
    /// One way.
    pub latency: Duration,
    /// Of the coordinator's adapter, in each direction.
    pub bytes_per_second: f64,
}

#[derive(Default)]
struct Worker {
    /// Started when it is first sent anything.
    real: Option<ChannelLink>,
    free_at: Duration,
    traffic: Traffic,
}

/// A reply that leaves its worker at `ready`.
struct Pending {
    worker: usize,
    task: Option<TaskId>,
    ready: Duration,
    frame: Vec<u8>,
}

pub struct SimulatedLink {
    network: Network,
    workers: Vec<Worker>,
    pending: Vec<Pending>,
    /// The simulated time at a real instant.
    clock: (Duration, Instant),
    /// When the coordinator's adapter has sent, and received, all that it has been given.
    sent_until: Duration,
    received_until: Duration,
}

impl SimulatedLink {
    pub fn new(workers: usize, network: Network) -> Self {
        Self {
            network,
            workers: (0..workers).map(|_| Worker::default()).collect(),
            pending: Vec::new(),
            clock: (Duration::ZERO, Instant::now()),
            sent_until: Duration::ZERO,
            received_until: Duration::ZERO,
        }
    }

    fn transfer(&self, frame: &[u8]) -> Duration {
        Duration::from_secs_f64(frame.len() as f64 / self.network.bytes_per_second)
    }

    /// Lets a worker deal with a frame that reaches it at `arrival`.
    fn deliver(&mut self, index: usize, frame: &[u8], arrival: Duration) -> Result<(), LinkError> {
        let worker = &mut self.workers[index];
        let decoding = Instant::now();
        let request = codec::decode(frame)?;
        let decoding = decoding.elapsed();
        if let Request::Cancel(task) = request {
            for pending in self.pending.iter_mut().filter(|pending| pending.task == Some(task)) {
                pending.ready = pending.ready.min(arrival);
                worker.free_at = pending.ready;
            }
            return Ok(());
        }
        worker.free_at = worker.free_at.max(arrival) + decoding;
        let real = match &mut worker.real {
            Some(real) => real,
            absent => {
                let spawned = weyl_worker::spawn(1, WorkerSettings { threads: 1, memory_limit: None });
                absent.insert(
                    spawned
                        .map_err(|error| LinkError::Handshake(format!("cannot start a worker: {error}")))?,
                )
            }
        };
        let is_task = matches!(
            request,
            Request::Modular(_, Command::Start { .. }) | Request::Exact(_, Command::Start { .. })
        );
        real.send(0, request)?;
        if is_task {
            let (_, reply) = real.receive(Duration::MAX)?.ok_or(LinkError::Disconnected)?;
            let encoding = Instant::now();
            let frame = codec::encode(&reply)?;
            let (task, busy) = if let Reply::Done { id, busy, .. } = reply {
                (Some(id), busy)
            } else {
                (None, Duration::ZERO)
            };
            worker.free_at += busy + encoding.elapsed();
            self.pending.push(Pending { worker: index, task, ready: worker.free_at, frame });
        }
        Ok(())
    }
}

impl Link for SimulatedLink {
    fn threads(&self) -> Vec<usize> {
        vec![1; self.workers.len()]
    }

    fn send(&mut self, worker: usize, request: Request) -> Result<(), LinkError> {
        let frame = codec::encode(&request)?;
        let now = self.now();
        self.workers[worker].traffic.sent += frame.len() as u64;
        self.sent_until = self.sent_until.max(now) + self.transfer(&frame);
        self.deliver(worker, &frame, self.sent_until + self.network.latency)?;
        self.clock = (now, Instant::now());
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<(usize, Reply)>, LinkError> {
        let now = self.now();
        let first = (0..self.pending.len()).min_by_key(|i| self.pending[*i].ready);
        let arrival = |pending: &Pending| {
            self.received_until.max(pending.ready + self.network.latency) + self.transfer(&pending.frame)
        };
        let Some((first, arrival)) =
            first.map(|i| (i, arrival(&self.pending[i]))).filter(|(_, at)| *at <= now + timeout)
        else {
            self.clock = (now + timeout, Instant::now());
            return Ok(None);
        };
        let Pending { worker, frame, .. } = self.pending.swap_remove(first);
        self.received_until = arrival;
        self.clock = (now.max(arrival), Instant::now());
        self.workers[worker].traffic.received += frame.len() as u64;
        Ok(Some((worker, codec::decode(&frame)?)))
    }

    fn now(&self) -> Duration {
        let (simulated, real) = self.clock;
        simulated + real.elapsed()
    }

    fn traffic(&self) -> Vec<Traffic> {
        self.workers.iter().map(|worker| worker.traffic).collect()
    }
}
