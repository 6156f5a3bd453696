//! A packed polynomial, ready to be shifted and added to an accumulator.

use std::sync::atomic::AtomicU64;

use super::{Halt, key::Key, layout::Layout};
use crate::{Exponent, KernelField, Monomial};

/// A non-zero polynomial up to a scalar, in the form that [`KernelField::normalize`] gives.
pub(super) struct Row<K, F: KernelField> {
    /// Descending.
    pub keys: Vec<K>,
    pub coefficients: Vec<F::Elem>,
    pub lead: Monomial,
    /// A bound on the exponents of all terms.
    pub envelope: Monomial,
    /// The largest exponents to which the lead can be shifted with every term still in the layout.
    reach: Monomial,
    /// The cache's clock when the row was last used.
    pub used: AtomicU64,
}

impl<K: Key, F: KernelField> Row<K, F> {
    /// `envelope` must fit the layout.
    pub fn new(
        field: F,
        layout: &Layout<K>,
        keys: Vec<K>,
        mut coefficients: Vec<F::Elem>,
        envelope: Monomial,
    ) -> Self {
        field.normalize(&mut coefficients);
        let mut lead = envelope.clone();
        layout.unpack(&keys[0], &mut lead);
        let reach = (0..lead.len()).map(|v| layout.cap(v) - (envelope[v] - lead[v])).collect();
        Self { keys, coefficients, lead, envelope, reach, used: AtomicU64::new(0) }
    }

    /// Asks for a wider layout unless the row can be shifted to have this lead.
    #[inline]
    pub fn admit_shift(&self, lead: &[Exponent]) -> Result<(), Halt> {
        if lead.iter().zip(&self.reach).fold(true, |fits, (e, reach)| fits & (e <= reach)) {
            return Ok(());
        }
        let needs = (0..lead.len()).map(|v| u32::from(lead[v]) + u32::from(self.envelope[v] - self.lead[v]));
        Err(Halt::Widen(needs.collect()))
    }

    /// Turns the values of a column into the factors of this row that clear it.
    #[inline]
    pub fn divide_by_lead(&self, field: F, values: &mut [F::Elem]) {
        if self.coefficients[0] != field.one() {
            let inverse = field.inv(&self.coefficients[0]);
            values.iter_mut().for_each(|value| *value = field.mul(value, &inverse));
        }
    }

    /// The memory that the row holds, roughly.
    pub fn bytes(&self, field: F) -> usize {
        let term = size_of::<K>() + field.bytes(&self.coefficients[self.keys.len() / 2]);
        size_of::<Self>() + 64 + term * self.keys.len()
    }
}
