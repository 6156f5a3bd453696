//! Lifts polynomials from their images modulo primes to QQ.
//!
//! Coefficients are reconstructed in turn and never revisited, so the first one that still fails is
//! the witness: each new prime costs one attempt at it, and no more.

use rug::{Assign, Integer, Rational, ops::RemRoundingAssign};

use crate::{Field, Poly, PrimeField, Q, Rationals};

/// A fraction is a candidate only if it is this many bits shorter than the modulus.
const MARGIN: u32 = 20;
/// With this margin a fraction is no accident, so if the check denies it, a prime was unlucky.
const CONVINCING_MARGIN: u32 = 100;

/// How an attempt to lift ended.
#[derive(Debug, PartialEq)]
pub enum Progress {
    /// Every coefficient was found, and agrees with the check.
    Done(Vec<Poly<Rationals>>),
    /// Some were found; call again.
    Busy,
    /// The coefficients are too long for the primes so far.
    NeedsPrimes,
    /// The images and the check are not of the same polynomials.
    Refuted,
}

/// One image: its field, and a residue for each term of each polynomial.
struct Image {
    field: PrimeField,
    residues: Vec<Vec<u32>>,
}

/// Images of a list of polynomials, and what has been lifted from them so far.
pub struct Lift {
    /// The first image, whose monomials the others share.
    support: Vec<Poly<PrimeField>>,
    images: Vec<Image>,
    /// An independent image. It confirms each coefficient, and never helps to find one.
    check: Image,
    modulus: Integer,
    /// For each image, the integer that is 1 at its prime and 0 at the others.
    idempotents: Vec<Integer>,
    lifted: Vec<Poly<Rationals>>,
    current: Vec<Q>,
    /// The common denominator of `current`. Most later coefficients share it.
    denominator: Integer,
}

/// The coefficients of `image` at the monomials of `support`, if it has the same leads and no others.
fn align(support: &[Poly<PrimeField>], field: PrimeField, image: &[Poly<PrimeField>]) -> Option<Image> {
    let residues = |(support, image): (&Poly<PrimeField>, &Poly<PrimeField>)| {
        let mut terms = image.terms().peekable();
        let residue = |monomial| terms.next_if(|(m, _)| *m == monomial).map_or(0, |(_, c)| *c);
        let residues: Vec<_> = support.monomials().iter().map(residue).collect();
        (terms.next().is_none() && residues.first() != Some(&0)).then_some(residues)
    };
    let residues = support.iter().zip(image).map(residues).collect::<Option<_>>()?;
    (support.len() == image.len()).then_some(Image { field, residues })
}

impl Lift {
    /// Starts from one image and the check, unless their monomials differ.
    pub fn new(
        first: (PrimeField, Vec<Poly<PrimeField>>),
        check: (PrimeField, &[Poly<PrimeField>]),
    ) -> Option<Self> {
        let (field, support) = first;
        Some(Self {
            images: vec![align(&support, field, &support)?],
            check: align(&support, check.0, check.1)?,
            support,
            modulus: field.characteristic().into(),
            idempotents: vec![1.into()],
            lifted: Vec::new(),
            current: Vec::new(),
            denominator: 1.into(),
        })
    }

    /// The number of images, the check aside.
    pub fn primes(&self) -> usize {
        self.images.len()
    }

    /// Adds the image at a new prime. Returns false, and ignores it, if its monomials differ.
    pub fn add(&mut self, field: PrimeField, image: &[Poly<PrimeField>]) -> bool {
        let Some(image) = align(&self.support, field, image) else { return false };
        self.images.push(image);
        self.modulus *= field.characteristic();
        self.idempotents.clear();
        true
    }

    /// Reconstructs up to `terms` more coefficients.
    pub fn attempt(&mut self, terms: usize) -> Progress {
        if self.idempotents.is_empty() {
            let idempotent = |Image { field, .. }: &Image| {
                let others = Integer::from(self.modulus.div_exact_u_ref(field.characteristic()));
                let inverse = field.inv(&others.mod_u(field.characteristic()));
                others * inverse
            };
            self.idempotents = self.images.iter().map(idempotent).collect();
        }
        for _ in 0..terms {
            let Some(support) = self.support.get(self.lifted.len()) else {
                return Progress::Done(std::mem::take(&mut self.lifted));
            };
            if self.current.len() == support.terms().len() {
                let mut poly = Poly::zero(support.monomials().variables());
                support.monomials().iter().zip(self.current.drain(..)).for_each(|(m, c)| poly.push(m, c));
                self.lifted.push(poly);
                self.denominator.assign(1);
            } else if let Err(stop) = self.next_coefficient() {
                return stop;
            }
        }
        Progress::Busy
    }

    fn next_coefficient(&mut self) -> Result<(), Progress> {
        let residue_in = |image: &Image| image.residues[self.lifted.len()][self.current.len()];
        let mut residue = Integer::with_capacity(self.modulus.significant_bits() as usize + 128);
        self.images.iter().zip(&self.idempotents).for_each(|(image, e)| residue += e * residue_in(image));
        let mut scaled = Integer::from(&residue * &self.denominator);
        scaled.rem_euc_assign(&self.modulus);

        let field = self.check.field;
        let confirmed = |q: &Rational| {
            let [numerator, denominator] = [q.numer(), q.denom()].map(|n| n.mod_u(field.characteristic()));
            denominator != 0 && numerator == field.mul(&denominator, &residue_in(&self.check))
        };
        let over_denominator = |(q, margin): (Rational, u32)| (q / &self.denominator, margin);
        let attempts: [&dyn Fn() -> Option<(Rational, u32)>; 3] = [
            &|| small_integer(&scaled, &self.modulus).map(over_denominator),
            &|| short_fraction(&scaled, &self.modulus).map(over_denominator),
            &|| short_fraction(&Integer::from(&residue % &self.modulus), &self.modulus),
        ];
        let mut found = None;
        for (candidate, margin) in attempts.into_iter().filter_map(|attempt| attempt()) {
            if confirmed(&candidate) {
                found = Some(candidate);
                break;
            } else if margin >= CONVINCING_MARGIN {
                return Err(Progress::Refuted);
            }
        }
        let found = found.ok_or(Progress::NeedsPrimes)?;
        if !self.denominator.is_divisible(found.denom()) {
            self.denominator.lcm_mut(found.denom());
        }
        self.current.push(Q(found));
        Ok(())
    }
}

/// The residue as a short signed integer, with its margin in bits.
fn small_integer(residue: &Integer, modulus: &Integer) -> Option<(Rational, u32)> {
    let negative = Integer::from(residue - modulus);
    let nearest = if negative.cmp_abs(residue).is_lt() { negative } else { residue.clone() };
    let margin = modulus.significant_bits() - nearest.significant_bits();
    (margin >= MARGIN).then(|| (nearest.into(), margin))
}

/// Monagan's maximal quotient reconstruction: the shortest fraction, with its margin in bits.
///
/// An image at an unlucky prime only lengthens both parts by that prime, which then cancels.
fn short_fraction(residue: &Integer, modulus: &Integer) -> Option<(Rational, u32)> {
    let (mut previous, mut remainder) = (modulus.clone(), residue.clone());
    let (mut previous_cofactor, mut cofactor) = (Integer::new(), Integer::from(1));
    let (mut best, mut best_margin, mut quotient) = (None, MARGIN - 1, Integer::new());
    while !remainder.is_zero() && previous.significant_bits() > best_margin {
        quotient.assign(&previous / &remainder);
        if quotient.significant_bits() > best_margin {
            best_margin = quotient.significant_bits();
            best = Some((remainder.clone(), cofactor.clone()));
        }
        previous -= &quotient * &remainder;
        previous_cofactor -= &quotient * &cofactor;
        std::mem::swap(&mut previous, &mut remainder);
        std::mem::swap(&mut previous_cofactor, &mut cofactor);
    }
    best.map(|fraction| (fraction.into(), best_margin))
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::{Algebra, Order};

    /// Lifts a polynomial whose image number `spoiled` is wrong; the check is number 1.
    fn lift_with(spoiled: usize) -> (Progress, Vec<Poly<Rationals>>) {
        let ring = Algebra::commutative(Rationals, Order::degrevlex(1));
        let values = ["1", "-123456789012345678901234567890/7", "5/98765432109876543210987654321", "-3"];
        let terms = (0..).zip(values).map(|(e, q)| (ring.monomial(&[(0, 9 - e)]), Q(q.parse().unwrap())));
        let poly = ring.poly(terms);
        let mut rng = ChaCha8Rng::seed_from_u64(3);
        let mut images = (0..).map(|index| {
            let field = PrimeField::random(&mut rng);
            let scale = field.integer(if index == spoiled { 2 } else { 1 });
            (field, vec![poly.over(Rationals, field).unwrap().scaled(field, &scale)])
        });
        let (first, check) = (images.next().unwrap(), images.next().unwrap());
        let mut lift = Lift::new(first, (check.0, &check.1)).unwrap();
        for (field, image) in images.take(30) {
            match lift.attempt(100) {
                Progress::NeedsPrimes => assert!(lift.add(field, &image)),
                end => return (end, vec![poly]),
            }
        }
        panic!("30 primes were not enough");
    }

    #[test]
    fn lifts_despite_an_unlucky_image() {
        for spoiled in [0, 3, usize::MAX] {
            let (end, expected) = lift_with(spoiled);
            assert_eq!(end, Progress::Done(expected));
        }
    }

    #[test]
    fn an_unlucky_check_refutes() {
        assert_eq!(lift_with(1).0, Progress::Refuted);
    }
}
