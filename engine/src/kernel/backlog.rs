//! The long rows that a pass has yet to finish subtracting.
//!
//! Subtracted at once, each long row would sweep the whole accumulator through the cache. Instead it goes
//! in a stretch at a time, when the pass reaches its next term. All long rows then move down together, and
//! hit the same few columns.

use std::{collections::BinaryHeap, ops::Range, sync::Arc};

use super::{key::Key, row::Row};
use crate::KernelField;

/// The terms of a row that are still owed.
struct Debt<K, F: KernelField> {
    row: Arc<Row<K, F>>,
    terms: Range<usize>,
    shift: K,
    stretch: usize,
}

/// Some terms to subtract now.
pub(super) struct Stretch<'a, K, F: KernelField> {
    pub factors: &'a [F::Elem],
    pub keys: &'a [K],
    pub shift: K,
    pub coefficients: &'a [F::Elem],
}

pub(super) struct Backlog<K, F: KernelField> {
    width: usize,
    /// The next term of each debt, and its place.
    due: BinaryHeap<(K, u32)>,
    debts: Vec<Option<Debt<K, F>>>,
    factors: Vec<F::Elem>,
    free: Vec<u32>,
}

impl<K: Key, F: KernelField> Backlog<K, F> {
    pub fn new(width: usize) -> Self {
        Self { width, due: BinaryHeap::new(), debts: Vec::new(), factors: Vec::new(), free: Vec::new() }
    }

    /// The largest term that is owed.
    #[inline]
    pub fn peek(&self) -> Option<K> {
        self.due.peek().map(|(key, _)| *key)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.debts[..]) + size_of_val(&self.factors[..])
    }

    /// Owes these terms, which are to go in `stretch` at a time.
    pub fn push(
        &mut self,
        factors: &[F::Elem],
        row: &Arc<Row<K, F>>,
        terms: Range<usize>,
        shift: K,
        stretch: usize,
    ) {
        let place = self.free.pop().unwrap_or_else(|| {
            self.debts.push(None);
            self.factors.resize(self.debts.len() * self.width, F::Elem::default());
            self.debts.len() as u32 - 1
        });
        self.due.push((row.keys[terms.start].plus(shift), place));
        self.factors[place as usize * self.width..][..self.width].clone_from_slice(factors);
        self.debts[place as usize] = Some(Debt { row: row.clone(), terms, shift, stretch });
    }

    /// Hands over the stretch that starts with the largest term.
    #[inline]
    pub fn pay(&mut self, subtract: impl FnOnce(Stretch<K, F>)) {
        let Some((_, place)) = self.due.pop() else { return };
        if let Some(next) = self.due.peek().and_then(|(_, place)| self.debts[*place as usize].as_ref()) {
            next.row.prefetch(next.terms.start..next.terms.end.min(next.terms.start + 64));
        }
        let entry = &mut self.debts[place as usize];
        let Some(Debt { row, terms, shift, stretch }) = entry else { return };
        let end = if terms.len() < *stretch * 3 / 2 { terms.end } else { terms.start + *stretch };
        let now = std::mem::replace(&mut terms.start, end)..end;
        let factors = &self.factors[place as usize * self.width..][..self.width];
        subtract(Stretch {
            factors,
            keys: &row.keys[now.clone()],
            shift: *shift,
            coefficients: &row.coefficients[now],
        });
        if end < terms.end {
            self.due.push((row.keys[end].plus(*shift), place));
        } else {
            *entry = None;
            self.free.push(place);
        }
    }
}
