//! A worker's side of a transport.

use std::{
    collections::{HashMap, VecDeque},
    sync::Arc,
    time::{Duration, Instant},
};

use crossbeam::channel::Receiver;
use parking_lot::{Condvar, Mutex};
use weyl_engine::Meanwhile;

use crate::{Reply, Request, TaskId, TeamId};

/// An encoded note. One that goes to several members is encoded once.
pub type Frame = Arc<Vec<u8>>;

/// What a worker needs of any transport.
pub struct Port {
    /// From the coordinator.
    pub requests: Receiver<Request>,
    /// To the coordinator, and to and from other workers.
    pub post: Arc<dyn Post>,
    /// The workers that share this one's memory, itself included.
    pub neighbours: usize,
}

/// Carries what a task has to say. One of its threads calls it at a time.
pub trait Post: Send + Sync {
    /// Says that a task begins.
    fn begin(&self, _task: TaskId) {}
    /// Sends to the coordinator, if it still listens.
    fn reply(&self, reply: Reply);
    /// Sends to other workers of a team, without waiting for them.
    fn send(&self, team: TeamId, to: &[usize], frame: Frame);
    /// The next frame of each of these workers, or `None` if not all have come within `timeout`.
    fn receive(
        &self,
        team: TeamId,
        from: &[usize],
        timeout: Duration,
        meanwhile: Meanwhile,
    ) -> Option<Vec<Frame>>;
    /// Drops what has come for a team, and what still comes.
    fn leave(&self, team: TeamId);
}

/// What other members have sent to one worker. That is in one team at a time, and later teams have
/// larger numbers. A note may come before the task that it is for, or after its end.
pub struct Inbox<T> {
    state: Mutex<State<T>>,
    is_complete: Condvar,
}

struct State<T> {
    /// The earliest team that has not been left.
    team: TeamId,
    queues: HashMap<usize, VecDeque<T>>,
    /// Those for whom the worker waits, so that it is woken only once.
    missing: Vec<usize>,
}

impl<T> Default for Inbox<T> {
    fn default() -> Self {
        let state = State { team: 0, queues: HashMap::new(), missing: Vec::new() };
        Self { state: Mutex::new(state), is_complete: Condvar::new() }
    }
}

impl<T> State<T> {
    fn move_on_to(&mut self, team: TeamId) {
        if team > self.team {
            self.team = team;
            self.queues.clear();
        }
    }
}

impl<T> Inbox<T> {
    /// Files a note from a worker.
    pub fn deliver(&self, team: TeamId, from: usize, note: T) {
        let mut state = self.state.lock();
        state.move_on_to(team);
        if team == state.team {
            state.queues.entry(from).or_default().push_back(note);
            state.missing.retain(|awaited| *awaited != from);
            if state.missing.is_empty() {
                self.is_complete.notify_one();
            }
        }
    }

    /// See [`Post::receive`].
    pub fn take(&self, team: TeamId, from: &[usize], timeout: Duration) -> Option<Vec<T>> {
        let (deadline, mut state) = (Instant::now() + timeout, self.state.lock());
        state.move_on_to(team);
        let is_missing = |worker: &usize| state.queues.get(worker).is_none_or(VecDeque::is_empty);
        state.missing = from.iter().copied().filter(is_missing).collect();
        while !state.missing.is_empty() {
            if timeout.is_zero() || self.is_complete.wait_until(&mut state, deadline).timed_out() {
                return None;
            }
        }
        from.iter().map(|worker| state.queues.get_mut(worker)?.pop_front()).collect()
    }

    /// See [`Post::leave`].
    pub fn leave(&self, team: TeamId) {
        self.state.lock().move_on_to(team + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn early_notes_wait_and_late_ones_are_dropped() {
        let inbox = Inbox::default();
        let take = |team, from: &[usize]| inbox.take(team, from, Duration::ZERO);
        [(3, 1, "first"), (3, 1, "second")]
            .into_iter()
            .for_each(|(team, from, note)| inbox.deliver(team, from, note));
        assert_eq!(take(3, &[1, 2]), None);
        inbox.deliver(3, 2, "other");
        assert_eq!(take(3, &[2, 1]), Some(vec!["other", "first"]));
        inbox.leave(3);
        inbox.deliver(8, 1, "early");
        inbox.deliver(3, 2, "late");
        assert_eq!(take(8, &[2]), None);
        assert_eq!(take(8, &[1]), Some(vec!["early"]));
    }
}
