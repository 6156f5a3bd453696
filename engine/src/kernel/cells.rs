//! The live columns of a reduction, and their values.

use super::{columns::Columns, key::Key};
use crate::{KernelField, lanes::Lanes, tuning::PIECE};

pub(super) struct Cells<K, F: KernelField> {
    pub columns: Columns<K>,
    pub lanes: F::Lanes,
    slots: Vec<u32>,
}

impl<K: Key, F: KernelField> Cells<K, F> {
    pub fn new(lanes: F::Lanes) -> Self {
        Self { columns: Columns::new(), lanes, slots: vec![0; PIECE] }
    }

    /// The slot of each `key + shift`, for at most [`PIECE`] keys.
    #[inline]
    pub fn locate(&mut self, keys: &[K], shift: K) -> (&mut F::Lanes, &[u32]) {
        let slots = &mut self.slots[..keys.len()];
        self.columns.locate(keys, shift, slots);
        self.lanes.grow(self.columns.slots());
        (&mut self.lanes, slots)
    }

    pub fn slot(&mut self, key: K) -> u32 {
        let slot = self.columns.find_or_open(key);
        self.lanes.grow(self.columns.slots());
        slot
    }
}
