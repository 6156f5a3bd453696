//! The memory that caches of multiples may take.

use std::{
    any::Any,
    hash::Hash,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use super::commons::Commons;
use crate::tuning::{EVICTED_SHARE, FIRST_CACHE_BYTES};

/// The memory for all the caches of one worker.
#[derive(Debug)]
pub struct CacheMemory {
    first: u64,
    /// What caches may take beyond `first`.
    spare: AtomicU64,
    all: u64,
    /// The most for one cache.
    ceiling: AtomicU64,
}

impl CacheMemory {
    /// This many bytes, for about `bases` caches at a time.
    pub fn new(bytes: u64, bases: usize) -> Arc<Self> {
        let first = FIRST_CACHE_BYTES.min(bytes / bases as u64);
        Arc::new(Self {
            first,
            spare: AtomicU64::new(bytes - first),
            all: bytes,
            ceiling: AtomicU64::new(bytes),
        })
    }

    /// Says that the memory is now that of this many workers, which know nothing of each other's caches.
    pub fn share_among(&self, workers: usize) {
        self.ceiling.store(self.all / workers.max(1) as u64, Relaxed);
    }
}

/// The share of one basis, which it gives back when it is dropped.
pub struct Room {
    memory: Arc<CacheMemory>,
    most: u64,
    borrowed: AtomicU64,
    commons: Option<(Arc<Commons>, u64)>,
}

impl Room {
    /// A share that never grows beyond `most` bytes.
    pub fn new(memory: Arc<CacheMemory>, most: u64) -> Self {
        Self { memory, most, borrowed: AtomicU64::new(0), commons: None }
    }

    /// Keeps rows and sheets in common with the other copies of the basis that has this number.
    pub fn in_common(mut self, commons: Arc<Commons>, basis: u64) -> Self {
        self.commons = Some((commons, basis));
        self
    }

    pub(super) fn capacity(&self) -> u64 {
        self.most().min(self.memory.first + self.borrowed.load(Relaxed))
    }

    fn most(&self) -> u64 {
        self.most.min(self.memory.ceiling.load(Relaxed))
    }

    /// Grows by half, as far as it may, if half of what was last evicted has been `rebuilt`.
    pub(super) fn grow_if_repaid(&self, rebuilt: u64) -> bool {
        let capacity = self.capacity();
        let wanted = if rebuilt >= capacity / EVICTED_SHARE / 2 {
            (capacity / 2).min(self.most().saturating_sub(capacity))
        } else {
            0
        };
        let granted =
            self.memory.spare.update(Relaxed, Relaxed, |spare| spare.saturating_sub(wanted)).min(wanted);
        self.borrowed.fetch_add(granted, Relaxed);
        granted > 0
    }

    /// The value, or an equal one that another copy of the basis holds.
    pub(super) fn shared<T: Any + Send + Sync>(
        &self,
        name: impl Hash,
        bytes: usize,
        value: Arc<T>,
    ) -> Arc<T> {
        match &self.commons {
            Some((commons, basis)) => commons.keep((basis, name), bytes, value),
            None => value,
        }
    }
}

impl Drop for Room {
    fn drop(&mut self) {
        self.memory.spare.fetch_add(*self.borrowed.get_mut(), Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn caches_grow_only_when_it_pays_and_within_the_memory() {
        let memory = CacheMemory::new(1000, 4);
        let (room, limited) = (Room::new(memory.clone(), u64::MAX), Room::new(memory, 300));
        assert!(!room.grow_if_repaid(10));
        assert_eq!(room.capacity(), 250);
        while room.grow_if_repaid(u64::MAX) {}
        assert_eq!(room.capacity(), 1000);
        assert!(!limited.grow_if_repaid(u64::MAX));
        drop(room);
        while limited.grow_if_repaid(u64::MAX) {}
        assert_eq!(limited.capacity(), 300);
    }
}
