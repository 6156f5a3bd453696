//! Lanes over GF(p), with delayed reduction.
//!
//! A lane is a `u64` below p·2^32. Adding a product, which is below 2^62, cannot overflow, and one
//! conditional subtraction of p·2^32 restores the bound.

use std::sync::LazyLock;

use super::{KernelField, Lanes};
use crate::{Field, PrimeField};

/// Eight vectors of factors leave the other registers free.
const MAX_LANES: usize = 32;
/// Lanes in a cache line.
const LINE: usize = 8;

/// Whether to use AVX2. `WEYL_SIMD=portable` turns it off.
static AVX2: LazyLock<bool> = LazyLock::new(|| {
    #[cfg(target_arch = "x86_64")]
    let present = is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    let present = false;
    present && std::env::var_os("WEYL_SIMD").is_none_or(|choice| choice != "portable")
});

pub struct ModularLanes {
    field: PrimeField,
    /// The lanes of a slot, padded to a size that has a vector loop.
    stride: usize,
    cells: Vec<u64>,
    /// The first cell that starts a cache line.
    start: usize,
    avx2: bool,
}

impl Lanes<PrimeField> for ModularLanes {
    fn new(field: PrimeField, lanes: usize) -> Self {
        let stride = [1, 4, 8, 12, 16, 24].into_iter().find(|stride| *stride >= lanes).unwrap_or(MAX_LANES);
        Self { field, stride, cells: Vec::new(), start: 0, avx2: *AVX2 }
    }

    fn reuse(self, lanes: usize) -> Self {
        Self { stride: Self::new(self.field, lanes).stride, ..self }
    }

    #[inline]
    fn grow(&mut self, slots: usize) {
        if self.start + slots * self.stride > self.cells.len() {
            let old = &self.cells[self.start..];
            let mut cells = vec![0; (slots + slots / 2 + 64) * self.stride + LINE];
            self.start = cells.as_ptr().align_offset(LINE * size_of::<u64>()).min(LINE);
            cells[self.start..][..old.len()].copy_from_slice(old);
            self.cells = cells;
        }
    }

    #[inline]
    fn take(&mut self, slot: u32, values: &mut [u32]) -> bool {
        let cells = &mut self.cells[self.start + slot as usize * self.stride..][..values.len()];
        let mut any = 0;
        for (value, cell) in values.iter_mut().zip(cells) {
            *value = self.field.reduce(std::mem::take(cell));
            any |= *value;
        }
        any != 0
    }

    #[inline]
    fn subtract(&mut self, factors: &[u32], slots: &[u32], coefficients: &[u32]) {
        match self.stride {
            1 => self.subtract_in::<1>(factors, slots, coefficients),
            4 => self.subtract_in::<4>(factors, slots, coefficients),
            8 => self.subtract_in::<8>(factors, slots, coefficients),
            12 => self.subtract_in::<12>(factors, slots, coefficients),
            16 => self.subtract_in::<16>(factors, slots, coefficients),
            24 => self.subtract_in::<24>(factors, slots, coefficients),
            _ => self.subtract_in::<MAX_LANES>(factors, slots, coefficients),
        }
    }

    #[inline]
    fn prefetch(&self, slot: u32) {
        self.cells[self.start + slot as usize * self.stride..][..self.stride]
            .iter()
            .step_by(LINE)
            .for_each(super::prefetch);
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.cells[..])
    }
}

impl ModularLanes {
    #[inline]
    fn subtract_in<const STRIDE: usize>(&mut self, factors: &[u32], slots: &[u32], coefficients: &[u32]) {
        let p = self.field.characteristic();
        let mut negated = [0; STRIDE];
        negated.iter_mut().zip(factors).for_each(|(negated, factor)| *negated = p - factor);
        let cells = self.cells[self.start..].as_chunks_mut::<STRIDE>().0;
        #[cfg(target_arch = "x86_64")]
        if STRIDE > 1 && self.avx2 {
            return super::avx2::add_row(p, cells, &negated, slots, coefficients);
        }
        let bound = u64::from(p) << 32;
        for (slot, c) in slots.iter().zip(coefficients) {
            for (cell, factor) in cells[*slot as usize].iter_mut().zip(negated) {
                let sum = *cell + u64::from(factor) * u64::from(*c);
                *cell = sum.min(sum.wrapping_sub(bound));
            }
        }
    }
}

/// target += factor · row, by Shoup's multiplication, which compilers vectorize.
#[inline(always)]
pub(super) fn add_multiple(p: u32, target: &mut [u32], factor: u32, row: &[u32]) {
    let quotient = ((u64::from(factor) << 32) / u64::from(p)) as u32;
    let reduced = |x: u32| x.min(x.wrapping_sub(p));
    for (entry, c) in target.iter_mut().zip(row) {
        let estimate = ((u64::from(quotient) * u64::from(*c)) >> 32) as u32;
        *entry = reduced(*entry + reduced(factor.wrapping_mul(*c).wrapping_sub(estimate.wrapping_mul(p))));
    }
}

impl KernelField for PrimeField {
    type Lanes = ModularLanes;
    const MAX_LANES: usize = MAX_LANES;

    fn normalize(self, row: &mut [u32]) {
        if row[0] != 1 {
            let inverse = self.inv(&row[0]);
            row.iter_mut().for_each(|c| *c = self.mul(c, &inverse));
        }
    }

    fn subtract_multiple(self, target: &mut [u32], factor: &u32, row: &[u32]) {
        #[cfg(target_arch = "x86_64")]
        if *AVX2 {
            return super::avx2::add_multiple(self.characteristic(), target, self.neg(factor), row);
        }
        add_multiple(self.characteristic(), target, self.neg(factor), row);
    }

    #[inline(always)]
    fn cost(self, _: &[u32]) -> u64 {
        1
    }

    fn bytes(self, _: &u32) -> usize {
        size_of::<u32>()
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn both_instruction_sets_match_plain_arithmetic() {
        let mut rng = ChaCha8Rng::seed_from_u64(2);
        for (p, avx2) in [2, 32003, (1 << 31) - 1].into_iter().flat_map(|p| [(p, false), (p, *AVX2)]) {
            let field = PrimeField::new(p.into()).unwrap();
            for width in [1, 3, 8, 11, 16, 17, 32] {
                let mut lanes = ModularLanes { avx2, ..ModularLanes::new(field, width) };
                lanes.grow(2);
                let mut expected = vec![0; width];
                for _ in 0..200 {
                    let mut draw = || [0, 1, p - 1, rng.random_range(0..p)][rng.random_range(0..4)];
                    let (c, factors): (u32, Vec<u32>) = (draw(), (0..width).map(|_| draw()).collect());
                    lanes.subtract(&factors, &[1], &[c]);
                    let mut dense = expected.clone();
                    field.subtract_multiple(&mut dense, &c, &factors);
                    expected.iter_mut().zip(&factors).for_each(|(e, f)| *e = field.sub(e, &field.mul(f, &c)));
                    assert_eq!(dense, expected);
                }
                let mut values = vec![0; width];
                lanes.take(1, &mut values);
                assert_eq!(values, expected);
                assert!(!lanes.take(1, &mut values));
            }
        }
    }
}
