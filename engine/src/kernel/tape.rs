//! A recording of one pass, to be repeated with other weights and without any search.
//!
//! Random combinations of a block all need the same reducers in the same slots. The first pass finds
//! them; the others only do the arithmetic.

use std::sync::Arc;

use super::{Halt, key::Key, row::Row};
use crate::{Control, KernelField, echelon::Rows, lanes::Lanes};

/// A pass with more terms than this is not worth the memory of its slots.
const MAX_TERMS: usize = 32 << 20;

/// A row whose terms from `start` on went into the next slots of the tape.
pub(super) struct Applied<K, F: KernelField> {
    pub row: Arc<Row<K, F>>,
    pub start: usize,
}

/// What became of a column.
pub(super) enum Fate<K, F: KernelField> {
    Zero,
    Kept(K),
    Reduced(Arc<Row<K, F>>),
}

pub(super) struct Tape<K, F: KernelField> {
    /// The rows that went in at the start, in the order of their factors.
    pub seeds: Vec<Applied<K, F>>,
    /// Each closed column, by its slot.
    pub columns: Vec<(u32, Fate<K, F>)>,
    /// The slot of every term that was added.
    pub slots: Vec<u32>,
    pub slot_count: usize,
}

impl<K: Key, F: KernelField> Tape<K, F> {
    pub fn new() -> Self {
        Self { seeds: Vec::new(), columns: Vec::new(), slots: Vec::new(), slot_count: 0 }
    }

    pub fn is_full(&self) -> bool {
        self.slots.len() > MAX_TERMS
    }

    /// The remainders for these factors of the seeds; `None` if a column that was zero is not.
    pub fn play(
        &self,
        field: F,
        width: usize,
        factors: Vec<Vec<F::Elem>>,
        control: &Control,
    ) -> Result<Option<Rows<K, F>>, Halt> {
        control.spend(self.slots.len() as u64 * width as u64 / 8)?;
        let mut lanes = F::Lanes::new(field, width);
        lanes.grow(self.slot_count);
        let mut slots = &self.slots[..];
        let mut apply = |lanes: &mut F::Lanes, factors: &mut [F::Elem], row: &Row<K, F>, start: usize| {
            let own;
            (own, slots) = slots.split_at(row.keys.len() - start);
            row.divide_by_lead(field, factors);
            lanes.subtract(factors, own, &row.coefficients[start..]);
        };
        for (seed, mut factors) in self.seeds.iter().zip(factors) {
            apply(&mut lanes, &mut factors, &seed.row, seed.start);
        }
        let mut remainders = Rows::zeros(width);
        let mut values = vec![F::Elem::default(); width];
        for (slot, fate) in &self.columns {
            match (lanes.take(*slot, &mut values), fate) {
                (true, Fate::Zero) => return Ok(None),
                (false, Fate::Zero) => {}
                (_, Fate::Kept(key)) => remainders.push_column(field, *key, &mut values),
                (_, Fate::Reduced(row)) => apply(&mut lanes, &mut values, row, 1),
            }
        }
        Ok(Some(remainders))
    }
}
