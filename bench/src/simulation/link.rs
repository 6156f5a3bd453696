//! The link through which the coordinator drives simulated workers.

use std::{
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use crossbeam::channel::{self, Receiver, Sender};
use weyl_engine::Commons;
use weyl_protocol::{Inbox, Link, LinkError, Port, Reply, Request, TaskId, Traffic, WorkerSettings, codec};

use super::{
    network::{Network, thread_time},
    node::{Inboxes, Node, Sent},
};

#[derive(Default)]
struct Worker {
    /// Started when it is first sent anything.
    real: Option<(Sender<Request>, Arc<Node>)>,
    /// The time that decoding the requests since its last task has taken.
    decoding: Duration,
    traffic: Traffic,
}

/// A task that has not really ended.
struct Running {
    task: TaskId,
    worker: usize,
    /// The first worker of its team.
    leader: usize,
}

pub struct SimulatedLink {
    network: Network,
    workers: Vec<Worker>,
    inboxes: Inboxes,
    commons: Arc<Commons>,
    replies: (Sender<Sent>, Receiver<Sent>),
    running: Vec<Running>,
    pending: Vec<Sent>,
    /// The reply that the coordinator is dealing with.
    in_hand: Option<Sent>,
    /// The simulated time at a processor time of the coordinator.
    clock: (Duration, Duration),
    /// When the coordinator's adapter has sent, and received, all that it has been given.
    sent_until: Duration,
    received_until: Duration,
}

impl SimulatedLink {
    pub fn new(workers: usize, network: Network) -> Self {
        Self {
            network,
            workers: (0..workers).map(|_| Worker::default()).collect(),
            inboxes: (0..workers).map(|_| Inbox::default()).collect(),
            commons: Arc::default(),
            replies: channel::unbounded(),
            running: Vec::new(),
            pending: Vec::new(),
            in_hand: None,
            clock: (Duration::ZERO, thread_time()),
            sent_until: Duration::ZERO,
            received_until: Duration::ZERO,
        }
    }

    fn spawn(&self, worker: usize) -> Result<(Sender<Request>, Arc<Node>), LinkError> {
        let (network, inboxes, replies) = (self.network, self.inboxes.clone(), self.replies.0.clone());
        let node = Arc::new(Node { worker, network, inboxes, replies, clock: Default::default() });
        let (sender, requests) = channel::unbounded();
        // Each stands for a rank on a machine like this one.
        let port = Port { requests, post: node.clone(), neighbours: 1 };
        let commons = (self.workers.len() > 1).then(|| self.commons.clone());
        let serve =
            || weyl_worker::serve_with(port, WorkerSettings { threads: 1, memory_limit: None }, commons);
        let started = thread::Builder::new().spawn(serve);
        started
            .map(|_| (sender, node))
            .map_err(|error| LinkError::Handshake(format!("cannot start a worker: {error}")))
    }

    /// Lets a worker deal with a frame that reaches it at `arrival`.
    fn deliver(&mut self, index: usize, frame: &[u8], arrival: Duration) -> Result<(), LinkError> {
        let real = self.workers[index].real.take().map_or_else(|| self.spawn(index), Ok)?;
        let (worker, before) = (&mut self.workers[index], thread_time());
        let (requests, node) = worker.real.insert(real);
        let request: Request = codec::decode(frame)?;
        worker.decoding += thread_time() - before + self.network.handling(frame);
        if let Some((task, team)) = request.start() {
            node.clock.lock().arrivals.insert(task, (arrival, std::mem::take(&mut worker.decoding)));
            self.running.push(Running {
                task,
                worker: index,
                leader: team.map_or(index, |team| team.workers[0]),
            });
        } else if let Request::Cancel(task) = request {
            // It has really run to its end, but would have stopped now.
            let is_last = self.running.iter().all(|running| running.worker != index);
            for pending in self.pending.iter_mut().filter(|pending| pending.ended == Some(task)) {
                let mut clock = node.clock.lock();
                if is_last && clock.now == pending.ready {
                    clock.now = pending.ready.min(arrival);
                }
                pending.ready = pending.ready.min(arrival);
            }
        }
        requests.send(request).map_err(|_| LinkError::Disconnected)
    }

    /// Waits up to `timeout` of real time for every task to end, or its team to report.
    fn settle(&mut self, timeout: Duration) -> bool {
        let deadline = Instant::now() + timeout;
        loop {
            let has_reported =
                |leader| self.pending.iter().any(|sent| sent.worker == leader && sent.ended.is_none());
            if self.running.iter().all(|running| has_reported(running.leader)) {
                return true;
            }
            let Ok(sent) = self.replies.1.recv_deadline(deadline) else { return false };
            self.running.retain(|running| Some(running.task) != sent.ended);
            self.pending.push(sent);
        }
    }
}

impl Link for SimulatedLink {
    fn threads(&self) -> Vec<usize> {
        vec![1; self.workers.len()]
    }

    fn send(&mut self, worker: usize, request: Request) -> Result<(), LinkError> {
        let frame = codec::encode(&request)?;
        let now = self.now() + self.network.handling(&frame);
        self.workers[worker].traffic.sent += frame.len() as u64;
        self.sent_until = self.sent_until.max(now) + self.network.transfer(&frame);
        self.deliver(worker, &frame, self.sent_until + self.network.latency())?;
        self.clock = (now, thread_time());
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<(usize, Reply)>, LinkError> {
        let now = self.now();
        self.in_hand = None;
        // Simulated time stands still for as long as the workers really compute.
        let is_settled = self.settle(timeout.max(Duration::from_millis(10)));
        let first = (0..self.pending.len()).min_by_key(|i| self.pending[*i].ready).filter(|_| is_settled);
        let arrival = |Sent { ready, frame, .. }: &Sent| {
            self.received_until.max(*ready + self.network.latency()) + self.network.transfer(frame)
        };
        let Some((first, arrival)) =
            first.map(|i| (i, arrival(&self.pending[i]))).filter(|(_, at)| *at <= now + timeout)
        else {
            self.clock = (if is_settled { now + timeout } else { now }, thread_time());
            return Ok(None);
        };
        let Sent { worker, frame, .. } = self.in_hand.insert(self.pending.remove(first));
        self.received_until = arrival;
        self.clock = (now.max(arrival) + self.network.handling(frame), thread_time());
        self.workers[*worker].traffic.received += frame.len() as u64;
        Ok(Some((*worker, codec::decode(frame)?)))
    }

    fn now(&self) -> Duration {
        let (simulated, mark) = self.clock;
        simulated + (thread_time() - mark)
    }

    fn traffic(&self) -> Vec<Traffic> {
        self.workers.iter().map(|worker| worker.traffic).collect()
    }
}
