//! The live columns of a reduction: monomials that have been touched and not yet eliminated.

use super::{key::Key, queue::Queue};
use crate::{
    lanes::prefetch,
    tuning::{CACHED_CELLS, SPARSENESS},
};

/// Gives each live monomial a slot in the accumulator, and hands the monomials back largest first.
pub(super) struct Columns<K> {
    /// Open addressing with linear probing. 0 is an empty cell.
    table: Vec<u32>,
    /// 64 - log2(table length).
    hash_shift: u32,
    /// The monomial in each slot. Slot 0 holds `K::MAX`, which matches nothing.
    keys: Vec<K>,
    free: Vec<u32>,
    queue: Queue<K>,
}

impl<K: Key> Columns<K> {
    pub fn new() -> Self {
        Self {
            table: vec![0; 1 << 10],
            hash_shift: 64 - 10,
            keys: vec![K::MAX],
            free: Vec::new(),
            queue: Queue::new(),
        }
    }

    /// One more than the largest slot handed out.
    pub fn slots(&self) -> usize {
        self.keys.len()
    }

    #[inline]
    pub fn peek(&self) -> Option<K> {
        self.queue.peek()
    }

    /// See [`Queue::key_below`].
    pub fn key_below(&mut self, count: usize) -> K {
        self.queue.key_below(count)
    }

    #[inline(always)]
    fn home(&self, key: &K) -> usize {
        (key.table_hash() >> self.hash_shift) as usize
    }

    /// Writes the slot of each `key + shift`, and opens the columns that are new.
    #[inline]
    pub fn locate(&mut self, keys: &[K], shift: K, slots: &mut [u32]) {
        if self.table.len() > CACHED_CELLS {
            // The processor looks only a dozen probes ahead by itself.
            keys.iter().for_each(|key| prefetch(&self.table[self.home(&key.plus(shift))]));
        }
        for (keys, slots) in keys.chunks(64).zip(slots.chunks_mut(64)) {
            // The first probes have no branch and no store that depends on them, so their cache misses overlap.
            let (table, known, mut misses) = (&self.table[..], &self.keys[..], 0u64);
            for (index, (key, slot)) in keys.iter().zip(slots.iter_mut()).enumerate() {
                let key = key.plus(shift);
                *slot = table[(key.table_hash() >> self.hash_shift) as usize];
                misses |= u64::from(known[*slot as usize] != key) << index;
            }
            while misses != 0 {
                let i = misses.trailing_zeros() as usize;
                slots[i] = self.find_or_open(keys[i].plus(shift));
                misses &= misses - 1;
            }
        }
    }

    /// The cell that holds `key`, or the empty one where it belongs.
    #[inline(always)]
    fn cell(&self, key: &K) -> usize {
        let mut cell = self.home(key);
        while self.table[cell] != 0 && self.keys[self.table[cell] as usize] != *key {
            cell = (cell + 1) & (self.table.len() - 1);
        }
        cell
    }

    #[inline]
    pub fn find_or_open(&mut self, key: K) -> u32 {
        let cell = self.cell(&key);
        if self.table[cell] != 0 {
            return self.table[cell];
        }
        let slot = self.free.pop().unwrap_or_else(|| {
            self.keys.push(key);
            self.keys.len() as u32 - 1
        });
        self.keys[slot as usize] = key;
        self.table[cell] = slot;
        self.queue.push(key);
        if self.queue.len() * SPARSENESS > self.table.len() {
            self.grow();
        }
        slot
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![0; 2 * self.table.len()];
        self.hash_shift -= 1;
        for slot in std::mem::replace(&mut self.table, larger).into_iter().filter(|slot| *slot != 0) {
            let cell = self.cell(&self.keys[slot as usize]);
            self.table[cell] = slot;
        }
    }

    /// Closes the largest column. Its slot is reused by the next `locate`.
    ///
    /// `coming_slot` is shown the likely slots of the columns that come next, so that their cache misses overlap.
    #[inline]
    pub fn pop(&mut self, coming_slot: impl Fn(u32)) -> Option<(K, u32)> {
        let key = self.queue.pop(|coming| {
            for slot in coming.iter().map(|key| self.table[(key.table_hash() >> self.hash_shift) as usize]) {
                prefetch(&self.keys[slot as usize]);
                coming_slot(slot);
            }
        })?;
        let mut hole = self.cell(&key);
        let slot = self.table[hole];
        self.free.push(slot);
        // Close the hole, so that no later probe stops short.
        let wrap = self.table.len() - 1;
        let mut next = (hole + 1) & wrap;
        while self.table[next] != 0 {
            let home = self.home(&self.keys[self.table[next] as usize]);
            if next.wrapping_sub(home) & wrap >= next.wrapping_sub(hole) & wrap {
                self.table[hole] = self.table[next];
                hole = next;
            }
            next = (next + 1) & wrap;
        }
        self.table[hole] = 0;
        Some((key, slot))
    }
}
