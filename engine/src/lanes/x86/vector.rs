//! The instructions that the inner loops use, in three widths.

use std::arch::x86_64::*;

/// Lanes of 32 bits. Every method needs the instruction set of its type.
pub(super) trait Vector: Copy {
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
    /// The whole products of the even lanes, each in two lanes.
    unsafe fn wide(self, other: Self) -> Self;
    /// The sum of such double lanes.
    unsafe fn add_wide(self, other: Self) -> Self;
    /// The high halves of two vectors of double lanes, in turn.
    unsafe fn weave(self, odd: Self) -> Self;

    /// The high half of each product with a splat. `odd` is `self.odd()`.
    #[inline(always)]
    unsafe fn high(self, odd: Self, splat: Self) -> Self {
        // SAFETY: passed on to the caller.
        unsafe { self.wide(splat).weave(odd.wide(splat)) }
    }
}

macro_rules! vector {
    ($type:ty, $lanes:literal, $splat:ident, $load:ident, $store:ident, $add:ident, $sub:ident, $min:ident,
     $low:ident, $shift:ident, $wide:ident, $add_wide:ident,
     |$at:ident, $count:ident| $some:expr, |$even:ident, $odd:ident| $weave:expr) => {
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
            unsafe fn wide(self, other: Self) -> Self {
                $wide(self, other)
            }
            #[inline(always)]
            unsafe fn add_wide(self, other: Self) -> Self {
                $add_wide(self, other)
            }
            #[inline(always)]
            unsafe fn weave(self, odd: Self) -> Self {
                let ($even, $odd) = (self, odd);
                $weave
            }
        }
    };
}

vector! {
    __m128i, 4, _mm_set1_epi32, _mm_loadu_si128, _mm_storeu_si128, _mm_add_epi32, _mm_sub_epi32,
    _mm_min_epu32, _mm_mullo_epi32, _mm_srli_epi64, _mm_mul_epu32, _mm_add_epi64,
    |at, count| _mm_maskload_epi32(at, _mm_cmpgt_epi32(_mm_set1_epi32(count), _mm_setr_epi32(0, 1, 2, 3))),
    |even, odd| _mm_blend_epi32::<0xA>(even.odd(), odd)
}
vector! {
    __m256i, 8, _mm256_set1_epi32, _mm256_loadu_si256, _mm256_storeu_si256, _mm256_add_epi32, _mm256_sub_epi32,
    _mm256_min_epu32, _mm256_mullo_epi32, _mm256_srli_epi64, _mm256_mul_epu32, _mm256_add_epi64,
    |at, count| {
        let places = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
        _mm256_maskload_epi32(at, _mm256_cmpgt_epi32(_mm256_set1_epi32(count), places))
    },
    |even, odd| _mm256_blend_epi32::<0xAA>(even.odd(), odd)
}
vector! {
    __m512i, 16, _mm512_set1_epi32, _mm512_loadu_si512, _mm512_storeu_si512, _mm512_add_epi32, _mm512_sub_epi32,
    _mm512_min_epu32, _mm512_mullo_epi32, _mm512_srli_epi64, _mm512_mul_epu32, _mm512_add_epi64,
    |at, count| _mm512_maskz_loadu_epi32(((1u32 << count) - 1) as u16, at),
    |even, odd| _mm512_mask_shuffle_epi32::<0xF5>(odd, 0x5555, even)
}
