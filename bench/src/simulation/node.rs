//! One simulated worker's clock, and its end of the network.
//!
//! The clock runs with the processor time of the thread that does the worker's task, so it does not matter
//! how many workers share a real core. Each note carries the time at which it arrives, and whoever waits
//! for it sets its clock forward. Members wait for named notes only, so the order in which their threads
//! really run changes nothing.

use std::{collections::HashMap, sync::Arc, time::Duration};

use crossbeam::channel::{self, Sender};
use parking_lot::Mutex;
use weyl_engine::{Commons, Meanwhile};
use weyl_protocol::{Frame, Inbox, Post, Reply, TaskId, TeamId, codec};

use super::network::{Network, thread_time};

/// What the system takes to give a process a megabyte of new memory, in huge pages.
const FRESH_MEGABYTE: Duration = Duration::from_micros(120);

/// A reply that leaves its worker at `ready`.
pub struct Sent {
    pub worker: usize,
    /// The task that it ends. A report ends none.
    pub ended: Option<TaskId>,
    pub ready: Duration,
    pub frame: Vec<u8>,
    /// A team that has reported waits until this is dropped, so that the coordinator can answer in time.
    pub _leash: Option<Sender<()>>,
}

#[derive(Default)]
pub struct Clock {
    pub now: Duration,
    /// When each task that has not begun arrives, and how long the requests up to it take to decode.
    pub arrivals: HashMap<TaskId, (Duration, Duration)>,
    began: Duration,
    /// The thread's processor time when `now` was right.
    mark: Duration,
    /// When the adapter has sent, and received, all that it has been given.
    sent_until: Duration,
    received_until: Duration,
}

/// A frame, and when its first byte can arrive.
pub type Inboxes = Arc<[Inbox<(Duration, Frame)>]>;

pub struct Node {
    pub worker: usize,
    pub network: Network,
    pub inboxes: Inboxes,
    pub replies: Sender<Sent>,
    pub clock: Mutex<Clock>,
}

impl Node {
    /// Brings the clock up to date, and keeps it still during `event`.
    fn stopped<T>(&self, event: impl FnOnce(&mut Clock) -> T) -> T {
        let clock = &mut *self.clock.lock();
        // A real worker would have had to get the memory that this one shares with the others.
        let fresh_memory = FRESH_MEGABYTE.mul_f64(Commons::take_saved_bytes() as f64 / 1e6);
        clock.now += thread_time() - clock.mark + fresh_memory;
        let result = event(clock);
        clock.mark = thread_time();
        result
    }

    /// Hands a frame to the adapter, and returns when its first byte leaves.
    fn transmit(&self, clock: &mut Clock, frame: &[u8]) -> Duration {
        clock.now += self.network.handling(frame);
        let start = clock.sent_until.max(clock.now);
        clock.sent_until = start + self.network.transfer(frame);
        start
    }
}

impl Post for Node {
    fn begin(&self, task: TaskId) {
        let clock = &mut *self.clock.lock();
        let (arrival, decoding) = clock.arrivals.remove(&task).unwrap_or_default();
        clock.now = clock.now.max(arrival) + decoding;
        (clock.began, clock.mark) = (clock.now, thread_time());
    }

    fn reply(&self, mut reply: Reply) {
        let ended = match &mut reply {
            Reply::Done { id, busy, .. } => {
                *busy = self.stopped(|clock| clock.now - clock.began);
                Some(*id)
            }
            _ => None,
        };
        // A frame that cannot be made is one that cannot be read, which the link reports.
        let frame = codec::encode(&reply).unwrap_or_default();
        let ready = self.stopped(|clock| self.transmit(clock, &frame));
        let (leash, released) = channel::bounded(0);
        let _leash = matches!(reply, Reply::Progress { .. }).then_some(leash);
        // Either fails only when the other end has been dropped, and then there is nothing to wait for.
        let _ = self.replies.send(Sent { worker: self.worker, ended, ready, frame, _leash });
        let _ = released.recv();
        self.clock.lock().mark = thread_time();
    }

    fn send(&self, team: TeamId, to: &[usize], frame: Frame) {
        self.stopped(|clock| {
            // Each member starts with its successor, so that no one is sent everything last.
            let (earlier, later) = to.split_at(to.partition_point(|worker| *worker < self.worker));
            for worker in later.iter().chain(earlier) {
                let arrival = self.transmit(clock, &frame) + self.network.latency();
                self.inboxes[*worker].deliver(team, self.worker, (arrival, frame.clone()));
            }
        });
    }

    fn receive(
        &self,
        team: TeamId,
        from: &[usize],
        timeout: Duration,
        meanwhile: Meanwhile,
    ) -> Option<Vec<Frame>> {
        let (notes, complete) = self.stopped(|clock| {
            let notes = self.inboxes[self.worker].take(team, from, timeout)?;
            let mut arrivals: Vec<_> = notes.iter().collect();
            arrivals.sort_by_key(|(arrival, _)| *arrival);
            let mut complete = Duration::ZERO;
            for (arrival, frame) in arrivals {
                clock.received_until = clock.received_until.max(*arrival) + self.network.transfer(frame);
                clock.now += self.network.handling(frame);
                complete = clock.received_until;
            }
            Some((notes, complete))
        })?;
        // Only now is it known how long the worker has had to wait.
        while self.stopped(|clock| clock.now < complete) && (0..4).all(|_| meanwhile()) {}
        self.stopped(|clock| clock.now = clock.now.max(complete));
        Some(notes.into_iter().map(|(_, frame)| frame).collect())
    }

    fn leave(&self, team: TeamId) {
        self.inboxes[self.worker].leave(team);
    }
}
