//! One pass of reduction: several polynomials at once, from the largest monomial down.
//!
//! No matrix is stored. When a column comes up with a non-zero lane, its reducer is found, shifted,
//! hashed to slots and subtracted from all lanes. Reducers that cancellation makes needless are never
//! built, and memory is held only for the columns that are live.

use std::sync::Arc;

use super::{Depth, Halt, columns::Columns, key::Key, row::Row, snapshot::Snapshot};
use crate::{Control, Exponent, KernelField, Monomial, echelon::Rows, lanes::Lanes};

/// Rows are hashed and added in pieces of this many terms, which stay in the first-level cache.
const PIECE: usize = 1024;
/// The work units of finding and closing one column.
const COLUMN_COST: u64 = 150;
/// Work is reported, and cancellation noticed, after this many units.
const REPORT_EVERY: u64 = 1 << 16;
/// The size of a pass's private view of the shared cache of multiples.
const RECENT: usize = 256;

/// Polynomials under reduction, one in each lane.
pub(super) struct Accumulator<K, F: KernelField> {
    pub columns: Columns<K>,
    pub lanes: F::Lanes,
    slots: Vec<u32>,
}

impl<K: Key, F: KernelField> Accumulator<K, F> {
    pub fn new(field: F, width: usize) -> Self {
        Self { columns: Columns::new(), lanes: F::Lanes::new(field, width), slots: vec![0; PIECE] }
    }

    /// Subtracts `factors[lane]` times the shifted terms from each lane.
    #[inline]
    pub fn subtract(&mut self, factors: &[F::Elem], keys: &[K], shift: K, coefficients: &[F::Elem]) {
        for (keys, coefficients) in keys.chunks(PIECE).zip(coefficients.chunks(PIECE)) {
            let slots = &mut self.slots[..keys.len()];
            self.columns.locate(keys, shift, slots);
            self.lanes.grow(self.columns.slots());
            self.lanes.subtract(factors, slots, coefficients);
        }
    }
}

type Recent<K, F> = Option<(u32, K, Arc<Row<K, F>>)>;

pub(super) struct Pass<'a, K, F: KernelField> {
    basis: &'a Snapshot<K, F>,
    control: &'a Control,
    width: usize,
    accumulator: Accumulator<K, F>,
    recent: Vec<Recent<K, F>>,
    unreported: u64,
}

impl<'a, K: Key, F: KernelField> Pass<'a, K, F> {
    pub fn new(basis: &'a Snapshot<K, F>, width: usize, control: &'a Control) -> Self {
        let accumulator = Accumulator::new(basis.field(), width);
        Self { basis, control, width, accumulator, recent: vec![None; RECENT], unreported: 0 }
    }

    /// Subtracts `factors[lane]` times the row from each lane.
    pub fn subtract_row(&mut self, factors: &[F::Elem], row: &Row<K, F>) {
        self.accumulator.subtract(factors, &row.keys, K::ZERO, &row.coefficients);
    }

    /// Adds `factors[lane]` times the monomial `key` to each lane.
    pub fn add_monomial(&mut self, factors: &[F::Elem], key: K) {
        let field = self.basis.field();
        self.accumulator.subtract(factors, &[key], K::ZERO, &[field.integer(-1)]);
    }

    /// Subtracts `factors[lane]` times the tail of the element's monic multiple whose lead is `target`.
    #[inline]
    pub fn subtract_tail(
        &mut self,
        factors: &mut [F::Elem],
        element: u32,
        target: &[Exponent],
        key: K,
    ) -> Result<(), Halt> {
        let (basis, field) = (self.basis, self.basis.field());
        let name = basis.multiples.name(&basis.elements[element as usize], target);
        let row = if name == K::ZERO {
            &basis.elements[element as usize].row
        } else {
            let recent =
                &mut self.recent[((name.spread() >> 40) as usize).wrapping_add(element as usize) % RECENT];
            match recent {
                Some((owner, known, row)) if (*owner, *known) == (element, name) => &*row,
                _ => {
                    &recent
                        .insert((
                            element,
                            name,
                            basis.multiples.get(&basis.elements, element, target, self.control)?,
                        ))
                        .2
                }
            }
        };
        row.admit_shift(target)?;
        if row.coefficients[0] != field.one() {
            let inverse = field.inv(&row.coefficients[0]);
            factors.iter_mut().for_each(|factor| *factor = field.mul(factor, &inverse));
        }
        self.accumulator.subtract(factors, &row.keys[1..], key.minus(row.keys[0]), &row.coefficients[1..]);
        self.unreported += COLUMN_COST
            + row.keys.len() as u64 * field.cost(&row.coefficients) * (16 + self.width as u64) / 8;
        if self.unreported > REPORT_EVERY {
            self.control.spend(std::mem::take(&mut self.unreported))?;
        }
        Ok(())
    }

    /// Reduces, and returns one remainder for each lane.
    pub fn finish(mut self, depth: Depth) -> Result<Rows<K, F>, Halt> {
        let (basis, field) = (self.basis, self.basis.field());
        let mut remainders = Rows { labels: Vec::new(), rows: vec![Vec::new(); self.width] };
        let mut values = vec![F::Elem::default(); self.width];
        let mut monomial = Monomial::from_elem(0, basis.variables());
        let (monomial, mut scratch) = (&mut monomial[..], [0; crate::MAX_VARIABLES]);
        while let Some((key, slot)) = self.accumulator.columns.pop() {
            if !self.accumulator.lanes.take(slot, &mut values) {
                continue;
            }
            if depth == Depth::Full || remainders.labels.is_empty() {
                basis.layout().unpack(&key, monomial);
                if let Some(element) = basis.divisors.find(monomial, &mut scratch) {
                    self.subtract_tail(&mut values, element, monomial, key)?;
                    continue;
                }
            }
            remainders.labels.push(key);
            for (row, value) in remainders.rows.iter_mut().zip(&mut values) {
                if !row.is_empty() || !field.is_zero(value) {
                    row.push(std::mem::take(value));
                }
            }
        }
        self.control.spend(self.unreported + COLUMN_COST * remainders.labels.len() as u64)?;
        Ok(remainders)
    }
}
