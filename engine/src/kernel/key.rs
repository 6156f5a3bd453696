//! The fixed-width integers that hold packed monomials.

use std::{cmp::Reverse, fmt::Debug, hash::Hash};

use crate::crew::Keys;

/// An unsigned integer with wrapping arithmetic.
pub(super) trait Key: Copy + Ord + Hash + Debug + Send + Sync + 'static {
    const BITS: u32;
    const ZERO: Self;
    const MAX: Self;

    /// value · 2^offset.
    fn placed(value: u64, offset: u32) -> Self;
    /// The 64 bits from `offset` upward.
    fn bits_at(&self, offset: u32) -> u64;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, factor: u64) -> Self;
    fn and(self, mask: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// A hash whose high bits are the good ones.
    fn table_hash(&self) -> u64;

    /// The next larger integer.
    #[inline(always)]
    fn successor(self) -> Self {
        self.plus(Self::placed(1, 0))
    }

    /// The form in which keys travel.
    fn write(keys: &[Self]) -> Keys {
        let mut bytes = vec![0; size_of_val(keys)];
        for (key, bytes) in keys.iter().zip(bytes.chunks_exact_mut(size_of::<Self>())) {
            (0..)
                .zip(bytes.as_chunks_mut().0)
                .for_each(|(at, word)| *word = key.bits_at(64 * at).to_le_bytes());
        }
        Keys(bytes)
    }

    fn read(keys: &Keys) -> impl Iterator<Item = Self> {
        keys.0.chunks_exact(size_of::<Self>()).map(|bytes| {
            let words = (0..).zip(bytes.as_chunks().0);
            words
                .fold(Self::ZERO, |key, (at, word)| key.xor(Self::placed(u64::from_le_bytes(*word), 64 * at)))
        })
    }
}

const HASH_FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;

macro_rules! native_key {
    ($type:ty, |$key:ident| $hash:expr) => {
        impl Key for $type {
            const BITS: u32 = <$type>::BITS;
            const ZERO: Self = 0;
            const MAX: Self = <$type>::MAX;

            fn placed(value: u64, offset: u32) -> Self {
                Self::from(value) << offset
            }
            #[inline(always)]
            fn bits_at(&self, offset: u32) -> u64 {
                (self >> offset) as u64
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
            #[inline(always)]
            fn times(self, factor: u64) -> Self {
                self.wrapping_mul(factor.into())
            }
            #[inline(always)]
            fn and(self, mask: Self) -> Self {
                self & mask
            }
            #[inline(always)]
            fn xor(self, other: Self) -> Self {
                self ^ other
            }
            #[inline(always)]
            fn table_hash(&self) -> u64 {
                let $key = *self;
                $hash
            }
        }
    };
}

native_key!(u64, |key| key.wrapping_mul(HASH_FACTOR));
native_key!(u128, |key| (key as u64)
    .wrapping_mul(HASH_FACTOR)
    .wrapping_add(((key >> 64) as u64).wrapping_mul(0xD6E8_FEB8_6659_FD93)));

/// N words, the most significant first, so that the derived order is the numeric one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Wide<const N: usize>([u64; N]);

impl<const N: usize> Wide<N> {
    /// Builds a key from the least significant word up; each step returns its word and a carry.
    #[inline(always)]
    fn carrying(step: impl Fn(usize, i128) -> i128) -> Self {
        let (mut words, mut carry) = ([0; N], 0);
        for i in (0..N).rev() {
            let total = step(i, carry);
            (words[i], carry) = (total as u64, total >> 64);
        }
        Self(words)
    }
}

impl<const N: usize> Key for Wide<N> {
    const BITS: u32 = 64 * N as u32;
    const ZERO: Self = Self([0; N]);
    const MAX: Self = Self([u64::MAX; N]);

    fn placed(value: u64, offset: u32) -> Self {
        let (at, shifted) = (N - 1 - offset as usize / 64, u128::from(value) << (offset % 64));
        let mut words = [0; N];
        words[at] = shifted as u64;
        if at > 0 {
            words[at - 1] = (shifted >> 64) as u64;
        }
        Self(words)
    }

    #[inline(always)]
    fn bits_at(&self, offset: u32) -> u64 {
        let at = N - 1 - offset as usize / 64;
        let above = if at > 0 { self.0[at - 1] } else { 0 };
        ((u128::from(above) << 64 | u128::from(self.0[at])) >> (offset % 64)) as u64
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self::carrying(|i, carry| i128::from(self.0[i]) + i128::from(other.0[i]) + carry)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self::carrying(|i, carry| i128::from(self.0[i]) - i128::from(other.0[i]) + carry)
    }

    #[inline(always)]
    fn times(self, factor: u64) -> Self {
        debug_assert!(factor < 1 << 62);
        Self::carrying(|i, carry| i128::from(self.0[i]) * i128::from(factor) + carry)
    }

    #[inline(always)]
    fn and(self, mask: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & mask.0[i]))
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] ^ other.0[i]))
    }

    #[inline(always)]
    fn table_hash(&self) -> u64 {
        self.0.iter().fold(0, |hash: u64, word| (hash.rotate_left(26) ^ word).wrapping_mul(HASH_FACTOR))
    }
}

/// The items by descending key, and otherwise as they were. The sort is compiled once for each key width.
pub(super) fn sorted_descending<K: Ord, T>(items: Vec<T>, key: impl Fn(&T) -> K) -> Vec<T> {
    let mut order: Vec<_> = items.iter().map(|item| Reverse(key(item))).zip(0usize..).collect();
    order.sort_unstable();
    let mut items: Vec<_> = items.into_iter().map(Some).collect();
    order.into_iter().filter_map(|(_, index)| items[index].take()).collect()
}
