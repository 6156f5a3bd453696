//! Short rows that are to be subtracted in one go.
//!
//! One short row has too few terms to keep the memory busy. A shard is given a window's rows at once, so
//! it finds the columns of many together.

use super::{cells::Cells, key::Key};
use crate::{KernelField, lanes::Lanes, tuning::PIECE};

pub(super) struct Batch<K, F: KernelField> {
    keys: Vec<K>,
    coefficients: Vec<F::Elem>,
    factors: Vec<F::Elem>,
    /// Where each row's terms start, and where the last ends.
    bounds: Vec<usize>,
    /// The rows that have been subtracted.
    paid: usize,
    largest: Option<K>,
}

impl<K: Key, F: KernelField> Batch<K, F> {
    pub fn new() -> Self {
        let (keys, coefficients, factors) = Default::default();
        Self { keys, coefficients, factors, bounds: vec![0], paid: 0, largest: None }
    }

    /// No term that is owed is larger.
    #[inline]
    pub fn peek(&self) -> Option<K> {
        self.largest
    }

    /// Owes at most [`PIECE`] descending terms.
    #[inline]
    pub fn push(&mut self, factors: &[F::Elem], keys: &[K], shift: K, coefficients: &[F::Elem]) {
        let Some(first) = keys.first() else { return };
        self.largest = self.largest.max(Some(first.plus(shift)));
        self.keys.extend(keys.iter().map(|key| key.plus(shift)));
        self.coefficients.extend_from_slice(coefficients);
        self.factors.extend_from_slice(factors);
        self.bounds.push(self.keys.len());
    }

    /// Subtracts a piece. Returns whether anything was owed.
    pub fn pay(&mut self, cells: &mut Cells<K, F>) -> bool {
        let (rows, bounds) = (self.bounds.len() - 1, &self.bounds[self.paid..]);
        if rows == 0 {
            return false;
        }
        let bounds = &bounds[..bounds.iter().take_while(|end| **end <= bounds[0] + PIECE).count()];
        let (width, first) = (self.factors.len() / rows, bounds[0]);
        let (lanes, slots) = cells.locate(&self.keys[first..bounds[bounds.len() - 1]], K::ZERO);
        for (terms, factors) in bounds.windows(2).zip(self.factors[self.paid * width..].chunks(width)) {
            lanes.subtract(factors, &slots[terms[0] - first..], &self.coefficients[terms[0]..terms[1]]);
        }
        self.paid += bounds.len() - 1;
        if self.paid == rows {
            self.keys.clear();
            self.coefficients.clear();
            self.factors.clear();
            self.bounds.truncate(1);
            (self.paid, self.largest) = (0, None);
        }
        true
    }
}
