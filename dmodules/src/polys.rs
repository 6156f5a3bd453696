//! Small operations on polynomials that the algorithms share.

use weyl_coordinator::{Error, Result};
use weyl_engine::{Algebra, Control, Exponent, Field, Monomial, Multiplier, Poly};

/// The formal partial derivative.
pub fn derivative<F: Field>(algebra: &Algebra<F>, poly: &Poly<F>, variable: usize) -> Poly<F> {
    let field = algebra.field();
    algebra.poly(poly.terms().filter(|(m, _)| m[variable] > 0).map(|(m, c)| {
        let mut lower = Monomial::from_slice(m);
        lower[variable] -= 1;
        (lower, field.mul(c, &field.integer(m[variable].into())))
    }))
}

/// Moves variable i to `places[i]` of `target`, and sets it to 1 where that is `None`.
///
/// Exponents are only moved, so noncommuting variables must keep their order.
pub fn relabel<F: Field>(target: &Algebra<F>, poly: &Poly<F>, places: &[Option<usize>]) -> Poly<F> {
    target.poly(poly.terms().map(|(monomial, c)| {
        let mut moved = target.monomial(&[]);
        places
            .iter()
            .zip(monomial)
            .filter_map(|(place, e)| Some((place.as_ref()?, e)))
            .for_each(|(at, e)| moved[*at] = *e);
        (moved, c.clone())
    }))
}

/// The image under the homomorphism that sends variable i to `images[i]`.
pub fn substitute<F: Field>(
    target: &Algebra<F>,
    polys: &[Poly<F>],
    images: &[Poly<F>],
) -> Result<Vec<Poly<F>>> {
    let (mut multiplier, control) = (Multiplier::new(target), Control::unlimited());
    let mut powers: Vec<Vec<Poly<F>>> = vec![vec![target.constant(target.field().one())]; images.len()];
    let mut image_of_term = |monomial: &[Exponent], c: &F::Elem| -> Result<Poly<F>> {
        let mut product = target.constant(c.clone());
        for (v, exponent) in
            monomial.iter().map(|e| usize::from(*e)).enumerate().rev().filter(|(_, e)| *e > 0)
        {
            for known in powers[v].len()..=exponent {
                let next = multiplier.mul(&images[v], &powers[v][known - 1], &control)?;
                powers[v].push(next);
            }
            product = multiplier.mul(&powers[v][exponent], &product, &control)?;
        }
        Ok(product)
    };
    let image = |poly: &Poly<F>| {
        Ok(target.sum(&poly.terms().map(|(m, c)| image_of_term(m, c)).collect::<Result<Vec<_>>>()?))
    };
    polys.iter().map(image).collect()
}

/// The product of the factors, from left to right.
pub fn product<'a, F: Field>(
    algebra: &Algebra<F>,
    factors: impl IntoIterator<Item = &'a Poly<F>>,
) -> Result<Poly<F>> {
    Ok(factors
        .into_iter()
        .try_fold(algebra.constant(algebra.field().one()), |product, f| algebra.mul(&product, f))?)
}

/// Whether the monomial has none of these variables.
pub fn avoids(monomial: &[Exponent], variables: &[usize]) -> bool {
    variables.iter().all(|v| monomial[*v] == 0)
}

/// Refuses zero among the polynomials.
pub fn require_nonzero<F: Field>(polys: &[Poly<F>], what: &str) -> Result<()> {
    if polys.iter().any(Poly::is_zero) {
        Err(Error::Refused(format!("the zero polynomial has no {what}")))
    } else {
        Ok(())
    }
}
