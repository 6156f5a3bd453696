//! Normal forms of high powers in a small commutative quotient, by repeated squaring.

use weyl_coordinator::{Basis, Ground, Job, Result};
use weyl_engine::{Algebra, Exponent, Field, Poly};

use crate::{dimension, polys};

/// Dividing a term of a lower degree meets few enough monomials.
const HIGH_DEGREE: u32 = 24;
/// Each term is raised alone, so many terms are better divided together.
const MOST_TERMS: usize = 64;
/// A square costs the square of the quotient's dimension.
const LARGEST_QUOTIENT: u32 = 1024;

/// Whether squaring may beat division.
pub(crate) fn is_high<F: Field>(algebra: &Algebra<F>, poly: &Poly<F>) -> bool {
    algebra.relations().is_empty()
        && poly.terms().len() <= MOST_TERMS
        && poly.monomials().iter().any(|monomial| polys::degree(monomial) >= HIGH_DEGREE)
}

/// The normal form, in the better way.
pub(crate) async fn normal_form<F: Ground>(job: &Job, basis: &Basis<F>, poly: &Poly<F>) -> Result<Poly<F>> {
    let (ring, field) = (basis.algebra(), basis.algebra().field());
    let count =
        || dimension::count_standard_monomials(basis.leads().map(Into::into).collect(), ring.variables());
    if !is_high(ring, poly) || count().is_none_or(|count| count > LARGEST_QUOTIENT) {
        return Ok(basis.normal_forms(std::slice::from_ref(poly)).await?.remove(0));
    }
    let mut forms = vec![ring.constant(field.one()); poly.terms().len()];
    for bit in (0..Exponent::BITS).rev() {
        for (form, (monomial, _)) in forms.iter_mut().zip(poly.terms()) {
            let odd = ring.poly([(monomial.iter().map(|e| e >> bit & 1).collect(), field.one())]);
            *form = polys::product(job, ring, [&*form, &*form, &odd]).await?;
        }
        forms = basis.normal_forms(&forms).await?;
    }
    let terms: Vec<_> =
        forms.iter().zip(poly.coefficients()).map(|(form, c)| form.scaled(field, c)).collect();
    Ok(ring.sum(&terms))
}
