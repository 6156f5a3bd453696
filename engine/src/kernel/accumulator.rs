//! Polynomials under reduction, one in each lane.

use std::{ops::Range, sync::Arc};

use super::{
    backlog::{Backlog, Stretch},
    columns::Columns,
    finder::Meter,
    key::Key,
    row::Row,
    snapshot::Snapshot,
};
use crate::{KernelField, lanes::Lanes};

/// Rows are hashed and added in pieces of this many terms, which stay in the first-level cache.
const PIECE: usize = 1024;
/// Up to this size the columns stay in the second-level cache, and no row is put off.
const CACHED_BYTES: usize = 1 << 20;
/// A row that is put off goes in as about this many stretches, each of at least this many terms.
const STRETCHES: usize = 24;
const LEAST_STRETCH: usize = 256;

/// The columns and their values.
struct Cells<K, F: KernelField> {
    columns: Columns<K>,
    lanes: F::Lanes,
    slots: Vec<u32>,
}

impl<K: Key, F: KernelField> Cells<K, F> {
    #[inline]
    fn subtract(&mut self, Stretch { factors, keys, shift, coefficients }: Stretch<K, F>) {
        for (keys, coefficients) in keys.chunks(PIECE).zip(coefficients.chunks(PIECE)) {
            let slots = &mut self.slots[..keys.len()];
            self.columns.locate(keys, shift, slots);
            self.lanes.grow(self.columns.slots());
            self.lanes.subtract(factors, slots, coefficients);
        }
    }

    fn slot(&mut self, key: K) -> u32 {
        let slot = self.columns.find_or_open(key);
        self.lanes.grow(self.columns.slots());
        slot
    }
}

pub(super) struct Accumulator<'a, K, F: KernelField> {
    basis: &'a Snapshot<K, F>,
    cells: Cells<K, F>,
    backlog: Backlog<K, F>,
    /// The cache's count of evictions when the backlog was last cleared.
    evictions: u64,
    column_bytes: usize,
    spare: Vec<F::Elem>,
}

impl<'a, K: Key, F: KernelField> Accumulator<'a, K, F> {
    pub fn new(basis: &'a Snapshot<K, F>, width: usize) -> Self {
        let (field, spare) = (basis.field(), basis.spare_lanes.lock().pop());
        let lanes = spare.map_or_else(|| F::Lanes::new(field, width), |lanes| lanes.reuse(width));
        Self {
            basis,
            cells: Cells { columns: Columns::new(), lanes, slots: vec![0; PIECE] },
            backlog: Backlog::new(width),
            evictions: basis.multiples.evictions(),
            column_bytes: 32 + 2 * size_of::<K>() + width * size_of::<F::Elem>(),
            spare: Vec::new(),
        }
    }

    /// Leaves the memory of an empty accumulator to the next one: fresh pages are slow to get.
    pub fn retire(self) {
        debug_assert_eq!(self.peek(), None);
        let (mut spare, lanes) = (self.basis.spare_lanes.lock(), self.cells.lanes);
        let at = spare.partition_point(|other| other.bytes() < lanes.bytes());
        spare.insert(at, lanes);
    }

    /// The memory that the open columns hold, roughly.
    pub fn bytes(&self) -> u64 {
        let Cells { columns, lanes, .. } = &self.cells;
        (lanes.bytes() + columns.slots() * (32 + 2 * size_of::<K>()) + self.backlog.bytes()) as u64
    }

    /// The largest column that may not be zero.
    #[inline]
    pub fn peek(&self) -> Option<K> {
        self.cells.columns.peek().max(self.backlog.peek())
    }

    /// Subtracts `values[lane]` times some descending terms of the monic row, shifted to have this lead.
    #[inline]
    pub fn subtract(
        &mut self,
        values: &[F::Elem],
        row: &Arc<Row<K, F>>,
        terms: Range<usize>,
        lead: K,
        meter: &mut Meter,
    ) {
        let (field, shift) = (self.basis.field(), lead.minus(row.keys[0]));
        let (keys, coefficients) = (&row.keys[terms.clone()], &row.coefficients[terms.clone()]);
        meter.add_terms(field, coefficients);
        let factors = row.factors(field, values, &mut self.spare);
        // Long integers take longer than any cache miss.
        let is_put_off = keys.len() >= LEAST_STRETCH
            && self.cells.columns.slots() * self.column_bytes > CACHED_BYTES
            && field.characteristic() != 0;
        if !is_put_off {
            return self.cells.subtract(Stretch { factors, keys, shift, coefficients });
        }
        self.backlog.push(factors, row, terms, shift, (keys.len() / STRETCHES).max(LEAST_STRETCH));
        // The backlog must not keep rows alive that the cache has dropped for want of memory.
        if self.evictions != self.basis.multiples.evictions() {
            self.evictions = self.basis.multiples.evictions();
            while self.work_ahead() {}
        }
    }

    /// Does a little of the work that has been put off. Returns whether there was any.
    pub fn work_ahead(&mut self) -> bool {
        let is_owing = self.backlog.peek().is_some();
        self.backlog.pay(|stretch| self.cells.subtract(stretch));
        is_owing
    }

    /// Subtracts `values[lane]` from one column.
    pub fn subtract_column(&mut self, values: &[F::Elem], key: K) {
        let slot = self.cells.slot(key);
        self.cells.lanes.subtract(values, &[slot], &[self.basis.field().one()]);
    }

    /// Puts back a column that has been closed.
    pub fn reopen(&mut self, values: &[F::Elem], key: K) {
        let slot = self.cells.slot(key);
        self.cells.lanes.put(slot, values);
    }

    /// Closes columns up to the largest that is not zero, and moves its values out.
    #[inline]
    pub fn pop(&mut self, values: &mut [F::Elem]) -> Option<K> {
        loop {
            while self.backlog.peek().is_some_and(|owed| Some(owed) >= self.cells.columns.peek()) {
                self.work_ahead();
            }
            let Cells { columns, lanes, .. } = &mut self.cells;
            let (key, slot) = columns.pop(|slot| lanes.prefetch(slot))?;
            if lanes.take(slot, values) {
                return Some(key);
            }
        }
    }
}
