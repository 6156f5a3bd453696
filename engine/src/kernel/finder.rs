//! Finds the reducer of each column for one thread, and accounts for the work of applying it.

use super::{element::Part, halt::Halt, key::Key, row::SharedRow, snapshot::Snapshot};
use crate::{Control, Exponent, KernelField, MAX_VARIABLES, Monomial, tuning::RECENT_MULTIPLES};

/// The work units of opening, finding and closing one column.
const COLUMN_COST: u64 = 200;
/// Work is reported, and cancellation noticed, after this many units.
const REPORT_EVERY: u64 = 1 << 17;

/// An element, the name of a multiple of it, the code of a part of that, and the part.
type Recent<K, F> = Option<((u32, K, u64), SharedRow<K, F>)>;

/// Counts the work of one thread.
pub(super) struct Meter {
    /// The work units of one term in all lanes, in quarters.
    term_cost: u64,
    unreported: u64,
}

impl Meter {
    /// Counts these terms as added to all lanes, and returns their cost.
    #[inline]
    pub fn add_terms<F: KernelField>(&mut self, field: F, coefficients: &[F::Elem]) -> u64 {
        let cost = coefficients.len() as u64 * field.cost(coefficients) * self.term_cost / 4;
        self.unreported += cost;
        cost
    }
}

pub(super) struct Finder<'a, K, F: KernelField> {
    pub basis: &'a Snapshot<K, F>,
    pub control: &'a Control,
    pub meter: Meter,
    recent: Vec<Recent<K, F>>,
    /// The memory of the accumulators that this finder feeds, as last told.
    pub accumulator_bytes: u64,
    monomial: Monomial,
    scratch: [u32; MAX_VARIABLES],
}

impl<'a, K: Key, F: KernelField> Finder<'a, K, F> {
    pub fn new(basis: &'a Snapshot<K, F>, width: usize, control: &'a Control) -> Self {
        Self {
            basis,
            control,
            meter: Meter { term_cost: 16 + width as u64, unreported: 0 },
            recent: vec![None; RECENT_MULTIPLES],
            accumulator_bytes: 0,
            monomial: Monomial::from_elem(0, basis.variables()),
            scratch: [0; MAX_VARIABLES],
        }
    }

    /// The element that reduces a column.
    #[inline]
    pub fn divisor(&mut self, key: K) -> Option<u32> {
        self.meter.unreported += COLUMN_COST;
        self.basis.layout().unpack(&key, &mut self.monomial);
        self.basis.divisors.find(&self.monomial, &mut self.scratch)
    }

    /// The column whose divisor was last asked for.
    pub fn last_monomial(&self) -> &[Exponent] {
        &self.monomial
    }

    /// A part of the multiple of the element that has the lead `target` once it is shifted.
    #[inline]
    pub fn multiple(
        &mut self,
        index: u32,
        target: K,
        part: Part,
    ) -> Result<(&SharedRow<K, F>, &mut Meter), Halt> {
        self.report_if_due()?;
        let (basis, element) = (self.basis, &*self.basis.elements[index as usize]);
        let (name, code) = (element.name(basis.layout(), target), part.code());
        let row = if name == K::ZERO && code == 0 {
            basis.multiples.whole(element, index)
        } else {
            let hash =
                (name.table_hash() >> 40).wrapping_add(index.into()).wrapping_add(code.wrapping_mul(37));
            let recent = &mut self.recent[hash as usize % RECENT_MULTIPLES];
            recent.take_if(|(known, _)| *known != (index, name, code));
            match recent {
                Some((_, row)) => row,
                None => {
                    let row = basis.multiples.get(&basis.elements, index, name, part, self.control)?;
                    &recent.insert(((index, name, code), row)).1
                }
            }
        };
        row.admit_shift(basis.layout(), target)?;
        Ok((row, &mut self.meter))
    }

    #[inline]
    pub fn report_if_due(&mut self) -> Result<(), Halt> {
        if self.meter.unreported > REPORT_EVERY { self.report() } else { Ok(()) }
    }

    /// Reports the work so far.
    pub fn report(&mut self) -> Result<(), Halt> {
        self.control.hold(self.basis.bytes() + self.accumulator_bytes)?;
        Ok(self.control.spend(std::mem::take(&mut self.meter.unreported))?)
    }
}
