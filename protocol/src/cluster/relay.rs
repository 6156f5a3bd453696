//! A worker rank's side of the transport.
//!
//! The main thread polls for requests, and sleeps between. A member of a team polls for its notes itself
//! and does not sleep, since it has a core of its own and an exchange takes only microseconds. Whichever of
//! the two finds a frame files it.

use std::{
    collections::{BTreeSet, VecDeque},
    sync::Arc,
    thread::{self, Thread},
    time::{Duration, Instant},
};

use crossbeam::channel;
use mpi::Rank;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};
use weyl_engine::Meanwhile;

use super::mailbox::Mailbox;
use crate::{
    Frame, Inbox, LinkError, Port, Post, Reply, Request, TeamId, WorkerSettings,
    codec::{self, CodecError},
    resident_bytes,
};

/// After waiting this long for its team, a member leaves its core to others between polls.
const BUSY_WAIT: Duration = Duration::from_millis(5);
const NAP: Duration = Duration::from_micros(100);

/// Rank 0's first frame.
#[derive(Serialize, Deserialize)]
pub(super) enum Orders {
    /// With a heartbeat at this interval.
    Work(WorkerSettings, Duration),
    /// There is no work, perhaps since the ranks have been refused.
    Leave(Option<String>),
}

struct Desk {
    /// Gone once the run has ended, so that no task calls MPI while it is finalized.
    mailbox: Option<Mailbox>,
    /// From rank 0.
    frames: VecDeque<Vec<u8>>,
    failure: Option<CodecError>,
    /// The other workers that have ended.
    farewells: usize,
}

struct Relay {
    desk: Mutex<Desk>,
    inbox: Inbox<Frame>,
    main: Thread,
    farewell: Frame,
}

impl Relay {
    /// Files every frame that has arrived.
    fn poll(&self, desk: &mut Desk) {
        while let Some(polled) = desk.mailbox.as_mut().and_then(|mailbox| mailbox.poll().transpose()) {
            match polled {
                Ok((0, frame)) => desk.frames.push_back(frame),
                Ok((_, frame)) if frame == *self.farewell => desk.farewells += 1,
                Ok((rank, mut frame)) => {
                    let team = frame.last_chunk().copied().map_or(0, TeamId::from_le_bytes);
                    frame.truncate(frame.len().saturating_sub(size_of::<TeamId>()));
                    self.inbox.deliver(team, rank as usize - 1, Arc::new(frame));
                }
                Err(error) => return desk.failure = Some(error),
            }
        }
    }

    /// Sends heartbeats until the run ends. The main thread cannot, since a request may take long to decode.
    fn beat(&self, interval: Duration, must_stop: impl Fn() -> bool) {
        loop {
            let bytes = resident_bytes().unwrap_or(0);
            match &mut self.desk.lock().mailbox {
                Some(mailbox) => mailbox.beat(bytes, must_stop()),
                None => return,
            }
            thread::sleep(interval);
        }
    }

    fn next_frame(&self) -> Result<Vec<u8>, LinkError> {
        loop {
            let mut desk = self.desk.lock();
            self.poll(&mut desk);
            desk.failure.take().map_or(Ok(()), Err)?;
            if let Some(frame) = desk.frames.pop_front() {
                return Ok(frame);
            }
            let pause = desk.mailbox.as_ref().map_or(NAP, Mailbox::pause);
            drop(desk);
            thread::park_timeout(pause);
        }
    }
}

impl Post for Relay {
    fn reply(&self, reply: Reply) {
        let (frame, desk) = (codec::encode(&Some(reply)), &mut *self.desk.lock());
        match (frame, &mut desk.mailbox) {
            (Ok(frame), Some(mailbox)) => mailbox.send(0, &Arc::new(frame)),
            (frame, _) => desk.failure = frame.err(),
        }
        self.main.unpark();
    }

    fn send(&self, team: TeamId, to: &[usize], mut frame: Frame) {
        Arc::make_mut(&mut frame).extend(team.to_le_bytes());
        if let Some(mailbox) = &mut self.desk.lock().mailbox {
            to.iter().for_each(|worker| mailbox.send(*worker as Rank + 1, &frame));
        }
    }

    fn receive(
        &self,
        team: TeamId,
        from: &[usize],
        timeout: Duration,
        meanwhile: Meanwhile,
    ) -> Option<Vec<Frame>> {
        let start = Instant::now();
        loop {
            let mut desk = self.desk.lock();
            self.poll(&mut desk);
            // This thread is about to compute, and its own notes would stall meanwhile.
            let is_owing = desk.mailbox.as_ref().is_some_and(Mailbox::owes_a_worker);
            drop(desk);
            if !is_owing && let Some(frames) = self.inbox.take(team, from, Duration::ZERO) {
                return Some(frames);
            }
            match start.elapsed() {
                waited if waited > timeout => return None,
                _ if meanwhile() => {}
                waited if waited > BUSY_WAIT => thread::sleep(NAP),
                _ => thread::yield_now(),
            }
        }
    }

    fn leave(&self, team: TeamId) {
        self.inbox.leave(team);
    }
}

/// Runs `worker` on a thread, and relays its messages until the run ends.
pub(super) fn serve(
    mailbox: Mailbox,
    neighbours: usize,
    worker: impl FnOnce(Port, WorkerSettings) + Send + 'static,
    must_stop: impl Fn() -> bool + Send + 'static,
) -> Result<Option<String>, LinkError> {
    let desk = Desk { mailbox: Some(mailbox), frames: VecDeque::new(), failure: None, farewells: 0 };
    let farewell = Arc::new(codec::encode(&None::<Reply>)?);
    let relay = Arc::new(Relay {
        desk: Mutex::new(desk),
        inbox: Inbox::default(),
        main: thread::current(),
        farewell,
    });
    let (sender, requests) = channel::unbounded();
    let refusal = match codec::decode(&relay.next_frame()?)? {
        Orders::Work(settings, interval) => {
            let (port, heart) = (Port { requests, post: relay.clone(), neighbours }, relay.clone());
            thread::spawn(move || worker(port, settings));
            thread::spawn(move || heart.beat(interval, must_stop));
            None
        }
        Orders::Leave(refusal) => refusal,
    };
    let mut met = BTreeSet::from([0]);
    while let Some(request) = codec::decode::<Option<Request>>(&relay.next_frame()?)? {
        if let Some((_, Some(team))) = request.start() {
            let others = team.workers.iter().filter(|worker| **worker != team.workers[team.place]);
            met.extend(others.map(|worker| *worker as Rank + 1));
        }
        sender.send(request).map_err(|_| LinkError::Disconnected)?;
    }
    drop(sender);
    let mut desk = relay.desk.lock();
    let mut mailbox = desk.mailbox.take().ok_or(LinkError::Disconnected)?;
    mailbox.part(&Vec::from_iter(met), &relay.farewell, desk.farewells + 1).map(|()| refusal)
}
