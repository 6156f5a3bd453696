//! Reconstructs fractions from their residues: the part of a lift that any worker can do.

use rug::{Assign, Integer, Rational, ops::RemRoundingAssign};
use serde::{Deserialize, Serialize};

use crate::{Control, Field, PrimeField, Q, Result, field::Lowest, tuning::FRACTION_MARGIN};

/// With this margin a fraction is no accident, so if the check denies it, a prime was unlucky.
const CONVINCING_MARGIN: u32 = 100;

/// Consecutive coefficients of one polynomial.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Strand {
    pub poly: usize,
    /// For each coefficient its residue at each prime, and then at the check.
    #[serde(with = "crate::bulk")]
    pub residues: Vec<u32>,
    /// The common denominator of the coefficients before them. Most later ones share it.
    pub denominator: Q,
}

/// Coefficients to reconstruct.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LiftTask {
    pub(super) primes: Vec<PrimeField>,
    /// It confirms each coefficient, and never helps to find one.
    pub(super) check: PrimeField,
    pub(super) strands: Vec<Strand>,
}

/// Why a coefficient was not found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Stop {
    /// It is too long for the primes so far.
    NeedsPrimes,
    /// The images and the check are not of the same polynomials.
    Refuted,
}

/// The coefficients of a polynomial that a [`LiftTask`] has found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lifted {
    pub(super) poly: usize,
    pub(super) coefficients: Vec<Lowest>,
    pub(super) denominator: Q,
    pub(super) stop: Option<Stop>,
}

impl LiftTask {
    /// The number of residues.
    pub fn size(&self) -> usize {
        self.strands.iter().map(|strand| strand.residues.len()).sum()
    }

    /// Goes through each polynomial up to the first coefficient that is not found.
    pub fn run(&self, control: &Control) -> Result<Vec<Lifted>> {
        let (remainders, primes) = (Remainders::new(&self.primes, self.check), self.primes.len());
        let lift = |Strand { poly, residues, denominator }: &Strand| {
            let (mut coefficients, mut denominator, mut stop) =
                (Vec::new(), denominator.0.numer().clone(), None);
            for residues in residues.chunks_exact(primes + 1) {
                control.spend((300 + 40 * primes + primes * primes) as u64)?;
                match remainders.fraction(residues, &mut denominator) {
                    Ok(fraction) => coefficients.push(Lowest(fraction)),
                    Err(why) => {
                        stop = Some(why);
                        break;
                    }
                }
            }
            Ok(Lifted { poly: *poly, coefficients, denominator: Q(denominator.into()), stop })
        };
        self.strands.iter().map(lift).collect()
    }
}

/// The Chinese remainder theorem for some primes.
struct Remainders {
    modulus: Integer,
    /// For each prime, the integer that is 1 there and 0 at the others.
    idempotents: Vec<Integer>,
    check: PrimeField,
}

impl Remainders {
    fn new(primes: &[PrimeField], check: PrimeField) -> Self {
        let modulus = primes.iter().fold(Integer::from(1), |product, field| product * field.characteristic());
        let idempotent = |field: &PrimeField| {
            let others = Integer::from(modulus.div_exact_u_ref(field.characteristic()));
            let inverse = field.inv(&others.mod_u(field.characteristic()));
            others * inverse
        };
        Self { idempotents: primes.iter().map(idempotent).collect(), modulus, check }
    }

    /// The confirmed fraction with these residues. Its denominator joins the common one.
    fn fraction(&self, residues: &[u32], denominator: &mut Integer) -> std::result::Result<Rational, Stop> {
        let mut residue = Integer::with_capacity(self.modulus.significant_bits() as usize + 128);
        self.idempotents.iter().zip(residues).for_each(|(e, image)| residue += e * *image);
        let mut scaled = Integer::from(&residue * &*denominator);
        scaled.rem_euc_assign(&self.modulus);

        let (field, check) = (self.check, residues[self.idempotents.len()]);
        let confirmed = |q: &Rational| {
            let [numerator, denominator] = [q.numer(), q.denom()].map(|n| n.mod_u(field.characteristic()));
            denominator != 0 && numerator == field.mul(&denominator, &check)
        };
        let over_denominator = |(q, margin): (Rational, u32)| (q / &*denominator, margin);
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
                return Err(Stop::Refuted);
            }
        }
        let found = found.ok_or(Stop::NeedsPrimes)?;
        if !denominator.is_divisible(found.denom()) {
            denominator.lcm_mut(found.denom());
        }
        Ok(found)
    }
}

/// The residue as a short signed integer, with its margin in bits.
fn small_integer(residue: &Integer, modulus: &Integer) -> Option<(Rational, u32)> {
    let negative = Integer::from(residue - modulus);
    let nearest = if negative.cmp_abs(residue).is_lt() { negative } else { residue.clone() };
    let margin = modulus.significant_bits() - nearest.significant_bits();
    (margin >= FRACTION_MARGIN).then(|| (nearest.into(), margin))
}

/// Monagan's maximal quotient reconstruction: the shortest fraction, with its margin in bits.
///
/// An image at an unlucky prime only lengthens both parts by that prime, which then cancels.
fn short_fraction(residue: &Integer, modulus: &Integer) -> Option<(Rational, u32)> {
    let (mut previous, mut remainder) = (modulus.clone(), residue.clone());
    let (mut previous_cofactor, mut cofactor) = (Integer::new(), Integer::from(1));
    let (mut best, mut best_margin, mut quotient) = (None, FRACTION_MARGIN - 1, Integer::new());
    while remainder.cmp0().is_ne() && previous.significant_bits() > best_margin {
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
