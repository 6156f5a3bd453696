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

use crate::{
    Frame,
    codec::{CodecError, MAX_FRAME_BYTES},
};

/// MPI counts are 32-bit, so a frame travels in chunks.
const CHUNK_BYTES: usize = 1 << 22;
const MORE: Tag = 1;
const LAST: Tag = 2;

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
    /// The start of a frame from each rank that is in the middle of one.
    partial: HashMap<Rank, Vec<u8>>,
    /// The last traffic to or from rank 0. Members of a team poll for their own notes.
    last_activity: Instant,
}

// SAFETY: MPI is initialized for calls from any one thread at a time, and a rank has one mailbox, which
// makes every call through `&mut self`.
unsafe impl Send for Mailbox {}

impl Mailbox {
    pub fn new(world: SimpleCommunicator) -> Self {
        let (outgoing, partial) = Default::default();
        Self { rank: world.rank(), world, outgoing, partial, last_activity: Instant::now() }
    }

    fn note_activity(&mut self, other: Rank) {
        if self.rank == 0 || other == 0 {
            self.last_activity = Instant::now();
        }
    }

    pub fn send(&mut self, to: Rank, frame: &Frame) {
        let mut chunks = frame.chunks(CHUNK_BYTES).peekable();
        while let Some(chunk) = chunks.next() {
            // SAFETY: the bytes stay unchanged and in place while `Outgoing` holds them, until the send has ended.
            let bytes: &'static [u8] = unsafe { &*std::ptr::from_ref(chunk) };
            let tag = if chunks.peek().is_some() { MORE } else { LAST };
            let request = self.world.process_at_rank(to).immediate_send_with_tag(StaticScope, bytes, tag);
            self.outgoing.push(Outgoing { request, to, _bytes: frame.clone() });
        }
        self.note_activity(to);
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

    /// A whole frame and its sender, if one has arrived.
    pub fn poll(&mut self) -> Result<Option<(Rank, Vec<u8>)>, CodecError> {
        // A probe that finds nothing makes progress, so a second one may find what was waiting.
        let probe = |world: &SimpleCommunicator| world.any_process().immediate_probe();
        while let Some(status) = probe(&self.world).or_else(|| probe(&self.world)) {
            self.note_activity(status.source_rank());
            let mut frame = self.partial.remove(&status.source_rank()).unwrap_or_default();
            let (start, length) = (frame.len(), status.count(u8::equivalent_datatype()) as usize);
            frame.resize(start + length, 0);
            // No other thread receives, so this is the message that was probed. Some transports lack matched probes.
            self.world
                .process_at_rank(status.source_rank())
                .receive_into_with_tag(&mut frame[start..], status.tag());
            if frame.len() > MAX_FRAME_BYTES {
                return Err(CodecError::TooLarge);
            } else if status.tag() == LAST {
                return Ok(Some((status.source_rank(), frame)));
            }
            self.partial.insert(status.source_rank(), frame);
        }
        self.reap();
        Ok(None)
    }

    /// Says farewell to these ranks, and waits for theirs, of which `heard` have come. Frames between two
    /// ranks keep their order, so afterwards none is in flight, not even of a team that was cancelled.
    pub fn part(&mut self, others: &[Rank], farewell: &Frame, mut heard: usize) -> Result<(), CodecError> {
        others.iter().for_each(|other| self.send(*other, farewell));
        while heard < others.len() || !self.reap() {
            match self.poll()? {
                Some((_, frame)) => heard += usize::from(frame == **farewell),
                None => std::thread::sleep(self.pause()),
            }
        }
        Ok(())
    }

    /// How long to sleep before the next poll. A blocking receive would burn a core; this adds at
    /// most a sixteenth to a wait.
    pub fn pause(&self) -> Duration {
        // A long message moves only while both ends poll.
        let is_moving = !self.outgoing.is_empty() || !self.partial.is_empty();
        let longest = Duration::from_micros(if is_moving { 50 } else { 5000 });
        (self.last_activity.elapsed() / 16).clamp(Duration::from_micros(20), longest)
    }
}

/// Ends every rank at once.
pub fn abort(status: i32) -> ! {
    SimpleCommunicator::world().abort(status)
}
