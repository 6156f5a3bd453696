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

use crate::codec::{CodecError, MAX_FRAME_BYTES};

/// MPI counts are 32-bit, so a frame travels in chunks.
const CHUNK_BYTES: usize = 1 << 20;
const MORE: Tag = 1;
const LAST: Tag = 2;

/// A chunk that MPI is still reading.
struct Outgoing {
    request: Request<'static, [u8]>,
    buffer: *mut [u8],
}

pub(super) struct Mailbox {
    world: SimpleCommunicator,
    outgoing: Vec<Outgoing>,
    /// The start of a frame from each rank that is in the middle of one.
    partial: HashMap<Rank, Vec<u8>>,
    last_activity: Instant,
}

impl Mailbox {
    pub fn new(world: SimpleCommunicator) -> Self {
        Self { world, outgoing: Vec::new(), partial: HashMap::new(), last_activity: Instant::now() }
    }

    pub fn send(&mut self, to: Rank, frame: &[u8]) {
        let mut chunks = frame.chunks(CHUNK_BYTES).peekable();
        while let Some(chunk) = chunks.next() {
            let buffer = Box::into_raw(Box::<[u8]>::from(chunk));
            // SAFETY: the buffer is valid and unchanged until `reap` frees it, after the send has ended.
            let bytes: &'static [u8] = unsafe { &*buffer };
            let tag = if chunks.peek().is_some() { MORE } else { LAST };
            let request = self.world.process_at_rank(to).immediate_send_with_tag(StaticScope, bytes, tag);
            self.outgoing.push(Outgoing { request, buffer });
        }
        self.last_activity = Instant::now();
    }

    /// Frees the chunks that have gone. Returns whether all have.
    pub fn reap(&mut self) -> bool {
        for Outgoing { request, buffer } in std::mem::take(&mut self.outgoing) {
            match request.test() {
                // SAFETY: the buffer came from `Box::into_raw`, and the request that borrowed it is over.
                Ok(_) => drop(unsafe { Box::from_raw(buffer) }),
                Err(request) => self.outgoing.push(Outgoing { request, buffer }),
            }
        }
        self.outgoing.is_empty()
    }

    /// A whole frame and its sender, if one has arrived.
    pub fn poll(&mut self) -> Result<Option<(Rank, Vec<u8>)>, CodecError> {
        self.reap();
        // A probe that finds nothing makes progress, so a second one may find what was waiting.
        let probe = || self.world.any_process().immediate_matched_probe();
        while let Some((message, status)) = probe().or_else(probe) {
            self.last_activity = Instant::now();
            let mut frame = self.partial.remove(&status.source_rank()).unwrap_or_default();
            let (start, length) = (frame.len(), status.count(u8::equivalent_datatype()) as usize);
            frame.resize(start + length, 0);
            message.matched_receive_into(&mut frame[start..]);
            if frame.len() > MAX_FRAME_BYTES {
                return Err(CodecError::TooLarge);
            } else if status.tag() == LAST {
                return Ok(Some((status.source_rank(), frame)));
            }
            self.partial.insert(status.source_rank(), frame);
        }
        Ok(None)
    }

    /// How long to sleep before the next poll. A blocking receive would burn a core; this adds at
    /// most a sixteenth to a wait.
    pub fn pause(&self) -> Duration {
        // A long message moves only while its sender polls.
        let longest = Duration::from_micros(if self.outgoing.is_empty() { 5000 } else { 50 });
        (self.last_activity.elapsed() / 16).clamp(Duration::from_micros(20), longest)
    }
}
