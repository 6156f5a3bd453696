//! The two inner loops in AVX2 and AVX-512. `modular.rs` has their arithmetic in plain code.
#![allow(unsafe_code)]

use std::{arch::x86_64::*, sync::LazyLock};

use super::modular::{LINE, MAX_LANES};
use crate::{Field, PrimeField};

/// Proof that the processor has AVX2, and says whether it has AVX-512 too.
#[derive(Clone, Copy, Debug)]
pub(super) struct Simd {
    avx512: bool,
}

/// The widest instruction set that is present. `WEYL_SIMD=avx2` or `portable` narrows it.
pub(super) static BEST: LazyLock<Option<Simd>> =
    LazyLock::new(|| match std::env::var("WEYL_SIMD").as_deref() {
        Ok("portable") => None,
        Ok("avx2") => Simd::present().next(),
        _ => Simd::present().last(),
    });

/// Lanes of 32 bits. Every method needs the instruction set of its type.
trait Vector: Copy {
    const LANES: usize;

    unsafe fn splat(value: u32) -> Self;
    /// The first values, and zeros where there are too few.
    unsafe fn load_some(values: &[u32]) -> Self;
    /// Panics if there are too few values, as `store` does.
    unsafe fn load(values: &[u32]) -> Self;
    unsafe fn store(self, values: &mut [u32]);
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn sub(self, other: Self) -> Self;
    unsafe fn min(self, other: Self) -> Self;
    /// The low half of each product.
    unsafe fn low(self, other: Self) -> Self;
    /// The odd lanes, moved to the even ones.
    unsafe fn odd(self) -> Self;
    /// The high half of each product with a splat. `odd` is `self.odd()`.
    unsafe fn high(self, odd: Self, splat: Self) -> Self;
}

macro_rules! vector {
    ($type:ty, $lanes:literal, $splat:ident, $load:ident, $store:ident, $add:ident, $sub:ident, $min:ident,
     $low:ident, $shift:ident, $wide:ident, |$at:ident, $count:ident| $some:expr, |$even:ident, $odd:ident| $weave:expr) => {
        #[allow(
            unsafe_op_in_unsafe_fn,
            reason = "each body is one instruction, on a slice of checked length"
        )]
        impl Vector for $type {
            const LANES: usize = $lanes;

            #[inline(always)]
            unsafe fn splat(value: u32) -> Self {
                $splat(value as i32)
            }
            #[inline(always)]
            unsafe fn load_some(values: &[u32]) -> Self {
                let ($at, $count) = (values.as_ptr().cast(), values.len().min($lanes) as i32);
                $some
            }
            #[inline(always)]
            unsafe fn load(values: &[u32]) -> Self {
                $load(values[..$lanes].as_ptr().cast())
            }
            #[inline(always)]
            unsafe fn store(self, values: &mut [u32]) {
                $store(values[..$lanes].as_mut_ptr().cast(), self)
            }
            #[inline(always)]
            unsafe fn add(self, other: Self) -> Self {
                $add(self, other)
            }
            #[inline(always)]
            unsafe fn sub(self, other: Self) -> Self {
                $sub(self, other)
            }
            #[inline(always)]
            unsafe fn min(self, other: Self) -> Self {
                $min(self, other)
            }
            #[inline(always)]
            unsafe fn low(self, other: Self) -> Self {
                $low(self, other)
            }
            #[inline(always)]
            unsafe fn odd(self) -> Self {
                $shift::<32>(self)
            }
            #[inline(always)]
            unsafe fn high(self, odd: Self, splat: Self) -> Self {
                let ($even, $odd) = ($wide(self, splat), $wide(odd, splat));
                $weave
            }
        }
    };
}

vector! {
    __m128i, 4, _mm_set1_epi32, _mm_loadu_si128, _mm_storeu_si128, _mm_add_epi32, _mm_sub_epi32,
    _mm_min_epu32, _mm_mullo_epi32, _mm_srli_epi64, _mm_mul_epu32,
    |at, count| _mm_maskload_epi32(at, _mm_cmpgt_epi32(_mm_set1_epi32(count), _mm_setr_epi32(0, 1, 2, 3))),
    |even, odd| _mm_blend_epi32::<0xA>(even.odd(), odd)
}
vector! {
    __m256i, 8, _mm256_set1_epi32, _mm256_loadu_si256, _mm256_storeu_si256, _mm256_add_epi32, _mm256_sub_epi32,
    _mm256_min_epu32, _mm256_mullo_epi32, _mm256_srli_epi64, _mm256_mul_epu32,
    |at, count| {
        let places = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
        _mm256_maskload_epi32(at, _mm256_cmpgt_epi32(_mm256_set1_epi32(count), places))
    },
    |even, odd| _mm256_blend_epi32::<0xAA>(even.odd(), odd)
}
vector! {
    __m512i, 16, _mm512_set1_epi32, _mm512_loadu_si512, _mm512_storeu_si512, _mm512_add_epi32, _mm512_sub_epi32,
    _mm512_min_epu32, _mm512_mullo_epi32, _mm512_srli_epi64, _mm512_mul_epu32,
    |at, count| _mm512_maskz_loadu_epi32(((1u32 << count) - 1) as u16, at),
    |even, odd| _mm512_mask_shuffle_epi32::<0xF5>(odd, 0x5555, even)
}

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
unsafe fn subtract_row<V: Vector, const STRIDE: usize>(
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
unsafe fn subtract_multiple<V: Vector>(field: PrimeField, target: &mut [u32], factor: u32, row: &[u32]) {
    let whole = target.len().min(row.len()) / V::LANES * V::LANES;
    // SAFETY: passed on to the caller.
    unsafe {
        let (p, scaled) = (V::splat(field.characteristic()), V::splat(field.scaled(factor)));
        for (lanes, c) in target.chunks_exact_mut(V::LANES).zip(row.chunks_exact(V::LANES)) {
            let c = V::load(c);
            less(V::load(lanes), c.low(V::splat(factor)), c.high(c.odd(), scaled), p).store(lanes);
        }
    }
    super::modular::subtract_multiple(field, &mut target[whole..], factor, &row[whole..]);
}

impl Simd {
    /// The instruction sets of this processor, narrowest first.
    pub fn present() -> impl Iterator<Item = Self> {
        let (avx2, avx512) = (is_x86_feature_detected!("avx2"), is_x86_feature_detected!("avx512f"));
        [avx2.then_some(Self { avx512: false }), (avx2 && avx512).then_some(Self { avx512: true })]
            .into_iter()
            .flatten()
    }

    /// Subtracts `factors[lane] · coefficient` from each slot. `STRIDE` is 4, 8 or a multiple of 16.
    #[inline]
    pub fn subtract_row<const STRIDE: usize>(
        self,
        field: PrimeField,
        cells: &mut [[u32; STRIDE]],
        factors: &[u32],
        slots: &[u32],
        row: &[u32],
    ) {
        #[target_feature(enable = "avx2")]
        fn narrow<const N: usize>(f: PrimeField, cells: &mut [[u32; N]], by: &[u32], at: &[u32], c: &[u32]) {
            // SAFETY: this function has AVX2.
            unsafe {
                match N {
                    4 => subtract_row::<__m128i, N>(f, cells, by, at, c),
                    _ => subtract_row::<__m256i, N>(f, cells, by, at, c),
                }
            }
        }
        #[target_feature(enable = "avx512f")]
        fn wide<const N: usize>(f: PrimeField, cells: &mut [[u32; N]], by: &[u32], at: &[u32], c: &[u32]) {
            // SAFETY: this function has AVX-512.
            unsafe { subtract_row::<__m512i, N>(f, cells, by, at, c) }
        }
        // SAFETY: a `Simd` exists only for instructions that were detected.
        unsafe {
            match self.avx512 && STRIDE >= 16 {
                true => wide(field, cells, factors, slots, row),
                false => narrow(field, cells, factors, slots, row),
            }
        }
    }

    /// target -= factor · row.
    #[inline]
    pub fn subtract_multiple(self, field: PrimeField, target: &mut [u32], factor: u32, row: &[u32]) {
        #[target_feature(enable = "avx2")]
        fn narrow(field: PrimeField, target: &mut [u32], factor: u32, row: &[u32]) {
            // SAFETY: this function has AVX2.
            unsafe { subtract_multiple::<__m256i>(field, target, factor, row) }
        }
        #[target_feature(enable = "avx512f")]
        fn wide(field: PrimeField, target: &mut [u32], factor: u32, row: &[u32]) {
            // SAFETY: this function has AVX-512.
            unsafe { subtract_multiple::<__m512i>(field, target, factor, row) }
        }
        // SAFETY: a `Simd` exists only for instructions that were detected.
        unsafe {
            if self.avx512 { wide(field, target, factor, row) } else { narrow(field, target, factor, row) }
        }
    }
}

/// Needs only SSE, which every x86-64 has.
#[inline(always)]
pub(super) fn prefetch<T>(value: &T) {
    // SAFETY: a prefetch has no effect but on timing.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(value).cast()) }
}
