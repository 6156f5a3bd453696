//! A priority queue that sorts only what is about to come out.
//!
//! A binary heap of a million columns misses the cache at every level. Here the largest few are in a
//! small heap, and the rest wait unsorted in buckets that are split as they come up, as in quickselect.

use std::collections::BinaryHeap;

use super::key::Key;
use crate::tuning::NEAR_COLUMNS;

pub(super) struct Queue<K> {
    /// Never empty unless everything is.
    near: BinaryHeap<K>,
    /// Rising. `buckets[i]` holds keys below `bounds[i]` and not below the bound before it.
    bounds: Vec<K>,
    buckets: Vec<Vec<K>>,
    length: usize,
}

impl<K: Key> Queue<K> {
    pub fn new() -> Self {
        Self { near: BinaryHeap::new(), bounds: Vec::new(), buckets: Vec::new(), length: 0 }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub fn peek(&self) -> Option<K> {
        self.near.peek().copied()
    }

    /// Adds a key that is not in the queue.
    #[inline]
    pub fn push(&mut self, key: K) {
        self.length += 1;
        let below = self.bounds.iter().filter(|bound| key >= **bound).count();
        match self.buckets.get_mut(below) {
            Some(bucket) => bucket.push(key),
            None if self.near.len() < 4 * NEAR_COLUMNS => self.near.push(key),
            None => {
                let mut keys = std::mem::take(&mut self.near).into_vec();
                keys.push(key);
                self.split(keys);
            }
        }
    }

    /// Removes the largest key. `coming` is shown each batch of keys that will be next.
    #[inline]
    pub fn pop(&mut self, coming: impl FnOnce(&[K])) -> Option<K> {
        let key = self.near.pop()?;
        self.length -= 1;
        if self.near.is_empty()
            && let Some(bucket) = self.buckets.pop()
        {
            self.bounds.pop();
            self.split(bucket);
            coming(self.near.as_slice());
        }
        Some(key)
    }

    /// A key that a little more than `count` of those in the queue reach, or zero if there are too few.
    pub fn key_below(&mut self, count: usize) -> K {
        let (mut wanted, mut at) = (count.saturating_sub(self.near.len()), self.buckets.len());
        while wanted > 0 && at > 0 {
            let keys = &mut self.buckets[at - 1];
            if keys.len() > 2 * wanted.max(NEAR_COLUMNS) {
                let lower = keys.len() - (keys.len() / 4).max(wanted);
                self.bounds.insert(at - 1, *keys.select_nth_unstable(lower).1);
                let upper = keys.split_off(lower);
                self.buckets.insert(at, upper);
                at += 1;
            } else {
                wanted = wanted.saturating_sub(keys.len());
                at -= 1;
            }
        }
        at.checked_sub(1).map_or(K::ZERO, |below| self.bounds[below])
    }

    /// Makes the heap of the largest of these keys, and non-empty buckets of the others.
    #[cold]
    fn split(&mut self, mut keys: Vec<K>) {
        while keys.len() > NEAR_COLUMNS {
            // The lower part is the larger, since its keys will be moved again anyway.
            let lower = keys.len() - (keys.len() / 4).max(NEAR_COLUMNS / 2);
            self.bounds.push(*keys.select_nth_unstable(lower).1);
            let upper = keys.split_off(lower);
            self.buckets.push(std::mem::replace(&mut keys, upper));
        }
        self.near = keys.into();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn looking_ahead_finds_enough_keys_and_keeps_the_order() {
        let (mut queue, size) = (Queue::new(), 20_011);
        (1..size).for_each(|index| queue.push(index * 7919 % size));
        for largest in (1..size).rev() {
            if largest % 1000 == 0 {
                let reached = largest + 1 - queue.key_below(700).max(1);
                assert!((700..3000).contains(&reached), "{reached} from {largest}");
            }
            assert_eq!(queue.pop(|_| {}), Some::<u64>(largest));
        }
    }
}
