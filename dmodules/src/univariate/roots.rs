//! The roots that a polynomial has in its own field.

use rug::{Integer, Rational, ops::RemRounding};
use weyl_engine::{Field, KernelField, PrimeField, Q, Rationals};

use super::Univariate;

/// A non-zero polynomial, up to a scalar, as its roots in the field and the rest.
#[derive(Clone, Debug, PartialEq)]
pub struct Roots<F: Field> {
    /// Each root with its multiplicity, largest first. In GF(p), the integer of least absolute value.
    pub roots: Vec<(Rational, usize)>,
    /// The monic factor that has no root in the field.
    pub rest: Univariate<F>,
}

impl<F: KernelField> Univariate<F> {
    /// The roots in the field. Zero is given none.
    pub fn roots(&self) -> Roots<F> {
        let mut found = Roots { roots: Vec::new(), rest: self.monic() };
        if self.degree().is_none() {
            return found;
        }
        match PrimeField::new(self.field.characteristic().into()) {
            Some(prime) => {
                found.take(self.over(prime).iter().flat_map(residue_roots).map(|r| prime.to_rational(&r)))
            }
            None => {
                // Most roots are small, and what is left after them is quick to handle in full.
                let image = large_primes().find_map(|prime| self.over(prime));
                found.take(image.iter().flat_map(|image| {
                    residue_roots(image).into_iter().map(|r| small_fraction(image.field, r))
                }));
                found.take(found.rest.over(Rationals).iter().flat_map(root_candidates).collect::<Vec<_>>());
            }
        }
        found.roots.sort_by(|a, b| b.0.cmp(&a.0));
        found
    }
}

impl<F: KernelField> Roots<F> {
    /// Moves those of the candidates that are roots out of the rest.
    fn take(&mut self, candidates: impl IntoIterator<Item = Rational>) {
        for candidate in candidates {
            let multiplicity =
                self.rest.field.fraction(&candidate).map_or(0, |root| self.rest.deflate(&root));
            self.roots.extend((multiplicity > 0).then_some((candidate, multiplicity)));
        }
    }
}

/// The product of factors s - a/b, with a and b small, that has this image, if the image splits.
pub(crate) fn small_rational_roots(image: &Univariate<PrimeField>) -> Option<Univariate<Rationals>> {
    let Roots { roots, rest } = image.roots();
    // Integer factors keep gcds out of the products.
    let mut product = Univariate::one(Rationals);
    for (residue, multiplicity) in roots {
        let (a, b) = small_fraction(image.field, image.field.fraction(&residue)?).into_numer_denom();
        let factor = Univariate::new(Rationals, vec![Q((-a).into()), Q(b.into())]);
        product = (0..multiplicity).fold(product, |product, _| product.mul(&factor));
    }
    (rest.degree() == Some(0)).then(|| product.monic())
}

fn large_primes() -> impl Iterator<Item = PrimeField> {
    (1 << 30..1 << 31).rev().filter_map(PrimeField::new)
}

/// The fraction with this residue whose numerator is below √(p/2), by Wang's algorithm.
fn small_fraction(field: PrimeField, residue: u32) -> Rational {
    let p = i64::from(field.characteristic());
    let (mut previous, mut current) = ((p, 0), (i64::from(residue), 1));
    while 2 * current.0 * current.0 >= p {
        let quotient = previous.0 / current.0;
        (previous, current) =
            (current, (previous.0 - quotient * current.0, previous.1 - quotient * current.1));
    }
    current.into()
}

/// The distinct roots of a non-zero polynomial over GF(p), by Cantor and Zassenhaus.
fn residue_roots(poly: &Univariate<PrimeField>) -> Vec<u32> {
    let (field, p) = (poly.field, poly.field.characteristic());
    if p < 64 {
        return (0..p).filter(|r| poly.value(r) == 0).collect();
    }
    // The common factor of `modulus` and (s + shift)^exponent - other.
    let common = |modulus: &Univariate<PrimeField>, shift: u32, exponent: u32, other: &[u32]| {
        let base = Univariate::new(field, vec![shift, 1]);
        let mut power = (0..=exponent.ilog2())
            .rev()
            .fold(Univariate::one(field), |power, bit| {
                let square = power.mul(&power);
                if exponent >> bit & 1 == 1 { square.mul(&base) } else { square }.divide(modulus).1
            })
            .coefficients;
        power.resize(power.len().max(other.len()), 0);
        field.subtract_multiple(&mut power, &1, other);
        modulus.gcd(&Univariate::new(field, power))
    };
    let mut roots = Vec::new();
    let mut pending = vec![common(poly, 0, p, &[0, 1])];
    let mut shift = 0;
    while let Some(factor) = pending.pop() {
        match factor.coefficients[..] {
            [] | [_] => {}
            [constant, _] => roots.push(field.neg(&constant)),
            _ => {
                shift = (shift + 1) % p;
                let squares = common(&factor, shift, p / 2, &[1]);
                pending.extend([factor.divide(&squares).0, squares]);
            }
        }
    }
    roots
}

/// A list that holds every rational root of a monic polynomial: its roots modulo a prime, lifted by
/// Newton's method until their product with the common denominator is determined.
fn root_candidates(poly: &Univariate<Rationals>) -> Vec<Rational> {
    if poly.degree() == Some(0) {
        return Vec::new();
    }
    let squarefree = poly.divide(&poly.gcd(&poly.derivative())).0;
    let separable = |image: &Univariate<PrimeField>| image.gcd(&image.derivative()).degree() == Some(0);
    let Some(image) = large_primes().find_map(|prime| squarefree.over(prime).filter(separable)) else {
        return Vec::new();
    };

    let lead = squarefree.coefficients.iter().fold(Integer::from(1), |common, Q(c)| common.lcm(c.denom()));
    let integral: Vec<Integer> =
        squarefree.coefficients.iter().map(|Q(c)| Rational::from(c * &lead).into_numer_denom().0).collect();
    let bound: Integer = integral.iter().map(|c| Integer::from(c.abs_ref()) * 2).sum();
    let lift = |root: u32| {
        let mut root = Integer::from(root);
        let mut modulus = Integer::from(image.field.characteristic());
        while modulus <= bound {
            modulus.square_mut();
            let (value, slope) =
                integral.iter().rev().fold((Integer::new(), Integer::new()), |(value, slope), c| {
                    ((Integer::from(&value * &root) + c) % &modulus, (slope * &root + value) % &modulus)
                });
            root = (root - value * slope.invert(&modulus).ok()?).rem_euc(&modulus);
        }
        Some(Rational::from(((root * &lead).div_rem_round(modulus).1, lead.clone())))
    };
    residue_roots(&image).into_iter().filter_map(lift).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_small_and_huge_rational_roots_beside_irrational_ones() {
        let expected: Vec<(Rational, usize)> =
            [("123456789012345678901/7", 2), ("0", 1), ("-5/6", 3), ("-2147483647/99991", 1)]
                .map(|(root, multiplicity)| (root.parse().unwrap(), multiplicity))
                .into();
        let golden = Univariate::new(Rationals, [-1, -1, 1].map(|c| Rationals.integer(c)).into());
        let rest = golden.mul(&golden);
        let factors = expected
            .iter()
            .flat_map(|(root, count)| vec![Univariate::with_root(Rationals, &Q(root.clone())); *count]);
        let poly = factors.fold(rest.clone(), |product, factor| product.mul(&factor));
        assert_eq!(poly.roots(), Roots { roots: expected, rest });
    }

    #[test]
    fn finds_roots_in_small_and_large_prime_fields() {
        for p in [7, 103, 2_147_483_647] {
            let field = PrimeField::new(p).unwrap();
            let rest = Univariate::new(field, vec![1, 0, 1]);
            let poly = [2, 2, -3, 0]
                .iter()
                .fold(rest.clone(), |poly, r| poly.mul(&Univariate::with_root(field, &field.integer(*r))));
            assert_eq!(
                poly.roots(),
                Roots { roots: vec![(2.into(), 2), (0.into(), 1), ((-3).into(), 1)], rest }
            );
        }
    }
}
