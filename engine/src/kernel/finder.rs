//! Finds the reducer of each column for one thread, and accounts for the work of applying it.

use std::sync::Arc;

use super::{
    Halt,
    key::Key,
    row::Row,
    snapshot::{Packed, Snapshot},
};
use crate::{Control, Exponent, KernelField, MAX_VARIABLES, Monomial};

/// The work units of opening, finding and closing one column.
const COLUMN_COST: u64 = 200;
/// Work is reported, and cancellation noticed, after this many units.
const REPORT_EVERY: u64 = 1 << 17;
/// The size of a thread's private view of the shared cache of multiples.
const RECENT: usize = 256;

/// An element, the name of a multiple of it, and that multiple.
type Recent<K, F> = Option<(u32, K, Arc<Row<K, F>>)>;

pub(super) struct Finder<'a, K, F: KernelField> {
    pub basis: &'a Snapshot<K, F>,
    pub control: &'a Control,
    /// The work units of one term in all lanes, in quarters.
    term_cost: u64,
    recent: Vec<Recent<K, F>>,
    unreported: u64,
    /// The memory of the accumulators that this finder feeds, as last told.
    pub accumulator_bytes: u64,
    monomial: Monomial,
    scratch: [u32; MAX_VARIABLES],
}

impl<'a, K: Key, F: KernelField> Finder<'a, K, F> {
    pub fn new(basis: &'a Snapshot<K, F>, width: usize, control: &'a Control) -> Self {
        let monomial = Monomial::from_elem(0, basis.variables());
        let (term_cost, recent) = (16 + width as u64, vec![None; RECENT]);
        Self {
            basis,
            control,
            term_cost,
            recent,
            unreported: 0,
            accumulator_bytes: 0,
            monomial,
            scratch: [0; MAX_VARIABLES],
        }
    }

    /// The element that reduces a monomial.
    pub fn divisor(&mut self, monomial: &[Exponent]) -> Option<u32> {
        self.basis.divisors.find(monomial, &mut self.scratch)
    }

    /// The row that, shifted, reduces the column.
    #[inline]
    pub fn reducer(&mut self, key: K) -> Result<Option<&Arc<Row<K, F>>>, Halt> {
        self.unreported += COLUMN_COST;
        self.basis.layout().unpack(&key, &mut self.monomial);
        match self.basis.divisors.find(&self.monomial, &mut self.scratch) {
            Some(element) => self.multiple_of(element).map(Some),
            None => Ok(None),
        }
    }

    /// A multiple of the element that has the lead `target` once it is shifted.
    pub fn multiple(&mut self, element: u32, target: &[Exponent]) -> Result<&Arc<Row<K, F>>, Halt> {
        self.monomial.copy_from_slice(target);
        self.multiple_of(element)
    }

    /// As [`Self::multiple`], with the target in `self.monomial`.
    #[inline]
    fn multiple_of(&mut self, element: u32) -> Result<&Arc<Row<K, F>>, Halt> {
        if self.unreported > REPORT_EVERY {
            self.report()?;
        }
        let (basis, target) = (self.basis, &self.monomial[..]);
        let name = basis.multiples.name(&basis.elements[element as usize], target);
        let row = if name == K::ZERO {
            &basis.elements[element as usize].row
        } else {
            let recent = &mut self.recent
                [((name.table_hash() >> 40) as usize).wrapping_add(element as usize) % RECENT];
            recent.take_if(|(owner, known, _)| (*owner, *known) != (element, name));
            match recent {
                Some((_, _, row)) => row,
                None => {
                    let row = basis.multiples.get(&basis.elements, element, target, self.control)?;
                    &recent.insert((element, name, row)).2
                }
            }
        };
        row.admit_shift(target)?;
        self.unreported += row.keys.len() as u64 * basis.field().cost(&row.coefficients) * self.term_cost / 4;
        Ok(row)
    }

    /// Reports the work so far.
    pub fn report(&mut self) -> Result<(), Halt> {
        self.control.hold(self.basis.bytes() + self.accumulator_bytes)?;
        Ok(self.control.spend(std::mem::take(&mut self.unreported))?)
    }
}
