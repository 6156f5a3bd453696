//! Polynomials under reduction, one in each lane.

use super::{columns::Columns, key::Key, snapshot::Snapshot};
use crate::{KernelField, lanes::Lanes};

/// Rows are hashed and added in pieces of this many terms, which stay in the first-level cache.
pub(super) const PIECE: usize = 1024;

pub(super) struct Accumulator<K, F: KernelField> {
    columns: Columns<K>,
    lanes: F::Lanes,
    slots: Vec<u32>,
    minus_one: [F::Elem; 1],
}

impl<K: Key, F: KernelField> Accumulator<K, F> {
    pub fn new(basis: &Snapshot<K, F>, width: usize) -> Self {
        let (field, spare) = (basis.field(), basis.spare_lanes.lock().pop());
        let lanes = spare.map_or_else(|| F::Lanes::new(field, width), |lanes| lanes.reuse(width));
        Self { columns: Columns::new(), lanes, slots: vec![0; PIECE], minus_one: [field.integer(-1)] }
    }

    /// Leaves the memory of an empty accumulator to the next one: fresh pages are slow to get.
    pub fn retire(self, basis: &Snapshot<K, F>) {
        debug_assert_eq!(self.live(), 0);
        let mut spare = basis.spare_lanes.lock();
        let at = spare.partition_point(|other| other.bytes() < self.lanes.bytes());
        spare.insert(at, self.lanes);
    }

    /// The number of open columns.
    #[inline]
    pub fn live(&self) -> usize {
        self.columns.live()
    }

    /// The memory that the open columns hold, roughly.
    pub fn bytes(&self) -> u64 {
        (self.lanes.bytes() + self.columns.slots() * (32 + 2 * size_of::<K>())) as u64
    }

    /// The largest open column.
    #[inline]
    pub fn peek(&self) -> Option<K> {
        self.columns.peek()
    }

    /// Subtracts `factors[lane]` times the shifted terms from each lane.
    #[inline]
    pub fn subtract(&mut self, factors: &[F::Elem], keys: &[K], shift: K, coefficients: &[F::Elem]) {
        self.subtract_logged(factors, keys, shift, coefficients, None);
    }

    /// As [`Self::subtract`], and appends the slot of each term to `log`.
    pub fn subtract_logged(
        &mut self,
        factors: &[F::Elem],
        keys: &[K],
        shift: K,
        coefficients: &[F::Elem],
        mut log: Option<&mut Vec<u32>>,
    ) {
        for (keys, coefficients) in keys.chunks(PIECE).zip(coefficients.chunks(PIECE)) {
            let slots = &mut self.slots[..keys.len()];
            self.columns.locate(keys, shift, slots);
            self.lanes.grow(self.columns.slots());
            self.lanes.subtract(factors, slots, coefficients);
            log.iter_mut().for_each(|log| log.extend_from_slice(slots));
        }
    }

    /// Adds `values[lane]` to one column.
    pub fn add(&mut self, values: &[F::Elem], key: K) {
        self.subtract(values, &[key], K::ZERO, &self.minus_one.clone());
    }

    /// Closes the largest column, and moves its values out. Also returns its slot, and whether any
    /// value is non-zero.
    #[inline]
    pub fn pop_any(&mut self, values: &mut [F::Elem]) -> Option<(K, u32, bool)> {
        let (key, slot) = self.columns.pop(|slot| self.lanes.prefetch(slot))?;
        Some((key, slot, self.lanes.take(slot, values)))
    }

    /// Closes columns up to the largest that is not zero, and moves its values out.
    #[inline]
    pub fn pop(&mut self, values: &mut [F::Elem]) -> Option<K> {
        loop {
            if let (key, _, true) = self.pop_any(values)? {
                return Some(key);
            }
        }
    }
}
