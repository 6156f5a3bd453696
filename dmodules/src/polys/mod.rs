//! Small operations on polynomials that the algorithms share.

mod monomials;
mod places;

use weyl_coordinator::{Error, Ground, Result, Scope};
use weyl_engine::{Algebra, Control, Exponent, Field, Monomial, Multiplier, Poly};

pub use monomials::{avoids, count_up_to, degree, indicator, monomials_up_to, require_listable, staircase};
pub use places::{embed, places_in, relabel, same_places, with_central};

/// The image of one polynomial over the scope's field.
pub fn import<S: Field, F: Ground>(scope: &Scope<F>, from: S, poly: &Poly<S>) -> Result<Poly<F>> {
    Ok(scope.import_polys(from, std::slice::from_ref(poly))?.remove(0))
}

/// The formal partial derivative.
pub fn derivative<F: Field>(algebra: &Algebra<F>, poly: &Poly<F>, variable: usize) -> Poly<F> {
    let field = algebra.field();
    algebra.poly(poly.terms().filter(|(m, _)| m[variable] > 0).map(|(m, c)| {
        let mut lower = Monomial::from_slice(m);
        lower[variable] -= 1;
        (lower, field.mul(c, &field.integer(m[variable].into())))
    }))
}

/// The equations of the singular points of f = 0: the derivatives by the first `n` variables, and then f.
pub fn singular_equations<F: Field>(algebra: &Algebra<F>, f: &Poly<F>, n: usize) -> Vec<Poly<F>> {
    (0..n).map(|i| derivative(algebra, f, i)).chain([f.clone()]).collect()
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

/// Refuses zero among the polynomials.
pub fn require_nonzero<F: Field>(polys: &[Poly<F>], what: &str) -> Result<()> {
    if polys.iter().any(Poly::is_zero) {
        Err(Error::Refused(format!("the zero polynomial has no {what}")))
    } else {
        Ok(())
    }
}

/// The product of each of `a` with each of `b`.
pub fn products<F: Field>(algebra: &Algebra<F>, a: &[Poly<F>], b: &[Poly<F>]) -> Result<Vec<Poly<F>>> {
    a.iter().flat_map(|a| b.iter().map(move |b| Ok(algebra.mul(a, b)?))).collect()
}
