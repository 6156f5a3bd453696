//! Packs a monomial into one integer, so that the order is `<` and the commutative product is `+`.
//!
//! Each form of the order has a bit field, the first form highest. For `dp(3)`:
//!
//! ```text
//! | x + y + z | cap - z | cap - y | cap - x |
//! ```
//!
//! There are no guard bits. Callers check a whole row against the caps before they shift it, and ask
//! for a wider layout when it does not fit.

use super::{halt::Halt, key::Key};
use crate::{Exponent, Order, order::Form};

const EXPONENT_BITS: u32 = Exponent::BITS;

/// Where one variable's exponent is kept.
#[derive(Clone, Copy, Default)]
struct Place {
    offset: u32,
    cap: Exponent,
    /// `cap` if the field holds `cap - exponent`, else 0.
    flip: Exponent,
}

pub(super) struct Layout<K> {
    places: Vec<Place>,
    /// The key of the monomial 1.
    origin: K,
    /// What each variable adds to a key.
    steps: Vec<K>,
    /// The bits of all exponents, of those that are stored flipped, and the bit above each exponent.
    fields: K,
    flips: K,
    borders: K,
}

fn cap(bits: u32) -> i64 {
    (1 << bits) - 1
}

fn form_bits(form: &Form, bits: &[u32]) -> u32 {
    match form {
        Form::Exponent { variable, .. } => bits[*variable],
        Form::Weights(weights) => {
            let range: i64 = weights.iter().zip(bits).map(|(w, b)| w.abs() * cap(*b)).sum();
            i64::BITS - range.leading_zeros()
        }
    }
}

impl<K: Key> Layout<K> {
    /// A layout for exponents up to `needs`, if `K` is wide enough. Spare bits go round the variables.
    pub fn new(order: &Order, needs: &[Exponent]) -> Option<Self> {
        // The top bit stays clear, so that `K::MAX` is no monomial.
        let fits =
            |bits: &[u32]| order.forms().iter().map(|form| form_bits(form, bits)).sum::<u32>() < K::BITS;
        let mut bits: Vec<_> =
            needs.iter().map(|need| (EXPONENT_BITS - need.leading_zeros()).max(1)).collect();
        if !fits(&bits) {
            return None;
        }
        let headroom = |v: &usize, bits: &[u32]| (cap(bits[*v]) << 16) / (i64::from(needs[*v]) + 1);
        while let Some(v) =
            (0..bits.len()).filter(|v| bits[*v] < EXPONENT_BITS).min_by_key(|v| headroom(v, &bits))
        {
            bits[v] += 1;
            if !fits(&bits) {
                bits[v] -= 1;
                break;
            }
        }

        let mut layout = Self {
            places: vec![Place::default(); bits.len()],
            origin: K::ZERO,
            steps: vec![K::ZERO; bits.len()],
            fields: K::ZERO,
            flips: K::ZERO,
            borders: K::ZERO,
        };
        let mut offset = 0;
        for form in order.forms().iter().rev() {
            match *form {
                Form::Exponent { variable, negated } => {
                    let cap = cap(bits[variable]) as Exponent;
                    layout.places[variable] = Place { offset, cap, flip: if negated { cap } else { 0 } };
                    layout.fields = layout.fields.plus(K::placed(cap.into(), offset));
                    layout.flips = layout.flips.plus(K::placed(layout.places[variable].flip.into(), offset));
                    layout.borders = layout.borders.plus(K::placed(1, offset + bits[variable]));
                    layout.weigh(variable, if negated { -1 } else { 1 }, offset, bits[variable]);
                }
                Form::Weights(ref weights) => {
                    for (v, weight) in weights.iter().enumerate() {
                        layout.weigh(v, *weight, offset, bits[v]);
                    }
                }
            }
            offset += form_bits(form, &bits);
        }
        Some(layout)
    }

    /// Adds a variable's weight to the field at `offset`, biased so that the field is never negative.
    fn weigh(&mut self, variable: usize, weight: i64, offset: u32, bits: u32) {
        let size = K::placed(weight.unsigned_abs(), offset);
        if weight < 0 {
            self.steps[variable] = self.steps[variable].minus(size);
            self.origin = self.origin.plus(size.times(cap(bits) as u64));
        } else {
            self.steps[variable] = self.steps[variable].plus(size);
        }
    }

    /// The largest exponent that `variable` can have.
    pub fn cap(&self, variable: usize) -> Exponent {
        self.places[variable].cap
    }

    /// Asks for a wider layout unless these exponents fit.
    pub fn admit(&self, exponents: impl Iterator<Item = u32> + Clone) -> Result<(), Halt> {
        if exponents.clone().zip(&self.places).all(|(e, place)| e <= u32::from(place.cap)) {
            Ok(())
        } else {
            Err(Halt::Widen(exponents.collect()))
        }
    }

    #[inline(always)]
    pub fn step(&self, variable: usize) -> K {
        self.steps[variable]
    }

    /// Tells this layout from the others of its order.
    pub fn fingerprint(&self) -> (u32, K) {
        (K::BITS, self.borders)
    }

    /// The exponents of a key, each in its field and none flipped, without the weights.
    #[inline(always)]
    pub fn exponents(&self, key: K) -> K {
        key.xor(self.flips).and(self.fields)
    }

    /// What a variable adds to [`Self::exponents`].
    #[inline(always)]
    pub fn unit(&self, variable: usize) -> K {
        K::placed(1, self.places[variable].offset)
    }

    /// Whether none of the [`Self::exponents`] is above its bound: then subtracting borrows at no border.
    #[inline(always)]
    pub fn is_within(&self, exponents: K, bounds: K) -> bool {
        bounds.minus(exponents).xor(bounds).xor(exponents).and(self.borders) == K::ZERO
    }

    /// What multiplying by the monomial adds to a key.
    #[inline]
    pub fn shift(&self, monomial: &[Exponent]) -> K {
        self.steps.iter().zip(monomial).fold(K::ZERO, |key, (step, e)| key.plus(step.times(u64::from(*e))))
    }

    #[inline]
    pub fn pack(&self, monomial: &[Exponent]) -> K {
        self.origin.plus(self.shift(monomial))
    }

    /// Reads one variable's exponent from keys.
    #[inline(always)]
    pub fn reader(&self, variable: usize) -> impl Fn(&K) -> Exponent + use<K> {
        let Place { offset, cap, flip } = self.places[variable];
        move |key| (key.bits_at(offset) as Exponent & cap) ^ flip
    }

    #[inline]
    pub fn unpack(&self, key: &K, monomial: &mut [Exponent]) {
        monomial
            .iter_mut()
            .zip(&self.places)
            .for_each(|(e, p)| *e = (key.bits_at(p.offset) as Exponent & p.cap) ^ p.flip);
    }

    /// The bits that hold the exponents of these variables.
    pub fn mask(&self, variables: &[usize]) -> K {
        let field = |v: &usize| K::placed(self.places[*v].cap.into(), self.places[*v].offset);
        variables.iter().map(field).fold(K::ZERO, K::plus)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::{OrderBlock::*, kernel::key::Wide};

    fn keys_follow_the_order<K: Key>(need: Exponent) {
        let blocks =
            [Weights(vec![3, -1, 0, 2]), WeightedRevLex(vec![1, 2, 3]), Lex(1), WeightedLex(vec![1, 1])];
        let order = Order::new(6, &blocks).unwrap();
        let layout = Layout::<K>::new(&order, &[need; 6]).unwrap();
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..2000 {
            let mut draw =
                |v| [0, 1, layout.cap(v), rng.random_range(0..=layout.cap(v))][rng.random_range(0..4)];
            let [a, b]: [[Exponent; 6]; 2] = std::array::from_fn(|_| std::array::from_fn(&mut draw));
            assert_eq!(layout.pack(&a).cmp(&layout.pack(&b)), order.compare(&a, &b));
            let mut back = [0; 6];
            layout.unpack(&layout.pack(&b).plus(layout.shift(&a)).minus(layout.shift(&b)), &mut back);
            assert_eq!(back, a);
            let keys = [layout.pack(&a), layout.pack(&b)];
            assert_eq!(
                layout.is_within(layout.exponents(keys[0]), layout.exponents(keys[1])),
                crate::divides(&a, &b)
            );
            assert!(K::read(&K::write(&keys)).eq(keys));
        }
    }

    #[test]
    fn every_width_keeps_the_order_and_the_exponents() {
        keys_follow_the_order::<u64>(15);
        keys_follow_the_order::<u128>(1000);
        keys_follow_the_order::<Wide<4>>(Exponent::MAX);
    }
}
