//! The inner loops for one row, with Shoup's products.

use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

use super::vector::Vector;
use crate::{
    Field, PrimeField,
    lanes::{
        LINE,
        modular::{self, MAX_LANES},
    },
};

/// `entry - product` modulo p, given the product's low half and an estimate of its quotient by p.
///
/// # Safety
/// The processor must have the instructions of `V`.
#[inline(always)]
unsafe fn less<V: Vector>(entry: V, product: V, quotient: V, p: V) -> V {
    // SAFETY: passed on to the caller.
    unsafe {
        let rest = product.sub(quotient.low(p));
        let difference = entry.sub(rest.min(rest.sub(p)));
        difference.min(difference.add(p))
    }
}

/// # Safety
/// The processor must have the instructions of `V`.
#[inline(always)]
pub(super) unsafe fn subtract_row<V: Vector, const STRIDE: usize>(
    field: PrimeField,
    cells: &mut [[u32; STRIDE]],
    factors: &[u32],
    slots: &[u32],
    coefficients: &[u32],
) {
    // About this many cache lines are on their way at a time.
    let ahead = (24 * LINE / STRIDE.max(LINE)).max(3);
    let first = cells.as_ptr();
    // SAFETY: the instructions are the caller's concern, and a prefetch may name any address.
    unsafe {
        let (p, reciprocal) = (V::splat(field.characteristic()), field.reciprocal());
        let mut prepared = [[p; 3]; MAX_LANES / 8];
        let prepared = &mut prepared[..STRIDE / V::LANES];
        for (index, prepared) in prepared.iter_mut().enumerate() {
            let factor = V::load_some(&factors[factors.len().min(index * V::LANES)..]);
            let whole = factor.low(V::splat((reciprocal >> 32) as u32));
            let scaled = whole.add(factor.high(factor.odd(), V::splat(reciprocal as u32)));
            *prepared = [factor, scaled, scaled.odd()];
        }
        for (index, (slot, c)) in slots.iter().zip(coefficients).enumerate() {
            if let Some(coming) = slots.get(index + ahead) {
                let lanes = first.wrapping_add(*coming as usize).cast::<u32>();
                for line in 0..STRIDE.div_ceil(LINE) {
                    _mm_prefetch::<_MM_HINT_T0>(lanes.wrapping_add(line * LINE).cast());
                }
            }
            let (c, cell) = (V::splat(*c), &mut cells[*slot as usize]);
            for (index, [factor, scaled, odd]) in prepared.iter().enumerate() {
                let lanes = &mut cell[index * V::LANES..];
                less(V::load(lanes), factor.low(c), scaled.high(*odd, c), p).store(lanes);
            }
        }
    }
}

/// # Safety
/// The processor must have the instructions of `V`.
#[inline(always)]
pub(super) unsafe fn subtract_multiple<V: Vector>(
    field: PrimeField,
    target: &mut [u32],
    factor: u32,
    row: &[u32],
) {
    let whole = target.len().min(row.len()) / V::LANES * V::LANES;
    // SAFETY: passed on to the caller.
    unsafe {
        let (p, scaled) = (V::splat(field.characteristic()), V::splat(field.scaled(factor)));
        for (lanes, c) in target.chunks_exact_mut(V::LANES).zip(row.chunks_exact(V::LANES)) {
            let c = V::load(c);
            less(V::load(lanes), c.low(V::splat(factor)), c.high(c.odd(), scaled), p).store(lanes);
        }
    }
    modular::subtract_multiple(field, &mut target[whole..], factor, &row[whole..]);
}
