//! The inner loop for rows that have the same slots.
//!
//! Products are summed in 64 bits, in registers. Two of them add less than p to the high half of a sum, so
//! one conditional subtraction keeps that below p. Montgomery's reduction then takes each sum to 32 bits,
//! and the factors carry the 2^32 that it divides by.

use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

use super::{rows::subtract_multiple, vector::Vector};
use crate::{
    Field, PrimeField,
    lanes::{Addend, LINE, modular::MAX_LANES},
    tuning::SLOTS_AHEAD,
};

/// The factors of this many rows, and their coefficients of this many terms, stay in the first-level cache.
const ROWS: usize = 32;
const TERMS: usize = 32;

/// # Safety
/// The processor must have the instructions of `V`.
#[inline(always)]
pub(super) unsafe fn subtract_bundle<V: Vector, const ABREAST: usize>(
    field: PrimeField,
    cells: &mut [u32],
    stride: usize,
    rows: &[Addend<PrimeField>],
    slots: &[u32],
) {
    for rows in rows.chunks(rows.len().div_ceil(rows.len().div_ceil(ROWS)).next_multiple_of(2)) {
        // SAFETY: passed on to the caller.
        unsafe { subtract_some::<V, ABREAST>(field, cells, stride, rows, slots) }
    }
}

/// At most [`ROWS`] rows.
///
/// # Safety
/// The processor must have the instructions of `V`.
#[inline(always)]
unsafe fn subtract_some<V: Vector, const ABREAST: usize>(
    field: PrimeField,
    cells: &mut [u32],
    stride: usize,
    rows: &[Addend<PrimeField>],
    slots: &[u32],
) {
    let (modulus, block, pairs) = (field.characteristic(), ABREAST * V::LANES, rows.len().div_ceil(2));
    // Newton's iteration doubles the bits that are right.
    let inverse = (0..4).fold(modulus, |x, _| x.wrapping_mul(2u32.wrapping_sub(modulus.wrapping_mul(x))));
    let radix = ((1u64 << 32) % u64::from(modulus)) as u32;
    // SAFETY: the instructions are the caller's concern, and a prefetch may name any address.
    unsafe {
        let (p, zero) = (V::splat(modulus), V::splat(0));
        let mut halves = [0; LINE];
        halves.iter_mut().skip(1).step_by(2).for_each(|half| *half = modulus);
        let (high_p, inverse) = (V::load(&halves), V::splat(inverse));

        // For each block of lanes and each row, -2^32 times the factors: the even lanes, and the odd.
        let mut factors = vec![[[zero; 2]; ABREAST]; stride / block * 2 * pairs];
        for (index, row) in rows.iter().enumerate() {
            let mut scaled = [0; MAX_LANES];
            subtract_multiple::<V>(field, &mut scaled[..row.factors.len()], radix, row.factors);
            for (at, lanes) in scaled[..stride].chunks_exact(V::LANES).map(|lanes| V::load(lanes)).enumerate()
            {
                factors[at / ABREAST * 2 * pairs + index][at % ABREAST] = [lanes, lanes.odd()];
            }
        }

        let (mut tile, first) = ([[0; TERMS]; ROWS], cells.as_ptr());
        for start in (0..slots.len()).step_by(TERMS) {
            let count = TERMS.min(slots.len() - start);
            for (tile, row) in tile.iter_mut().zip(rows) {
                match row.coefficients[start..].first_chunk() {
                    Some(whole) => *tile = *whole,
                    None => tile[..count].copy_from_slice(&row.coefficients[start..]),
                }
                let coming = row.coefficients.as_ptr().wrapping_add(start + TERMS);
                (0..TERMS / LINE)
                    .for_each(|line| _mm_prefetch::<_MM_HINT_T0>(coming.wrapping_add(line * LINE).cast()));
            }
            for term in 0..count {
                let coming = slots.get(start + term + SLOTS_AHEAD).map_or(0, |slot| *slot as usize * stride);
                let cell = &mut cells[slots[start + term] as usize * stride..][..stride];
                for (at, (cell, factors)) in
                    cell.chunks_exact_mut(block).zip(factors.chunks_exact(2 * pairs)).enumerate()
                {
                    _mm_prefetch::<_MM_HINT_T0>(first.wrapping_add(coming + at * block).cast());
                    let mut sums = [[zero; 2]; ABREAST];
                    for ([f, g], [c, d]) in factors.as_chunks().0.iter().zip(tile.as_chunks().0) {
                        let (c, d) = (V::splat(c[term]), V::splat(d[term]));
                        for (sum, (f, g)) in sums
                            .as_flattened_mut()
                            .iter_mut()
                            .zip(f.as_flattened().iter().zip(g.as_flattened()))
                        {
                            let more = sum.add_wide(f.wide(c).add_wide(g.wide(d)));
                            *sum = more.min(more.sub(high_p));
                        }
                    }
                    for ([even, odd], lanes) in sums.into_iter().zip(cell.chunks_exact_mut(V::LANES)) {
                        let cleared = even.wide(inverse).wide(p).weave(odd.wide(inverse).wide(p));
                        let more = V::load(lanes).add(even.weave(odd));
                        let less = more.min(more.sub(p)).sub(cleared);
                        less.min(less.add(p)).store(lanes);
                    }
                }
            }
        }
    }
}
