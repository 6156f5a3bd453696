//! Frames of any length between ranks, without ever blocking on a peer.
#![allow(unsafe_code)]

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use mpi::{
    Rank, Tag,
    request::{Request, StaticScope},
    topology::SimpleCommunicator,
    traits::*,
};

use super::pulse::Pulses;
use crate::{
    Frame, LinkError,
    codec::{CodecError, MAX_FRAME_BYTES},
};

/// MPI counts are 32-bit, so a frame travels in chunks.
const CHUNK_BYTES: usize = 1 << 22;
/// A message of this size has arrived whole when it can be probed. A longer one may still need its sender.
const EAGER_BYTES: usize = 1 << 10;
/// A chunk that has begun to arrive is polled for without a pause for this long.
const SPIN: Duration = Duration::from_millis(10);
const MORE: Tag = 1;
const LAST: Tag = 2;
/// A heartbeat, which holds the sender's resident bytes.
const BEAT: Tag = 3;
/// The heartbeat of a rank that has been told to stop.
const STOP: Tag = 4;

/// A chunk that MPI is still writing, at the end of its frame.
struct Incoming {
    request: Option<Request<'static, [u8]>>,
    from: Rank,
    is_last: bool,
    frame: Vec<u8>,
}

/// A chunk that MPI is still reading.
struct Outgoing {
    request: Request<'static, [u8]>,
    to: Rank,
    _bytes: Frame,
}

pub(super) struct Mailbox {
    world: SimpleCommunicator,
    rank: Rank,
    outgoing: Vec<Outgoing>,
    incoming: Option<Incoming>,
    /// The start of a frame from each rank that is in the middle of one.
    partial: HashMap<Rank, Vec<u8>>,
    /// The last traffic to or from rank 0. Members of a team poll for their own notes.
    last_activity: Instant,
    /// On rank 0, once the workers have been started.
    pub pulses: Option<Pulses>,
    /// On rank 0: the most resident memory that a heartbeat has told of, and whether one has asked to stop.
    pub worker_bytes: Option<u64>,
    pub must_stop: bool,
}

// SAFETY: MPI is initialized for calls from any one thread at a time, and a rank has one mailbox, which
// makes every call through `&mut self`.
unsafe impl Send for Mailbox {}

impl Mailbox {
    pub fn new(world: SimpleCommunicator) -> Self {
        let (outgoing, incoming, partial, pulses, worker_bytes, must_stop) = Default::default();
        let (rank, last_activity) = (world.rank(), Instant::now());
        Self { rank, world, outgoing, incoming, partial, last_activity, pulses, worker_bytes, must_stop }
    }

    fn note_activity(&mut self, other: Rank) {
        if self.rank == 0 || other == 0 {
            self.last_activity = Instant::now();
        }
    }

    pub fn send(&mut self, to: Rank, frame: &Frame) {
        self.post(to, frame, LAST);
        self.note_activity(to);
    }

    /// Tells rank 0 that this rank lives, unless it has yet to take something that says as much.
    pub fn beat(&mut self, resident_bytes: u64, must_stop: bool) {
        self.reap();
        if self.outgoing.iter().all(|outgoing| outgoing.to != 0) {
            self.post(
                0,
                &Frame::new(resident_bytes.to_le_bytes().into()),
                if must_stop { STOP } else { BEAT },
            );
        }
    }

    fn post(&mut self, to: Rank, frame: &Frame, last: Tag) {
        let mut chunks = frame.chunks(CHUNK_BYTES).peekable();
        while let Some(chunk) = chunks.next() {
            // SAFETY: the bytes stay unchanged and in place while `Outgoing` holds them, until the send has ended.
            let bytes: &'static [u8] = unsafe { &*std::ptr::from_ref(chunk) };
            let tag = if chunks.peek().is_some() { MORE } else { last };
            let request = self.world.process_at_rank(to).immediate_send_with_tag(StaticScope, bytes, tag);
            self.outgoing.push(Outgoing { request, to, _bytes: frame.clone() });
        }
    }

    /// Frees the chunks that have gone. Returns whether all have.
    fn reap(&mut self) -> bool {
        for Outgoing { request, to, _bytes } in std::mem::take(&mut self.outgoing) {
            if let Err(request) = request.test() {
                self.outgoing.push(Outgoing { request, to, _bytes });
            }
        }
        self.outgoing.is_empty()
    }

    /// Whether a worker has yet to take something that it was sent.
    pub fn owes_a_worker(&self) -> bool {
        self.outgoing.iter().any(|outgoing| outgoing.to != 0)
    }

    /// Begins to receive the next chunk, if one is there. Heartbeats are taken on the way.
    fn next_chunk(&mut self) -> Option<Incoming> {
        loop {
            // A probe that finds nothing makes progress, so a second one may find what was waiting.
            let probe = || self.world.any_process().immediate_probe();
            let status = probe().or_else(probe)?;
            let (from, tag) = (status.source_rank(), status.tag());
            self.pulses.iter_mut().for_each(|pulses| pulses.hear(from as usize));
            // No other thread receives, so this is the message that was probed. Some transports lack matched probes.
            let sender = self.world.process_at_rank(from);
            if matches!(tag, BEAT | STOP) {
                let mut bytes = [0; size_of::<u64>()];
                sender.receive_into_with_tag(&mut bytes[..], tag);
                self.worker_bytes = self.worker_bytes.max(Some(u64::from_le_bytes(bytes)));
                self.must_stop |= tag == STOP;
                continue;
            }
            let mut frame = self.partial.remove(&from).unwrap_or_default();
            let (start, length) = (frame.len(), status.count(u8::equivalent_datatype()) as usize);
            frame.resize(start + length, 0);
            let request = if length <= EAGER_BYTES {
                sender.receive_into_with_tag(&mut frame[start..], tag);
                None
            } else {
                // SAFETY: the bytes stay in place and untouched while `Incoming` holds them, until the receive has ended.
                let bytes: &'static mut [u8] = unsafe { &mut *std::ptr::from_mut(&mut frame[start..]) };
                Some(sender.immediate_receive_into_with_tag(StaticScope, bytes, tag))
            };
            self.note_activity(from);
            return Some(Incoming { request, from, is_last: tag == LAST, frame });
        }
    }

    /// A whole frame and its sender, if one has arrived.
    pub fn poll(&mut self) -> Result<Option<(Rank, Vec<u8>)>, CodecError> {
        while let Some(mut chunk) = self.incoming.take().or_else(|| self.next_chunk()) {
            chunk.request = chunk.request.and_then(|request| request.test().err());
            if chunk.request.is_some() {
                self.incoming = Some(chunk);
                break;
            } else if chunk.frame.len() > MAX_FRAME_BYTES {
                return Err(CodecError::TooLarge);
            } else if chunk.is_last {
                return Ok(Some((chunk.from, chunk.frame)));
            }
            self.partial.insert(chunk.from, chunk.frame);
        }
        self.reap();
        Ok(None)
    }

    /// On rank 0, fails if a rank has been silent for too long.
    pub fn check_pulses(&mut self) -> Result<(), LinkError> {
        let Some(pulses) = &mut self.pulses else { return Ok(()) };
        let silent = pulses.silent(self.incoming.as_ref().map(|chunk| chunk.from as usize));
        silent.map_or(Ok(()), |rank| Err(LinkError::Silent(rank, pulses.patience)))
    }

    /// Says farewell to these ranks, and waits for theirs, of which `heard` have come. Frames between two
    /// ranks keep their order, so afterwards none is in flight, not even of a team that was cancelled.
    pub fn part(&mut self, others: &[Rank], farewell: &Frame, mut heard: usize) -> Result<(), LinkError> {
        others.iter().for_each(|other| self.send(*other, farewell));
        while heard < others.len() || !self.reap() {
            self.check_pulses()?;
            match self.poll()? {
                Some((rank, frame)) if frame == **farewell => {
                    heard += 1;
                    self.pulses.iter_mut().for_each(|pulses| pulses.excuse(rank as usize));
                }
                Some(_) => {}
                None => std::thread::sleep(self.pause()),
            }
        }
        Ok(())
    }

    /// Whether a chunk is half received. It comes only as fast as this rank polls.
    fn is_receiving(&self) -> bool {
        self.incoming.is_some()
    }

    /// How long to sleep before the next poll. A blocking receive would burn a core; this adds at
    /// most a sixteenth to a wait.
    pub fn pause(&self) -> Duration {
        if self.is_receiving() && self.last_activity.elapsed() < SPIN {
            return Duration::ZERO;
        }
        // A long message moves only while both ends poll.
        let is_moving = !self.outgoing.is_empty() || !self.partial.is_empty() || self.is_receiving();
        let longest = Duration::from_micros(if is_moving { 50 } else { 5000 });
        (self.last_activity.elapsed() / 16).clamp(Duration::from_micros(20), longest)
    }
}

/// Ends every rank at once.
pub fn abort(status: i32) -> ! {
    SimpleCommunicator::world().abort(status)
}
