//! The long rows that a pass has yet to finish subtracting.
//!
//! Subtracted at once, each long row would sweep the whole accumulator through the cache. Instead it goes
//! in a stretch at a time, when the pass reaches its next term. All long rows then move down together, and
//! hit the same few columns.
//!
//! Rows of one family that have the same shift have the same monomials, and their stretches end at the same
//! ones. From there they go in as one bundle: each column is found, read and reduced modulo p once for all.

use std::{collections::BinaryHeap, ops::Range, sync::Arc};

use smallvec::SmallVec;

use super::{cells::Cells, key::Key, row::Row};
use crate::{
    KernelField,
    lanes::{Addend, Lanes},
    tuning::{LEAST_STRETCH, PIECE, STRETCHES},
};

/// A row that is partly owed.
struct Debt<K, F: KernelField> {
    row: Arc<Row<K, F>>,
    shift: K,
    /// Where the owed terms end, and for the first of a bundle how many there are.
    end: u32,
    left: u32,
    /// The place of the next debt of the bundle.
    next: Option<u32>,
}

pub(super) struct Backlog<K, F: KernelField> {
    width: usize,
    /// For each bundle: its next term, a hash of what others need to join it, and its first debt.
    due: BinaryHeap<(K, u32, u32)>,
    debts: Vec<Option<Debt<K, F>>>,
    factors: Vec<F::Elem>,
    free: Vec<u32>,
}

impl<K: Key, F: KernelField> Debt<K, F> {
    fn can_join(&self, other: &Self) -> bool {
        let kind = |debt: &Self| (debt.row.family, debt.shift, debt.left);
        self.row.family.is_some() && kind(self) == kind(other)
    }
}

impl<K: Key, F: KernelField> Backlog<K, F> {
    pub fn new(width: usize) -> Self {
        Self { width, due: BinaryHeap::new(), debts: Vec::new(), factors: Vec::new(), free: Vec::new() }
    }

    /// The largest term that is owed.
    #[inline]
    pub fn peek(&self) -> Option<K> {
        self.due.peek().map(|(key, ..)| *key)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.debts[..]) + size_of_val(&self.factors[..])
    }

    /// Owes these terms of the row's tail, of which there must be some.
    pub fn push(&mut self, factors: &[F::Elem], row: &Arc<Row<K, F>>, terms: Range<usize>, shift: K) {
        let place = self.free.pop().unwrap_or_else(|| {
            self.debts.push(None);
            self.factors.resize(self.debts.len() * self.width, F::Elem::default());
            self.debts.len() as u32 - 1
        });
        let kind = row.family.map_or(0, |family| family.get() ^ (shift.table_hash() >> 32) as u32);
        self.due.push((row.keys()[terms.start].plus(shift), kind, place));
        self.factors[place as usize * self.width..][..self.width].clone_from_slice(factors);
        let (end, left) = (terms.end as u32, terms.len() as u32);
        self.debts[place as usize] = Some(Debt { row: row.clone(), shift, end, left, next: None });
    }

    fn debt(&self, place: u32) -> Option<&Debt<K, F>> {
        self.debts[place as usize].as_ref()
    }

    /// The debts of a bundle, with their places.
    fn bundle(&self, first: u32) -> impl Iterator<Item = (u32, &Debt<K, F>)> {
        let at = |place: u32| Some((place, self.debt(place)?));
        std::iter::successors(at(first), move |(_, debt)| at(debt.next?))
    }

    /// Takes the bundle that is due first, together with all that can join it.
    fn pop(&mut self) -> Option<(u32, u32)> {
        let (key, kind, mut first) = self.due.pop()?;
        while let Some(&(other_key, other_kind, other)) = self.due.peek()
            && (other_key, other_kind) == (key, kind)
            && self.debt(other)?.can_join(self.debt(first)?)
        {
            self.due.pop();
            let (last, _) = self.bundle(other).last()?;
            self.debts[last as usize].as_mut()?.next = Some(std::mem::replace(&mut first, other));
        }
        Some((kind, first))
    }

    /// Subtracts the stretch that starts with the largest term. `None` if nothing is owed.
    #[inline]
    pub fn pay(&mut self, cells: &mut Cells<K, F>) -> Option<()> {
        let (kind, first) = self.pop()?;
        if let Some(next) = self.due.peek().and_then(|(.., place)| self.debt(*place)) {
            let start = (next.end - next.left) as usize;
            next.row.prefetch(start..start + next.left.min(64) as usize);
        }
        let Debt { row, shift, end, left, .. } = self.debt(first)?;
        let (keys, shift) = (&row.keys()[(end - left) as usize..*end as usize], *shift);
        let stretch = (row.frame_length() / STRETCHES).max(LEAST_STRETCH);
        // Counted from the end, which the rows of a family have in common.
        let count = (keys.len() - 1) % stretch + 1;
        for done in (0..count).step_by(PIECE) {
            let length = PIECE.min(count - done);
            let rows = self.bundle(first).map(|(place, Debt { row, end, .. })| Addend {
                factors: &self.factors[place as usize * self.width..][..self.width],
                coefficients: &row.coefficients()[*end as usize - keys.len() + done..][..length],
            });
            let rows: SmallVec<[_; 8]> = rows.collect();
            let (lanes, slots) = cells.locate(&keys[done..][..length], shift);
            lanes.subtract_all(&rows, slots);
        }
        if let Some(next) = keys.get(count).map(|key| key.plus(shift)) {
            self.debts[first as usize].as_mut()?.left -= count as u32;
            self.due.push((next, kind, first));
            return Some(());
        }
        let mut paid = Some(first);
        while let Some(place) = paid {
            self.free.push(place);
            paid = self.debts[place as usize].take()?.next;
        }
        Some(())
    }
}
