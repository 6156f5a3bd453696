//! The AVX2 forms of the two inner loops. Callers check for the instruction set first.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

/// Adds `factors[lane] · coefficient` to each slot, and keeps every lane below p·2^32.
#[inline]
pub(super) fn add_row<const N: usize>(
    p: u32,
    cells: &mut [[u64; N]],
    factors: &[u32; N],
    slots: &[u32],
    coefficients: &[u32],
) {
    #[target_feature(enable = "avx2")]
    fn kernel<const N: usize>(
        p: u32,
        cells: &mut [[u64; N]],
        factors: &[u32; N],
        slots: &[u32],
        row: &[u32],
    ) {
        let bound = _mm256_set1_epi64x(i64::from(p) << 32);
        let factors = factors.map(u64::from);
        for (slot, c) in slots.iter().zip(row) {
            let c = _mm256_set1_epi32(*c as i32);
            let vectors = cells[*slot as usize].as_chunks_mut::<4>().0;
            for (cell, factor) in vectors.iter_mut().zip(factors.as_chunks::<4>().0) {
                // SAFETY: `cell` and `factor` are 32 bytes each, and these accesses need no alignment.
                unsafe {
                    let product = _mm256_mul_epu32(_mm256_loadu_si256(factor.as_ptr().cast()), c);
                    let sum = _mm256_add_epi64(_mm256_loadu_si256(cell.as_ptr().cast()), product);
                    // The bound's low half is zero, so a 32-bit minimum is the 64-bit one that AVX2 lacks.
                    let reduced = _mm256_min_epu32(sum, _mm256_sub_epi32(sum, bound));
                    _mm256_storeu_si256(cell.as_mut_ptr().cast(), reduced);
                }
            }
        }
    }
    debug_assert!(is_x86_feature_detected!("avx2") && N.is_multiple_of(4));
    // SAFETY: the caller has detected AVX2.
    unsafe { kernel(p, cells, factors, slots, coefficients) }
}

/// target += factor · row.
pub(super) fn add_multiple(p: u32, target: &mut [u32], factor: u32, row: &[u32]) {
    #[target_feature(enable = "avx2")]
    fn kernel(p: u32, target: &mut [u32], factor: u32, row: &[u32]) {
        super::modular::add_multiple(p, target, factor, row);
    }
    debug_assert!(is_x86_feature_detected!("avx2"));
    // SAFETY: the caller has detected AVX2.
    unsafe { kernel(p, target, factor, row) }
}

/// Needs only SSE, which every x86-64 has.
#[inline(always)]
pub(super) fn prefetch<T>(value: &T) {
    // SAFETY: a prefetch has no effect but on timing.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(value).cast()) }
}
